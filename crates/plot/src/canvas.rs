//! Drawing through plotters onto a backend that records a [`Scene`].
//!
//! Positions are in points from the top left. Plotters only ever sees the page's own coordinate
//! system, never a range taken from data, on which its tick search could loop.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use plotters::coord::types::RangedCoordf64;
use plotters::element::{Drawable, PointCollection};
use plotters::prelude::{
    Cartesian2d, Circle, Color, DrawingArea, PathElement, Polygon, RGBColor, ShapeStyle,
};
use plotters_backend::{BackendColor, BackendStyle, DrawingBackend, DrawingErrorKind};

use crate::geometry::{Position, simplify};
use crate::scene::{Label, Paint, Path, Point, Rgb, Scene, Shape, UNITS_PER_POINT, units};
use crate::style::{Fill, Marker, Outline, Stroke};
use crate::text::Text;

pub struct Canvas {
    recorder: Rc<RefCell<Recorder>>,
    area: DrawingArea<Recorder, Cartesian2d<RangedCoordf64, RangedCoordf64>>,
}

impl Canvas {
    pub fn new(width: f64, height: f64) -> Self {
        let (right, bottom) = (units(width), units(height));
        let scene = Scene {
            size: (right.unsigned_abs(), bottom.unsigned_abs()),
            ..Scene::default()
        };
        let recorder = Rc::new(RefCell::new(Recorder {
            scene,
            dashes: Vec::new(),
        }));
        // Plotters rounds down; the offset makes that rounding to the nearest unit.
        let half = 0.5 / UNITS_PER_POINT;
        let page = Cartesian2d::new(
            -half..width - half,
            -half..height - half,
            (0..right, 0..bottom),
        );
        let area = DrawingArea::from(&recorder).apply_coord_spec(page);
        Self { recorder, area }
    }

    pub fn stroke(&self, points: impl Into<Vec<Position>>, stroke: &Stroke) {
        self.recorder.borrow_mut().dashes =
            stroke.dashes.iter().map(|&length| units(length)).collect();
        self.draw(&PathElement::new(points, pen(stroke.colour, stroke.width)));
    }

    /// Fills a polygon. Consecutive opaque polygons of one colour form one path, in which a
    /// polygon that winds the other way is a hole.
    pub fn fill(&self, points: impl Into<Vec<Position>>, fill: Fill) {
        self.draw(&Polygon::new(points, colour(fill.colour).mix(fill.opacity)));
    }

    pub fn marker(&self, (x, y): Position, marker: Marker) {
        let stroke = Stroke::solid(marker.colour, 0.8);
        let trace = |corners: &[Position]| {
            let place = |&(u, v): &Position| (x + u * marker.radius, y + v * marker.radius);
            self.stroke(corners.iter().map(place).collect::<Vec<_>>(), &stroke);
        };
        let circle = |style: ShapeStyle| {
            self.recorder.borrow_mut().dashes.clear();
            self.draw(&Circle::new((x, y), units(marker.radius), style));
        };
        match marker.outline {
            Outline::Disc => circle(colour(marker.colour).filled()),
            Outline::Circle => circle(pen(stroke.colour, stroke.width)),
            Outline::Strokes(strokes) => strokes.iter().copied().for_each(trace),
        }
    }

    pub fn text(&self, text: &Text, origin: Position) {
        self.label(text, origin, false);
    }

    /// Draws text that reads from bottom to top.
    pub fn upright_text(&self, text: &Text, origin: Position) {
        self.label(text, origin, true);
    }

    pub fn finish(self) -> Scene {
        std::mem::take(&mut self.recorder.borrow_mut().scene)
    }

    /// Text goes straight to the scene, since plotters has no scripts or accents.
    fn label(&self, text: &Text, origin: Position, upright: bool) {
        if !text.glyphs.is_empty() {
            let label = Label {
                text: text.clone(),
                origin: self.area.map_coordinate(&origin),
                upright,
            };
            self.recorder.borrow_mut().scene.labels.push(label);
        }
    }

    fn draw<E>(&self, element: &E)
    where
        for<'a> &'a E: PointCollection<'a, Position>,
        E: Drawable<Recorder>,
    {
        self.area
            .draw(element)
            .expect("the recorder is infallible and not borrowed while drawing");
    }
}

fn colour((red, green, blue): Rgb) -> RGBColor {
    RGBColor(red, green, blue)
}

fn pen(rgb: Rgb, width: f64) -> ShapeStyle {
    Color::stroke_width(&colour(rgb), units(width).unsigned_abs())
}

struct Recorder {
    scene: Scene,
    /// The pattern of the next stroke. Plotters would cut a dashed line into a path per dash.
    dashes: Vec<i32>,
}

type Recorded = Result<(), DrawingErrorKind<Infallible>>;

impl Recorder {
    fn record(&mut self, shape: Shape, style: &impl BackendStyle, filled: bool) -> Recorded {
        let BackendColor {
            rgb: colour,
            alpha: opacity,
        } = style.color();
        let paint = if filled {
            Paint::Fill { colour, opacity }
        } else {
            Paint::Stroke {
                colour,
                width: style.stroke_width(),
                dashes: self.dashes.clone(),
            }
        };
        match self.scene.paths.last_mut() {
            Some(path) if path.paint == paint && opacity == 1.0 => path.shapes.push(shape),
            _ => self.scene.paths.push(Path {
                paint,
                shapes: vec![shape],
            }),
        }
        Ok(())
    }

    fn polyline(
        &mut self,
        points: impl IntoIterator<Item = Point>,
        style: &impl BackendStyle,
        filled: bool,
    ) -> Recorded {
        let mut points = simplify(&points.into_iter().collect::<Vec<_>>());
        if points.len() < 2 {
            return Ok(());
        }
        let looped = points.len() > 3 && points.first() == points.last();
        if looped {
            points.pop();
        }
        self.record(
            Shape::Polyline {
                points,
                closed: filled || looped,
            },
            style,
            filled,
        )
    }
}

impl DrawingBackend for Recorder {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.scene.size
    }

    fn ensure_prepared(&mut self) -> Recorded {
        Ok(())
    }

    fn present(&mut self) -> Recorded {
        Ok(())
    }

    fn draw_pixel(&mut self, centre: Point, colour: BackendColor) -> Recorded {
        self.draw_circle(centre, 1, &colour, true)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = Point>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Recorded {
        self.polyline(path, style, false)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = Point>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Recorded {
        self.polyline(corners, style, true)
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: Point,
        radius: u32,
        style: &S,
        filled: bool,
    ) -> Recorded {
        self.record(
            Shape::Circle {
                centre,
                radius: radius.cast_signed(),
            },
            style,
            filled,
        )
    }
}
