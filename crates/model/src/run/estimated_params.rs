//! `estimated_params` and its `_init`, `_bounds` and `_remove` blocks, evaluated where they stand.
//!
//! A mistake in them is kept until something is estimated.

use std::collections::HashMap;

use infoset_estimate::{Distribution, Family};

use super::Interpreter;
use crate::DynareVersion;
use crate::estimated::Index;
use crate::fault::{Fault, Note, Result};
use crate::syntax::{Estimated, Expr, Name, Statement, Target, find};

const SHAPES: [(&str, Family); 8] = [
    ("beta_pdf", Family::Beta),
    ("gamma_pdf", Family::Gamma),
    ("normal_pdf", Family::Normal),
    ("uniform_pdf", Family::Uniform),
    ("inv_gamma_pdf", Family::InverseGamma1),
    ("inv_gamma1_pdf", Family::InverseGamma1),
    ("inv_gamma2_pdf", Family::InverseGamma2),
    ("weibull_pdf", Family::Weibull),
];

#[derive(Clone, Default)]
pub struct EstimatedParams {
    /// The `estimated_params` block in force.
    pub at: Option<usize>,
    pub lines: Vec<Line>,
    pub places: HashMap<Index, usize>,
    pub use_calibration: bool,
    pub fault: Option<Fault>,
    pub notes: Vec<Note>,
}

#[derive(Clone)]
pub struct Line {
    pub name: String,
    pub at: usize,
    pub index: Index,
    /// With the place that gives it.
    pub start: Option<(f64, usize)>,
    /// The same from `mode_file`, during the command that has it.
    pub stored: Option<(f64, usize)>,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    /// Where a normal prior is truncated.
    pub ends: (Option<f64>, Option<f64>),
    pub bounds_at: usize,
    pub prior: Option<Distribution>,
}

fn name_of(target: &Target) -> String {
    match target {
        Target::Correlation(a, b) => format!("corr {a},{b}"),
        other => other.to_string(),
    }
}

