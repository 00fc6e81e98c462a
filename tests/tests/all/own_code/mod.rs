//! Conditions that see the code around them.

mod bodies;
mod type_suites;
mod types;
