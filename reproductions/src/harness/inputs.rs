//! The values that one run uses.

use super::parameter::Kind;
use super::{Changes, Error, Parameter, Reproduction, Result, Sample};

pub(crate) const DEFAULT_SEED: u64 = 1;

/// A value in range for every parameter of a result, a seed, and the data if it uses any.
#[derive(Clone, Debug)]
pub struct Inputs {
    pub(crate) values: Vec<(Parameter, f64)>,
    seed: u64,
    pub(crate) sample: Option<Sample>,
}

impl Inputs {
    /// The value of a parameter declared with [`Parameter::real`].
    pub fn real(&self, name: &str) -> Result<f64> {
        self.value(name, Kind::Real)
    }

    /// The value of a parameter declared with [`Parameter::count`].
    pub fn count(&self, name: &str) -> Result<usize> {
        self.value(name, Kind::Count).map(|value| value as usize)
    }

    /// The seed for every random draw.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The defaults, with the changes checked and made.
    pub(crate) fn new(reproduction: &Reproduction, changes: &Changes) -> Result<Self> {
        let parameters = reproduction.parameters;
        let mut values: Vec<_> = (parameters.iter())
            .map(|&parameter| (parameter, parameter.default))
            .collect();
        let mut assigned = Vec::new();
        for (name, text) in &changes.assignments {
            let name = name.trim();
            let (parameter, value) = (values.iter_mut())
                .find(|(parameter, _)| parameter.name == name)
                .ok_or_else(|| {
                    Error::unknown("parameter", name, parameters.iter().map(|p| p.name))
                })?;
            if assigned.contains(&name) {
                return Err(Error::SetTwice(parameter.name));
            }
            assigned.push(name);
            *value = parameter.parse(text.trim())?;
        }
        let sample = match (reproduction.data, changes.data.as_deref()) {
            (Some(dataset), path) => Some(dataset.sample(path)?),
            (None, Some(_)) => return Err(Error::UsesNoData(reproduction.id)),
            (None, None) => None,
        };
        Ok(Self {
            values,
            seed: changes.seed.unwrap_or(DEFAULT_SEED),
            sample,
        })
    }

    /// The data of a result that declares a [`Dataset`](super::Dataset).
    pub(crate) fn sample(&self) -> Result<&Sample> {
        (self.sample.as_ref()).ok_or_else(|| Error::Bug("it declares no data".to_owned()))
    }

    /// The title of a result, as it applies to these data.
    pub(crate) fn title(&self, reproduction: &Reproduction) -> String {
        let title = reproduction.title;
        (self.sample.as_ref()).map_or(title.to_owned(), |sample| sample.wording(title))
    }

    /// The data, if they are not the bundled ones.
    pub(crate) fn own_sample(&self) -> Option<&Sample> {
        self.sample.as_ref().filter(|sample| !sample.bundled)
    }

    fn value(&self, name: &str, kind: Kind) -> Result<f64> {
        self.values
            .iter()
            .find(|(parameter, _)| parameter.name == name && parameter.kind == kind)
            .map(|&(_, value)| value)
            .ok_or_else(|| Error::Bug(format!("{name:?} is not declared as {kind:?}")))
    }
}
