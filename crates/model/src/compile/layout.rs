//! Where each derivative goes among the matrices, with auxiliaries for long leads and lags.
//!
//! Auxiliaries are added after differentiating, so each is a linear identity.

use std::collections::HashMap;

use infoset_linalg::internal::zeros;

use super::Symbols;
use super::equations::Equations;
use super::lower::checked_shift;
use crate::agents::{Signal, SignalTerms};
use crate::algebra::{Graph, Id, Leaf, Node, Series, Tape};
use crate::fault::{Fault, Result};
use crate::{Matrix, limits};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot {
    Lag,
    Current,
    Lead,
    Expected,
    Shock,
}

pub struct Entry {
    pub slot: Slot,
    pub row: usize,
    pub column: usize,
    /// The variable whose steady state multiplies the entry under `loglinear`.
    pub scale: Option<usize>,
    /// The equation that it comes from.
    pub at: usize,
}

#[derive(Clone)]
pub struct Column {
    pub name: String,
    /// The declared variable that this is a copy of, at some date.
    pub copy_of: Option<usize>,
    /// The series and date that `histval` would give it by.
    pub holds: Option<(Series, i32)>,
    steady: Id,
}

pub struct Layout {
    pub columns: Vec<Column>,
    pub entries: Vec<Entry>,
    /// The entries, then the steady state of each column.
    pub tape: Tape,
    /// The column of each signal.
    pub signals: Vec<usize>,
}

struct Builder<'a> {
    graph: &'a mut Graph,
    equations: &'a Equations,
    symbols: &'a Symbols,
    columns: Vec<Column>,
    entries: Vec<Entry>,
    values: Vec<Id>,
    /// The auxiliary that equals a column in a slot.
    copies: HashMap<(Slot, usize), usize>,
    /// For each expectation, a column equal to its argument, and whether agents know that column.
    arguments: Vec<(usize, bool)>,
    at: usize,
}

impl Layout {
    pub fn new(
        equations: &Equations,
        symbols: &Symbols,
        signals: &[(&Signal, SignalTerms)],
        graph: &mut Graph,
    ) -> Result<Self> {
        let column = |(i, symbol): (usize, &crate::Symbol)| Column {
            name: symbol.name.clone(),
            copy_of: Some(i),
            holds: Some((Series::Variable(i as u32), 0)),
            steady: graph.leaf(Leaf::Level(i as u32)),
        };
        let mut columns: Vec<_> = symbols.variables.iter().enumerate().map(column).collect();
        for number in 1..=equations.multipliers {
            columns.push(Column {
                name: format!("multiplier#{number}"),
                copy_of: None,
                holds: None,
                steady: graph.leaf(Leaf::Level(columns.len() as u32)),
            });
        }
        let mut builder = Builder {
            graph,
            equations,
            symbols,
            columns,
            entries: Vec::new(),
            values: Vec::new(),
            copies: HashMap::new(),
            arguments: Vec::new(),
            at: 0,
        };
        for (&of, &at) in equations.expected.iter().zip(&equations.expected_at) {
            builder.at = at;
            let argument = builder.argument(of)?;
            builder.arguments.push(argument);
        }
        for (row, equation) in equations.dynamic.iter().enumerate() {
            builder.at = equation.at;
            builder.differentiate(row, equation.residual)?;
        }
        let signals = (signals
            .iter()
            .map(|(signal, terms)| builder.signal(signal, terms)))
        .collect::<Result<_>>()?;
        let Builder {
            columns,
            entries,
            mut values,
            ..
        } = builder;
        values.extend(columns.iter().map(|column| column.steady));
        let outputs = equations.at_rest(graph, &values);
        Ok(Self {
            columns,
            entries,
            tape: Tape::new(graph, &outputs),
            signals,
        })
    }

    /// The matrix of each [`Slot`], in their order, from a value for each entry. That of expectations
    /// has no columns if it has no entries.
    pub fn matrices(
        &self,
        rows: usize,
        shocks: usize,
        values: impl IntoIterator<Item = f64>,
    ) -> [Matrix; 5] {
        let n = self.columns.len();
        let has_expectations = self
            .entries
            .iter()
            .any(|entry| entry.slot == Slot::Expected);
        let widths = [n, n, n, if has_expectations { n } else { 0 }, shocks];
        let mut matrices = widths.map(|columns| zeros(rows, columns));
        for (entry, value) in self.entries.iter().zip(values) {
            matrices[entry.slot as usize][(entry.row, entry.column)] += value;
        }
        matrices
    }

    /// The columns that have a lag, in rising order.
    pub fn lagged(&self) -> Vec<usize> {
        let mut has_lag = vec![false; self.columns.len()];
        for entry in self.entries.iter().filter(|entry| entry.slot == Slot::Lag) {
            has_lag[entry.column] = true;
        }
        (0..has_lag.len()).filter(|&j| has_lag[j]).collect()
    }
}

