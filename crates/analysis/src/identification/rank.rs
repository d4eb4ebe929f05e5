//! The rank of a derivative whose columns have errors, and the directions that it leaves open.

use infoset::Matrix;
use infoset::linalg::internal::{Svd, narrowed};

use super::slopes::{Jacobian, MARGIN};
use crate::Result;

/// With columns of length one, a singular value below this counts as zero, however exact they are.
const LEAST: f64 = 1e-8;
/// A singular value that counts is close if it is less than so many times its tolerance.
const NEAR: f64 = 100.0;
/// A tolerance above this could hide a direction that a sample determines well.
const COARSE: f64 = 1e-4;

pub(super) struct Rank {
    pub value: usize,
    pub singular_values: Vec<f64>,
    pub open: Vec<Open>,
    /// Why the decision is close, if it is.
    pub doubt: Option<String>,
}

/// An open direction.
pub(super) struct Open {
    /// A parameter that moves in no other.
    pub pivot: usize,
    /// The positions of those that move, and how far.
    pub moves: Vec<(usize, f64)>,
}

impl Rank {
    pub fn of(jacobian: &Jacobian) -> Result<Self> {
        let slopes = &jacobian.slopes;
        let (idle, live): (Vec<usize>, Vec<usize>) =
            (0..slopes.len()).partition(|&i| slopes[i].is_zero());
        let lengths: Vec<f64> = live.iter().map(|&i| slopes[i].values.norm()).collect();
        let rows = Matrix::from_fn(live.len(), slopes[0].values.len(), |k, entry| {
            slopes[live[k]].values[entry] / lengths[k]
        });
        let svd = Svd::new(&narrowed(rows))?;

        let (mut open, mut doubt, mut noise, mut weakest) = (Vec::new(), None, 0.0_f64, 1.0);
        for (j, &value) in svd.values.iter().enumerate() {
            let terms =
                (0..live.len()).map(|k| svd.left[(k, j)] * slopes[live[k]].error / lengths[k]);
            let error = terms.fold(0.0, f64::hypot);
            let tolerance = LEAST.max(MARGIN * error);
            let is_close = if value > tolerance {
                weakest = value;
                value < NEAR * tolerance
            } else {
                open.push(j);
                noise = noise.max(error).max(value);
                tolerance > COARSE || value > (3.0 * error).max(LEAST / NEAR)
            };
            doubt = doubt.or(is_close.then(|| {
                format!(
                    "the decision on the rank is close: a singular value is {value:.1e}, where the tolerance is {tolerance:.1e}"
                )
            }));
        }

        // The error in a null vector is that of the matrix, over the gap to the next singular value.
        let negligible = (MARGIN * noise / weakest).clamp(1e-7, 1e-2);
        let mut basis = svd.left.select_columns(&open);
        let pivots = separate(&mut basis);
        let direction = |(column, &pivot): (usize, &usize)| {
            let moving = (0..live.len()).filter(|&k| basis[(k, column)].abs() > negligible);
            let moves = Vec::from_iter(moving.map(|k| (live[k], basis[(k, column)] / lengths[k])));
            Open {
                pivot: live[pivot],
                moves: Vec::from_iter(moves.iter().map(|&(i, far)| (i, far / moves[0].1))),
            }
        };
        let alone = |&i: &usize| Open {
            pivot: i,
            moves: vec![(i, 1.0)],
        };
        let mut open: Vec<Open> = (pivots.iter().enumerate().map(direction))
            .chain(idle.iter().map(alone))
            .collect();
        open.sort_by_key(|open| (open.moves[0].0, open.pivot));
        Ok(Self {
            value: slopes.len() - open.len(),
            singular_values: [svd.values, vec![0.0; idle.len()]].concat(),
            open,
            doubt,
        })
    }
}

/// Gauss–Jordan elimination, after which each column has a one in a row where the others have zeros.
/// No column then moves more parameters than it needs to. Returns those rows.
fn separate(basis: &mut Matrix) -> Vec<usize> {
    let columns = 0..basis.ncols();
    let eliminate = |column: usize| {
        let large = 0.3 * basis.column(column).amax();
        let is_large = |&row: &usize| basis[(row, column)].abs() >= large;
        let row = (0..basis.nrows()).rfind(is_large).unwrap_or(0);
        let pivot = basis.column(column) / basis[(row, column)];
        let mut weights = basis.row(row).transpose();
        weights[column] -= 1.0;
        basis.ger(-1.0, &pivot, &weights, 1.0);
        row
    };
    columns.map(eliminate).collect()
}
