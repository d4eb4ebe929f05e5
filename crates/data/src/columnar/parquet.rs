//! Decoding a Parquet file, after checking each size that the decoder would trust.

use base64::prelude::{BASE64_STANDARD, Engine};
use polars_arrow::array::ArrayRef;
use polars_arrow::datatypes::{ArrowDataType, Field};
use polars_parquet::parquet::compression::Compression;
use polars_parquet::read::{
    self, BasicDecompressor, ColumnChunkMetadata, FileMetadata, PageReader,
};
use polars_parquet_format::thrift::protocol::TCompactInputProtocol;
use polars_parquet_format::{Encoding, FileMetaData, PageHeader, PageType, SchemaElement};
use polars_utils::mmap::MemReader;

use super::{Column, Columns, Decoded, Failure};
use super::{arrow, check_names, damaged, footer, pandas, part, size, values};
use crate::limits::{self, Unpacked};

pub(super) fn read(bytes: &[u8]) -> Result<Decoded, Failure> {
    if bytes.starts_with(b"PARE") {
        return Err(Failure::Unsupported("encryption"));
    }
    let metadata = metadata(footer(bytes, b"PAR1")?)?;
    let note = |key: &str| {
        let mut notes = metadata.key_value_metadata().iter().flatten();
        notes.rfind(|note| note.key == key)?.value.clone()
    };
    let names = || metadata.schema().fields().iter().map(|field| field.name());
    let height = (metadata.row_groups.iter())
        .fold(0_usize, |sum, group| sum.saturating_add(group.num_rows()));
    limits::check_shape(height, names().count())?;
    if height != metadata.num_rows {
        return Err(damaged("its counts of rows disagree"));
    }
    check_names(names())?;
    if let Some(encoded) = note("ARROW:schema") {
        arrow::check_schema_message(&BASE64_STANDARD.decode(encoded).map_err(damaged)?)?;
    }
    let schema = read::infer_schema(&metadata).map_err(damaged)?;
    if !names().eq(schema.iter_names().map(|name| name.as_str())) {
        return Err(damaged("its lists of columns disagree"));
    }

    let (mut columns, mut unpacked) = (Vec::new(), Unpacked::default());
    for field in schema.iter_values().cloned() {
        let mut chunks = Vec::new();
        let groups = metadata
            .row_groups
            .iter()
            .filter(|group| group.num_rows() > 0);
        for group in groups.filter(|_| values::foreign(&field.dtype).is_none()) {
            let chunk = (group.columns_under_root_iter(&field.name))
                .and_then(|mut chunks| chunks.next())
                .ok_or_else(|| damaged("a column is missing"))?;
            chunks.push(decode(
                bytes,
                chunk,
                &field,
                group.num_rows(),
                &mut unpacked,
            )?);
        }
        columns.push(Column { field, chunks });
    }
    Ok((Columns { height, columns }, note(pandas::NOTES)))
}

fn metadata(footer: &[u8]) -> Result<FileMetadata, Failure> {
    let mut protocol = TCompactInputProtocol::new(footer, 2 * footer.len() + 1024);
    let metadata = FileMetaData::read_from_in_protocol(&mut protocol).map_err(damaged)?;
    check_nesting(&metadata.schema)?;
    FileMetadata::try_from_thrift(metadata).map_err(damaged)
}

/// The schema is a tree, listed from its root, which the decoder walks by recursion.
fn check_nesting(schema: &[SchemaElement]) -> Result<(), Failure> {
    let mut unseen_children: Vec<i32> = Vec::new();
    for element in schema {
        while unseen_children.pop_if(|count| *count <= 0).is_some() {}
        if let Some(count) = unseen_children.last_mut() {
            *count -= 1;
        }
        unseen_children.push(element.num_children.unwrap_or(0));
        limits::NESTING.check(unseen_children.len())?;
    }
    Ok(())
}

/// The values of one column in one group of rows.
fn decode(
    bytes: &[u8],
    chunk: &ColumnChunkMetadata,
    field: &Field,
    rows: usize,
    unpacked: &mut Unpacked,
) -> Result<ArrayRef, Failure> {
    match chunk.compression() {
        Compression::Brotli => return Err(Failure::Unsupported("Brotli compression")),
        Compression::Lzo => return Err(Failure::Unsupported("LZO compression")),
        _ => {}
    }
    let range = chunk.byte_range();
    let pages = part(bytes, size(range.start)?, size(range.end - range.start)?)?;
    let miscounted = || {
        damaged(format!(
            "column {:?} has the wrong number of values",
            field.name.as_str()
        ))
    };
    if size(chunk.num_values())? != rows || count_values(pages, rows, unpacked)? != rows {
        return Err(miscounted());
    }
    let reader = PageReader::new(
        MemReader::from_vec(pages.to_vec()),
        chunk,
        Vec::new(),
        room(pages),
    );
    let array = read::column_iter_to_arrays(
        vec![BasicDecompressor::new(reader, Vec::new())],
        vec![&chunk.descriptor().descriptor.primitive_type],
        Field::new(field.name.clone(), stored_type(&field.dtype), true),
        None,
    )
    .map_err(damaged)?;
    if array.len() != rows {
        return Err(miscounted());
    }
    Ok(array)
}

/// What the header of one of these pages may allocate.
fn room(pages: &[u8]) -> usize {
    2 * pages.len() + 1024
}

/// The type of a column's values, without Arrow's dictionaries and extensions.
fn stored_type(dtype: &ArrowDataType) -> ArrowDataType {
    match dtype.to_logical_type() {
        ArrowDataType::Dictionary(_, values, _) => stored_type(values),
        dtype => dtype.clone(),
    }
}

/// Counts the values in the pages that hold the first `rows`, and adds up their unpacked sizes.
fn count_values(mut pages: &[u8], rows: usize, unpacked: &mut Unpacked) -> Result<usize, Failure> {
    let mut count = 0;
    while count < rows {
        let room = room(pages);
        let mut protocol = TCompactInputProtocol::new(&mut pages, room);
        let header = PageHeader::read_from_in_protocol(&mut protocol).map_err(damaged)?;
        let (packed, full) = (
            size(header.compressed_page_size)?,
            size(header.uncompressed_page_size)?,
        );
        pages = &pages[part(pages, 0, packed)?.len()..];
        unpacked.add(full.max(packed))?;

        let data = match header.type_ {
            PageType::DATA_PAGE => header
                .data_page_header
                .map(|page| (page.num_values, page.encoding)),
            PageType::DATA_PAGE_V2 => header
                .data_page_header_v2
                .map(|page| (page.num_values, page.encoding)),
            _ => None,
        };
        match (data, header.dictionary_page_header) {
            // These state their own lengths, and may repeat a long prefix in every row.
            (Some((_, Encoding::DELTA_BYTE_ARRAY | Encoding::DELTA_LENGTH_BYTE_ARRAY)), _) => {
                return Err(Failure::Unsupported("delta encoding for text"));
            }
            (Some((values, _)), _) => count += size(values)?,
            (None, Some(dictionary)) if size(dictionary.num_values)? <= full => {}
            _ => return Err(damaged("the header of a page is inconsistent")),
        }
    }
    Ok(count)
}
