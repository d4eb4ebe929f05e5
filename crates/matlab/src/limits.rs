//! The largest input that is read.

/// Bytes in a MAT-file. One variable may have as many unpacked, and as many again as [`Value`](crate::Value)s.
pub const BYTES: usize = 256_000_000;
/// Variables in a file.
pub const VARIABLES: usize = 10_000;
/// Levels of structs and cells, or of brackets and signs in a script.
pub const NESTING: usize = 32;
/// Elements, zeros included, of a sparse matrix that is made dense. A larger one is opaque.
pub const SPARSE: usize = 250_000;
/// Elements in one matrix of a script.
pub const ELEMENTS: usize = 2_000_000;
/// Numbers that a script reads, copies or computes in all.
pub const WORK: usize = 30_000_000;
