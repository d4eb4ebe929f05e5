//! The variables given the data: filtered, smoothed, and split by shock.

use infoset::Matrix;

use crate::inference::{Paths, SmoothedPaths, Tracked};
use crate::names::Names;
use crate::sample::Sample;
use crate::{Data, Economy, Labelled, Result, SampleSummary, View};

/// What [`Economy::filter`] gives.
#[derive(Clone, Debug, Default)]
pub struct FilterOptions {
    variables: Vec<String>,
}

impl FilterOptions {
    variables_option!();
}

/// What [`Economy::smooth`] gives: by default every variable, and no decomposition.
#[derive(Clone, Debug, Default)]
pub struct SmootherOptions {
    variables: Vec<String>,
    decomposition: bool,
}

impl SmootherOptions {
    variables_option!();

    /// Whether to give each shock's contribution to each variable.
    #[must_use]
    pub fn decomposition(mut self, wanted: bool) -> Self {
        self.decomposition = wanted;
        self
    }
}

/// What the econometrician infers about each variable (columns) in each period (rows).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inferred {
    /// The data that it is given.
    pub sample: SampleSummary,
    /// The start of each period in decimal years, or its number.
    pub times: Vec<f64>,
    /// NaN where the data do not determine the level of a trending variable.
    pub mean: Labelled,
    /// Of the econometrician's error.
    pub standard_deviation: Labelled,
    /// Under partial information, the mean of the agents' estimates.
    pub estimates: Option<Labelled>,
    /// In its place where agents know different things: each one's name, and the mean of its estimates.
    pub agents: Vec<(String, Labelled)>,
    /// Under partial information, the mean had agents seen everything, or why there is none.
    pub full_information: Option<Result<Labelled>>,
}

/// The variables and shocks, given all the data.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Smoothed {
    /// The variables.
    pub variables: Inferred,
    /// The shocks, in their own units.
    pub shocks: Labelled,
    /// Each shock's contribution, if it was asked for.
    pub decomposition: Option<Decomposition>,
}

/// Smoothed deviations from the steady state, as sums of parts.
///
/// Each part is the effect of one of the [smoothed shocks](Smoothed::shocks) alone. Correlated shocks
/// are not orthogonalised, so their order does not matter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decomposition {
    /// Each variable's name, and its parts: a column for each shock and then `initial state`.
    pub variables: Vec<(String, Labelled)>,
    /// For each of those columns, false if it is a shock without any variance.
    pub is_active: Vec<bool>,
}

impl Decomposition {
    /// The parts of the variable with this name.
    pub fn of(&self, variable: &str) -> Option<&Labelled> {
        let found = self.variables.iter().find(|(name, _)| name == variable);
        found.map(|(_, parts)| parts)
    }
}

impl Economy {
    /// The variables, given the data up to each period.
    ///
    /// The filter starts from the stationary distribution, and is exactly diffuse along unit roots.
    pub fn filter(&self, data: &Data, options: &FilterOptions) -> Result<Inferred> {
        let sample = self.sample(data)?;
        let (rows, names) = self.solution.select(&options.variables)?;
        let paths = self.tracked(&sample, &rows)?.filter()?;
        self.inferred(&sample, (&rows, &names), paths, |tracked| tracked.filter())
    }

    /// The variables and shocks, given all the data.
    pub fn smooth(&self, data: &Data, options: &SmootherOptions) -> Result<Smoothed> {
        self.smooth_sample(&self.sample(data)?, options)
    }

    pub(crate) fn smooth_sample(
        &self,
        sample: &Sample,
        options: &SmootherOptions,
    ) -> Result<Smoothed> {
        let (rows, names) = self.solution.select(&options.variables)?;
        let tracked = self.tracked(sample, &rows)?;
        let (paths, smoothed) = tracked.smooth()?;
        let shocks = tracked.shocks(&smoothed);
        let smooth = |tracked: &Tracked| Ok(tracked.smooth()?.0);
        Ok(Smoothed {
            variables: self.inferred(sample, (&rows, &names), paths, smooth)?,
            shocks: Labelled::new("period", &sample.labels, &self.shocks().into(), shocks),
            decomposition: (options.decomposition)
                .then(|| self.decomposition(sample, &names, &tracked, &smoothed))
                .transpose()?,
        })
    }

    /// The model under the agents' information, with their estimates.
    fn tracked<'a>(&'a self, sample: &'a Sample, rows: &[usize]) -> Result<Tracked<'a>> {
        self.monitor().check()?;
        Tracked::new(&self.solution, View::Estimates, sample, rows)
    }

    /// Names the actual `paths`, and sets beside them what `infer` gives under full information.
    fn inferred(
        &self,
        sample: &Sample,
        (rows, names): (&[usize], &Names),
        paths: Paths,
        infer: impl Fn(&Tracked) -> Result<Paths>,
    ) -> Result<Inferred> {
        let table = |values| Labelled::new("period", &sample.labels, names, values);
        let full_information = self.benchmark(|view| {
            let tracked = Tracked::new(&self.solution, view, sample, rows)?;
            Ok(table(infer(&tracked)?.means))
        })?;
        let (estimates, agents) = self
            .solution
            .as_estimates(paths.estimates.into_iter().map(table).collect());
        Ok(Inferred {
            sample: sample.summary(),
            times: sample.times.clone(),
            mean: table(paths.means),
            standard_deviation: table(paths.standard_deviations),
            estimates,
            agents,
            full_information,
        })
    }

    fn decomposition(
        &self,
        sample: &Sample,
        names: &Names,
        tracked: &Tracked,
        smoothed: &SmoothedPaths,
    ) -> Result<Decomposition> {
        self.monitor().check()?;
        let (parts, count) = (tracked.decompose(smoothed)?, self.shocks().len());
        let sources: Names = (self.shocks().iter().cloned())
            .chain(["initial state".to_owned()])
            .collect();
        let of_variable = |(i, name): (usize, &String)| {
            let values = Matrix::from_fn(sample.labels.len(), count + 1, |t, k| parts[k][(t, i)]);
            (
                name.clone(),
                Labelled::new("period", &sample.labels, &sources, values),
            )
        };
        Ok(Decomposition {
            variables: names.iter().enumerate().map(of_variable).collect(),
            is_active: (0..=count)
                .map(|k| k == count || self.solution.has_variance(k))
                .collect(),
        })
    }
}
