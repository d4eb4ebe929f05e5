//! Times one read of a data file, for benchmarks.
//!
//! `cargo run --release -p infoset-data --no-default-features --example read -- FILE` prints the
//! seconds, the shape, and as a checksum the sum of the absolute values that are not missing.

use std::{env, error::Error, process::ExitCode, time::Instant};

use infoset_data::Table;

fn report() -> Result<String, Box<dyn Error>> {
    let path = env::args_os().nth(1).ok_or("name the file to read")?;
    let start = Instant::now();
    let table = Table::read(path)?;
    let seconds = start.elapsed().as_secs_f64();

    let values = table.select(table.names())?;
    let (rows, columns) = values.shape();
    let present = values.iter().filter(|value| !value.is_nan());
    let checksum: f64 = present.map(|value| value.abs()).sum();
    Ok(format!(
        r#"{{"seconds": {seconds}, "rows": {rows}, "columns": {columns}, "checksum": {checksum:?}}}"#
    ))
}

fn main() -> ExitCode {
    match report() {
        Ok(report) => println!("{report}"),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
