//! Strings, sequences and iterators.

mod adaptors;
mod building;
mod consumers;
mod items;
mod parsing;
mod regex;
mod searching;
mod slices;
mod strings;
mod text;

pub(super) use items::Items;
pub(super) use text::Text;
