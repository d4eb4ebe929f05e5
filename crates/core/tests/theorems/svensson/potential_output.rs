//! The closed forms of §5, at random parameters.

use infoset::nalgebra::{dmatrix, dvector, stack};
use infoset::{Block, Matrix, PolicyModel, PolicyOutcome, Start};
use infoset_oracles::dense::{inverse, spectral_radius};
use infoset_oracles::policy::Problem;
use infoset_oracles::potential_output::{Filter, committed_inflation};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use crate::assert_close;

#[derive(Clone, Copy)]
struct Example {
    filter: Filter,
    delta: f64,
    lambda: f64,
}

/// The parameters at which reference gains were computed with NumPy.
const REFERENCE: Example = Example {
    filter: Filter {
        kappa: 0.05,
        gamma: 0.9,
        rho: 0.35,
        var_eta: 0.25,
        var_epsilon: 1.0,
        var_theta: 1.0,
    },
    delta: 0.99,
    lambda: 0.25,
};

impl Example {
    fn random(seed: u64) -> Self {
        let mut draws = Draws::new(seed);
        let [kappa, lambda, var_eta, var_epsilon, var_theta] =
            [(); 5].map(|()| 10.0_f64.powf(draws.uniform(-2.0, 1.0)));
        let [gamma, rho] = [(); 2].map(|()| draws.uniform(0.0, 0.99));
        Self {
            filter: Filter {
                kappa,
                gamma,
                rho,
                var_eta,
                var_epsilon,
                var_theta,
            },
            delta: draws.uniform(0.3, 0.999),
            lambda,
        }
    }

    fn with_noise(self, var_theta: f64) -> Self {
        Self {
            filter: Filter {
                var_theta,
                ..self.filter
            },
            ..self
        }
    }

    /// (49), (45) and (47).
    fn model(&self) -> PolicyModel {
        let (
            Filter {
                kappa,
                gamma,
                rho,
                var_eta,
                var_epsilon,
                var_theta,
            },
            delta,
        ) = (self.filter, self.delta);
        PolicyModel::new(
            dmatrix![gamma, 0.0, 0.0; 0.0, rho, 0.0; kappa / delta, -1.0 / delta, 1.0 / delta],
            dmatrix![0.0; 0.0; -kappa / delta],
            dmatrix![1.0],
            &dmatrix![var_eta, 0.0; 0.0, var_epsilon],
        )
        .and_then(|model| {
            model.with_loss(
                dmatrix![0.0, 0.0, 1.0; -1.0, 0.0, 0.0],
                dmatrix![0.0; 1.0],
                &dmatrix![0.5, 0.0; 0.0, 0.5 * self.lambda],
                delta,
            )
        })
        .and_then(|model| {
            model.with_indicators(
                dmatrix![1.0, 0.0, 0.0; 0.0, 0.0, 1.0],
                &dmatrix![var_theta, 0.0; 0.0, 0.0],
            )
        })
        .unwrap()
    }

    /// Both roots of `δμ² − (1 + δ + κ²/λ)μ + 1 = 0`, the smaller first.
    fn roots(&self) -> [f64; 2] {
        let middle = 1.0 + self.delta + self.filter.kappa.powi(2) / self.lambda;
        let larger = (middle + (middle * middle - 4.0 * self.delta).sqrt()) / (2.0 * self.delta);
        [1.0 / (self.delta * larger), larger]
    }

    /// Discretion and commitment, each with its printed `g`, `Σ` and `Γ`.
    fn regimes(&self) -> [(PolicyOutcome, [f64; 3]); 2] {
        let (Filter { kappa, rho, .. }, [mu, _]) = (self.filter, self.roots());
        [
            (
                self.model().discretion().unwrap(),
                [
                    self.lambda / (kappa * kappa + self.lambda * (1.0 - self.delta * rho)),
                    0.0,
                    0.0,
                ],
            ),
            (
                self.model().commitment().unwrap(),
                [mu / (1.0 - self.delta * rho * mu), mu, mu - 1.0],
            ),
        ]
    }

    fn gain(&self) -> Matrix {
        self.model().discretion().unwrap().gain()
    }
}

/// A block on `(ȳ, ν, ȳ[t|t], ν[t|t], Ξ[t−1])`.
fn coefficients(outcome: &PolicyOutcome, block: Block) -> Matrix {
    let response = outcome.response(block);
    stack![
        response.on_states,
        response.on_estimates,
        response.on_multipliers.resize_horizontally(1, 0.0)
    ]
}

