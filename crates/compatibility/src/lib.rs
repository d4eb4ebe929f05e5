//! Programs written against released versions of the library crates, which must keep working.
//!
//! They are in `tests/programs`, with a folder for each release. **A release's files are frozen.**
//! If one stops compiling or passing, users' programs have broken too: change the library back, and
//! leave the file alone. A later release adds new files beside them, for the items that it adds.
//!
//! | Folder | What it holds, in a file for each crate |
//! |---|---|
//! | `items` | Every documented function with its signature, field, variant, constant and trait |
//! | `results` | Short programs whose answers are known in closed form |
//!
//! Items hidden from the reference, such as `infoset_linalg::internal`, are left out.
