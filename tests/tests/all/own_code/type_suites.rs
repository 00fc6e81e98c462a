//! Which values the user's types get, and what is said of those that can have none.

use cp_engine::suite::Input;
use cp_lang::value::to_rust;
use cp_tests::{Generated, generate};

/// The Rust of the first parameter in each case.
#[track_caller]
pub(crate) fn inputs(generated: &Generated) -> Vec<String> {
    let declaration = &generated.declaration;
    let cases = &generated.suite().cases;
    let ty = declaration.parameters[0].resolved.as_ref().unwrap().id;
    let written = cases.iter().map(|case| match &case.inputs[0] {
        Input::Solved(value) => to_rust(value, ty, &declaration.types).unwrap(),
        Input::Listed(position) | Input::Given(position) => position.to_string(),
    });
    let mut written: Vec<String> = written.collect();
    written.sort();
    written.dedup();
    written
}

#[track_caller]
pub(crate) fn assert_refused(source: &str, parts: &[&str]) {
    let findings = generate("", source).outcome.findings;
    let [only] = &findings[..] else {
        panic!("{findings:#?}")
    };
    let text = format!(
        "{} {}",
        only.message,
        only.help.as_deref().unwrap_or_default()
    );
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in: {text}");
    }
}

const LEVEL: &str = "#[derive(PartialEq, PartialOrd)] enum Level { Low, Mid, High, Custom(u8) }
    impl Level { const DEFAULT: Level = Level::Low; }";

fn with_level(rest: &str) -> Generated {
    generate("", &format!("{LEVEL} {rest}"))
}

