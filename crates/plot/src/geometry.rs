//! Rectangles, clipping to the unit square, and thinning of polylines.

use crate::scene::Point;

pub type Position = (f64, f64);

/// A rectangle on the page, in points.
#[derive(Clone, Copy)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    /// The place on the page of a point of the unit square, whose y runs upward.
    pub fn at(&self, (u, v): Position) -> Position {
        (
            self.left + u * self.width,
            self.top + (1.0 - v) * self.height,
        )
    }

    /// The corners, with the first repeated at the end.
    pub fn outline(&self) -> [Position; 5] {
        [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.0, 0.0)].map(|corner| self.at(corner))
    }
}

/// Whether a unit coordinate is on its axis, allowing for rounding at the ends.
pub fn visible(u: f64) -> bool {
    (-1e-9..=1.0 + 1e-9).contains(&u)
}

/// For each side of the unit square, the distance of a point inside it.
const SIDES: [fn(Position) -> f64; 4] = [
    |p| p.0 + 1e-9,
    |p| 1.0 + 1e-9 - p.0,
    |p| p.1 + 1e-9,
    |p| 1.0 + 1e-9 - p.1,
];

/// Where the segment from `a` to `b` crosses a side, if it does.
fn crossing(a: Position, b: Position, side: fn(Position) -> f64) -> Option<Position> {
    // Measuring from the inner end keeps precision when the outer one is very far away.
    let (inner, outer) = if side(a) >= 0.0 { (a, b) } else { (b, a) };
    (side(inner) >= 0.0 && side(outer) < 0.0).then(|| {
        let t = side(inner) / (side(inner) - side(outer));
        (
            inner.0 + t * (outer.0 - inner.0),
            inner.1 + t * (outer.1 - inner.1),
        )
    })
}

/// The pieces of a polyline that lie in the unit square.
pub fn clip_line(points: &[Position]) -> Vec<Vec<Position>> {
    SIDES.iter().fold(vec![points.to_vec()], |lines, &side| {
        let mut pieces = Vec::new();
        for line in lines {
            let mut piece = Vec::new();
            for (index, &point) in line.iter().enumerate() {
                piece.extend(crossing(line[index.saturating_sub(1)], point, side));
                if side(point) >= 0.0 {
                    piece.push(point);
                } else {
                    pieces.push(std::mem::take(&mut piece));
                }
            }
            pieces.push(piece);
        }
        pieces.retain(|piece| !piece.is_empty());
        pieces
    })
}

/// The part of a polygon in the unit square (Sutherland–Hodgman).
pub fn clip_polygon(corners: Vec<Position>) -> Vec<Position> {
    SIDES.iter().fold(corners, |corners, &side| {
        let mut kept = Vec::new();
        for (&corner, &next) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            kept.extend((side(corner) >= 0.0).then_some(corner));
            kept.extend(crossing(corner, next, side));
        }
        kept
    })
}

/// Drops the points that change a polyline by no more than rounding to scene units does.
pub fn simplify(points: &[Point]) -> Vec<Point> {
    let mut extremes = Vec::new();
    for column in points.chunk_by(|a, b| a.0 == b.0) {
        let ends = [
            column.first(),
            column.iter().min(),
            column.iter().max(),
            column.last(),
        ];
        extremes.extend(ends.into_iter().flatten());
        if let [first, .., last] = column
            && first > last
        {
            let end = extremes.len();
            extremes.swap(end - 3, end - 2);
        }
    }
    extremes.dedup();

    // Douglas–Peucker is quadratic at worst, so it runs on short stretches.
    const STRETCH: usize = 256;
    let mut kept: Vec<Point> = extremes.first().copied().into_iter().collect();
    for start in (0..extremes.len().saturating_sub(1)).step_by(STRETCH) {
        douglas_peucker(
            &extremes[start..extremes.len().min(start + STRETCH + 1)],
            &mut kept,
        );
    }
    kept
}

/// Appends the points worth keeping, other than the first.
fn douglas_peucker(points: &[Point], kept: &mut Vec<Point>) {
    let [first, between @ .., last] = points else {
        return;
    };
    let offset = |p: &Point| {
        (
            f64::from(p.0) - f64::from(first.0),
            f64::from(p.1) - f64::from(first.1),
        )
    };
    let (dx, dy) = offset(last);
    let squared_distances = between.iter().map(offset).map(|(x, y)| {
        let t = ((x * dx + y * dy) / (dx * dx + dy * dy).max(1.0)).clamp(0.0, 1.0);
        (x - t * dx).powi(2) + (y - t * dy).powi(2)
    });
    match squared_distances
        .enumerate()
        .max_by(|a, b| a.1.total_cmp(&b.1))
    {
        Some((index, distance)) if distance >= 2.0 => {
            douglas_peucker(&points[..=index + 1], kept);
            douglas_peucker(&points[index + 1..], kept);
        }
        _ => kept.push(*last),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_leaves_and_returns_is_cut_where_it_crosses() {
        let pieces = clip_line(&[(0.0, 0.0), (0.5, 2.0), (1.0, 0.0)]);
        let expected = [(0.0, 0.0), (0.25, 1.0), (0.75, 1.0), (1.0, 0.0)];
        assert_eq!(pieces.iter().map(Vec::len).collect::<Vec<_>>(), [2, 2]);
        for (a, b) in pieces.concat().iter().zip(expected) {
            assert!((a.0 - b.0).hypot(a.1 - b.1) < 1e-8);
        }
    }

    #[test]
    fn a_polygon_around_the_square_becomes_the_square() {
        let corners = clip_polygon(vec![(-5.0, -5.0), (5.0, -5.0), (5.0, 5.0), (-5.0, 5.0)]);
        assert_eq!(corners.len(), 4);
        assert!(
            corners
                .iter()
                .all(|p| ((p.0 - 0.5).abs() + (p.1 - 0.5).abs() - 1.0).abs() < 1e-8)
        );
    }

    #[test]
    fn thinning_keeps_spikes_and_turns() {
        let spike: Vec<Point> = (0..100)
            .map(|x| (x, if x == 50 { 99 } else { 0 }))
            .collect();
        assert_eq!(
            simplify(&spike),
            [(0, 0), (49, 0), (50, 99), (51, 0), (99, 0)]
        );
        assert_eq!(
            simplify(&[(0, 0), (9, 0), (4, 0)]),
            [(0, 0), (9, 0), (4, 0)]
        );
        assert_eq!(simplify(&[(0, 9), (0, 5), (0, 0)]), [(0, 9), (0, 0)]);
    }
}
