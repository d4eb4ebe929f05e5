//! Every file gives the right numbers or a refusal that names the line and the cause.

mod matlab;
mod memory;
mod periods;
mod spreadsheets;

use std::io::{Cursor, Read, Write};

use infoset_data::{Error, Table};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use zip::{CompressionMethod, ZipArchive, ZipWriter, write::SimpleFileOptions};

const SERIES: [&str; 3] = ["ygr", "infl", "int"];
const US: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../data/us-small-nk.csv");
const WORKBOOKS: [&str; 4] = [
    "notes-above.xls",
    "notes-above.ods",
    "readme-first.xlsx",
    "offset-1904.xlsx",
];

fn table(text: &str) -> Table {
    Table::parse("t.csv", text.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// The error from reading a file and then its column `y`.
fn refusal(bytes: impl AsRef<[u8]>) -> String {
    match Table::parse("t.csv", bytes.as_ref()).and_then(|table| table.select(&["y"])) {
        Ok(values) => format!("accepted as {:?}", values.as_slice()),
        Err(error) => error.to_string(),
    }
}

fn fixture(name: &str) -> String {
    format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// The header and first six quarters of the US series.
fn clean() -> String {
    std::fs::read_to_string(US)
        .unwrap()
        .split_inclusive('\n')
        .take(7)
        .collect()
}

/// Rewrites each line of the clean file, given its number from zero.
fn each_line(change: impl Fn(usize, &str) -> String) -> String {
    clean()
        .lines()
        .enumerate()
        .map(|(n, line)| change(n, line) + "\n")
        .collect()
}

/// The clean file with other dates, given the year and quarter.
fn redated(name: &str, label: impl Fn(usize, usize) -> String) -> String {
    each_line(|n, line| match n.checked_sub(1) {
        None => line.replace("date", name),
        Some(t) => label(1983 + t / 4, t % 4 + 1) + &line[6..],
    })
}

fn assert_is_clean(read: Result<Table, Error>, what: &str) {
    let expected = table(&clean());
    let read = read.unwrap_or_else(|error| panic!("{error}\n{what}"));
    let values = read
        .select(&SERIES)
        .unwrap_or_else(|error| panic!("{error}\n{what}"));
    assert_eq!(values, expected.select(&SERIES).unwrap(), "{what}");
    assert_eq!(
        (read.dates(), read.times()),
        (expected.dates(), expected.times()),
        "{what}"
    );
}

fn assert_reads_as_clean(text: &str) {
    assert_is_clean(Table::parse("t.csv", text.as_bytes()), text);
}

#[test]
fn reads_the_us_series() {
    let table = Table::read(US).unwrap();
    assert_eq!(table.names(), SERIES);
    assert_eq!(table.len(), 80);
    assert_eq!(table.dates().unwrap()[79], "2002Q4");
    assert_eq!((table.times()[0], table.times()[79]), (1983.0, 2002.75));

    let matrix = table.select(&["int", "ygr"]).unwrap();
    assert_eq!(matrix.shape(), (80, 2));
    assert_eq!((matrix[(0, 0)], matrix[(79, 1)]), (8.6533333, -0.13384788));
}

#[test]
fn harmless_differences_give_the_same_table() {
    for text in [
        "date,y\n1983Q4,1.5\n1984Q1,-2",
        "\u{feff}date,y\r\n1983Q4,1.5\r\n1984Q1,-2\r\n",
        "date,y\r1983Q4,1.5\r1984Q1,-2\r",
        "\n Date , y \n1983-q4, 1.5\n\n1984:Q1 ,-2e0\n,\n",
        "\"\",\"y\"\n\"1983 Q4\",\"1.5\"\n\"1984 Q1\",\"-2\"\n",
        "y,when,\n1.5,1983-10-01,\n-2,1984-01-01,\n",
        "date,y\n1983-12-31,+1.5\n1984-03-31,-2.\n",
        "date;y\n1983,75;1,5\n1984;−2\n",
        "y\n1983Q4 1.5\n1984Q1 -2\n",
        "Title: Output\nRange: 1983-10-01 to 1984-01-01\n\nDATE   y\n1983-10-01  1.5\n1984-01-01  -2\n",
    ] {
        let table = table(text);
        assert_eq!(table.names(), ["y"], "{text:?}");
        assert_eq!(table.times(), [1983.75, 1984.0], "{text:?}");
        assert_eq!(table.column("y").unwrap(), [1.5, -2.0], "{text:?}");
    }
}

#[test]
fn any_separator_goes_with_either_decimal_mark() {
    for separator in [
        ";", "\t", "|", " ", "    ", " ; ", "\t\t", "\",\"", "\", \"",
    ] {
        for decimal in [".", ","] {
            let quote = if separator.contains('"') { "\"" } else { "" };
            let text = each_line(|_, line| {
                let cells: Vec<_> = line
                    .split(',')
                    .map(|cell| cell.replace('.', decimal))
                    .collect();
                format!("{quote}{}{quote}", cells.join(separator))
            });
            assert_reads_as_clean(&text);
            assert_reads_as_clean(&format!("US data, quarterly; 1983 to 1984\n{text}"));
        }
    }
    assert_reads_as_clean(&format!("sep=~\n{}", clean().replace(',', "~")));
    assert_reads_as_clean(&redated("date", |y, q| format!("Q{q} {y}")).replace(',', "   "));
}

#[test]
fn reads_utf16_and_windows_1252() {
    for mark in ["", "\u{feff}"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = format!("{mark}{}", clean())
                .encode_utf16()
                .flat_map(order)
                .collect();
            assert_is_clean(Table::parse("t.csv", &bytes), "UTF-16");
        }
    }
    let table = Table::parse("t.csv", b"ch\xF4mage \x80\n\x961.5").unwrap();
    assert_eq!(table.column("CHÔMAGE €").unwrap(), [-1.5]);
}

#[test]
fn passes_over_titles_units_and_notes() {
    let clean = clean();
    let below_names = |rows: &str| clean.replacen('\n', &format!("\n{rows}\n"), 1);
    for text in [
        format!("The \"small\" model\nExported,2024-05-06\nRows,6\n\n{clean}"),
        format!(
            "Three series for the small model\n{}",
            clean.replace(',', " ")
        ),
        format!("Details,Real,Nominal,\n{clean}"),
        format!("# {}", clean.replace(',', " ")),
        format!("{clean}\nSource: BEA, 2024\n1) provisional\n"),
        format!("{clean}Total,1,2,3\n"),
        below_names("quarter,percent,percent,percent"),
        below_names(",% q/q,% p.a.,level"),
        below_names("factors,0,1,1\ntransform,5,2,1"),
        clean.replace("1984Q1", ",,,\nAfter the revision\n1984Q1"),
        clean.replace("1984Q1", "date,ygr,infl,int\n1984Q1"),
        each_line(|_, line| format!(",{},,", line.replace(',', ",,"))),
    ] {
        assert_reads_as_clean(&text);
    }
}

#[test]
fn other_columns_names_and_orders_do_not_matter() {
    let first = |n, name: &str, cell: String| if n == 0 { name.to_owned() } else { cell };
    let mut lines: Vec<String> = clean().split_inclusive('\n').map(String::from).collect();
    lines[1..].reverse();
    for text in [
        lines.concat(),
        clean().to_uppercase().replace(',', " , "),
        each_line(|_, line| line.rsplit(',').collect::<Vec<_>>().join(",")),
        each_line(|n, line| first(n, ",", format!("{n},")) + line),
        each_line(|n, line| first(n, "", format!("\"{n}\",")) + line),
        each_line(|n, line| first(n, "", format!("\"{n}\" ")) + &line.replace(',', " ")),
        each_line(|n, line| first(n, "country,", "United States,".into()) + line),
        each_line(|n, line| first(n, "updated,", "2024-05-06,".into()) + line),
        each_line(|n, line| {
            line.to_owned() + &first(n, ",note,note", ",\"a, b\nc\",5\" wide".into())
        }),
    ] {
        assert_reads_as_clean(&text);
    }
}

#[test]
fn quarters_have_one_label_however_they_are_written() {
    let forms: &[fn(usize, usize) -> String] = &[
        |y, q| format!("{y}q{q}"),
        |y, q| format!("{y}-Q{q}"),
        |y, q| format!("Q{q} {y}"),
        |y, q| format!("{q}Q{}", y % 100),
        |y, q| format!("{y}:{q}"),
        |y, q| format!("{y}:0{q}"),
        |y, q| format!("{y}.{q}"),
        |y, q| format!("{y}{q}"),
        |y, q| format!("{y}:{}", ["I", "II", "III", "IV"][q - 1]),
        |y, q| format!("{}", y as f64 + (q - 1) as f64 / 4.0),
        |y, q| format!("{y}:{:02}", 3 * q - 2),
        |y, q| format!("{y}M{:02}", 3 * q),
        |y, q| format!("{y}-{:02}-01", 3 * q - 2),
        |y, q| format!("{y}{:02}01", 3 * q - 2),
        |y, q| format!("{y}-{:02}-{} 00:00:00", 3 * q, [31, 30, 30, 31][q - 1]),
        |y, q| format!("{} {y}", ["Jan", "April", "JUL", "oct"][q - 1]),
        |y, q| format!("01-{}-{}", ["Jan", "Apr", "Jul", "Oct"][q - 1], y % 100),
        |y, q| format!("{}/1/{y}", 3 * q - 2),
        |y, q| format!("01/{:02}/{y}", 3 * q - 2),
        |y, q| format!("30.{:02}.{y}", 3 * q),
    ];
    for form in forms {
        for name in ["DATE", "observation_date", "", "fecha"] {
            assert_reads_as_clean(&redated(name, form));
        }
    }
    assert_reads_as_clean(&redated("year,quarter", |y, q| format!("{y},{q}")));
    assert_reads_as_clean(&redated("Qtr,Year", |y, q| format!("Q{q},{y}.0")));
    assert_reads_as_clean(&redated("year,month", |y, q| format!("{y},{}", 3 * q)));
    assert_reads_as_clean(&redated("year,q", |y, q| match q {
        1 => format!("{y},1"),
        _ => format!(",{q}"),
    }));
}

#[test]
fn reads_months_and_years() {
    for (dates, expected) in [
        ("1983M6,1983M07", ["1983M06", "1983M07"]),
        ("1983-06,1983-07", ["1983M06", "1983M07"]),
        ("1983:12,1984:1", ["1983M12", "1984M01"]),
        ("1983.09,1983.1", ["1983M09", "1983M10"]),
        ("1983.917,1984", ["1983M12", "1984M01"]),
        ("Dec-99,Jan-00", ["1999M12", "2000M01"]),
        ("Jan-00,Dec-99", ["1999M12", "2000M01"]),
        ("Dec-49,Jan-50", ["1949M12", "1950M01"]),
        ("1984,1983", ["1983", "1984"]),
        ("1983-12-31,1984-12-31", ["1983", "1984"]),
    ] {
        let text = format!("date,y\n{},2", dates.replace(',', ",1\n"));
        assert_eq!(table(&text).dates().unwrap(), expected, "{text}");
    }
}

#[test]
fn undated_rows_are_counted() {
    for text in [
        "y\n1983\n1990",
        "My series\ny\n1983\n1990\n\nSource: mine",
        ",y\n0,1983\n1,1990",
        "period,y\n2,1990\n1,1983",
        "x,y\n1,1983\n\n2,1990\nMean,1986.5",
    ] {
        let undated = table(text);
        assert_eq!(
            (undated.dates(), undated.times()),
            (None, &[1.0, 2.0][..]),
            "{text}"
        );
        assert_eq!(undated.column("y").unwrap(), [1983.0, 1990.0], "{text}");
    }
    let long: String = (1..2500).map(|n| format!("{n},0.5\n")).collect();
    assert_eq!(table(&format!(",y\n{long}")).dates(), None);
}

#[test]
fn the_following_periods_continue_the_calendar() {
    for (text, labels, times) in [
        (
            "date,y\n1983-04-01,1\n1983-07-01,2",
            ["1983Q4", "1984Q1"],
            [1983.75, 1984.0],
        ),
        (
            "date,y\n1983M05,1",
            ["1983M06", "1983M07"],
            [23801.0 / 12.0, 1983.5],
        ),
        ("year,y\n1984,1\n1983,2", ["1985", "1986"], [1985.0, 1986.0]),
        ("y\n5\n6", ["3", "4"], [3.0, 4.0]),
    ] {
        let expected: Vec<_> = labels.map(String::from).into_iter().zip(times).collect();
        assert_eq!(table(text).following(2), expected);
    }
}

#[test]
fn the_file_settles_points_and_commas() {
    for (text, expected) in [
        ("y\n1,5\n2,25", [1.5, 2.25]),
        ("y\n1.234\n2.345", [1.234, 2.345]),
        ("y\n1 234,5\n1'000", [1234.5, 1000.0]),
        ("x,y\n1,\"1,234\"\n2,\"1,234.5\"", [1234.0, 1234.5]),
        ("x,y\n0.5,\"1,234\"\n2,999", [1234.0, 999.0]),
        ("x;y\n1;1.234\n2;1.234,5", [1234.0, 1234.5]),
        ("x;y\n0,5;1,234\n2;1,5e−3", [1.234, 0.0015]),
        ("x;y\n0.5;1.234\n2;2.345", [1.234, 2.345]),
    ] {
        assert_eq!(table(text).column("y").unwrap(), expected, "{text}");
    }
}

#[test]
fn missing_values_are_nan() {
    let gaps = table("a,b\nNA,NA\n1,\n2,NA\n3,nan\n4,.\n5,#N/A\n6,..\n.,.");
    assert_eq!(gaps.len(), 8);
    assert!(gaps.column("b").unwrap().iter().all(|x| x.is_nan()));
    assert_eq!(table("y\n.\n1\n...\n2\n-").len(), 5);
}

#[test]
fn quoted_names_keep_their_commas_and_quotes() {
    let table = table("\"GDP, real\",\"\"\"core\"\" π\"\n1,2");
    assert_eq!(table.names(), ["GDP, real", "\"core\" π"]);
}

#[test]
fn refusals_name_the_file_the_line_and_the_cause() {
    let mut wrong = Vec::new();
    for (text, start) in [
        ("", ": there are no data"),
        ("date,y\n", ": there are no data"),
        ("date\n1983Q1\n", ": there are no data"),
        ("PK\x03\x04", ": the workbook is damaged"),
        ("MATLAB 5.0\0\0\0\0", ": this is neither text"),
        ("<html><table>", ": this is a web page"),
        ("y\n1 234\n2 345", ", line 2: found 2 cell"),
        ("x,y\n1,2\n3", ", line 3: found 1 cell"),
        ("x,y\n1,2\n3,4,5", ", line 3: found 3 cell"),
        ("x y z\n1 2 3\n4   6\n7 8 9", ", line 3: found 2 cell"),
        ("date,y\n1983Q1,1,5\n1983Q2,2,5", ", line 2: found 3 cell"),
        (
            "date,y,\n1983Q1,1,5\n1983Q2,2,5",
            ", line 2: column 3 has no name",
        ),
        ("x,y\n1,\"2\n3,4", ", line 2: \"\\\"2\" in column"),
        ("1,2\n3,4", ", line 1: no row of names"),
        ("1983Q1,NA\n1983Q2,4", ", line 1: no row of names"),
        ("series,1983Q1,1983Q2\ny,1,2", ", line 1: no row of names"),
        ("x,y\n1,2\ny,x\n3,4\n5,6", ", line 3: \"y\" is text among"),
        ("x,y\n1,2\n3,4\ny,x\n5,6", ", line 4: \"y\" is text among"),
        ("y,y\n1,2", ": two columns are named"),
        ("y\n1\n\n2", ", line 3: the row is empty"),
        ("y\n\"\"\n1\n2", ", line 2: the row is empty"),
        ("x,y\n1,2\n,\n3,4", ", line 3: the row is empty"),
        (
            "y\n1\n\"1,234\"",
            ", line 3: \"1,234\" in column \"y\" may have",
        ),
        (
            "x;y\n1;1.234",
            ", line 2: \"1.234\" in column \"y\" may have",
        ),
        (
            "x;y\n0,5;1.234",
            ", line 2: \"1.234\" in column \"y\" may have",
        ),
        ("x;y\n1;1.5\n2;2,5\n3;3.5", ", line 3: \"2,5\" has another"),
        ("y\n1\ninf", ", line 3: \"inf\" in column"),
        ("y\n1\ninf\n2\n3", ", line 3: \"inf\" is text among"),
        ("y\n? ?\n1\n2", ", line 2: \"? ?\" in column"),
        (
            "x,y\n#VALUE!,#VALUE!\n1,2",
            ", line 2: \"#VALUE!\" in column",
        ),
        ("x,y\n-,-\n1,2", ", line 2: a row of dashes"),
        ("Plot y\ndate x\n1983Q1 1", " has no series"),
        ("x,y\n1,1e999", ", line 2: \"1e999\" in column"),
        ("y\n5%", ", line 2: \"5%\" in column"),
        ("y,x\n1,2\nabout 3,4", ", line 3: \"about 3\" in column"),
        (
            "date,y\n01/02/1983,1\n01/03/1983,2",
            ", line 3: the dates, such as 01/03/1983",
        ),
        (
            "date,y\n1983:1,1\n1983:2,2",
            ", line 3: the dates, such as 1983:2",
        ),
        (
            "date,y\nJan-05,1\nFeb-05,2",
            ", line 2: the century of Jan-05",
        ),
        (
            "date,y\n30317,1\n30407,2",
            ", line 2: \"30317\" is not a date",
        ),
        ("date,y\n1983Q5,1", ", line 2: \"1983Q5\" is not a date"),
        (
            "date,y\n1983Q3,1\n1983Q4,2\n1983Q5,3",
            ", line 4: \"1983Q5\" is not",
        ),
        ("date,y\n1983Q3,1\n1983Q4,2\n,3", ", line 4: \"\" is not"),
        (
            "date,y\n1983Q1,1\n1983-04,2",
            ", line 3: 1983-04 is not written like",
        ),
        ("date,y\n1983Q1,1\n1983Q1,2", ", line 3: 1983Q1 repeats"),
        (
            "date,y\n1983-01-01,1\n1983-01-02,2",
            ", line 3: 1983-01-02 repeats",
        ),
        (
            "date,y\n1983Q1,1\n1983Q3,2\n1983Q2,3",
            ", line 4: 1983Q2 follows",
        ),
        (
            "date,y\n1983Q1,1\n\n1984Q1,2",
            ", line 4: periods are missing",
        ),
        (
            "date,y\n1983:1,1\n1984:1,2",
            ", line 3: periods are missing",
        ),
        (
            "date,y\n1983-01,1\n1983-04,2\n1983-10,3",
            ", line 4: periods are missing",
        ),
        (
            "date,y\n01/01/1983,1\n01/04/1983,2\n01/01/1984,3",
            ", line 4: periods are missing",
        ),
        (
            "when,y\n1983Q1,1\n1983Q3,2",
            ", line 3: periods are missing",
        ),
        (
            "year,quarter,y\n1983,1,1\n1983,3,2",
            ", line 3: periods are missing",
        ),
        (",y\n0,1\n1,2\n3,4", ", line 4: periods are missing"),
        (",y\n1,1\n0,2", ", line 2: the row numbers run backwards"),
    ] {
        let message = refusal(text);
        if !message.starts_with(&format!("t.csv{start}")) {
            wrong.push(format!("{text:?}: {message}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn an_unknown_series_suggests_the_near_name() {
    let message = |name| table(&clean()).column(name).unwrap_err().to_string();
    assert_eq!(
        message("c"),
        "t.csv has no series \"c\"; it has ygr, infl, int"
    );
    assert!(message("ifnl").contains("did you mean \"infl\"?"));
}

#[test]
fn names_that_differ_in_case_are_not_confused() {
    assert_eq!(
        table("r,R\n1,2").select(&["R", "r"]).unwrap().as_slice(),
        [2.0, 1.0]
    );
    let error = table("r\n1").select(&["R", "r"]).unwrap_err();
    assert!(error.to_string().contains("match the same column"));
}

#[test]
fn a_first_name_may_be_the_signature_of_another_format() {
    for name in ["PAR1", "ARROW1", "FEA1"] {
        assert_eq!(table(&format!("{name},y\n1,2")).names(), [name, "y"]);
    }
}

#[test]
#[cfg(not(feature = "polars"))]
fn parquet_files_name_the_feature_that_they_need() {
    let message = refusal(std::fs::read(fixture("columnar/gap.parquet")).unwrap());
    assert!(message.contains("need the feature `polars`"), "{message}");
}

#[test]
fn an_absent_file_is_a_read_error() {
    assert!(matches!(Table::read("absent.csv"), Err(Error::Read { .. })));
}

#[test]
fn workbooks_are_recognised_by_their_contents() {
    for name in WORKBOOKS {
        assert_is_clean(
            Table::parse("t.csv", &std::fs::read(fixture(name)).unwrap()),
            name,
        );
    }
}

#[test]
fn one_of_several_sheets_must_be_named() {
    let path = fixture("two-tables.xlsx");
    assert_is_clean(Table::read_sheet(&path, "quarterly"), &path);
    for (read, part) in [
        (
            Table::read(&path),
            "several sheets hold data: Quarterly, Annual",
        ),
        (
            Table::read_sheet(&path, "Anual"),
            "did you mean \"Annual\"?",
        ),
        (Table::read_sheet(US, "Annual"), "this is a text file"),
    ] {
        let message = read.unwrap_err().to_string();
        assert!(message.contains(part), "{message}");
    }
}

#[test]
fn failed_formulas_are_not_missing_values() {
    let table = Table::read_sheet(fixture("two-tables.xlsx"), "Annual").unwrap();
    let missing = table.column("missing").unwrap();
    assert!(missing[0].is_nan() && missing[1] == 1.234);
    assert_eq!(table.column("text").unwrap(), [1.5, 2.5]);
    for (name, cell) in [("divided", "#DIV/0!"), ("formula", "=formula")] {
        let message = table.column(name).unwrap_err().to_string();
        assert!(
            message.contains(&format!("sheet \"Annual\", row 3: \"{cell}")),
            "{message}"
        );
    }
}

/// An xlsx workbook with the cells of a CSV text that has no quoted commas.
fn workbook(text: &str) -> Vec<u8> {
    let mut cells = String::new();
    for (line, row) in text.lines().zip(1..) {
        cells += &format!("<row r='{row}'>");
        for (cell, column) in line.replace('"', "").split(',').zip('A'..) {
            cells += &match cell.parse::<f64>() {
                Ok(_) => format!("<c r='{column}{row}'><v>{cell}</v></c>"),
                _ => format!("<c r='{column}{row}' t='inlineStr'><is><t>{cell}</t></is></c>"),
            };
        }
        cells += "</row>";
    }
    repacked("offset-1904.xlsx", CompressionMethod::Stored, |bytes| {
        *bytes = format!("<worksheet><sheetData>{cells}</sheetData></worksheet>").into();
    })
}

/// A zipped workbook with the part that holds its data changed, and with valid checksums.
fn repacked(
    name: &str,
    method: CompressionMethod,
    mut change: impl FnMut(&mut Vec<u8>),
) -> Vec<u8> {
    let mut archive = ZipArchive::new(std::fs::File::open(fixture(name)).unwrap()).unwrap();
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..archive.len() {
        let (mut entry, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        entry.read_to_end(&mut bytes).unwrap();
        let part = String::from_utf8_lossy(entry.name_raw()).into_owned();
        if part == "content.xml" || part.ends_with("sheet1.xml") {
            change(&mut bytes);
        }
        writer
            .start_file(
                part,
                SimpleFileOptions::default().compression_method(method),
            )
            .unwrap();
        writer.write_all(&bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn files_past_a_limit_are_refused() {
    let replaced = |name, old: &str, new: &str| {
        repacked(name, CompressionMethod::Stored, |bytes| {
            *bytes = str::from_utf8(bytes).unwrap().replace(old, new).into();
        })
    };
    let padded = repacked("offset-1904.xlsx", CompressionMethod::DEFLATE, |bytes| {
        bytes.resize(128_000_001, b' ')
    });
    let repeated = "<table:table-row table:number-rows-repeated=\"99999999\">";
    for (bytes, limit) in [
        (vec![b'1'; 64_000_001], "64000000 bytes"),
        ("1\n".repeat(100_001).into(), "100000 rows"),
        ("1,".repeat(5_001).into(), "5000 columns"),
        (
            ("1,".repeat(4_000) + &"\n1,1".repeat(600)).into(),
            "2000000 cells",
        ),
        (padded, "128000000 bytes once unpacked"),
        (
            replaced("offset-1904.xlsx", "\"B1\"", "\"XFD1\""),
            "5000 columns",
        ),
        (
            replaced("notes-above.ods", "<table:table-row>", repeated),
            "100000 rows",
        ),
    ] {
        let message = refusal(bytes);
        assert!(message.contains(&format!("more than {limit}")), "{message}");
    }
}

fn mutate(bytes: &mut Vec<u8>, random: &mut ChaCha8Rng) {
    const AWKWARD: &[u8] = b"\",;\t\n .:-/Q0199<>\xFF\0";
    for _ in 0..random.random_range(1..5) {
        let at = random.random_range(0..bytes.len());
        let awkward = AWKWARD[random.random_range(0..AWKWARD.len())];
        match random.random_range(0..12) {
            0 => bytes.truncate(at + 1),
            1 => drop(bytes.drain(at + 1..bytes.len().min(at + 20))),
            2 => bytes.insert(at, awkward),
            3..8 => bytes[at] = awkward,
            _ => bytes[at] = random.random(),
        }
    }
}

#[test]
fn damaged_files_give_a_whole_table_or_an_error() {
    let mut random = ChaCha8Rng::seed_from_u64(1983);
    let mut files: Vec<Vec<u8>> = WORKBOOKS
        .map(|name| std::fs::read(fixture(name)).unwrap())
        .into();
    let texts = [
        format!(
            "Title\n\n{}Source: x",
            clean().replace(',', ";").replace('.', ",")
        ),
        redated("year,quarter", |y, q| format!("{y},{q}")).replace(',', " "),
        redated("", |y, q| format!("\"1/{}/{}\"", 3 * q, y % 100)),
    ];
    files.extend(texts.map(String::into_bytes));
    let (mut read, mut refused) = (0, 0);
    let mut try_reading = |bytes: &[u8]| match Table::parse("t", bytes) {
        Ok(table) => {
            read += 1;
            assert!(table.times().is_sorted_by(|a, b| a < b));
            for column in table.names().iter().flat_map(|name| table.column(name)) {
                assert!(column.len() == table.len() && !column.iter().any(|x| x.is_infinite()));
            }
        }
        Err(_) => refused += 1,
    };
    for _ in 0..400 {
        for mut bytes in files.clone() {
            mutate(&mut bytes, &mut random);
            try_reading(&bytes);
        }
        for name in ["notes-above.ods", "offset-1904.xlsx"] {
            try_reading(&repacked(name, CompressionMethod::Stored, |bytes| {
                mutate(bytes, &mut random)
            }));
        }
    }
    assert!(
        read > 200 && refused > 200,
        "{read} read, {refused} refused"
    );
}

#[test]
fn no_short_string_of_awkward_characters_panics() {
    let alphabet = *b"\",\n1a ";
    for code in 0..6_usize.pow(5) {
        let mut bytes = b"a,b\n".to_vec();
        bytes.extend((0..5).map(|place| alphabet[code / 6_usize.pow(place) % 6]));
        let _ = Table::parse("t.csv", &bytes);
        let _ = Table::parse("t.csv", &bytes[4..]);
    }
}
