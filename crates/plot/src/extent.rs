//! How far a panel's data reach, and so the scales of its axes.

use std::collections::HashMap;

use crate::Panel;
use crate::geometry::visible;
use crate::panel::{AxisOptions, Data};
use crate::scale::{Scale, finite, transform};

/// The room left around data, as a fraction of the range.
const MARGIN: f64 = 0.05;

/// One bar of a stack, in data coordinates.
pub struct Bar {
    /// The index of its series in the panel.
    pub series: usize,
    pub x: f64,
    pub base: f64,
    pub tip: f64,
}

pub struct Extent {
    pub x: Scale,
    pub y: Scale,
    /// Whether every x is a whole number, so that ticks should be too.
    pub whole_x: bool,
    pub bars: Vec<Bar>,
    /// The least distance between bars, in transformed x.
    pub bar_spacing: f64,
}

impl Extent {
    pub fn of(panel: &Panel) -> Self {
        let bars = stack(panel);
        let bar_spacing = spacing(&bars, &panel.x);
        let x = x_scale(panel, &bars, bar_spacing);
        let y = y_scale(panel, &bars, x);
        let whole = |x: &[f64]| x.iter().all(|x| x.is_nan() || x.fract() == 0.0);
        let whole_x = panel.series.iter().all(|series| match &series.data {
            Data::Line { x, .. }
            | Data::Points { x, .. }
            | Data::Bars { x, .. }
            | Data::Band { x, .. } => whole(x),
            Data::Regions(map) => whole(&map.x),
            Data::Horizontal(_) | Data::Vertical(_) => true,
        });
        Self {
            x,
            y,
            whole_x,
            bars,
            bar_spacing,
        }
    }

    /// Whether the panel gets a line at y = 0.
    pub fn shows_zero(&self, panel: &Panel) -> bool {
        !self.y.log && self.y.low < 0.0 && self.y.high > 0.0 && panel.maps().next().is_none()
    }

    /// The share of the distance between bars that a bar covers.
    pub fn bar_share(panel: &Panel) -> f64 {
        if panel.x.categories.is_empty() {
            0.88
        } else {
            0.7
        }
    }
}

fn stack(panel: &Panel) -> Vec<Bar> {
    let mut totals = HashMap::new();
    let mut bars = Vec::new();
    for (series, entry) in panel.series.iter().enumerate() {
        let Data::Bars { x, y } = &entry.data else {
            continue;
        };
        for (&x, &y) in x.iter().zip(y).filter(|(_, y)| !y.is_nan()) {
            // Adding zero turns −0 into 0.
            let total = totals.entry(((x + 0.0).to_bits(), y < 0.0)).or_insert(0.0);
            let base = *total;
            *total = finite(base + y);
            bars.push(Bar {
                series,
                x,
                base,
                tip: *total,
            });
        }
    }
    bars
}

fn spacing(bars: &[Bar], options: &AxisOptions) -> f64 {
    let mut x: Vec<f64> = bars
        .iter()
        .map(|bar| transform(bar.x, options.log))
        .collect();
    x.sort_by(f64::total_cmp);
    let gaps = x
        .windows(2)
        .map(|pair| finite(pair[1] - pair[0]))
        .filter(|&gap| gap > 0.0);
    let least = gaps.reduce(f64::min).unwrap_or(1.0);
    if options.categories.is_empty() {
        least
    } else {
        least.min(1.0)
    }
}

/// The least interval that holds some transformed values.
#[derive(Clone, Copy, Default)]
struct Interval(Option<(f64, f64)>);

impl Extend<f64> for Interval {
    fn extend<I: IntoIterator<Item = f64>>(&mut self, values: I) {
        for value in values.into_iter().filter(|value| value.is_finite()) {
            let (low, high) = self.0.unwrap_or((value, value));
            self.0 = Some((low.min(value), high.max(value)));
        }
    }
}

/// A scale on which `flush` values may touch the frame and `padded` ones keep clear of it.
fn fit(mut flush: Interval, padded: Interval, log: bool) -> Scale {
    if let Some((low, high)) = padded.0 {
        let mut all = flush;
        all.extend([low, high]);
        let margin = all
            .0
            .map_or(0.0, |(low, high)| MARGIN * high - MARGIN * low);
        flush.extend([finite(low - margin), finite(high + margin)]);
    }
    let (low, high) = flush.0.unwrap_or((0.0, 1.0));
    Scale::new(low, high, log)
}

/// The scale set by the caller or by the grids of regions, if either sets one.
fn fixed<'a>(options: &AxisOptions, grids: impl Iterator<Item = &'a Vec<f64>>) -> Option<Scale> {
    let mut interval = Interval::default();
    let at = |value| transform(value, options.log);
    match options.range {
        Some((low, high)) => interval.extend([at(low), at(high)]),
        None if options.categories.is_empty() => interval.extend(grids.flatten().copied().map(at)),
        None => {}
    }
    interval
        .0
        .map(|(low, high)| Scale::new(low, high, options.log))
}

