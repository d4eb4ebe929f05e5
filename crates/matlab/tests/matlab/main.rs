//! The readers against files that Octave wrote, and against files that are built here byte by byte.

mod build;
mod damage;
mod mat;
mod script;

fn fixture(name: &str) -> Vec<u8> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures");
    std::fs::read(format!("{folder}/{name}")).unwrap()
}
