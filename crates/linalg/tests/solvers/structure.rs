use infoset_linalg::{Matrix, is_detectable, is_stabilizable, rank};
use infoset_oracles::dense::inverse;
use infoset_oracles::random::Draws;
use nalgebra::dmatrix;
use proptest::prelude::*;

#[test]
fn one_signal_cannot_separate_two_random_walks() {
    let walks = Matrix::identity(2, 2);
    assert!(!is_detectable(&walks, &dmatrix![1.0, 1.0]).unwrap());
    assert!(is_detectable(&walks, &dmatrix![1.0, 1.0; 1.0, -1.0]).unwrap());
    assert!(is_detectable(&dmatrix![1.0, 1.0; 0.0, 1.0], &dmatrix![1.0, 0.0]).unwrap());
    assert!(!is_detectable(&dmatrix![1.0, 1.0; 0.0, 1.0], &dmatrix![0.0, 1.0]).unwrap());
    assert!(is_detectable(&dmatrix![0.5], &Matrix::zeros(0, 1)).unwrap());
}

#[test]
fn a_signal_in_small_units_still_counts() {
    let transition = dmatrix![1.1, 0.0, 0.0; 0.0, 1.1, 0.0; 0.0, 0.0, 0.5];
    assert!(is_detectable(&transition, &dmatrix![1e6, 1e6, 0.0; 1e-6, -1e-6, 1e-6]).unwrap());
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn rank_does_not_depend_on_units(seed: u64, rows in 1..7usize, columns in 1..7usize, inner in 0..7usize) {
        let mut draws = Draws::new(seed);
        let matrix = draws.units(rows) * draws.matrix(rows, inner) * draws.matrix(inner, columns) * draws.units(columns);
        prop_assert_eq!(rank(&matrix).unwrap(), rows.min(columns).min(inner));
    }

    #[test]
    fn a_hidden_block_matters_only_if_it_is_not_stable(seed: u64, reached in 1..5usize, hidden in 1..4usize, radius in prop::sample::select(vec![0.5, 0.99, 1.0, 1.3])) {
        let mut draws = Draws::new(seed);
        let n = reached + hidden;
        let mut a = draws.matrix(n, n);
        a.view_mut((reached, 0), (hidden, reached)).fill(0.0);
        a.view_mut((reached, reached), (hidden, hidden)).copy_from(&draws.transition(hidden, radius));
        let mut b = draws.matrix(n, 2) * draws.units(2);
        b.rows_mut(reached, hidden).fill(0.0);
        let (basis, units) = (draws.basis(n), draws.units(n));
        let (a, b) = (&units * (&basis * a * inverse(&basis)) * inverse(&units), units * basis * b);
        prop_assert_eq!(is_stabilizable(&a, &b).unwrap(), radius < 1.0);
        prop_assert_eq!(is_detectable(&a.transpose(), &b.transpose()).unwrap(), radius < 1.0);
    }
}
