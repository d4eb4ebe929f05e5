//! Series in `.mat` and `.m` files. `make.m` wrote the fixtures.

use infoset_data::Table;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::{fixture, mutate};

const Y: [f64; 8] = [10.3, 9.1, 11.2, 10.8, 9.7, 10.1, 11.5, 9.4];

fn script(text: &str) -> Table {
    Table::parse("t.m", text.as_bytes()).unwrap()
}

#[test]
fn other_variables_do_not_stop_the_series_that_are_asked_for() {
    let table = Table::read(fixture("workspace.mat")).unwrap();
    assert_eq!(table.names(), ["y", "Level"]);
    assert_eq!((table.column("y").unwrap(), table.dates()), (&Y[..], None));

    let shorter = table.subset(&["growth"]).unwrap();
    let growth: Vec<f64> = Y.windows(2).map(|pair| pair[1] - pair[0]).collect();
    assert_eq!(shorter.len(), 7);
    assert_eq!(shorter.select(&["growth"]).unwrap().as_slice(), growth);

    for (name, cause) in [
        ("growth", "growth has 7 value(s), but y has 8"),
        ("beta", "beta has 1 value(s)"),
        ("both", "both is of size 2×8"),
        ("label", "label is not numeric"),
        ("broken", "broken(2) is infinite"),
        ("level", "did you mean \"Level\"?"),
    ] {
        let message = table.subset(&["y", name]).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
        assert!(table.column(name).is_err() && table.select(&[name]).is_err());
    }
}

#[test]
fn a_saved_dseries_keeps_its_names_and_dates() {
    for name in ["saved.mat", "saved.m"] {
        let table = Table::read(fixture(name)).unwrap();
        assert_eq!(table.names(), ["y", "twice_y"]);
        assert_eq!(table.column("twice_y").unwrap(), Y.map(|y| 2.0 * y));
        assert_eq!(table.dates().unwrap()[7], "1986Q2");
        assert!(table.notes().is_empty());
    }
}

#[test]
fn a_first_date_that_cannot_be_used_is_noted() {
    for (start, first, notes) in [
        ("INIT__ = 1984", Some("1984"), 0),
        ("INIT__ = '1984M11'", Some("1984M11"), 0),
        ("INIT__ = '1Y'", None, 0),
        ("INIT__ = '1984-01-02'", None, 1),
        ("INIT__ = '1984Q1'; FREQ__ = 12", None, 1),
    ] {
        let table = script(&format!("{start}; y = 1:3;"));
        assert_eq!(table.dates().map(|dates| &*dates[0]), first, "{start}");
        assert_eq!(table.notes().len(), notes, "{start}");
    }
}

#[test]
fn a_script_is_known_by_its_name_or_its_first_statement() {
    let text = b"% Output\r\ndata = [1 2\r\n3 4];\r\ny = data(:, 2);\r\nplot(y)";
    let table = Table::parse("upload", text).unwrap();
    assert_eq!(table.column("y").unwrap(), [2.0, 4.0]);
    assert_eq!(
        table.notes(),
        ["upload, line 5: passed over commands that change no series: \"plot\""]
    );
    assert_eq!(script("y\n1\n2").len(), 2);
    let message = Table::parse("t.m", b"clear\nload raw")
        .unwrap_err()
        .to_string();
    assert!(
        message.starts_with("t.m, line 2: `load` is not read"),
        "{message}"
    );
}

#[test]
fn damaged_matlab_files_give_a_whole_table_or_an_error() {
    let mut random = ChaCha8Rng::seed_from_u64(2007);
    let mut read = 0;
    for name in ["workspace.mat", "saved.mat", "saved.m"] {
        let original = std::fs::read(fixture(name)).unwrap();
        for _ in 0..2_000 {
            let mut bytes = original.clone();
            mutate(&mut bytes, &mut random);
            if let Ok(table) = Table::parse(name, &bytes) {
                read += 1;
                for column in table.names().iter().flat_map(|name| table.column(name)) {
                    assert!(column.len() == table.len() && !column.iter().any(|x| x.is_infinite()));
                }
            }
        }
    }
    assert!((200..5_800).contains(&read), "{read}");
}
