//! The grid of panels. Margins are measured from the text in them. Lengths are in points.

use crate::axis::{FittedAxis, OVERHANG};
use crate::canvas::Canvas;
use crate::extent::Extent;
use crate::geometry::Rect;
use crate::legend::Legend;
use crate::marks::Plot;
use crate::scene::Scene;
use crate::style::{LABEL_SIZE, Styles, TITLE_SIZE};
use crate::text::{Text, Wrap};
use crate::{Figure, Panel};

/// 6.5 in.
const WIDTH: f64 = 468.0;
const PAGE_MARGIN: f64 = 2.0;
const COLUMN_GAP: f64 = 3.0;
const ROW_GAP: f64 = 9.0;
const TITLE_GAP: f64 = 5.5;
const LABEL_GAP: f64 = 3.5;
const MIN_FRAME_WIDTH: f64 = 48.0;
const MAX_COLUMNS: usize = 6;

pub fn compose(figure: &Figure) -> Scene {
    arrange(figure).1
}

/// The number of columns that fit, and the drawing.
pub fn arrange(figure: &Figure) -> (usize, Scene) {
    let panels = &figure.panels;
    let styles = Styles::of(panels);
    let extents: Vec<Extent> = panels.iter().map(Extent::of).collect();
    let wanted = figure
        .columns
        .unwrap_or_else(|| default_columns(panels.len()));
    let mut columns = wanted.min(panels.len()).min(MAX_COLUMNS);
    let (cells, grid_bottom) = loop {
        match grid(panels, &extents, columns) {
            Some(grid) => break grid,
            None => columns -= 1,
        }
    };
    let legend = Legend::new(panels, &styles, WIDTH - 2.0 * PAGE_MARGIN);
    let legend_top = grid_bottom + LABEL_GAP;

    let canvas = Canvas::new(WIDTH, (legend_top + legend.height() + PAGE_MARGIN).ceil());
    for ((panel, extent), cell) in panels.iter().zip(&extents).zip(&cells) {
        Plot {
            canvas: &canvas,
            styles: &styles,
            panel,
            extent,
            frame: cell.frame,
        }
        .draw();
        cell.draw(&canvas);
    }
    legend.draw(&canvas, WIDTH / 2.0, legend_top);
    (columns, canvas.finish())
}

fn default_columns(panels: usize) -> usize {
    match panels {
        0..=3 => panels,
        4 => 2,
        5..=12 => 3,
        _ => 4,
    }
}

/// The height of every frame, chosen so that up to five rows fit on a page.
fn frame_height(columns: usize, rows: usize) -> f64 {
    let natural: f64 = match columns {
        1 => 215.0,
        2 => 145.0,
        3 => 105.0,
        _ => 80.0,
    };
    let budget = if columns == 1 { 300.0 } else { 380.0 };
    natural.min(budget / rows as f64).max(72.0)
}

/// The cells and the bottom of the grid, or nothing if several columns leave too little room.
fn grid(panels: &[Panel], extents: &[Extent], columns: usize) -> Option<(Vec<Cell>, f64)> {
    let height = frame_height(columns, panels.len().div_ceil(columns));
    let mut cells: Vec<Cell> = panels
        .iter()
        .zip(extents)
        .map(|(panel, extent)| Cell::new(panel, extent, height))
        .collect();

    let margins: Vec<f64> = (0..columns)
        .map(|column| {
            cells
                .iter()
                .skip(column)
                .step_by(columns)
                .map(Cell::left_margin)
                .fold(OVERHANG, f64::max)
        })
        .collect();
    let gaps = 2.0 * PAGE_MARGIN + columns as f64 * (OVERHANG + COLUMN_GAP) - COLUMN_GAP;
    let width = (WIDTH - gaps - margins.iter().sum::<f64>()) / columns as f64;
    if width < MIN_FRAME_WIDTH && columns > 1 {
        return None;
    }
    let mut left = PAGE_MARGIN;
    for (index, cell) in cells.iter_mut().enumerate() {
        if index % columns == 0 {
            left = PAGE_MARGIN;
        }
        let margin = margins[index % columns];
        cell.fit_across(&panels[index], &extents[index], left, margin, width);
        left += margin + width + OVERHANG + COLUMN_GAP;
    }

    let mut top = PAGE_MARGIN;
    for row in cells.chunks_mut(columns) {
        top += row.iter().map(Cell::top_margin).fold(0.0, f64::max);
        row.iter_mut().for_each(|cell| cell.frame.top = top);
        top += height + row.iter().map(Cell::bottom_margin).fold(0.0, f64::max) + ROW_GAP;
    }
    Some((cells, top - ROW_GAP))
}

/// A frame and the text around it.
struct Cell {
    /// The left edge of the cell, margin included.
    left: f64,
    frame: Rect,
    title: Text,
    x_axis: FittedAxis,
    x_label: Text,
    y_axis: FittedAxis,
    y_label: Text,
}

impl Cell {
    /// Sets what depends only on the height, which in turn decides the width left for frames.
    fn new(panel: &Panel, extent: &Extent, height: f64) -> Self {
        Self {
            left: 0.0,
            frame: Rect {
                left: 0.0,
                top: 0.0,
                width: 0.0,
                height,
            },
            title: Text::default(),
            x_axis: FittedAxis::default(),
            x_label: Text::default(),
            y_axis: FittedAxis::y(extent.y, height),
            y_label: Text::wrapped(
                &panel.y.label,
                LABEL_SIZE,
                Wrap {
                    width: height + 8.0,
                    lines: 5,
                    centred: true,
                },
            ),
        }
    }

