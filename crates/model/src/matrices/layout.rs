//! The groups of variables, and matrices whose sizes agree with them.

use std::collections::{HashMap, HashSet};

use infoset::Matrix;
use toml::de::DeValue;

use super::arithmetic::Values;
use super::document::{Document, Item, MAX_NAMES};
use crate::error::{Error, ErrorKind};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Group {
    Free,
    Predetermined,
    Exogenous,
    Errors,
    Indicators,
}

use Group::{Errors, Exogenous, Free, Indicators, Predetermined};

pub(super) const GROUPS: [Group; 5] = [Free, Predetermined, Exogenous, Errors, Indicators];

/// Each matrix, with the groups of its rows and of its columns.
pub(super) const MATRICES: [(&str, Group, Group); 16] = [
    ("A_yy", Free, Free),
    ("B_yy", Free, Free),
    ("B_kk", Predetermined, Predetermined),
    ("B_zz", Exogenous, Exogenous),
    ("S_zz", Exogenous, Exogenous),
    ("B_ww", Errors, Errors),
    ("S_ww", Errors, Errors),
    ("B_yk", Free, Predetermined),
    ("B_yz", Free, Exogenous),
    ("B_ky", Predetermined, Free),
    ("B_kz", Predetermined, Exogenous),
    ("S_zw", Exogenous, Errors),
    ("C_iy", Indicators, Free),
    ("C_ik", Indicators, Predetermined),
    ("C_iz", Indicators, Exogenous),
    ("C_iw", Indicators, Errors),
];

/// Leaving one of these out is more likely a slip, or meant as the identity, than meant as zero.
const REQUIRED: [&str; 4] = ["A_yy", "S_zz", "S_ww", "C_iw"];

impl Group {
    pub(super) fn key(self) -> &'static str {
        ["free", "predetermined", "exogenous", "errors", "indicators"][self as usize]
    }

    fn member(self) -> &'static str {
        [
            "free variable",
            "predetermined variable",
            "exogenous variable",
            "error",
            "indicator",
        ][self as usize]
    }

    fn default_names(self, count: usize) -> Vec<String> {
        let letter = ['y', 'k', 'z', 'w', 'i'][self as usize];
        (1..=count)
            .map(|number| format!("{letter}{number}"))
            .collect()
    }
}

pub(super) struct Layout {
    names: [Vec<String>; 5],
    /// Every matrix of [`MATRICES`].
    matrices: HashMap<&'static str, Matrix>,
}

impl Layout {
    pub(super) fn read(document: &Document, parameters: &Values) -> Result<Self, Error> {
        let mut written = HashMap::new();
        for (key, ..) in MATRICES {
            if let Some(item) = document.get(key) {
                written.insert(key, matrix(document, item, parameters)?);
            }
        }
        let mut layout = Self {
            names: Default::default(),
            matrices: HashMap::new(),
        };
        for group in GROUPS {
            layout.names[group as usize] = match document.names(group.key())? {
                Some(names) => names.into_iter().map(|name| name.into_inner()).collect(),
                None => group.default_names(implied_count(group, &written)),
            };
        }
        layout.check_names(document)?;
        for (key, rows, columns) in MATRICES {
            let shape = (layout.names(rows).len(), layout.names(columns).len());
            let needed = shape.0 * shape.1 > 0;
            let matrix = match written.remove(key) {
                Some(matrix) if matrix.shape() == shape => matrix,
                Some(matrix) if needed || !matrix.is_empty() => {
                    let (found, wanted) = (size(matrix.shape()), size(shape));
                    let message = format!("`{key}` is {found}, but must be {wanted}");
                    return Err(document
                        .at_key(key, ErrorKind::Value, message)
                        .with_help(needs(rows, columns)));
                }
                None if needed && REQUIRED.contains(&key) => {
                    let message = format!("the {} matrix `{key}` is missing", size(shape));
                    return Err(document
                        .at_key(columns.key(), ErrorKind::Value, message)
                        .with_help(needs(rows, columns)));
                }
                _ => Matrix::zeros(shape.0, shape.1),
            };
            layout.matrices.insert(key, matrix);
        }
        Ok(layout)
    }