impl Builder<'_> {
    fn put(&mut self, row: usize, (slot, column): (Slot, usize), value: Id, scale: Option<usize>) {
        self.entries.push(Entry {
            slot,
            row,
            column,
            scale,
            at: self.at,
        });
        self.values.push(value);
    }

    fn differentiate(&mut self, row: usize, residual: Id) -> Result<()> {
        for (series, date, derivative) in self.graph.gradient(residual) {
            if let Some((slot, column)) = self.place(series, checked_shift(date, self.at)?)? {
                let scale = if slot == Slot::Shock {
                    None
                } else {
                    self.columns[column].copy_of
                };
                self.put(row, (slot, column), derivative, scale);
            }
        }
        self.graph.check_size(self.at)
    }

    /// Adds a column, and the row `−column + … = 0`, whose other terms the caller puts.
    fn auxiliary(&mut self, column: Column) -> Result<(usize, usize)> {
        let index = self.columns.len();
        if index == limits::VARIABLES {
            let message = format!(
                "with its leads, lags and expectations the model has more than {index} variables"
            );
            return Err(Fault::limit(self.at, message));
        }
        self.columns.push(column);
        let unknowns = self.symbols.variables.len() + self.equations.multipliers;
        let row = self.equations.dynamic.len() + index - unknowns;
        let minus_one = self.graph.constant(-1.0);
        self.put(row, (Slot::Current, index), minus_one, None);
        Ok((row, index))
    }

    /// A column equal to the signal. Its noises have unit variance, and follow the declared shocks.
    fn signal(&mut self, signal: &Signal, terms: &SignalTerms) -> Result<usize> {
        self.at = signal.at;
        let (row, index) = self.auxiliary(Column {
            name: signal.text.clone(),
            copy_of: None,
            holds: None,
            steady: terms.value,
        })?;
        self.differentiate(row, terms.value)?;
        for &(column, size) in &terms.noises {
            self.put(row, (Slot::Shock, column), size, None);
        }
        Ok(index)
    }

    fn argument(&mut self, of: Id) -> Result<(usize, bool)> {
        if let Node::Leaf(Leaf::Dated(Series::Variable(i), 0)) = self.graph.node(of) {
            return Ok((i as usize, false));
        }
        let known = self.graph.leaves(&[of]).iter().all(|leaf| match *leaf {
            Leaf::Dated(Series::Expectation(_), date) => date >= 0,
            Leaf::Dated(_, date) => date > 0,
            _ => true,
        });
        let name = format!("expression#{}", self.arguments.len() + 1);
        let (row, index) = self.auxiliary(Column {
            name,
            copy_of: None,
            holds: None,
            steady: of,
        })?;
        self.differentiate(row, of)?;
        Ok((index, known))
    }

    /// The auxiliary equal to `column` in `slot`, which `describe` describes if it is new.
    fn copy(
        &mut self,
        slot: Slot,
        column: usize,
        describe: impl FnOnce(&mut Self) -> Column,
    ) -> Result<usize> {
        if let Some(&known) = self.copies.get(&(slot, column)) {
            return Ok(known);
        }
        let description = describe(self);
        let (row, index) = self.auxiliary(description)?;
        let one = self.graph.constant(1.0);
        self.put(row, (slot, column), one, None);
        self.copies.insert((slot, column), index);
        Ok(index)
    }

    /// The slot and column of a dated series; none for a future shock, which is expected to be zero.
    fn place(&mut self, series: Series, date: i32) -> Result<Option<(Slot, usize)>> {
        let base = match (series, date) {
            (Series::Variable(i), _) => i as usize,
            (Series::Shock(i), 0) => return Ok(Some((Slot::Shock, i as usize))),
            (Series::Shock(_), 1..) | (Series::Trend(_), _) => return Ok(None),
            (Series::Shock(i), _) => self.copy(Slot::Shock, i as usize, |builder| Column {
                name: builder.symbols.shocks[i as usize].name.clone(),
                copy_of: None,
                holds: Some((series, 0)),
                steady: builder.graph.leaf(Leaf::Exogenous(i)),
            })?,
            (Series::Expectation(i), _) => match (self.arguments[i as usize], date) {
                ((column, true), _) | ((column, false), 1..) => column,
                ((column, false), 0) => return Ok(Some((Slot::Expected, column))),
                ((column, false), _) => self.copy(Slot::Expected, column, |builder| {
                    let original = &builder.columns[column];
                    Column {
                        name: format!("E[{}]", original.name),
                        holds: None,
                        ..original.clone()
                    }
                })?,
            },
        };
        let slot = [Slot::Lag, Slot::Current, Slot::Lead][(date.signum() + 1) as usize];
        let mut column = base;
        for distance in 1..date.abs() {
            let shift = distance * date.signum();
            column = self.copy(slot, column, |builder| {
                let original = &builder.columns[base];
                Column {
                    name: format!("{}({shift:+})", original.name),
                    holds: original
                        .holds
                        .filter(|_| shift < 0)
                        .map(|(series, _)| (series, shift)),
                    ..original.clone()
                }
            })?;
        }
        Ok(Some((slot, column)))
    }
}
