//! Values that a file takes from other files: `load`, and `load_params_and_steady_state`.

use std::collections::HashMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use infoset_matlab::MatFile;

use super::workspace::{Value, call, items};
use super::{Doubt, Interpreter};
use crate::compile::Kind;
use crate::fault::Fault;
use crate::syntax::Native;
use crate::words::{first_word, has};

/// Variables and fields in one file, far more than any calibration has.
const MOST_VALUES: usize = 200_000;

/// A variable or field by its whole name; no value if it is of a kind that is not read.
type Entry = (String, Option<Value>);
type Contents = Result<Arc<Vec<Entry>>, String>;

/// The files that `load` has read, since a model file is run through several times.
#[derive(Default)]
pub struct Loaded(Mutex<HashMap<PathBuf, Contents>>);

impl Loaded {
    fn contents(&self, path: &Path) -> Contents {
        let mut files = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        (files.entry(path.to_owned()))
            .or_insert_with(|| read(path))
            .clone()
    }
}

/// As MATLAB finds it: `.mat` may be left out.
pub fn mat_path(folder: &Path, name: &str) -> PathBuf {
    let name = name.replace('\\', "/");
    let longer = folder.join(format!("{name}.mat"));
    match Path::new(&name).extension() {
        Some(_) if !longer.is_file() => folder.join(name),
        _ => longer,
    }
}

pub fn stem(name: &str) -> String {
    let last = name.rsplit(['/', '\\']).next().unwrap_or_default();
    last.strip_suffix(".mat").unwrap_or(last).to_owned()
}

fn read(path: &Path) -> Contents {
    let file = MatFile::read(path).map_err(|error| error.to_string())?;
    let mut entries = Vec::new();
    for name in file.names() {
        // Dynare's own structures can be large, and loading one replaces the model.
        let value = match has(super::matlab::STRUCTURES, name) {
            true => None,
            false => file.get(name).map_err(|error| error.to_string())?,
        };
        match value {
            Some(value) => flatten(name.to_owned(), &value, &mut entries),
            None => entries.push((name.to_owned(), None)),
        }
        if entries.len() > MOST_VALUES {
            return Err(format!(
                "{} holds more than {MOST_VALUES} variables and fields",
                path.display()
            ));
        }
    }
    Ok(Arc::new(entries))
}

fn flatten(name: String, value: &infoset_matlab::Value, entries: &mut Vec<Entry>) {
    let before = entries.len();
    for (field, inner) in value.fields() {
        if entries.len() <= MOST_VALUES {
            flatten(format!("{name}.{field}"), inner, entries);
        }
    }
    let own = match (value.numbers(), value.dimensions()) {
        _ if entries.len() > before => return,
        (Some(&[number]), _) => Some(Value::Number(Ok(number))),
        (Some(numbers), &[rows, _]) => Some(Value::Array(rows, numbers.into())),
        _ => (value.texts().filter(|texts| texts.len() == 1))
            .map(|texts| Value::Text(texts.concat())),
    };
    entries.push((name, own));
}

