//! Data frames in and out.

use infoset_analysis::{Data, FilterOptions, Information, Table};

use crate::{CSV, assert_close, economy};

#[test]
fn a_frame_is_data_and_a_result_is_a_frame() {
    let frame = Table::parse("data.csv", CSV.as_bytes())
        .unwrap()
        .to_frame()
        .unwrap();
    let data = Data::frame(&frame).unwrap().first_obs(2);
    let options = FilterOptions::default().variables(["x"]);
    let filtered = economy(&Information::full())
        .filter(&data, &options)
        .unwrap();
    let frame = filtered.mean.to_frame().unwrap();
    assert_eq!(frame.get_column_names_str(), ["period", "x"]);
    let table = Table::from_frame("filtered", &frame).unwrap();
    assert_eq!(table.dates().unwrap(), ["1990Q2", "1990Q3"]);
    assert_close(table.column("x").ok(), &[3.0, -1.0]);
}
