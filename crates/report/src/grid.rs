//! A table of numbers, laid out for the terminal and for files.

use std::borrow::Cow;

use infoset_analysis::Labelled;

pub struct Grid<'a> {
    pub title: String,
    pub corner: &'static str,
    pub rows: Cow<'a, [String]>,
    pub columns: Vec<Column<'a>>,
}

pub struct Column<'a> {
    pub name: String,
    /// A second line of heading, which may be empty.
    pub detail: String,
    /// NaN means that there is none.
    pub values: Cow<'a, [f64]>,
    pub(super) style: Style,
}

/// How the terminal shows a column.
#[derive(Clone, Copy)]
pub(super) enum Style {
    /// As any number, but with zero for what is only rounding next to the table's largest entry.
    Cleaned,
    /// As any number, however small.
    Significant,
    Decimals(usize),
}

impl<'a> Grid<'a> {
    pub fn new(
        title: impl Into<String>,
        corner: &'static str,
        rows: impl Into<Cow<'a, [String]>>,
    ) -> Self {
        Self {
            title: title.into(),
            corner,
            rows: rows.into(),
            columns: Vec::new(),
        }
    }

    /// With the rows of `table`, and no columns yet.
    pub fn like(title: impl Into<String>, table: &'a Labelled) -> Self {
        Self::new(title, table.index_name(), table.rows())
    }

    pub fn of(title: impl Into<String>, table: &'a Labelled) -> Self {
        Self::side_by_side(title, &[("", table)])
    }

    /// With a row for each of the table's columns, which `corner` describes.
    pub fn transposed(title: impl Into<String>, corner: &'static str, table: &'a Labelled) -> Self {
        let rows = table.rows().iter().zip(table.values().row_iter());
        rows.fold(
            Self::new(title, corner, table.columns()),
            |grid, (name, row)| grid.column(name, "", row.iter().copied().collect::<Vec<_>>()),
        )
    }

    /// For each name, its column from each of the headed tables. There is at least one, and they
    /// have the same rows and columns.
    pub fn side_by_side(
        title: impl Into<String>,
        parts: &[(impl AsRef<str>, &'a Labelled)],
    ) -> Self {
        let mut grid = Self::like(title, parts[0].1);
        for (j, name) in parts[0].1.columns().iter().enumerate() {
            for (heading, table) in parts {
                grid = grid.column(name, heading.as_ref(), table.column_at(j));
            }
        }
        grid
    }

    fn with(mut self, name: &str, detail: &str, values: Cow<'a, [f64]>, style: Style) -> Self {
        self.columns.push(Column {
            name: name.to_owned(),
            detail: detail.to_owned(),
            values,
            style,
        });
        self
    }

    pub fn column(self, name: &str, detail: &str, values: impl Into<Cow<'a, [f64]>>) -> Self {
        self.with(name, detail, values.into(), Style::Cleaned)
    }

    /// A column that the terminal shows with so many decimals.
    pub fn rounded(self, name: &str, decimals: usize, values: Vec<f64>) -> Self {
        self.with(name, "", values.into(), Style::Decimals(decimals))
    }

    /// A column whose tiny numbers are not rounding errors.
    pub fn significant(self, name: &str, values: Vec<f64>) -> Self {
        self.with(name, "", values.into(), Style::Significant)
    }

    /// Each column's name in a file.
    pub(super) fn headings(&self) -> impl Iterator<Item = String> {
        (self.columns.iter()).map(|Column { name, detail, .. }| match detail.as_str() {
            "" | "actual" => name.clone(),
            _ => format!("{name} ({detail})"),
        })
    }
}
