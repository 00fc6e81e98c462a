//! From a category-partition specification to a suite of cases.
//!
//! Internal to `cp-runtime` and `cargo cp`: any release may change this interface.
//!
//! Data flows one way: a declaration → [`resolve`] → [`spec`] → verification →
//! [`frames`] → [`inputs`] → [`mod@suite`]. Each stage is a set of functions over a
//! [`session::Session`], which only answers questions and knows no stage.

#[cfg(feature = "cli")]
pub mod analysis;
mod atomic;
pub mod conflict;
mod enums;
pub mod frames;
mod generate;
pub mod inputs;
pub mod locked;
mod naming;
pub mod recount;
pub mod resolve;
pub mod session;
pub mod space;
pub mod spec;
pub mod suite;
mod verify;

pub use atomic::{Durability, write_atomically};
pub use generate::{Outcome, generate, generate_from, suite, with_session};
