//! Time series with `infoset-data` 0.1.0. Frozen.

use infoset_data::Table;

use super::Outcome;

#[test]
fn a_quarterly_table_keeps_its_dates_and_gaps() -> Outcome {
    let table = Table::parse("us.csv", b"date,ygr,infl\n1983Q1,1.0,0.3\n1983Q2,2.0,\n")?;
    assert_eq!(table.names(), ["ygr", "infl"]);
    assert_eq!(table.times(), [1983.0, 1983.25]);
    assert_eq!(table.following(1), [("1983Q3".to_owned(), 1983.5)]);
    assert_eq!(table.column("ygr")?, [1.0, 2.0]);
    assert!(table.select(&["infl", "ygr"])?[(1, 0)].is_nan());
    assert!(table.column("output").is_err());
    Ok(())
}