impl Interpreter<'_> {
    pub(super) fn estimated_block(&mut self, statement: &Statement, entries: &[Estimated]) {
        if let Err(fault) = self.read_block(statement, entries) {
            self.estimated_params.fault.get_or_insert(fault);
        }
    }

    fn read_block(&mut self, statement: &Statement, entries: &[Estimated]) -> Result<()> {
        let head = &statement.head;
        let has_option = |name| find(&statement.options, name).is_some();
        let is_main = head.text == "estimated_params";
        let earlier = self
            .estimated_params
            .at
            .filter(|_| !has_option("overwrite"));
        if is_main && (earlier.is_none() || self.program.dynare != Some(DynareVersion::Six)) {
            if let (Some(earlier), None) = (earlier, self.program.dynare) {
                let line = self.program.source.locate(earlier).line;
                let message = format!(
                    "as in Dynare 5, this block replaces the `estimated_params` of line {line}; \
                     Dynare 6 would add to it. Choose with `--dynare 5` or `--dynare 6`"
                );
                let at = head.at;
                self.estimated_params.notes.push(Note { at, message });
            }
            self.estimated_params = EstimatedParams {
                at: Some(head.at),
                use_calibration: self.estimated_params.use_calibration,
                notes: std::mem::take(&mut self.estimated_params.notes),
                ..EstimatedParams::default()
            };
        }
        let allowed = match head.text.as_str() {
            "estimated_params" => Some("overwrite"),
            "estimated_params_init" => Some("use_calibration"),
            _ => None,
        };
        let mut names = statement.options.iter().map(|option| &option.name);
        if let Some(name) = names.find(|name| !allowed.is_some_and(|known| name.is(known))) {
            let fault = Fault::name(name.at, format!("`{head}` has no option `{name}`"));
            return Err(fault.suggest(&name.text, allowed));
        }
        if let Some(doubt) = self.conditional(head.at) {
            return Err(Fault::clone(&doubt));
        }
        self.estimated_params.use_calibration |= has_option("use_calibration");
        entries
            .iter()
            .try_for_each(|entry| match head.text.as_str() {
                "estimated_params" => self.add_line(entry),
                "estimated_params_remove" => self.remove_line(entry),
                _ => self.amend_line(head, entry),
            })
    }

    fn remove_line(&mut self, entry: &Estimated) -> Result<()> {
        let (name, at) = (name_of(&entry.target), entry.target.at());
        let index = self.index(&entry.target)?;
        let EstimatedParams { lines, places, .. } = &mut self.estimated_params;
        if !entry.fields.is_empty() {
            return Err(Fault::syntax(
                at,
                format!("in `estimated_params_remove`, expected `{name};`"),
            ));
        }
        let Some(&place) = places.get(&index) else {
            return Err(Fault::name(
                at,
                format!("`{name}` cannot be removed, since it is not estimated"),
            ));
        };
        lines.remove(place);
        *places = lines.iter().map(|line| line.index).zip(0..).collect();
        Ok(())
    }

    fn add_line(&mut self, entry: &Estimated) -> Result<()> {
        let (name, at) = (name_of(&entry.target), entry.target.at());
        let index = self.index(&entry.target)?;
        if let Some(&earlier) = self.estimated_params.places.get(&index) {
            let line = self
                .program
                .source
                .locate(self.estimated_params.lines[earlier].at)
                .line;
            let message = format!("`{name}` is already estimated on line {line}");
            return Err(Fault::name(at, message));
        }
        let mut fields = entry.fields.iter().enumerate();
        let shape = fields.find_map(|(place, field)| Some((place, self.shape(field)?)));
        let (before, after) = match shape {
            Some((place, _)) => (&entry.fields[..place], &entry.fields[place + 1..]),
            None => (&entry.fields[..], &[][..]),
        };
        if !matches!(before.len(), 0 | 1 | 3) || (shape.is_some() && !matches!(after.len(), 2..=5))
        {
            let message = format!("the line for `{name}` has the wrong number of fields");
            return Err(Fault::syntax(at, message).help(
                "write `name, start, lower, upper, shape, mean, deviation, third, fourth, jscale`; \
                 the bounds, the start with the bounds, the whole prior, or its last three fields \
                 may be left out",
            ));
        }
        let [start, lower, upper] = self.numbers(before, at)?;
        let [mean, deviation, mut third, mut fourth, _jscale] = self.numbers(after, at)?;
        // Dynare 6 cuts a normal prior off at these, as it does at bounds.
        let mut ends = (None, None);
        if shape.is_some_and(|(_, shape)| shape.is("normal_pdf"))
            && self.program.dynare == Some(DynareVersion::Six)
        {
            ends = (third.take(), fourth.take());
        }
        let prior = shape.map(|(_, shape)| {
            Distribution::new(family(shape)?, mean, deviation, third, fourth).map_err(|error| {
                let fault = Fault::value(shape.at, format!("for `{name}`, {error}"));
                match shape.is("normal_pdf") && third.or(fourth).is_some() {
                    true => fault.help("Dynare 6 truncates it there: pass `--dynare 6`"),
                    false => fault,
                }
            })
        });
        let prior = prior.transpose()?;
        self.estimated_params
            .places
            .insert(index, self.estimated_params.lines.len());
        self.estimated_params.lines.push(Line {
            name,
            at,
            index,
            start: start.map(|start| (start, at)),
            stored: None,
            lower,
            upper,
            ends,
            bounds_at: at,
            prior,
        });
        Ok(())
    }

    fn amend_line(&mut self, head: &Name, entry: &Estimated) -> Result<()> {
        let (name, at) = (name_of(&entry.target), entry.target.at());
        let index = self.index(&entry.target)?;
        let gives_start = head.text == "estimated_params_init";
        let (length, form) = if gives_start {
            (1, "start")
        } else {
            (2, "lower, upper")
        };
        if entry.fields.len() != length {
            let message = format!("in `{head}`, expected `{name}, {form};`");
            return Err(Fault::syntax(at, message));
        }
        let [first, second] = self.numbers(&entry.fields, at)?;
        let Some(&place) = self.estimated_params.places.get(&index) else {
            let message =
                format!("this line is ignored: no `estimated_params` before it lists `{name}`");
            self.estimated_params.notes.push(Note { at, message });
            return Ok(());
        };
        let line = &mut self.estimated_params.lines[place];
        if gives_start {
            line.start = first.map(|start| (start, at));
        } else {
            (line.lower, line.upper, line.bounds_at) = (first, second, at);
        }
        Ok(())
    }

    /// The name in a field, if it is meant as the shape of a prior.
    pub(super) fn shape<'b>(&self, field: &'b Option<Expr>) -> Option<&'b Name> {
        match field {
            Some(Expr::Name(name))
                if name.text.to_ascii_lowercase().ends_with("_pdf")
                    && self.symbols().get(&name.text).is_none() =>
            {
                Some(name)
            }
            _ => None,
        }
    }

    fn numbers<const N: usize>(
        &mut self,
        fields: &[Option<Expr>],
        at: usize,
    ) -> Result<[Option<f64>; N]> {
        let mut numbers = [None; N];
        for (number, field) in numbers.iter_mut().zip(fields) {
            if let Some(expr) = given(field) {
                let value = self.evaluate(expr, at, false)?;
                *number =
                    Some(value.map_err(|doubt| {
                        doubt.within("a value in `estimated_params` is not known")
                    })?);
            }
        }
        Ok(numbers)
    }
}

/// To Dynare, `NaN` is an empty field.
pub fn given(field: &Option<Expr>) -> Option<&Expr> {
    field
        .as_ref()
        .filter(|expr| !matches!(expr, Expr::Name(name) if name.is("nan")))
}

fn family(shape: &Name) -> Result<Family> {
    let known = SHAPES.iter().find(|known| shape.is(known.0));
    known.map(|known| known.1).ok_or_else(|| {
        let names = SHAPES.map(|known| known.0);
        Fault::name(shape.at, format!("`{shape}` is not the shape of a prior"))
            .help(format!("the shapes are {}", crate::fault::list(names)))
            .suggest(&shape.text, names)
    })
}
