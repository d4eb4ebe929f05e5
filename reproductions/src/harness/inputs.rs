//! The values that one run uses.

use super::parameter::Kind;
use super::{Error, Parameter, Result};

pub(crate) const DEFAULT_SEED: u64 = 1;

/// A value in range for every parameter of a result, and a seed.
#[derive(Clone, Debug)]
pub struct Inputs {
    pub(crate) values: Vec<(Parameter, f64)>,
    seed: u64,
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

    pub(crate) fn defaults(parameters: &[Parameter]) -> Self {
        Self {
            values: parameters
                .iter()
                .map(|&parameter| (parameter, parameter.default))
                .collect(),
            seed: DEFAULT_SEED,
        }
    }

    /// The defaults, changed by assignments of the form `name=value`.
    pub(crate) fn parse(
        parameters: &[Parameter],
        assignments: &[&str],
        seed: Option<u64>,
    ) -> Result<Self> {
        let mut inputs = Self {
            seed: seed.unwrap_or(DEFAULT_SEED),
            ..Self::defaults(parameters)
        };
        let mut assigned = Vec::new();
        for &assignment in assignments {
            let (name, text) = assignment
                .split_once('=')
                .ok_or_else(|| Error::Assignment(assignment.to_owned()))?;
            let name = name.trim();
            let (parameter, value) = (inputs.values.iter_mut())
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
        Ok(inputs)
    }

    fn value(&self, name: &str, kind: Kind) -> Result<f64> {
        self.values
            .iter()
            .find(|(parameter, _)| parameter.name == name && parameter.kind == kind)
            .map(|&(_, value)| value)
            .ok_or_else(|| Error::Bug(format!("{name:?} is not declared as {kind:?}")))
    }
}
