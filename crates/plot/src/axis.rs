//! An axis fitted to its length: which ticks it gets, and where their labels go.

use crate::canvas::Canvas;
use crate::font::CAP_HEIGHT;
use crate::geometry::{Rect, visible};
use crate::scale::Scale;
use crate::style::{Stroke, TICK_SIZE};
use crate::text::{Text, Wrap};
use crate::ticks::{self, Ticks};

/// How far a tick label may reach past either end of the x axis.
pub const OVERHANG: f64 = 10.0;
const TICK_LENGTH: f64 = 2.8;
/// From the frame to the tick labels.
const LABEL_OFFSET: f64 = 5.3;

#[derive(Default)]
pub struct FittedAxis {
    major: Vec<(f64, Text)>,
    minor: Vec<f64>,
    /// Whether the labels of an x axis read from bottom to top.
    upright: bool,
}

impl FittedAxis {
    pub fn x(scale: Scale, whole: bool, length: f64) -> Self {
        let wanted = (length / 45.0).clamp(4.0, 8.0);
        Self::best(ticks::candidates(scale, whole), wanted, |axis| {
            axis.fits_across(length)
        })
    }

    pub fn y(scale: Scale, length: f64) -> Self {
        let wanted = (length / 26.0).clamp(4.0, 6.5);
        Self::best(ticks::candidates(scale, false), wanted, |axis| {
            axis.major
                .windows(2)
                .all(|pair| (pair[1].0 - pair[0].0) * length >= 1.4 * TICK_SIZE)
        })
    }

    /// Names side by side if they fit, else upright, and thinned only if they still collide.
    pub fn categories(names: &[String], scale: Scale, length: f64) -> Self {
        let slot = length / (2.0 * scale.half_span());
        let set = |stride: usize, wrap: Wrap, upright: bool| {
            let ticks = names
                .iter()
                .enumerate()
                .step_by(stride)
                .map(|(i, name)| (scale.unit(i as f64), name));
            let major = ticks
                .filter(|tick| visible(tick.0))
                .map(|(u, name)| (u, Text::wrapped(name, TICK_SIZE, wrap)));
            Self {
                major: major.collect(),
                minor: Vec::new(),
                upright,
            }
        };
        let pitch = 1.3 * TICK_SIZE;
        if slot >= pitch {
            let level = set(
                1,
                Wrap {
                    width: slot.min(length) - 4.0,
                    lines: 3,
                    centred: true,
                },
                false,
            );
            if level.fits_across(length) && !level.major.iter().any(|tick| tick.1.cramped) {
                return level;
            }
        }
        let lines = ((slot / pitch) as usize).clamp(1, 3);
        set(
            ((pitch / slot).ceil() as usize).max(1),
            Wrap {
                width: 110.0,
                lines,
                centred: false,
            },
            true,
        )
    }

    /// The set that fits and is nearest to the wanted number of ticks, avoiding fewer than three.
    fn best(candidates: Vec<Ticks>, wanted: f64, fits: impl Fn(&Self) -> bool) -> Self {
        let cost = |axis: &Self| {
            let count = axis.major.len() as f64;
            (count / wanted).ln().abs() + (3.0 - count).max(0.0)
        };
        let typeset = |ticks: Ticks| Self {
            major: ticks
                .major
                .iter()
                .map(|(u, label)| (*u, Text::line(label, TICK_SIZE)))
                .collect(),
            minor: ticks.minor,
            upright: false,
        };
        let fitting = candidates.into_iter().map(typeset).filter(fits);
        fitting
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))
            .unwrap_or_default()
    }

    fn fits_across(&self, length: f64) -> bool {
        self.major
            .is_sorted_by(|a, b| label_start(a, length) + a.1.width + 4.0 <= label_start(b, length))
    }

    /// The room needed left of the frame by a y axis.
    pub fn width(&self) -> f64 {
        LABEL_OFFSET + self.largest(|text| text.width)
    }

    /// The room needed below the frame by an x axis.
    pub fn height(&self) -> f64 {
        if self.upright {
            self.width()
        } else {
            self.baseline() + self.largest(|text| text.descent)
        }
    }

    fn baseline(&self) -> f64 {
        LABEL_OFFSET + self.largest(|text| text.ascent)
    }

    fn largest(&self, measure: impl Fn(&Text) -> f64) -> f64 {
        self.major
            .iter()
            .map(|tick| measure(&tick.1))
            .fold(0.0, f64::max)
    }

    fn marks(&self) -> impl Iterator<Item = (f64, f64)> {
        let major = self.major.iter().map(|tick| (tick.0, TICK_LENGTH));
        major.chain(self.minor.iter().map(|&u| (u, 0.55 * TICK_LENGTH)))
    }

    pub fn draw_below(&self, canvas: &Canvas, frame: Rect) {
        for (u, length) in self.marks() {
            let (x, y) = frame.at((u, 0.0));
            canvas.stroke([(x, y), (x, y + length)], &Stroke::FRAME);
        }
        let baseline = self.baseline();
        for tick @ (u, text) in &self.major {
            let (x, y) = frame.at((*u, 0.0));
            if self.upright {
                let centring = (CAP_HEIGHT * TICK_SIZE - text.drop) / 2.0;
                canvas.upright_text(text, (x + centring, y + LABEL_OFFSET + text.width));
            } else {
                canvas.text(
                    text,
                    (frame.left + label_start(tick, frame.width), y + baseline),
                );
            }
        }
    }

    pub fn draw_left(&self, canvas: &Canvas, frame: Rect) {
        for (v, length) in self.marks() {
            let (x, y) = frame.at((0.0, v));
            canvas.stroke([(x, y), (x - length, y)], &Stroke::FRAME);
        }
        for (v, text) in &self.major {
            let (x, y) = frame.at((0.0, *v));
            canvas.text(
                text,
                (
                    x - LABEL_OFFSET - text.width,
                    y + CAP_HEIGHT * TICK_SIZE / 2.0,
                ),
            );
        }
    }
}

/// Where a label starts along an x axis: centred on its tick, unless that overhangs too far.
fn label_start((u, text): &(f64, Text), length: f64) -> f64 {
    (u * length - text.width / 2.0)
        .max(-OVERHANG)
        .min(length + OVERHANG - text.width)
}
