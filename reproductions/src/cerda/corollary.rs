//! The Corollary: with Gaussian noise Problems 1 and 2 coincide. And where both break down.
//!
//! As printed, the Corollary omits that the noise must be *jointly* Gaussian, and the theorems do not
//! list their assumption that every `I − B₁ − … − B_k` is invertible: see `docs/errata.md`.

use infoset::{CerdaPath, Vector};
use infoset_oracles::cerda::Stacked;
use infoset_oracles::dense::largest;
use infoset_oracles::grid_filter::{Outcome, rational_path};
use infoset_oracles::mixture::Mixture;
use infoset_oracles::random::Draws;
use infoset_plot::{Figure, Panel};

use super::example::{PERSISTENCE, coefficients, scalar_path, scalar_periods};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source, require};
use crate::series::{decades, linear, steps};

/// `cerda-corollary`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "cerda-corollary",
    title: "With Gaussian noise, best linear expectations are rational",
    source: Source::Cerda,
    result: "Corollary",
    statement: "In Problem 1 agents hold conditional expectations, and in Problem 2 the recursion's linear \
        ones. With Gaussian noise these are the same, and so are the two economies; with skewed shocks \
        they are not. As I − ΣB nears singularity the expectations, and y with them, grow without \
        bound, while the filter's error covariances give no warning.",
    parameters: &[
        Parameter::count("lags", 2, "number of past expectations, p")
            .at_least(1.0)
            .at_most(8.0),
        Parameter::real("weight", 0.3, "B₁ + … + B_p, shared equally among the lags")
            .at_least(-100.0)
            .at_most(100.0),
        Parameter::real(
            "noise",
            1.0,
            "variance of the measurement noise, V; R is one",
        )
        .at_least(0.01)
        .at_most(100.0),
        Parameter::count("periods", 30, "length of the path")
            .at_least(20.0)
            .at_most(200.0),
    ],
    data: None,
    run,
};

const BAYES: &str = "Bayes' rule on a grid";

fn run(inputs: &Inputs) -> Result<Report> {
    let mut report = Report::default();
    compare_problems(inputs, &mut report)?;
    approach_singularity(inputs.real("noise")?, &mut report)?;
    Ok(report)
}

/// The two economies under the same shocks.
struct Pair {
    rational: Vec<Outcome>,
    linear: CerdaPath,
}

impl Pair {
    /// The largest of the gaps that `gap` finds in each period.
    fn largest(&self, gap: impl Fn(&Outcome, &CerdaPath, usize) -> f64) -> f64 {
        let gaps = self
            .rational
            .iter()
            .enumerate()
            .map(|(t, outcome)| gap(outcome, &self.linear, t));
        largest(&gaps.collect::<Vec<_>>())
    }

    fn state_gap(&self) -> f64 {
        self.largest(|outcome, path, t| outcome.state - path.states[t])
    }

    /// Comparing errors leaves out what the economies' different paths contribute.
    fn error_gap(&self) -> f64 {
        self.largest(|outcome, path, t| {
            (outcome.state - outcome.mean) - (path.states[t] - path.estimates.filtered[t].mean[0])
        })
    }

    fn panels(&self, title: &str, highest_variance: f64) -> [Panel; 2] {
        let (count, estimates) = (self.rational.len(), &self.linear.estimates);
        let (first, second) = ("Problem 1, by Bayes' rule", "Problem 2, by the recursion");
        [
            Panel::new(title, "period t", "expectation of y_{t+1}")
                .line(
                    second,
                    steps(count - 1),
                    estimates.expectations[..count - 1]
                        .iter()
                        .map(|ahead| ahead[0][0]),
                )
                .points(
                    first,
                    steps(count - 1),
                    self.rational[..count - 1]
                        .iter()
                        .map(|outcome| outcome.expectations[0]),
                ),
            Panel::new(title, "period t", "error variance of y_{t}")
                .y_range(0.0, 1.1 * highest_variance)
                .line(
                    second,
                    steps(count),
                    estimates.filtered.iter().map(|belief| belief.covariance[0]),
                )
                .points(
                    first,
                    steps(count),
                    self.rational.iter().map(|outcome| outcome.variance),
                ),
        ]
    }
}