fn x_scale(panel: &Panel, bars: &[Bar], bar_spacing: f64) -> Scale {
    if let Some(scale) = fixed(&panel.x, panel.maps().map(|map| &map.x)) {
        return scale;
    }
    let at = |&x: &f64| transform(x, panel.x.log);
    let (mut flush, mut padded) = (Interval::default(), Interval::default());
    for series in &panel.series {
        match &series.data {
            Data::Line { x, .. } | Data::Band { x, .. } => flush.extend(x.iter().map(at)),
            Data::Points { x, .. } => padded.extend(x.iter().map(at)),
            Data::Vertical(x) => padded.extend([at(x)]),
            Data::Bars { .. } | Data::Horizontal(_) | Data::Regions(_) => {}
        }
    }
    for bar in bars {
        flush.extend([-0.6, 0.6].map(|side| finite(at(&bar.x) + side * bar_spacing)));
    }
    if !panel.x.categories.is_empty() {
        flush.extend([-0.5, panel.x.categories.len() as f64 - 0.5]);
    }
    fit(flush, padded, panel.x.log)
}

fn y_scale(panel: &Panel, bars: &[Bar], x_scale: Scale) -> Scale {
    if let Some(scale) = fixed(&panel.y, panel.maps().map(|map| &map.y)) {
        return scale;
    }
    let at = |y: f64| transform(y, panel.y.log);
    let (mut flush, mut padded) = (Interval::default(), Interval::default());
    for series in &panel.series {
        let mut include = |x: &[f64], y: &[f64], joined: bool| {
            let points = x.iter().zip(y).map(|(&x, &y)| (x_scale.unit(x), at(y)));
            padded.extend(
                points
                    .clone()
                    .filter(|point| visible(point.0))
                    .map(|point| point.1),
            );
            for (a, b) in points.clone().zip(points.skip(1)).filter(|_| joined) {
                let crossings = [0.0, 1.0].map(|edge| (edge - a.0) / (b.0 - a.0));
                let within = crossings.into_iter().filter(|t| (0.0..1.0).contains(t));
                padded.extend(within.map(|t| (1.0 - t) * a.1 + t * b.1));
            }
        };
        match &series.data {
            Data::Line { x, y } => include(x, y, true),
            Data::Points { x, y } => include(x, y, false),
            Data::Band { x, lower, upper } => {
                include(x, lower, true);
                include(x, upper, true);
            }
            Data::Horizontal(y) => padded.extend([at(*y)]),
            Data::Bars { .. } | Data::Vertical(_) | Data::Regions(_) => {}
        }
    }
    for bar in bars.iter().filter(|bar| visible(x_scale.unit(bar.x))) {
        // A log axis has no zero to stand on, so the shortest bar gets half a decade.
        flush.extend([if panel.y.log { at(bar.tip) - 0.5 } else { 0.0 }]);
        padded.extend([at(bar.tip)]);
    }
    let mut scale = fit(flush, padded, panel.y.log);
    let stands_on_zero = flush.0 == Some((0.0, 0.0)) && padded.0.is_some_and(|(low, _)| low >= 0.0);
    if stands_on_zero && !panel.y.log {
        scale.low = 0.0;
    }
    scale
}

#[cfg(test)]
mod tests {
    use super::*;

    fn panel() -> Panel {
        Panel::new("", "", "")
    }

    #[test]
    fn positive_and_negative_bars_stack_apart() {
        let panel = panel()
            .bars("a", [0.0], [1.0])
            .bars("b", [0.0], [-2.0])
            .bars("c", [-0.0], [3.0]);
        let spans: Vec<_> = stack(&panel)
            .iter()
            .map(|bar| (bar.base, bar.tip))
            .collect();
        assert_eq!(spans, [(0.0, 1.0), (0.0, -2.0), (1.0, 4.0)]);
    }

    #[test]
    fn a_histogram_stands_on_its_axis() {
        assert_eq!(
            Extent::of(&panel().bars("", [0.0, 1.0, 2.0], [0.0, 5.0, 0.01]))
                .y
                .low,
            0.0
        );
    }

    #[test]
    fn y_fits_what_the_x_range_leaves_visible() {
        let y = Extent::of(
            &panel()
                .line("", [0.0, 100.0], [0.0, 100.0])
                .x_range(10.0, 20.0),
        )
        .y;
        assert!((y.low - 9.5).abs() < 1e-9 && (y.high - 20.5).abs() < 1e-9);
    }
}
