//! Whether the observables' distribution determines the parameters, and how well a sample does.

mod distribution;
mod fisher;
mod options;
mod prior_only;
mod rank;
mod slopes;

use infoset::Matrix;
use infoset_estimate::Parameter;

pub use options::{IdentifyOptions, ParameterSet};
pub(crate) use prior_only::prior_quantile;

use crate::names::Names;
use crate::{Error, ErrorKind, Information, Labelled, Model, Result, SampleSummary};
use distribution::Observed;
use fisher::standard_errors;
use rank::Rank;
use slopes::Jacobian;

/// What the observables can tell of the parameters, at one set of values.
///
/// The rank is that of the derivative of the observables' means and spectrum (Rothenberg, 1971). The
/// standard errors are Cramér and Rao's bounds, from the exact Fisher information of the sample.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Identification {
    /// What agents see.
    pub information: Information,
    /// What the econometrician sees.
    pub observables: Vec<String>,
    /// Which values the parameters have.
    pub parameter_set: &'static str,
    /// Whether the observables' means count, which they do not under `prefilter`.
    pub uses_means: bool,
    /// The length of the sample, after any presample.
    pub periods: usize,
    /// The data whose length and gaps the sample has, if there are any.
    pub sample: Option<SampleSummary>,
    /// A row for each parameter. The columns are `value`; `standard_error`, which is infinite if it is
    /// not identified; `standard_error_alone`, were the others known; `prior_sd`; and `posterior_sd`,
    /// were the prior and the likelihood normal.
    pub parameters: Labelled,
    /// The number of independent combinations of the parameters that the distribution determines.
    pub rank: usize,
    /// The rank at values nearby, if it is not full here and those have a solution.
    pub rank_nearby: Option<usize>,
    /// Those of the derivative, with each parameter's column scaled to length one, in falling order.
    pub singular_values: Vec<f64>,
    /// Whether a somewhat different tolerance would give another rank.
    pub is_close: bool,
    /// One direction for each unit by which the rank falls short.
    pub unidentified: Vec<OpenDirection>,
    /// The Fisher information of the sample, unless it was not asked for or does not exist.
    pub fisher_information: Option<Labelled>,
    /// What the rank shows, in words.
    pub conclusion: String,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
}

/// A way to move some parameters that leaves the observables' distribution as it is, to first order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OpenDirection {
    /// The parameters that move.
    pub parameters: Vec<String>,
    /// How far each one moves, in its own units, as the first rises by one.
    pub moves: Vec<f64>,
}

impl Model {
    /// Checks the file's `estimated_params` or, if it has none, every parameter and the standard
    /// deviation of every shock.
    ///
    /// ```
    /// use infoset_analysis::{IdentifyOptions, Information, Model, Settings};
    ///
    /// let text = "var y; varexo e; parameters a b; a = 0.5; b = 1.2;
    ///     model; y = a*b*y(-1) + e; end; shocks; var e = 1; end; varobs y;";
    /// let model = Model::parse("product.mod", text, &Settings::default())?;
    /// let found = model.identify(&Information::default(), &IdentifyOptions::default())?;
    /// assert_eq!(found.rank, 2);
    /// assert_eq!(found.unidentified[0].parameters, ["a", "b"]);
    /// # Ok::<(), infoset_analysis::Error>(())
    /// ```
    pub fn identify(
        &self,
        information: &Information,
        options: &IdentifyOptions,
    ) -> Result<Identification> {
        let mut observed = Observed::new(self, information)?;
        let (design, sample) = options.design(self, &observed.equations)?;
        let listed = observed.equations.estimated_parameters()?;
        let (values, parameter_set) = options.values(&observed.equations, &listed)?;
        let parameter_set = match parameter_set {
            options::STARTS if !observed.has_list => options::CALIBRATED,
            other => other,
        };
        let at_values = |error: Error| error.after(&format!("at the {parameter_set}"));
        let economy = observed.sharpened_at(&values).map_err(at_values)?;
        let mut warnings = economy.warnings()?;
        let idle = observed.equations.estimation_warnings();
        warnings.extend(idle.iter().map(ToString::to_string));
        warnings.extend((!idle.is_empty() && !observed.has_list).then(|| {
            "as in Dynare, each parameter moves alone: assignments and shocks blocks that use it are not run again".to_owned()
        }));

        for (parameter, value) in listed.iter().zip(&values) {
            let ((lower, upper), name) = (parameter.bounds(), parameter.name());
            warnings.extend((!(lower..=upper).contains(value)).then(|| {
                format!("at the {parameter_set}, {name} is {value}, outside its bounds of {lower} and {upper}, where no estimate can lie")
            }));
        }

        let everything = Vec::from_iter(0..listed.len());
        let jacobian = Jacobian::new(&observed, &values, &everything, design.uses_means)?;
        let kept: Vec<usize> = jacobian.slopes.iter().map(|one| one.parameter).collect();
        let held = everything.iter().filter(|i| !kept.contains(i));
        let held = Vec::from_iter(held.map(|&i| listed[i].name())).join(", ");
        if !held.is_empty() {
            let cause = format!(
                "the solution jumps, ends or loses a unit root as soon as these parameters move from the {parameter_set}"
            );
            if kept.is_empty() {
                return Err(Error::new(ErrorKind::Solution, format!("{cause}: {held}")));
            }
            warnings.push(format!("{cause}, so they are held fixed: {held}"));
        }
        let parameters: Vec<&Parameter> = kept.iter().map(|&i| &listed[i]).collect();
        let names: Names = parameters.iter().map(|one| one.name().to_owned()).collect();

        let rank = Rank::of(&jacobian)?;
        warnings.extend(rank.doubt.clone());
        let rank_nearby = match rank.value < kept.len() {
            true => rank_nearby(&observed, &values, &jacobian, design.uses_means)?,
            false => None,
        };
        let fisher = match options.strength {
            true => fisher::information(&jacobian, &design, &self.monitor)?,
            false => None,
        };
        warnings.extend((options.strength && fisher.is_none()).then(|| {
            "there are no standard errors, since the model determines some observations exactly from the others: add a shock or a measurement error, or take a variable out of varobs".to_owned()
        }));
        let kept_values: Vec<f64> = kept.iter().map(|&i| values[i]).collect();
        let named = |open: &rank::Open| OpenDirection {
            parameters: (open.moves.iter().map(|step| names[step.0].clone())).collect(),
            moves: open.moves.iter().map(|step| step.1).collect(),
        };
        Ok(Identification {
            information: observed.information.clone(),
            observables: observed.equations.observables().to_vec(),
            parameter_set,
            uses_means: design.uses_means,
            periods: design.pattern.nrows() - design.presample,
            sample,
            parameters: table(&names, &parameters, &kept_values, &rank, fisher.as_ref())?,
            rank: rank.value,
            rank_nearby,
            is_close: rank.doubt.is_some(),
            unidentified: rank.open.iter().map(named).collect(),
            singular_values: rank.singular_values,
            fisher_information: fisher.map(|all| Labelled::new("parameter", &names, &names, all)),
            conclusion: conclusion(rank.value, names.len(), rank_nearby),
            warnings,
        })
    }
}

