//! Drawing a panel's series inside its frame.

use std::collections::HashSet;

use crate::Panel;
use crate::canvas::Canvas;
use crate::extent::Extent;
use crate::geometry::{Position, Rect, clip_line, clip_polygon, visible};
use crate::panel::{Data, Series};
use crate::regions;
use crate::scene::units;
use crate::style::{Fill, Marker, Outline, Stroke, Styles};

pub struct Plot<'a> {
    pub canvas: &'a Canvas,
    pub styles: &'a Styles<'a>,
    pub panel: &'a Panel,
    pub extent: &'a Extent,
    pub frame: Rect,
}

impl Plot<'_> {
    /// Draws everything from back to front.
    pub fn draw(&self) {
        let Self {
            panel,
            styles,
            extent,
            ..
        } = *self;
        for map in panel.maps() {
            for (class, rings) in regions::layers(map, extent.x, extent.y) {
                let fill = styles.region(&map.labels, class);
                rings.into_iter().for_each(|ring| self.fill(ring, fill));
            }
        }
        for Series { label, data } in &panel.series {
            if let Data::Band { x, lower, upper } = data {
                self.band(x, lower, upper, styles.band(label));
            }
        }
        self.bars();
        if extent.shows_zero(panel) {
            self.horizontal(0.0, &Stroke::ZERO);
        }
        for Series { label, data } in &panel.series {
            match *data {
                Data::Horizontal(y) => self.horizontal(y, &styles.reference(label)),
                Data::Vertical(x) => self.stroke(
                    &[0.0, 1.0].map(|v| (extent.x.unit(x), v)),
                    &styles.reference(label),
                ),
                _ => {}
            }
        }
        self.canvas.stroke(self.frame.outline(), &Stroke::FRAME);

        let mut by_depth: Vec<&Series> = panel.series.iter().collect();
        by_depth.sort_by_cached_key(|series| styles.depth(&series.label));
        for Series { label, data } in by_depth {
            if let Data::Line { x, y } = data {
                self.line(x, y, &styles.line(label));
            }
        }
        for Series { label, data } in &panel.series {
            if let Data::Points { x, y } = data {
                self.points(&self.positions(x, y), styles.marker(label));
            }
        }
    }

    fn line(&self, x: &[f64], y: &[f64], stroke: &Stroke) {
        let dot = Marker {
            colour: stroke.colour,
            outline: Outline::Disc,
            radius: stroke.width,
        };
        for stretch in self.positions(x, y).split(|point| point.1.is_nan()) {
            // A value between two gaps has no segment to show it.
            if stretch.iter().all(|point| *point == stretch[0]) {
                self.points(stretch, dot);
            } else {
                self.stroke(stretch, stroke);
            }
        }
    }

    fn points(&self, positions: &[Position], marker: Marker) {
        let mut drawn = HashSet::new();
        for &position in positions.iter().filter(|(u, v)| visible(*u) && visible(*v)) {
            let (x, y) = self.frame.at(position);
            if drawn.insert((units(x), units(y))) {
                self.canvas.marker((x, y), marker);
            }
        }
    }

    fn band(&self, x: &[f64], lower: &[f64], upper: &[f64], fill: Fill) {
        let pairs: Vec<_> = self
            .positions(x, lower)
            .into_iter()
            .zip(self.positions(x, upper))
            .collect();
        for stretch in pairs.split(|(lower, upper)| lower.1.is_nan() || upper.1.is_nan()) {
            if let [((u, bottom), (_, top))] = *stretch {
                self.column(u, 1.5 / self.frame.width, bottom, top, fill);
            } else {
                let back = stretch.iter().rev().map(|pair| pair.1);
                self.fill(
                    stretch.iter().map(|pair| pair.0).chain(back).collect(),
                    fill,
                );
            }
        }
    }

    fn bars(&self) {
        let Extent {
            x,
            y,
            ref bars,
            bar_spacing,
            ..
        } = *self.extent;
        let slot = (bar_spacing / 2.0 / x.half_span()).min(1e12);
        let share = if !self.panel.x.categories.is_empty() || slot * self.frame.width >= 3.0 {
            Extent::bar_share(self.panel)
        } else {
            // Gaps this fine would print as moiré.
            1.0
        };
        let half_width = (share * slot).max(0.2 / self.frame.width) / 2.0;
        for series in bars.chunk_by(|a, b| a.series == b.series) {
            let fill = self.styles.bars(&self.panel.series[series[0].series].label);
            for bar in series.iter().filter(|bar| bar.base != bar.tip) {
                self.column(
                    x.unit(bar.x),
                    half_width,
                    y.unit(bar.base),
                    y.unit(bar.tip),
                    fill,
                );
            }
        }
    }

    fn column(&self, u: f64, half_width: f64, from: f64, to: f64, fill: Fill) {
        let (left, right, bottom, top) =
            (u - half_width, u + half_width, from.min(to), from.max(to));
        self.fill(
            vec![(left, bottom), (right, bottom), (right, top), (left, top)],
            fill,
        );
    }

    fn horizontal(&self, y: f64, stroke: &Stroke) {
        self.stroke(&[0.0, 1.0].map(|u| (u, self.extent.y.unit(y))), stroke);
    }

    fn positions(&self, x: &[f64], y: &[f64]) -> Vec<Position> {
        x.iter()
            .zip(y)
            .map(|(&x, &y)| (self.extent.x.unit(x), self.extent.y.unit(y)))
            .collect()
    }

    fn stroke(&self, positions: &[Position], stroke: &Stroke) {
        for piece in clip_line(positions) {
            self.canvas.stroke(self.on_page(piece), stroke);
        }
    }

    fn fill(&self, corners: Vec<Position>, fill: Fill) {
        self.canvas.fill(self.on_page(clip_polygon(corners)), fill);
    }

    fn on_page(&self, positions: Vec<Position>) -> Vec<Position> {
        positions
            .into_iter()
            .map(|position| self.frame.at(position))
            .collect()
    }
}
