//! Suites that start from inputs someone already has: locked files and audited tables.

pub mod audit;
mod complete;
mod fit;
pub mod lock;
pub mod sheet;

/// These searches run once, where a build's runs on every machine, so they go this many times as long.
pub const EFFORT: u32 = 50;
