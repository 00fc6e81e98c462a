use std::rc::Rc;

use super::SLACK;
use super::alphabet::Alphabet;
use super::compile::Compiler;
use super::dfa::{Dfa, MAYBE, Track, verdict};
use crate::tests::{assert_solves, expression, scope};
use cp_ir::term::{Datum, Domain, Evaluator, Sequence, Terms};

/// Every text of up to `length` of these characters.
fn texts(characters: &str, length: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    for done in 0.. {
        if texts[done].chars().count() == length {
            break;
        }
        let shorter = texts[done].clone();
        texts.extend(characters.chars().map(|c| format!("{shorter}{c}")));
    }
    texts
}

/// What `dfa` says of `text`, where its markers have `values`.
fn run(dfa: &Dfa, alphabet: &Alphabet, terms: &Terms, values: &mut Evaluator, text: &str) -> u8 {
    let mut letters = Vec::new();
    for c in text.chars() {
        let first = alphabet
            .letters
            .iter()
            .position(|it| it.first == u32::from(c));
        letters.extend((0..c.len_utf8()).map(|part| first.expect("the first of its kind") + part));
    }
    let places = Vec::from_iter(dfa.inputs.markers.iter().map(|&it| values.value(terms, it)));
    let mut state = 0;
    for position in 0..letters.len() + 8 {
        let markers = (0..places.len()).filter(|&marker| places[marker] == position.into());
        let letter = letters.get(position).copied().unwrap_or(0);
        for symbol in markers.chain([dfa.inputs.column(&|_: Track| letter)]) {
            state = dfa.next[state * dfa.symbols + symbol] as usize;
        }
    }
    dfa.verdicts[state]
}

/// Checks the automaton of `condition` against evaluation, and returns whether it was ever unsure.
fn is_unsure(condition: &str, characters: &str) -> bool {
    let (mut builder, _) = scope("s: &str, n: usize");
    let id = builder.condition(&expression(condition)).unwrap();
    let conditions = builder.finish();
    let (mut terms, mut variables) = (conditions.terms.clone(), Vec::new());
    for layout in conditions.layouts.iter().flatten() {
        layout.for_each_variable(&mut |variable, _| variables.push(variable));
    }
    let fact = terms.all(conditions.get(id).facts.iter().copied());
    let alphabet = Rc::new(Alphabet::new(&terms, &[fact], Domain::Char));
    let dfa = Compiler::new(&mut terms, Rc::clone(&alphabet), SLACK).fact(&mut terms, fact);
    let (mut values, mut is_unsure) = (Evaluator::default(), false);
    let numbers = if terms.mentions(fact, variables[2]) {
        4usize
    } else {
        1
    };
    for text in texts(
        characters,
        if characters.chars().count() > 3 { 4 } else { 5 },
    ) {
        for n in 0..numbers {
            values.set(variables[0], Datum::Number(text.len().into()));
            values.set(variables[1], Datum::Sequence(Sequence::of_text(&text)));
            values.set(variables[2], Datum::Number(n.into()));
            let said = run(&dfa, &alphabet, &terms, &mut values, &text);
            let is_right = said == MAYBE || said == verdict(values.holds(&terms, fact));
            assert!(is_right, "{condition} with s = {text:?}, n = {n}");
            is_unsure |= said == MAYBE;
        }
    }
    is_unsure
}

