use cp_source::Namespace::{Type, Value};
use cp_source::{Reader, Site, Target};
use proc_macro2::Span;
use quote::ToTokens;

use crate::fixture::{Fixture, item, target, value};

fn text(source: &str, path: &str, namespace: cp_source::Namespace) -> String {
    item(&Fixture::new(source).reader(), path, namespace)
        .canonical_text()
        .unwrap()
}

#[test]
fn std_has_one_path_for_each_item() {
    let fixture = Fixture::new(
        "extern crate alloc; use core::time::{self, Instant as Moment}; use std::cmp::Ordering::*; use std::{f64, u32, str};
        use std::collections::hash_map::HashMap; use std::fmt::*; use std::string::String; enum Json { String(u8) } use Json::*;",
    );
    let reader = fixture.reader();
    for (path, namespace, expected) in [
        ("Moment::now", Value, "std::time::Instant::now"),
        ("time::Instant", Type, "std::time::Instant"),
        ("alloc::vec::Vec", Type, "std::vec::Vec"),
        ("Vec<u8>", Type, "std::vec::Vec"),
        ("Some", Value, "std::option::Option::Some"),
        ("Less", Value, "std::cmp::Ordering::Less"),
        ("Result", Type, "std::fmt::Result"),
        ("f64::consts::PI", Value, "std::f64::consts::PI"),
        ("str::from_utf8", Value, "std::str::from_utf8"),
    ] {
        assert_eq!(
            target(&reader, path, namespace).unwrap(),
            Some(Target::Std(expected.to_owned()))
        );
    }
    for (path, expected) in [
        ("time::Duration", "std::time::Duration"),
        ("HashMap", "std::collections::HashMap"),
    ] {
        let model = item(&reader, path, Type);
        assert!(model.scope().is_model());
        assert_eq!(model.identity(), expected);
    }
    for (path, namespace) in [
        ("u32", Type),
        ("u32::MAX", Value),
        ("core::primitive::u32", Type),
    ] {
        assert_eq!(
            target(&reader, path, namespace).unwrap(),
            Some(Target::Primitive("u32"))
        );
    }
    assert_eq!(
        item(&reader, "String", Value).identity(),
        "lib::Json::String"
    );
}