#[test]
fn values_are_written_by_paths_that_the_test_can_use() {
    let generated = generate(
        "",
        "mod a { mod hidden { pub struct Id(pub u8); pub struct Unit; } pub use hidden::*;
            pub struct Row { pub id: Id, pub r#in: Option<Unit>, pub age: std::time::Duration } }
        #[category(c { x: row.id.0 == 7 && row.r#in.is_some(), y: _ })] fn f(row: &a::Row) {}",
    );
    assert_eq!(
        inputs(&generated)[1],
        "&crate::a::Row { id: crate::a::Id(7), r#in: Some(crate::a::Unit), age: Default::default() }"
    );
}

#[test]
fn a_category_covers_the_variants_that_it_does_not_name() {
    let rest = with_level("#[category(c { a: l == Level::Low, b: _ })] fn f(l: Level) {}");
    assert_eq!(inputs(&rest), ["Level::Low", "Level::Mid"]);
    let gap =
        with_level("#[category(c { a: l == Level::Low, b: l == Level::Mid })] fn f(l: Level) {}");
    assert_eq!(gap.codes(), ["gap"]);
}

#[test]
fn an_assumption_may_name_only_what_it_rules_out() {
    let generated = with_level("#[assume(l != Level::Low)] fn f(l: Level, #[auto] b: bool) {}");
    assert_eq!(inputs(&generated), ["Level::Mid"]);
}

#[test]
fn a_long_enum_compares_as_one_number() {
    let variants: String = (0..600).map(|n| format!("V{n},")).collect();
    let source = format!(
        "#[derive(PartialEq, PartialOrd)] enum E {{ {variants} }}
        #[category(c {{ less: a < b && a as u16 > 300, same: a == b, rest: _ }})] fn f(a: E, b: E) {{}}"
    );
    assert_eq!(inputs(&generate("", &source)), ["E::V0", "E::V301"]);
}

#[test]
fn partial_leaves_out_the_variants_that_no_condition_names() {
    let generated = generate(
        "inputs = random(20)",
        &format!(
            "{LEVEL} #[category(#[partial] c {{ a: matches!(l, Level::Custom(7)), b: l < Level::High, c: l == Level::Mid && false || l == Level::High }})]
            fn f(l: Level) {{}}"
        ),
    );
    assert_eq!(
        inputs(&generated),
        ["Level::Custom(7)", "Level::High", "Level::Mid"]
    );
}

#[test]
fn the_first_variant_mentioned_stays_the_simplest() {
    let generated = with_level(
        "#[category(#[partial] c { a: matches!(l, Level::High | Level::Low), b: l == Level::Mid })] fn f(l: Level) {}",
    );
    assert_eq!(inputs(&generated), ["Level::High", "Level::Mid"]);
    assert!(!generated.declaration.definitions.is_used());
}

#[test]
fn a_constant_is_not_taken_for_a_variant() {
    let generated = with_level(
        "#[category(#[partial] c { a: l == Level::Low, b: l == Level::DEFAULT })] fn f(l: Level) {}",
    );
    assert_eq!(generated.codes(), ["overlap"]);
}

#[test]
fn variants_that_a_written_eq_cannot_tell_apart_overlap() {
    let generated = generate(
        "",
        "enum Side { Left, Port } impl PartialEq for Side { fn eq(&self, _: &Side) -> bool { true } }
        #[category(c { a: s == Side::Left, b: s == Side::Port })] fn f(s: Side) {}",
    );
    assert_eq!(generated.codes(), ["overlap"]);
}

#[test]
fn a_structs_constants_still_serve_as_variants() {
    let code = |other: &str, category: &str| {
        generate(
            "",
            &format!(
                "#[derive(PartialEq)] struct Code(u16);
                impl Code {{ const OK: Code = Code(200); const GONE: Code = Code({other}); }}
                #[category({category})] fn f(c: Code) {{}}"
            ),
        )
    };
    let partial = "#[partial] k { a: c == Code::OK, b: c == Code::GONE }";
    assert_eq!(inputs(&code("410", partial)), ["Code::GONE", "Code::OK"]);
    assert_eq!(code("200", partial).codes(), ["overlap"]);
    assert_eq!(
        inputs(&code("410", "k { a: c == Code::OK, b: _ }")),
        ["Code(0)", "Code(200)"]
    );
}

#[test]
fn an_enum_that_cannot_be_read_has_the_variants_that_are_mentioned() {
    let generated = generate(
        "",
        "macro_rules! make { ($name:ident) => { #[derive(PartialEq, Default)] enum $name { #[default] A, B } } }
        make!(Kind); make!(Other);
        struct Row { kind: Kind, other: Other, order: std::cmp::Ordering }
        #[category(c { b: row.kind == Kind::B, a: row.kind == Kind::A })] fn f(row: Row) {}",
    );
    assert_eq!(
        inputs(&generated)[0],
        "Row { kind: Kind::A, other: Default::default(), order: std::cmp::Ordering::Equal }"
    );
}

#[test]
fn such_an_enum_in_a_field_is_spelt_as_the_conditions_spell_it() {
    let generated = generate(
        "",
        "mod a { macro_rules! make { ($name:ident) => { pub enum $name { A, B } } }
            make!(Kind); pub struct Row(pub Kind); }
        use a::Row;
        #[category(c { b: matches!(row.0, a::Kind::B), a: matches!(row.0, a::Kind::A) })] fn f(row: Row) {}",
    );
    assert_eq!(inputs(&generated), ["Row(a::Kind::A)", "Row(a::Kind::B)"]);
}

#[test]
fn a_field_whose_constructor_cannot_be_read_gets_its_default() {
    let generated = generate(
        "",
        "#[derive(Default)] pub struct Log { text: String } pub struct Job { pub id: u8, pub log: Log }
        impl Log { pub fn new(file: &str) -> std::io::Result<Log> { Ok(Log { text: std::fs::read_to_string(file)? }) } }
        #[category(c { a: j.id > 0, b: _ })] fn f(j: Job) {}",
    );
    assert_eq!(
        inputs(&generated)[1],
        "Job { id: 1, log: Default::default() }"
    );
}

