//! The programs that the specifications in `tests/studies` put to the test.

pub mod booking;
pub mod char_search;
pub mod checkout;
pub mod daylight;
pub mod grocery;
pub mod next_date;
pub mod orders;
pub mod pack_hex;
pub mod paginator;
pub mod postage;
pub mod set_difference;
pub mod taxi;
pub mod tcas;
pub mod triangle;
pub mod version;
