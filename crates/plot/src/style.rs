//! The house style, and its assignment to the labels of a figure. Lengths are in points.

use std::borrow::Cow;

use crate::Panel;
use crate::geometry::Position;
use crate::panel::{Data, Series};
use crate::scene::Rgb;

pub const TITLE_SIZE: f64 = 9.0;
pub const LABEL_SIZE: f64 = 8.5;
pub const TICK_SIZE: f64 = 8.0;

/// Neighbours differ in lightness as well as hue.
const INKS: [Rgb; 8] = [
    (20, 56, 107),
    (232, 138, 26),
    (16, 134, 114),
    (150, 34, 84),
    (96, 172, 228),
    (20, 20, 20),
    (172, 150, 48),
    (128, 100, 190),
];
const NEUTRAL: Rgb = (100, 100, 100);

/// The periods differ, so that no pattern hides another beneath it.
const DASHES: [&[f64]; 8] = [
    &[],
    &[4.6, 3.0],
    &[1.3, 1.9],
    &[6.5, 2.2, 1.3, 2.2],
    &[10.5, 3.6],
    &[2.6, 3.6],
    &[5.0, 1.8, 1.2, 1.8, 1.2, 4.0],
    &[1.2, 1.5, 1.2, 5.0],
];
const REFERENCE_DASHES: [&[f64]; 5] = [
    &[3.0, 2.0],
    &[0.8, 1.6],
    &[6.0, 1.8, 0.8, 1.8],
    &[9.0, 3.0],
    &[],
];

/// Alternately dark and light, so that neighbours in a stack differ in greyscale.
const BAR_FILLS: [Rgb; 10] = [
    (112, 154, 200),
    (246, 196, 118),
    (42, 132, 116),
    (226, 226, 226),
    (150, 58, 100),
    (176, 214, 238),
    (150, 128, 44),
    (204, 172, 216),
    (72, 72, 72),
    (196, 226, 170),
];
const REGION_HUES: [Rgb; 6] = [
    (200, 160, 40),
    (30, 100, 180),
    (190, 100, 50),
    (16, 134, 114),
    (150, 34, 84),
    (100, 80, 170),
];

const OUTLINE_NAMES: [&str; OUTLINES.len()] = [
    "disc", "square", "triangle", "cross", "diamond", "circle", "plus",
];
const OUTLINES: [Outline; 7] = [
    Outline::Disc,
    Outline::Strokes(&[&[
        (-1.0, -1.0),
        (1.0, -1.0),
        (1.0, 1.0),
        (-1.0, 1.0),
        (-1.0, -1.0),
    ]]),
    Outline::Strokes(&[&[(0.0, -1.4), (1.25, 0.8), (-1.25, 0.8), (0.0, -1.4)]]),
    Outline::Strokes(&[&[(-1.0, -1.0), (1.0, 1.0)], &[(-1.0, 1.0), (1.0, -1.0)]]),
    Outline::Strokes(&[&[
        (0.0, -1.35),
        (1.35, 0.0),
        (0.0, 1.35),
        (-1.35, 0.0),
        (0.0, -1.35),
    ]]),
    Outline::Circle,
    Outline::Strokes(&[&[(-1.3, 0.0), (1.3, 0.0)], &[(0.0, -1.3), (0.0, 1.3)]]),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    pub colour: Rgb,
    pub width: f64,
    pub dashes: Cow<'static, [f64]>,
}

impl Stroke {
    pub const FRAME: Self = Self::solid((50, 50, 50), 0.5);
    pub const ZERO: Self = Self::solid((180, 180, 180), 0.45);
    pub const SWATCH: Self = Self::solid((150, 150, 150), 0.3);

