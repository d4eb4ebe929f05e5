//! Summaries, remarks and metadata around the data, in text and in workbooks alike.

use infoset_data::Table;

use crate::{assert_is_clean, fixture, refusal, workbook};

const Y: [f64; 8] = [10.3, 9.1, 11.2, 10.8, 9.7, 10.1, 11.5, 9.4];

/// The rows of `Y`, each written from its number and its value.
fn rows(row: impl Fn(usize, f64) -> String) -> String {
    (0..Y.len()).map(|t| row(t, Y[t]) + "\n").collect()
}

fn years() -> String {
    rows(|t, y| format!("{},{y}", 1984 + t))
}

fn both(text: &str) -> [Vec<u8>; 2] {
    [text.into(), workbook(text)]
}

/// The series `y` must be `Y`, and a note must have these words.
fn assert_read(text: &str, words: &str) {
    for bytes in both(text) {
        let table = Table::parse("t", &bytes).unwrap_or_else(|error| panic!("{error}\n{text}"));
        let values = table
            .column("y")
            .unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(values, Y, "{text}");
        let notes = table.notes().join("\n");
        assert!(notes.contains(words), "{notes}\n{text}");
    }
}

fn assert_refused(text: &str, words: &str) {
    for message in both(text).map(refusal) {
        assert!(message.contains(words), "{message}\n{text}");
    }
}

#[test]
fn summaries_under_dated_rows_are_passed_over() {
    for (footer, words) in [
        (
            "Mean,10.26\nStd. dev.,0.85",
            " 10: passed over 2 row(s) under the data: \"Mean\", \"Std. dev.\"",
        ),
        (
            ",\nAverage 1984-1991,10.26\nAR(1),-0.4\n25%,9.6",
            "3 row(s)",
        ),
        ("Mittelwert,10.26\nQuelle: Destatis,", "\"Mittelwert\""),
        (",10.2625", "equals the mean"),
    ] {
        for name in ["date", "", "Jahr"] {
            assert_read(&format!("{name},y\n{}{footer}", years()), words);
        }
    }
    for last in ["199l,9.9", ",9.9", "Dec,9.9", "Mean,10.26\n1993,9.9"] {
        assert_refused(&format!("date,y\n{}{last}", years()), "is not a date");
    }
}

#[test]
fn summaries_under_undated_rows_are_never_taken_in_silently() {
    let pairs = format!(
        "x,y\n{}",
        rows(|t, y| format!("{},{y}", (t * t) as f64 / 7.0))
    );
    let single = format!("y\n{}", rows(|_, y| y.to_string()));
    let indented = format!(",y\n{}", rows(|_, y| format!(",{y}")));
    for (text, words) in [
        (format!("{pairs}Std. dev.,0.85\nSchiefe,0.1"), "2 row(s)"),
        (format!("{pairs}Mittelwert,10.26"), "equals the mean"),
        (format!("{pairs},\n2.5,10.26"), "equals the mean"),
        (
            format!("{indented}Sample mean,10.26\nN,8"),
            "\"Sample mean\", \"N\"",
        ),
        (format!("{single}10.26,mean"), "under the data: \"mean\""),
        (format!("{single}11.5,max"), "under the data"),
        (format!("{single}10.2625\n0.8568\n11.5"), "3 row(s)"),
    ] {
        assert_read(&text, words);
    }
    // These may be observations, and are read as such.
    let unknown = crate::table(&format!("{single}10.2625\n0.1"));
    assert!(unknown.len() == 10 && unknown.notes()[0].contains("equals the mean"));
    for (text, words) in [
        (
            format!("{single}10.26"),
            "equals the mean of those above, but is read",
        ),
        (
            format!("{single}82.1"),
            "equals the sum of those above, but is read",
        ),
        (
            format!("{pairs}Schiefe,0.1"),
            "\"Schiefe\" are read as observations",
        ),
        (format!("{single}12.5,max"), "beside the data"),
        (
            format!("{single}9.9,mean of two sources"),
            "beside the data",
        ),
    ] {
        for bytes in both(&text) {
            let table = Table::parse("t", &bytes).unwrap();
            assert_eq!(table.len(), 9, "{text}");
            assert!(table.notes()[0].contains(words), "{:?}", table.notes());
        }
    }
    assert_refused(
        &format!("{pairs}Subtotal,82.1\n3,9.9"),
        "labelled \"Subtotal\"",
    );
    assert_refused(
        &pairs.replacen('\n', "\ntransform,5\n", 1),
        "labelled \"transform\"",
    );
}

