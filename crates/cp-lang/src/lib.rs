//! The language of specifications: attributes, conditions as terms, and values as Rust.
//!
//! Internal to `cp-runtime` and `cargo cp`: any release may change this interface.

pub mod conditions;
pub mod declaration;
mod definitions;
mod error;
pub mod finding;
mod fingerprint;
pub mod options;

pub mod suggest;
pub mod syntax;
pub mod tokens;
mod translate;
pub mod types;
pub mod value;

pub use definitions::Definitions;
pub use error::Error;
