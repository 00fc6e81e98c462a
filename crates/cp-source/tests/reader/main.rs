//! The reader's answers, compared with rustc's wherever rustc can give one.

mod fixture;
mod items;
mod like_rustc;
mod packages;
mod published;
mod random;
mod unreadable;
