//! Tables and draws as CSV, with every digit.

use std::io::{self, Write};

use infoset_analysis::Sampled;

use super::Grid;
use super::digits::push_exact;

/// Text that a spreadsheet reads as text: quoted if need be, and never as a formula.
fn cell(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        "'"
    } else {
        ""
    };
    if text.contains([',', '"', '\n', '\r']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

fn write_headings(output: &mut dyn Write, names: impl Iterator<Item = String>) -> io::Result<()> {
    let cells: Vec<String> = names.map(|name| cell(&name)).collect();
    writeln!(output, "{}", cells.join(","))
}

/// Ends `line` with the values, writes it and empties it. A cell without a value is empty.
fn write_row(
    output: &mut dyn Write,
    line: &mut Vec<u8>,
    values: impl Iterator<Item = f64>,
) -> io::Result<()> {
    for value in values {
        line.push(b',');
        if !value.is_nan() {
            push_exact(line, value);
        }
    }
    line.push(b'\n');
    output.write_all(line)?;
    line.clear();
    Ok(())
}

pub fn write_grid(output: &mut dyn Write, grid: &Grid) -> io::Result<()> {
    write_headings(
        output,
        [grid.corner.to_owned()].into_iter().chain(grid.headings()),
    )?;
    let mut line = Vec::new();
    for (i, label) in grid.rows.iter().enumerate() {
        line.extend_from_slice(cell(label).as_bytes());
        write_row(
            output,
            &mut line,
            grid.columns.iter().map(|column| column.values[i]),
        )?;
    }
    Ok(())
}

/// One row for each draw. Chains and draws count from one.
pub fn write_draws(output: &mut dyn Write, sampled: &Sampled) -> io::Result<()> {
    write_headings(output, sampled.headings().into_iter())?;
    let (draws, mut line) = (&sampled.draws, Vec::new());
    for chain in 0..draws.chains() {
        for draw in 0..draws.length() {
            write!(line, "{},{}", chain + 1, draw + 1)?;
            let heights = [
                draws.log_posterior(chain, draw),
                draws.log_likelihood(chain, draw),
            ];
            let values = draws.values(chain, draw).iter().copied();
            write_row(output, &mut line, values.chain(heights))?;
        }
    }
    Ok(())
}

#[test]
fn names_stay_text_in_csv_and_missing_values_stay_empty() {
    let grid = Grid::new("", "name", vec!["=1+1".to_owned()])
        .column("a,\"b\"", "", vec![0.1 + 0.2])
        .column("c", "s.d.", vec![f64::NAN]);
    let mut text = Vec::new();
    write_grid(&mut text, &grid).unwrap();
    assert_eq!(
        String::from_utf8(text).unwrap(),
        "name,\"a,\"\"b\"\"\",c (s.d.)\n'=1+1,0.30000000000000004,\n"
    );
}
