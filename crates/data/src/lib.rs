//! Time series in from text files, workbooks, MATLAB, Parquet and Arrow files and data frames, and results out to disk.
//!
//! ```
//! use infoset_data::Table;
//!
//! let table = Table::parse("us.csv", b"date,ygr,infl\n1983Q1,1.0,0.3\n1983Q2,2.0,\n")?;
//! assert_eq!(table.times(), [1983.0, 1983.25]);
//!
//! let observations = table.select(&["infl", "ygr"])?;
//! assert_eq!(observations[(1, 1)], 2.0);
//! assert!(observations[(1, 0)].is_nan());
//! # Ok::<(), infoset_data::Error>(())
//! ```
//!
//! [`Table`] describes the accepted format.
//!
//! The feature `polars`, which is on by default, adds data frames and Parquet and Arrow files.
//! Without it the crate builds much faster.

// A file becomes a `grid` of cells through `text` and `delimited`, or through `workbook`, and `layout`
// finds the table in it. Typed columns have no titles or notes, so `columnar` gives the layout at
// once. `dating` and `calendar` then find the periods, and `number` the values. `table` joins the stages.
// MATLAB's files hold named vectors, which `matlab` gives to `table` directly.
mod atomic;
mod calendar;
mod cell;
#[cfg(feature = "polars")]
mod columnar;
mod date;
mod dating;
mod delimited;
mod error;
#[cfg(feature = "polars")]
mod export;
mod format;
#[cfg(feature = "polars")]
mod frame;
mod grid;
mod layout;
mod limits;
mod lookup;
mod matlab;
mod notes;
mod number;
mod numbering;
mod panics;
mod range;
mod stacking;
mod table;
mod text;
mod workbook;

pub use atomic::{Drafts, write_all_atomic, write_atomic};
pub use error::{Error, Problem};
pub use table::Table;
#[cfg(feature = "polars")]
pub use {
    export::{FrameFormat, write_frame},
    frame::frame,
    polars_core as polars,
    polars_core::frame::DataFrame,
};
