//! `import`, and the Melba layout. To renew the files in `imported/`, run with `UPDATE=1`.

use cp_engine::suite::Kind;
use cp_lang::declaration::Declaration;
use quote::ToTokens;

use super::*;

/// Compiles each expected import, so its cases run as tests, and checks that it is up to date.
macro_rules! imported {
    ($($name:ident: $file:literal,)*) => {$(
        mod $name {
            #[allow(clippy::too_many_arguments)]
            mod compiled {
                include!(concat!("imported/", stringify!($name), ".rs"));
            }

            #[test]
            fn is_imported_with_the_same_suite() {
                super::check_import($file, concat!("../imported/", stringify!($name), ".rs"));
            }
        }
    )*};
}

imported! {
    cluster: "cluster.acts",
    copy: "copy.tsl",
    parcel: "parcel.melba",
    printer: "printer.pict",
    switches: "switches.model",
}

fn declaration_of(source: &str) -> Declaration {
    let Some(syn::Item::Fn(mut function)) = syn::parse_file(source).unwrap().items.pop() else {
        panic!()
    };
    let arguments = function
        .attrs
        .remove(0)
        .meta
        .require_list()
        .unwrap()
        .tokens
        .clone();
    let parsed = cp_lang::syntax::parse(arguments, function.into_token_stream());
    assert_eq!(parsed.findings, []);
    parsed.declaration
}

fn generate(source: &str) -> Suite {
    cp_tests::use_z3();
    let outcome = cp_engine::generate(&mut declaration_of(source));
    outcome
        .suite
        .unwrap_or_else(|| panic!("{:?}", outcome.findings))
}

fn check_import(name: &str, expected: &str) {
    let model = read_fixture(name);
    let original = suite(&model);
    let source = cp_formats::import(&model.declaration, original.cases.len());
    if std::env::var_os("UPDATE").is_some() {
        std::fs::write(fixture(expected), &source).unwrap();
    }
    assert_eq!(source, std::fs::read_to_string(fixture(expected)).unwrap());
    assert_eq!(generate(&source).cases, original.cases);
}

#[test]
fn seeds_and_sub_models_survive_import() {
    let text = "A: 0, 1\nB: 0, 1\nC: 0, 1\nD: 0, 1\nseed: 0, 1, ~2\n{A, B, C, D} @ 3";
    let model = parse_with(
        Format::Pict,
        text,
        Some("A\tB\tC\tD\tseed\n1\t1\t0\t1\t1\n1\t1\t1\t1\t~2"),
        &ReadOptions::default(),
    );
    let cases = generate(&cp_formats::import(&model.declaration, 10)).cases;
    let row = |case: &cp_engine::suite::Case| {
        case.frame[..5]
            .iter()
            .map(|c| format!("{} ", c.unwrap()))
            .collect::<String>()
    };
    let all: Vec<String> = cases.iter().map(row).collect();
    assert!(
        all.contains(&"1 1 0 1 1 ".into()) && all.contains(&"1 1 1 1 2 ".into()),
        "{all:?}"
    );
    let ordinary: Vec<String> = cases
        .iter()
        .filter(|case| case.kind == Kind::Ordinary)
        .map(row)
        .collect();
    assert_eq!(
        [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]].map(|c| distinct(&ordinary, &c)),
        [8; 4]
    );
}

#[test]
fn shortened_names_survive_import() {
    let parameter = |p| format!("A long name for parameter {p}: Off, Switched on\n");
    let model = parse(Format::Pict, &(0..8).map(parameter).collect::<String>());
    let cases = suite(&model).cases;
    assert!(cases.iter().any(|case| case.name.len() >= 99));
    assert_eq!(
        generate(&cp_formats::import(&model.declaration, 10)).cases,
        cases
    );
}

#[test]
fn a_large_suite_raises_the_macros_limit() {
    let declaration = read_fixture("copy.tsl").declaration;
    assert_eq!(
        declaration_of(&cp_formats::import(&declaration, 70_000))
            .options
            .max_cases,
        140_000
    );
}

#[test]
fn rust_is_printed_as_a_listing() {
    let source = "#[cp_test()]
        #[assume(count < 100)]
        #[category(
            /// Whether there is any
            stock { #[error] negative: count < 0, none: count == 0, #[base] some: _ }
        )]
        fn order(count: i8, #[env] #[values(#[when(stock.some)] true, false)] express: bool) {}";
    let expected = "\
// assume count < 100
Parameter(1): count of type Integer
  Category 1 - Whether there is any
    Ch 1.1: negative
            count < 0
            [error]
    Ch 1.2: none
            count == 0
   *Ch 1.3: some
            !(count < 0) && !(count == 0)
            [properties stock.some]
Variable(2): express of type Boolean
  Category 1 - express
    Ch 1.1: true
            express == true
            [if stock.some]
    Ch 1.2: false
            express == false
";
    assert_eq!(cp_formats::listing(&declaration_of(source)), expected);
    assert_eq!(
        suite(&parse(Format::Melba, expected)).coverage,
        generate(source).coverage
    );
}
