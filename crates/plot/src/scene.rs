//! A finished drawing, independent of the output format.

use crate::text::Text;

/// Scene coordinates are whole twentieths of a point, from the top left.
pub const UNITS_PER_POINT: f64 = 20.0;

pub type Point = (i32, i32);
pub type Rgb = (u8, u8, u8);

#[derive(Default)]
pub struct Scene {
    pub size: (u32, u32),
    pub paths: Vec<Path>,
    /// Black, and above all paths.
    pub labels: Vec<Label>,
}

/// Shapes painted in one operation, and filled by the nonzero winding rule.
pub struct Path {
    pub paint: Paint,
    pub shapes: Vec<Shape>,
}

#[derive(PartialEq)]
pub enum Paint {
    Fill {
        colour: Rgb,
        opacity: f64,
    },
    Stroke {
        colour: Rgb,
        width: u32,
        dashes: Vec<i32>,
    },
}

pub enum Shape {
    Polyline { points: Vec<Point>, closed: bool },
    Circle { centre: Point, radius: i32 },
}

pub struct Label {
    pub text: Text,
    pub origin: Point,
    /// Whether the text reads from bottom to top.
    pub upright: bool,
}

pub fn units(points: f64) -> i32 {
    (points * UNITS_PER_POINT).round() as i32
}
