//! Journal figures in one house style, as SVG, vector PDF and CSV.
//!
//! ```
//! use infoset_plot::{Figure, Panel};
//!
//! let quarters = || (0..20).map(f64::from);
//! let response = |rho: f64| quarters().map(move |t| rho.powf(t));
//!
//! let figure = Figure::new("Responses to a technology shock").panel(
//!     Panel::new("Capital, k̂_{t}", "Quarters", "Percent")
//!         .line("Full information", quarters(), response(0.9))
//!         .line("Market information", quarters(), response(0.7)),
//! );
//!
//! assert!(figure.to_svg()?.starts_with("<svg"));
//! assert!(figure.to_pdf()?.starts_with(b"%PDF"));
//! assert!(figure.to_csv()?.contains("Market information,2,0.49,"));
//! # Ok::<(), infoset_plot::Error>(())
//! ```
//!
//! # Style
//!
//! A figure is 6.5 in wide, with text of 8 to 9 pt. Lines differ in both colour and dashes, and
//! dashed lines lie above the solid one, so lines that coincide stay visible. A label has one
//! style in all panels and one entry in the legend below them. Series of different kinds that
//! share a label, such as a line and its band, share that entry. An empty label gives no entry.
//!
//! # Labels
//!
//! Labels are Unicode: Latin, Greek, combining accents (`β̃`, `ξ̂`) and common mathematics.
//! `_{…}` and `^{…}` set sub- and superscripts, as in `σ_{θ}^{2}`; without braces, `rho_R` stays
//! as typed. Long labels wrap, and `\n` breaks a line. A character that the bundled font lacks is
//! drawn as `□`.
//!
//! No system font is used, and the same figure always gives the same bytes. The metadata of SVG
//! and PDF files hold the title and the version of infoset.

mod axis;
mod canvas;
mod csv;
mod error;
mod extent;
mod figure;
mod font;
mod geometry;
mod json;
mod layout;
mod legend;
mod marks;
mod panel;
mod pdf;
mod regions;
mod scale;
mod scene;
mod style;
mod svg;
mod text;
mod ticks;
mod validate;

pub use error::{Axis, Error, Problem};
pub use figure::Figure;
pub use panel::Panel;

/// The version in the metadata of SVG and PDF files.
const VERSION: &str = env!("CARGO_PKG_VERSION");
