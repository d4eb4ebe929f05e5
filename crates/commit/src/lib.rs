//! The commit that a build of infoset is made from, for citations.
//!
//! A build script that watched git would rebuild its whole package at every commit. A macro
//! rebuilds only the crate that calls it.

use std::env;
use std::path::PathBuf;

use proc_macro::TokenStream;

mod checkout;

/// An `Option<&'static str>`: twelve digits of the commit, followed by `-modified` if the sources
/// differ from it. It is `None` without git, and outside a checkout of infoset's own.
#[proc_macro]
pub fn commit(_: TokenStream) -> TokenStream {
    let caller = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let state = caller.and_then(|folder| checkout::state(&folder));
    // Cargo rebuilds a crate when a file that it includes changes. Unused bytes are not linked.
    let watched: String = (state.iter().flat_map(|state| &state.watched))
        .map(|file| format!("const _: &[u8] = ::core::include_bytes!({file:?});"))
        .collect();
    let commit = state.map(|state| state.commit);
    format!("{{ {watched} ::core::option::Option::<&'static str>::{commit:?} }}")
        .parse()
        .expect("strings are written as valid literals")
}
