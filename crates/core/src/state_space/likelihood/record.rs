//! What a pass keeps of each period, when more than the likelihood is wanted.

use crate::Matrix;

/// One period, in which the observations' surprises `v` become independent news `w = whiten · v`.
pub struct Gain {
    pub whiten: Matrix,
    /// The revision of the state for that news.
    pub revision: Matrix,
    /// A factor of the fall in the state's covariance since the period before.
    pub fall: Matrix,
}

/// The periods so far.
pub struct Record {
    /// Those of Chandrasekhar's recursions.
    pub gains: Vec<Gain>,
    /// The log-likelihood so far, after each period of the covariance filter.
    pub totals: Vec<f64>,
    /// How many more numbers may be kept.
    room: usize,
}

impl Record {
    pub fn new(room: usize) -> Self {
        Self {
            gains: Vec::new(),
            totals: Vec::new(),
            room,
        }
    }

    /// Keeps a period, from the filter's padded columns over the observables and then the states.
    #[inline(never)]
    pub(super) fn push(
        &mut self,
        states: usize,
        news: &[(f64, f64)],
        gains: &[f64],
        weights: impl Iterator<Item = f64>,
        directions: &[f64],
    ) -> Option<()> {
        let (n, stride) = (news.len(), gains.len() / news.len());
        self.room = self.room.checked_sub((2 * states + n) * n)?;
        let factor = Matrix::from_fn(n + states, n, |i, k| {
            gains[k * stride + i] * news[k].0.sqrt()
        });
        let sizes: Vec<f64> = weights.map(|weight| (-weight).sqrt()).collect();
        self.gains.push(Gain {
            whiten: factor
                .rows(0, n)
                .solve_lower_triangular(&Matrix::identity(n, n))?,
            revision: factor.rows(n, states).into_owned(),
            fall: Matrix::from_fn(states, sizes.len(), |i, j| {
                directions[j * stride + n + i] * sizes[j]
            }),
        });
        Some(())
    }
}
