//! Conditions that see the code around them.

mod bodies;
mod constructors;
mod type_suites;
mod types;
