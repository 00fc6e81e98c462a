use cp_source::Namespace::{Type, Value};
use cp_source::{Cause, Survey, Target};

use crate::fixture::{Fixture, item, target, value};

#[track_caller]
fn refuses(source: &str, expression: &str, cause: Cause, line: usize) {
    let error = value(&Fixture::new(source).reader(), expression).unwrap_err();
    assert_eq!(
        (error.cause, error.location.as_ref().map(|at| at.line)),
        (cause, Some(line)),
        "{error}"
    );
}

const GLOB: &str = "mod a { pub const X: u32 = 1; } use a::*;";

#[test]
fn a_name_that_a_macro_may_make_is_not_guessed() {
    for call in [
        "macro_rules! make { ($name:ident) => { const $name: u32 = 2; } } make!(X);",
        "macro_rules! inner { () => { const X: u32 = 2; } } macro_rules! make { () => { inner!(); } } make!();",
        "lazy_static::lazy_static! { static ref X: u32 = 2; }",
        "cfg_if::cfg_if! { if #[cfg(unix)] { use other::X; } }",
        "mod made { other::make!(); } use made::X;",
    ] {
        refuses(&format!("{GLOB}\n{call}"), "X", Cause::Macro, 2);
    }
    refuses("\nother::make!();", "X", Cause::Macro, 2);
    refuses(
        "struct S;\nmacro_rules! m { ($t:ty) => { impl $t { fn f(&self) -> u32 { 1 } } } } m!(S);",
        "S.f()",
        Cause::Macro,
        2,
    );
    refuses("\n#[memoize] fn f() -> u32 { 1 }", "f()", Cause::Macro, 2);
}

#[test]
fn a_macro_spoils_no_other_name() {
    let fixture = Fixture::new(&format!(
        "{GLOB} macro_rules! newtype {{ ($name:ident, $inner:ty) => {{ struct $name($inner); impl $name {{ const X: u32 = 2; }} }} }}
        newtype!(Cents, u64); proptest! {{ fn holds(v: Vec<u8>) {{ assert!(X > 0); }} }}"
    ));
    let reader = fixture.reader();
    assert_eq!(value(&reader, "X").unwrap(), Some(1));
    assert_eq!(
        target(&reader, "u64", Type).unwrap(),
        Some(Target::Primitive("u64"))
    );
}

#[test]
fn two_globs_are_ambiguous() {
    refuses(
        &format!("{GLOB} mod b {{ pub const X: u32 = 2; }}\nuse b::*;"),
        "X",
        Cause::Ambiguous,
        2,
    );
}

#[test]
fn cycles_end() {
    let fixture = Fixture::new(
        "mod a { pub use crate::b::*; pub use crate::b::X; } mod b { pub use crate::a::*; pub use crate::a::X; } type A = B; type B = A;",
    );
    let reader = fixture.reader();
    assert_eq!(value(&reader, "a::X").unwrap(), None);
    assert_eq!(value(&reader, "a::Y").unwrap(), None);
    assert_eq!(
        reader
            .underlying(&Target::Item(item(&reader, "A", Type)))
            .unwrap_err()
            .cause,
        Cause::Limit
    );
    refuses(
        "\n#[path = \"lib.rs\"] mod again;",
        "again::X",
        Cause::Limit,
        2,
    );
    assert_eq!(
        Fixture::new("include!(\"lib.rs\");")
            .reader()
            .home()
            .unwrap_err()
            .cause,
        Cause::Limit
    );
}

#[test]
fn modules_that_all_import_each_other_are_searched_once() {
    let globs: String = (0..40)
        .map(|index| format!("pub use crate::m{index}::*;"))
        .collect();
    let modules: String = (0..40)
        .map(|index| format!("mod m{index} {{ {globs} pub const C{index}: u32 = {index}; }}"))
        .collect();
    let fixture = Fixture::new(&modules);
    assert_eq!(value(&fixture.reader(), "m0::C39").unwrap(), Some(39));
    assert_eq!(value(&fixture.reader(), "m0::ABSENT").unwrap(), None);
}

