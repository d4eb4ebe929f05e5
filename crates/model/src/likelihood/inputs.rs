//! What a likelihood requires of the model, the names and the data.

use crate::compile::Kind;
use crate::fault::{self, Fault};
use crate::{Error, ErrorKind, Matrix, Model};

pub fn check_model(model: &Model, is_partial: bool) -> fault::Result<()> {
    let at = model.context.at;
    match &model.structure.objective {
        Some(Err(fault)) => Err(fault.clone()),
        Some(Ok(objective)) => Err(Fault::unsupported(
            objective.at,
            "a model with a linear-quadratic planner has no `Likelihood`",
        )
        .help("solve the policy problem that `with_estimates` and `linearize` give")),
        None if is_partial && model.requires_full_information() => Err(Fault::unsupported(
            at,
            "the planner's problem is not linear-quadratic, so it can be solved only under full information",
        )),
        None if model.observables().is_empty() => Err(Fault::value(
            at,
            "the model does not say which variables are in the data",
        )
        .help("list them in `varobs`")),
        None => Ok(()),
    }
}

pub fn positions(model: &Model, names: &[String]) -> Result<Vec<usize>, Error> {
    let position = |name: &String| match model.structure.symbols.get(name) {
        Some((Kind::Variable, i)) => Ok(i),
        _ => Err(Error::new(
            ErrorKind::Name,
            format!("agents cannot observe `{name}`, which is not a variable"),
        )
        .suggesting(name, model.variables().iter().map(|known| &*known.name))),
    };
    names.iter().map(position).collect()
}

/// The data in the units of the linear system.
pub fn prepare(model: &Model, data: Matrix) -> Result<Matrix, Error> {
    let names = model.observables();
    if data.ncols() != names.len() || data.nrows() == 0 {
        let message = format!(
            "the data have {} and {}, but need at least one row, and a column for each of {}",
            fault::count(data.nrows(), "row"),
            fault::count(data.ncols(), "column"),
            fault::list(names.iter().map(String::as_str))
        );
        return Err(Error::new(ErrorKind::Value, message));
    }
    let in_logs = model.takes_logs_of_data();
    let is_unusable = |&x: &f64| x.is_infinite() || (in_logs && x <= 0.0);
    let Some(place) = data.iter().position(is_unusable) else {
        return Ok(if in_logs { data.map(f64::ln) } else { data });
    };
    let (name, period) = (&names[place / data.nrows()], place % data.nrows() + 1);
    let message = format!("`{name}` is {} in period {period} of the data", data[place]);
    let error = Error::new(ErrorKind::Value, message);
    Err(if data[place].is_finite() {
        error.with_help("`loglinear` takes the data's logarithm; add `logdata` if they are in logs")
    } else {
        error
    })
}
