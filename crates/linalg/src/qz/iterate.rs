//! faer's QZ iteration. It is bounded but reports no status, so the caller checks the result.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::ComputeEigenvectors;
use faer::linalg::gevd::{GevdParams, gen_hessenberg, qz_real};
use faer::{Col, MatMut, Par};

use super::GeneralizedSchur;
use crate::Matrix;
use crate::dense::{LARGE, orthonormal_completion};
use crate::kernels::{times, transposed};

fn view(matrix: &mut Matrix) -> MatMut<'_, f64> {
    let n = matrix.nrows();
    MatMut::from_column_major_slice_mut(matrix.as_mut_slice(), n, n)
}

/// The unordered form, started from the orthogonal matrix `right`. Roots are left empty.
pub(super) fn triangularize(a: &Matrix, b: &Matrix, mut right: Matrix) -> GeneralizedSchur {
    let n = a.nrows();
    let (a, b) = (times(a, &right), times(b, &right));
    let mut left = orthonormal_completion(&b);
    let (mut s, mut t) = (times(transposed(&left), &a), times(transposed(&left), &b));
    if n > 1 {
        t.fill_lower_triangle(0.0, 1);
        let mut params: GevdParams = <GevdParams as faer::Auto<f64>>::auto();
        // The blocked reduction pays only in a large pencil, and the blocked iteration hardly ever.
        if n < LARGE {
            params.hessenberg.block_size = 1;
        }
        params.schur.blocking_threshold = usize::MAX;
        let reduction = gen_hessenberg::generalized_hessenberg_scratch::<f64>(n, params.hessenberg);
        let iteration = qz_real::hessenberg_to_qz_scratch::<f64>(n, Par::Seq, params.schur);
        let mut buffer = MemBuffer::new(reduction.or(iteration));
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
