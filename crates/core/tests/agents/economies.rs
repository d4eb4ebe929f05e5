//! Economies written as text, and comparisons of impulse responses.

use infoset::{AgentsModel, LinearModel, Matrix, StateSpace};

/// Equations as sums of terms that equal zero. A term is a coefficient and `x`, `x-` for its lag,
/// `x+` for its lead, `x?` for its current expectation, or a shock.
#[derive(Clone)]
pub struct Equations {
    /// Lag, current, lead, expected and shock.
    pub matrices: [Matrix; 5],
}

impl Equations {
    pub fn new(variables: &str, shocks: &str, rows: &[&[(f64, &str)]]) -> Self {
        let find = |names: &str, name: &str| names.split_whitespace().position(|x| x == name);
        let (n, k) = (rows.len(), shocks.split_whitespace().count());
        let mut matrices = [n, n, n, n, k].map(|columns| Matrix::zeros(n, columns));
        for (i, terms) in rows.iter().enumerate() {
            for &(coefficient, term) in *terms {
                let name = term.trim_end_matches(['-', '+', '?']);
                let (which, j) = match (&term[name.len()..], find(shocks, name)) {
                    (_, Some(j)) => (4, Some(j)),
                    ("-", _) => (0, find(variables, name)),
                    ("+", _) => (2, find(variables, name)),
                    ("?", _) => (3, find(variables, name)),
                    _ => (1, find(variables, name)),
                };
                matrices[which][(i, j.expect(name))] += coefficient;
            }
        }
        Self { matrices }
    }

    pub fn linear(&self) -> LinearModel {
        let [lag, current, lead, expected, shock] = self.matrices.clone();
        let model = LinearModel::new(lag, current, lead, shock).unwrap();
        model.with_current_expectations(&expected).unwrap()
    }

    pub fn seen_by(&self, agents: &[&[usize]]) -> AgentsModel {
        let agents = agents.iter().map(|seen| seen.to_vec()).collect();
        AgentsModel::new(self.linear(), agents).unwrap()
    }

    /// One agent, whose third equation chooses the third variable and whose fourth averages the
    /// fourth. The last shock is idiosyncratic.
    pub fn continuum(&self, seen: &[usize]) -> AgentsModel {
        let model = self.seen_by(&[seen]).with_choice(2, 0, 2).unwrap();
        let last = self.matrices[4].ncols() - 1;
        (model
            .with_average(3, 3)
            .unwrap()
            .with_idiosyncratic(&[last]))
        .unwrap()
    }
}

/// Singleton's market. Traders see variables 1 and 3.
pub fn asset_market(beta: f64, noise: f64) -> Equations {
    Equations::new(
        "theta s bid p",
        "u eps eta",
        &[
            &[(1.0, "theta"), (-0.9, "theta-"), (-0.05, "u")],
            &[(1.0, "s"), (-1.0, "theta"), (-noise, "eta")],
            &[(1.0, "bid"), (-beta, "p+")],
            &[(1.0, "p"), (-1.0, "bid"), (1.0, "theta"), (1.0, "eps")],
        ],
    )
}

/// Each member sees variable 1 and chooses `ai = E(terms)`.
pub fn game(rho: f64, noise: f64, terms: &[(f64, &str)]) -> Equations {
    Equations::new(
        "xi s ai a",
        "u eta",
        &[
            &[(1.0, "xi"), (-rho, "xi-"), (-1.0, "u")],
            &[(1.0, "s"), (-1.0, "xi"), (-noise, "eta")],
            &[&[(-1.0, "ai")], terms].concat(),
            &[(1.0, "a"), (-1.0, "ai")],
        ],
    )
}

/// The bank sees variables 0 and 5, and chooses variable 1 in equation 4.
pub fn central_bank(lambda: f64) -> Equations {
    Equations::new(
        "pi y gap ybar nu s",
        "eta epsilon theta",
        &[
            &[(1.0, "pi"), (-0.99, "pi+"), (-0.05, "gap"), (-1.0, "nu")],
            &[(1.0, "gap"), (-1.0, "y"), (1.0, "ybar")],
            &[(1.0, "ybar"), (-0.9, "ybar-"), (-0.5, "eta")],
            &[(1.0, "nu"), (-0.35, "nu-"), (-1.0, "epsilon")],
            &[(0.05, "pi"), (lambda, "y"), (-lambda, "ybar")],
            &[(1.0, "s"), (-1.0, "ybar"), (-1.0, "theta")],
        ],
    )
}

pub fn response(process: &StateSpace, output: usize, shock: usize, periods: usize) -> Vec<f64> {
    let responses = process.impulse_responses(periods).unwrap();
    responses.iter().map(|x| x[(output, shock)]).collect()
}

#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    for (at, (x, y)) in found.iter().zip(expected).enumerate() {
        assert!((x - y).abs() <= tolerance, "entry {at} is {x}, not {y}");
    }
}

#[track_caller]
pub fn assert_same_responses(found: &StateSpace, expected: &StateSpace, tolerance: f64) {
    let responses = |process: &StateSpace| process.impulse_responses(60).unwrap();
    for (found, expected) in responses(found).iter().zip(&responses(expected)) {
        assert_close(found.as_slice(), expected.as_slice(), tolerance);
    }
}
