//! The agents' filter when the indicators ignore some unit roots.
//!
//! The error about such a trend has no stationary variance, but its covariance with the other errors
//! has one, and that is all that its gain needs.

use infoset_linalg::internal::{
    Svd, inverse, natural_scale, others, product, reached_states, scaled, stein, sum,
};
use infoset_linalg::{Error as MatrixError, RANK_TOLERANCE, UNIT_ROOT_TOLERANCE};

use super::independence::independent_rows;
use super::{Economy, EndogenousFilter, Revelation};
use crate::{Error, Matrix, Result};

impl EndogenousFilter {
    /// A projection onto the directions in which the state is ever mispredicted.
    fn onto_prediction_errors(&self) -> Result<Matrix> {
        let (scale, factor) = (&self.sizes, &self.factors.0);
        let svd = Svd::new(&scaled(factor, scale, &vec![1.0; factor.ncols()]))?;
        let basis = svd.left.columns(0, svd.rank(1.0));
        let back: Vec<f64> = scale.iter().map(|unit| unit.recip()).collect();
        Ok(scaled(&(basis * basis.transpose()), &back, &back))
    }
}

impl Economy {
    /// [`filter`](Self::filter), for agents who know where any undetectable root starts.
    ///
    /// Their error about a unit root may then grow, but one about an explosive root must stay zero.
    /// The covariance of two errors that both have an infinite variance means nothing, and the filter's
    /// persistence and roots leave the undetectable roots out. An explosive one is moved from `F` to `J`
    /// in its [economy](EndogenousFilter::economy).
    pub fn filter_from_known_trends(&self) -> Result<EndogenousFilter> {
        let refusal = match self.filter() {
            Err(error @ Error::Matrix(MatrixError::Undetectable { modulus, .. }))
                if modulus <= 1.0 + UNIT_ROOT_TOLERANCE =>
            {
                error
            }
            Err(error @ Error::Matrix(MatrixError::Undetectable { .. })) => {
                return (self.filter_of_moved_states())
                    .or_else(|| self.filter_of_known_roots().ok().flatten().map(Ok))
                    .unwrap_or(Err(error));
            }
            other => return other,
        };
        let (f, b, h) = (self.transition(), self.shock_loading(), self.indicators());
        let r = f.nrows();
        // ξ = trends · a + (the states `rest`), where a is read off the states `markers`.
        let (markers, trends) = self.hidden_trends()?.ok_or(refusal)?;
        let rest = others(r, &markers);
        let identity = Matrix::identity(r, r);
        let (detrend, embed) = (
            identity.select_rows(&rest)
                - trends.select_rows(&rest) * identity.select_rows(&markers),
            identity.select_columns(&rest),
        );
        let (motion, loading) = (
            product(&detrend, &f.select_columns(&rest)),
            product(&detrend, b),
        );
        let seen = h.select_columns(&rest);
        let visible =
            Self::from_loading(motion.clone(), loading.clone(), seen.clone())?.filter()?;

        let kept = sum(
            &Matrix::identity(rest.len(), rest.len()),
            &-product(visible.parallel_gain(), &seen),
        );
        let fresh = f.select_rows(&markers).select_columns(&rest)
            * visible.error_covariance()
            * motion.transpose()
            + b.select_rows(&markers) * loading.transpose();
        // A zero on the unit circle leaves a unit root in the errors' motion, but no error lies along it.
        let errors_move = product(&motion, &kept) * visible.onto_prediction_errors()?;
        let cross = stein(
            &(f.select_rows(&markers) * &trends),
            &errors_move.transpose(),
            &fresh,
        )?;
        let news = visible.standardised_news();
        let trend_gain = product(&product(&cross, &product(&news, &seen).transpose()), &news);

        let is_trending = |i: usize| trends.row(i).amax() > 0.0;
        let unbounded = |covariance: &Matrix, cross: &Matrix| {
            let mixed = &trends * cross * embed.transpose();
            let mut whole = &embed * covariance * embed.transpose() + mixed.transpose() + mixed;
            (0..r)
                .filter(|&i| is_trending(i))
                .for_each(|i| whole[(i, i)] = f64::INFINITY);
            whole
        };
        let gain = sum(
            &(&embed * visible.parallel_gain()),
            &product(&trends, &trend_gain),
        );
        Ok(EndogenousFilter {
            economy: self.clone(),
            steady: self.steady_step(
                unbounded(visible.prediction_covariance(), &cross),
                unbounded(visible.error_covariance(), &(&cross * kept.transpose())),
                gain,
                &(&embed * &visible.factors.0),
            )?,
            factors: (&embed * &visible.factors.0, &embed * &visible.factors.1),
            sizes: natural_scale(f, b)?,
            revelation: Revelation::Never,
            ..visible
        })
    }

