//! The block-triangular form of a sparse system: a matching, then strongly connected components.

use std::collections::VecDeque;

/// Equations and sorted variables of each block, such that a block reads only earlier ones.
///
/// `pattern` lists the variables of each equation. None if it is structurally singular.
pub fn triangular(
    pattern: &[Vec<usize>],
    variables: usize,
) -> Option<Vec<(Vec<usize>, Vec<usize>)>> {
    if pattern.len() != variables {
        return None;
    }
    let equation_of = matching(pattern)?;
    let needs: Vec<&[usize]> = equation_of.iter().map(|&row| &pattern[row][..]).collect();
    let block = |mut unknowns: Vec<usize>| {
        unknowns.sort_unstable();
        (unknowns.iter().map(|&j| equation_of[j]).collect(), unknowns)
    };
    Some(components(&needs).into_iter().map(block).collect())
}

/// An equation for each variable, by breadth-first augmenting paths.
fn matching(pattern: &[Vec<usize>]) -> Option<Vec<usize>> {
    let n = pattern.len();
    let mut equation_of: Vec<Option<usize>> = vec![None; n];
    let mut variable_of: Vec<Option<usize>> = vec![None; n];
    // The search that last reached each variable, and the equation that it came from.
    let mut reached = vec![(usize::MAX, 0); n];
    for start in 0..n {
        let mut queue = VecDeque::from([start]);
        let mut free = None;
        while free.is_none() {
            let row = queue.pop_front()?;
            for &j in &pattern[row] {
                if reached[j].0 != start {
                    reached[j] = (start, row);
                    match equation_of[j] {
                        Some(holder) => queue.push_back(holder),
                        None => free = free.or(Some(j)),
                    }
                }
            }
        }
        while let Some(j) = free {
            let row = reached[j].1;
            equation_of[j] = Some(row);
            free = variable_of[row].replace(j);
        }
    }
    equation_of.into_iter().collect()
}

/// Tarjan's algorithm with its own stack. A component comes after those that it needs.
fn components(needs: &[&[usize]]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = usize::MAX;
    const DONE: usize = usize::MAX - 1;
    // A node's number is its place in `open`.
    let mut number = vec![UNSEEN; needs.len()];
    let mut lowest = vec![0; needs.len()];
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for root in 0..needs.len() {
        let mut path = if number[root] == UNSEEN {
            vec![(root, 0)]
        } else {
            Vec::new()
        };
        while let Some((node, edge)) = path.pop() {
            if edge == 0 {
                (number[node], lowest[node]) = (open.len(), open.len());
                open.push(node);
            }
            if let Some(&next) = needs[node].get(edge) {
                path.push((node, edge + 1));
                match number[next] {
                    UNSEEN => path.push((next, 0)),
                    seen => lowest[node] = lowest[node].min(seen),
                }
            } else if lowest[node] == number[node] {
                let component = open.split_off(number[node]);
                component.iter().for_each(|&member| number[member] = DONE);
                found.push(component);
            } else if let Some(&(parent, _)) = path.last() {
                lowest[parent] = lowest[parent].min(lowest[node]);
            }
        }
    }
    found
}
