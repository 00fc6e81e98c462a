//! Other tools' models: Melba, TSL, PICT, ACTS and CASA.
//!
//! Internal to `cargo cp`: any release may change this interface.
//!
//! [`read`] turns a file into a declaration, the same that `#[cp_test]` gives. [`import`] and
//! [`listing`] print a declaration as Rust and in Melba's layout.

mod acts;
mod casa;
mod cursor;
mod detect;
mod expression;
mod foreign;
mod formula;
mod melba;
mod model;
mod names;
mod options;
mod pict;
mod print;
mod reader;
mod seeds;
mod selector;
mod table;
pub mod text;
mod tsl;
mod wording;

pub use detect::detect;
pub use model::{Model, parse, read};
pub use names::{Namer, identifier, raw, upper_camel_case};
pub use options::{Format, ReadOptions};
pub use print::{import, listing};
