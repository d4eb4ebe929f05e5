//! A figure: a grid of panels and its output formats.

use crate::{Error, Panel, csv, json, layout, pdf, svg, validate};

/// A grid of panels above a shared legend.
///
/// Building never fails. The data are checked when the figure is written, and all three formats
/// refuse the same data with the same [`Error`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Figure {
    title: String,
    pub(crate) panels: Vec<Panel>,
    pub(crate) columns: Option<usize>,
}

impl Figure {
    /// Starts a figure. The title goes in the files' metadata and is not drawn, since journals set
    /// their own captions.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            panels: Vec::new(),
            columns: None,
        }
    }

    /// Adds a panel. Panels fill the grid row by row.
    pub fn panel(mut self, panel: Panel) -> Self {
        self.panels.push(panel);
        self
    }

    /// Sets the number of columns, which by default (or if 0) follows from the number of panels.
    /// Fewer are used if the panels would be too narrow to read.
    pub fn columns(mut self, columns: usize) -> Self {
        self.columns = (columns > 0).then_some(columns);
        self
    }

    /// The figure's title.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The figure as SVG. Text is drawn as outlines, so a viewer needs no font, and each label
    /// carries its source in `aria-label`.
    pub fn to_svg(&self) -> Result<String, Error> {
        validate::figure(self)?;
        Ok(svg::write(&self.title, &layout::compose(self)))
    }

    /// The figure as a one-page vector PDF with its font embedded, ready for `\includegraphics`.
    pub fn to_pdf(&self) -> Result<Vec<u8>, Error> {
        validate::figure(self)?;
        pdf::write(&self.title, &layout::compose(self))
    }

    /// Every number given to the figure, in long form, to 12 significant digits.
    ///
    /// The header is `panel,series,x,y,lower,upper,value,category`.
    ///
    /// | Series | Columns filled |
    /// |---|---|
    /// | line, points, bars | `x`, `y` (a bar's own height, before stacking) |
    /// | band | `x`, `lower`, `upper` |
    /// | horizontal, vertical | `y` or `x` |
    /// | regions | `x`, `y`, the class in `value` and its label in `series` |
    ///
    /// `category` is the name of `x` under [`Panel::x_categories`]. A NaN is an empty field. Blank
    /// names are filled in as in [`Error`], and panels that share a title are numbered.
    pub fn to_csv(&self) -> Result<String, Error> {
        validate::figure(self)?;
        Ok(csv::write(&self.panels))
    }

    /// Everything needed to draw the figure elsewhere: its grid, axes, series and their styles.
    /// Lengths are in points, and a NaN is `null`.
    #[doc(hidden)]
    pub fn to_json(&self) -> Result<serde_json::Value, Error> {
        validate::figure(self)?;
        Ok(json::write(self))
    }
}
