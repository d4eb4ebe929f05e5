//! Corollary 6 and §4.2: filtering errors offset each other.

use infoset::linalg::{eigenvalues, rank};
use infoset::{Economy, Matrix, Vector};
use infoset_oracles::agents;
use infoset_oracles::dense::{gap, inverse, largest};
use infoset_oracles::random::Draws;
use infoset_plot::{Figure, Panel};

use super::noisy_output::{self, CAPITAL_SHARE, NoisyOutput, economy, horizon};
use super::scalar;
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::series::{column, steps};

/// `bgw-adding-up`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bgw-adding-up",
    title: "Filtering errors offset each other exactly",
    source: Source::Bgw,
    result: "Cor. 6",
    statement: "Agents who see output 0.5k + z + w may misjudge each term, but never the sum: H'f = 0 \
        in every period. So each indicator removes a dimension from the errors, and M has rank at \
        most r − n. In a random economy it has exactly that rank while the shocks outnumber the \
        indicators. At n = s the rank is the number of Prop. 9's roots outside the unit circle, and \
        beyond that it is zero.",
    parameters: &[
        scalar::LAMBDA,
        noisy_output::PHI,
        scalar::VAR_W,
        Parameter::count("periods", 40, "length of the simulation")
            .at_least(2.0)
            .at_most(10_000.0),
    ],
    data: None,
    run,
};

fn run(inputs: &Inputs) -> Result<Report> {
    let (model, periods) = (
        NoisyOutput::from_inputs(inputs)?.matrices(),
        inputs.count("periods")?,
    );
    let filter = economy(&model)?.filter()?;
    let settled = agents::settled(&model, horizon(filter.error_persistence())?);
    let mut draws = Draws::new(inputs.seed());
    let shocks = draws.matrix(periods, 2);
    let path = filter
        .joint_process()?
        .propagate(&Vector::zeros(6), &shocks)?;
    let errors = path.states.columns(3, 3).into_owned();
    let run = agents::history(&model, &settled.gain, &shocks);
    let (h, m) = (&model.indicators, filter.error_covariance());

    let mut report = Report::default();
    report.claim(
        Claim::new(
            "errors",
            "The errors of (22) are those that agents make (relative gap)",
            "the economy run forward, with the gain from Riccati iteration",
        )
        .equal(0.0, gap(&(run.states - run.estimates), &errors), 1e-7),
    );
    report.claim(
        Claim::new(
            "adding-up",
            "H'f is zero in every period (relative to the largest error)",
            "Corollary 6",
        )
        .equal(
            0.0,
            largest(&(&errors * h.transpose())) / largest(&errors),
            1e-9,
        ),
    );
    report.claim(
        Claim::new(
            "covariance",
            "M is the limit of M_t (relative gap)",
            "Riccati iteration",
        )
        .equal(0.0, gap(&settled.error, m), 1e-8),
    );
    report.claim(
        Claim::new("null-space", "H'M is zero (relative to M)", "Corollary 6").equal(
            0.0,
            largest(&(h * m)) / largest(m),
            1e-10,
        ),
    );
    report.claim(
        Claim::new(
            "eq-66",
            "The gains on the three terms of output add up to one: H'β̃ = 1",
            "equation (66)",
        )
        .equal(1.0, (h * filter.parallel_gain())[0], 1e-10),
    );

    let offsetting = Panel::new(
        "Errors in the terms of output",
        "period t",
        "true less estimated",
    )
    .bars(
        "capital",
        steps(periods),
        column(&(&errors * CAPITAL_SHARE), 0),
    )
    .bars("technology", steps(periods), column(&errors, 1))
    .bars("noise", steps(periods), column(&errors, 2));
    let ranks = ranks(&mut report, &mut draws)?;
    report.figure(
        "adding-up",
        Figure::new("The adding-up constraint")
            .panel(offsetting)
            .panel(ranks),
    );
    Ok(report)
}

/// The rank of `M` as the agents of one random economy are given more indicators.
fn ranks(report: &mut Report, draws: &mut Draws) -> Result<Panel> {
    const STATES: usize = 6;
    const SHOCKS: usize = 3;
    let (f, loading, all) = (
        draws.transition(STATES, 1.05),
        draws.matrix(STATES, SHOCKS),
        draws.matrix(STATES, STATES),
    );
    let mut ranks = Vec::new();
    for n in 1..=STATES {
        let h = all.rows(0, n).into_owned();
        let (expected, oracle) = if n < SHOCKS {
            (STATES - n, "r − n")
        } else if n == SHOCKS {
            let unexplained =
                Matrix::identity(STATES, STATES) - &loading * inverse(&(&h * &loading)) * &h;
            let roots = eigenvalues(&(unexplained * &f))?;
            (
                roots.iter().filter(|root| root.norm() > 1.0).count(),
                "count of Prop. 9's roots outside the unit circle",
            )
        } else {
            (0, "Prop. 9, for n > s")
        };
        let filter = Economy::from_loading(f.clone(), loading.clone(), h)?.filter()?;
        let found = rank(filter.error_covariance())? as f64;
        report.claim(
            Claim::new(
                format!("rank-{n}"),
                format!("The rank of M with r = {STATES}, s = {SHOCKS} and n = {n}"),
                oracle,
            )
            .equal(expected as f64, found, 0.0),
        );
        ranks.push(found);
    }
    let counts: Vec<f64> = (1..=STATES).map(|n| n as f64).collect();
    Ok(Panel::new(
        format!("A random economy: {STATES} states, {SHOCKS} shocks"),
        "indicators n",
        "rank",
    )
    .line(
        "the bound r − n",
        counts.clone(),
        counts.iter().map(|n| STATES as f64 - n),
    )
    .points("rank of M", counts, ranks))
}
