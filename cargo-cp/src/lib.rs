//! The workings of `cargo cp`. Internal: any release may change this interface.

mod cases;
mod commands;
mod comparison;
mod console;
mod diagnostic;
mod discover;
mod draft;
mod error;
mod export;
mod files;
mod flags;
mod json;
mod locate;
mod locked_file;
mod program;
mod progress;
mod report;
mod rustfmt;
mod sheet;
mod specification;
mod table;
mod target;

pub use program::main;
