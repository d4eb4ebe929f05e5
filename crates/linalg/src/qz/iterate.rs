//! faer's QZ iteration. It is bounded but reports no status, so the caller checks the result.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::ComputeEigenvectors;
use faer::linalg::gevd::{GevdParams, gen_hessenberg, qz_real};
use faer::{Col, MatMut, Par};

use super::GeneralizedSchur;
use crate::Matrix;
use crate::dense::orthonormal_completion;

fn view(matrix: &mut Matrix) -> MatMut<'_, f64> {
    let n = matrix.nrows();
    MatMut::from_column_major_slice_mut(matrix.as_mut_slice(), n, n)
}

/// The unordered form, started from the orthogonal matrix `right`. Roots are left empty.
pub(super) fn triangularize(a: &Matrix, b: &Matrix, mut right: Matrix) -> GeneralizedSchur {
    let n = a.nrows();
    let (a, b) = (a * &right, b * &right);
    let mut left = orthonormal_completion(&b);
    let (mut s, mut t) = (left.transpose() * a, left.transpose() * b);
    if n > 1 {
        t.fill_lower_triangle(0.0, 1);
        let mut params: GevdParams = <GevdParams as faer::Auto<f64>>::auto();
        // The plain algorithms need no workspace.
        params.hessenberg.block_size = 1;
        params.schur.blocking_threshold = usize::MAX;
        let mut buffer = MemBuffer::new(qz_real::hessenberg_to_qz_scratch::<f64>(
            n,
            Par::Seq,
            params.schur,
        ));
        let stack = MemStack::new(&mut buffer);
        gen_hessenberg::generalized_hessenberg(
            view(&mut s),
            view(&mut t),
            Some(view(&mut left)),
            Some(view(&mut right)),
            Par::Seq,
            stack,
            params.hessenberg,
        );
        let (mut real, mut imaginary, mut beta) = (Col::zeros(n), Col::zeros(n), Col::zeros(n));
        qz_real::hessenberg_to_qz(
            view(&mut s),
            view(&mut t),
            Some(view(&mut left)),
            Some(view(&mut right)),
            real.as_mut(),
            imaginary.as_mut(),
            beta.as_mut(),
            ComputeEigenvectors::Yes,
            Par::Seq,
            params.schur,
            stack,
        );
        s.fill_lower_triangle(0.0, 2);
        t.fill_lower_triangle(0.0, 1);
    }
    GeneralizedSchur {
        s,
        t,
        left,
        right,
        roots: Vec::new(),
        selected: 0,
    }
}
