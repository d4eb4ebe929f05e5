//! The Lemma and Theorem 2 on finite probability spaces, where a best linear estimate is a regression.

use infoset::{CerdaModel, CerdaPeriod, Error, Matrix, Vector};
use infoset_oracles::cerda::{Stacked, random_periods};
use infoset_oracles::grid_filter::scalar_period;
use infoset_oracles::random::Draws;
use nalgebra::{dmatrix, dvector, stack};
use proptest::prelude::*;

use super::model;
use crate::assert_close;

/// The probabilities of finitely many outcomes. A random vector has one row for each outcome.
struct Space(Vector);

impl Space {
    fn random(draws: &mut Draws, outcomes: usize) -> Self {
        let weights = Vector::from_fn(outcomes, |_, _| draws.uniform(0.05, 1.0));
        Self(&weights / weights.sum())
    }

    /// An orthonormal basis of a constant and then the columns of `x`.
    fn basis(&self, x: &Matrix) -> Matrix {
        let roots = Matrix::from_diagonal(&self.0.map(f64::sqrt));
        let scaled = roots * x.clone().insert_column(0, 1.0);
        Matrix::from_diagonal(&self.0.map(|p| p.sqrt().recip())) * scaled.qr().q()
    }

    /// `E x'y`.
    fn moment(&self, x: &Matrix, y: &Matrix) -> Matrix {
        x.transpose() * Matrix::from_diagonal(&self.0) * y
    }

    /// The best linear estimate of `x` from `given`.
    fn estimate(&self, x: &Matrix, given: &Matrix) -> Matrix {
        let basis = self.basis(given);
        &basis * self.moment(&basis, x)
    }

    /// Skewed variables. They are dependent too, since any one of them identifies the outcome.
    fn variables(&self, draws: &mut Draws, count: usize) -> Matrix {
        draws.matrix(self.0.len(), count).map(f64::exp)
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn lemma_later_data_do_not_revise_an_earlier_linear_estimate(seed: u64, size in 1..4usize, early in 1..4usize, late in 1..4usize) {
        let mut draws = Draws::new(seed);
        let space = Space::random(&mut draws, 20);
        let [y1, y2, x1, x3, other] = [early, late, size, size, size].map(|count| space.variables(&mut draws, count));
        let (c, d, both) = (draws.matrix(size, size), draws.matrix(size, size), stack![y1, y2]);
        let u = &other - space.estimate(&other, &both);
        let settled = space.estimate(&x3, &y1) * d;
        let z = &x1 * &c + &settled + u;
        assert_close(&space.estimate(&z, &both), &(space.estimate(&x1, &both) * c + settled), 1e-10);
    }

    #[test]
    fn theorem_2_needs_only_uncorrelated_noise(seed: u64, n in 1..3usize, m in 1..3usize, lags in 0..4usize) {
        let (mut draws, count) = (Draws::new(seed), 5);
        let periods = random_periods(&mut draws, n, m, lags, count);
        let (model, dimension) = (model(&periods, lags), count * (n + m));
        let outcomes = dimension + 4;
        let space = Space::random(&mut draws, outcomes);
        let shocks = space.basis(&space.variables(&mut draws, dimension)).remove_column(0);
        let run = |outcome: usize| {
            let unit = |t: usize, start: usize, size: usize| shocks.view((outcome, t * (n + m) + start), (1, size)).transpose();
            let u = Matrix::from_fn(count, n, |t, i| (&periods[t].shock_factor * unit(t, 0, n))[i]);
            let v = Matrix::from_fn(count, m, |t, i| (&periods[t].noise_factor * unit(t, n, m))[i]);
            model.propagate(&u, &v).unwrap()
        };
        let runs: Vec<_> = (0..outcomes).map(run).collect();
        let state = |t: usize| Matrix::from_fn(outcomes, n, |k, i| runs[k].states[(t, i)]);
        let data = |t: usize| Matrix::from_fn(outcomes, (t + 1) * m, |k, j| runs[k].observations[(j / m, j % m)]);

        for t in 0..count {
            let estimate = space.estimate(&state(t), &data(t));
            assert_close(&estimate, &Matrix::from_fn(outcomes, n, |k, i| runs[k].estimates.filtered[t].mean[i]), 1e-9);
            let error = state(t) - estimate;
            assert_close(&space.moment(&error, &error), &runs[0].estimates.filtered[t].covariance, 1e-9);
            for ahead in 1..=lags.max(1).min(count - 1 - t) {
                let expectation = Matrix::from_fn(outcomes, n, |k, i| runs[k].estimates.expectations[t][ahead - 1][i]);
                assert_close(&space.estimate(&state(t + ahead), &data(t)), &expectation, 1e-9);
            }
        }
    }

    #[test]
    fn theorems_1_and_2_need_every_partial_sum_of_b_to_leave_an_inverse(seed: u64, n in 1..4usize, lags in 1..4usize) {
        let mut draws = Draws::new(seed);
        let horizon = draws.count(1, lags);
        let mut weights = random_periods(&mut draws, n, 1, lags, lags + 1).swap_remove(lags).weights;
        // Makes one direction a fixed point of B₁ + … + B_k, for k = horizon.
        let (direction, sum) = (draws.vector(n).normalize(), weights[..horizon].iter().sum::<Matrix>());
        weights[horizon - 1] += (&direction - sum * &direction) * direction.transpose();
        let identity = || Matrix::identity(n, n);
        let mut periods = vec![CerdaPeriod::initial(Vector::zeros(n), &identity(), identity(), &identity()).unwrap(); lags];
        periods.push(CerdaPeriod::new(identity(), weights, &identity(), identity(), &identity()).unwrap());
        let named = match CerdaModel::new(periods) {
            Err(Error::SingularExpectations { period, horizon, .. }) => Some((period, horizon)),
            _ => None,
        };
        prop_assert_eq!(named, Some((lags, horizon)));
    }
}

#[test]
fn lemma_fails_for_a_nonlinear_function_of_the_earlier_data() {
    let space = Space(dvector![0.25, 0.5, 0.25]);
    let y1 = dmatrix![-1.0; 0.0; 1.0];
    let square = y1.map(|y| y * y);
    let both = stack![y1, square];
    let linear = space.estimate(&square, &y1);
    assert_close(&dmatrix![0.5; 0.5; 0.5], &linear, 1e-14);
    assert_close(
        &dmatrix![1.0; 0.0; 1.0],
        &space.estimate(&square, &both),
        1e-14,
    );
    assert_close(&linear, &space.estimate(&linear, &both), 1e-14);
}

#[test]
fn y_is_unbounded_as_a_partial_sum_of_b_nears_one_although_the_whole_sum_does_not() {
    for distance in [1e-2, 1e-4, 1e-6] {
        let initial = scalar_period(0.0, 0.0, &[], 1.0, 1.0, 1.0);
        let later = scalar_period(0.0, 1.0, &[1.0 - distance, distance - 0.5], 1.0, 1.0, 1.0);
        let periods = [initial.clone(), initial, later];
        // y[2] = y[1] + B₁ ŷ[2|1] + u, where (1 − B₁) ŷ[2|1] = z[1] / 2. Take v[1] = 1.
        let expected = dmatrix![(1.0 - distance) / (2.0 * distance)];
        let run = model(&periods, 2)
            .propagate(&Matrix::zeros(3, 1), &dmatrix![0.0; 1.0; 0.0])
            .unwrap();
        assert_close(&expected, &dmatrix![run.states[2]], 1e-9);
        assert_close(
            &expected,
            &dmatrix![Stacked::new(&periods).states[2].loading[3]],
            1e-9,
        );
    }
}
