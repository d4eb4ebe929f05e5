//! `observation_trends`: the growth of each observable that the model leaves out.

use crate::algebra::{Graph, Id, Leaf, Tape};
use crate::compile::{Kind, Scope, Symbols, lower, parameters_in};
use crate::fault::{self, Fault};
use crate::syntax::{Name, Trend};
use crate::{Error, Model, Vector};

pub struct Trends {
    pub at: usize,
    /// The slope of each observable. It follows the parameters, as it does in Dynare.
    pub tape: Tape,
    /// The parameters that it reads.
    pub needed: Vec<usize>,
    /// Its lines in the model's fingerprint.
    pub description: Vec<String>,
}

struct Parameters<'a>(&'a Symbols);

impl Scope for Parameters<'_> {
    fn meaning(&mut self, graph: &mut Graph, name: &Name) -> Option<fault::Result<Id>> {
        match self.0.get(&name.text)? {
            (Kind::Parameter, i) => Some(Ok(graph.leaf(Leaf::Parameter(i as u32)))),
            _ => None,
        }
    }

    fn unknown(&self, name: &Name) -> Fault {
        let message = format!("`{name}` is not a parameter, and a trend may hold only those");
        let known = self.0.parameters.iter().map(|symbol| symbol.name.as_str());
        Fault::name(name.at, message).suggest(&name.text, known)
    }
}

impl Trends {
    /// None if there are no entries. A later one replaces an earlier one.
    pub fn new(entries: &[&Trend], symbols: &Symbols) -> fault::Result<Option<Self>> {
        let Some(first) = entries.first() else {
            return Ok(None);
        };
        let mut graph = Graph::default();
        let mut slopes = vec![graph.constant(0.0); symbols.observables.len()];
        for Trend { observable, slope } in entries {
            let Some(i) = (symbols.observables.iter()).position(|name| *name == observable.text)
            else {
                let message = format!("`{observable}` has a trend, but is not in `varobs`");
                let known = symbols.observables.iter().map(String::as_str);
                return Err(Fault::name(observable.at, message).suggest(&observable.text, known));
            };
            slopes[i] = lower(slope, &mut graph, &mut Parameters(symbols))?;
        }
        Ok(Some(Self {
            at: first.observable.at,
            needed: parameters_in(&mut graph, &slopes),
            tape: Tape::new(&mut graph, &slopes),
            description: entries
                .iter()
                .map(|entry| format!("trend {entry}"))
                .collect(),
        }))
    }
}

/// What a slope is multiplied by in the first period of a sample, which is row `first_obs` of the
/// data. Under `prefilter` the trend has a mean of zero. It may change in any release.
#[doc(hidden)]
pub fn trend_origin(first_obs: usize, periods: usize, prefilter: bool) -> f64 {
    match prefilter {
        true => 0.5 * (1.0 - periods as f64),
        false => first_obs as f64,
    }
}

impl Model {
    /// The growth per period that `observation_trends` adds to each of
    /// [`observables`](Self::observables); zero for one without a trend.
    ///
    /// It is an error if the file relates the model to data in a way that is not supported, as
    /// `filter_initial_state` does. So whatever uses data must ask for this.
    pub fn observation_trends(&self) -> Result<Vector, Error> {
        self.report(self.slopes())
    }

    pub(crate) fn trends(&self) -> Option<&Trends> {
        self.context.trends.as_ref().ok()?.as_deref()
    }

    pub(crate) fn slopes(&self) -> fault::Result<Vector> {
        let Some(trends) = self.context.trends.as_ref().map_err(Fault::clone)? else {
            return Ok(Vector::zeros(self.observables().len()));
        };
        let slopes = trends.tape.evaluate(self.point(&[]));
        let Some(i) = slopes.iter().position(|slope| !slope.is_finite()) else {
            return Ok(slopes.into());
        };
        let unset = (trends.needed.iter()).find(|&&k| self.parameter_values()[k].is_nan());
        let problem = match unset {
            Some(&k) => format!("needs `{}`, which has no value", self.parameters()[k].name),
            None => "is not a finite number".to_owned(),
        };
        let message = format!("the trend of `{}` {problem}", self.observables()[i]);
        Err(Fault::value(trends.at, message))
    }
}