    fn check_names(&self, document: &Document) -> Result<(), Error> {
        let mut seen = HashSet::new();
        for group in [Free, Predetermined, Exogenous, Errors] {
            let key = group.key();
            if let Some(name) = self.names(group).iter().find(|&name| !seen.insert(name)) {
                return Err(document.at_key(
                    key,
                    ErrorKind::Name,
                    format!("two variables are called `{name}`"),
                ));
            }
            if seen.len() > MAX_NAMES {
                let message = format!("the model is over the limit of {MAX_NAMES} variables");
                return Err(document.at_key(key, ErrorKind::Limit, message));
            }
        }
        if self.names(Exogenous).is_empty() {
            let message = "the model has no exogenous variable: give at least `S_zz`, the covariance of its shocks";
            return Err(document.at_key("exogenous", ErrorKind::Value, message));
        }
        if document.get("indicators").is_some() && self.names(Indicators).is_empty() {
            let message = "`indicators` is empty: name what agents see, or leave it out if they see everything";
            return Err(document.at_key("indicators", ErrorKind::Value, message));
        }
        Ok(())
    }

    pub(super) fn names(&self, group: Group) -> &[String] {
        &self.names[group as usize]
    }

    pub(super) fn variables(&self) -> Vec<String> {
        self.names[..Indicators as usize].concat()
    }

    /// Matrices with the same rows, side by side.
    pub(super) fn joined(&self, keys: &[&str]) -> Matrix {
        let parts = || keys.iter().map(|key| &self.matrices[key]);
        let (rows, columns) = (
            self.matrices[keys[0]].nrows(),
            parts().map(Matrix::ncols).sum(),
        );
        Matrix::from_iterator(rows, columns, parts().flatten().copied())
    }
}

fn size((rows, columns): (usize, usize)) -> String {
    format!("{rows}×{columns}")
}

fn needs(rows: Group, columns: Group) -> String {
    format!(
        "it has a row for each {} and a column for each {}; [1, 2] is a row, and [[1], [2]] a column",
        rows.member(),
        columns.member()
    )
}

/// The size of a group that has no names, from the first matrix that involves it.
fn implied_count(group: Group, written: &HashMap<&str, Matrix>) -> usize {
    let count = |&(key, rows, columns): &(&str, Group, Group)| {
        let matrix = written.get(key).filter(|matrix| !matrix.is_empty())?;
        (rows == group)
            .then(|| matrix.nrows())
            .or((columns == group).then(|| matrix.ncols()))
    };
    MATRICES.iter().find_map(count).unwrap_or(0)
}

/// A list of rows, one row, or one number.
fn matrix(document: &Document, item: &Item, parameters: &Values) -> Result<Matrix, Error> {
    fn elements<'a, 'b>(item: &'a Item<'b>) -> &'a [Item<'b>] {
        match item.get_ref() {
            DeValue::Array(items) => items,
            _ => std::slice::from_ref(item),
        }
    }
    let nested = elements(item)
        .first()
        .is_some_and(|first| first.get_ref().is_array());
    let rows = if nested {
        elements(item)
    } else {
        std::slice::from_ref(item)
    };
    let width = elements(&rows[0]).len();
    if rows.len().max(width) > MAX_NAMES {
        let message = format!("this matrix is over the limit of {MAX_NAMES} rows or columns");
        return Err(document.at(item, ErrorKind::Limit, message));
    }
    let mut entries = Vec::new();
    for row in rows {
        let length = elements(row).len();
        if length != width {
            let message = format!("this row has length {length}, but the first has length {width}");
            return Err(document.at(row, ErrorKind::Value, message));
        }
        for entry in elements(row) {
            entries.push(document.number(entry, parameters)?);
        }
    }
    Ok(Matrix::from_row_slice(rows.len(), width, &entries))
}
