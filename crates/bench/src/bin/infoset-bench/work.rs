//! The work that one row of the comparison times.

use infoset::{Matrix, StateSpace};
use infoset_bench::{
    Case, Lyapunov, Result, Riccati, Series, new_keynesian, news_and_noise, repeated, sectors,
    smets_wouters,
};
use infoset_model::Likelihood;
use serde_json::{Value, json};

pub enum Work {
    Lyapunov(Lyapunov),
    Riccati(Riccati),
    Filter(Series),
    Step {
        case: Box<Case>,
        likelihood: Box<Likelihood>,
        agents_observe: Option<Vec<String>>,
    },
}

impl Work {
    /// | Key | Value |
    /// |---|---|
    /// | `work` | `lyapunov`, `riccati`, `filter` or `step` |
    /// | `states`, or else `model` | The size of a random input, or the name of an example |
    /// | `periods` | The length to which the sample is repeated, if any |
    /// | `gaps`, `measurement_errors` | `true` to have them |
    /// | `agents_observe` | Names, if agents do not see everything |
    pub fn new(description: &Value) -> Result<Self> {
        let count = |key: &str| description[key].as_u64().map(|count| count as usize);
        let states = || count("states").ok_or("give `states` or `model`");
        let resize = |data: &mut Matrix| {
            if let Some(periods) = count("periods") {
                *data = repeated(data, periods);
            }
        };
        Ok(match description["work"].as_str() {
            Some("lyapunov") => Self::Lyapunov(Lyapunov::new(states()?)),
            Some("riccati") => Self::Riccati(Riccati::new(states()?)),
            Some("filter") => {
                let mut series = match description["model"] {
                    Value::Null => Series::random(states()?)?,
                    _ => Series::solved(&example(description)?)?,
                };
                resize(&mut series.data);
                Self::Filter(if description["gaps"] == true {
                    series.with_gaps()
                } else {
                    series
                })
            }
            Some("step") => {
                let mut case = match description["model"] {
                    Value::Null => sectors(states()?)?,
                    _ => example(description)?,
                };
                resize(&mut case.data);
                let agents_observe: Option<Vec<String>> =
                    serde_json::from_value(description["agents_observe"].clone())?;
                Self::Step {
                    likelihood: Box::new(case.likelihood(agents_observe.as_deref())?),
                    case: Box::new(case),
                    agents_observe,
                }
            }
            _ => return Err(format!("unknown work {}", description["work"]).into()),
        })
    }

    /// A log-likelihood, or the entries of a symmetric matrix.
    pub fn answer(&self, variant: usize) -> Result<Vec<f64>> {
        Ok(match self {
            Self::Lyapunov(equation) => equation.solve(variant)?.data.into(),
            Self::Riccati(equation) => equation.solve(variant)?.data.into(),
            Self::Filter(series) => vec![series.log_likelihood(variant)?],
            Self::Step {
                case, likelihood, ..
            } => vec![likelihood.at(&case.points[variant])?],
        })
    }

    pub fn careful_answer(&self, variant: usize) -> Result<f64> {
        match self {
            Self::Filter(series) => series.careful_log_likelihood(variant),
            Self::Step {
                case,
                agents_observe,
                ..
            } => case.careful_log_likelihood(variant, agents_observe.as_deref()),
            _ => Err("only a likelihood has a careful route".into()),
        }
    }

    pub fn inputs(&self) -> Value {
        let all = |matrices: &[Matrix]| matrices.iter().map(rows).collect::<Value>();
        match self {
            Self::Lyapunov(equation) => json!({
                "transitions": all(&equation.transitions),
                "covariance": rows(&equation.covariance),
            }),
            Self::Riccati(equation) => json!({
                "transitions": all(&equation.transitions),
                "control": rows(&equation.control),
                "state_cost": rows(&equation.state_cost),
                "control_cost": rows(&equation.control_cost),
            }),
            Self::Filter(series) => json!({
                "models": series.models.iter().map(state_space).collect::<Value>(),
                "data": rows(&series.data),
            }),
            Self::Step { case, .. } => json!({
                "text": case.text,
                "observables": case.model.observables(),
                "data": rows(&case.data),
                "names": case.names,
                "points": case.points,
            }),
        }
    }
}

fn example(description: &Value) -> Result<Case> {
    let errors = description["measurement_errors"] == true;
    match description["model"].as_str() {
        Some("new_keynesian") => new_keynesian(errors),
        Some("smets_wouters") => smets_wouters(errors),
        Some("news_and_noise") => news_and_noise(errors),
        _ => Err(format!("unknown model {}", description["model"]).into()),
    }
}

/// A missing value becomes `null`.
fn rows(matrix: &Matrix) -> Value {
    matrix
        .row_iter()
        .map(|row| row.iter().copied().collect::<Value>())
        .collect()
}

fn state_space(model: &StateSpace) -> Value {
    json!({
        "transition": rows(model.transition()),
        "shock_loading": rows(model.shock_loading()),
        "observation": rows(model.observation()),
        "noise_loading": rows(model.noise_loading()),
        "observation_intercept": model.observation_intercept().as_slice(),
    })
}
