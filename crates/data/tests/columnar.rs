//! Frames and Parquet and Arrow files give the table that a CSV file would, or a refusal with its cause.
#![cfg(feature = "polars")]

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use infoset_data::polars::df;
use infoset_data::polars::prelude::{
    Column, Int32Chunked, Int64Chunked, IntoColumn, NewChunkedArray, TimeUnit,
};
use infoset_data::{DataFrame, Error, FrameFormat, Table, frame, write_frame};
use nalgebra::{DMatrix, dmatrix};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const SERIES: [&str; 3] = ["ygr", "infl", "int"];
const FORMATS: [FrameFormat; 2] = [FrameFormat::Parquet, FrameFormat::Arrow];

fn fixture(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/fixtures/columnar", name]
        .iter()
        .collect()
}

fn read(name: &str) -> Result<Table, Error> {
    Table::parse("t", &fs::read(fixture(name)).unwrap())
}

fn clean_files() -> Vec<PathBuf> {
    let entries = fs::read_dir(fixture("clean")).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert_eq!(paths.len(), 24);
    paths
}

fn us() -> Table {
    Table::read(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../data/us-small-nk.csv"
    ))
    .unwrap()
}

fn strings(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.to_owned()).collect()
}

/// A series with `None` for NaN, so that it can be compared.
fn series(table: &Table, name: &str) -> Vec<Option<f64>> {
    let values = table.column(name).unwrap().iter();
    values
        .map(|&value| (!value.is_nan()).then_some(value))
        .collect()
}

#[test]
fn files_of_every_writer_and_codec_match_the_csv_file() {
    let us = us();
    for path in clean_files() {
        let table = Table::read(&path).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(table.names()[..3], SERIES, "{path:?}");
        assert_eq!(
            table.dates(),
            us.dates().map(|dates| &dates[..6]),
            "{path:?}"
        );
        assert_eq!(
            table.select(&SERIES).unwrap(),
            us.select(&SERIES).unwrap().rows(0, 6),
            "{path:?}"
        );
    }
}

#[test]
fn every_type_of_number_is_read_and_others_matter_only_when_used() {
    for file in ["types.parquet", "types.arrow"] {
        let table = read(file).unwrap();
        assert_eq!((table.names().len(), table.dates()), (17, None));
        for name in &table.names()[2..15] {
            assert_eq!(
                series(&table, name),
                [Some(1.0), None, Some(100.0)],
                "{file} {name}"
            );
        }
        assert_eq!(series(&table, "null"), [None; 3]);
        for (name, start) in [
            ("list", "t, row 1: \"a list\" in column \"list\""),
            ("flag", "t, row 1: \"true or false\" in column \"flag\""),
            ("infinite", "t, row 2: \"inf\" in column \"infinite\""),
        ] {
            let message = table.column(name).unwrap_err().to_string();
            assert!(message.starts_with(start), "{message}");
        }
    }
}

#[test]
fn pandas_indexes_become_dates() {
    for (file, dates) in [
        ("months.parquet", ["1969M11", "1969M12", "1970M01"]),
        ("years.parquet", ["1969", "1970", "1971"]),
        ("range.parquet", ["1969", "1970", "1971"]),
    ] {
        let table = read(file).unwrap();
        assert_eq!(table.names(), ["y"], "{file}");
        assert_eq!(table.dates(), Some(&strings(&dates)[..]), "{file}");
    }
}

#[test]
fn refusals_name_the_row_and_the_cause() {
    let both = |stem: &str| vec![format!("{stem}.parquet"), format!("{stem}.arrow")];
    let one = |name: &str| vec![name.to_owned()];
    for (files, start) in [
        (
            both("gap"),
            ", row 3: periods are missing between 1983Q2 and 1983Q4",
        ),
        (
            one("year-gap.parquet"),
            ", row 3: periods are missing between 1970",
        ),
        (both("twice"), ": two columns are named \"y\""),
        (both("long"), ": the file has more than 100000 rows"),
        (
            both("repeated"),
            ": the file has more than 128000000 bytes once",
        ),
        (
            both("packed"),
            ": the file has more than 128000000 bytes once",
        ),
        (
            one("filtered.parquet"),
            ", row 3: periods are missing between 1 and 3",
        ),
        (
            one("reversed.parquet"),
            ", row 1: the row numbers run backwards",
        ),
        (
            one("fiscal.parquet"),
            ": column \"date\" holds pandas periods of frequency \"Q-MAR\"",
        ),
        (one("brotli.parquet"), ": the Parquet file uses Brotli"),
        (
            one("delta.parquet"),
            ": the Parquet file uses delta encoding",
        ),
        (
            one("version-1.arrow"),
            ": the Arrow file uses version 1 of Feather",
        ),
    ] {
        for file in files {
            let message = read(&file).unwrap_err().to_string();
            assert!(
                message.starts_with(&format!("t{start}")),
                "{file}: {message}"
            );
        }
    }
    let error = Table::read_sheet(fixture("gap.parquet"), "Data").unwrap_err();
    assert!(error.to_string().contains("Parquet files have no sheets"));
}

