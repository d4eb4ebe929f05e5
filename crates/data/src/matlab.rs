//! From the variables of a `.mat` or `.m` file to series.

use std::collections::BTreeMap;

use infoset_matlab::{MatFile, Script, Value};

use crate::calendar::Calendar;
use crate::error::{Located, Problem};
use crate::limits::{self, Unpacked};
use crate::notes::{Note, quoted};

/// What Dynare's `dseries` saves besides vectors: the first date, the frequency, and a matrix with its names.
const RESERVED: [&str; 4] = ["INIT__", "FREQ__", "NAMES__", "DATA__"];

/// A variable's values, or why it is not a series, which matters only if it is asked for.
type Variable = (String, Result<Vec<f64>, Problem>);

pub(crate) struct Workspace {
    pub variables: Vec<Variable>,
    /// The commonest length of a vector, and at least one.
    pub length: usize,
    pub calendar: Option<Calendar>,
    pub notes: Vec<Note>,
}

/// Whether text is MATLAB code: its first statement assigns a matrix, or it is named so and is no table.
pub(crate) fn is_script(file: &str, text: &str) -> bool {
    let is_code = |line: &&str| !line.is_empty() && !line.starts_with('%');
    let mut code = text.lines().map(str::trim).filter(is_code);
    let assigns = |(name, value): (&str, &str)| {
        (name.trim_end().chars()).all(|c| c.is_ascii_alphanumeric() || c == '_')
            && value.trim_start().starts_with('[')
    };
    let first = code.next().and_then(|line| line.split_once('='));
    let starts_with_number = |line: &str| line.starts_with(|c: char| c.is_ascii_digit());
    first.is_some_and(assigns)
        || (file.ends_with(".m") || file.ends_with(".M"))
            && (text.contains('=') || !code.any(starts_with_number))
}

pub(crate) fn script(text: &str) -> Result<Workspace, Located> {
    let script = Script::run(text).map_err(|error| {
        let remedy = "if MATLAB or Octave runs the file, store its series with save('-v7', 'NAME.mat') and use that";
        Problem::Matlab(format!("{}; {remedy}", error.cause)).at(error.line)
    })?;
    let mut workspace = Workspace::new(
        script
            .variables
            .into_iter()
            .map(|(name, value)| Ok((name, Ok(value)))),
    )?;
    if let Some(&(line, _)) = script.skipped.first() {
        let commands = quoted(script.skipped.iter().map(|(_, command)| command));
        let text = format!("passed over commands that change no series: {commands}");
        workspace.notes.push(Note::new(Some(line), text));
    }
    Ok(workspace)
}

pub(crate) fn mat(bytes: &[u8]) -> Result<Workspace, Problem> {
    let refuse = |error: infoset_matlab::Error| Problem::Matlab(error.to_string());
    let file = MatFile::parse(bytes).map_err(refuse)?;
    let mut unpacked = Unpacked::default();
    // A saved workspace may hold much else, which is never unpacked.
    Workspace::new(file.variables().iter().map(|variable| {
        let name = variable.name.clone();
        if !RESERVED.contains(&&*name) {
            if !variable.numeric {
                return Ok((name.clone(), Err(not_a_series(&name, "not numeric"))));
            }
            if let Err(problem) = check_vector(&name, &variable.dimensions) {
                return Ok((name, Err(problem)));
            }
        }
        unpacked.add(variable.size)?;
        let value = file.get(&name).map_err(refuse)?.ok_or(Problem::NoData)?;
        Ok((name, Ok(value)))
    }))
}

fn not_a_series(name: &str, kind: &str) -> Problem {
    Problem::Matlab(format!(
        "{name} is {kind}; give each series as a vector of real numbers"
    ))
}

fn check_vector(name: &str, dimensions: &[usize]) -> Result<(), Problem> {
    match *dimensions {
        [1, length] | [length, 1] if length > 0 => limits::ROWS.check(length),
        _ => {
            let sides: Vec<_> = dimensions.iter().map(usize::to_string).collect();
            Err(not_a_series(name, &format!("of size {}", sides.join("×"))))
        }
    }
}

