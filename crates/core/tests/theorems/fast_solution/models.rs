//! Models for these tests, by their equations or at random.

use infoset::{LinearModel, Matrix};
use infoset_oracles::dense::spectral_radius;
use infoset_oracles::random::Draws;

/// Which matrix a coefficient belongs to.
#[derive(Clone, Copy)]
pub enum Term {
    Lag,
    Now,
    Lead,
    Estimate,
    Shock,
}

/// `A₋`, `A₀`, `A₊`, `A_e` and `B`.
#[derive(Clone, Debug)]
pub struct Equations(pub [Matrix; 5]);

impl Equations {
    /// Each equation is a list of terms that add up to zero.
    pub fn new(shocks: usize, rows: &[&[(f64, Term, usize)]]) -> Self {
        let n = rows.len();
        let mut matrices = [n, n, n, n, shocks].map(|columns| Matrix::zeros(n, columns));
        for (i, row) in rows.iter().enumerate() {
            for &(value, term, j) in *row {
                matrices[term as usize][(i, j)] += value;
            }
        }
        Self(matrices)
    }

    pub fn variables(&self) -> usize {
        self.0[0].nrows()
    }

    pub fn model(&self) -> LinearModel {
        let [lag, current, lead, expected, shock] = self.0.clone();
        let model = LinearModel::new(lag, current, lead, shock).unwrap();
        model.with_current_expectations(&expected).unwrap()
    }

    /// The equations combined by `rows`, in the variables `units⁻¹ · y`.
    pub fn transformed(&self, rows: &Matrix, units: &Matrix) -> Self {
        let mut matrices = self.0.clone().map(|matrix| rows * matrix);
        matrices[..4].iter_mut().for_each(|matrix| *matrix *= units);
        Self(matrices)
    }

    /// Adds a variable that equals the sum of these terms, and gives its index.
    pub fn define(&mut self, terms: &[(f64, Term, usize)]) -> usize {
        let n = self.variables();
        for (at, matrix) in self.0.iter_mut().enumerate() {
            matrix.resize_mut(n + 1, matrix.ncols() + usize::from(at < 4), 0.0);
        }
        self.0[Term::Now as usize][(n, n)] = -1.0;
        for &(value, term, j) in terms {
            self.0[term as usize][(n, j)] += value;
        }
        n
    }
}

/// A model whose solution is `y = transition · y[t−1] + impact · ε`.
pub struct Planted {
    pub equations: Equations,
    pub transition: Matrix,
    pub impact: Matrix,
}

/// The roots are those of two matrices with the given radii, the second one inverted. About half the
/// variables have no lag, and half no lead.
pub fn planted(draws: &mut Draws, n: usize, shocks: usize, backward: f64, forward: f64) -> Planted {
    let mut sparse = |radius: f64| {
        let (mut matrix, kept) = (draws.matrix(n, n), draws.count(0, n - 1));
        for j in (0..n).filter(|&j| j != kept) {
            matrix.column_mut(j).scale_mut(draws.count(0, 1) as f64);
        }
        &matrix * (radius / spectral_radius(&matrix))
    };
    let (t, f) = (sparse(backward), sparse(forward));
    let impact = draws.matrix(n, shocks);
    let current = Matrix::identity(n, n) + &f * &t;
    Planted {
        equations: Equations([-&t, current, -f, Matrix::zeros(n, n), -&impact]),
        transition: t,
        impact,
    }
}

/// Short equations, as people write them. Round coefficients give exact cancellations, unit roots,
/// singular blocks and every kind of verdict.
pub fn with_round_coefficients(draws: &mut Draws) -> Equations {
    use Term::{Estimate, Lag, Lead, Now, Shock};
    let (n, shocks) = (draws.count(2, 8), draws.count(1, 3));
    let mut rows: Vec<Vec<(f64, Term, usize)>> = Vec::new();
    for i in 0..n {
        let mut row = vec![(
            -1.0,
            if draws.count(0, 15) == 0 {
                Estimate
            } else {
                Now
            },
            i,
        )];
        if i < shocks {
            let persistence = [0.0, 0.5, 0.9, 1.0][draws.count(0, 3)];
            row.extend([(persistence, Lag, i), (1.0, Shock, i)]);
        } else {
            for _ in 0..draws.count(1, 4) {
                let value =
                    [1.0, -1.0, draws.normal() * 0.5, draws.normal() * 0.5][draws.count(0, 3)];
                let term = [Lag, Lag, Now, Now, Now, Lead, Lead, Estimate][draws.count(0, 7)];
                row.push((value, term, draws.count(0, n - 1)));
            }
        }
        rows.push(row);
    }
    Equations::new(shocks, &rows.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

/// Up to `most` different variables out of `n`, in any order.
pub fn some(draws: &mut Draws, n: usize, most: usize) -> Vec<usize> {
    let mut left: Vec<usize> = (0..n).collect();
    (0..draws.count(1, most.min(n)))
        .map(|_| left.swap_remove(draws.count(0, left.len() - 1)))
        .collect()
}
