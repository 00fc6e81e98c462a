//! What the test of a case needs beside its inputs. The macro and `cargo cp export` both write it.

mod marks;
mod outcomes;
mod scope;

pub use marks::{Version, conditionals, versions};
pub use outcomes::{Outcome, Outcomes};
pub use scope::{Call, Spelling};
