//! Writing a data frame as a Parquet or Arrow file.

use std::io::Write;
use std::sync::Arc;

use polars_arrow::datatypes::{ArrowDataType, ArrowSchema};
use polars_arrow::io::ipc::write as arrow;
use polars_arrow::record_batch::RecordBatch;
use polars_core::prelude::{CompatLevel, DataFrame, PolarsResult};
use polars_parquet::write::{self as parquet, Encoding};

use crate::{Error, panics};

/// The formats that [`write_frame`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FrameFormat {
    /// Parquet, with Snappy compression.
    Parquet,
    /// Arrow IPC, also called Feather version 2, without compression.
    Arrow,
}

/// Writes a data frame in a form that pandas, pyarrow, polars and [`Table`](crate::Table) read.
///
/// ```
/// use infoset_data::{FrameFormat, Table, polars::df, write_frame};
///
/// let mut file = Vec::new();
/// write_frame(&mut file, &df!("y" => [1.5, 2.5])?, FrameFormat::Parquet)?;
/// assert_eq!(Table::parse("y.parquet", &file)?.column("y")?, [1.5, 2.5]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_frame(
    writer: &mut dyn Write,
    frame: &DataFrame,
    format: FrameFormat,
) -> Result<(), Error> {
    let write = || {
        // Older readers do not know Arrow's newest layout for strings.
        let level = CompatLevel::oldest();
        let columns = frame.get_columns().iter();
        let schema: Arc<ArrowSchema> = Arc::new(
            columns
                .clone()
                .map(|column| column.field().to_arrow(level))
                .collect(),
        );
        let arrays =
            columns.map(|column| column.as_materialized_series().rechunk().to_arrow(0, level));
        let batch = RecordBatch::try_new(frame.height(), schema.clone(), arrays.collect())?;
        match format {
            FrameFormat::Parquet => write_parquet(writer, &schema, batch),
            FrameFormat::Arrow => write_arrow(writer, schema, &batch),
        }
    };
    match panics::catch(write) {
        Some(result) => result.map_err(|cause| Error::Export(cause.to_string())),
        None => Err(Error::Export(
            "a column has a type that the format lacks".into(),
        )),
    }
}

fn write_parquet(
    writer: &mut dyn Write,
    schema: &ArrowSchema,
    batch: RecordBatch,
) -> PolarsResult<()> {
    let options = parquet::WriteOptions {
        statistics: parquet::StatisticsOptions::empty(),
        version: parquet::Version::V1,
        compression: parquet::CompressionOptions::Snappy,
        data_page_size: None,
    };
    let encoding = |dtype: &ArrowDataType| match dtype {
        ArrowDataType::Dictionary(..) => Encoding::RleDictionary,
        _ => Encoding::Plain,
    };
    let encodings = (schema.iter_values())
        .map(|field| parquet::transverse(&field.dtype, encoding))
        .collect();
    let mut file = parquet::FileWriter::try_new(writer, schema.clone(), options)?;
    let fields = file.parquet_schema().fields().to_vec();
    if batch.height() > 0 {
        file.write(parquet::row_group_iter(batch, encodings, fields, options))?;
    }
    file.end(None).map(drop)
}

fn write_arrow(
    writer: &mut dyn Write,
    schema: Arc<ArrowSchema>,
    batch: &RecordBatch,
) -> PolarsResult<()> {
    let options = arrow::WriteOptions { compression: None };
    let mut file = arrow::FileWriter::try_new(writer, schema, None, options)?;
    file.write(batch, None)?;
    file.finish()
}
