//! Every documented item of `infoset-plot` 0.1.0. Frozen.

use std::fmt::{Debug, Display};

use infoset_plot::{Axis, Error, Figure, Panel, Problem};

fn axis_items(value: Axis) {
    implements!(Axis: Clone, Copy, Debug, Display, Eq, PartialEq, Send, Sync);
    match value {
        Axis::X => {}
        Axis::Y => {}
    }
}

fn error_items(value: Error) {
    implements!(Error: Clone, Debug, Display, PartialEq, Send, Sync, std::error::Error);
    match value {
        Error::Empty { figure } => {
            let _: String = figure;
        }
        Error::Series {
            panel,
            series,
            problem,
        } => {
            let _: String = panel;
            let _: String = series;
            let _: Problem = problem;
        }
        Error::Range {
            panel,
            axis,
            low,
            high,
        } => {
            let _: String = panel;
            let _: Axis = axis;
            let _: f64 = low;
            let _: f64 = high;
        }
        Error::LogCategories { panel } => {
            let _: String = panel;
        }
        Error::Font(field0) => {
            let _: String = field0;
        }
        _ => {}
    }
}

fn figure_items() {
    implements!(Figure: Clone, Debug, Send, Sync);
    let _: fn(Figure, Panel) -> Figure = Figure::panel;
    let _: fn(Figure, usize) -> Figure = Figure::columns;
    let _: fn(&Figure) -> &str = Figure::title;
    let _: fn(&Figure) -> Result<String, Error> = Figure::to_svg;
    let _: fn(&Figure) -> Result<Vec<u8>, Error> = Figure::to_pdf;
    let _: fn(&Figure) -> Result<String, Error> = Figure::to_csv;

    fn new(title: impl Into<String>) -> Figure {
        Figure::new(title)
    }
}

fn panel_items() {
    implements!(Panel: Clone, Debug, Send, Sync);
    let _: fn(Panel) -> Panel = Panel::log_x;
    let _: fn(Panel) -> Panel = Panel::log_y;
    let _: fn(Panel, f64, f64) -> Panel = Panel::x_range;
    let _: fn(Panel, f64, f64) -> Panel = Panel::y_range;

    fn new(
        title: impl Into<String>,
        x_label: impl Into<String>,
        y_label: impl Into<String>,
    ) -> Panel {
        Panel::new(title, x_label, y_label)
    }

    fn line(
        this: Panel,
        label: impl Into<String>,
        x: impl IntoIterator<Item = f64>,
        y: impl IntoIterator<Item = f64>,
    ) -> Panel {
        Panel::line(this, label, x, y)
    }

    fn points(
        this: Panel,
        label: impl Into<String>,
        x: impl IntoIterator<Item = f64>,
        y: impl IntoIterator<Item = f64>,
    ) -> Panel {
        Panel::points(this, label, x, y)
    }

    fn band(
        this: Panel,
        label: impl Into<String>,
        x: impl IntoIterator<Item = f64>,
        lower: impl IntoIterator<Item = f64>,
        upper: impl IntoIterator<Item = f64>,
    ) -> Panel {
        Panel::band(this, label, x, lower, upper)
    }

    fn bars(
        this: Panel,
        label: impl Into<String>,
        x: impl IntoIterator<Item = f64>,
        y: impl IntoIterator<Item = f64>,
    ) -> Panel {
        Panel::bars(this, label, x, y)
    }

    fn horizontal(this: Panel, label: impl Into<String>, y: f64) -> Panel {
        Panel::horizontal(this, label, y)
    }

    fn vertical(this: Panel, label: impl Into<String>, x: f64) -> Panel {
        Panel::vertical(this, label, x)
    }

    fn regions(
        this: Panel,
        labels: &[&str],
        x_grid: &[f64],
        y_grid: &[f64],
        class: impl Fn(usize, usize) -> usize,
    ) -> Panel {
        Panel::regions(this, labels, x_grid, y_grid, class)
    }

    fn x_categories(this: Panel, labels: impl IntoIterator<Item = impl AsRef<str>>) -> Panel {
        Panel::x_categories(this, labels)
    }
}

fn problem_items(value: Problem) {
    implements!(Problem: Clone, Debug, Display, PartialEq, Send, Sync, std::error::Error);
    match value {
        Problem::LengthMismatch { x, y } => {
            let _: usize = x;
            let _: usize = y;
        }
        Problem::NotFinite { axis, index, value } => {
            let _: Axis = axis;
            let _: usize = index;
            let _: f64 = value;
        }
        Problem::NotPositive { axis, index, value } => {
            let _: Axis = axis;
            let _: usize = index;
            let _: f64 = value;
        }
        Problem::TooLong { limit } => {
            let _: usize = limit;
        }
        Problem::Grid { axis } => {
            let _: Axis = axis;
        }
        Problem::UnknownClass { class, labels } => {
            let _: usize = class;
            let _: usize = labels;
        }
        _ => {}
    }
}
