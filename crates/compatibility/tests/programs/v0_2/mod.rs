//! Programs written against 0.2.0, for the items that it adds. Frozen.

mod items;
mod results;
