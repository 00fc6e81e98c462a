//! Conditions that see the code around them.

mod bodies;
mod constructors;
pub(crate) mod type_suites;
mod types;
