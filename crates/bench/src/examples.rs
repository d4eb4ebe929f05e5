//! The files in `examples/`, with US data.

use infoset::Matrix;

use crate::{Case, Result};

/// The small New Keynesian model, on 80 quarters.
pub fn new_keynesian(measurement_errors: bool) -> Result<Case> {
    let file = include_str!("../../../examples/new_keynesian.mod");
    let data = numbers(include_str!("../../../data/us-small-nk.csv"))?;
    Case::new(without_commands(file, measurement_errors), data)
}

/// The Smets–Wouters model, on 156 quarters.
pub fn smets_wouters(measurement_errors: bool) -> Result<Case> {
    let file = include_str!("../../../examples/smets_wouters.mod");
    let data = numbers(include_str!("../../../data/us-smets-wouters.csv"))?;
    Case::new(without_commands(file, measurement_errors), data)
}

/// News and noise, on 155 quarters of demeaned growth in output per hour and in consumption.
pub fn news_and_noise(measurement_errors: bool) -> Result<Case> {
    let file = include_str!("../../../examples/news_and_noise.mod");
    let mut text = before_commands(file).to_owned();
    if measurement_errors {
        text += "shocks; var da; stderr 0.3; var dc; stderr 0.3; end;\n";
    }
    let mut data = numbers(include_str!("../../../data/us-news-and-noise.csv"))?;
    for mut series in data.column_iter_mut() {
        series.add_scalar_mut(-series.mean());
    }
    Case::new(text, data)
}

fn without_commands(file: &str, measurement_errors: bool) -> String {
    let model = before_commands(file);
    format!("@#define measurement_errors = {measurement_errors}\n{model}")
}

fn before_commands(file: &str) -> &str {
    &file[..file.find("\nstoch_simul").unwrap_or(file.len())]
}

/// A CSV file without its header and its dates.
pub(crate) fn numbers(file: &str) -> Result<Matrix> {
    let rows: Vec<&str> = file.lines().skip(1).collect();
    let cells = rows.iter().flat_map(|row| row.split(',').skip(1));
    let values = cells
        .map(|cell| Ok(cell.parse()?))
        .collect::<Result<Vec<f64>>>()?;
    Ok(Matrix::from_row_slice(
        rows.len(),
        values.len() / rows.len(),
        &values,
    ))
}
