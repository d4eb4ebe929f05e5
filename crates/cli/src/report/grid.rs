//! A labelled table of numbers, as text and as CSV.

use std::fmt::Write;

use infoset::Matrix;

const LINE_WIDTH: usize = 100;

pub struct Grid {
    title: String,
    corner: &'static str,
    rows: Vec<String>,
    columns: Vec<Column>,
}

struct Column {
    name: String,
    /// A second line of heading, which may be empty.
    detail: String,
    /// NaN means that there is none.
    values: Vec<f64>,
    style: Style,
}

/// How the terminal shows a column.
#[derive(Clone, Copy)]
enum Style {
    /// By [`number`], with zero for what is only rounding next to the table's largest entry.
    Cleaned,
    /// By [`number`], however small.
    Significant,
    Decimals(usize),
}

impl Column {
    fn cells(&self, negligible: f64) -> Vec<String> {
        let shown = |&x: &f64| match self.style {
            Style::Cleaned if x.abs() < negligible => number(0.0),
            Style::Decimals(decimals) if x.is_finite() => format!("{x:.decimals$}"),
            _ => number(x),
        };
        self.values.iter().map(shown).collect()
    }
}

/// Four decimals, or four digits where those would say too little or too much.
pub fn number(value: f64) -> String {
    match value.abs() {
        size if size.is_nan() => "n/a".to_owned(),
        f64::INFINITY => if value > 0.0 { "inf" } else { "-inf" }.to_owned(),
        0.0 => "0".to_owned(),
        size if (1e-3..1e7).contains(&size) => format!("{value:.4}"),
        _ => format!("{value:.3e}"),
    }
}

/// Text that a spreadsheet reads as text: quoted if need be, and never as a formula.
pub fn cell(text: &str) -> String {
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

impl Grid {
    pub fn new(title: impl Into<String>, corner: &'static str, rows: &[String]) -> Self {
        Self {
            title: title.into(),
            corner,
            rows: rows.to_vec(),
            columns: Vec::new(),
        }
    }

    fn with(
        mut self,
        name: &str,
        detail: &str,
        values: impl IntoIterator<Item = f64>,
        style: Style,
    ) -> Self {
        self.columns.push(Column {
            name: name.to_owned(),
            detail: detail.to_owned(),
            values: values.into_iter().collect(),
            style,
        });
        self
    }

    pub fn column(self, name: &str, detail: &str, values: impl IntoIterator<Item = f64>) -> Self {
        self.with(name, detail, values, Style::Cleaned)
    }

    /// A column that the terminal shows with so many decimals.
    pub fn rounded(
        self,
        name: &str,
        decimals: usize,
        values: impl IntoIterator<Item = f64>,
    ) -> Self {
        self.with(name, "", values, Style::Decimals(decimals))
    }

    /// A column whose tiny numbers are not rounding errors.
    pub fn significant(self, name: &str, values: impl IntoIterator<Item = f64>) -> Self {
        self.with(name, "", values, Style::Significant)
    }

    /// One column for each name.
    pub fn matrix(self, names: &[String], values: &Matrix) -> Self {
        self.side_by_side(names, &[("", values)])
    }

    /// For each name, its column from each of the labelled matrices.
    pub fn side_by_side(self, names: &[String], parts: &[(&str, &Matrix)]) -> Self {
        let cells = names.iter().enumerate().flat_map(|(j, name)| {
            parts
                .iter()
                .map(move |(label, values)| (name, label, values.column(j)))
        });
        cells.fold(self, |grid, (name, label, column)| {
            grid.column(name, label, column.iter().copied())
        })
    }

    /// Columns that do not fit the line continue below.
    pub fn text(&self) -> String {
        let width = |cells: &[String]| {
            cells
                .iter()
                .map(|cell| cell.chars().count())
                .max()
                .unwrap_or(0)
        };
        let details = self.columns.iter().any(|column| !column.detail.is_empty());
        let headed = |first: &str, second: &str, rest: Vec<String>| -> Vec<String> {
            [first.to_owned()]
                .into_iter()
                .chain(details.then(|| second.to_owned()))
                .chain(rest)
                .collect()
        };
        let labels = headed(self.corner, "", self.rows.clone());
        let margin = width(&labels);
        let fresh = || {
            labels
                .iter()
                .map(|label| format!("{label:<margin$}"))
                .collect::<Vec<_>>()
        };
        // Next to the table's largest entry, these are rounding errors.
        let negligible = 1e-14
            * self
                .columns
                .iter()
                .flat_map(|column| &column.values)
                .filter(|x| x.is_finite())
                .fold(0.0, |most: f64, x| most.max(x.abs()));
        let (mut blocks, mut lines, mut used) = (Vec::new(), fresh(), margin);
        // A name's columns stay together, if they are few.
        for group in self
            .columns
            .chunk_by(|a, b| a.name == b.name)
            .flat_map(|group| group.chunks(4))
        {
            let cells = |column: &Column| {
                headed(
                    &column.name,
                    &column.detail,
                    column.cells(negligible.min(1e-13)),
                )
            };
            let group: Vec<Vec<String>> = group.iter().map(cells).collect();
            let size: usize = group.iter().map(|cells| width(cells) + 2).sum();
            if used > margin && used + size > LINE_WIDTH {
                blocks.push(std::mem::replace(&mut lines, fresh()).join("\n"));
                used = margin;
            }
            for cells in &group {
                let size = width(cells) + 2;
                for (line, cell) in lines.iter_mut().zip(cells) {
                    let _ = write!(line, "{cell:>size$}");
                }
            }
            used += size;
        }
        blocks.push(lines.join("\n"));
        format!("{}\n{}\n", self.title, blocks.join("\n\n"))
    }

    /// Every digit is kept, and a cell without a value is empty.
    pub fn csv(&self) -> String {
        let heading = |Column { name, detail, .. }: &Column| match detail.as_str() {
            "" | "actual" => cell(name),
            _ => cell(&format!("{name} ({detail})")),
        };
        let mut text = [self.corner.to_owned()]
            .into_iter()
            .chain(self.columns.iter().map(heading))
            .collect::<Vec<_>>()
            .join(",");
        for (i, label) in self.rows.iter().enumerate() {
            let _ = write!(text, "\n{}", cell(label));
            for Column { values, .. } in &self.columns {
                let _ = if values[i].is_nan() {
                    write!(text, ",")
                } else {
                    write!(text, ",{:?}", values[i])
                };
            }
        }
        text + "\n"
    }
}

#[test]
fn names_stay_text_in_csv_and_missing_values_stay_empty() {
    let grid = Grid::new("", "name", &["=1+1".to_owned()])
        .column("a,\"b\"", "", [0.1 + 0.2])
        .column("c", "s.d.", [f64::NAN]);
    assert_eq!(
        grid.csv(),
        "name,\"a,\"\"b\"\"\",c (s.d.)\n'=1+1,0.30000000000000004,\n"
    );
}

#[test]
fn wide_tables_wrap() {
    let names: Vec<String> = (0..30).map(|i| format!("variable_{i}")).collect();
    let text = Grid::new("Title", "row", &["1".to_owned()])
        .matrix(&names, &Matrix::repeat(1, 30, 0.5))
        .text();
    assert!(text.lines().all(|line| line.len() <= LINE_WIDTH));
    assert_eq!(text.matches("0.5000").count(), 30);
}
