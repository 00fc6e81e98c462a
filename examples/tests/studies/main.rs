//! One specification per module. A case study's module is named as in `expected.csv`.

mod booking;
mod char_search;
mod checkout;
mod daylight;
mod grocery;
mod next_date;
mod oracle;
mod orders;
mod pack_hex;
mod paginator;
mod postage;
mod set_difference;
mod sweep;
mod taxi;
mod tcas;
mod triangle;
mod triangle_no_selectors;
mod version;
