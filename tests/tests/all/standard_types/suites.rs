//! Which inputs the types get, and what is said at their bounds.

use std::collections::BTreeSet;

use cp_engine::suite::Input;
use cp_ir::value::Value;
use cp_tests::{Generated, generate};

use crate::own_code::type_suites::{assert_refused, inputs};
use crate::thorough::checked;

const IMPORTS: &str = "use std::collections::*; use std::time::*; use std::cmp::Ordering;";

fn suite(arguments: &str, source: &str) -> Generated {
    checked(arguments, &format!("{IMPORTS} {source}"))
}

#[test]
fn a_duration_has_edges_a_nanosecond_apart() {
    let source = "#[category(c { a: d > Duration::from_secs(900), b: _ })] fn f(d: Duration) {}";
    let expected = [
        "MAX",
        "ZERO",
        "from_secs(900)",
        "new(899, 999999999)",
        "new(900, 1)",
    ];
    let expected = expected.map(|it| format!("std::time::Duration::{it}"));
    assert_eq!(inputs(&suite("inputs = boundaries", source)), expected);
}

#[test]
fn a_field_keeps_its_stand_in_until_it_is_read_or_varied() {
    let source = |condition: &str| {
        format!(
            "struct Tag(u8); struct Job {{ id: u8, ip: std::net::Ipv4Addr, tags: HashMap<u8, Tag> }}
            #[category(c {{ a: {condition}, b: _ }})] fn f(j: Job) {{}}"
        )
    };
    let unread = suite("", &source("j.id > 0"));
    assert_eq!(
        inputs(&unread)[0],
        "Job { id: 0, ip: std::net::Ipv4Addr::LOCALHOST, tags: Default::default() }"
    );
    let depends_on = unread.declaration.definitions.texts();
    assert_eq!(Vec::from_iter(depends_on.keys()), ["subject::Job"]);
    let has_entry = |generated: Generated| inputs(&generated).iter().any(|it| it.contains("Tag("));
    assert!(has_entry(suite("", &source("j.tags.contains_key(&3)"))));
    for arguments in ["inputs = varied", "thorough"] {
        assert!(has_entry(suite(arguments, &source("j.id > 0"))));
    }
}

#[test]
fn an_ordering_has_the_variants_that_no_condition_mentions() {
    let source = |marks: &str, rest: &str| {
        suite(
            "",
            &format!(
                "#[category({marks} c {{ a: o == Ordering::Greater, {rest} }})] fn f(o: Ordering) {{}}"
            ),
        )
    };
    assert_eq!(
        inputs(&source("", "b: _")),
        ["std::cmp::Ordering::Greater", "std::cmp::Ordering::Less"]
    );
    assert_eq!(
        inputs(&source("#[partial]", "b: o == Ordering::Equal")),
        ["Ordering::Equal", "Ordering::Greater"]
    );
}

#[test]
fn the_strings_of_a_vector_vary_though_no_condition_reads_them() {
    for kind in ["random(4)", "varied"] {
        let source = "#[category(c { a: v.len() > 2, b: _ })] fn f(v: Vec<String>) {}";
        let generated = suite(&format!("inputs = {kind}"), source);
        let strings = generated
            .suite()
            .cases
            .iter()
            .flat_map(|case| match &case.inputs[0] {
                Input::Solved(Value::List(items)) => items.clone(),
                other => panic!("{other:?}"),
            });
        assert!(BTreeSet::from_iter(strings).len() > 5, "{kind}");
    }
}

#[test]
fn conflicts_within_items_are_proven_at_any_length() {
    for (ty, a, b) in [
        (
            "Vec<String>",
            "x.iter().all(|s| s.is_empty())",
            "x.iter().any(|s| s.len() > 3)",
        ),
        (
            "Vec<String>",
            "x.first().is_some_and(|s| s == \"a\")",
            "x.iter().all(|s| s.starts_with('b'))",
        ),
        (
            "Vec<Vec<u8>>",
            "x.iter().any(|r| r.contains(&7))",
            "x.iter().all(|r| r.iter().all(|&n| n < 5))",
        ),
        (
            "HashMap<String, u8>",
            "x.get(\"a\") == Some(&1)",
            "!x.contains_key(\"a\")",
        ),
        ("HashSet<bool>", "x.len() > 1", "x.len() != 2"),
        (
            "&str",
            "x.to_lowercase() == \"yes\"",
            "x.to_lowercase() == \"no\"",
        ),
    ] {
        let source = format!(
            "#[category(c {{ a: {a}, b: _ }})] #[category(d {{ a: {b}, b: _ }})] fn f(x: {ty}) {{}}"
        );
        let generated = suite("all_combinations", &source);
        assert_eq!(generated.codes(), [""; 0], "{source}");
        assert!(
            generated
                .suite()
                .cases
                .iter()
                .all(|case| case.frame != [Some(0), Some(0)]),
            "{source}"
        );
    }
}

const LIST: &str = "struct List { next: Option<Box<List>> }
    fn length(list: &List) -> usize { 1 + list.next.as_ref().map_or(0, |next| length(next)) }";

