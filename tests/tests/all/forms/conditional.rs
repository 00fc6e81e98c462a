use std::collections::BTreeSet;

use cp_engine::spec::{Cell, cells_of};
use cp_engine::suite::{Case, Kind};
use cp_runtime::cp_test;
use cp_tests::{Generated, generate};

use super::{CRITERIA, run};

#[cp_test]
#[category(size { #[cfg(any())] huge: n > 200 => NOWHERE, #[cfg(all())] small: n < 9 => 1, other: _ => 1 })]
fn marks(
    n: u8,
    #[values(
        #[cfg(any())] absent = Missing::VALUE,
        0,
        #[cfg_attr(all(), ignore = "slow")] #[cfg_attr(all(), ignore)] 1,
        #[cfg_attr(any(), ignore, should_panic)] 2,
        #[cfg_attr(all(), should_panic(expected = "three"))] 3,
    )]
    mode: u8,
    #[expected(size)] one: u8,
) -> Result<(), String> {
    assert!(n <= 200 && one == 1 && mode != 1);
    assert!(mode != 3, "three");
    Ok(())
}

#[test]
fn marks_reach_the_tests_that_hold_their_choices() {
    run("conditional::marks", &[])
        .says("marks::mode_1 ... ignored, slow")
        .says("marks::mode_3 - should panic ... ok")
        .says("6 passed; 0 failed; 2 ignored");
}

/// The cases that are left where only the choices marked with `platform` exist.
fn cases_on<'a>(generated: &'a Generated, platform: &str) -> Vec<&'a Case> {
    let exists = |cell: Cell| {
        let marks = &generated.declaration.categories[cell.column].choices[cell.value].marks;
        marks
            .platforms()
            .is_none_or(|marks| marks.contains(platform))
    };
    let cases = generated.suite().cases.iter();
    cases
        .filter(|case| cells_of(&case.frame).all(exists))
        .collect()
}

/// The choices and pairs of ordinary cases, and the single and error choices of the others.
fn covered(generated: &Generated, cases: &[&Case], strength: usize) -> BTreeSet<Vec<String>> {
    let mut all = BTreeSet::new();
    for case in cases {
        let mut paths = Vec::new();
        for cell in cells_of(&case.frame) {
            let category = &generated.declaration.categories[cell.column];
            let choice = &category.choices[cell.value];
            if case.kind == Kind::Ordinary || choice.marks.role != Default::default() {
                paths.push(format!("{}.{}", category.name.text, choice.name.text));
            }
        }
        for (index, first) in paths.iter().enumerate() {
            all.insert(vec![first.clone()]);
            let others = paths[index + 1..].iter().filter(|_| strength > 1);
            all.extend(others.map(|second| vec![first.clone(), second.clone()]));
        }
    }
    all
}

/// `function` writes the specification with these marked choices for unix and for windows.
fn assert_each_platform_is_covered(function: fn(&str, &str) -> String, platforms: &[&str]) {
    let (unix, windows) = (
        "#[cfg(unix)] socket = 1,",
        "#[cfg_attr(windows, ignore)] pipe = 2,",
    );
    for criterion in CRITERIA {
        let strength = 1 + usize::from(!criterion.contains("_choice"));
        let whole = generate(criterion, &function(unix, windows));
        assert_eq!(whole.codes(), [""; 0], "{criterion}");
        assert!(whole.names().len() <= 90 || !criterion.contains("budget"));
        for &platform in platforms {
            let own = |choice: &'static str| {
                if choice.contains(platform) {
                    choice
                } else {
                    ""
                }
            };
            let alone = generate("all_combinations", &function(own(unix), own(windows)));
            let required = covered(&alone, &cases_on(&alone, ""), strength);
            let found = covered(&whole, &cases_on(&whole, platform), strength);
            let missing = Vec::from_iter(required.difference(&found));
            assert!(missing.is_empty(), "{criterion} on {platform}: {missing:?}");
        }
    }
}

const SIZE: &str = "#[category(#[ordered] size {
    #[error] none: n == 0, #[single] one: n == 1, few: n < 50, many: _ })]";

#[test]
fn coverage_never_rests_on_a_conditional_choice() {
    let function = |unix: &str, windows: &str| {
        format!(
            "{SIZE} fn f(#[values({unix} {windows} tcp = 0)] link: u8, n: u8, #[values(1, 2, 3)] mode: u8) {{}}"
        )
    };
    assert_each_platform_is_covered(function, &["neither", "unix", "windows"]);
}

#[test]
fn a_list_of_conditional_values_gives_each_platform_a_whole_suite() {
    let function = |unix: &str, windows: &str| {
        format!("{SIZE} fn f(#[values({unix} {windows})] link: u8, n: u8, #[auto] flag: bool) {{}}")
    };
    assert_each_platform_is_covered(function, &["unix", "windows"]);
}

#[test]
fn edges_are_reached_everywhere() {
    let source = format!("{SIZE} fn f(#[values(#[cfg(unix)] 1, 0)] link: u8, n: u8) {{}}");
    for criterion in ["inputs = boundaries", "inputs = varied", "thorough"] {
        let generated = generate(criterion, &source);
        let inputs = cases_on(&generated, "neither")
            .into_iter()
            .map(|case| &case.inputs[1]);
        let inputs = format!("{:?}", BTreeSet::from_iter(inputs));
        for edge in [0, 1, 2, 49, 50, 255] {
            assert!(
                inputs.contains(&format!("({edge})")),
                "{criterion}: {inputs}"
            );
        }
        assert!(generated.names().len() <= 256);
    }
}

#[test]
fn a_choice_that_needs_a_conditional_one_is_not_run_without_it() {
    let source = "#[category(size { #[cfg(unix)] big: n > 99, small: _ })]
        #[category(kind { #[error] max: n == 255, round: n == 200, #[base] other: _ })] fn f(n: u8) {}";
    let generated = generate("", source);
    assert_eq!(generated.codes(), [""; 0]);
    let names: Vec<&str> = cases_on(&generated, "neither")
        .iter()
        .map(|case| &*case.name)
        .collect();
    assert_eq!((names, generated.names().len()), (vec!["base"], 4));
}
