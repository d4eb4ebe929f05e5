//! Proposition 2 with Lemmas 10 and 11: the filter converges, and how fast.
//!
//! As printed, the proposition and Corollary 3 overlook zeros on the unit circle, and the first
//! Kronecker product in (64) has a transpose too many.

use infoset::{Economy, Matrix, Vector};
use infoset_oracles::dense::{gap, inverse, largest};
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::noisy_output::{NoisyOutput, economy};
use super::scalar::{self, Scalar};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::series::{decades, steps};

/// `bgw-convergence`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bgw-convergence",
    title: "The filter converges to one stable limit from any start",
    source: Source::Bgw,
    result: "Prop. 2, Lemmas 10 and 11",
    statement: "Even if capital is explosive at given consumption, P_t reaches the same limit from \
        every positive definite start. Near the limit the Riccati map acts as E ↦ F̂EF̂', so the \
        distance shrinks each period by the square of the filtering error's root. If the indicator \
        has a zero on the unit circle, as u + u₋₁ does, that root has modulus one and the distance \
        falls only like 1/t.",
    parameters: &[
        scalar::LAMBDA,
        scalar::VAR_U,
        scalar::VAR_W,
        Parameter::count("periods", 40, "length of the plotted paths")
            .at_least(2.0)
            .at_most(10_000.0),
    ],
    data: None,
    run,
};

/// Smaller distances are mostly rounding, and are not plotted.
const FLOOR: f64 = 1e-8;

fn above_floor(distance: f64) -> f64 {
    if distance > FLOOR { distance } else { f64::NAN }
}

fn run(inputs: &Inputs) -> Result<Report> {
    // Prop. 1: the choices do not enter P.
    let example = Scalar {
        lambda: inputs.real("lambda")?,
        mu: 0.0,
        h: 0.0,
        eta: 0.0,
        s: inputs.real("var_u")?,
        r: inputs.real("var_w")?,
    };
    let mut report = Report::default();
    let geometric = from_any_start(&mut report, example, inputs.count("periods")?)?;
    let slow = near_the_unit_circle(&mut report)?;
    report.figure(
        "convergence",
        Figure::new("Convergence of the filter")
            .panel(geometric)
            .panel(slow),
    );
    lemmas(&mut report)?;
    Ok(report)
}

fn from_any_start(report: &mut Report, example: Scalar, periods: usize) -> Result<Panel> {
    let economy = example.economy()?;
    let (limit, rate) = (example.prediction_variance(), example.error_root().powi(2));
    let distances = |multiple: f64, periods: usize| -> Result<Vec<f64>> {
        let start = dmatrix![multiple * limit, 0.0; 0.0, example.r];
        let path = economy.filter_path(&start, periods as u32)?;
        Ok(path
            .iter()
            .map(|step| step.prediction_covariance[(0, 0)] / limit - 1.0)
            .collect())
    };
    // The recursion for P_k is a Möbius map, so its powers have a closed form.
    let exact = |first: f64, t: usize| {
        let decay = rate.powi(t as i32);
        first * decay / (1.0 + first * example.parallel_gain() * (1.0 - decay) / (1.0 - rate))
    };

    let mut panel = Panel::new(
        "Capital seen with noise",
        "period t",
        "distance |P_{kt}/P_{k} − 1|",
    )
    .log_y();
    let long = periods.max(60 + (30.0 / (1.0 - rate)) as usize);
    let (mut ends, mut gaps) = (Vec::new(), Vec::new());
    for (label, multiple) in [
        ("from 1000 P_{k}", 1e3),
        ("from 2 P_{k}", 2.0),
        ("from P_{k}/1000", 1e-3),
    ] {
        let path = distances(multiple, long)?;
        ends.push(path[long - 1]);
        gaps.extend(
            path.iter()
                .enumerate()
                .map(|(t, x)| (x - exact(multiple - 1.0, t)) / x.abs().max(1.0)),
        );
        panel = panel.line(
            label,
            steps(periods),
            path[..periods].iter().map(|x| above_floor(x.abs())),
        );
    }
    let filter = economy.filter()?;
    report.claim(
        Claim::new(
            "steady-state",
            "The solver's P_k is the positive root of the quadratic (ratio)",
            "quadratic of Appendix F.1",
        )
        .equal(1.0, filter.prediction_covariance()[(0, 0)] / limit, 1e-9),
    );
    report.claim(
        Claim::new(
            "unique-limit",
            "The recursion reaches that root from above and from below (largest relative gap)",
            "quadratic of Appendix F.1",
        )
        .equal(0.0, largest(&ends), 1e-9),
    );
    report.claim(
        Claim::new(
            "path",
            "Every step on the way has its closed form (largest relative gap)",
            "powers of a Möbius map",
        )
        .equal(0.0, largest(&gaps), 1e-9),
    );
    report.claim(
        Claim::new(
            "stable",
            "The filtering error's root is inside the unit circle",
            "Corollary 3",
        )
        .below(1.0, filter.error_persistence()),
    );
    let near = distances(1.0 + 1e-6, 2)?;
    report.claim(
        Claim::new(
            "rate",
            "One step from a relative distance of 10⁻⁶ shrinks it by [λ(1 − β̃_k)]²",
            "Lemma 11 in closed form",
        )
        .equal(rate, near[1] / near[0], 2e-6),
    );
    let slope = (0..periods).map(|t| above_floor(0.01 * rate.powi(t as i32)));
    Ok(panel.line("slope from Lemma 11", steps(periods), slope))
}