fn compare_problems(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (count, lags) = (inputs.count("periods")?, inputs.count("lags")?);
    let (weight, noise) = (inputs.real("weight")?, inputs.real("noise")?);
    let weights = vec![weight / lags as f64; lags];
    let mut draws = Draws::new(inputs.seed());
    let mut solve = |shock_law: Mixture| -> Result<Pair> {
        let laws = [shock_law, Mixture::normal()];
        let shocks = Vector::from_fn(2 * count, |i, _| laws[i % 2].draw(&mut draws));
        let linear = scalar_path(&weights, noise, &shocks)?;
        require(
            largest(
                linear
                    .states
                    .iter()
                    .chain(linear.estimates.expectations.iter().flatten().flatten()),
            ) < 1e4,
            "expectations make y explode, beyond what a grid can resolve in double precision: move every \
             sum B₁ + … + B_k away from one, or shorten the path",
        )?;
        let periods = scalar_periods(count, &weights, noise);
        let rational = rational_path(&periods, &laws, &shocks);
        Ok(Pair { rational, linear })
    };
    let gaussian = solve(Mixture::normal())?;
    let skewed = solve(Mixture::contaminated(0.1, -5.0, 1.0))?;

    let expectation_gap = gaussian.largest(|outcome, path, t| {
        let pairs = outcome
            .expectations
            .iter()
            .zip(&path.estimates.expectations[t]);
        largest(
            &pairs
                .map(|(rational, linear)| rational - linear[0])
                .collect::<Vec<_>>(),
        )
    });
    let variance_gap = gaussian
        .largest(|outcome, path, t| outcome.variance - path.estimates.filtered[t].covariance[0]);
    for (name, statement, gap) in [
        (
            "estimates",
            "ŷ[t|t] has the error of the conditional expectation",
            gaussian.error_gap(),
        ),
        (
            "variances",
            "Σ[t|t] is the conditional variance",
            variance_gap,
        ),
        (
            "expectations",
            "ŷ[t+k|t] is the rational expectation",
            expectation_gap,
        ),
        (
            "same-economy",
            "Problems 1 and 2 have the same path",
            gaussian.state_gap(),
        ),
    ] {
        let statement = format!("With Gaussian noise, {statement} (largest gap)");
        report.claim(Claim::new(name, statement, BAYES).equal(0.0, gap, 1e-8));
    }
    report.claim(
        Claim::new("skewed-estimates", "With skewed shocks, ŷ[t|t] is not the conditional expectation (largest gap in the error)", BAYES)
            .above(1e-3, skewed.error_gap()),
    );
    if weight.abs() >= 1e-6 {
        report.claim(
            Claim::new(
                "skewed-economy",
                "With skewed shocks, Problems 1 and 2 have different paths (largest gap)",
                BAYES,
            )
            .above(1e-4 * weight.abs().min(1.0), skewed.state_gap()),
        );
    } else {
        report
            .note("Expectations have next to no weight, so the paths agree whatever the noise is.");
    }
    let highest = [&gaussian, &skewed].map(|pair| pair.largest(|outcome, _, _| outcome.variance));
    let [gaussian_forecasts, gaussian_variances] =
        gaussian.panels("Gaussian shocks", largest(&highest));
    let [skewed_forecasts, skewed_variances] = skewed.panels("Skewed shocks", largest(&highest));
    report.figure(
        "problems",
        Figure::new("The economies with rational and with best linear expectations")
            .columns(2)
            .panel(gaussian_forecasts)
            .panel(skewed_forecasts)
            .panel(gaussian_variances)
            .panel(skewed_variances),
    );
    Ok(())
}

/// The standard deviations of `y[t]` and of its filtering error, from the library's responses.
fn deviations(weights: &[f64], noise: f64, t: usize) -> infoset::Result<[f64; 2]> {
    let responses = coefficients(2 * (t + 1), |shocks| {
        let path = scalar_path(weights, noise, shocks)?;
        let state = path.states[t];
        Ok(Vector::from_vec(vec![
            state,
            state - path.estimates.filtered[t].mean[0],
        ]))
    })?;
    Ok([0, 1].map(|row| responses.loading.row(row).norm()))
}

/// The same for `p = 1`. The estimate has the root `A / (1 − B)`, and its error is uncorrelated with it.
fn closed_form(weight: f64, noise: f64, t: usize) -> [f64; 2] {
    let (mut estimate, mut error) = (0.0, 0.0);
    for _ in 0..=t {
        let prediction = PERSISTENCE * PERSISTENCE * error + 1.0;
        error = prediction * noise / (prediction + noise);
        estimate = (PERSISTENCE / (1.0 - weight)).powi(2) * estimate + prediction - error;
    }
    [(estimate + error).sqrt(), error.sqrt()]
}