#[test]
fn what_lies_past_a_bound_gets_a_bounded_verdict() {
    for (ty, condition) in [
        ("List", "length(&x) > 6"),
        ("BTreeSet<String>", "x.len() > 16"),
        ("&str", "x == \"Σ\" && x.to_lowercase().len() == 2"),
        ("&str", "x == \"aaaa\" && x.replace('a', \"\").is_empty()"),
    ] {
        let source = format!("{LIST} #[category(c {{ a: {condition}, b: _ }})] fn f(x: {ty}) {{}}");
        let generated = suite("", &source);
        assert!(
            generated.codes().contains(&"bounded-verdict"),
            "{condition}: {:?}",
            generated.codes()
        );
    }
}

#[test]
fn a_recursive_type_reaches_its_depth_and_conflicts_at_any() {
    let source = format!(
        "{LIST} #[category(c {{ a: length(&x) == 6, b: length(&x) == 1, c: _ }})] fn f(x: List) {{}}"
    );
    let generated = suite("", &source);
    assert_eq!(generated.codes(), [""; 0]);
    let levels = inputs(&generated)
        .into_iter()
        .map(|it| it.matches("List").count());
    assert_eq!(BTreeSet::from_iter(levels), [1, 2, 6].into());
}

#[test]
fn a_leaf_at_the_last_level_counts() {
    let source = "struct Node { children: Vec<Node> }
        fn size(node: &Node) -> usize { 1 + node.children.iter().map(|child| size(child)).sum::<usize>() }
        fn is_chain(node: &Node) -> bool { node.children.len() < 2 && node.children.iter().all(is_chain) }
        #[assume(is_chain(&x))] #[category(c { a: size(&x) == 4, b: _ })] fn f(x: Node) {}";
    let levels = inputs(&suite("", source))
        .into_iter()
        .map(|it| it.matches("Node").count());
    assert_eq!(BTreeSet::from_iter(levels), [1, 4].into());
}

#[test]
fn auto_has_choices_for_them() {
    for (ty, expected) in [
        ("Duration", "base x_longest x_subsecond x_zero"),
        ("&std::path::Path", "base x_empty x_rooted"),
        (
            "Option<std::num::NonZeroU8>",
            "base x_none x_some_max x_some_one",
        ),
        ("&HashMap<String, u8>", "base x_empty x_one"),
        ("VecDeque<u8>", "base x_empty x_one"),
        ("Result<u8, bool>", "base x_err"),
    ] {
        let generated = suite("", &format!("fn f(#[auto] x: {ty}) {{}}"));
        assert_eq!(generated.names().join(" "), expected, "{ty}");
    }
}

#[test]
fn what_is_not_supported_is_named() {
    for (ty, condition, parts) in [
        (
            "Instant",
            "x.elapsed().is_zero()",
            ["do not support the type `Instant`", "#[values"],
        ),
        (
            "Vec<Instant>",
            "x.is_empty()",
            ["`x` needs a value of `Instant`", "#[values"],
        ),
        (
            "Option<&std::ffi::OsStr>",
            "x.is_none()",
            ["needs a value of `std::ffi::OsStr`", "#[values"],
        ),
        (
            "LinkedList<u8>",
            "x.is_empty()",
            ["`LinkedList<u8>` cannot be solved for", "#[values"],
        ),
        (
            "Duration",
            "x.mul_f64(2.0) > x",
            ["`mul_f64` on `Duration`", "checked_mul"],
        ),
        (
            "HashMap<u8, u8>",
            "x.keys().next().is_some()",
            ["order is not known", "all, any"],
        ),
        ("&str", "x.qqqqqq()", ["as_str", "splitn"]),
        ("&[u8]", "x.qqqqqq()", ["fold", "as_slice"]),
    ] {
        let source =
            format!("{IMPORTS} #[category(c {{ a: {condition}, b: _ }})] fn f(x: {ty}) {{}}");
        assert_refused(&source, &parts);
    }
}

#[test]
fn the_compiler_gets_sizes_that_suit_its_target() {
    let generated = generate("", "#[category(c { a: n > 0, b: _ })] fn f(n: usize) {}");
    let (declaration, paths) = (
        &generated.declaration,
        cp_lang::value::Paths::Through("std"),
    );
    let ty = declaration.parameters[0].resolved.as_ref().unwrap().id;
    let written = |size: u64| {
        let value = Value::Unsigned(size.into());
        let expression = cp_lang::value::to_expression(&value, ty, &declaration.types, paths);
        expression
            .unwrap()
            .text(&str::to_owned)
            .replace("std::primitive::", "")
    };
    assert_eq!(written(u32::MAX.into()), "4294967295");
    assert_eq!(written(u64::MAX), "usize::MAX");
    assert_eq!(written(u64::MAX - 1), "usize::MAX - 1");
    assert_eq!(written(1 << 63), "(isize::MAX as usize) + 1");
    assert!(written(1 << 40).contains("assert!(usize::BITS >= 64"));
}