#[test]
fn depth_and_size_have_limits() {
    let nested = |open: &str, close: &str| {
        format!(
            "const X: u32 = {}1{};",
            open.repeat(50_000),
            close.repeat(50_000)
        )
    };
    refuses(&nested("(", ")"), "X", Cause::Limit, 1);
    refuses(&nested("!", ""), "X", Cause::Limit, 1);
    refuses(&nested("if a {} else ", ""), "X", Cause::Limit, 1);
    let chain: String = (0..100)
        .map(|index| format!("use self::C{} as C{index};", index + 1))
        .collect();
    refuses(&chain, "C0", Cause::Limit, 1);
    refuses(
        &format!("mod huge;\n//- huge.rs\n{}", "\n".repeat(17 << 20)),
        "huge::X",
        Cause::Limit,
        1,
    );
}

#[test]
fn what_is_within_the_limits_fits_on_the_compilers_stack() {
    let parse_ever_deeper = || {
        for (open, close) in [
            ("(", ")"),
            ("!", ""),
            ("a = ", ""),
            ("Vec::<", ">"),
            ("|a| ", ""),
            ("&", ""),
            ("return ", ""),
            ("a + ", ""),
        ] {
            let parse = |times| {
                let fixture = Fixture::new(&format!(
                    "const X: u32 = {}a{};",
                    open.repeat(times),
                    close.repeat(times)
                ));
                item(&fixture.reader(), "X", Value)
                    .syntax(proc_macro2::Span::call_site())
                    .err()
            };
            let (times, error) = (1..)
                .find_map(|step| Some((step * 20, parse(step * 20)?)))
                .unwrap();
            assert!(
                times > 60 && error.cause == Cause::Limit,
                "{open} {times}: {error}"
            );
        }
    };
    // The compiler has 8 MiB, of which it uses some.
    let thread = std::thread::Builder::new().stack_size(6 << 20);
    thread.spawn(parse_ever_deeper).unwrap().join().unwrap();
}

#[test]
fn a_broken_file_is_an_error_with_its_line() {
    refuses(
        "mod b;\n//- b.rs\n\n\nfn f() { \"",
        "b::X",
        Cause::Source,
        3,
    );
    refuses("\nmod absent;", "absent::X", Cause::Source, 2);
    refuses("\nconst X: u32 = 1 +;", "X", Cause::Source, 2);
    refuses("\nconst X: u32 = €;", "X", Cause::Source, 2);
    let fixture = Fixture::new("");
    fixture.write("lib.rs", b"\xFF\xFEa\0");
    assert_eq!(fixture.reader().home().unwrap_err().cause, Cause::Source);
}

#[test]
fn no_half_typed_file_panics() {
    let source = "#![a] pub(in crate) use a::{b as c, *}; #[cfg_attr(all(), derive(A))] pub struct S<T>(pub T, u8); enum E { A = 1, B { b: u8 } } \
        impl<T> a::T for &S<T> where T: X { fn f(&self) { 'é'; '\\''; r#\"é\"#; 1.5e-3; } } extern \"C\" { fn g(); } type A = S; m! { struct $x; } mod a { } /* é */ const X: u32 = 1;";
    let fixture = Fixture::new("");
    for (at, removed) in source.char_indices() {
        for text in [
            source[..at].to_owned(),
            [&source[..at], &source[at + removed.len_utf8()..]].concat(),
        ] {
            Survey::of(&text);
            fixture.write("lib.rs", &text);
            let reader = fixture.reader();
            let Ok(home) = reader.home() else { continue };
            for item in reader.items(&home).unwrap_or_default() {
                let _ = (
                    item.syntax(proc_macro2::Span::call_site()),
                    item.derives(),
                    item.field_visibilities(),
                    item.members(),
                );
                let _ = (item.identity(), reader.path_to(&home, &item));
                let _ = reader.method(&home, &Target::Item(item), "f", cp_source::Receiver::Value);
            }
        }
    }
}
