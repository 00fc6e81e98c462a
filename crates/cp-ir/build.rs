//! Tabulates the Unicode predicates of `char`, so that no expansion has to scan all code points.
//!
//! The table comes from the standard library that also evaluates the generated tests, so the two
//! cannot follow different versions of Unicode.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

/// The planes from here on are unassigned, private, or hold only tags and variation selectors.
const END: u32 = 0x4_0000;

/// The bits are those of `CharClass`.
fn kind(c: char) -> u8 {
    c.is_alphabetic() as u8
        | (c.is_lowercase() as u8) << 1
        | (c.is_uppercase() as u8) << 2
        | (c.is_numeric() as u8) << 3
        | (c.is_whitespace() as u8) << 4
        | (c.is_control() as u8) << 5
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let (mut runs, mut previous) = (String::new(), u8::MAX);
    for code in 0..=END {
        let kind = char::from_u32(code).map_or(0, kind);
        if kind != previous {
            write!(runs, "({code}, {kind}),").expect("a string takes any text");
            previous = kind;
        }
    }
    let directory = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(directory.join("unicode.rs"), format!("&[{runs}]")).expect("OUT_DIR is writable");
}
