//! Runs the real binary in temporary projects.

mod commands;
mod discovery;
mod formats;
mod locate;
mod project;
mod regression;
