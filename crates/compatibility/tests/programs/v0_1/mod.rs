//! Programs written against 0.1.0, at commit 593f8f7. Frozen.

mod items;
mod results;
