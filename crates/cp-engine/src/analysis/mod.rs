//! Questions that only `cargo cp` asks. No answer here changes a suite.

mod compare;
mod explain;
mod notes;
mod pairs;

pub use compare::{Size, compare};
pub use explain::{Explanation, explain};
pub use notes::notes;
pub use pairs::{InfeasiblePair, infeasible_pairs};
