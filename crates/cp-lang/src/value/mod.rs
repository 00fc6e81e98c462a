//! Types read from Rust, and values written as Rust.

mod render;
mod syntax;
#[cfg(test)]
mod tests;

use cp_ir::value::{IntType, Type, Value};
pub use render::ToRust;
pub use syntax::read_type;

/// Who reads the Rust that a value is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paths<'a> {
    /// A person, who has the prelude: `Some(String::from("a"))`.
    Plain,
    /// The compiler, which finds `std` at this path whatever the user has shadowed.
    Through(&'a str),
}
