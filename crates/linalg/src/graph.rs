//! What the pattern of a matrix's nonzero entries tells.

use crate::Matrix;

/// The nodes below `count` that are in `start`, or that links lead to from there, in rising order.
pub fn reachable(
    count: usize,
    start: impl Fn(usize) -> bool,
    leads: impl Fn(usize, usize) -> bool,
) -> Vec<usize> {
    let mut rest: Vec<usize> = (0..count).collect();
    let mut found = Vec::with_capacity(count);
    found.extend(rest.extract_if(.., |&mut node| start(node)));
    let mut next = 0;
    while let Some(&from) = found.get(next).filter(|_| !rest.is_empty()) {
        found.extend(rest.extract_if(.., |&mut to| leads(from, to)));
        next += 1;
    }
    found.sort_unstable();
    found
}

/// The states of `x⁺ = transition · x + inputs · u` that `u` can move.
pub fn reached_states(transition: &Matrix, inputs: &Matrix) -> Vec<usize> {
    let is_moved = |i| inputs.row(i).iter().any(|&x| x != 0.0);
    reachable(transition.nrows(), is_moved, |from, to| {
        transition[(to, from)] != 0.0
    })
}

/// The indices below `count` that are not `taken`.
pub fn others(count: usize, taken: &[usize]) -> Vec<usize> {
    let mut is_free = vec![true; count];
    taken.iter().for_each(|&i| is_free[i] = false);
    (0..count).filter(|&i| is_free[i]).collect()
}

/// A variable with no link to, or none from, the others has its diagonal entry as a root. Gives the
/// variables that are left of the first `n`, and those roots.
pub(crate) fn without_unlinked(matrix: &Matrix, n: usize) -> (Vec<usize>, Vec<f64>) {
    let (entries, stride) = (matrix.as_slice(), matrix.nrows());
    let (mut linked, mut roots): (Vec<usize>, Vec<f64>) = ((0..n).collect(), Vec::new());
    loop {
        let before = linked.len();
        for at in (0..before).rev() {
            let i = linked[at];
            if linked
                .iter()
                .all(|&j| j == i || entries[j * stride + i] == 0.0)
                || linked
                    .iter()
                    .all(|&j| j == i || entries[i * stride + j] == 0.0)
            {
                roots.push(entries[i * stride + i]);
                linked.remove(at);
            }
        }
        if linked.len() == before {
            return (linked, roots);
        }
    }
}
