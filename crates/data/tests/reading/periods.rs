//! However the periods are written, a gap is refused and the newest row may come first.

use infoset_data::Table;

use crate::{refusal, table, workbook};

/// Writes the period with this number, counting from zero.
type Form = fn(usize) -> String;

fn file(name: &str, form: Form, periods: impl Iterator<Item = usize>) -> String {
    let rows = periods.map(|t| format!("{},{}\n", form(t), t * t % 31));
    format!("{name},y\n{}", rows.collect::<String>())
}

fn check(names: &[&str], form: Form, first: Option<&str>) {
    let values: Vec<f64> = (0..14).map(|t| (t * t % 31).into()).collect();
    for name in names {
        for text in [file(name, form, 0..14), file(name, form, (0..14).rev())] {
            for bytes in [workbook(&text), text.clone().into()] {
                let read =
                    Table::parse("t", &bytes).unwrap_or_else(|error| panic!("{error}\n{text}"));
                assert_eq!(read.column("y").unwrap(), values, "{text}");
                assert_eq!(read.dates().map(|dates| &*dates[0]), first, "{text}");
                assert_eq!(read.notes().is_empty(), first.is_some(), "{text}");
            }
        }
        let message = refusal(file(name, form, (0..14).filter(|&t| t != 6)));
        assert!(
            message.contains("line 8: periods are missing"),
            "{}: {message}",
            form(0)
        );
    }
}

#[test]
fn dates_of_dynare_and_of_statistical_offices_are_recognised() {
    let forms: &[(Form, &str)] = &[
        (|t| format!("{}", 1984 + t), "1984"),
        (|t| format!("{}Y", 1984 + t), "1984"),
        (|t| format!("{}a", 1984 + t), "1984"),
        (|t| format!("{}-A1", 1984 + t), "1984"),
        (|t| format!("{}JJ00", 1984 + t), "1984"),
        (|t| format!("FY{}", 1984 + t), "1984"),
        (|t| format!("{0} [YR{0}]", 1984 + t), "1984"),
        (|t| format!("{}/{}", 1984 + t, 1985 + t), "1984"),
        (|t| format!("{}-{:02}", 1995 + t, (96 + t) % 100), "1995"),
        (
            |t| format!("{}{}", 1984 + t, if t > 11 { "*" } else { "" }),
            "1984",
        ),
        (|t| format!("{}S{}", 1984 + t / 2, t % 2 + 1), "1984S1"),
        (|t| format!("{}H{}", 1984 + t / 2, t % 2 + 1), "1984S1"),
        (
            |t| format!("{}-{:02}-01", 1984 + t / 2, t % 2 * 6 + 1),
            "1984S1",
        ),
        (|t| format!("{}", 1984.0 + t as f64 / 4.0), "1984Q1"),
        (|t| format!("{}K{}", 1984 + t / 4, t % 4 + 1), "1984Q1"),
        (|t| format!("{}KW0{}", 1984 + t / 4, t % 4 + 1), "1984Q1"),
        (|t| format!("{}Q{} (p)", 1984 + t / 4, t % 4 + 1), "1984Q1"),
        (
            |t| format!("{} Quarter {}", 1984 + t / 4, t % 4 + 1),
            "1984Q1",
        ),
        (
            |t| {
                format!(
                    "{} quarter {}",
                    ["1st", "2nd", "3rd", "4th"][t % 4],
                    1984 + t / 4
                )
            },
            "1984Q1",
        ),
        (
            |t| {
                format!(
                    "{} {}",
                    ["Jan-Mar", "Apr-Jun", "Jul-Sep", "Oct-Dec"][t % 4],
                    1984 + t / 4
                )
            },
            "1984Q1",
        ),
        (
            |t| format!("{}MM{:02}", 1984 + t / 12, t % 12 + 1),
            "1984M01",
        ),
        (
            |t| format!("{}{:02}01", 1984 + t / 4, t % 4 * 3 + 1),
            "1984Q1",
        ),
    ];
    for &(form, first) in forms {
        check(&["", "date", "Zeit"], form, Some(first));
    }
    let split: [Form; 2] = [
        |t| format!("{},{}", 1984 + t / 4, t % 4 + 1),
        |t| format!("{},Q{}", 1984 + t / 4, t % 4 + 1),
    ];
    for form in split {
        check(&[",", "Jahr,Quartal"], form, Some("1984Q1"));
    }
}

