//! Data frames with `infoset-data` 0.2.0. Frozen.

use infoset_data::{FrameFormat, Table, write_frame};

use super::Outcome;

#[test]
fn a_table_keeps_its_dates_and_gaps_in_a_frame_and_in_its_files() -> Outcome {
    let table = Table::parse("us.csv", b"date,ygr,infl\n1983Q1,1.0,0.3\n1983Q2,2.0,\n")?;
    let frame = table.to_frame()?;
    let mut copies = vec![Table::from_frame("us", &frame)?];
    for (name, format) in [
        ("us.parquet", FrameFormat::Parquet),
        ("us.arrow", FrameFormat::Arrow),
    ] {
        let mut bytes = Vec::new();
        write_frame(&mut bytes, &frame, format)?;
        copies.push(Table::parse(name, &bytes)?);
    }
    for copy in copies {
        assert_eq!(copy.times(), [1983.0, 1983.25]);
        assert_eq!(copy.position("1983Q2")?, 1);
        assert_eq!(copy.column("ygr")?, [1.0, 2.0]);
        assert!(copy.column("infl")?[1].is_nan());
    }
    Ok(())
}
