//! What is done with an input, whichever side it came from.

pub mod crates;
pub mod oracle;