#[test]
fn eqs_50_to_52_mu_is_the_smaller_root_and_not_the_larger() {
    // With δ = 1 and κ²/λ = 1/2, the roots are 1/2 and 2.
    let example = Example {
        filter: Filter {
            kappa: 1.0,
            ..REFERENCE.filter
        },
        delta: 1.0,
        lambda: 2.0,
    };
    let persistence = example
        .model()
        .commitment()
        .unwrap()
        .response(Block::Multipliers)
        .on_multipliers;
    assert_close(
        &dmatrix![0.5, 2.0],
        &Matrix::from_row_slice(1, 2, &example.roots()),
        1e-12,
    );
    assert_close(&dmatrix![0.5], &persistence, 1e-10);
}

#[test]
fn eqs_67_to_69_k11_tends_to_one_without_noise_and_to_zero_with_infinite_noise() {
    let gain = |noise| REFERENCE.with_noise(noise).gain();
    assert_close(&dmatrix![1.0, 0.0; 0.05, 1.0], &gain(1e-12), 1e-9);
    assert_close(
        &dmatrix![0.996_026_227_1, 0.001_296_484_4],
        &dmatrix![gain(1e-3)[0], gain(1e3)[0]],
        1e-9,
    );
    assert_close(
        &dmatrix![0.0, -0.044_732_599_1],
        &gain(1e10).rows(0, 1).into_owned(),
        1e-9,
    );
}

#[test]
fn the_timeless_perspective_can_lose_more_than_discretion_on_average() {
    let impatient = Example {
        delta: 0.5,
        ..REFERENCE
    };
    let [discretion, commitment] = impatient.regimes().map(|(outcome, _)| {
        [Start::PeriodZero, Start::Timeless].map(|start| outcome.loss(start).unwrap().total)
    });
    assert!(commitment[0] < discretion[0] && commitment[1] > discretion[1]);
}

