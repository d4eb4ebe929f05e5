//! Theorem 2: without Gaussian noise the recursion is the best linear estimator, but not the best.

use infoset::{CerdaModel, Matrix, Vector};
use infoset_oracles::cerda::{Period, Stacked, path};
use infoset_oracles::dense::{gap, largest};
use infoset_oracles::gaussian_sum::conditional_means;
use infoset_oracles::mixture::{Mixture, product_variance};
use infoset_oracles::random::Draws;
use infoset_oracles::stacked::Affine;
use infoset_plot::{Figure, Panel};

use super::example;
use crate::harness::{
    Claim, Inputs, Parameter, Report, Reproduction, Result, Source, Table, require,
};
use crate::series::{column, linear, steps};

/// `cerda-non-gaussian`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "cerda-non-gaussian",
    title: "Under skewed or fat-tailed noise the recursion is the best linear filter, but not the best",
    source: Source::Cerda,
    result: "Theorem 2",
    statement: "When agents' expectations are linear, the recursion needs only means and covariances. With \
        skewed shocks or fat-tailed measurement noise its errors still have variance Σ[t|t], and are \
        uncorrelated with every observation so far, so no linear estimator does better. The conditional \
        expectation, which is then nonlinear, does.",
    parameters: &[
        Parameter::count(
            "histories",
            20_000,
            "number of simulated histories for each distribution",
        )
        .at_least(20_000.0)
        .at_most(200_000.0),
        Parameter::real("outliers", 0.1, "chance that a draw is an outlier")
            .at_least(0.03)
            .at_most(0.3),
        Parameter::real("weight", 0.4, "largest eigenvalue of B₁ + B₂")
            .at_least(-100.0)
            .at_most(100.0),
        Parameter::real("noise", 1.0, "variance of the measurement noise, V")
            .at_least(0.01)
            .at_most(100.0),
    ],
    data: None,
    run,
};

const LAGS: usize = 2;
/// The exact filter's cost doubles with each period.
const PERIODS: usize = 5;
/// An outlier's shift, or its standard deviation, in standard deviations of an ordinary draw.
const OUTLIER: f64 = 6.0;
/// The tolerance of every Monte Carlo claim, in standard errors.
const TOLERANCE: f64 = 4.5;

/// The economy, solved by the oracle, and the library's estimates as functions of its shocks.
struct Experiment {
    periods: Vec<Period>,
    model: CerdaModel,
    stacked: Stacked,
    /// `ŷ[t|t]`.
    estimates: Vec<Affine>,
    /// `Σ Bᵢ ŷ[t|t−i]`.
    settled: Vec<Affine>,
    /// `Σ[t|t]`.
    covariances: Vec<Matrix>,
}

impl Experiment {
    fn new(weight: f64, noise: f64) -> Result<Self> {
        let periods = example::periods(PERIODS, LAGS, weight, noise);
        let (model, stacked) = (example::model(&periods, LAGS)?, Stacked::new(&periods));
        require(
            largest(stacked.states.iter().flat_map(|y| &y.loading)) < 1e5,
            "I − B₁ or I − B₁ − B₂ is so nearly singular that rounding in y hides the filtering errors: \
             move the weight away from 1, 2 and 4",
        )?;
        // The recursion is linear, so its response to each shock serves for every history.
        let filter = |shocks: &Vector| model.filter(&path(&stacked.observations, shocks));
        let (mut estimates, mut settled) = (Vec::new(), Vec::new());
        for (t, period) in periods.iter().enumerate() {
            estimates.push(example::coefficients(stacked.dimension, |shocks| {
                Ok(filter(shocks)?.filtered.swap_remove(t).mean)
            })?);
            settled.push(example::coefficients(stacked.dimension, |shocks| {
                let expectations = filter(shocks)?.expectations;
                let terms = (1..)
                    .zip(&period.weights)
                    .map(|(i, b)| b * &expectations[t - i][i - 1]);
                Ok(terms.fold(Vector::zeros(2), |sum, term| sum + term))
            })?);
        }
        let filtered = filter(&Vector::zeros(stacked.dimension))?.filtered;
        let covariances = filtered
            .into_iter()
            .map(|belief| belief.covariance)
            .collect();
        Ok(Self {
            periods,
            model,
            stacked,
            estimates,
            settled,
            covariances,
        })
    }

    /// The loadings of the error in element `i` of `ŷ[t|t]`.
    fn error_loading(&self, t: usize, i: usize) -> Vec<f64> {
        let error = self.stacked.states[t].loading.row(i) - self.estimates[t].loading.row(i);
        error.iter().copied().collect()
    }

    /// The exact standard error of the mean squared error in element `i` of `ŷ[t|t]`.
    fn standard_error(&self, t: usize, i: usize, laws: &[Mixture], histories: usize) -> f64 {
        let loading = self.error_loading(t, i);
        (product_variance(&loading, &loading, laws) / histories as f64).sqrt()
    }
}

