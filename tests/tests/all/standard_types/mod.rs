//! The types of `std` as parameters, fields and items.

mod suites;
mod written;
