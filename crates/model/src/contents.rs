//! A canonical text of all that a model's results depend on.
//!
//! Python's pickles store its hash, so the text for a given file must never change.

use infoset::Matrix;

use crate::Model;
use crate::fingerprint::line;

impl Model {
    /// The [fingerprint](Self::fingerprint), and what that leaves out because no likelihood depends on
    /// it: every calibrated value, `histval`, and the priors, starts and bounds. It does not say who
    /// knows what.
    #[doc(hidden)]
    pub fn contents(&self) -> String {
        let mut lines = vec![self.fingerprint()];
        let values = self.parameters().iter().zip(self.parameter_values());
        lines.extend(values.map(|(parameter, &value)| line(&parameter.name, value)));
        if let Ok((shocks, errors)) = &self.context.covariances {
            lines.extend(entries("shocks", shocks).chain(entries("errors", errors)));
        }
        if let Ok(Some(history)) = &self.context.history {
            let each = history.iter();
            let mut past = Vec::from_iter(each.map(|(at, &x)| line(&format!("histval {at:?}"), x)));
            past.sort();
            lines.extend(past);
        }
        for parameter in self.estimated_parameters().unwrap_or_default() {
            let (name, (lower, upper)) = (parameter.name(), parameter.bounds());
            let numbers = [parameter.start(), lower, upper];
            lines.extend(numbers.map(|x| line(&format!("start and bounds {name}"), x)));
            if let Some(prior) = parameter.prior() {
                let name = format!("{} {name}", prior.family().key());
                let (low, high) = prior.support();
                let numbers = [prior.mean(), prior.standard_deviation(), low, high];
                lines.extend(numbers.map(|x| line(&name, x)));
            }
        }
        lines.join("\n")
    }
}

fn entries<'a>(name: &'a str, matrix: &'a Matrix) -> impl Iterator<Item = String> + 'a {
    let nonzero = matrix.iter().enumerate().filter(|(_, x)| **x != 0.0);
    nonzero.map(move |(at, &x)| line(&format!("{name} {at}"), x))
}
