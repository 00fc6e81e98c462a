//! Rust as text: tokens, attributes and outlines. Nothing here reads a file or resolves a name.

pub mod attribute;
pub mod configured;
pub mod import;
pub mod macros;
pub mod outline;
pub mod scan;
pub mod survey;