fn approach_singularity(noise: f64, report: &mut Report) -> Result<()> {
    const LATER: usize = 8;
    let (mut state_gaps, mut error_gaps) = (Vec::new(), Vec::new());
    let mut draw = |panel: Panel,
                    t: usize,
                    weight: fn(f64) -> f64,
                    fine: &[f64],
                    coarse: &[f64],
                    error: bool|
     -> Result<Panel> {
        let mut solved = Vec::new();
        for &x in coarse {
            let (found, formula) = (
                deviations(&[weight(x)], noise, t)?,
                closed_form(weight(x), noise, t),
            );
            state_gaps.push(found[0] / formula[0] - 1.0);
            error_gaps.push(found[1] / formula[1] - 1.0);
            solved.push(found);
        }
        let labels = [format!("y in period {t}"), "filtering error".to_owned()];
        Ok((0..=usize::from(error)).fold(panel, |panel, i| {
            let formula = |&x: &f64| {
                if weight(x) == 1.0 {
                    f64::NAN
                } else {
                    closed_form(weight(x), noise, t)[i]
                }
            };
            panel
                .line(&labels[i], fine.to_vec(), fine.iter().map(formula))
                .points(
                    &labels[i],
                    coarse.to_vec(),
                    solved.iter().map(|found| found[i]),
                )
        }))
    };
    let (fine, coarse) = (decades(-3.0, 0.0, 31), decades(-3.0, 0.0, 7));
    let near = Panel::new("Near singularity", "1 − B", "standard deviation")
        .log_x()
        .log_y();
    let near = draw(near, 1, |distance| 1.0 - distance, &fine, &coarse, false)?;
    let near = draw(near, 2, |distance| 1.0 - distance, &fine, &coarse, true)?;
    let across = Panel::new("On both sides", "weight B", "standard deviation")
        .log_y()
        .y_range(0.1_f64.min(noise.sqrt() / 2.0), 1e4)
        .vertical("|1 − B| = A: explosive in between", 1.0 - PERSISTENCE)
        .vertical("|1 − B| = A: explosive in between", 1.0 + PERSISTENCE);
    let across = draw(
        across,
        LATER,
        |weight| weight,
        &linear(0.0, 2.0, 81),
        &linear(0.0, 2.0, 6),
        true,
    )?;
    report.figure(
        "singularity",
        Figure::new("The breakdown as 1 − B nears zero")
            .panel(near)
            .panel(across),
    );
    report.note("In the figure on singularity p = 1 and A = 0.5. Lines are closed forms, and points come from the recursion.");
    for (name, statement, gaps) in [
        (
            "breakdown",
            "The standard deviation of y[t] grows like |1 − B|⁻ᵗ, as its closed form says",
            state_gaps,
        ),
        (
            "no-warning",
            "The filtering error keeps the standard deviation that it has at B = 0",
            error_gaps,
        ),
    ] {
        report.claim(
            Claim::new(
                name,
                format!("{statement} (largest relative gap)"),
                "closed form",
            )
            .equal(0.0, largest(&gaps), 1e-8),
        );
    }

    // Here 1 − B₁ − B₂ = 1/2, and it is 1 − B₁ that vanishes.
    let partial = |distance: f64| [1.0 - distance, distance - 0.5];
    let stacked = Stacked::new(&scalar_periods(3, &partial(1e-6), noise)).states[2]
        .loading
        .norm();
    report.claim(
        Claim::new(
            "partial-sum",
            "With 1 − B₁ = 10⁻⁶ the standard deviation of y[2] is huge, although 1 − B₁ − B₂ = 1/2",
            "the model solved in the space of its shocks",
        )
        .erratum("cerda-invertibility")
        .equal(
            stacked,
            deviations(&partial(1e-6), noise, 2)?[0],
            1e-8 * stacked,
        ),
    );
    let horizon = match deviations(&partial(0.0), noise, 2) {
        Err(infoset::Error::SingularExpectations { horizon, .. }) => horizon as f64,
        _ => f64::NAN,
    };
    report.claim(
        Claim::new(
            "refusal",
            "With B₁ = 1 the model is refused, naming the k at which I − B₁ − … − B_k is singular",
            "inspection",
        )
        .erratum("cerda-invertibility")
        .equal(1.0, horizon, 0.0),
    );
    Ok(())
}
