//! Why a figure cannot be written.

use std::fmt;

/// Why a figure cannot be written.
///
/// An untitled panel is named by its position (`panel 2`), and an unlabelled series by its kind
/// and its position in the panel (`line 1`).
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No panel of the figure holds a series.
    #[error("figure {figure:?} has nothing to plot")]
    Empty {
        /// The figure's title.
        figure: String,
    },
    /// A series cannot be plotted.
    #[error("cannot plot {series:?} in {panel:?}: {problem}")]
    Series {
        /// The panel's title.
        panel: String,
        /// The series' label.
        series: String,
        /// What is wrong with it.
        problem: Problem,
    },
    /// A range given for an axis is unusable.
    #[error(
        "the {axis} range of {panel:?} is {low} to {high}, \
         but must be finite, increasing and, on a log axis, positive"
    )]
    Range {
        /// The panel's title.
        panel: String,
        /// The axis.
        axis: Axis,
        /// The lower limit given.
        low: f64,
        /// The upper limit given.
        high: f64,
    },
    /// A panel asks for both categories and a log scale on its x axis.
    #[error("the x axis of {panel:?} cannot have both categories and a log scale")]
    LogCategories {
        /// The panel's title.
        panel: String,
    },
    /// The bundled font could not be embedded in a PDF.
    #[error("cannot embed the font: {0}")]
    Font(String),
}

/// What is wrong with a series.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// The coordinates differ in number.
    #[error("it has {x} values of x but {y} of y")]
    LengthMismatch {
        /// The number of x values.
        x: usize,
        /// The number of y values, or of a band's lower or upper limits.
        y: usize,
    },
    /// A value is infinite, or is NaN where it cannot mean a gap.
    #[error("{axis}[{index}] is {value}")]
    NotFinite {
        /// The axis of the value.
        axis: Axis,
        /// Its position, from 0.
        index: usize,
        /// The value.
        value: f64,
    },
    /// A value on a log axis is zero or negative.
    #[error("{axis}[{index}] is {value}, but a log axis needs positive values")]
    NotPositive {
        /// The axis of the value.
        axis: Axis,
        /// Its position, from 0.
        index: usize,
        /// The value.
        value: f64,
    },
    /// The series has too many values, as an endless iterator does.
    #[error("it has more than {limit} values")]
    TooLong {
        /// The most values that a series may have.
        limit: usize,
    },
    /// A grid of regions is empty, or neither rises nor falls throughout.
    #[error("its {axis} grid must be non-empty and strictly monotonic")]
    Grid {
        /// The axis of the grid.
        axis: Axis,
    },
    /// A cell of a map of regions has a class with no label.
    #[error("a cell has class {class}, but there are only {labels} labels")]
    UnknownClass {
        /// The class returned for the cell.
        class: usize,
        /// The number of labels.
        labels: usize,
    },
}

/// One of a panel's two axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// The horizontal axis.
    X,
    /// The vertical axis.
    Y,
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::X => "x",
            Self::Y => "y",
        })
    }
}
