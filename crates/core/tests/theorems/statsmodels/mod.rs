//! The filter, smoother, forecasts and VARs against statsmodels, on its `nile` and `macrodata` series.
//!
//! `scripts/record_statsmodels.py` writes the records, which also hold the models and the gaps.

mod kalman;
mod var;

use infoset::{Matrix, Vector};

/// Relative to each entry, or absolute below one. The records have twelve digits.
const TOLERANCE: f64 = 1e-9;

fn parse<'a>(lines: impl Iterator<Item = &'a str>, separator: char, labels: usize) -> Matrix {
    let rows: Vec<Vec<f64>> = lines
        .map(|line| {
            let cells = line.split(separator).skip(labels);
            cells.map(|cell| cell.parse().unwrap()).collect()
        })
        .collect();
    Matrix::from_row_slice(rows.len(), rows.first().map_or(0, Vec::len), &rows.concat())
}

fn nile() -> Matrix {
    parse(
        include_str!("../../../../../data/nile.csv").lines().skip(1),
        ',',
        1,
    )
}

/// Output, consumption, investment and unemployment.
fn macrodata() -> Matrix {
    parse(
        include_str!("../../../../../data/us-macrodata.csv")
            .lines()
            .skip(1),
        ',',
        1,
    )
}

fn log_levels() -> Matrix {
    macrodata().columns(0, 3).map(|x| 100.0 * x.ln())
}

fn growth_rates() -> Matrix {
    let levels = log_levels();
    levels.rows_range(1..) - levels.rows(0, levels.nrows() - 1)
}

/// Matrices, each after a line `@name`.
struct Record(&'static str);

impl Record {
    fn matrix(&self, name: &str) -> Matrix {
        let mut blocks = self.0.split('@').map(str::lines);
        let block = blocks.find_map(|mut lines| (lines.next() == Some(name)).then_some(lines));
        parse(block.expect(name), ' ', 0)
    }

    fn vector(&self, name: &str) -> Vector {
        self.matrix(name).row(0).transpose()
    }

    fn with_gaps(&self, mut data: Matrix) -> Matrix {
        for cell in self.matrix("gaps").row_iter() {
            data[(cell[0] as usize, cell[1] as usize)] = f64::NAN;
        }
        data
    }

    /// Compares each recorded row with one computed matrix, read row by row.
    #[track_caller]
    fn check(&self, name: &str, computed: impl IntoIterator<Item = Matrix>) {
        let (expected, computed) = (self.matrix(name), Vec::from_iter(computed));
        assert_eq!(
            expected.shape(),
            (computed.len(), computed[0].len()),
            "{name}"
        );
        for (row, (expected, computed)) in expected.row_iter().zip(computed).enumerate() {
            for (&theirs, &ours) in expected.iter().zip(&computed.transpose()) {
                assert!(
                    theirs == ours || (theirs - ours).abs() / theirs.abs().max(1.0) <= TOLERANCE,
                    "{name}, row {row}: statsmodels has {theirs}, not {ours}"
                );
            }
        }
    }
}
