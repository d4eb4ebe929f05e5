//! Every documented item that `infoset-data` 0.2.0 adds. Frozen.

use std::convert::identity;
use std::fmt::Debug;

use infoset_data::{
    DataFrame, Drafts, Error, FrameFormat, Problem, Table, frame, polars, write_frame,
};

fn top_level_items() {
    implements!(DataFrame: Clone, Debug);
    let _: fn(DataFrame) -> polars::frame::DataFrame = identity;
    let _: fn(
        &str,
        &[String],
        &[String],
        &nalgebra::DMatrix<f64>,
    ) -> std::result::Result<DataFrame, Error> = frame;
    let _: fn(&mut dyn std::io::Write, &DataFrame, FrameFormat) -> std::result::Result<(), Error> =
        write_frame;
}

fn drafts_items() {
    implements!(Drafts: Debug, Default, Send, Sync);
    let _: fn(Drafts) -> std::result::Result<(), Error> = Drafts::commit;

    fn write(
        this: &mut Drafts,
        path: impl AsRef<std::path::Path>,
        contents: impl FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>,
    ) -> std::result::Result<(), Error> {
        Drafts::write(this, path, contents)
    }
}

fn error_items(value: Error) {
    match value {
        Error::InvalidRow {
            file, row, problem, ..
        } => {
            let _: String = file;
            let _: usize = row;
            let _: Problem = problem;
        }
        Error::Frame(field0) => {
            let _: String = field0;
        }
        Error::Export(field0) => {
            let _: String = field0;
        }
        _ => {}
    }
}

fn frame_format_items(value: FrameFormat) {
    implements!(FrameFormat: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    match value {
        FrameFormat::Parquet => {}
        FrameFormat::Arrow => {}
        _ => {}
    }
}

fn problem_items(value: Problem) {
    match value {
        Problem::OneTable { format, sheet, .. } => {
            let _: &'static str = format;
            let _: String = sheet;
        }
        Problem::Damaged { format, cause, .. } => {
            let _: &'static str = format;
            let _: String = cause;
        }
        Problem::Unsupported {
            format, feature, ..
        } => {
            let _: &'static str = format;
            let _: &'static str = feature;
        }
        Problem::WithoutPolars(field0) => {
            let _: &'static str = field0;
        }
        Problem::Periods {
            column, frequency, ..
        } => {
            let _: String = column;
            let _: String = frequency;
        }
        Problem::TimeZone { column, zone, .. } => {
            let _: String = column;
            let _: String = zone;
        }
        Problem::Frequencies { previous, date, .. } => {
            let _: String = previous;
            let _: String = date;
        }
        Problem::Stacked(field0) => {
            let _: String = field0;
        }
        Problem::Summary(field0) => {
            let _: String = field0;
        }
        Problem::Dash { column, cell, .. } => {
            let _: String = column;
            let _: String = cell;
        }
        Problem::Range(field0) => {
            let _: String = field0;
        }
        Problem::NoPeriod { date, cause, .. } => {
            let _: String = date;
            let _: String = cause;
        }
        Problem::Matlab(field0) => {
            let _: String = field0;
        }
        _ => {}
    }
}

fn table_items() {
    let _: fn(&str, &DataFrame) -> std::result::Result<Table, Error> = Table::from_frame;
    let _: fn(&Table) -> std::result::Result<DataFrame, Error> = Table::to_frame;
    let _: fn(&Table, &str) -> std::result::Result<usize, Error> = Table::position;
    let _: fn(&Table) -> &[String] = Table::notes;

    fn read_range(
        path: impl AsRef<std::path::Path>,
        sheet: Option<&str>,
        range: &str,
    ) -> std::result::Result<Table, Error> {
        Table::read_range(path, sheet, range)
    }

    fn subset(this: &Table, names: &[impl AsRef<str>]) -> std::result::Result<Table, Error> {
        Table::subset(this, names)
    }
}