/// Agents see `u + θu₋₁`, starting from the unconditional distribution.
fn near_the_unit_circle(report: &mut Report) -> Result<Panel> {
    const PERIODS: usize = 300;
    let mut panel = Panel::new(
        "The indicator u + θu_{−1}",
        "observations t",
        "error variance of u above its limit",
    )
    .log_x()
    .log_y();
    for theta in [0.9, 0.99, 1.0, 1.1_f64] {
        let economy = Economy::from_loading(
            dmatrix![0.0, 0.0; 1.0, 0.0],
            dmatrix![1.0; 0.0],
            dmatrix![1.0, theta],
        )?;
        let (filter, path) = (
            economy.filter()?,
            economy.filter_path(&Matrix::identity(2, 2), PERIODS as u32)?,
        );
        let limit = filter.error_covariance()[(0, 0)];
        let excess: Vec<f64> = path
            .iter()
            .map(|step| step.error_covariance[(0, 0)] - limit)
            .collect();
        if theta == 1.0 {
            let gaps: Vec<f64> = excess
                .iter()
                .zip(2..)
                .map(|(x, count)| x * f64::from(count) - 1.0)
                .collect();
            report.claim(
                Claim::new("unit-zero-root", "At θ = 1 the model is stabilisable and detectable, yet the error's root has modulus one", "closed form")
                    .equal(1.0, filter.error_persistence(), 1e-9)
                    .erratum("bgw-prop-2-conditions"),
            );
            report.claim(
                Claim::new("unit-zero-rate", "At θ = 1 the error variance after t observations is 1/(t + 1) (largest relative gap)", "closed form")
                    .equal(0.0, largest(&gaps), 1e-9)
                    .erratum("bgw-prop-2-conditions"),
            );
        } else {
            report.claim(
                Claim::new(
                    format!("root-at-{theta}"),
                    format!("At θ = {theta} the error's root has modulus min(θ, 1/θ)"),
                    "closed form",
                )
                .equal(theta.min(theta.recip()), filter.error_persistence(), 1e-9),
            );
        }
        let counts = steps(PERIODS).into_iter().map(|t| t + 1.0);
        panel = panel.line(
            format!("θ = {theta}"),
            counts,
            excess.into_iter().map(above_floor),
        );
    }
    Ok(panel)
}

/// The lemmas need an `F̂` that is not symmetric, so this uses the economy with three states.
fn lemmas(report: &mut Report) -> Result<()> {
    let model = NoisyOutput {
        lambda: 1.05,
        phi: 0.8,
        r: 10.0,
    }
    .matrices();
    let (economy, f, h) = (economy(&model)?, &model.transition, &model.indicators);
    let g = |p: &Matrix| -> Result<Matrix> {
        Ok(economy.filter_path(p, 2)?.remove(1).prediction_covariance)
    };
    let identity = Matrix::identity(3, 3);
    let closed_loop =
        |p: &Matrix| f * (&identity - p * h.transpose() * inverse(&(h * p * h.transpose())) * h);

    let p = economy.filter()?.prediction_covariance().clone();
    let (away, f_hat) = (&p + &identity, closed_loop(&p));
    let symmetric =
        closed_loop(&away) * &away * closed_loop(&away).transpose() + model.shock_covariance();
    report.claim(
        Claim::new(
            "lemma-10",
            "Away from the limit, one step of the recursion is F̂PF̂' + Q (relative gap)",
            "equation (60)",
        )
        .equal(0.0, gap(&symmetric, &g(&away)?), 1e-12),
    );

    let sizes = decades(-2.5, 1.0, 15);
    let stacked = |matrix: &Matrix| Vector::from_column_slice(matrix.as_slice());
    let remainders = |derivative: Matrix| -> Result<Vec<f64>> {
        let remainder = |&size: &f64| {
            let step = &identity * size;
            Ok((stacked(&(g(&(&p + &step))? - &p)) - &derivative * stacked(&step)).norm())
        };
        sizes.iter().map(remainder).collect()
    };
    let (corrected, printed) = (
        remainders(f_hat.kronecker(&f_hat))?,
        remainders(f_hat.kronecker(&f_hat.transpose()))?,
    );
    let order =
        |remainders: &[f64]| (remainders[1] / remainders[0]).ln() / (sizes[1] / sizes[0]).ln();
    report.claim(
        Claim::new(
            "lemma-11",
            "With F̂ ⊗ F̂ as the derivative, the remainder is of second order",
            "differences of the recursion",
        )
        .equal(2.0, order(&corrected), 1e-3),
    );
    report.claim(
        Claim::new(
            "eq-64",
            "With F̂ ⊗ F̂' it is of first order, so that is not the derivative",
            "differences of the recursion",
        )
        .equal(1.0, order(&printed), 1e-3)
        .erratum("bgw-eq-64"),
    );
    let panel = Panel::new(
        "",
        "size ε of the step E = εI",
        "norm of g(P + E) − P − Dg(E)",
    )
    .log_x()
    .log_y()
    .line("Lemma 11: slope 2", sizes.clone(), corrected)
    .line("with the transpose in (64): slope 1", sizes, printed);
    report.figure(
        "derivative",
        Figure::new("What the derivative of the Riccati map leaves unexplained").panel(panel),
    );
    Ok(())
}
