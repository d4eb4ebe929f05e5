//! Singleton's asset market, for the solver and for the projection oracle.

use infoset::{AgentsModel, LinearModel, Matrix};
use infoset_oracles::projection::{Economy, Row};
use nalgebra::dmatrix;

use crate::{Result, VARIANTS, shrinkage};

/// The periods of the responses that are compared.
const HORIZON: usize = 20;
const SIGNAL: usize = 1;
const VALUATION: usize = 2;
const PRICE: usize = 3;
const NOISE: usize = 2;

/// The equations in supply, a trader's signal, the trader's valuation and the price, in each variant.
pub struct Market(Vec<Economy>);

impl Default for Market {
    fn default() -> Self {
        Self((0..VARIANTS).map(|k| economy(0.9 * shrinkage(k))).collect())
    }
}

impl Market {
    /// The responses of every variable to every shock, by the solver at this tolerance.
    pub fn solved(&self, variant: usize, tolerance: f64) -> Result<Vec<f64>> {
        let economy = self.0[variant].clone();
        let equations =
            LinearModel::new(economy.lag, economy.current, economy.lead, economy.shock)?;
        let solution = AgentsModel::new(equations, economy.agents)?
            .with_choice(VALUATION, 0, VALUATION)?
            .with_average(PRICE, PRICE)?
            .with_idiosyncratic(&economy.idiosyncratic)?
            .with_tolerance(tolerance)?
            .solve()?;
        Ok(entries(&solution.variables.impulse_responses(HORIZON)?))
    }

    /// The same by projection on moving averages with this many lags.
    pub fn projected(&self, variant: usize, lags: usize, tolerance: f64) -> Result<Vec<f64>> {
        let found = self.0[variant].solve(lags.max(HORIZON), tolerance);
        Ok(entries(
            &found.ok_or("the projection does not settle")?.responses[..HORIZON],
        ))
    }
}

fn entries(responses: &[Matrix]) -> Vec<f64> {
    responses.iter().flatten().copied().collect()
}

fn economy(persistence: f64) -> Economy {
    let (mut lag, mut lead) = (Matrix::zeros(4, 4), Matrix::zeros(4, 4));
    (lag[(0, 0)], lead[(VALUATION, PRICE)]) = (-persistence, -0.95);
    let mut rows = vec![Row::default(); 4];
    (rows[VALUATION].agent, rows[VALUATION].chooses) = (Some(0), Some(VALUATION));
    rows[PRICE].average = Some(PRICE);
    Economy {
        lag,
        current: dmatrix![
             1.0, 0.0,  0.0, 0.0;
            -1.0, 1.0,  0.0, 0.0;
             0.0, 0.0,  1.0, 0.0;
             1.0, 0.0, -1.0, 1.0
        ],
        lead,
        expected: Matrix::zeros(4, 4),
        shock: dmatrix![-0.05, 0.0, 0.0; 0.0, 0.0, -0.1; 0.0, 0.0, 0.0; 0.0, 1.0, 0.0],
        rows,
        agents: vec![vec![SIGNAL, PRICE]],
        idiosyncratic: vec![NOISE],
    }
}