    fn fit_across(&mut self, panel: &Panel, extent: &Extent, left: f64, margin: f64, width: f64) {
        self.left = left;
        self.frame.left = left + margin;
        self.frame.width = width;
        self.x_axis = match &panel.x.categories[..] {
            [] => FittedAxis::x(extent.x, extent.whole_x, width),
            names => FittedAxis::categories(names, extent.x, width),
        };
        let wrap = Wrap {
            width: width + OVERHANG + (margin - 6.0).min(2.0 * OVERHANG),
            lines: 12,
            centred: true,
        };
        self.title = Text::wrapped(&panel.title, TITLE_SIZE, wrap);
        self.x_label = Text::wrapped(&panel.x.label, LABEL_SIZE, wrap);
    }

    fn left_margin(&self) -> f64 {
        self.y_axis.width() + padded(&self.y_label)
    }

    fn top_margin(&self) -> f64 {
        TITLE_GAP + self.title.ascent + self.title_rise()
    }

    fn bottom_margin(&self) -> f64 {
        self.x_axis.height() + padded(&self.x_label)
    }

    /// From the title's first baseline to its foot. Room for a subscript is always kept, so that
    /// titles with and without one line up.
    fn title_rise(&self) -> f64 {
        if self.title.glyphs.is_empty() {
            0.0
        } else {
            (self.title.drop + 1.5).max(self.title.descent - 2.0)
        }
    }

    fn draw(&self, canvas: &Canvas) {
        let frame = self.frame;
        let (centre, middle) = frame.at((0.5, 0.5));
        let centred = |text: &Text| {
            (centre - text.width / 2.0).min(frame.left + frame.width + OVERHANG - text.width)
        };
        canvas.text(
            &self.title,
            (
                centred(&self.title),
                frame.top - TITLE_GAP - self.title_rise(),
            ),
        );
        self.x_axis.draw_below(canvas, frame);
        self.y_axis.draw_left(canvas, frame);
        let foot = frame.top + frame.height + self.bottom_margin();
        canvas.text(
            &self.x_label,
            (centred(&self.x_label), foot - self.x_label.descent),
        );
        canvas.upright_text(
            &self.y_label,
            (
                self.left + self.y_label.ascent,
                middle + self.y_label.width / 2.0,
            ),
        );
    }
}

/// The room taken by an axis label and the gap before it.
fn padded(label: &Text) -> f64 {
    if label.glyphs.is_empty() {
        0.0
    } else {
        LABEL_GAP + label.height()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Label, UNITS_PER_POINT};

    /// Left, top, right and bottom.
    fn bounds(
        Label {
            text,
            origin,
            upright,
        }: &Label,
    ) -> [f64; 4] {
        let [x, y] = [origin.0, origin.1].map(|units| f64::from(units) / UNITS_PER_POINT);
        if *upright {
            [x - text.ascent, y - text.width, x + text.descent, y]
        } else {
            [x, y - text.ascent, x + text.width, y + text.descent]
        }
    }

    fn awkward_panel(index: usize) -> Panel {
        let long = "The response of β̃_{k}^{2} to an unanticipated and rather persistent shock";
        let text = |shift: usize| ["", "ξ̂_{t|t}", long, "Output"][(index / shift) % 4];
        let size = [1.0, 1e-15, 3e12, 2000.0, 0.004][index % 5];
        let panel = Panel::new(text(1), text(2), text(3)).line(
            format!("{} {}", text(1), index % 6),
            [size, 2.0 * size],
            [size, size * [1.000_001, 2.0, 1e9][index % 3]],
        );
        match index % 7 {
            2 => panel.log_x().log_y(),
            4 => {
                panel
                    .x_range(-0.5, 3.5)
                    .x_categories(["Technology", "Monetary policy", "g", long])
            }
            6 => panel
                .x_range(0.0, 59.0)
                .x_categories((0..60).map(|i| format!("name {i}"))),
            _ => panel,
        }
    }

    #[test]
    fn labels_stay_on_the_page_and_off_each_other() {
        for (count, columns) in (1..=17)
            .chain([40])
            .flat_map(|count| [0, 1, 9].map(|columns| (count, columns)))
        {
            let panels = (count..2 * count).map(awkward_panel);
            let scene = compose(&panels.fold(Figure::new("").columns(columns), Figure::panel));
            let height = f64::from(scene.size.1) / UNITS_PER_POINT;
            for (index, label) in scene.labels.iter().enumerate() {
                let (a, name) = (bounds(label), &label.text.source);
                assert!(
                    a[0] >= 0.0 && a[1] >= 0.0 && a[2] <= WIDTH && a[3] <= height,
                    "{name} is clipped"
                );
                for other in &scene.labels[..index] {
                    let b = bounds(other);
                    let apart = a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1];
                    assert!(
                        apart,
                        "{count} panels, {columns} columns: {name} overlaps {}",
                        other.text.source
                    );
                }
            }
        }
    }
}