/// Many histories. Each matrix is a period, with one row for each history.
struct Simulation {
    data: Vec<Matrix>,
    estimates: Vec<Matrix>,
    errors: Vec<Matrix>,
    nonlinear_errors: Vec<Matrix>,
}

impl Simulation {
    fn new(experiment: &Experiment, laws: &[Mixture], histories: usize, draws: &mut Draws) -> Self {
        let stacked = &experiment.stacked;
        let shocks = Matrix::from_fn(histories, stacked.dimension, |_, j| {
            laws[j % laws.len()].draw(draws)
        });
        let values = |variables: &[Affine]| -> Vec<Matrix> {
            let value = |variable: &Affine| {
                let mut rows = &shocks * variable.loading.transpose();
                for (mut column, mean) in rows.column_iter_mut().zip(&variable.mean) {
                    column.add_scalar_mut(*mean);
                }
                rows
            };
            variables.iter().map(value).collect()
        };
        let (states, data) = (values(&stacked.states), values(&stacked.observations));
        let errors = |estimates: &[Matrix]| {
            states
                .iter()
                .zip(estimates)
                .map(|(y, estimate)| y - estimate)
                .collect()
        };
        let estimates = values(&experiment.estimates);
        let nonlinear = conditional_means(
            &experiment.periods,
            laws,
            &values(&experiment.settled),
            &data,
        );
        Self {
            errors: errors(&estimates),
            nonlinear_errors: errors(&nonlinear),
            estimates,
            data,
        }
    }

    /// On the wildest history, the gap of the library's own run from the linear projection, and
    /// from the estimates used here.
    fn linearity_gap(&self, experiment: &Experiment) -> Result<f64> {
        let history = self.errors[PERIODS - 1].column(0).iamax();
        let data = Matrix::from_fn(PERIODS, 1, |t, _| self.data[t][history]);
        let (run, stacked) = (experiment.model.filter(&data)?, &experiment.stacked);
        let filtered = Matrix::from_fn(PERIODS, 2, |t, i| run.filtered[t].mean[i]);
        let projected =
            |t: usize, i: usize| stacked.sample(&data, t).project(&stacked.states[t]).0[i];
        let used = |t: usize, i: usize| self.estimates[t][(history, i)];
        Ok(largest(&[
            gap(&Matrix::from_fn(PERIODS, 2, projected), &filtered),
            gap(&Matrix::from_fn(PERIODS, 2, used), &filtered),
        ]))
    }

    /// The largest standardised mean of the last period's errors times a constant or an observation.
    fn predictability(&self, experiment: &Experiment, laws: &[Mixture]) -> f64 {
        let (mut scores, last) = (Vec::new(), PERIODS - 1);
        for (i, errors) in self.errors[last].column_iter().enumerate() {
            let (loading, count) = (experiment.error_loading(last, i), errors.len() as f64);
            scores.push(errors.sum() / (count * experiment.covariances[last][(i, i)]).sqrt());
            for (z, data) in experiment.stacked.observations.iter().zip(&self.data) {
                let variance = product_variance(&loading, z.loading.as_slice(), laws);
                scores.push(errors.dot(&data.add_scalar(-z.mean[0])) / (count * variance).sqrt());
            }
        }
        largest(&scores)
    }

    /// The nonlinear filter's saving in squared error over a history, divided by its standard error.
    fn saving(&self) -> Result<f64> {
        let total = |errors: &[Matrix]| -> Vector {
            errors.iter().map(|e| e.component_mul(e).column_sum()).sum()
        };
        let savings = total(&self.errors) - total(&self.nonlinear_errors);
        let standard_error = (savings.variance() / savings.len() as f64).sqrt();
        // In theory the saving is the mean squared distance between the two estimates.
        let pairs = self.errors.iter().zip(&self.nonlinear_errors);
        let expected = total(
            &pairs
                .map(|(linear, nonlinear)| linear - nonlinear)
                .collect::<Vec<_>>(),
        )
        .mean();
        require(
            expected > 2.0 * TOLERANCE * standard_error,
            "the two filters differ too little for this many histories to rank them: simulate more, or \
             move the noise variance towards one",
        )?;
        Ok(savings.mean() / standard_error)
    }
}

