//! Constrained covering arrays over indices.
//!
//! Internal to `cp-runtime`: any release may change this interface.
//!
//! Every result depends only on the [`Space`] and on which of its rows are valid, never on the
//! conflicts that an [`Oracle`] happens to report, on the order of earlier questions, or on the
//! machine.
//!
//! Users run this crate unoptimised, inside rustc. There, indexing a slice or a `Box<[T]>` is a
//! few instructions, while indexing a `Vec` or advancing an iterator is a chain of calls. That is
//! why the hot loops are `while` loops over flat arrays.

mod array;
mod feasibility;
mod request;
mod space;

pub use array::{MAX_TUPLES, cover};
pub use feasibility::Feasibility;
pub use request::{Array, Generator, Interaction, Request};
pub use space::{Aborted, Cell, Column, Error, Formula, Oracle, Row, Space, Verdict};
