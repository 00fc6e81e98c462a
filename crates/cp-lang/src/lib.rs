//! The language of specifications: attributes, conditions as terms, and values as Rust.
//!
//! Internal to `cp-runtime` and `cargo cp`: any release may change this interface.

pub mod conditions;
pub mod declaration;
pub mod finding;
mod fingerprint;
pub mod options;
#[cfg(feature = "regex")]
mod regex;
pub mod scope;
pub mod suggest;
pub mod syntax;
pub mod tokens;
mod translate;
pub mod value;
