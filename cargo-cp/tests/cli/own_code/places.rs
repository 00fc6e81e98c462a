//! Real builds, in which the reader learns of crates from the compiler.

use cp_tests::{Project, Run};

use super::{CASES, DEFINITIONS, specifications};

fn package(name: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"2021\"\n")
}

#[test]
fn the_items_may_be_in_the_file_a_module_the_library_a_member_or_a_dependency() {
    let project = Project::new("own-places", "2024");
    let manifest = (project.read("Cargo.toml"))
        .replace("[workspace]", "[workspace]\nmembers = [\"member\"]")
        .replace("{ path =", "{ features = [\"snapshot\"], path =");
    let dependencies =
        "member = { path = \"member\" }\nrenamed = { package = \"outside\", path = \"outside\" }\n";
    let manifest = manifest.replace("[workspace]", "[workspace]\nexclude = [\"outside\"]");
    let plain = specifications("");
    let tests = |name: &str, import: &str| format!("mod {name} {{\nuse {import}::*;\n{plain}}}\n");
    project
        .write("Cargo.toml", &(manifest + dependencies))
        .write("member/Cargo.toml", &package("member"))
        .write("member/src/lib.rs", DEFINITIONS)
        .write("outside/Cargo.toml", &package("outside"))
        .write("outside/src/lib.rs", "mod hidden;\npub use hidden::*;\n")
        .write("outside/src/hidden.rs", DEFINITIONS)
        .write("src/lib.rs", "pub mod items;\n")
        .write("src/items.rs", DEFINITIONS)
        .write("tests/all/beside.rs", &format!("{DEFINITIONS}{plain}"))
        .write(
            "tests/all/recorded.rs",
            &format!(
                "use own_places::items::*;\n{}",
                specifications("locked, snapshot")
            ),
        );
    let modules = [
        "#![deny(warnings)]\nmod beside;\nmod recorded;\n".to_owned(),
        tests("from_a_module", "crate::beside"),
        tests("from_the_library", "own_places::items"),
        tests("from_a_member", "member"),
        tests("from_a_dependency", "renamed"),
    ];
    project.write("tests/all/main.rs", &modules.concat());

    let cp = |arguments: &[&str]| {
        Run::of(
            project
                .command(env!("CARGO_BIN_EXE_cargo-cp"))
                .args(arguments),
        )
    };
    cp(&["lock"]).succeeds();
    cp(&["check", "--deny-warnings"]).succeeds();
    let mut cargo = project.command(env!("CARGO"));
    cargo
        .args(["test", "--test", "all", "--", "--nocapture"])
        .env("INSTA_UPDATE", "always");
    Run::of(&mut cargo)
        .succeeds()
        .says(&format!("ok. {} passed", 6 * CASES))
        .says("let to: Month = Month::new(4).unwrap();");
    let snapshot = project.read("tests/all/snapshots/all__recorded__constructors__base.snap");
    assert!(
        snapshot.contains("to = {\"n\": 4}") && snapshot.ends_with("=> 30\n"),
        "{snapshot}"
    );
}

#[test]
fn the_compiler_refuses_a_definition_that_is_not_what_was_read() {
    // The reader sees neither what an attribute makes of a type, nor what a derive adds.
    let project = Project::new("own-misread", "2024");
    let manifest = project.read("Cargo.toml") + "rewriter = { path = \"rewriter\" }\n";
    project
        .write("Cargo.toml", &manifest)
        .write("rewriter/Cargo.toml", &(package("rewriter") + "[lib]\nproc-macro = true\n"))
        .write(
            "rewriter/src/lib.rs",
            r#"use proc_macro::TokenStream;
            #[proc_macro_attribute]
            pub fn instead(item: TokenStream, _: TokenStream) -> TokenStream { item }
            #[proc_macro_derive(Shadow)]
            pub fn shadow(_: TokenStream) -> TokenStream {
                "const LIMIT: u8 = 7; type Count = u16;".parse().unwrap()
            }"#,
        )
        .write(
            "src/lib.rs",
            "mod limits { pub const LIMIT: u8 = 5; pub type Count = u8; }
            use limits::*;
            #[derive(rewriter::Shadow)] struct Shadows;
            #[rewriter::instead(struct Parcel { grams: u64 })] struct Parcel { grams: u32 }
            #[rewriter::instead(enum Speed { Slow, Fast(u8), Instant })] enum Speed { Slow, Fast(u8) }
            #[cp_runtime::cp_test]
            #[category(weight { heavy: parcel.grams > 9, light: _ })]
            #[category(speed { fast: matches!(speed, Speed::Fast(_)), slow: _ })]
            fn types(parcel: Parcel, speed: Speed) {}
            #[cp_runtime::cp_test]
            #[category(size { large: n > LIMIT, small: _ })]
            fn constants(n: u8) {}
            #[cp_runtime::cp_test]
            #[category(size { large: n > 3, small: _ })]
            fn aliases(n: Count) {}
            #[rewriter::instead(#[derive(Clone, Copy, PartialEq, PartialOrd)] enum Rank { High, Low })]
            #[derive(Clone, Copy, PartialEq, PartialOrd)] enum Rank { Low, High }
            #[cp_runtime::cp_test]
            #[category(rank { top: rank > Rank::Low, other: _ })]
            fn orders(rank: Rank) {}
            trait Bits { fn reverse_bits(self) -> u8; fn half(self) -> u8; }
            impl Bits for u8 { fn reverse_bits(self) -> u8 { self } fn half(self) -> u8 { self / 2 } }
            #[cp_runtime::cp_test]
            #[category(size { large: n.reverse_bits() > n.half(), small: _ })]
            fn hidden_by_std(n: u8) {}",
        );
    (project.cargo("check --tests").fails())
        .says("read a field or an alias as `u32`, but the compiler has `u64`")
        .says("NotInTheSourceThatCpTestRead(&Speed::Instant)` not covered")
        .says("read the variants of `Rank` in another order")
        .says("read a trait's `reverse_bits`, but `u8` has a method of that name")
        .says("read `LIMIT` as 5, but the compiler has another value")
        .says("read a field or an alias as `u8`, but the compiler has `u16`");
}
