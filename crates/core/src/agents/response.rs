//! The full-information response to one kind of shock, aggregate or idiosyncratic, and to wedges.

use infoset_linalg::internal::{
    RootBound, any_nonzero, column, hstack, pick, reachable, reached_states, root_bound, row_norms,
    scaled, stein, times,
};

use super::wedges::Wedges;
use crate::expectations::Rule;
use crate::{LinearModel, Matrix, Result, Vector};

/// Sizes are standard deviations this many periods after a start at zero, which trends have too.
pub const HORIZON: usize = 40;

/// `y[t] = T x[t−1] + R ε[t] + v[t]` with `v[t] = J w[t] + F E v[t+1]`, for any wedges `w`.
#[derive(Clone, Debug)]
pub struct Response {
    /// The model's shocks that are `ε`.
    pub shocks: Vec<usize>,
    /// The variables that are `x`, and those whose `v[t+1]` matters.
    pub lagged: Vec<usize>,
    pub led: Vec<usize>,
    /// `T`, `R`, `J` and `F`.
    pub on_lagged: Matrix,
    pub on_shocks: Matrix,
    pub on_wedges: Matrix,
    pub on_leads: Matrix,
    /// Whether each wedge's equation applies to these shocks.
    pub applies: Vec<bool>,
    pub has_trends: bool,
    /// The other lagged variables, which nothing moves, if they have a unit root; and every variable's
    /// coefficients on them, in the model's units. Agents know them, so they enter no filter.
    pub unmoved: Vec<usize>,
    pub on_unmoved: Matrix,
}

/// The sizes of `outputs · (s[t−1], ε[t])`, where `s[t] = step · (s[t−1], ε[t])`.
pub fn sizes(step: &Matrix, outputs: &Matrix) -> Vector {
    let (m, width) = step.shape();
    let (transition, on_states) = (
        step.columns(0, m).into_owned(),
        outputs.columns(0, m).into_owned(),
    );
    let mut responses = vec![outputs.columns_range(m..width).into_owned()];
    let mut states = step.columns_range(m..width).into_owned();
    for _ in 1..HORIZON {
        responses.push(times(&on_states, &states));
        states = times(&transition, &states);
    }
    row_norms(&hstack(&responses.iter().collect::<Vec<_>>()))
}

impl Response {
    /// The solution of `model` for the listed shocks, with a wedge in each of `rows` that applies.
    pub fn new(
        model: &LinearModel,
        shocks: Vec<usize>,
        rows: &[usize],
        applies: Vec<bool>,
    ) -> Result<Self> {
        let n = model.current.nrows();
        let led: Vec<usize> = (0..n)
            .filter(|&j| any_nonzero(column(&model.lead, j)))
            .collect();
        let wedges = Matrix::from_fn(n, rows.len(), |i, j| f64::from(applies[j] && rows[j] == i));
        let (k, q) = (shocks.len(), rows.len());
        let forced = LinearModel::new(
            model.lag.clone(),
            model.current.clone(),
            model.lead.clone(),
            hstack(&[
                &model.shock.select_columns(&shocks),
                &wedges,
                &model.lead.select_columns(&led),
            ]),
        )?;
        let solution = forced.solution(Rule::new(&forced).as_ref())?;
        let mut lagged = reached_states(&solution.transition, &solution.impact);
        lagged.retain(|&j| any_nonzero(column(&model.lag, j)));
        let has_trends = |listed: &[usize]| {
            let own = pick(&solution.transition, listed, listed.iter().copied());
            !listed.is_empty() && root_bound(&own, listed.len()) != RootBound::Stable
        };
        let mut unmoved = model.lagged_variables();
        unmoved.retain(|j| !lagged.contains(j));
        if !has_trends(&unmoved) {
            unmoved.clear();
        }
        Ok(Self {
            has_trends: has_trends(&lagged),
            on_lagged: solution.transition.select_columns(&lagged),
            on_unmoved: solution.transition.select_columns(&unmoved),
            unmoved,
            on_shocks: solution.impact.columns(0, k).into_owned(),
            on_wedges: solution.impact.columns(k, q).into_owned(),
            on_leads: solution.impact.columns_range(k + q..).into_owned(),
            shocks,
            lagged,
            led,
            applies,
        })
    }

    /// The variances behind the [`sizes`] of the variables, if white noise has this impact on them.
    pub fn variances(&self, impact: &Matrix) -> Vector {
        let outputs = hstack(&[&self.on_lagged, impact]);
        sizes(&outputs.select_rows(&self.lagged), &outputs).map(|x| x * x)
    }

    /// Measures the variables and the wedges in these units.
    pub fn rescale(&mut self, variables: &[f64], wedges: &[f64]) {
        let of = |listed: &[usize]| listed.iter().map(|&j| variables[j]).collect::<Vec<_>>();
        self.on_lagged = scaled(&self.on_lagged, variables, &of(&self.lagged));
        self.on_shocks = scaled(&self.on_shocks, variables, &vec![1.0; self.shocks.len()]);
        self.on_wedges = scaled(&self.on_wedges, variables, wedges);
        self.on_leads = scaled(&self.on_leads, variables, &of(&self.led));
    }

    /// The variables that wedges can move.
    pub fn moved(&self) -> Vec<usize> {
        let through = |listed: &[usize], loadings: &Matrix, from, to| {
            let at = listed.iter().position(|&j| j == from);
            at.is_some_and(|at| loadings[(to, at)] != 0.0)
        };
        reachable(
            self.on_wedges.nrows(),
            |j| self.on_wedges.row(j).iter().any(|&x| x != 0.0),
            |from, to| {
                through(&self.lagged, &self.on_lagged, from, to)
                    || through(&self.led, &self.on_leads, from, to)
            },
        )
    }

    /// `v[t]` in terms of `φ[t]`.
    pub fn forced(&self, wedges: &Wedges) -> Result<Matrix> {
        let (direct, forecast) = (times(&self.on_wedges, &wedges.loadings), wedges.forecast());
        if self.led.is_empty() {
            return Ok(direct);
        }
        let ahead = self.on_leads.select_rows(&self.led);
        let led = stein(&ahead, &forecast, &direct.select_rows(&self.led))?;
        Ok(direct + times(&self.on_leads, &times(&led, &forecast)))
    }
}
