//! Constrained covering arrays over indices.
//!
//! Internal to `cp-runtime`: any release may change this interface.
//!
//! A *cell* is one value in one column, and a *tuple* is a cell from each of a few columns. A
//! covering array is a list of valid rows that hold every feasible tuple. A *conflict* is a set of
//! cells that no valid row holds. A result is *canonical* if it keeps the promise below.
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
pub use space::{Aborted, Cell, Column, Error, Formula, Oracle, OracleAnswer, Row, Space};
