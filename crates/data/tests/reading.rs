//! Every file gives the right numbers or a refusal that names the line and the cause.

use infoset_data::{Error, Table};

fn table(text: &str) -> Table {
    Table::parse("t.csv", text.as_bytes()).unwrap()
}

#[test]
fn reads_the_us_series() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../data/us-small-nk.csv");
    let table = Table::read(path).unwrap();
    assert_eq!(table.names(), ["ygr", "infl", "int"]);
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
    ] {
        let table = table(text);
        assert_eq!(table.names(), ["y"], "{text:?}");
        assert_eq!(table.times(), [1983.75, 1984.0], "{text:?}");
        assert_eq!(table.column("y").unwrap(), [1.5, -2.0], "{text:?}");
    }
}

#[test]
fn reads_months_years_and_undated_rows() {
    assert_eq!(table("t,y\n1983M6,1\n1983M07,2").times()[1], 1983.5);
    assert_eq!(table("t,y\n1983-06,1\n1983-07,2").times()[1], 1983.5);
    assert_eq!(table("year,y\n1983,1\n1984,2").times(), [1983.0, 1984.0]);

    let undated = table("y\n1983\n1990");
    assert_eq!(undated.dates(), None);
    assert_eq!(undated.times(), [1.0, 2.0]);
    assert_eq!(undated.column("y").unwrap(), [1983.0, 1990.0]);
}

#[test]
fn missing_values_are_nan() {
    let table = table("a,b\n1,\n2,NA\n3,nan\n4,.\n5,#N/A\n6,");
    assert_eq!(table.len(), 6);
    assert!(table.column("b").unwrap().iter().all(|x| x.is_nan()));
}

#[test]
fn quoted_names_keep_their_commas_and_quotes() {
    let table = table("\"GDP, real\",\"\"\"core\"\" π\"\n1,2");
    assert_eq!(table.names(), ["GDP, real", "\"core\" π"]);
}

#[test]
fn refusals_name_the_file_the_line_and_the_cause() {
    let cases: &[(&[u8], &str)] = &[
        (b"", ": there are no data"),
        (b"date,y\n", ": there are no data"),
        (b"date\n1983Q1\n", ": there are no data"),
        (b"PK\x03\x04", ": this is a workbook"),
        (b"y\0\n\x001\0", ": the text is not UTF-8"),
        (b"y\n1\n\xE9", ", line 3: the text is not UTF-8"),
        (b"a;b\n1,5;2,5", ", line 1: cells are separated by ';'"),
        (b"a,b\n1,2\n3", ", line 3: found 1 cell"),
        (b"a,b\n1,2\n3,4,5", ", line 3: found 3 cell"),
        (b"a,b\n1,\"2\n3,4", ", line 2: a quotation mark"),
        (b"a,b\n1,\"2\"3", ", line 2: a quotation mark"),
        (b"1,2\n3,4", ", line 1: the first row must name"),
        (b"1983Q1,NA\n1983Q2,4", ", line 1: the first row must name"),
        (b"a,\n1,2", ", line 1: column 2 has no name"),
        (b"a,a\n1,2", ", line 1: two columns are named"),
        (b"a\n1\n\n2", ", line 3: the row is empty"),
        (b"a\n1\n\"1,234\"", ", line 3: \"1,234\" in column \"a\""),
        (b"a\ninf", ", line 2: \"inf\" in column"),
        (b"a\n1e999", ", line 2: \"1e999\" in column"),
        (
            b"date,y\n01/02/1983,1",
            ", line 2: \"01/02/1983\" is not a date",
        ),
        (b"date,y\n1983Q5,1", ", line 2: \"1983Q5\" is not a date"),
        (
            b"date,y\n1983Q1,1\n1983-04,2",
            ", line 3: 1983-04 is not written like",
        ),
        (b"date,y\n1983Q1,1\n1983Q1,2", ", line 3: 1983Q1 repeats"),
        (
            b"date,y\n1983-01-01,1\n1983-01-02,2",
            ", line 3: 1983-01-02 repeats",
        ),
        (
            b"date,y\n1983Q1,1\n1983Q3,2\n1983Q2,3",
            ", line 4: 1983Q2 follows",
        ),
        (
            b"date,y\n1983Q1,1\n\n1984Q1,2",
            ", line 4: periods are missing",
        ),
        (
            b"date,y\n1983-01,1\n1983-04,2\n1983-10,3",
            ", line 4: periods are missing",
        ),
    ];
    for (bytes, start) in cases {
        let message = Table::parse("t.csv", bytes).unwrap_err().to_string();
        assert!(message.starts_with(&format!("t.csv{start}")), "{message}");
    }
}

#[test]
fn an_unknown_series_lists_the_known_ones() {
    let error = table("a,b\n1,2").select(&["a", "c"]).unwrap_err();
    assert_eq!(error.to_string(), "t.csv has no series \"c\"; it has a, b");
}

#[test]
fn an_absent_file_is_a_read_error() {
    assert!(matches!(Table::read("absent.csv"), Err(Error::Read { .. })));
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
