//! A panel: one pair of axes and the series on them.

/// The most values in a series. Collection stops just past it, so an endless iterator is an error.
pub(crate) const MAX_VALUES: usize = 10_000_000;

/// One pair of axes and the series drawn on them.
///
/// Whatever the order of the calls, regions lie at the back, then bands, bars, reference lines,
/// lines and points. A NaN in y is a missing value.
#[derive(Clone, Debug)]
#[must_use]
pub struct Panel {
    pub(crate) title: String,
    pub(crate) x: AxisOptions,
    pub(crate) y: AxisOptions,
    pub(crate) series: Vec<Series>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct AxisOptions {
    pub label: String,
    pub log: bool,
    pub range: Option<(f64, f64)>,
    pub categories: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Series {
    pub label: String,
    pub data: Data,
}

#[derive(Clone, Debug)]
pub(crate) enum Data {
    Line {
        x: Vec<f64>,
        y: Vec<f64>,
    },
    Points {
        x: Vec<f64>,
        y: Vec<f64>,
    },
    Bars {
        x: Vec<f64>,
        y: Vec<f64>,
    },
    Band {
        x: Vec<f64>,
        lower: Vec<f64>,
        upper: Vec<f64>,
    },
    Horizontal(f64),
    Vertical(f64),
    Regions(Regions),
}

#[derive(Clone, Debug)]
pub(crate) struct Regions {
    pub labels: Vec<String>,
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// The class at `(x[i], y[j])` is at `j * x.len() + i`.
    pub classes: Vec<usize>,
}

impl Panel {
    /// Starts a panel. An empty title or axis label draws nothing and takes no room.
    pub fn new(
        title: impl Into<String>,
        x_label: impl Into<String>,
        y_label: impl Into<String>,
    ) -> Self {
        let axis = |label| AxisOptions {
            label,
            ..AxisOptions::default()
        };
        Self {
            title: title.into(),
            x: axis(x_label.into()),
            y: axis(y_label.into()),
            series: Vec::new(),
        }
    }

    /// Adds a line through the points in the order given. A NaN in `y` leaves a gap.
    pub fn line(
        self,
        label: impl Into<String>,
        x: impl IntoIterator<Item = f64>,
        y: impl IntoIterator<Item = f64>,
    ) -> Self {
        self.with(
            label,
            Data::Line {
                x: collect(x),
                y: collect(y),
            },
        )
    }

    /// Adds a marker at each point.
    pub fn points(
        self,
        label: impl Into<String>,
        x: impl IntoIterator<Item = f64>,
        y: impl IntoIterator<Item = f64>,
    ) -> Self {
        self.with(
            label,
            Data::Points {
                x: collect(x),
                y: collect(y),
            },
        )
    }

    /// Shades the area between two curves. A band takes the colour of a line with the same label;
    /// other bands are lighter the wider they are, as in a fan chart.
    pub fn band(
        self,
        label: impl Into<String>,
        x: impl IntoIterator<Item = f64>,
        lower: impl IntoIterator<Item = f64>,
        upper: impl IntoIterator<Item = f64>,
    ) -> Self {
        self.with(
            label,
            Data::Band {
                x: collect(x),
                lower: collect(lower),
                upper: collect(upper),
            },
        )
    }

    /// Adds bars centred on `x`. Bars at the same `x` stack: positive ones upward from zero and
    /// negative ones downward.
    pub fn bars(
        self,
        label: impl Into<String>,
        x: impl IntoIterator<Item = f64>,
        y: impl IntoIterator<Item = f64>,
    ) -> Self {
        self.with(
            label,
            Data::Bars {
                x: collect(x),
                y: collect(y),
            },
        )
    }

    /// Adds a thin reference line across the panel at height `y`.
    pub fn horizontal(self, label: impl Into<String>, y: f64) -> Self {
        self.with(label, Data::Horizontal(y))
    }

    /// Adds a thin reference line up the panel at `x`.
    pub fn vertical(self, label: impl Into<String>, x: f64) -> Self {
        self.with(label, Data::Vertical(x))
    }

    /// Adds a categorical map. The cell around `(x_grid[i], y_grid[j])` is filled as
    /// `labels[class(i, j)]`. Earlier labels get lighter fills.
    ///
    /// The grids must be strictly monotonic, and need not be evenly spaced. The axes span the
    /// grids, so lines drawn over the map are clipped to it.
    pub fn regions(
        self,
        labels: &[&str],
        x_grid: &[f64],
        y_grid: &[f64],
        class: impl Fn(usize, usize) -> usize,
    ) -> Self {
        let cells = (0..y_grid.len()).flat_map(|j| (0..x_grid.len()).map(move |i| (i, j)));
        let regions = Regions {
            labels: labels.iter().map(|&label| label.to_owned()).collect(),
            x: x_grid.to_vec(),
            y: y_grid.to_vec(),
            classes: collect(cells.map(|(i, j)| class(i, j))),
        };
        self.with("", Data::Regions(regions))
    }

    /// Makes the x axis logarithmic.
    pub fn log_x(mut self) -> Self {
        self.x.log = true;
        self
    }

    /// Makes the y axis logarithmic.
    pub fn log_y(mut self) -> Self {
        self.y.log = true;
        self
    }

    /// Fixes the x axis and clips the data to it. The y axis then fits what remains visible.
    pub fn x_range(mut self, low: f64, high: f64) -> Self {
        self.x.range = Some((low, high));
        self
    }

    /// Fixes the y axis and clips the data to it.
    pub fn y_range(mut self, low: f64, high: f64) -> Self {
        self.y.range = Some((low, high));
        self
    }

    /// Names the positions x = 0, 1, …. Names that do not fit side by side are turned upright.
    pub fn x_categories(mut self, labels: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.x.categories = collect(labels.into_iter().map(|label| label.as_ref().to_owned()));
        self
    }

    fn with(mut self, label: impl Into<String>, data: Data) -> Self {
        self.series.push(Series {
            label: label.into(),
            data,
        });
        self
    }

    /// The title, or failing that a name from the panel's index in its figure.
    pub(crate) fn name(&self, index: usize) -> String {
        name_or(&self.title, "panel", index)
    }

    pub(crate) fn maps(&self) -> impl Iterator<Item = &Regions> {
        self.series.iter().filter_map(|series| match &series.data {
            Data::Regions(regions) => Some(regions),
            _ => None,
        })
    }
}

impl Series {
    /// The label, or failing that a name from the series' index in its panel.
    pub fn name(&self, index: usize) -> String {
        name_or(&self.label, self.kind(), index)
    }

    pub fn kind(&self) -> &'static str {
        match self.data {
            Data::Line { .. } => "line",
            Data::Points { .. } => "points",
            Data::Bars { .. } => "bars",
            Data::Band { .. } => "band",
            Data::Horizontal(_) => "horizontal",
            Data::Vertical(_) => "vertical",
            Data::Regions(_) => "regions",
        }
    }
}

fn name_or(name: &str, kind: &str, index: usize) -> String {
    if name.is_empty() {
        format!("{kind} {}", index + 1)
    } else {
        name.to_owned()
    }
}

fn collect<T>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    values.into_iter().take(MAX_VALUES + 1).collect()
}
