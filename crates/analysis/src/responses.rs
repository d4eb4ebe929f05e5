//! Impulse responses.

use infoset::{Matrix, StateSpace};

use crate::names::{numbered, select};
use crate::{Economy, Labelled, Result, View, Views, memory};

/// The shocks whose responses are computed together.
const AT_ONCE: usize = 256;

/// What [`Economy::responses`] gives: by default 40 periods of every variable, after one standard
/// deviation of each shock.
#[derive(Clone, Debug)]
pub struct ResponseOptions {
    variables: Vec<String>,
    shocks: Vec<String>,
    periods: usize,
    relative: bool,
}

impl Default for ResponseOptions {
    fn default() -> Self {
        Self {
            variables: Vec::new(),
            shocks: Vec::new(),
            periods: 40,
            relative: false,
        }
    }
}

impl ResponseOptions {
    variables_option!();

    /// Reports only these shocks, in this order. An empty list leaves all.
    #[must_use]
    pub fn shocks(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.shocks = names.into_iter().map(Into::into).collect();
        self
    }

    /// The length of the responses, the impact included.
    #[must_use]
    pub fn periods(mut self, periods: usize) -> Self {
        self.periods = periods;
        self
    }

    /// Whether each shock has size 100, as under Dynare's `relative_irf`.
    #[must_use]
    pub fn relative(mut self, relative: bool) -> Self {
        self.relative = relative;
        self
    }
}

/// Impulse responses. Correlated shocks are orthogonalised in the order of their declaration.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Responses {
    /// One for each shock.
    pub shocks: Vec<ShockResponses>,
    /// Whether the shocks have size 100, in place of one standard deviation.
    pub is_relative: bool,
}

/// The responses to one shock.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ShockResponses {
    /// The shock's name.
    pub shock: String,
    /// Whether it has any variance of its own. If not, every response is zero.
    pub is_active: bool,
    /// Each variable's (columns) deviation in each period (rows), from 0.
    pub paths: Views<Labelled>,
}

impl Responses {
    /// The responses to the shock with this name.
    pub fn to(&self, shock: &str) -> Option<&Views<Labelled>> {
        let found = self.shocks.iter().find(|one| one.shock == shock);
        found.map(|one| &one.paths)
    }

    /// A variable's actual path after a shock, from the impact on.
    pub fn get(&self, shock: &str, variable: &str) -> Option<&[f64]> {
        self.to(shock)?.actual.column(variable)
    }
}

impl Economy {
    /// The responses to each shock.
    pub fn responses(&self, options: &ResponseOptions) -> Result<Responses> {
        let (solution, periods) = (&self.solution, options.periods);
        let (rows, names) = solution.select(&options.variables)?;
        let (columns, _) = select(&options.shocks, &solution.shocks, "shock")?;
        let is_partial = solution.partial.is_some();
        let count = if is_partial { 3 } else { 1 };
        memory::responses(periods, rows.len(), columns.len(), count, AT_ONCE)?;
        let actual = solution.process(View::Estimates, &rows)?;
        let benchmark = is_partial
            .then(|| solution.process(View::FullInformation, &rows))
            .transpose()?;
        let size = |shock: usize| match options.relative && solution.is_active(shock) {
            true => 100.0 / solution.shock_factor[(shock, shock)],
            false => 1.0,
        };
        let labels = numbered(0, periods);
        let mut found = Vec::with_capacity(columns.len());
        for columns in columns.chunks(AT_ONCE) {
            let respond = |model: &StateSpace| -> Result<Vec<Matrix>> {
                self.monitor().check()?;
                let loading = model.shock_loading().select_columns(columns);
                let moved = StateSpace::new(
                    model.transition().clone(),
                    loading,
                    model.observation().clone(),
                )?;
                Ok(moved.impulse_responses(periods)?)
            };
            let (both, informed) = (
                respond(&actual)?,
                benchmark.as_ref().map(respond).transpose()?,
            );
            for (k, &shock) in columns.iter().enumerate() {
                let path = |by_period: &[Matrix], first: usize| {
                    let mut path = Matrix::zeros(periods, rows.len());
                    for (mut row, impact) in path.row_iter_mut().zip(by_period) {
                        row.tr_copy_from(&impact.view((first, k), (rows.len(), 1)));
                    }
                    Labelled::new("period", &labels, &names, path * size(shock))
                };
                let paths = Views {
                    actual: path(&both, 0),
                    estimates: is_partial.then(|| path(&both, rows.len())),
                    full_information: informed.as_ref().map(|informed| path(informed, 0)),
                };
                found.push(ShockResponses {
                    shock: solution.shocks[shock].clone(),
                    is_active: solution.is_active(shock),
                    paths,
                });
            }
        }
        Ok(Responses {
            shocks: found,
            is_relative: options.relative,
        })
    }
}