    /// The filter when the states that no shock reaches are known, however they move. `None` if
    /// there are none.
    fn filter_of_moved_states(&self) -> Option<Result<EndogenousFilter>> {
        let (f, b) = (self.transition(), self.shock_loading());
        let mut moved = f.clone();
        for j in others(f.nrows(), &reached_states(f, b)) {
            moved.column_mut(j).fill(0.0);
        }
        (moved != *f).then(|| {
            let filter = Self::from_loading(moved, b.clone(), self.indicators().clone())?
                .with_feedback(
                    self.state_feedback().clone(),
                    self.indicator_feedback().clone(),
                )?
                .filter_from_known_trends()?;
            Ok(EndogenousFilter {
                economy: self.clone(),
                ..filter
            })
        })
    }

    /// Directions with unit roots that the indicators ignore, as columns that are the identity in
    /// the rows listed.
    fn hidden_trends(&self) -> Result<Option<(Vec<usize>, Matrix)>> {
        let (hidden, states) = self.parallel_problem().hidden_trends()?;
        let clean = |matrix: Matrix| matrix.map(|x| if x.abs() < RANK_TOLERANCE { 0.0 } else { x });
        let hidden = clean(hidden);
        let mut heaviest: Vec<usize> = (0..states.len()).collect();
        heaviest.sort_by(|&i, &j| hidden.row(j).norm().total_cmp(&hidden.row(i).norm()));
        let markers = independent_rows(&hidden, heaviest);
        let square = hidden.select_rows(&markers);
        let undo = (square.is_square() && !markers.is_empty())
            .then(|| inverse(&square))
            .flatten();
        Ok(undo.map(|undo| {
            let trends = clean(hidden * undo);
            let trends = Matrix::from_fn(states.len(), markers.len(), |i, j| {
                trends[(i, j)] * states[i] / states[markers[j]]
            });
            (markers, trends)
        }))
    }
}

#[test]
fn the_covariance_with_a_hidden_trend_is_the_limit_of_the_kalman_recursion() {
    use nalgebra::dmatrix;
    // An AR(1), its sum, and noise in the one indicator.
    let f = dmatrix![0.8, 0.0, 0.0; 1.0, 1.0, 0.0; 0.0, 0.0, 0.0];
    let (b, h) = (
        dmatrix![1.0, 0.0; 0.0, 0.0; 0.0, 2.0],
        dmatrix![1.0, 0.0, 1.0],
    );
    let (mut prediction, mut error) = (Matrix::zeros(3, 3), Matrix::zeros(3, 3));
    for _ in 0..200 {
        prediction = &f * &error * f.transpose() + &b * b.transpose();
        let news = &prediction * h.transpose();
        error = &prediction - &news * news.transpose() / (&h * &news)[0];
    }
    let filter = Economy::from_loading(f, b, h)
        .unwrap()
        .filter_from_known_trends()
        .unwrap();
    for (found, expected) in [
        (filter.prediction_covariance(), prediction),
        (filter.error_covariance(), error),
    ] {
        assert!(found[(1, 1)].is_infinite() && expected[(0, 1)] > 0.1);
        for at in [(0, 0), (0, 1), (1, 0), (1, 2)] {
            assert!((found[at] - expected[at]).abs() < 1e-9);
        }
    }
}