    pub const fn solid(colour: Rgb, width: f64) -> Self {
        Self {
            colour,
            width,
            dashes: Cow::Borrowed(&[]),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fill {
    pub colour: Rgb,
    pub opacity: f64,
}

impl Fill {
    fn opaque(colour: Rgb) -> Self {
        Self {
            colour,
            opacity: 1.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Marker {
    pub colour: Rgb,
    pub outline: Outline,
    pub radius: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outline {
    Disc,
    Circle,
    /// Polylines around the origin, in units of the radius.
    Strokes(&'static [&'static [Position]]),
}

impl Outline {
    pub fn name(self) -> &'static str {
        let slot = OUTLINES.iter().position(|&known| known == self);
        OUTLINE_NAMES[slot.unwrap_or(0)]
    }
}

/// Distinct non-empty labels, in order of appearance.
#[derive(Default)]
struct Labels<'a>(Vec<&'a str>);

impl<'a> Labels<'a> {
    fn add(&mut self, label: &'a str) {
        if !label.is_empty() && self.index(label).is_none() {
            self.0.push(label);
        }
    }

    fn index(&self, label: &str) -> Option<usize> {
        self.0.iter().position(|&known| known == label)
    }

    /// The label's place in the house order. Unlabelled series take the first place only if no
    /// label does, so that they are never mistaken for an entry in the legend.
    fn slot(&self, label: &str) -> Option<usize> {
        self.index(label).or(self.0.is_empty().then_some(0))
    }
}

/// The style of every label in a figure.
#[derive(Default)]
pub struct Styles<'a> {
    lines: Labels<'a>,
    /// The labels of lines, then those of points.
    inks: Labels<'a>,
    points: Labels<'a>,
    /// Bands with no line of the same label, widest first.
    bands: Labels<'a>,
    bars: Labels<'a>,
    references: Labels<'a>,
    regions: Labels<'a>,
    /// The most unlabelled classes in any map.
    unlabelled_regions: usize,
    /// The label and size of each series of points.
    crowds: Vec<(&'a str, usize)>,
}

impl<'a> Styles<'a> {
    pub fn of(panels: &'a [Panel]) -> Self {
        let mut styles = Self::default();
        let mut bands = Vec::new();
        for Series { label, data } in panels.iter().flat_map(|panel| &panel.series) {
            match data {
                Data::Line { .. } => styles.lines.add(label),
                Data::Points { x, .. } => {
                    styles.points.add(label);
                    styles.crowds.push((label, x.len()));
                }
                Data::Bars { .. } => styles.bars.add(label),
                Data::Band { lower, upper, .. } => {
                    let widths = lower
                        .iter()
                        .zip(upper)
                        .map(|(lower, upper)| (upper - lower).abs());
                    bands.push((label, widths.fold(0.0, f64::max)));
                }
                Data::Horizontal(_) | Data::Vertical(_) => styles.references.add(label),
                Data::Regions(map) => {
                    map.labels
                        .iter()
                        .for_each(|label| styles.regions.add(label));
                    let unlabelled = map.labels.iter().filter(|label| label.is_empty()).count();
                    styles.unlabelled_regions = styles.unlabelled_regions.max(unlabelled);
                }
            }
        }
        for label in styles.lines.0.iter().chain(&styles.points.0) {
            styles.inks.add(label);
        }
        bands.sort_by(|a, b| b.1.total_cmp(&a.1));
        for (label, _) in bands {
            if styles.inks.index(label).is_none() {
                styles.bands.add(label);
            }
        }
        styles
    }

    /// Lines are drawn in this order, so that solid ones lie beneath dashed ones.
    pub fn depth(&self, label: &str) -> Option<usize> {
        self.lines.slot(label)
    }

    /// One more than the greatest depth.
    pub fn depths(&self) -> usize {
        self.lines.0.len().max(1)
    }

    pub fn line(&self, label: &str) -> Stroke {
        let Some(slot) = self.lines.slot(label) else {
            return Stroke::solid(NEUTRAL, 0.8);
        };
        let dashes = DASHES.get(slot).map_or_else(
            || dash_and_dots(slot - DASHES.len()).into(),
            |&dashes| dashes.into(),
        );
        Stroke {
            colour: INKS[slot % INKS.len()],
            width: if slot == 0 { 1.6 } else { 1.2 },
            dashes,
        }
    }

    pub fn reference(&self, label: &str) -> Stroke {
        match self.references.index(label) {
            Some(slot) => Stroke {
                colour: (40, 40, 40),
                width: 0.6,
                dashes: REFERENCE_DASHES
                    .get(slot)
                    .map_or_else(|| dash_and_dots(slot).into(), |&dashes| dashes.into()),
            },
            None => Stroke {
                colour: (130, 130, 130),
                width: 0.5,
                dashes: Cow::Borrowed(&[1.8, 1.8]),
            },
        }
    }

    pub fn marker(&self, label: &str) -> Marker {
        let crowd = self
            .crowds
            .iter()
            .filter(|crowd| crowd.0 == label)
            .map(|crowd| crowd.1)
            .max();
        let radius = match crowd.unwrap_or(0) {
            0..=60 => 2.0,
            61..=400 => 1.4,
            _ => 0.8,
        };
        let outline = self
            .points
            .slot(label)
            .map_or(Outline::Circle, |slot| OUTLINES[slot % OUTLINES.len()]);
        Marker {
            colour: self
                .inks
                .slot(label)
                .map_or(NEUTRAL, |slot| INKS[slot % INKS.len()]),
            outline,
            // An open marker is larger, so that it shows around a disc in the same place.
            radius: if outline == Outline::Disc {
                radius
            } else {
                1.2 * radius
            },
        }
    }

    pub fn band(&self, label: &str) -> Fill {
        if let Some(slot) = self.inks.index(label) {
            return Fill {
                colour: INKS[slot % INKS.len()],
                opacity: 0.2,
            };
        }
        match self.bands.slot(label) {
            Some(slot) => {
                let step = 0.2f64.min(0.6 / self.bands.0.len().max(1) as f64);
                Fill {
                    colour: (84, 130, 184),
                    opacity: 0.2 + step * slot as f64,
                }
            }
            None => Fill {
                colour: NEUTRAL,
                opacity: 0.15,
            },
        }
    }

    pub fn bars(&self, label: &str) -> Fill {
        Fill::opaque(self.bars.slot(label).map_or((176, 176, 176), |slot| {
            let round = (slot / BAR_FILLS.len()) as f64;
            tint(BAR_FILLS[slot % BAR_FILLS.len()], 1.0 / (1.0 + 0.6 * round))
        }))
    }

    /// The fill of a class of a map. Fills darken in even steps of grey.
    pub fn region(&self, labels: &[String], class: usize) -> Fill {
        let slot = match self.regions.index(&labels[class]) {
            Some(index) => self.unlabelled_regions + index,
            None => labels[..class]
                .iter()
                .filter(|label| label.is_empty())
                .count(),
        };
        let steps = (self.unlabelled_regions + self.regions.0.len()).max(2) - 1;
        let grey = 244.0 - slot as f64 * (88.0 / steps as f64).min(26.0);
        let hue = REGION_HUES[slot % REGION_HUES.len()];
        Fill::opaque(tint(hue, (255.0 - grey) / (255.0 - luma(hue))))
    }
}

/// Further patterns, all different, for when the chosen ones run out.
fn dash_and_dots(index: usize) -> Vec<f64> {
    [
        vec![3.5 + 2.0 * (index / 3) as f64, 1.6],
        [1.0, 1.6].repeat(1 + index % 3),
    ]
    .concat()
}

/// A colour mixed with white; a strength of 1 leaves it unchanged.
fn tint((red, green, blue): Rgb, strength: f64) -> Rgb {
    let mix = |channel: u8| (255.0 - strength * f64::from(255 - channel)).round() as u8;
    (mix(red), mix(green), mix(blue))
}

fn luma((red, green, blue): Rgb) -> f64 {
    0.299 * f64::from(red) + 0.587 * f64::from(green) + 0.114 * f64::from(blue)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_has_its_own_dashes() {
        let names: Vec<String> = (0..30).map(|i| i.to_string()).collect();
        let panels = [names.iter().fold(Panel::new("", "", ""), |panel, name| {
            panel.line(name, [], [])
        })];
        let styles = Styles::of(&panels);
        for (i, a) in names.iter().enumerate() {
            assert!(
                names[..i]
                    .iter()
                    .all(|b| styles.line(a).dashes != styles.line(b).dashes)
            );
            assert_ne!(styles.line(a), styles.line(""));
        }
    }

    #[test]
    fn regions_and_neighbouring_bars_differ_in_greyscale() {
        let labels = ["a", "b", "c", "d", "e"];
        let panels = [Panel::new("", "", "").regions(&labels, &[0.0], &[0.0], |_, _| 0)];
        let styles = Styles::of(&panels);
        let greys = [0, 1, 2, 3, 4]
            .map(|class| luma(styles.region(&labels.map(String::from), class).colour));
        assert!(
            greys.windows(2).all(|pair| pair[0] - pair[1] > 20.0),
            "{greys:?}"
        );
        assert!(
            BAR_FILLS
                .windows(2)
                .all(|pair| (luma(pair[0]) - luma(pair[1])).abs() > 40.0)
        );
    }
}