/// Round values are often special: an autoregressive and a moving-average root of 0.5 cancel.
fn rank_nearby(
    observed: &Observed,
    values: &[f64],
    jacobian: &Jacobian,
    uses_means: bool,
) -> Result<Option<usize>> {
    let free: Vec<usize> = jacobian.slopes.iter().map(|one| one.parameter).collect();
    for reach in [1.0, 0.1] {
        let mut moved = values.to_vec();
        for (k, slope) in jacobian.slopes.iter().enumerate() {
            let share = 0.3 + 0.7 * ((k + 1) as f64 * std::f64::consts::FRAC_1_SQRT_2).fract();
            moved[slope.parameter] += reach * share * slope.stride;
        }
        match Jacobian::new(observed, &moved, &free, uses_means) {
            Ok(there) if there.slopes.len() == free.len() => {
                return Ok(Some(Rank::of(&there)?.value));
            }
            Err(error) if error.is_fatal() => return Err(error),
            _ => {}
        }
    }
    Ok(None)
}

fn table(
    names: &Names,
    parameters: &[&Parameter],
    values: &[f64],
    rank: &Rank,
    fisher: Option<&Matrix>,
) -> Result<Labelled> {
    let deviation = |one: &&Parameter| one.prior().map_or(f64::NAN, |p| p.standard_deviation());
    let priors: Vec<f64> = parameters.iter().map(deviation).collect();
    let [mut errors, mut alone, mut posteriors] = [(); 3].map(|()| vec![f64::NAN; names.len()]);
    if let Some(fisher) = fisher {
        alone = Vec::from_iter(fisher.diagonal().iter().map(|x| x.sqrt().recip()));
        // Fixing one parameter in each open direction changes no identified one's error.
        let is_free = |i: &usize| rank.open.iter().all(|open| open.pivot != *i);
        let free: Vec<usize> = (0..names.len()).filter(is_free).collect();
        let own = standard_errors(&fisher.select_rows(&free).select_columns(&free))?;
        (free.iter().zip(own)).for_each(|(&i, error)| errors[i] = error);
        if priors.iter().all(|x| !x.is_nan()) {
            let precisions = Vec::from_iter(priors.iter().map(|x| x.powi(-2)));
            posteriors = standard_errors(&(fisher + Matrix::from_diagonal(&precisions.into())))?;
        }
    }
    for &(i, _) in rank.open.iter().flat_map(|open| &open.moves) {
        errors[i] = f64::INFINITY;
    }
    let columns = [
        ("value", values),
        ("standard_error", &errors),
        ("standard_error_alone", &alone),
        ("prior_sd", &priors),
        ("posterior_sd", &posteriors),
    ];
    Ok(Labelled::from_columns("parameter", names, &columns))
}

fn conclusion(rank: usize, count: usize, nearby: Option<usize>) -> String {
    let verdict = match count - rank {
        0 => "every parameter is locally identified".to_owned(),
        1 => "one direction is left open".to_owned(),
        open => format!("{open} directions are left open"),
    };
    let elsewhere = match nearby {
        Some(there) if there > rank => {
            format!(" These values are special: nearby the rank is {there}.")
        }
        Some(there) if there == rank => " The rank is the same at values nearby.".to_owned(),
        _ => String::new(),
    };
    format!("The rank is {rank} of {count}, so {verdict}.{elsewhere}")
}