#[test]
fn a_file_cut_short_is_called_damaged() {
    for file in ["clean/strings.parquet", "clean/strings.arrow"] {
        let bytes = fs::read(fixture(file)).unwrap();
        for length in (100..bytes.len()).step_by(97) {
            let message = Table::parse("t", &bytes[..length]).unwrap_err().to_string();
            assert!(
                message.contains("is damaged (its end is missing)"),
                "{message}"
            );
        }
    }
}

#[test]
fn a_string_that_is_not_utf8_is_a_bad_cell() {
    let mut file = Vec::new();
    let frame = df!("y" => ["1", "Quite a long text"]).unwrap();
    write_frame(&mut file, &frame, FrameFormat::Parquet).unwrap();
    let stored = fs::read(fixture("clean/factor.parquet")).unwrap();
    for (mut bytes, text, name) in [(file, b"Quite", "y"), (stored, b"1983Q", "ygr")] {
        let at = bytes.windows(5).position(|part| part == text).unwrap();
        bytes[at + 2] = 0xFF;
        let result = Table::parse("t", &bytes).and_then(|table| table.select(&[name]));
        let message = result.unwrap_err().to_string();
        assert!(message.contains("damaged"), "{message}");
    }
}

#[test]
fn damaged_files_give_a_whole_table_or_an_error() {
    let mut random = ChaCha8Rng::seed_from_u64(1983);
    let (mut read, mut refused) = (0, 0);
    for path in clean_files()
        .into_iter()
        .chain(["types.parquet", "types.arrow"].map(fixture))
    {
        let original = fs::read(path).unwrap();
        for _ in 0..150 {
            let mut bytes = original.clone();
            for _ in 0..random.random_range(1..4) {
                let at = random.random_range(0..bytes.len());
                let byte = [0, 0x7F, 0xFF, random.random()][random.random_range(0..4)];
                let end = bytes.len().min(at + [1, 1, 4][random.random_range(0..3)]);
                bytes[at..end].fill(byte);
            }
            let Ok(table) = Table::parse("t", &bytes) else {
                refused += 1;
                continue;
            };
            read += 1;
            assert!(table.times().is_sorted_by(|a, b| a < b));
            for column in table.names().iter().flat_map(|name| table.column(name)) {
                assert!(column.len() == table.len() && !column.iter().any(|x| x.is_infinite()));
            }
        }
    }
    assert!(
        read > 500 && refused > 500,
        "{read} read, {refused} refused"
    );
}

#[test]
fn frames_may_hold_their_dates_in_any_type() {
    // The last days of 1969 and of March 1970.
    let days = [89, -1];
    let micros = days.map(|day| i64::from(day) * 86_400_000_000 + 1);
    for dates in [
        Column::new("date".into(), ["1970Q1", "1969Q4"]),
        Column::new("date".into(), [1970.0, 1969.75]),
        Int32Chunked::from_slice("when".into(), &days)
            .into_date()
            .into_column(),
        (Int64Chunked::from_slice("when".into(), &micros))
            .into_datetime(TimeUnit::Microseconds, None)
            .into_column(),
    ] {
        let frame = DataFrame::new(vec![Column::new("y".into(), [None, Some(1)]), dates]).unwrap();
        let mut tables = vec![Table::from_frame("f", &frame).unwrap()];
        for format in FORMATS {
            let mut file = Vec::new();
            write_frame(&mut file, &frame, format).unwrap();
            tables.push(Table::parse("f", &file).unwrap());
        }
        for table in tables {
            assert_eq!(table.dates().unwrap(), ["1969Q4", "1970Q1"]);
            assert_eq!(series(&table, "y"), [Some(1.0), None]);
        }
    }
}

