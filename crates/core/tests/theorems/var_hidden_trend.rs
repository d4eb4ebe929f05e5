//! The population VAR of stationary observables, when the state has a trend.

use infoset::StateSpace;
use infoset_oracles::dense::{inverse, largest};
use infoset_oracles::random::Draws;
use nalgebra::dmatrix;
use proptest::prelude::*;

use crate::assert_close;

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_trend_that_cancels_stays_out_of_the_var_of_a_short_lived_cycle(seed: u64, root in 0.005..0.2_f64, lags in 1..12_usize) {
        let basis = Draws::new(seed).basis(2);
        let model = StateSpace::new(
            &basis * dmatrix![1.0, 0.0; 0.0, root] * inverse(&basis),
            basis.clone(),
            dmatrix![0.0, 1.0] * inverse(&basis),
        );
        let var = model.unwrap().population_var(lags).unwrap();
        assert_close(&dmatrix![root], &var.coefficients()[0], 1e-9);
        prop_assert!(largest(var.coefficients()[1..].iter().flatten()) < 1e-9);
        assert_close(&dmatrix![1.0], var.covariance(), 1e-9);
    }
}
