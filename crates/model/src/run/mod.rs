//! Carries out the statements of a file in order.
//!
//! A value that skipped code may have changed is replaced by a [`Doubt`], which spreads to whatever
//! is computed from it. It becomes an error only if a command needs it.

mod commands;
mod conditions;
mod estimated_params;
mod estimated_set;
mod estimates;
mod estimation;
mod identification;
mod load;
mod matlab;
mod matlab_files;
mod mode_file;
mod option_fields;
mod options;
mod origins;
mod parameter_loop;
mod parameter_set;
mod shocks;
mod skipped;
mod snapshot;
mod steady_state_file;
mod steps;
mod stored;
mod values;
mod workspace;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use crate::compile::{MatlabSteadyState, Structure};
use crate::fault::{Fault, Note, Result};
use crate::model::{History, Policy};
use crate::syntax::{Body, Name, Statement, Tree, Trend};
use crate::{Command, DynareVersion, Expanded, Model};
use conditions::{Branch, Fate};
use estimated_params::EstimatedParams;
pub use identification::Identification;
use load::Loaded;
use options::Options;
use origins::Origins;
use parameter_set::Estimates;
use shocks::Shocks;
pub use steady_state_file::matlab_steady_state;
pub use steps::{Steps, first_estimation, first_smoother};
pub use stored::Stored;
use workspace::Workspace;

pub struct Program {
    pub tree: Arc<Tree>,
    pub structure: Arc<Structure>,
    pub source: Arc<Expanded>,
    /// The values of `--set`, by parameter.
    pub fixed: Vec<Option<f64>>,
    pub path: Option<PathBuf>,
    /// None if neither the caller nor the file says.
    pub dynare: Option<DynareVersion>,
    pub matlab_steady_state: Option<MatlabSteadyState>,
    /// The values of `--calibration`.
    pub stored: Option<Stored>,
    /// The statements that [`rehearse`] did not reach for certain, by their places.
    pub fates: HashMap<usize, Fate>,
    pub loaded: Loaded,
}

/// Why a value is not known.
type Doubt = Arc<Fault>;
type Known<T = f64> = std::result::Result<T, Doubt>;

/// A computing command that has been reached but not yet carried out.
struct Pause<'a> {
    head: &'a Name,
    /// None for one that is skipped.
    command: Option<Command>,
    /// Why it cannot be carried out, though the model is known.
    obstacle: Option<Fault>,
    /// The same, if it needs a `mode_file` that could not be read. Its sample is still known.
    unread_mode: Option<Fault>,
}

impl Pause<'_> {
    /// Whether it leaves the estimated parameters at other values.
    fn estimates(&self) -> bool {
        matches!(
            self.command,
            Some(Command::Estimation(_) | Command::Identification(_))
        )
    }

    /// Whether it reads `estimated_params`, or may.
    fn searches(&self) -> bool {
        self.command.is_none() || self.estimates()
    }

    fn reads_data(&self) -> bool {
        use Command::{CalibSmoother, Estimation, ShockDecomposition};
        matches!(
            self.command,
            Some(CalibSmoother(_) | ShockDecomposition(_) | Estimation(_))
        )
    }

    fn uses_shocks(&self) -> bool {
        !matches!(
            self.command,
            Some(Command::Steady | Command::Check | Command::Resid)
        )
    }
}