#[test]
fn frames_meet_the_checks_of_files() {
    let dated = |dates: [Option<&str>; 2]| df!("date" => dates, "y" => [1, 2]).unwrap();
    let on_mars = Int64Chunked::from_slice("date".into(), &[0])
        .into_datetime(TimeUnit::Milliseconds, Some("Mars/Olympus".into()));
    for (frame, start) in [
        (
            dated([Some("1983Q1"), Some("1983Q3")]),
            "f, row 2: periods are missing",
        ),
        (
            dated([Some("1983Q1"), Some("1983Q1")]),
            "f, row 2: 1983Q1 repeats",
        ),
        (
            dated([Some("1983Q1"), None]),
            "f, row 2: \"\" is not a date",
        ),
        (DataFrame::empty(), "f: there are no data"),
        (df!("date" => ["1983Q1"]).unwrap(), "f: there are no data"),
        (
            df!("y" => vec![0.5; 100_001]).unwrap(),
            "f: the file has more than 100000 rows",
        ),
        (
            DataFrame::new(vec![on_mars.into_column()]).unwrap(),
            "f: column \"date\" is in the unknown time zone",
        ),
    ] {
        let message = Table::from_frame("f", &frame).unwrap_err().to_string();
        assert!(message.starts_with(start), "{message}");
    }
}

#[test]
fn a_table_survives_a_frame_in_pieces_and_each_format() {
    let us = us();
    let whole = us.to_frame().unwrap();
    assert_eq!(whole.get_column_names_str(), ["date", "ygr", "infl", "int"]);
    let pieces = whole.slice(0, 30).vstack(&whole.slice(30, 50)).unwrap();
    let mut tables = vec![Table::from_frame("f", &pieces).unwrap()];
    for format in FORMATS {
        let mut file = Vec::new();
        write_frame(&mut file, &pieces, format).unwrap();
        tables.push(Table::parse("f", &file).unwrap());
    }
    for table in tables {
        assert_eq!((table.names(), table.dates()), (us.names(), us.dates()));
        assert_eq!(table.select(&SERIES).unwrap(), us.select(&SERIES).unwrap());
    }
}

#[test]
fn a_frame_of_a_table_has_every_column_or_an_error() {
    let frame = |text: &str| Table::parse("t", text.as_bytes()).unwrap().to_frame();
    let expected = df!("y" => [Some(1.0), None], "y_2" => [2.0, 3.0]).unwrap();
    assert!(frame("y,y\n1,2\nNA,3").unwrap().equals_missing(&expected));
    let message = frame("x,y\n1,2\n3,5%").unwrap_err().to_string();
    assert!(message.starts_with("t, line 3: \"5%\""), "{message}");
}

#[test]
fn a_matrix_becomes_a_frame_with_nulls_and_distinct_names() {
    let (labels, names) = (strings(&["0", "1"]), strings(&["y", "y", "y_2", "t"]));
    let values = dmatrix![1.0, 2.0, 3.0, 4.0; f64::NAN, 6.0, 7.0, 8.0];
    let expected = df!(
        "t" => ["0", "1"],
        "y" => [Some(1.0), None],
        "y_3" => [2.0, 6.0],
        "y_2" => [3.0, 7.0],
        "t_2" => [4.0, 8.0],
    );
    assert!(
        frame("t", &labels, &names, &values)
            .unwrap()
            .equals_missing(&expected.unwrap())
    );
    let error = frame("t", &labels, &names[1..], &values).unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("2 labels and 3 names were given for 2 rows and 4 columns")
    );
}

#[test]
fn a_frame_without_rows_is_written() {
    let empty = frame("t", &[], &strings(&["y"]), &DMatrix::zeros(0, 1)).unwrap();
    for format in FORMATS {
        let mut file = Vec::new();
        write_frame(&mut file, &empty, format).unwrap();
        let message = Table::parse("f", &file).unwrap_err().to_string();
        assert!(message.starts_with("f: there are no data"), "{message}");
    }
}

#[test]
fn a_writer_that_fails_is_reported() {
    struct Full;
    impl Write for Full {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::Error::other("the disk is full"))
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    for format in FORMATS {
        let error = write_frame(&mut Full, &us().to_frame().unwrap(), format).unwrap_err();
        assert!(error.to_string().contains("the disk is full"), "{error}");
    }
}
