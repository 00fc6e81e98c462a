//! From a category-partition specification to a suite of cases.
//!
//! Internal to `cp-runtime` and `cargo cp`: any release may change this interface.
//!
//! Data flows one way: a declaration → [`resolve`] → [`spec`] → verification →
//! frames → inputs → [`mod@suite`]. Each stage is a set of functions over a
//! session, which only answers questions and knows no stage.

#[cfg(feature = "cli")]
pub mod analysis;
mod atomic;
pub mod call;
mod completion;
mod conflict;
mod enums;
mod examples;
mod frames;
mod generate;
mod inputs;
pub mod locked;
mod naming;
mod recount;
#[cfg(feature = "cli")]
pub mod regression;
pub mod resolve;
mod session;
mod space;
pub mod spec;
pub mod suite;
mod vary;
mod verify;

pub use atomic::{Durability, write_atomically};
pub use generate::{Outcome, generate, generate_from};
pub use space::Fact;
