//! The workings of `cargo cp`. Internal: any release may change this interface.

pub mod cases;
mod commands;
mod comparison;
pub mod console;
pub mod diagnostic;
pub mod discover;
pub mod error;
mod export;
pub mod files;
pub mod flags;
pub mod json;
pub mod locate;
mod program;
pub mod progress;
mod regression;
mod report;
pub mod specification;
pub mod table;

pub use program::main;
