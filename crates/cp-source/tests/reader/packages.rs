//! A workspace that Cargo really builds, read as the macro, an editor and a tool read it.

use std::process::Command;

use cp_source::{Cause, Namespace, Reader, Site};

use crate::fixture::{Fixture, PROBE, item, printed, probes, value};

const WORKSPACE: &str = r#"
//- Cargo.toml
[workspace]
members = ["shop", "units", "base", "other"]
resolver = "2"
package.edition = "2021"
//- shop/Cargo.toml
[package]
name = "my-shop"
edition.workspace = true
[dependencies]
measures = { package = "units", path = "../units", features = ["metric"] }
[features]
default = ["sale"]
sale = []
//- shop/src/lib.rs
#[cfg(all(feature = "sale", not(test)))] pub const PRICE: u32 = 1;
#[cfg(not(all(feature = "sale", not(test))))] pub const PRICE: u32 = 2;
pub use measures::Unit;
//- units/Cargo.toml
[package]
name = "units"
edition = "2021"
[dependencies]
ground = { package = "base", path = "../base", optional = true }
[features]
metric = ["ground/wide"]
imperial = []
//- units/build.rs
fn main() {
    println!("cargo::rustc-cfg=probed");
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/made.rs", "pub const MADE: u32 = 9;").unwrap();
}
//- units/src/lib.rs
#[cfg(feature = "metric")] pub const SCALE: u32 = 3;
#[cfg(not(feature = "metric"))] pub const SCALE: u32 = 4;
#[cfg(feature = "imperial")] pub const FOOT: u32 = 10;
#[cfg(not(feature = "imperial"))] pub const FOOT: u32 = 11;
#[cfg(probed)] pub const PROBED: u32 = 7;
#[cfg(not(probed))] pub const PROBED: u32 = 8;
pub mod generated { include!(concat!(env!("OUT_DIR"), "/made.rs")); }
pub use ground::*;
//- base/Cargo.toml
[package]
name = "base"
[features]
wide = []
//- base/src/lib.rs
mod inner { #[cfg(feature = "wide")] pub const WIDTH: u32 = 5; #[cfg(not(feature = "wide"))] pub const WIDTH: u32 = 6; }
mod outer { pub use inner::WIDTH; }
pub use outer::WIDTH;
pub struct Unit;
//- other/Cargo.toml
[package]
name = "other"
[dependencies]
units = { path = "../units", features = ["imperial"] }
//- other/src/lib.rs
"#;

const TESTS: &str = "
mod library { probe!(my_shop::PRICE); }
mod renamed { probe!(measures::SCALE); }
mod transitive { probe!(measures::WIDTH); }
mod unified { probe!(measures::FOOT); }
mod scripted { probe!(measures::PROBED); }
mod generated { probe!(measures::generated::MADE); }
mod first { const X: u32 = 1; #[allow(unused)] fn twin(one: u8) {} }
mod second { const X: u32 = 2; #[allow(unused)] fn twin(two: u8) {} }";

fn workspace() -> Fixture {
    Fixture::new(&format!(
        "{WORKSPACE}//- shop/tests/probes.rs\n{PROBE}{TESTS}"
    ))
}

#[test]
fn under_the_compiler_each_crate_is_read_as_it_was_built() {
    let fixture = workspace();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args("test --offline -v --color never -p my-shop --test probes --target-dir target -- --nocapture --test-threads=1".split(' '));
    let output = cargo.current_dir(fixture.path("")).output().unwrap();
    let log = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{log}");
    let command = log
        .lines()
        .find(|line| line.contains("--crate-name probes"))
        .unwrap();
    let arguments: Vec<String> = command
        .split(' ')
        .map(|word| word.trim_matches(['\'', '`']).to_owned())
        .collect();

    // The compiler runs in the workspace's root. No other test uses a relative path.
    std::env::set_current_dir(fixture.path("")).unwrap();
    let mut read = std::collections::BTreeMap::new();
    for (site, expression) in probes(&fixture.path("shop/tests/probes.rs")) {
        let reader = Reader::in_compiler(arguments.clone(), site);
        read.insert(
            reader.home().unwrap().path(),
            value(&reader, &expression).unwrap().unwrap(),
        );
        let unit = item(&reader, "my_shop::Unit", Namespace::Type);
        assert_eq!(unit, item(&reader, "measures::Unit", Namespace::Type));
        assert_eq!(unit.identity(), "base::Unit");
        assert_eq!(
            reader.path_to(&reader.home().unwrap(), &unit).unwrap(),
            "::measures::Unit"
        );
    }
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
    assert_eq!((read.len(), read), (6, printed(&output)));
}

#[test]
fn without_a_build_what_depends_on_one_is_unsettled() {
    let fixture = workspace();
    let reader = Reader::in_module(
        Some(&fixture.path("shop")),
        &fixture.path("shop/tests/probes.rs"),
        &[],
    );
    let read = |path| value(&reader, path).map_err(|error| error.cause);
    assert_eq!(read("my_shop::PRICE"), Ok(Some(1)));
    assert_eq!(read("measures::SCALE"), Ok(Some(3)));
    assert_eq!(read("measures::WIDTH"), Ok(Some(5)));
    assert_eq!(read("measures::FOOT"), Err(Cause::Cfg));
    assert_eq!(read("measures::PROBED"), Err(Cause::Cfg));
    assert_eq!(read("measures::generated::MADE"), Err(Cause::Macro));
}

#[test]
fn an_editor_finds_the_function_by_its_name_and_tokens() {
    let fixture = workspace();
    let read = |function: &str, tokens: &str| {
        let site = Site {
            function: function.to_owned(),
            tokens: tokens.to_owned(),
            ..Site::default()
        };
        let reader = Reader::in_editor(Some(fixture.path("shop")), site);
        assert!(reader.is_in_editor());
        value(&reader, "X").map_err(|error| error.cause)
    };
    assert_eq!(read("twin", "fn twin (two : u8) { }"), Ok(Some(2)));
    assert_eq!(read("twin", "fn twin () { }"), Err(Cause::Ambiguous));
    assert_eq!(read("unsaved", ""), Err(Cause::Source));
    fixture.write(
        "shop/tests/probes.rs",
        "const X: u32 = 3; #[cp_test] fn unsaved() {}",
    );
    assert_eq!(read("unsaved", ""), Ok(Some(3)));
}