#[test]
fn ordinary_last_rows_are_never_taken_for_summaries() {
    use rand::{RngExt, SeedableRng};
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let mut noted = 0;
    for _ in 0..3_000 {
        let (length, digits) = (random.random_range(5..40), random.random_range(0..4));
        let values = (0..length).map(|_| format!("{:.digits$}\n", random.random_range(-2.0..2.0)));
        let table = crate::table(&format!("y\n{}", values.collect::<String>()));
        assert_eq!(table.len(), length);
        noted += table.notes().len();
    }
    assert!(noted < 45, "{noted}");
}

#[test]
fn a_remark_beside_a_row_leaves_the_row() {
    let remark = |t, at| if t == at { ",revised" } else { "" };
    for at in [0, 3, 7] {
        let dated = rows(|t, y| format!("{},{y}{}", 1984 + t, remark(t, at)));
        let undated = rows(|t, y| format!("{y}{}", remark(t, at)));
        let words = format!(" {}: passed over \"revised\" beside the data", at + 2);
        assert_read(&format!("date,y\n{dated}"), &words);
        assert_read(&format!("date,y\n{dated}").replace('\n', ",\n"), &words);
        assert_read(&format!("y\n{undated}"), &words);
    }
    let left = rows(|t, y| format!("{},{},{y}", if t == 2 { "strike" } else { "" }, 1984 + t));
    assert_read(&format!(",,y\n{left}"), "\"strike\"");
    assert_refused(
        &format!(",,y\n{}", left.replace("1991", "1992")),
        "periods are missing",
    );
    assert_refused("y\n1\n2,revised\n\n3", "the row is empty");
    // The remark must not hide a number that was split at its comma.
    assert!(refusal("date,y\n1984,1.5\n1985,2,5,revised").contains("found 4 cell"));
}

#[test]
fn the_metadata_of_statistical_offices_are_passed_over() {
    let quarters = rows(|t, y| format!("{}-Q{},{y}", 1984 + t / 4, t % 4 + 1));
    let flagged = quarters.replace('\n', ",\n");
    for (header, data) in [
        // ONS
        (
            "Title,Output\nCDID,y\nSource dataset ID,QNA\nPreUnit,\nUnit,m\nRelease date,01-02-2020\nNext release,To be announced\nImportant notes,",
            years(),
        ),
        (
            "Title,y\nSeries ID,AB12\nUnit,%\nRelease date,01-02-2020\nNotes,",
            years(),
        ),
        // ABS
        (
            ",y\nUnit,Index\nSeries Type,Trend\nFrequency,Quarter\nCollection Month,3\nSeries Start,1984-03-01\nSeries End,1985-12-01\nNo. Obs,8\nSeries ID,A2304402X",
            quarters.clone(),
        ),
        // Bundesbank
        (
            ",y,y_FLAGS\n,Output,\nDecimals,1,\nTime format code,P3M,\nunit multiplier,one,\nlast update,2024-02-23 08:00:00,",
            flagged.clone() + ",Seasonally adjusted,",
        ),
        // ECB
        (
            "Data Source in SDW: search\n,y\n,Euro area output\nCollection:,Summed through period\nPeriod\\Unit:,[Euro]",
            quarters.clone(),
        ),
        // Eurostat
        (
            "Dataset:,Output\nLast updated:,21/03/2024 23:00\n,\nGEO (Labels),y,\nTIME,,",
            flagged + ",\nSpecial value,\n:,not available",
        ),
        // OECD
        (
            "Subject,y\nUnit,Index\nReference period,2015\nTime,",
            quarters.clone() + "Data extracted on 06 May 2024 10:11 UTC from OECD.Stat",
        ),
        // FRED
        (
            "FRED Graph Observations\nLink: none\n,\ny,Output\n,\nFrequency: Quarterly\nobservation_date,y",
            quarters.clone(),
        ),
        // The Federal Reserve's download program
        (
            "Series Description,y\nUnit:,Percent\nMultiplier:,1\nCurrency:,NA\nUnique Identifier: ,H15/RIF\nTime Period,RIF",
            quarters.clone(),
        ),
    ] {
        let text = format!("{header}\n{data}");
        assert_read(&text, "passed over");
        assert_refused(
            &text
                .replace("1985-Q4,", "1986-Q1,")
                .replace("1991,", "1992,"),
            "periods are missing",
        );
    }
    assert_refused(
        &format!("date,y\n198x,9.9\n{}", years()),
        "\"198x\" is not a date",
    );
    assert_read(
        &format!(
            "source,y\n,percent\n{}",
            rows(|t, y| format!("{},{y}", t * t))
        ),
        "percent",
    );
    assert_refused(
        &format!("Title,y\n{}{quarters}", years()),
        "at another frequency",
    );
}

