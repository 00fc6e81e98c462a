//! Types, values and terms: what conditions mean, and their evaluation.
//!
//! Internal to `cp-runtime` and `cargo cp`: any release may change this interface.

pub mod condition;
pub mod form;
pub mod hash;
pub mod layout;
pub mod limits;
pub mod pin;
mod pool;
pub mod protocol;
pub mod standard;
pub mod term;
pub mod types;
pub mod value;