fn series(name: &str, values: &[f64]) -> Result<Vec<f64>, Problem> {
    match values.iter().position(|value| value.is_infinite()) {
        Some(at) => Err(Problem::Matlab(format!(
            "{name}({}) is infinite; write NaN for a missing value",
            at + 1
        ))),
        None => Ok(values.to_vec()),
    }
}

impl Workspace {
    fn new(
        values: impl Iterator<Item = Result<(String, Result<Value, Problem>), Problem>>,
    ) -> Result<Self, Problem> {
        let mut reserved = [const { None }; RESERVED.len()];
        let (mut variables, mut cells) = (Vec::new(), 0);
        for named in values {
            let (name, value) = named?;
            if let Some(at) = RESERVED.iter().position(|&own| own == name) {
                reserved[at] = value.ok();
                continue;
            }
            let values = value.and_then(|value| {
                let numbers = value
                    .numbers()
                    .ok_or_else(|| not_a_series(&name, value.kind()))?;
                check_vector(&name, value.dimensions())?;
                series(&name, numbers)
            });
            cells += values.as_ref().map_or(0, Vec::len);
            limits::CELLS.check(cells)?;
            variables.push((name, values));
        }
        let [start, frequency, names, data] = reserved;
        if let Some(data) = data {
            variables = columns(&data, names.as_ref())?;
        }

        let mut counts = BTreeMap::new();
        for values in variables.iter().flat_map(|(_, values)| values) {
            *counts.entry(values.len()).or_insert(0) += 1;
        }
        // Single numbers are constants, unless there is nothing else.
        let commonest = (counts.into_iter()).max_by_key(|&(length, count)| (length > 1, count));
        let Some((length, _)) = commonest else {
            let first = variables.into_iter().find_map(|(_, values)| values.err());
            return Err(first.unwrap_or(Problem::Matlab("there are no variables".to_owned())));
        };
        let dates = start.map(|start| calendar(&start, frequency.as_ref()));
        let doubt = |cause| Note::new(None, format!("{cause}, so the periods are numbered from 1"));
        Ok(Self {
            variables,
            length,
            calendar: dates.clone().and_then(Result::ok).flatten(),
            notes: Vec::from_iter(dates.and_then(Result::err).map(doubt)),
        })
    }
}

/// The columns of `DATA__` under `NAMES__`.
fn columns(data: &Value, names: Option<&Value>) -> Result<Vec<Variable>, Problem> {
    let names = names.and_then(Value::texts).unwrap_or_default();
    match (data.numbers(), data.dimensions()) {
        (Some(numbers), &[rows, columns]) if rows > 0 && columns == names.len() => {
            limits::check_shape(rows, columns)?;
            let column = |(name, values): (String, _)| (name.clone(), series(&name, values));
            Ok(names
                .into_iter()
                .zip(numbers.chunks(rows))
                .map(column)
                .collect())
        }
        _ => Err(Problem::Matlab(
            "DATA__ must be a matrix with a column for each of NAMES__".to_owned(),
        )),
    }
}

/// The dates that `INIT__` starts. They only label the periods, so a fault in them is no refusal.
fn calendar(start: &Value, frequency: Option<&Value>) -> Result<Option<Calendar>, String> {
    let label = match (start.texts().as_deref(), start.numbers()) {
        (Some([label]), _) => label.clone(),
        (_, Some([year])) => format!("{year}Y"),
        _ => return Err(format!("INIT__ is {}, and not a date", start.kind())),
    };
    match (
        Calendar::starting(&label),
        frequency.and_then(Value::numbers),
    ) {
        // Dynare's way to have no dates.
        (None, _) if label == "1Y" => Ok(None),
        (None, _) => Err(format!(
            "INIT__ is {}, and not a date like 1984Q1",
            quoted([label])
        )),
        (Some(calendar), Some(given)) if given != [calendar.periods_per_year() as f64] => {
            Err(format!("FREQ__ is not the frequency of {label}"))
        }
        (calendar, _) => Ok(calendar),
    }
}