#[test]
fn stacked_countries_and_dashes_are_named() {
    let country = |name: &str| rows(|t, y| format!("{name},{},{y}", 1984 + t));
    let by_year = rows(|t, y| format!("{0},DE,{y}\n{0},FR,{y}", 1984 + t));
    for (text, words) in [
        (
            format!("land,year,y\n{}{}", country("DE"), country("FR")),
            "column \"land\" has \"DE\", \"FR\"",
        ),
        (
            format!("Jahr,geo,y\n{by_year}"),
            "column \"geo\" has \"DE\", \"FR\"",
        ),
        (
            format!("date,y\nGermany,\n{0}France,\n{0}", years()),
            "the periods start again at 1984",
        ),
        (
            "country,y\nDE,1\nDE,2\nFR,3\nFR,4".into(),
            "column \"country\" has",
        ),
    ] {
        assert_refused(
            &text,
            &format!("several countries or series are stacked ({words}"),
        );
    }
    for cell in ["– 0.5", "—0.5", "5e–1", "â€“0.5"] {
        assert_refused(
            &format!("y\n1\n{cell}\n2"),
            "has a typographic dash for a minus",
        );
    }
}

#[test]
fn a_range_gives_only_its_cells() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("t");
    let data = rows(|t, y| format!("{},{t}.5,{y},{}", 1984 + t, -y));
    for bytes in both(&format!("Title,,,\n\ndate,x,y,y\n{data}1992,0,0,0")) {
        std::fs::write(&path, bytes).unwrap();
        for (range, dated) in [("A3:C11", true), ("$b$3:$c$11", false), ("C11:C3", false)] {
            let table = Table::read_range(&path, None, range).unwrap();
            assert_eq!(table.column("y").unwrap(), Y, "{range}");
            assert_eq!(table.dates().is_some(), dated);
        }
        assert_eq!(Table::read_range(&path, None, "A:C").unwrap().len(), 9);
        for (range, cause) in [
            ("B4:C11", "no row of names"),
            ("F1:G9", "there are no data"),
            ("B2", "is not a range"),
            ("B0:C9", "is not a range"),
            ("B:C9", "is not a range"),
        ] {
            let message = Table::read_range(&path, None, range)
                .unwrap_err()
                .to_string();
            assert!(message.contains(cause), "{message}");
        }
    }
    assert_is_clean(
        Table::read_range(fixture("notes-above.xls"), None, "A9:D200"),
        "xls",
    );
    assert_is_clean(
        Table::read_range(fixture("notes-above.ods"), None, "9:15"),
        "ods",
    );
    let sheets = fixture("two-tables.xlsx");
    assert_is_clean(Table::read_range(&sheets, None, "A1:D7"), "the first sheet");
    let annual = Table::read_range(&sheets, Some("Annual"), "A1:B3").unwrap();
    assert_eq!(annual.names(), ["missing"]);
    let whole = Table::read_range(fixture("saved.mat"), None, "A1:B3").unwrap();
    assert!(whole.len() == 8 && whole.notes()[0].contains("does not apply"));
}