#[test]
fn automata_of_regular_conditions_agree_with_evaluation() {
    for (condition, characters) in [
        ("s.split_whitespace().count() == 2", "a \u{85}"),
        (
            "s.split_whitespace().any(|w| w.chars().count() == 2)",
            "a \u{80}",
        ),
        (
            "s.split(',').nth(1).is_some_and(|f| f.trim().len() > 1)",
            "a, ",
        ),
        (r#"s.split("aa").count() == 2 && !s.ends_with("ba")"#, "ab"),
        ("s.lines().map(|l| l.len()).max() == Some(2)", "a\n\r"),
        ("s.lines().map(|l| l.len()).sum::<usize>() == 3", "a\n\r"),
        (
            "s.rsplit_once(':').is_some_and(|(_, p)| p.parse::<i8>().is_ok_and(|p| p < -12))",
            ":-130",
        ),
        ("s.parse::<u8>().is_ok()", "0256"),
        ("u8::from_str_radix(s, 16) == Ok(26)", "01aA+"),
        (
            r#"s.trim_start_matches('é').strip_suffix("ab") == Some("a")"#,
            "abé",
        ),
        ("s.find('a') < s.rfind('é')", "abé"),
        ("s.chars().rev().nth(1) == Some('é')", "aé\u{800}"),
        (
            "s.char_indices().any(|(i, c)| i % 2 == 1 && c.is_uppercase())",
            "aAÀ",
        ),
        (
            "s.get(n..).is_some_and(|rest| rest.starts_with('a'))",
            "ab\u{80}",
        ),
        (
            r#"cp_runtime::is_match(s.trim(), r"^\d+(\.\d)?$")"#,
            "1. \u{660}",
        ),
        ("s.as_bytes().windows(2).any(|w| w[0] == w[1])", "abc"),
    ] {
        assert!(!is_unsure(condition, characters), "{condition}");
    }
}

#[test]
fn automata_of_other_conditions_are_right_or_unsure() {
    for (condition, characters) in [
        ("s.split(' ').any(|w| w.len() > n)", "a \u{10000}"),
        (
            "s.matches('(').count() == s.matches(')').count() + n",
            "()a",
        ),
        ("s.chars().count() < n && s.len() > n", "a\u{80}\u{10000}"),
        ("s.chars().next() < s.chars().last()", "axy\u{80}"),
        ("s.split_once(',').is_some_and(|(a, b)| a == b)", "ab,"),
        ("s.split(',').any(|f| f.trim() != f)", "a, "),
        (
            "s.chars().map(|c| c.len_utf8()).sum::<usize>() == 4",
            "a\u{80}\u{800}",
        ),
        ("s.bytes().any(|b| b == 0x82)", "a\u{81}\u{82}"),
        ("s.chars().eq(s.chars().rev())", "ab\u{80}"),
    ] {
        is_unsure(condition, characters);
    }
}

#[test]
fn conflicts_between_measures_of_one_text_are_proven() {
    let overlong = "text.split_whitespace().any(|w| w.len() > width)";
    assert_solves(
        "text: &str, width: usize",
        &[
            (
                &format!("{overlong} && text.split_whitespace().count() == 0"),
                "conflict",
            ),
            (&format!("{overlong} && text.len() <= width"), "conflict"),
            (
                &format!("{overlong} && text.lines().all(|l| l.len() <= width)"),
                "conflict",
            ),
            (
                &format!("{overlong} && text.lines().all(|l| l.len() <= width + 1)"),
                r#""a", 0"#,
            ),
            (
                &format!("{overlong} && width > 2 && text.contains(' ')"),
                r#""aaaa ", 3"#,
            ),
            (
                r#"text.split('&').all(|p| p.contains('=')) && text.contains("&&")"#,
                "conflict",
            ),
            (
                "text.split('.').all(|p| p.parse::<u8>().is_ok()) && text.ends_with('.')",
                "conflict",
            ),
            (
                r#"text.matches("\r\n").count() > text.matches('\n').count()"#,
                "conflict",
            ),
        ],
    );
}

#[test]
fn what_holds_of_a_text_holds_of_its_copy() {
    assert_solves(
        "a: &str, b: &str",
        &[
            (
                "a == b && a.chars().count() < b.chars().count()",
                "conflict",
            ),
            (
                "a.eq_ignore_ascii_case(b) && a.lines().count() == 2 && b.lines().count() == 3",
                "conflict",
            ),
            (
                "a.ends_with(b) && a.chars().count() < b.chars().count()",
                "conflict",
            ),
            (
                "a.contains(b) && b.split_whitespace().count() == 2 && a.split_whitespace().count() == 1",
                "conflict",
            ),
            (
                "a.contains(b) && b.split_whitespace().count() == 1 && a.split_whitespace().count() == 2",
                r#""a a", "a""#,
            ),
            (
                "a.split(',').any(|f| f == b) && b.contains(',')",
                "conflict",
            ),
            (
                "a.split(',').any(|f| f == b) && b.contains(';') && !a.starts_with(b)",
                r#"",;", ";""#,
            ),
            (
                "a.len() == b.len() && a < b && a.bytes().zip(b.bytes()).all(|(x, y)| x == y)",
                "conflict",
            ),
            (
                "a != b && a.len() == b.len() && a.len() == 2 && a.chars().count() == 1 && a.bytes().zip(b.bytes()).any(|(x, y)| x == y)",
                r#""\u{80}", "\u{81}""#,
            ),
            (
                "a > b && a.len() == b.len() && !b.is_ascii()",
                r#""\u{81}", "\u{80}""#,
            ),
        ],
    );
}

#[test]
fn a_character_can_be_the_separator() {
    assert_solves(
        "s: &str, c: char",
        &[
            (
                "s.ends_with(c) && s.split(c).all(|f| !f.is_empty())",
                "conflict",
            ),
            (
                "s.split(c).count() == 2 && !s.starts_with(c)",
                r#""ab", 'b'"#,
            ),
        ],
    );
}

#[test]
fn a_rule_for_neighbours_orders_all_items() {
    let disjoint = "v.iter().all(|r| r.0 < r.1) && v.windows(2).all(|w| w[0].1 <= w[1].0)";
    let twice = "v.iter().filter(|r| r.0 <= x && x < r.1).count() > 1";
    assert_solves(
        "v: Vec<(u32, u32)>, x: u32",
        &[
            (&format!("{disjoint} && {twice}"), "conflict"),
            // Without the first rule the second is not transitive.
            (
                &format!("v.windows(2).all(|w| w[0].1 <= w[1].0) && {twice}"),
                "vec![(0, 1), (1, 0), (0, 1)], 0",
            ),
        ],
    );
}
