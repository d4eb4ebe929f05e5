//! `--tables`.

use infoset_data::Table;

use crate::{Desk, SIGNAL};

#[test]
fn tables_and_draws_are_the_same_in_every_format() {
    let desk = Desk::with(&format!(
        "{SIGNAL}varobs s; estimated_params; rho, 0.8, beta_pdf, 0.6, 0.2; end;"
    ));
    for format in ["csv", "parquet", "arrow"] {
        let files = format!("--tables {format} --out {format}");
        desk.text(&format!(
            "simulate model.mod --periods 20 --agents-observe s {files}"
        ));
        desk.text(&format!(
            "estimate model.mod --data {format}/simulation.{format} --draws 200 --chains 2 --periods 3 {files}"
        ));
        desk.text(&format!("run model.mod {files}"));
        for (name, columns) in [
            ("simulation", &["x", "x (agents' estimate)"][..]),
            (
                "draws",
                &["chain", "draw", "rho", "log_posterior", "log_likelihood"],
            ),
            ("irf-e", &["s (median)"]),
            ("1-overview/irf-w", &["s"]),
        ] {
            let read = |format: &str| {
                let table = Table::read(desk.path(&format!("{format}/{name}.{format}")));
                table.unwrap().select(columns).unwrap()
            };
            assert_eq!(read(format), read("csv"), "{name}.{format}");
            assert_eq!(
                desk.path(&format!("{format}/{name}.csv")).exists(),
                format == "csv"
            );
        }
    }
    desk.refuses("irf model.mod --tables xlsx", &["parquet"]);
}
