//! What only files hold: the draws, priors beside posteriors, traces, and responses with bands.

use infoset_analysis::{Densities, Labelled, ResponseBand, Sampled, Sampler};
use infoset_plot::Panel;

use crate::panels::{self, MOST_PANELS};
use crate::{Grid, Report};

/// A trace shows no more draws or chains than these.
const TRACED: (usize, usize) = (400, 4);

pub fn add_draws<'a>(report: &mut Report<'a>, sampled: &'a Sampled) {
    report.draws(sampled);
    report.figure("posteriors", "Priors and posteriors", || {
        sampled.densities().map(prior_and_posterior).collect()
    });
    // Particles have no order to trace.
    if sampled.sampler == Sampler::Metropolis {
        report.figure("traces", "Traces", || traces(sampled));
    }
}

fn prior_and_posterior(densities: Densities) -> Panel {
    let mut panel = Panel::new(&densities.parameter, "", "density");
    for (label, curve) in [
        ("posterior", densities.posterior),
        ("prior", densities.prior),
    ] {
        if let Some(curve) = curve {
            panel = panel.line(label, curve.values, curve.heights);
        }
    }
    panel.vertical("posterior mode", densities.mode)
}

fn traces(sampled: &Sampled) -> Vec<Panel> {
    let draws = &sampled.draws;
    let shown = || (0..draws.length()).step_by(draws.length().div_ceil(TRACED.0));
    let panel = |name: &str, value: &dyn Fn(usize, usize) -> f64| {
        (0..draws.chains().min(TRACED.1)).fold(Panel::new(name, "draw", ""), |panel, chain| {
            panel.line(
                format!("chain {}", chain + 1),
                shown().map(|draw| (draw + 1) as f64),
                shown().map(|draw| value(chain, draw)),
            )
        })
    };
    let height = panel("log posterior", &|chain, draw| {
        draws.log_posterior(chain, draw)
    });
    let others = (sampled.summaries.iter().enumerate())
        .map(|(i, one)| panel(&one.name, &|chain, draw| draws.values(chain, draw)[i]));
    [height].into_iter().chain(others).collect()
}

pub fn add_band<'a>(report: &mut Report<'a>, band: &'a ResponseBand) {
    let ResponseBand {
        shock,
        median,
        lower,
        upper,
        ..
    } = band;
    let (file, title) = (
        format!("irf-{shock}"),
        format!("Responses to one standard deviation in {shock}"),
    );
    let panel = move |(i, name): (usize, &String)| {
        let times = || panels::numbered(0, median);
        let column = |table: &Labelled| table.column_at(i).to_vec();
        Panel::new(name, format!("periods after {shock}"), "deviation")
            .band("90% band", times(), column(lower), column(upper))
            .line("posterior median", times(), column(median))
            .horizontal("", 0.0)
    };
    report.figure(&file, &title, move || {
        let names = median.columns().iter().enumerate();
        names.take(MOST_PANELS).map(panel).collect()
    });
    report.file(&file, move || {
        Grid::side_by_side(&title, &[("median", median), ("5%", lower), ("95%", upper)])
    });
}