impl Interpreter<'_> {
    /// The arguments of `name a b` or `name('a', b)`, each if it is known.
    fn arguments(&mut self, code: &str) -> Vec<Option<String>> {
        if let Some((_, arguments)) = call(code) {
            return arguments
                .iter()
                .map(|argument| self.text_of(argument))
                .collect();
        }
        let words = items(&code[first_word(code).len()..], " \t").into_iter();
        words
            .map(|word| Some(word.trim_matches(['\'', '"']).to_owned()))
            .collect()
    }

    /// `cd`, which decides where `load` looks.
    pub(super) fn change_folder(&mut self, code: &str) -> bool {
        match &self.arguments(code)[..] {
            [] => {}
            [Some(name)] if self.control.is_empty() => {
                let folder = self.workspace.folder.take();
                self.workspace.folder = folder.map(|folder| folder.join(name.replace('\\', "/")));
            }
            _ => self.workspace.folder = None,
        }
        self.workspace.folder.is_some()
    }

    /// Notes the file that a statement would write, since what is there now is then out of date.
    pub(super) fn note_saved(&mut self, code: &str) {
        let is_option =
            |argument: &Option<String>| argument.as_ref().is_some_and(|text| text.starts_with('-'));
        let name = self
            .arguments(code)
            .into_iter()
            .find(|argument| !is_option(argument));
        self.workspace
            .saved
            .push(name.flatten().as_deref().map(stem));
    }

    fn was_saved(&self, name: &str) -> bool {
        (self.workspace.saved.iter())
            .any(|saved| saved.as_ref().is_none_or(|saved| *saved == stem(name)))
    }

    /// `load file a b`, or the same assigned to `target`. Tells whether it was carried out.
    pub(super) fn load(
        &mut self,
        code: &str,
        target: Option<&str>,
        part: &Native,
        doubt: &Doubt,
    ) -> bool {
        let mut arguments = self.arguments(code);
        arguments.retain(|argument| argument.as_deref() != Some("-mat"));
        let (file, wanted) = arguments.split_first().unwrap_or((&None, &[]));
        let plain = |name: &Option<String>| name.clone().filter(|name| first_word(name) == name);
        let wanted: Option<Vec<String>> = wanted.iter().map(plain).collect();
        let path = (self.workspace.folder.as_ref().zip(file.as_ref()))
            .filter(|(_, file)| {
                self.control.is_empty() && wanted.is_some() && !self.was_saved(file)
            })
            .map(|(folder, file)| mat_path(folder, file));
        let wanted = wanted.unwrap_or_default();
        let entries = match path.map(|path| self.program.loaded.contents(&path)) {
            Some(Ok(entries)) => entries,
            unread => {
                let explained =
                    |problem| Arc::new(Fault::value(part.at, format!("`load` failed: {problem}")));
                let doubt = unread
                    .and_then(Result::err)
                    .map_or(doubt.clone(), explained);
                match target {
                    Some(target) => self.overwrite(target, part, &doubt),
                    None if wanted.is_empty() => self.doubt_everything(&doubt),
                    None => wanted
                        .iter()
                        .for_each(|name| self.overwrite(name, part, &doubt)),
                }
                return false;
            }
        };
        let is_wanted = |entry: &&Entry| {
            wanted.is_empty() || wanted.iter().any(|name| name == first_word(&entry.0))
        };
        let entries = Vec::from_iter(entries.iter().filter(is_wanted));
        match target {
            Some(target) => self.workspace.forget(target),
            None => (entries.iter()).for_each(|entry| self.workspace.forget(first_word(&entry.0))),
        }
        let mut is_whole = true;
        for (name, value) in entries {
            let name = target.map_or(name.clone(), |target| format!("{target}.{name}"));
            let unknown = |what| {
                Arc::new(Fault::value(
                    part.at,
                    format!("the `{name}` that is loaded here is {what}"),
                ))
            };
            let value = match value.clone() {
                _ if has(super::matlab::STRUCTURES, &name) => {
                    self.overwrite(&name, part, doubt);
                    is_whole = false;
                    continue;
                }
                Some(Value::Number(Ok(x))) if x.is_nan() => Value::Number(Err(unknown("NaN"))),
                Some(value) => value,
                None => Value::Number(Err(unknown("not a real number"))),
            };
            self.workspace.set(&name, value);
        }
        is_whole
    }

    /// The file that `save_params_and_steady_state` wrote: a name and a number on each line.
    pub(super) fn load_saved_values(&mut self, statement: &str) -> Option<()> {
        const LONGEST: u64 = 1 << 24;
        let (_, arguments) = call(statement.trim_end_matches(';').trim())?;
        let name = arguments.first()?.trim_matches('\'');
        (self.control.is_empty() && !self.was_saved(name)).then_some(())?;
        let path = self.program.path.as_ref()?.with_file_name("").join(name);
        let file = path.is_file().then(|| std::fs::File::open(path).ok())??;
        let mut text = String::new();
        (file.take(LONGEST).read_to_string(&mut text).ok()? < LONGEST as usize).then_some(())?;
        let words: Vec<&str> = text.split_whitespace().collect();
        let pairs = words
            .chunks(2)
            .map(|pair| Some((pair[0], pair.get(1)?.parse::<f64>().ok()?)));
        for (name, value) in pairs.collect::<Option<Vec<_>>>()? {
            match self.symbols().get(name) {
                Some((Kind::Parameter, i)) => self.set_parameter(i, Ok(value)),
                Some((Kind::Variable, i)) => {
                    (self.variables[i], self.initval[i]) = (Ok(value), value)
                }
                Some((Kind::Shock | Kind::Deterministic, i)) => self.exogenous[i] = Ok(value),
                _ => {}
            }
        }
        self.steady_failure = None;
        Some(())
    }
}
