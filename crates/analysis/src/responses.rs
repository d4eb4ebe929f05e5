//! Impulse responses.

use infoset::{Matrix, StateSpace};

use crate::names::{numbered, select};
use crate::{Economy, Labelled, Result, View, Views, memory};

/// The shocks whose responses are computed together.
const AT_ONCE: usize = 64;

/// What [`Economy::responses`] gives: by default 40 periods of every variable, after one standard
/// deviation of each shock.
#[derive(Clone, Debug)]
pub struct ResponseOptions {
    variables: Vec<String>,
    shocks: Vec<String>,
    periods: usize,
    relative: bool,
    orders: usize,
}

impl Default for ResponseOptions {
    fn default() -> Self {
        Self {
            variables: Vec::new(),
            shocks: Vec::new(),
            periods: 40,
            relative: false,
            orders: 0,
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

    /// Also gives the agents' average expectations of order 1, 2, …, `orders`.
    #[must_use]
    pub fn orders(mut self, orders: usize) -> Self {
        self.orders = orders;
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
    /// The correlated shocks, in the order in which they are orthogonalised.
    pub orthogonalised: Vec<String>,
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
    /// If they were asked for, each agent's name and its average expectations, from order 1 on: the mean
    /// of the members' estimates, the mean of their estimates of that, and so on.
    pub average_expectations: Vec<(String, Vec<Labelled>)>,
}

impl ShockResponses {
    /// Where agents know different things, each one's name and its errors: the variables less its estimates.
    pub fn errors(&self) -> Vec<(String, Labelled)> {
        let actual = &self.paths.actual;
        let errors = |(name, estimates): &(String, Labelled)| {
            let mut errors = actual.values() - estimates.values();
            // What is left of a variable that the agent knows is the error of the solution.
            for (mut error, path) in errors.column_iter_mut().zip(actual.values().column_iter()) {
                if error.amax() <= 1e-8 * path.amax()
                    || error.amax() <= 1e-10 * actual.values().amax()
                {
                    error.fill(0.0);
                }
            }
            (name.clone(), actual.with_values(errors))
        };
        self.paths.agents.iter().map(errors).collect()
    }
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
    /// For each information set, the average expectations of the variables, order by order. `both` is
    /// the view of the estimates.
    fn hierarchies(
        &self,
        both: &StateSpace,
        rows: &[usize],
        orders: usize,
    ) -> Result<Vec<(String, StateSpace)>> {
        let of_agent = |at: usize| {
            let process = match &self.solution.several {
                Some(several) => several.solution.average_expectations(at, rows, orders)?,
                // Those who all know the same expect each other's expectations exactly.
                None => {
                    let repeated = (0..orders * rows.len()).map(|i| rows.len() + i % rows.len());
                    both.observing(both.observation().select_rows(&Vec::from_iter(repeated)))?
                }
            };
            Ok((self.information.agents()[at].name.clone(), process))
        };
        (0..self.solution.information_sets())
            .filter(|_| orders > 0)
            .map(of_agent)
            .collect()
    }

    /// The responses to each shock.
    pub fn responses(&self, options: &ResponseOptions) -> Result<Responses> {
        let (solution, periods) = (&self.solution, options.periods);
        let (rows, names) = solution.select(&options.variables)?;
        let (columns, _) = select(&options.shocks, &solution.shocks, "shock")?;
        self.warn_if_beliefs_are_explosive()?;
        let (is_partial, sets) = (solution.is_partial(), solution.information_sets());
        let count = 1 + sets + usize::from(is_partial) + sets * options.orders;
        let actual = solution.process(View::Estimates, &rows)?;
        let benchmark = is_partial
            .then(|| solution.process(View::FullInformation, &rows))
            .transpose()?;
        memory::responses(
            periods,
            rows.len(),
            columns.len(),
            count,
            AT_ONCE,
            actual.states(),
        )?;
        let hierarchies = self.hierarchies(&actual, &rows, options.orders)?;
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
            let averages = (hierarchies.iter())
                .map(|(name, process)| Ok((name.clone(), respond(process)?)))
                .collect::<Result<Vec<_>>>()?;
            for (k, &shock) in columns.iter().enumerate() {
                let path = |by_period: &[Matrix], first: usize| {
                    let mut path = Matrix::zeros(periods, rows.len());
                    for (mut row, impact) in path.row_iter_mut().zip(by_period) {
                        row.tr_copy_from(&impact.view((first, k), (rows.len(), 1)));
                    }
                    Labelled::new("period", &labels, &names, path * size(shock))
                };
                let parts = (0..=sets).map(|part| path(&both, part * rows.len()));
                let paths = solution.as_views(
                    parts.collect(),
                    informed.as_ref().map(|informed| path(informed, 0)),
                );
                let hierarchy = |(name, orders): &(String, Vec<Matrix>)| {
                    (
                        name.clone(),
                        Vec::from_iter(
                            (0..options.orders).map(|order| path(orders, order * rows.len())),
                        ),
                    )
                };
                found.push(ShockResponses {
                    shock: solution.shocks[shock].clone(),
                    is_active: solution.is_active(shock),
                    paths,
                    average_expectations: averages.iter().map(hierarchy).collect(),
                });
            }
        }
        Ok(Responses {
            shocks: found,
            is_relative: options.relative,
            orthogonalised: solution.correlated_shocks(),
        })
    }
}
