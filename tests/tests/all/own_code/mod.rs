//! Conditions that see the code around them.

mod type_suites;
mod types;
