//! The work that one row of the comparison times.

use infoset::{Matrix, StateSpace};
use infoset_bench::{
    Case, Lyapunov, Market, Result, Riccati, Series, make_gaps, new_keynesian, news_and_noise,
    nominal_spending, repeated, sectors, smets_wouters, smets_wouters_with_private_signals,
};
use infoset_model::{Declarations, Likelihood};
use serde_json::{Value, json};

pub enum Work {
    Lyapunov(Lyapunov),
    Riccati(Riccati),
    Filter(Series),
    Step {
        case: Box<Case>,
        likelihood: Box<Likelihood>,
        agents_observe: Option<Vec<String>>,
        gradient: bool,
    },
    /// By projection if there are `lags`, and otherwise by the solver.
    Market {
        market: Market,
        lags: Option<usize>,
        tolerance: f64,
    },
    /// Under full, common and dispersed information.
    Posteriors {
        case: Box<Case>,
        draws: usize,
    },
    /// The step to the likelihood when firms have private signals.
    Private {
        case: Box<Case>,
        likelihood: Box<Likelihood>,
    },
}

impl Work {
    /// | Key | Value |
    /// |---|---|
    /// | `work` | `lyapunov`, `riccati`, `filter`, `step`, `market`, `posteriors` or `private` |
    /// | `states`, or else `model` | The size of a random input, or the name of an example |
    /// | `periods` | The length to which the sample is repeated, if any |
    /// | `gaps`, `measurement_errors`, `gradient` | `true` to have them |
    /// | `agents_observe` | Names, if agents do not see everything |
    /// | `tolerance`, `lags` | For the market; with `lags`, it is solved by projection |
    /// | `draws` | The length of each chain of the posteriors |
    pub fn new(description: &Value) -> Result<Self> {
        let count = |key: &str| description[key].as_u64().map(|count| count as usize);
        let states = || count("states").ok_or("give `states` or `model`");
        let prepare = |data: &mut Matrix| {
            if let Some(periods) = count("periods") {
                *data = repeated(data, periods);
            }
            if description["gaps"] == true {
                make_gaps(data);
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
                prepare(&mut series.data);
                Self::Filter(series)
            }
            Some("step") => {
                let mut case = match description["model"] {
                    Value::Null => sectors(states()?)?,
                    _ => example(description)?,
                };
                prepare(&mut case.data);
                let agents_observe: Option<Vec<String>> =
                    serde_json::from_value(description["agents_observe"].clone())?;
                Self::Step {
                    likelihood: Box::new(case.likelihood(agents_observe.as_deref())?),
                    case: Box::new(case),
                    agents_observe,
                    gradient: description["gradient"] == true,
                }
            }
            Some("market") => Self::Market {
                market: Market::default(),
                lags: count("lags"),
                tolerance: description["tolerance"]
                    .as_f64()
                    .ok_or("give `tolerance`")?,
            },
            Some("posteriors") => Self::Posteriors {
                case: Box::new(nominal_spending()?),
                draws: count("draws").ok_or("give `draws`")?,
            },
            Some("private") => {
                let case = Box::new(smets_wouters_with_private_signals()?);
                let likelihood = Box::new(case.likelihood_under(&Declarations::default())?);
                Self::Private { case, likelihood }
            }
            _ => return Err(format!("unknown work {}", description["work"]).into()),
        })
    }

    /// A log-likelihood, the entries of some matrices, or what [`Case::posterior`] gives for each posterior.
    pub fn answer(&self, variant: usize) -> Result<Vec<f64>> {
        Ok(match self {
            Self::Lyapunov(equation) => equation.solve(variant)?.data.into(),
            Self::Riccati(equation) => equation.solve(variant)?.data.into(),
            Self::Filter(series) => vec![series.log_likelihood(variant)?],
            Self::Step {
                case,
                likelihood,
                gradient: true,
                ..
            } => {
                let point = &case.points[variant];
                vec![likelihood.gradient(point, &mut point.clone())?]
            }
            Self::Step {
                case, likelihood, ..
            }
            | Self::Private { case, likelihood } => vec![likelihood.at(&case.points[variant])?],
            Self::Market {
                market,
                lags,
                tolerance,
            } => match *lags {
                Some(lags) => market.projected(variant, lags, *tolerance)?,
                None => market.solved(variant, *tolerance)?,
            },
            Self::Posteriors { case, draws } => {
                let alternatives = [
                    Declarations::full_information(),
                    Declarations::default().agent("firm observes q + noise(sigma)"),
                    Declarations::default(),
                ];
                let sample = |one| case.posterior(one, *draws, variant as u64);
                alternatives
                    .iter()
                    .map(sample)
                    .collect::<Result<Vec<_>>>()?
                    .concat()
            }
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

    pub fn inputs(&self) -> Result<Value> {
        let all = |matrices: &[Matrix]| matrices.iter().map(rows).collect::<Value>();
        Ok(match self {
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
            Self::Private { case, .. } => {
                let reached = case.approximation()?.ok_or("the equilibrium is exact")?;
                json!({"order": reached.order, "error": reached.error})
            }
            Self::Market { .. } | Self::Posteriors { .. } => {
                return Err("no other program does this work".into());
            }
        })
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
