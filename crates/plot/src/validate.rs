//! Checks on a figure's data. Everything downstream relies on them and cannot fail.

use crate::panel::{Data, MAX_VALUES, Regions};
use crate::{Axis, Error, Figure, Panel, Problem};

pub fn figure(figure: &Figure) -> Result<(), Error> {
    if figure.panels.iter().all(|panel| panel.series.is_empty()) {
        return Err(Error::Empty {
            figure: figure.title().to_owned(),
        });
    }
    for (index, panel) in figure.panels.iter().enumerate() {
        axes(panel, index)?;
        for (position, series) in panel.series.iter().enumerate() {
            data(panel, &series.data).map_err(|problem| Error::Series {
                panel: panel.name(index),
                series: series.name(position),
                problem,
            })?;
        }
    }
    Ok(())
}

fn axes(panel: &Panel, index: usize) -> Result<(), Error> {
    if panel.x.log && !panel.x.categories.is_empty() {
        return Err(Error::LogCategories {
            panel: panel.name(index),
        });
    }
    for (axis, options) in [(Axis::X, &panel.x), (Axis::Y, &panel.y)] {
        let Some((low, high)) = options.range else {
            continue;
        };
        if !(low.is_finite() && high.is_finite() && low < high) || (options.log && low <= 0.0) {
            return Err(Error::Range {
                panel: panel.name(index),
                axis,
                low,
                high,
            });
        }
    }
    Ok(())
}

fn data(panel: &Panel, data: &Data) -> Result<(), Problem> {
    match data {
        Data::Line { x, y } | Data::Points { x, y } | Data::Bars { x, y } => curve(panel, x, y),
        Data::Band { x, lower, upper } => curve(panel, x, lower).and(curve(panel, x, upper)),
        Data::Horizontal(y) => value(panel, Axis::Y, 0, *y),
        Data::Vertical(x) => value(panel, Axis::X, 0, *x),
        Data::Regions(map) => regions(panel, map),
    }
}

fn curve(panel: &Panel, x: &[f64], y: &[f64]) -> Result<(), Problem> {
    length(x.len().max(y.len()))?;
    if x.len() != y.len() {
        return Err(Problem::LengthMismatch {
            x: x.len(),
            y: y.len(),
        });
    }
    for (index, (&x, &y)) in x.iter().zip(y).enumerate() {
        if !(x.is_nan() && y.is_nan()) {
            value(panel, Axis::X, index, x)?;
        }
        if !y.is_nan() {
            value(panel, Axis::Y, index, y)?;
        }
    }
    Ok(())
}

fn regions(panel: &Panel, map: &Regions) -> Result<(), Problem> {
    length(map.classes.len())?;
    for (axis, grid) in [(Axis::X, &map.x), (Axis::Y, &map.y)] {
        for (index, &point) in grid.iter().enumerate() {
            value(panel, axis, index, point)?;
        }
        let monotonic = grid.is_sorted_by(|a, b| a < b) || grid.is_sorted_by(|a, b| a > b);
        if grid.is_empty() || !monotonic {
            return Err(Problem::Grid { axis });
        }
    }
    let labels = map.labels.len();
    match map.classes.iter().find(|&&class| class >= labels) {
        Some(&class) => Err(Problem::UnknownClass { class, labels }),
        None => Ok(()),
    }
}

fn length(length: usize) -> Result<(), Problem> {
    if length > MAX_VALUES {
        Err(Problem::TooLong { limit: MAX_VALUES })
    } else {
        Ok(())
    }
}

fn value(panel: &Panel, axis: Axis, index: usize, value: f64) -> Result<(), Problem> {
    let log = match axis {
        Axis::X => panel.x.log,
        Axis::Y => panel.y.log,
    };
    if !value.is_finite() {
        Err(Problem::NotFinite { axis, index, value })
    } else if log && value <= 0.0 {
        Err(Problem::NotPositive { axis, index, value })
    } else {
        Ok(())
    }
}
