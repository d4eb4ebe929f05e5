//! Svensson's (2006) slides on optimal policy with partial information.

mod derivation;
mod edges;
mod estimation;
mod instrument_rules;
mod kalman_filter;
mod own_models;
mod policy;
mod potential_output;
mod refusals;
mod simple_rules;
mod weights;

use infoset::nalgebra::stack;
use infoset::{Error, Matrix, PolicyModel, PolicyOutcome};
use infoset_oracles::policy::Problem;
use infoset_oracles::random::Draws;

/// The matrices of (1)–(4), each pair as (actual, estimated).
#[derive(Clone, Debug)]
pub struct RandomModel {
    pub states: usize,
    pub dynamics: (Matrix, Matrix),
    pub instruments: Matrix,
    pub lead: Matrix,
    pub shock_covariance: Matrix,
    pub targets: (Matrix, Matrix),
    pub instrument_targets: Matrix,
    pub weights: Matrix,
    pub discount: f64,
    pub indicators: (Matrix, Matrix),
    pub noise_covariance: Matrix,
}

impl RandomModel {
    /// One to three states, up to three forward-looking variables, one or two instruments, and `Ω`
    /// and both covariances of any rank.
    pub fn new(draws: &mut Draws) -> Self {
        let (states, forward, instruments) =
            (draws.count(1, 3), draws.count(0, 3), draws.count(1, 2));
        let (z, indicators) = (states + forward, draws.count(1, states));
        let mut dynamics = draws.matrix(z, z) * 0.3;
        dynamics
            .view_mut((states, states), (forward, forward))
            .fill_diagonal(1.5);
        let (lead_rank, shocks, noises) = (
            draws.count(forward.min(1), forward),
            draws.count(1, states),
            draws.count(0, indicators),
        );
        let targets = z + instruments;
        let weights = draws.basis(targets);
        Self {
            states,
            dynamics: (dynamics, draws.matrix(z, z) * 0.15),
            instruments: draws.matrix(z, instruments),
            lead: draws.matrix(forward, lead_rank) * draws.matrix(lead_rank, forward) * 0.4,
            shock_covariance: draws.covariance(states, shocks),
            targets: (Matrix::identity(targets, z), draws.matrix(targets, z) * 0.2),
            instrument_targets: Matrix::identity(targets, targets)
                .columns_range(z..)
                .into_owned(),
            weights: &weights * weights.transpose(),
            discount: draws.uniform(0.6, 0.99),
            indicators: (draws.matrix(indicators, z), draws.matrix(indicators, z)),
            noise_covariance: draws.covariance(indicators, noises),
        }
    }

    /// The same with every indicator noisy, as (24) needs.
    pub fn noisy(draws: &mut Draws) -> Self {
        let model = Self::new(draws);
        let factor = draws.basis(model.noise_covariance.nrows());
        Self {
            noise_covariance: &factor * factor.transpose(),
            ..model
        }
    }

    pub fn model(&self) -> PolicyModel {
        let copy = self.clone();
        PolicyModel::new(
            copy.dynamics.0,
            copy.instruments,
            copy.lead,
            &copy.shock_covariance,
        )
        .and_then(|model| model.with_estimates_in_dynamics(copy.dynamics.1))
        .and_then(|model| {
            model.with_loss(
                copy.targets.0,
                copy.instrument_targets,
                &copy.weights,
                copy.discount,
            )
        })
        .and_then(|model| model.with_estimates_in_targets(copy.targets.1))
        .and_then(|model| model.with_indicators(copy.indicators.0, &copy.noise_covariance))
        .and_then(|model| model.with_estimates_in_indicators(copy.indicators.1))
        .unwrap()
    }

    pub fn problem(&self) -> Problem {
        let targets = stack![&self.targets.0 + &self.targets.1, self.instrument_targets];
        Problem {
            dynamics: stack![&self.dynamics.0 + &self.dynamics.1, self.instruments],
            lead: self.lead.clone(),
            loss: targets.transpose() * &self.weights * &targets,
            discount: self.discount,
        }
    }

    /// `None` if the iteration does not settle, which a test below shows to be rare.
    pub fn discretion(&self) -> Option<PolicyOutcome> {
        match self.model().discretion() {
            Err(Error::DiscretionUnsettled { .. }) => None,
            solved => Some(solved.unwrap()),
        }
    }

    /// Commitment, and discretion if it settles.
    pub fn regimes(&self) -> Vec<PolicyOutcome> {
        std::iter::once(self.model().commitment().unwrap())
            .chain(self.discretion())
            .collect()
    }
}

#[test]
fn the_generator_reaches_singular_leads_and_several_instruments_and_discretion_mostly_settles() {
    let models: Vec<RandomModel> = (0..200)
        .map(|seed| RandomModel::new(&mut Draws::new(seed)))
        .collect();
    let rich = |m: &&RandomModel| {
        m.lead.nrows() > 1
            && m.instruments.ncols() > 1
            && infoset::linalg::rank(&m.lead).unwrap() < m.lead.nrows()
    };
    assert!(models.iter().filter(rich).count() >= 10);
    assert!(
        models
            .iter()
            .filter(|model| model.discretion().is_some())
            .count()
            >= 195
    );
}
