//! A table on the terminal.

use std::io::{self, Write};

use super::digits::push_number;
use super::grid::{Column, Grid, Style};

const LINE_WIDTH: usize = 100;

/// One column's text, its headings first.
struct Cells {
    text: Vec<u8>,
    /// Each cell's place in `text`, and its width in characters.
    cells: Vec<(std::ops::Range<usize>, usize)>,
    /// With the gap before it.
    width: usize,
}

impl Cells {
    fn new(column: &Column, has_details: bool, negligible: f64) -> Self {
        let count = column.values.len() + 2;
        let (mut text, mut cells) = (Vec::with_capacity(10 * count), Vec::with_capacity(count));
        for heading in [&column.name]
            .into_iter()
            .chain(has_details.then_some(&column.detail))
        {
            cells.push((
                text.len()..text.len() + heading.len(),
                heading.chars().count(),
            ));
            text.extend_from_slice(heading.as_bytes());
        }
        for &x in column.values.iter() {
            let start = text.len();
            match column.style {
                Style::Cleaned if x.abs() < negligible => text.push(b'0'),
                // Writing to memory cannot fail.
                Style::Decimals(decimals) if x.is_finite() => drop(write!(text, "{x:.decimals$}")),
                _ => push_number(&mut text, x),
            }
            cells.push((start..text.len(), text.len() - start));
        }
        let width = cells.iter().map(|cell| cell.1).max().unwrap_or(0) + 2;
        Self { text, cells, width }
    }
}

impl Grid<'_> {
    /// Columns that do not fit the line continue below. Only one block of them is held as text.
    pub fn write_text(&self, output: &mut dyn Write) -> io::Result<()> {
        let has_details = self.columns.iter().any(|column| !column.detail.is_empty());
        let labels: Vec<(&str, usize)> = [self.corner]
            .into_iter()
            .chain(has_details.then_some(""))
            .chain(self.rows.iter().map(String::as_str))
            .map(|label| (label, label.chars().count()))
            .collect();
        let margin = labels.iter().map(|label| label.1).max().unwrap_or(0);
        let write_block = |output: &mut dyn Write, block: &[Cells]| {
            let mut line = Vec::new();
            labels
                .iter()
                .enumerate()
                .try_for_each(|(i, (label, width))| {
                    line.clear();
                    line.extend_from_slice(label.as_bytes());
                    line.resize(line.len() + margin - width, b' ');
                    for column in block {
                        let (place, width) = &column.cells[i];
                        line.resize(line.len() + column.width - width, b' ');
                        line.extend_from_slice(&column.text[place.clone()]);
                    }
                    line.push(b'\n');
                    output.write_all(&line)
                })
        };
        // Next to the table's largest entry, these are rounding errors.
        let largest = (self.columns.iter().flat_map(|column| column.values.iter()))
            .filter(|x| x.is_finite())
            .fold(0.0, |most: f64, x| most.max(x.abs()));
        let negligible = (1e-14 * largest).min(1e-13);

        writeln!(output, "{}", self.title)?;
        let (mut block, mut used) = (Vec::new(), margin);
        // A name's columns stay together, if they are few.
        let groups = self.columns.chunk_by(|a, b| a.name == b.name);
        for group in groups.flat_map(|group| group.chunks(4)) {
            let cells = |column| Cells::new(column, has_details, negligible);
            let group: Vec<Cells> = group.iter().map(cells).collect();
            let size: usize = group.iter().map(|cells| cells.width).sum();
            if used > margin && used + size > LINE_WIDTH {
                write_block(output, &std::mem::take(&mut block))?;
                writeln!(output)?;
                used = margin;
            }
            block.extend(group);
            used += size;
        }
        write_block(output, &block)
    }
}

#[test]
fn wide_tables_wrap() {
    let empty = Grid::new("Title", "row", vec!["1".to_owned()]);
    let grid = (0..30).fold(empty, |grid, i| {
        grid.column(&format!("variable_{i}"), "", vec![0.5])
    });
    let mut text = Vec::new();
    grid.write_text(&mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert!(text.lines().all(|line| line.len() <= LINE_WIDTH));
    assert_eq!(text.matches("0.5000").count(), 30);
}
