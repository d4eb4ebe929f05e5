//! Every documented item of `infoset-linalg` 0.1.0. Frozen.

use std::convert::identity;
use std::fmt::{Debug, Display};

use infoset_linalg::{
    Error, GeneralizedSchur, Matrix, RANK_TOLERANCE, Regulator, RegulatorSolution, Root,
    UNIT_ROOT_TOLERANCE, Vector, covariance_factor, eigenvalues, is_detectable, is_stabilizable,
    lyapunov, ordered_schur, rank, spectral_radius,
};

fn top_level_items() {
    let _: fn(Matrix) -> nalgebra::DMatrix<f64> = identity;
    let _: f64 = RANK_TOLERANCE;
    let _: fn(Root) -> nalgebra::Complex<f64> = identity;
    let _: f64 = UNIT_ROOT_TOLERANCE;
    let _: fn(Vector) -> nalgebra::DVector<f64> = identity;
    let _: fn(&Matrix) -> Result<Matrix, Error> = covariance_factor;
    let _: fn(&Matrix) -> Result<Vec<Root>, Error> = eigenvalues;
    let _: fn(&Matrix, &Matrix) -> Result<bool, Error> = is_detectable;
    let _: fn(&Matrix, &Matrix) -> Result<bool, Error> = is_stabilizable;
    let _: fn(&Matrix, &Matrix) -> Result<Matrix, Error> = lyapunov;
    let _: fn(&Matrix) -> Result<usize, Error> = rank;
    let _: fn(&Matrix) -> Result<f64, Error> = spectral_radius;
    fn call_ordered_schur(
        a: &Matrix,
        b: &Matrix,
        select: impl Fn(Root) -> bool,
    ) -> Result<GeneralizedSchur, Error> {
        ordered_schur(a, b, select)
    }
}

fn error_items(value: Error) {
    implements!(Error: Clone, Debug, Display, PartialEq, Send, Sync, std::error::Error);
    match value {
        Error::Dimension {
            name,
            expected,
            found,
            ..
        } => {
            let _: &'static str = name;
            let _: (usize, usize) = expected;
            let _: (usize, usize) = found;
        }
        Error::NotFinite {
            name, row, column, ..
        } => {
            let _: &'static str = name;
            let _: usize = row;
            let _: usize = column;
        }
        Error::NotSymmetric {
            name, row, column, ..
        } => {
            let _: &'static str = name;
            let _: usize = row;
            let _: usize = column;
        }
        Error::NotPositiveSemidefinite { name, row, .. } => {
            let _: &'static str = name;
            let _: usize = row;
        }
        Error::Discount { value, .. } => {
            let _: f64 = value;
        }
        Error::Undetectable { modulus, state, .. } => {
            let _: f64 = modulus;
            let _: usize = state;
        }
        Error::Unstabilizable { modulus, state, .. } => {
            let _: f64 = modulus;
            let _: usize = state;
        }
        Error::NotStationary { modulus, .. } => {
            let _: f64 = modulus;
        }
        Error::SingularPencil => {}
        Error::NoConvergence { solver, .. } => {
            let _: &'static str = solver;
        }
        Error::Inaccurate {
            solver, residual, ..
        } => {
            let _: &'static str = solver;
            let _: f64 = residual;
        }
        Error::Overflow { place, .. } => {
            let _: &'static str = place;
        }
        _ => {}
    }
}

fn generalized_schur_items(value: GeneralizedSchur) {
    implements!(GeneralizedSchur: Clone, Debug, Send, Sync);
    let GeneralizedSchur {
        s,
        t,
        left,
        right,
        roots,
        selected,
        ..
    } = value;
    let _: Matrix = s;
    let _: Matrix = t;
    let _: Matrix = left;
    let _: Matrix = right;
    let _: Vec<Root> = roots;
    let _: usize = selected;
}

fn regulator_items() {
    implements!(Regulator: Clone, Debug, Send, Sync);
    let _: fn(Matrix, Matrix, Matrix, Matrix) -> Regulator = Regulator::new;
    let _: fn(Regulator, Matrix) -> Regulator = Regulator::with_cross_cost;
    let _: fn(Regulator, f64) -> Regulator = Regulator::with_discount;
    let _: fn(&Regulator) -> Result<RegulatorSolution, Error> = Regulator::solve;
}

fn regulator_solution_items(value: RegulatorSolution) {
    implements!(RegulatorSolution: Clone, Debug, Send, Sync);
    let RegulatorSolution {
        value,
        policy,
        spectral_radius,
        ..
    } = value;
    let _: Matrix = value;
    let _: Matrix = policy;
    let _: f64 = spectral_radius;
}
