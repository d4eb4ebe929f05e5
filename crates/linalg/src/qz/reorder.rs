//! Reading the roots off the diagonal blocks, and moving the selected blocks to the front.

use nalgebra::dmatrix;

use super::{GeneralizedSchur, SCATTER, SOLVER};
use crate::dense::{orthonormal_completion, vstack};
use crate::{Error, Matrix, RANK_TOLERANCE, Result, Root};

/// A real root, or a complex pair given by its member with positive imaginary part.
#[derive(Clone, Copy)]
struct DiagonalBlock {
    root: Root,
    size: usize,
}

impl DiagonalBlock {
    fn roots(&self) -> impl Iterator<Item = Root> + use<> {
        [self.root, self.root.conj()].into_iter().take(self.size)
    }
}

/// Orders a form whose matrices have entries of size about one, and fills in its roots.
pub(super) fn order(schur: &mut GeneralizedSchur, select: &dyn Fn(Root) -> bool) -> Result<()> {
    let (mut front, mut back): (Vec<DiagonalBlock>, Vec<DiagonalBlock>) = (Vec::new(), Vec::new());
    let mut start = 0;
    for block in with_multiple_roots_rejoined(&read_blocks(schur)?) {
        if select(block.root) {
            let mut at = start;
            for passed in back.iter().rev() {
                at -= passed.size;
                swap(schur, at, passed.size, block.size)?;
            }
            front.push(block);
        } else {
            back.push(block);
        }
        start += block.size;
    }
    schur.selected = front.iter().map(|block| block.size).sum();
    schur.roots = (front.iter().chain(&back))
        .flat_map(DiagonalBlock::roots)
        .collect();
    Ok(())
}

fn read_blocks(schur: &mut GeneralizedSchur) -> Result<Vec<DiagonalBlock>> {
    let n = schur.s.nrows();
    let mut blocks = Vec::new();
    let mut i = 0;
    while i < n {
        if i + 1 < n && schur.s[(i + 1, i)] != 0.0 {
            if i + 2 < n && schur.s[(i + 2, i + 1)] != 0.0 {
                return Err(Error::NoConvergence { solver: SOLVER });
            }
            if let Some(root) = complex_root_or_split(schur, i) {
                blocks.push(DiagonalBlock { root, size: 2 });
                i += 2;
                continue;
            }
        }
        let (alpha, beta) = (schur.s[(i, i)], schur.t[(i, i)]);
        if alpha.abs().max(beta.abs()) < RANK_TOLERANCE {
            return Err(Error::SingularPencil);
        }
        let root = if beta.abs() < f64::EPSILON * n as f64 {
            f64::INFINITY
        } else {
            alpha / beta
        };
        blocks.push(DiagonalBlock {
            root: root.into(),
            size: 1,
        });
        i += 1;
    }
    Ok(blocks)
}

/// Rounding scatters a root of multiplicity three or more over a regular polygon, whose radius can
/// exceed the band of a unit root. The centre stays accurate, so it stands for them all.
fn with_multiple_roots_rejoined(blocks: &[DiagonalBlock]) -> Vec<DiagonalBlock> {
    let roots: Vec<Root> = blocks.iter().flat_map(DiagonalBlock::roots).collect();
    let rejoined = |block: &DiagonalBlock| {
        let size = block.root.norm();
        let near: Vec<Root> = roots
            .iter()
            .copied()
            .filter(|root| (root - block.root).norm() < SCATTER * size)
            .collect();
        if near.len() < 3 {
            return *block;
        }
        let centre = near.iter().sum::<Root>() / near.len() as f64;
        let powers = |power| {
            near.iter()
                .map(|root| ((root - centre) / size).powu(power))
                .sum::<Root>()
                .norm()
        };
        if powers(2).max(powers(3)) < 1e-11 {
            DiagonalBlock {
                root: centre,
                ..*block
            }
        } else {
            *block
        }
    };
    blocks.iter().map(rejoined).collect()
}

