//! The likelihood at the file's values.

use crate::inference::log_densities;
use crate::{Data, Economy, Labelled, Result, SampleSummary, View};

/// The Gaussian log-likelihood of the data.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Likelihood {
    /// The values that it counts.
    pub sample: SampleSummary,
    /// Its value.
    pub log_likelihood: f64,
    /// Under partial information, its value had agents seen everything, or why there is none.
    pub full_information: Option<Result<f64>>,
    /// Each period's term: `actual` and, where that has a value, `full_information`.
    pub log_densities: Labelled,
    /// Whether the observables have a unit root, so that this is the exact diffuse likelihood.
    pub is_diffuse: bool,
    /// How many observations the others determine exactly.
    pub redundant_observations: usize,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
}

/// The warning that so many observations are redundant, if any is.
pub(crate) fn redundancy(count: usize) -> Option<String> {
    (count > 0).then(|| format!(
        "the model determines {count} observation(s) exactly from the others; they agree with it and add nothing"
    ))
}

impl Economy {
    /// The log-likelihood of the data, and each period's term in it.
    pub fn likelihood(&self, data: &Data) -> Result<Likelihood> {
        self.monitor().check()?;
        let (solution, sample) = (&self.solution, self.sample(data)?);
        let actual = log_densities(solution, View::Actual, &sample)?;
        let benchmark =
            self.benchmark(|view| Ok(log_densities(solution, view, &sample)?.log_densities))?;
        let mut columns = vec![("actual", &actual.log_densities[..])];
        if let Some(Ok(terms)) = &benchmark {
            columns.push(("full_information", terms));
        }
        let summary = sample.summary();
        Ok(Likelihood {
            log_likelihood: actual.log_densities.iter().sum(),
            log_densities: Labelled::from_columns("period", &summary.periods[..].into(), &columns),
            full_information: benchmark.map(|terms| Ok(terms?.iter().sum())),
            sample: summary,
            is_diffuse: actual.is_diffuse,
            redundant_observations: actual.redundant_observations,
            warnings: Vec::from_iter(redundancy(actual.redundant_observations)),
        })
    }
}
