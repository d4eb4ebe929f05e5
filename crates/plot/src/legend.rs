//! The legend that all panels share. Lengths are in points.

use crate::Panel;
use crate::canvas::Canvas;
use crate::font::CAP_HEIGHT;
use crate::geometry::Rect;
use crate::panel::{Data, Series};
use crate::style::{Fill, LABEL_SIZE, Marker, Stroke, Styles};
use crate::text::{Text, Wrap};

const LINE_SAMPLE: f64 = 27.5;
const PATCH_SAMPLE: f64 = 13.0;
const SAMPLE_GAP: f64 = 4.5;
const COLUMN_GAP: f64 = 14.0;
const ROW_GAP: f64 = 3.5;

/// A label and one sample of each kind of series that bears it.
struct Entry {
    text: Text,
    fill: Option<Fill>,
    stroke: Option<Stroke>,
    marker: Option<Marker>,
}

pub struct Legend {
    entries: Vec<Entry>,
    /// For each column, the widths of its samples and of its text.
    columns: Vec<(f64, f64)>,
}

impl Legend {
    /// Lays the entries out in as few rows as fit in `width`, evenly filled.
    pub fn new(panels: &[Panel], styles: &Styles, width: f64) -> Self {
        let entries = entries(
            panels,
            styles,
            Wrap {
                width: width - LINE_SAMPLE - SAMPLE_GAP,
                lines: 6,
                centred: false,
            },
        );
        let measure = |count: usize| -> Vec<(f64, f64)> {
            let column = |first| {
                entries.iter().skip(first).step_by(count).fold(
                    (0.0, 0.0),
                    |(sample, text): (f64, f64), entry| {
                        let own = if entry.stroke.is_some() {
                            LINE_SAMPLE
                        } else {
                            PATCH_SAMPLE
                        };
                        (sample.max(own), text.max(entry.text.width))
                    },
                )
            };
            (0..count).map(column).collect()
        };
        let mut counts: Vec<usize> = (1..=entries.len())
            .map(|rows| entries.len().div_ceil(rows))
            .collect();
        counts.dedup();
        let fitting = counts
            .into_iter()
            .map(measure)
            .find(|columns| total_width(columns) <= width);
        let columns = fitting.unwrap_or_else(|| measure(1));
        Self { entries, columns }
    }

    pub fn height(&self) -> f64 {
        self.rows()
            .map(|(_, ascent, descent)| ROW_GAP + ascent + descent)
            .sum()
    }

    pub fn draw(&self, canvas: &Canvas, centre: f64, mut top: f64) {
        for (row, ascent, descent) in self.rows() {
            let baseline = top + ROW_GAP + ascent;
            let middle = baseline - CAP_HEIGHT * LABEL_SIZE / 2.0;
            let mut left = centre - total_width(&self.columns) / 2.0;
            for (entry, &(sample, text)) in row.iter().zip(&self.columns) {
                if let Some(fill) = entry.fill {
                    let patch = Rect {
                        left,
                        top: middle - 3.8,
                        width: sample,
                        height: 7.6,
                    };
                    canvas.fill(patch.outline(), fill);
                    canvas.stroke(patch.outline(), &Stroke::SWATCH);
                }
                if let Some(stroke) = &entry.stroke {
                    canvas.stroke([(left, middle), (left + sample, middle)], stroke);
                }
                if let Some(marker) = entry.marker {
                    canvas.marker((left + sample / 2.0, middle), marker);
                }
                canvas.text(&entry.text, (left + sample + SAMPLE_GAP, baseline));
                left += sample + SAMPLE_GAP + text + COLUMN_GAP;
            }
            top = baseline + descent;
        }
    }

    /// Each row with its ascent and descent.
    fn rows(&self) -> impl Iterator<Item = (&[Entry], f64, f64)> {
        self.entries.chunks(self.columns.len()).map(|row| {
            let largest = |measure: fn(&Entry) -> f64| row.iter().map(measure).fold(0.0, f64::max);
            (
                row,
                largest(|entry| entry.text.ascent),
                largest(|entry| entry.text.descent),
            )
        })
    }
}

fn total_width(columns: &[(f64, f64)]) -> f64 {
    columns
        .iter()
        .map(|(sample, text)| sample + SAMPLE_GAP + text + COLUMN_GAP)
        .sum::<f64>()
        - COLUMN_GAP
}

fn entries(panels: &[Panel], styles: &Styles, wrap: Wrap) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    let mut add =
        |label: &str, fill: Option<Fill>, stroke: Option<Stroke>, marker: Option<Marker>| {
            if label.trim().is_empty() {
                return;
            }
            // Two different fills or strokes cannot share a sample, so they get an entry each.
            let shared = entries.iter_mut().find(|entry| {
                entry.text.source == label
                    && compatible(&entry.fill, &fill)
                    && compatible(&entry.stroke, &stroke)
            });
            match shared {
                Some(entry) => {
                    entry.fill = entry.fill.or(fill);
                    entry.stroke = entry.stroke.take().or(stroke);
                    entry.marker = entry.marker.or(marker);
                }
                None => entries.push(Entry {
                    text: Text::wrapped(label, LABEL_SIZE, wrap),
                    fill,
                    stroke,
                    marker,
                }),
            }
        };
    for Series { label, data } in panels.iter().flat_map(|panel| &panel.series) {
        match data {
            Data::Line { .. } => add(label, None, Some(styles.line(label)), None),
            Data::Points { .. } => add(label, None, None, Some(styles.marker(label))),
            Data::Bars { .. } => add(label, Some(styles.bars(label)), None, None),
            Data::Band { .. } => add(label, Some(styles.band(label)), None, None),
            Data::Horizontal(_) | Data::Vertical(_) => {
                add(label, None, Some(styles.reference(label)), None)
            }
            Data::Regions(map) => {
                for (class, label) in map.labels.iter().enumerate() {
                    add(label, Some(styles.region(&map.labels, class)), None, None);
                }
            }
        }
    }
    entries
}

fn compatible<T: PartialEq>(a: &Option<T>, b: &Option<T>) -> bool {
    a.is_none() || b.is_none() || a == b
}