#[test]
fn cfg_removes_fields_variants_statements_and_arms() {
    let source = "
        /// Docs.
        #[cfg_attr(test, derive(Clone))] #[allow(unused)]
        struct S { #[cfg(any())] a: Map<u8, fn() -> u8>, pub b: u8 }
        enum E { #[cfg(any())] A = 1 << 2, B, #[cfg(any())] C { c: u8 }, D }
        fn f(#[cfg(any())] a: u8, b: u8) -> bool {
            #[cfg(any())] if b < 1 { one() } else { two() }
            #[cfg(any())] let c = S { b };
            match b { #[cfg(any())] 0 => { three() } #[cfg(any())] 1 => four::<u8, u8>(), _ => cfg!(test) }
        }";
    assert_eq!(
        text(source, "S", Type),
        "# [ derive ( Clone ) ] struct S { pub b : u8 }"
    );
    assert_eq!(text(source, "E", Type), "enum E { B , D }");
    assert_eq!(
        text(source, "f", Value),
        "fn f ( b : u8 ) - > bool { match b { _ = > true } }"
    );
}

#[test]
fn only_an_edit_of_its_meaning_changes_an_items_text() {
    let plain = text("fn f(a: u8) -> (u8,) { g(a, 1); (a,) }", "f", Value);
    let formatted = "const X: u8 = 1;\r\n/// Docs.\r\n#[inline]\r\nfn f(\r\n a: u8, // why\r\n) -> (u8,) { g(a, 1,); (a,) }";
    assert_eq!(text(formatted, "f", Value), plain);
    assert_ne!(
        text("fn f(a: u8) -> (u8,) { g(a, 1); (a) }", "f", Value),
        plain
    );
    assert_ne!(
        text("fn f(a: u8) -> (u8,) { g(a, 2); (a,) }", "f", Value),
        plain
    );
}

#[test]
fn tokens_are_those_of_the_real_lexer() {
    let source = r##"fn größe<'a>(r#in: &'a (u8, (u8,))) -> f64 { 'l: for _ in 0..=1 { break 'l; } let _ = (b'\\', '\u{e9}', 'é', br#"a"b"#, c"x", r#in.1.0, 1.max(2), 0xE+1); 1. + 2.5e-3 * 1f64 }"##;
    let parsed = item(&Fixture::new(source).reader(), "größe", Value)
        .syntax(Span::call_site())
        .unwrap();
    let expected: syn::Item = syn::parse_str(source).unwrap();
    assert_eq!(
        parsed.to_token_stream().to_string(),
        expected.to_token_stream().to_string()
    );
}

#[test]
fn tells_derives_visibility_and_lines() {
    let fixture = Fixture::new(
        "mod m {
            use other::Default;
            #[derive(std::cmp::PartialEq, Default)] #[non_exhaustive]
            pub struct S<T>(pub (u8, T), #[cfg(any())] u8, pub(crate) u8, u8) where T: Copy;
            impl PartialOrd for S<u8> { fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                let a = 1;
                compare(a, 2)
            } }
        }",
    );
    let reader = fixture.reader();
    let (found, home) = (item(&reader, "m::S", Type), reader.home().unwrap());
    assert_eq!(found.derives().unwrap(), ["PartialEq", "other::Default"]);
    assert!(found.is_non_exhaustive().unwrap());
    let fields = found.field_visibilities().unwrap();
    let seen: Vec<_> = fields
        .iter()
        .map(|field| {
            (
                field.includes(&home),
                field.is_narrower_than(&found.visibility()),
            )
        })
        .collect();
    assert_eq!(seen, [(true, false), (true, true), (false, true)]);

    let order = Target::Std("std::cmp::PartialOrd".to_owned());
    let blocks = reader.trait_impls(&Target::Item(found), &order).unwrap();
    assert!(matches!(
        blocks[0].syntax(Span::call_site()),
        Ok(syn::Item::Impl(_))
    ));
    let compare = reader
        .implemented(&blocks[0], "partial_cmp")
        .unwrap()
        .unwrap()
        .item;
    assert_eq!(compare.location().line, 5);
    assert_eq!(compare.location_of(&quote::quote!(compare(a, 2))).line, 7);
}

#[test]
fn names_an_item_through_re_exports() {
    let fixture = Fixture::new(
        "mod a { mod hidden { pub struct One; pub struct Two; pub struct Never; pub enum r#enum { V } } pub use hidden::{One, r#enum};
            pub mod api { pub use super::hidden::Two as Second; } }
        use a::api::*; mod user { struct One; }",
    );
    let reader = fixture.reader();
    let home = reader.home().unwrap();
    let modules = |scope| {
        reader
            .modules(scope)
            .into_iter()
            .map(Result::unwrap)
            .collect::<Vec<_>>()
    };
    let outer = modules(&home);
    let mut hidden = reader.items(&modules(&outer[0])[0]).unwrap();
    hidden.extend(hidden[3].members().unwrap());
    let paths: Vec<_> = hidden
        .iter()
        .map(|item| reader.path_to(&outer[1], item).unwrap_or_default())
        .collect();
    assert_eq!(
        paths,
        [
            "crate::a::One",
            "crate::Second",
            "",
            "crate::a::r#enum",
            "crate::a::r#enum::V"
        ]
    );
}

#[test]
fn reads_only_what_is_needed_and_notices_edits_to_that() {
    let fixture = Fixture::new(
        "mod used; mod unused; mod tests;\n//- used.rs\npub const X: u32 = 1;\n//- unused.rs\n(\n//- tests.rs\nfn t() {}",
    );
    let site = Site {
        file: Some(fixture.path("tests.rs")),
        line: 1,
        column: 4,
        function: "t".to_owned(),
        ..Site::default()
    };
    let reader = |flags| Reader::in_compiler(fixture.arguments(flags), site.clone());
    let first = reader("--edition 2021");
    assert_eq!(first.record().files().count(), 0);
    assert_eq!(value(&first, "crate::used::X").unwrap(), Some(1));
    let record = first.record();
    assert_eq!(
        record.files().collect::<Vec<_>>(),
        ["lib.rs", "tests.rs", "used.rs"].map(|file| fixture.path(file))
    );

    let record = serde_json::from_str(&serde_json::to_string(&record).unwrap()).unwrap();
    fixture.write("unused.rs", "");
    assert!(reader("--edition 2021").is_current(&record));
    assert!(!reader("--edition 2021 --cfg other").is_current(&record));
    fixture.write("used.rs", "pub const X: u32 = 2;\n");
    assert!(!reader("--edition 2021").is_current(&record));
    assert_eq!(
        value(&reader("--edition 2021"), "crate::used::X").unwrap(),
        Some(2)
    );
}

#[test]
fn a_survey_gives_attributes_with_their_arguments() {
    let survey = cp_source::Survey::of(
        r##"/* #[a] fn old() {} */ const TEXT: &str = "#[a] fn quoted() {}";
        #[cfg_attr(test, outer::mark(inputs = random(2), locked = "other"))] pub fn r#third() {}"##,
    );
    let [item] = &survey.items[..] else {
        panic!("one item has attributes")
    };
    assert_eq!(item.function.as_deref(), Some("third"));
    assert_eq!(item.attributes[0].name, "mark");
    let expected = [
        ("inputs".to_owned(), None),
        ("locked".to_owned(), Some("other".to_owned())),
    ];
    assert_eq!(item.attributes[0].arguments, expected);
}
