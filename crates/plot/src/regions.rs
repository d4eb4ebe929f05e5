//! The shapes of a categorical map.

use std::collections::{BTreeMap, BTreeSet};

use crate::geometry::Position;
use crate::panel::Regions;
use crate::scale::Scale;

/// A corner of a cell, by column and row.
type Corner = (usize, usize);

/// For each class present, outlines in the unit square, to be painted in order.
///
/// A layer covers its own class and all later ones. Later layers paint over it, so the page
/// never shows through between neighbours.
pub fn layers(map: &Regions, x: Scale, y: Scale) -> Vec<(usize, Vec<Vec<Position>>)> {
    let (x, y) = (edges(&map.x, x), edges(&map.y, y));
    let classes: BTreeSet<usize> = map.classes.iter().copied().collect();
    let layer = |class| {
        let rings = outlines(map.x.len(), map.y.len(), |i, j| {
            map.classes[j * map.x.len() + i] >= class
        });
        let place = |ring: Vec<Corner>| ring.into_iter().map(|(i, j)| (x[i], y[j])).collect();
        (class, rings.into_iter().map(place).collect())
    };
    classes.into_iter().map(layer).collect()
}

/// The boundaries of the cells, halfway between grid points and clipped to the axis.
fn edges(grid: &[f64], scale: Scale) -> Vec<f64> {
    let centres: Vec<f64> = grid.iter().map(|&value| scale.unit(value)).collect();
    let (&[first, second, ..], &[.., penultimate, last]) = (&centres[..], &centres[..]) else {
        return vec![0.0, 1.0];
    };
    let extended = [
        &[2.0 * first - second],
        &centres[..],
        &[2.0 * last - penultimate],
    ]
    .concat();
    extended
        .windows(2)
        .map(|pair| pair[0].midpoint(pair[1]).clamp(0.0, 1.0))
        .collect()
}

/// The closed boundaries of a set of cells. Those of holes wind the other way.
fn outlines(
    columns: usize,
    rows: usize,
    member: impl Fn(usize, usize) -> bool,
) -> Vec<Vec<Corner>> {
    let mut sides: BTreeMap<Corner, Vec<Corner>> = BTreeMap::new();
    for (i, j) in (0..rows)
        .flat_map(|j| (0..columns).map(move |i| (i, j)))
        .filter(|&(i, j)| member(i, j))
    {
        let corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)];
        let exposed = [
            j == 0 || !member(i, j - 1),
            i + 1 == columns || !member(i + 1, j),
            j + 1 == rows || !member(i, j + 1),
            i == 0 || !member(i - 1, j),
        ];
        for side in (0..4).filter(|&side| exposed[side]) {
            sides
                .entry(corners[side])
                .or_default()
                .push(corners[(side + 1) % 4]);
        }
    }
    // As many sides leave a corner as reach it, so a walk can only stop where it began.
    let mut rings = Vec::new();
    for mut corner in sides.keys().copied().collect::<Vec<_>>() {
        let mut ring = Vec::new();
        while let Some(next) = sides.get_mut(&corner).and_then(Vec::pop) {
            ring.push(corner);
            corner = next;
        }
        if !ring.is_empty() {
            rings.push(ring);
        }
    }
    rings
}

#[cfg(test)]
mod tests {
    use super::*;

    fn area(ring: &[Corner]) -> f64 {
        let sides = ring.iter().zip(ring.iter().cycle().skip(1));
        sides
            .map(|(a, b)| (a.0 * b.1) as f64 - (b.0 * a.1) as f64)
            .sum::<f64>()
            / 2.0
    }

    #[test]
    fn a_hole_winds_against_its_surround() {
        let rings = outlines(3, 3, |i, j| (i, j) != (1, 1));
        assert_eq!(
            rings.iter().map(|ring| area(ring)).collect::<Vec<_>>(),
            [9.0, -1.0]
        );
    }

    #[test]
    fn outlines_enclose_exactly_the_cells_of_a_chequerboard() {
        let rings = outlines(7, 5, |i, j| (i + j) % 2 == 0);
        assert_eq!(rings.iter().map(|ring| area(ring)).sum::<f64>(), 18.0);
    }
}
