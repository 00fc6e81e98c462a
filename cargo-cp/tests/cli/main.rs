//! Runs the real binary in temporary projects.

mod commands;
mod compatibility;
mod discovery;
mod draft;
mod formats;
mod locate;
mod own_code;
mod project;
mod regression;
