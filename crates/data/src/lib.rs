//! Time series in from text files and workbooks, and results out to disk.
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

// A file becomes a `grid` of cells through `text` and `delimited`, or through `workbook`. `layout`
// finds the table in it, `dating` and `calendar` its periods, and `number` its values. `table` joins
// the stages.
mod atomic;
mod calendar;
mod cell;
mod date;
mod dating;
mod delimited;
mod error;
mod grid;
mod layout;
mod limits;
mod lookup;
mod number;
mod table;
mod text;
mod workbook;

pub use atomic::{Drafts, write_all_atomic, write_atomic};
pub use error::{Error, Problem};
pub use table::Table;