fn mean_square(errors: &Matrix, i: usize) -> f64 {
    errors.column(i).norm_squared() / errors.nrows() as f64
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (histories, outliers) = (inputs.count("histories")?, inputs.real("outliers")?);
    let experiment = Experiment::new(inputs.real("weight")?, inputs.real("noise")?)?;
    let (mut report, mut draws) = (Report::default(), Draws::new(inputs.seed()));
    let mut table = Table::new(
        "Mean squared error of y₁ in the last period",
        [
            "distribution",
            "skewness",
            "excess kurtosis",
            "Σ[t|t]",
            "recursion",
            "s.e.",
            "s.e. if normal",
            "nonlinear",
        ],
    );
    let mut accuracy = Figure::new("Mean squared errors of the linear and nonlinear filters");
    let mut shapes = Figure::new("The estimate as a function of the first observation");

    // A period's unit shocks are two for u and one for v.
    for (name, title, shock, law) in [
        (
            "skewed",
            "Skewed shocks",
            0,
            Mixture::contaminated(outliers, -OUTLIER, 1.0),
        ),
        (
            "fat-tailed",
            "Fat-tailed measurement noise",
            2,
            Mixture::contaminated(outliers, 0.0, OUTLIER),
        ),
    ] {
        let mut laws = vec![Mixture::normal(); 3];
        laws[shock] = law.clone();
        let simulation = Simulation::new(&experiment, &laws, histories, &mut draws);
        let variance = |t: usize, i: usize| experiment.covariances[t][(i, i)];
        let standard_error = |t: usize, i: usize| experiment.standard_error(t, i, &laws, histories);
        let scores = Matrix::from_fn(PERIODS, 2, |t, i| {
            (mean_square(&simulation.errors[t], i) - variance(t, i)) / standard_error(t, i)
        });
        let claim = |key: &str, statement: &str, oracle: &str| {
            Claim::new(
                format!("{name}-{key}"),
                format!("{title}: {statement}"),
                oracle,
            )
        };
        report.claim(
            claim(
                "linear",
                "the recursion stays linear on the history with the largest error (relative gap)",
                "projection on the stacked sample",
            )
            .equal(0.0, simulation.linearity_gap(&experiment)?, 1e-8),
        );
        report.claim(
            claim(
                "variance",
                "the mean squared errors are Σ[t|t] (largest gap, in standard errors)",
                "Monte Carlo",
            )
            .equal(0.0, largest(&scores), TOLERANCE),
        );
        report.claim(
            claim("best-linear", "neither a constant nor any observation predicts the last errors (largest covariance, in standard errors)", "Monte Carlo")
                .equal(0.0, simulation.predictability(&experiment, &laws), TOLERANCE),
        );
        report.claim(
            claim("beaten", "the conditional expectation has smaller squared errors (mean saving, in standard errors)", "exact Gaussian-sum filter on the same histories")
                .above(TOLERANCE, simulation.saving()?),
        );

        let last = PERIODS - 1;
        let numbers = [
            law.skewness(),
            law.excess_kurtosis(),
            variance(last, 0),
            mean_square(&simulation.errors[last], 0),
            standard_error(last, 0),
            experiment.standard_error(last, 0, &[Mixture::normal()], histories),
            mean_square(&simulation.nonlinear_errors[last], 0),
        ];
        table.row(std::iter::once(name.into()).chain(numbers.map(Into::into)));
        let (t, theory) = (|| steps(PERIODS), "Σ_{t|t} ± 2 standard errors");
        let edge = |width: f64| -> Vec<f64> {
            (0..PERIODS)
                .map(|t| variance(t, 0) + width * standard_error(t, 0))
                .collect()
        };
        accuracy = accuracy.panel(
            Panel::new(title, "period t", "mean squared error of y_{1}")
                .band(theory, t(), edge(-2.0), edge(2.0))
                .line(theory, t(), edge(0.0))
                .points(
                    "recursion",
                    t(),
                    simulation.errors.iter().map(|e| mean_square(e, 0)),
                )
                .points(
                    "conditional expectation",
                    t(),
                    simulation
                        .nonlinear_errors
                        .iter()
                        .map(|e| mean_square(e, 0)),
                ),
        );
        shapes = shapes.panel(first_estimates(&experiment, &laws, title)?);
    }
    report.note(
        "The noise is a mixture of two normals, so all its moments are finite. Standard errors for the \
         recursion are exact, from the mixture's fourth moment. That of the saving comes from the paired \
         differences between the two filters.",
    );
    report.table("errors", table);
    report.figure("accuracy", accuracy);
    report.figure("estimators", shapes);
    Ok(report)
}

/// Both filters' estimates of `y₁` in period 0, against the one observation that they have.
fn first_estimates(experiment: &Experiment, laws: &[Mixture], title: &str) -> Result<Panel> {
    let z = linear(-7.0, 9.0, 81);
    let mut recursion = Vec::new();
    for &z in &z {
        recursion.push(experiment.model.filter(&Matrix::repeat(1, 1, z))?.filtered[0].mean[0]);
    }
    let (settled, data) = (
        Matrix::zeros(z.len(), 2),
        Matrix::from_column_slice(z.len(), 1, &z),
    );
    let exact = conditional_means(&experiment.periods[..1], laws, &[settled], &[data]);
    Ok(
        Panel::new(title, "observation z in period 0", "estimate of y_{1}")
            .line("recursion", z.clone(), recursion)
            .line("conditional expectation", z, column(&exact[0], 0)),
    )
}