#[test]
fn periods_outside_the_calendar_are_checked_and_numbered() {
    let forms: [Form; 6] = [
        |t| format!("{}Y", t + 1),
        |t| format!("t{t}"),
        |t| format!("X{}", 1984 + t),
        // 2020 has 53 weeks, and 2021 has 52.
        |t| format!("{}-W{:02}", 2020 + (44 + t) / 53, (44 + t) % 53 + 1),
        |t| format!("{}w{}", 2021 + (44 + t) / 52, (44 + t) % 52 + 1),
        |t| format!("{}", 30_682 + t * 365 / 4),
    ];
    for form in forms {
        check(&["", "time"], form, None);
    }
}

#[test]
fn labels_that_are_not_understood_are_refused_or_noted() {
    let german: Form = |t| format!("{}. Vierteljahr {}", t % 4 + 1, 1984 + t / 4);
    for name in ["", "time", "Zeit"] {
        let message = refusal(file(name, german, 0..9));
        assert!(
            message.contains("\"1. Vierteljahr 1984\" is not a date"),
            "{message}"
        );
    }
    let seasons: Form = |t| format!("Q{}", t % 4 + 1);
    let words: Form = |t| "ab".repeat(t + 1);
    for (name, form) in [("", seasons), ("", words), ("id", words)] {
        let read = table(&file(name, form, 0..9));
        assert!(read.notes()[0].contains("are not read as dates"), "{name}");
    }
    let counts: [Form; 2] = [|t| t.to_string(), |t| (30_682 + t * 365 / 4).to_string()];
    for form in counts {
        let notes = |periods: Vec<usize>| {
            table(&file("t", form, periods.into_iter()))
                .notes()
                .join("")
        };
        assert_eq!(notes((0..9).collect()), "");
        assert!(notes((0..9).rev().collect()).contains("line 3: column \"t\" seems to count"));
        assert!(notes((0..6).chain(7..9).collect()).contains("line 8: column \"t\""));
    }
    assert_eq!(table(",y\n1Y,1\n2Y,5\nSource: BEA 2024,").len(), 2);
    assert_eq!(
        table("y,\n5,1985Y\n7,1984Y").column("y").unwrap(),
        [7.0, 5.0]
    );
    // A series in the range of the years is still a series.
    let prices = table("p,y\n1500,1\n1500,7\n1512,2\n1531,9\n1532,4\n1550,3");
    assert_eq!(prices.names(), ["p", "y"]);
}

#[test]
fn a_date_gives_its_position() {
    let quarters = "date,y\n1984Q2,1\n1984Q1,2\n1983Q4,3";
    for (text, date, expected) in [
        (quarters, "1983Q4", Ok(0)),
        (quarters, "1984q2", Ok(2)),
        (quarters, "1984-03-31", Ok(1)),
        (quarters, "1984-04-01", Ok(2)),
        (quarters, "1984-07-01", Err("the data run from")),
        ("date,y\n1984-02-01,1\n1984-03-01,2", "1984M3", Ok(1)),
        ("year,y\n1983,1\n1984,2", "1984Y", Ok(1)),
        (
            quarters,
            "1984Q3",
            Err("the data run from 1983Q4 to 1984Q2"),
        ),
        (quarters, "1983Q3", Err("the data run from")),
        (quarters, "1984Y", Err("the data are quarterly")),
        (quarters, "1984M1", Err("the data are quarterly")),
        (quarters, "soon", Err("write a date like 1983Q4")),
        ("y\n1\n2", "1984Q1", Err("the data have no dates")),
    ] {
        match (table(text).position(date), expected) {
            (Ok(found), Ok(expected)) => assert_eq!(found, expected),
            (Err(error), Err(cause)) => assert!(error.to_string().contains(cause), "{error}"),
            (found, _) => panic!("{date}: {found:?}"),
        }
    }
}
