//! Solving a file of matrices in BGW's form.

use infoset::{Equilibrium, Matrix, Selection, Vector};
use infoset_model::MatrixFile;
use nalgebra::stack;

use super::{ForwardEquations, Partial, Solution, explained};
use crate::names::positions;
use crate::{Information, Result, memory};

pub(super) fn solve(file: &MatrixFile, information: &Information) -> Result<Solution> {
    // Indicators with a name of their own can be shown and observed like any variable.
    let count = file.variables().len();
    memory::solution(count, 0, file.shocks().len(), true)?;
    let named: Vec<usize> = (0..file.indicator_names().len())
        .filter(|&i| !file.variables().contains(&file.indicator_names()[i]))
        .collect();
    let variables: Vec<String> = file
        .variables()
        .iter()
        .chain(named.iter().map(|&i| &file.indicator_names()[i]))
        .cloned()
        .collect();
    let shown = stack![Matrix::identity(count, count); file.indicators().select_rows(&named)];

    let reduced = file.form()?.reduce()?;
    let first_state = count - reduced.economy.transition().nrows();
    let states = file.variables()[first_state..].to_vec();
    let form = match information.observed() {
        Some(names) if names == file.indicator_names() => file.form()?,
        Some([only]) if only == "nothing" && !variables.contains(only) => {
            file.form_observing(&Matrix::zeros(0, count))?
        }
        Some(names) => {
            let rows = positions(
                names,
                &variables,
                "variable",
                "the list of what agents observe",
            )?;
            file.form_observing(&shown.select_rows(&rows))?
        }
        None => file.form_observing(&shown.rows(first_state, states.len()).into_owned())?,
    };
    let selection = if information.is_full() {
        Selection::Minimal
    } else {
        information.selection()
    };
    let own = form.with_selection(selection).solve().map_err(|error| {
        explained(error, &states, &variables, |row| {
            format!("row {} of equation (1)", row + 1)
        })
    })?;
    let equilibrium = Equilibrium::new(
        own.filter().clone(),
        &shown * own.on_states(),
        &shown * own.on_estimates(),
    )?;

    let (loading, shocks) = (reduced.economy.shock_loading(), file.shocks().to_vec());
    // Each shock is the innovation of the first state that it moves.
    let first_moved: Vec<usize> = loading
        .column_iter()
        .filter_map(|column| column.iter().position(|&x| x != 0.0))
        .collect();
    Ok(Solution {
        shock_factor: loading.select_rows(&first_moved),
        steady_state: Vector::zeros(variables.len()),
        start: Ok(Vector::zeros(0)),
        lagged: Vec::new(),
        slopes: Ok(Vector::zeros(file.observables().len())),
        informed: equilibrium.full_information()?,
        partial: (!information.is_full()).then(|| Partial {
            equilibrium,
            choices: reduced
                .choices
                .iter()
                .map(|&j| variables[j].clone())
                .collect(),
            chosen_in: Vec::new(),
            forward: ForwardEquations::none(),
        }),
        determinacy: Some(reduced.determinacy.clone()),
        loss: None,
        several: None,
        observables: file.observables().to_vec(),
        takes_logs_of_data: false,
        measurement_covariance: Matrix::zeros(file.observables().len(), file.observables().len()),
        variables,
        shocks,
        states,
    })
}