#[test]
fn the_tridiagonal_programme_agrees_with_the_dense_one() {
    let problem = Problem {
        dynamics: dmatrix![0.6, 0.0, 0.0; -1.0 / 0.9, 1.0 / 0.9, -0.5 / 0.9],
        lead: dmatrix![1.0],
        loss: Matrix::from_partial_diagonal(3, 3, &[0.0, 0.5, 0.125]),
        discount: 0.9,
    };
    let dense = problem.commitment_path(&dvector![1.0], &dvector![0.3], 30);
    let cost_push: Vec<f64> = (0..30).map(|t| 0.6_f64.powi(t)).collect();
    let banded = committed_inflation(0.5, 0.25, 0.9, &cost_push, 0.3);
    assert_close(
        &dense.view((0, 1), (5, 1)).into_owned(),
        &Matrix::from_column_slice(5, 1, &banded[..5]),
        1e-10,
    );
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn eqs_50_to_52_58_and_59_are_the_policies_under_both_regimes(seed: u64) {
        let example = Example::random(seed);
        let (kappa, slope) = (example.filter.kappa, -example.filter.kappa / example.lambda);
        let regimes = example.regimes();
        for (outcome, [g, sigma, gamma]) in &regimes {
            assert_close(&dmatrix![0.0, 0.0, 1.0, slope * g, slope * sigma], &coefficients(outcome, Block::Instruments), 1e-8);
            assert_close(&dmatrix![-kappa, 1.0, kappa, g - 1.0, *gamma], &coefficients(outcome, Block::Forward), 1e-8);
        }
        let (commitment, [g, mu, _]) = &regimes[1];
        assert_close(&dmatrix![0.0, 0.0, 0.0, *g, *mu], &coefficients(commitment, Block::Multipliers), 1e-8);
    }

    #[test]
    fn eqs_63_to_66_are_the_filtering_problem_under_both_regimes(seed: u64) {
        let example = Example::random(seed);
        let Filter { kappa, gamma, rho, .. } = example.filter;
        for (outcome, [g, _, on_prices]) in example.regimes() {
            assert_close(&dmatrix![gamma, 0.0, 0.0, 0.0, 0.0; 0.0, rho, 0.0, 0.0, 0.0], &coefficients(&outcome, Block::NextPredetermined), 1e-8);
            assert_close(&dmatrix![1.0, 0.0, 0.0, 0.0, 0.0; -kappa, 1.0, kappa, g - 1.0, on_prices], &coefficients(&outcome, Block::Indicators), 1e-8);
        }
    }

    #[test]
    fn eqs_67_to_69_the_gain_follows_from_the_positive_root_of_a_quadratic(seed: u64) {
        let example = Example::random(seed);
        let (kappa, q) = (example.filter.kappa, example.filter.error_variance());
        for (outcome, _) in example.regimes() {
            let k = outcome.gain();
            assert_close(&example.filter.gain(), &k, 1e-8);
            assert_close(&dmatrix![1.0, kappa; kappa, kappa * kappa], &(outcome.filter().error_covariance().view((0, 0), (2, 2)) / q), 1e-8);
            prop_assert!(0.0 < k[(0, 0)] && k[(0, 0)] < k[(1, 1)] && k[(1, 1)] < 1.0 && k[(0, 1)] < 0.0);
        }
        let useless = example.with_noise(f64::INFINITY).filter.gain();
        assert_close(&useless, &example.with_noise(1e13).gain(), 1e-8);
    }

    /// The only root of `Q₁` that is not zero is `γ(1 − k₁₁/k₂₂)`.
    #[test]
    fn eq_71_is_operational_and_its_backward_solution_converges(seed: u64) {
        let example = Example::random(seed);
        let (Filter { kappa, gamma, rho, .. }, k) = (example.filter, example.filter.gain());
        for (outcome, [g, _, on_prices]) in example.regimes() {
            let undo = inverse(&(Matrix::identity(2, 2) + &k * dmatrix![0.0, 0.0; kappa, g - 1.0]));
            let printed = undo * stack![Matrix::identity(2, 2) - &k * dmatrix![1.0, 0.0; -kappa, 1.0], k, &k * dmatrix![0.0; -on_prices]];
            let updating = outcome.updating_equation();
            assert_close(&printed, &stack![updating.on_forecast, updating.on_indicators, updating.on_multipliers.resize_horizontally(1, 0.0)], 1e-7);
            let root = spectral_radius(&(updating.on_forecast * dmatrix![gamma, 0.0; 0.0, rho]));
            approx::assert_abs_diff_eq!(root, gamma * (1.0 - k[(0, 0)] / k[(1, 1)]), epsilon = 1e-6);
        }
    }

    #[test]
    fn eqs_42_and_48_the_interest_rate_as_instrument_gives_the_same_equilibrium(seed: u64) {
        let (example, sigma) = (Example::random(seed), Draws::new(!seed).uniform(0.2, 5.0));
        let (Filter { kappa, gamma, rho, var_eta, var_epsilon, var_theta }, delta) = (example.filter, example.delta);
        // z = (ȳ, ν, π, y).
        let model = PolicyModel::new(
            dmatrix![gamma, 0.0, 0.0, 0.0; 0.0, rho, 0.0, 0.0; kappa, -1.0, 1.0, -kappa; 0.0, 0.0, 0.0, 1.0],
            dmatrix![0.0; 0.0; 0.0; sigma],
            dmatrix![delta, 0.0; sigma, 1.0],
            &dmatrix![var_eta, 0.0; 0.0, var_epsilon],
        )
        .and_then(|model| model.with_loss(dmatrix![0.0, 0.0, 1.0, 0.0; -1.0, 0.0, 0.0, 1.0], dmatrix![0.0; 0.0], &dmatrix![0.5, 0.0; 0.0, 0.5 * example.lambda], delta))
        .and_then(|model| model.with_indicators(dmatrix![1.0, 0.0, 0.0, 0.0; 0.0, 0.0, 1.0, 0.0], &dmatrix![var_theta, 0.0; 0.0, 0.0]))
        .unwrap();
        for ((direct, _), with_rate) in example.regimes().iter().zip([model.discretion(), model.commitment()]) {
            let [direct, with_rate] = [direct, &with_rate.unwrap()].map(|outcome| outcome.equilibrium(&[Block::Forward, Block::Instruments]).unwrap());
            // Rows (π, y), and (π, y, i).
            let [expected, computed] = [&direct, &with_rate].map(|economy| economy.variables().unwrap().impulse_responses(3).unwrap());
            let ahead = (direct.on_states() + direct.on_estimates()) * direct.filter().economy().full_information_transition();
            let forecasts = direct.filter().outcomes(&(&ahead * 0.0), &ahead).unwrap().impulse_responses(3).unwrap();
            for t in 0..3 {
                let rate = forecasts[t].rows(0, 1) + (forecasts[t].rows(1, 1) - expected[t].rows(1, 1)) / sigma;
                assert_close(&stack![expected[t]; rate], &computed[t], 1e-7);
            }
        }
    }
}