struct Interpreter<'a> {
    program: &'a Program,
    remaining: std::slice::Iter<'a, Statement>,
    /// NaN until assigned.
    parameters: Vec<Known>,
    /// The values of `--set`, but for those that have since been estimated.
    fixed: Vec<Option<f64>>,
    variables: Vec<Known>,
    /// The variables as `initval` gave them.
    initval: Vec<f64>,
    /// Why the last `steady` left `variables` as they were. They still serve as a guess.
    steady_failure: Option<Doubt>,
    exogenous: Vec<Known>,
    workspace: Workspace,
    /// Undeclared names that were assigned a number and have not been read since.
    unread: HashMap<&'a str, usize>,
    shocks: Shocks,
    estimated_params: EstimatedParams,
    origins: Origins<'a>,
    history: Known<Option<History>>,
    policy: Option<Known<Policy>>,
    options: Options,
    trends: Vec<&'a Trend>,
    /// What the last `estimation` found.
    estimates: Option<Estimates>,
    /// Whether an earlier `estimation` would have written `NAME_mode.mat`.
    has_found_mode: bool,
    /// Whether a command has had the values of `--calibration`.
    has_stored_values: bool,
    /// The line and the parameters of the last command that ran the smoother.
    smoothed: Option<(usize, Vec<Known>)>,
    /// The MATLAB loops and conditions that are open.
    branches: Vec<(usize, Branch)>,
    /// The places of those among them that are not followed.
    control: Vec<usize>,
    /// MATLAB before this place has been dealt with.
    resume_at: usize,
    fates: HashMap<usize, Fate>,
    skipped: Vec<(usize, String)>,
    notes: Vec<Note>,
}

/// Runs through the file without solving anything, for its errors and warnings.
pub fn rehearse(program: &mut Program) -> Result<Vec<Note>> {
    let mut interpreter = Interpreter::new(program);
    let mut first = true;
    while let Some(pause) = interpreter.advance()? {
        interpreter.take_estimates(first && pause.searches());
        first &= !pause.uses_shocks();
        interpreter.finish(&pause, None);
    }
    if first {
        interpreter.take_estimates(true);
    }
    interpreter.check_stored()?;
    interpreter.note_matlab_steady_state();
    let fates = std::mem::take(&mut interpreter.fates);
    let notes = interpreter.into_notes();
    program.fates = fates;
    Ok(notes)
}

pub fn first_model(program: &Program) -> Result<Model> {
    let mut interpreter = Interpreter::new(program);
    let mut at_first_steady = None;
    while let Some(pause) = interpreter.advance()? {
        if pause.uses_shocks() && !pause.reads_data() {
            interpreter.look_ahead_to_data();
        }
        if let Some(Command::Estimation(options)) = &pause.command
            && options.mode_file.is_some()
            && !options.find_mode
        {
            return interpreter.at_stored_mode(pause.head);
        }
        interpreter.take_estimates(pause.searches());
        if pause.uses_shocks() {
            return interpreter.snapshot(Some(pause.head), true, true);
        }
        if pause.command != Some(Command::Resid) && interpreter.control.is_empty() {
            at_first_steady.get_or_insert_with(|| {
                (
                    interpreter.parameters.clone(),
                    interpreter.variables.clone(),
                    interpreter.exogenous.clone(),
                )
            });
        }
        let model = interpreter.snapshot(Some(pause.head), false, true);
        interpreter.finish(&pause, Some(&model));
    }
    if let Some(values) = at_first_steady {
        (
            interpreter.parameters,
            interpreter.variables,
            interpreter.exogenous,
        ) = values;
    }
    interpreter.take_estimates(true);
    interpreter.snapshot(None, true, true)
}

impl<'a> Interpreter<'a> {
    fn new(program: &'a Program) -> Self {
        let symbols = &program.structure.symbols;
        Self {
            program,
            remaining: program.tree.statements.iter(),
            parameters: program
                .fixed
                .iter()
                .map(|value| Ok(value.unwrap_or(f64::NAN)))
                .collect(),
            fixed: program.fixed.clone(),
            initval: vec![0.0; symbols.variables.len()],
            variables: vec![Ok(0.0); symbols.variables.len()],
            exogenous: vec![Ok(0.0); symbols.exogenous()],
            workspace: Workspace::new(program.path.as_deref()),
            steady_failure: None,
            unread: HashMap::new(),
            shocks: Shocks::default(),
            estimated_params: EstimatedParams::default(),
            origins: Origins::new(&program.tree),
            history: Ok(None),
            policy: None,
            options: Options::default(),
            trends: Vec::new(),
            estimates: None,
            has_found_mode: false,
            has_stored_values: false,
            smoothed: None,
            branches: Vec::new(),
            control: Vec::new(),
            resume_at: 0,
            fates: HashMap::new(),
            skipped: Vec::new(),
            notes: Vec::new(),
        }
    }

