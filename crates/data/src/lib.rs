//! Time series in from CSV files, and results out to disk.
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

// A file passes through `text` (bytes to characters), `grid` (characters to cells), and `calendar`
// and `number` (cells to values). `table` joins the stages.
mod atomic;
mod calendar;
mod error;
mod grid;
mod number;
mod table;
mod text;

pub use atomic::{write_all_atomic, write_atomic};
pub use error::{Error, Problem};
pub use table::Table;
