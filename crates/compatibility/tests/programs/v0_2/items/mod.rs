//! Code that only has to compile. Frozen.
//!
//! A function is coerced to a pointer of its type, or if it is generic, called from one with the same
//! bounds. Patterns are exhaustive wherever a user's could be.

#![allow(dead_code, reason = "the compiler does the checking")]
#![allow(clippy::all, reason = "a new lint must not call for a change")]

/// Compiles only if the type has each of the traits.
macro_rules! implements {
    ($type:ty: $($bound:path),+) => {{
        fn check<T: $($bound +)+>() {}
        check::<$type>();
    }};
}

mod analysis;
mod core;
mod data;
mod estimate;
mod model;