    fn symbols(&self) -> &'a crate::compile::Symbols {
        &self.program.structure.symbols
    }

    fn note(&mut self, at: usize, message: String) {
        self.notes.push(Note { at, message });
    }

    /// Runs up to the next computing command, and reads its options.
    fn advance(&mut self) -> Result<Option<Pause<'a>>> {
        while let Some(statement) = self.remaining.next() {
            let head = &statement.head;
            let mut pause = None;
            if !self.reaches(statement) {
                continue;
            }
            match &statement.body {
                Body::Assignment(value) => self.assign(head, value)?,
                Body::Assignments(entries) if head.text == "histval" => self.histval(entries)?,
                Body::Assignments(entries) if head.text != "steady_state_model" => {
                    self.initval(entries)?
                }
                Body::Shocks(entries) => self.shocks_block(statement, entries)?,
                Body::Triangle(rows) => self.triangle(head, rows)?,
                Body::Estimated(entries) => self.estimated_block(statement, entries),
                Body::Periods(value) => self.set_option("periods", head.at, value)?,
                Body::Model(_) => self.model_options(statement),
                Body::Trends(entries) => self.trends_block(head, entries),
                Body::Matlab(_, parts) => (0..parts.len()).for_each(|k| self.matlab(&parts[k..])),
                Body::Command(names) => pause = self.command(statement, names)?,
                Body::Skipped(text) => pause = self.skip(statement, text),
                Body::Declaration(_) | Body::Objective(_) | Body::Assignments(_) => {}
            }
            if pause.is_some() {
                return Ok(pause);
            }
        }
        self.take_stored();
        self.check_conditions_closed()?;
        Ok(None)
    }

    /// Takes on what the file says about data between here and its first command that reads them.
    fn look_ahead_to_data(&mut self) {
        let mut ahead = Self::new(self.program);
        while let Some(pause) = ahead
            .advance()
            .ok()
            .flatten()
            .filter(|pause| !pause.reads_data())
        {
            ahead.finish(&pause, None);
        }
        self.trends = ahead.trends;
        self.options.filter_obstacle = ahead.options.filter_obstacle;
        self.options.restriction = ahead.options.restriction;
        self.shocks.deterministic_path = ahead.shocks.deterministic_path;
    }

    fn into_notes(mut self) -> Vec<Note> {
        const SHOWN: usize = 60;
        for (index, name, at) in self.near_misses() {
            let near = &self.symbols().parameters[index].name;
            self.note(at, format!("`{name}` is not a declared parameter, and nothing uses it; did you mean `{near}`?"));
        }
        if let Some(&(at, _)) = self.skipped.first() {
            let source = &self.program.source;
            let file = source.locate(at).file;
            let entry = |(at, text): &(usize, String)| match source.locate(*at) {
                place if place.file == file => format!("`{text}` (line {})", place.line),
                place => format!("`{text}` ({}:{})", place.file, place.line),
            };
            let entries: Vec<String> = self.skipped.iter().take(SHOWN).map(entry).collect();
            let more = match self.skipped.len() - entries.len() {
                0 => String::new(),
                more => format!(" and {more} more"),
            };
            self.note(
                at,
                format!(
                    "skipped MATLAB code and commands that are not supported: {}{more}",
                    entries.join(", ")
                ),
            );
        }
        let mut seen = std::collections::HashSet::new();
        self.notes.retain(|note| seen.insert(note.message.clone()));
        self.notes
    }
}