/// The complex root of the 2×2 block at `i`. A block with real roots is made triangular instead.
fn complex_root_or_split(schur: &mut GeneralizedSchur, i: usize) -> Option<Root> {
    let s = schur.s.view((i, i), (2, 2)).into_owned();
    let t = schur.t.view((i, i), (2, 2)).into_owned();
    // The roots are those of w = s · adj(t), divided by det(t).
    let determinant = t[(0, 0)] * t[(1, 1)];
    let w = &s * dmatrix![t[(1, 1)], -t[(0, 1)]; 0.0, t[(0, 0)]];
    let centre = w.trace() / 2.0;
    let discriminant = ((w[(0, 0)] - w[(1, 1)]) / 2.0).powi(2) + w[(0, 1)] * w[(1, 0)];
    if discriminant < 0.0 {
        return Some(Root::new(
            centre / determinant,
            (-discriminant).sqrt() / determinant.abs(),
        ));
    }
    let singular = &s * determinant - &t * (centre + discriminant.sqrt().copysign(centre));
    let row = singular.row(usize::from(singular.row(1).norm() > singular.row(0).norm()));
    let right = orthonormal_completion(&dmatrix![row[1]; -row[0]]);
    let (s_image, t_image) = (s * right.columns(0, 1), t * right.columns(0, 1));
    let image = if s_image.norm() > t_image.norm() {
        s_image
    } else {
        t_image
    };
    rotate(schur, i, &orthonormal_completion(&image), &right);
    schur.s[(i + 1, i)] = 0.0;
    schur.t[(i + 1, i)] = 0.0;
    None
}

/// Exchanges adjacent blocks of sizes `p` and `q` that start at `at` (Kågström, 1993).
fn swap(schur: &mut GeneralizedSchur, at: usize, p: usize, q: usize) -> Result<()> {
    // Solve m₁₁ R − L m₂₂ = −m₁₂ for m = s and m = t. Then m [R; I] = [L; I] m₂₂.
    let cells = p * q;
    let mut system = Matrix::zeros(2 * cells, 2 * cells);
    let mut constants = Matrix::zeros(2 * cells, 1);
    for (offset, m) in [(0, &schur.s), (cells, &schur.t)] {
        for (i, j) in (0..q).flat_map(|j| (0..p).map(move |i| (i, j))) {
            let row = offset + i + j * p;
            constants[row] = -m[(at + i, at + p + j)];
            (0..p).for_each(|k| system[(row, k + j * p)] = m[(at + i, at + k)]);
            (0..q).for_each(|k| system[(row, cells + i + k * p)] = -m[(at + p + k, at + p + j)]);
        }
    }
    let solution = system
        .full_piv_lu()
        .solve(&constants)
        .ok_or(Error::NoConvergence { solver: SOLVER })?;
    let basis = |entries: &[f64]| {
        orthonormal_completion(&vstack(&[
            &Matrix::from_column_slice(p, q, entries),
            &Matrix::identity(q, q),
        ]))
    };
    let (right, left) = solution.as_slice().split_at(cells);
    rotate(schur, at, &basis(left), &basis(right));
    schur.s.view_mut((at + q, at), (p, q)).fill(0.0);
    schur.t.view_mut((at + q, at), (p, q)).fill(0.0);
    for (i, size) in [(at, q), (at + q, p)] {
        if size == 2 {
            let left = orthonormal_completion(&schur.t.view((i, i), (2, 1)).into_owned());
            rotate(schur, i, &left, &Matrix::identity(2, 2));
            schur.t[(i + 1, i)] = 0.0;
        }
    }
    Ok(())
}

/// Applies orthogonal matrices to the rows and columns of the diagonal block that starts at `at`.
fn rotate(schur: &mut GeneralizedSchur, at: usize, left: &Matrix, right: &Matrix) {
    let (n, size) = (schur.s.nrows(), left.nrows());
    for m in [&mut schur.s, &mut schur.t] {
        let rows = left.tr_mul(&m.view((at, at), (size, n - at)));
        m.view_mut((at, at), (size, n - at)).copy_from(&rows);
        let columns = m.view((0, at), (at + size, size)) * right;
        m.view_mut((0, at), (at + size, size)).copy_from(&columns);
    }
    for (m, rotation) in [(&mut schur.left, left), (&mut schur.right, right)] {
        let columns = m.columns(at, size) * rotation;
        m.columns_mut(at, size).copy_from(&columns);
    }
}
