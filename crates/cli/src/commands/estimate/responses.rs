//! Responses with posterior bands.

use infoset::Matrix;
use infoset_estimate::Draws;
use infoset_plot::Panel;
use rayon::prelude::*;

use crate::commands::{check_size, numbered};
use crate::estimation::Target;
use crate::failure::positions;
use crate::report::{Grid, Report};
use crate::solve::names;
use crate::{Result, inform};

/// The model is solved again at this many draws, evenly spaced.
const SOLVED: usize = 500;

/// The rows of the variables to show; those in the data if none is named.
pub fn rows(target: &Target, variables: &[String], periods: usize) -> Result<Vec<usize>> {
    let rows = match variables {
        [] => target.sample.rows.clone(),
        _ => positions(
            variables,
            &names(target.model.variables()),
            "variable",
            "the list of variables",
        )?,
    };
    let sizes = [SOLVED, periods, rows.len(), target.model.shocks().len()];
    check_size("the responses at each draw", &sizes)?;
    Ok(rows)
}

/// The 5%, 50% and 95% points of each response, period by period.
pub fn add(report: &mut Report, target: &Target, draws: &Draws, rows: &[usize], periods: usize) {
    let total = draws.chains() * draws.length();
    let count = SOLVED.min(total);
    let responses = |i: usize| -> Result<Vec<Matrix>> {
        let at = (2 * i + 1) * total / (2 * count);
        let values = draws.values(at / draws.length(), at % draws.length());
        let process = target.solved(values)?.actual()?;
        let shown = process.observing(process.observation().select_rows(rows))?;
        Ok(shown.impulse_responses(periods)?)
    };
    let all: Vec<_> = (0..count).into_par_iter().map(responses).collect();
    let solved: Vec<_> = all.iter().flatten().collect();
    if let Some(Err(failure)) = all.iter().find(|result| result.is_err()) {
        inform(&format!(
            "warning: the bands leave out {} of {count} draws; at the first, {failure}",
            count - solved.len()
        ));
    }
    let variables = target.model.variables();
    let shown: Vec<String> = rows.iter().map(|&i| variables[i].name.clone()).collect();
    let (labels, times) = numbered(0, periods);
    for (k, shock) in names(target.model.shocks()).iter().enumerate() {
        let entries = || solved.iter().flat_map(|path| path.iter());
        let largest = entries().fold(0.0, |most, impact| impact.column(k).amax().max(most));
        if largest == 0.0 {
            continue;
        }
        let [median, lower, upper] = [0.5, 0.05, 0.95].map(|share| {
            Matrix::from_fn(periods, rows.len(), |t, i| {
                let mut values: Vec<f64> = solved.iter().map(|path| path[t][(i, k)]).collect();
                let rank = (share * (values.len() - 1) as f64).round() as usize;
                let value = *values.select_nth_unstable_by(rank, f64::total_cmp).1;
                // Next to the largest response, this is a rounding error.
                if value.abs() < 1e-13 * largest {
                    0.0
                } else {
                    value
                }
            })
        });
        let panel = |(i, name): (usize, &String)| {
            let column = |matrix: &Matrix| matrix.column(i).iter().copied().collect::<Vec<_>>();
            Panel::new(name, format!("periods after {shock}"), "deviation")
                .band("90% band", times.clone(), column(&lower), column(&upper))
                .line("posterior median", times.clone(), column(&median))
                .horizontal("", 0.0)
        };
        let (file, title) = (
            format!("irf-{shock}"),
            format!("Responses to one standard deviation in {shock}"),
        );
        report.figure(&file, &title, shown.iter().enumerate().map(panel));
        let parts = [("median", &median), ("5%", &lower), ("95%", &upper)];
        let grid = Grid::new(title, "period", &labels).side_by_side(&shown, &parts);
        report.file(&file, grid);
    }
}
