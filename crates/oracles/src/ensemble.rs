//! Many copies of BGW's economy (6)–(7), simulated with agents who run the filter (17).

use crate::Matrix;
use crate::dense::inverse;
use crate::random::Draws;

/// `ξ⁺ = F ξ + J ξ̂ + loading · ε` and `i = H'ξ + N ξ̂`.
pub struct Economy<'a> {
    /// `F`.
    pub transition: &'a Matrix,
    /// `J`.
    pub state_feedback: &'a Matrix,
    /// `H'`.
    pub indicators: &'a Matrix,
    /// `N`.
    pub indicator_feedback: &'a Matrix,
    /// A factor of `Q`.
    pub loading: &'a Matrix,
}

/// One period, with one column for each copy of the economy.
pub struct Period {
    /// `ξ[t]`.
    pub states: Matrix,
    /// `E[t−1] ξ[t]`.
    pub forecasts: Matrix,
    /// `ξ̂[t]`.
    pub estimates: Matrix,
    /// `i[t] − E[t−1] i[t]`.
    pub surprises: Matrix,
    /// `ξ*[t]`: the state after the same shocks under full information.
    pub full_information: Matrix,
}

impl Economy<'_> {
    /// Starts from the states `start`, which agents expect to be zero, and uses one `β` a period.
    ///
    /// Indicators and estimates depend on each other, so each period solves for both at once.
    pub fn simulate<'a>(
        &self,
        start: Matrix,
        gains: impl IntoIterator<Item = &'a Matrix>,
        draws: &mut Draws,
        mut record: impl FnMut(&Period),
    ) {
        let (r, copies) = start.shape();
        let (g, seen) = (
            self.transition + self.state_feedback,
            self.indicators + self.indicator_feedback,
        );
        let (mut states, mut full_information, mut forecasts) =
            (start.clone(), start, Matrix::zeros(r, copies));
        for gain in gains {
            let expected = &seen * &forecasts;
            let estimates = inverse(&(Matrix::identity(r, r) - gain * self.indicator_feedback))
                * (&forecasts + gain * (self.indicators * &states - &expected));
            let surprises =
                self.indicators * &states + self.indicator_feedback * &estimates - expected;
            let period = Period {
                states,
                forecasts,
                estimates,
                surprises,
                full_information,
            };
            record(&period);
            let shocks = self.loading * draws.matrix(self.loading.ncols(), copies);
            states =
                self.transition * period.states + self.state_feedback * &period.estimates + &shocks;
            full_information = &g * period.full_information + shocks;
            forecasts = &g * period.estimates;
        }
    }
}
