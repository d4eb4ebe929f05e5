//! The inputs that the benchmarks share.