#[test]
fn an_array_takes_its_length_from_constants() {
    let generated = generate(
        "",
        "const PAGE: usize = 1; const SLOTS: usize = 2 * PAGE; struct Ring<const N: usize> { slots: [u8; N] }
        #[category(c { a: x.0.slots[1] == 3 && x.1.len() == 3, b: _ })] fn f(x: (Ring<SLOTS>, [bool; SLOTS + 1])) {}",
    );
    assert_eq!(
        inputs(&generated)[1],
        "(Ring { slots: [0, 3] }, [false, false, false])"
    );
}

#[test]
fn a_field_without_any_value_is_named() {
    assert_refused(
        "struct Job { id: u8, file: std::fs::File } #[category(c { a: j.id > 1, b: _ })] fn f(j: Job) {}",
        &["`file` of `Job`", "#[make("],
    );
}

#[test]
fn a_field_that_only_has_a_stand_in_cannot_be_read() {
    let job = "#[derive(PartialEq)] struct Job { id: u8, tags: std::collections::LinkedList<u8> }";
    for condition in ["j.tags.is_empty()", "j == k"] {
        assert_refused(
            &format!(
                "{job} #[category(c {{ a: {condition} && j.id > k.id, b: _ }})] fn f(j: Job, k: Job) {{}}"
            ),
            &["LinkedList<u8>", "#[make("],
        );
    }
}

#[test]
fn a_variant_without_any_value_matters_only_where_it_is_to_be_covered() {
    let source = |category: &str| {
        format!(
            "enum Input {{ File(std::fs::File), Byte(u8) }} #[category({category})] fn f(i: Input) {{}}"
        )
    };
    assert_refused(
        &source("c { a: matches!(i, Input::Byte(1)), b: _ }"),
        &["`Input::File`", "#[partial]"],
    );
    let partial = generate(
        "",
        &source("#[partial] c { a: matches!(i, Input::Byte(1)), b: _ }"),
    );
    assert_eq!(inputs(&partial), ["Input::Byte(0)", "Input::Byte(1)"]);
}

#[test]
fn circular_and_huge_types_are_refused() {
    let of = |types: &str, condition: &str| {
        format!("{types} #[category(c {{ a: {condition}, b: _ }})] fn f(x: T) {{}}")
    };
    assert_refused(
        &of("type T = U; type U = (T, u8);", "x.1 > 1"),
        &["is recursive"],
    );
    let doubling: String = (0..25)
        .map(|n| format!("struct S{n}(S{0}, S{0});", n + 1))
        .collect();
    let huge = format!("type T = (u8, S0); {doubling} struct S25(u8);");
    assert_refused(&of(&huge, "x.0 > 1"), &["more than 20000 parts"]);
}

#[test]
fn a_generic_type_may_hold_itself_as_an_argument() {
    let generated = generate(
        "",
        "struct Id<T: ?Sized>(u8, std::marker::PhantomData<T>); struct Cell<T>(T);
        #[category(c { a: x.0.0.0 == 1, b: _ })] fn f(x: Cell<Cell<Id<dyn Send>>>) {}",
    );
    assert_eq!(
        inputs(&generated)[1],
        "Cell(Cell(Id(1, Default::default())))"
    );
}

#[test]
fn a_misspelt_field_gets_a_suggestion() {
    assert_refused(
        "struct Order { count: u8 } #[category(c { a: o.cuont > 1, b: _ })] fn f(o: Order) {}",
        &["`Order` has no field `cuont`", "did you mean `count`"],
    );
}

#[test]
fn an_edge_is_named_after_the_fields_that_are_not_plain() {
    let generated = generate(
        "inputs = boundaries",
        "struct Order { id: u8, count: u8, note: String }
        #[category(c { few: o.count < 12, bulk: _ })] fn f(o: Order) {}",
    );
    let names = generated.names();
    assert!(
        names.iter().any(|name| name.ends_with("at_o_count_255")),
        "{names:?}"
    );
}
