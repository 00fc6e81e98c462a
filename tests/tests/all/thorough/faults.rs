//! Each test runs a right function and a faulty one on the generated inputs.

use std::cmp::Ordering;

use cp_engine::suite::{Case, Input};

use super::{cases, number, numbers, text};

/// The fault shows under each of `criteria` and with each of some seeds, and not by default.
#[track_caller]
fn assert_caught(criteria: &[&str], source: &str, faults: &[&dyn Fn(&Case) -> bool]) {
    let default = cases("", source);
    for (index, shows) in faults.iter().enumerate() {
        assert!(
            !default.iter().any(shows),
            "the default catches fault {index}"
        );
    }
    for criterion in criteria {
        for seed in 0..3 {
            let suite = cases(&format!("{criterion}, seed = {seed}"), source);
            for (index, shows) in faults.iter().enumerate() {
                assert!(
                    suite.iter().any(shows),
                    "fault {index} survives `{criterion}` with seed {seed}"
                );
            }
        }
    }
}

const BOTH: &[&str] = &["inputs = varied", "thorough"];

#[test]
fn a_rotation_that_does_nothing() {
    let source = "#[category(length { empty: v.is_empty(), one: v.len() == 1, #[base] many: _ })]
        #[category(mid { zero: mid == 0, #[base] inside: mid > 0 && mid < v.len(),
            end: mid > 0 && mid == v.len(), #[error] past: mid > v.len() })]
        fn f(v: Vec<i32>, mid: usize) {}";
    let shows = |case: &Case| {
        let (untouched, mid) = (numbers(case, 0), number(case, 1) as usize);
        let mut rotated = untouched.clone();
        if mid <= rotated.len() {
            rotated.rotate_left(mid);
        }
        rotated != untouched
    };
    assert_caught(BOTH, source, &[&shows]);
}

#[test]
fn swapped_arguments_and_a_sum_for_a_product() {
    // With a zero, a one or an overflow, the function under test takes another path.
    let general = |case: &Case| {
        let (w, h) = (number(case, 0), number(case, 1));
        (w > 1 && h > 1 && w * h <= u32::MAX.into()).then_some((w, h))
    };
    let stride = |w: i128, h: i128| (w + 1) * h;
    let swapped = |case: &Case| general(case).is_some_and(|(w, h)| stride(w, h) != stride(h, w));
    let added = |case: &Case| general(case).is_some_and(|(w, h)| w + h != w * h);
    assert_caught(
        BOTH,
        "fn f(#[auto] w: u32, #[auto] h: u32) {}",
        &[&swapped, &added],
    );
}

#[test]
fn a_difference_without_its_clamp() {
    let source =
        "#[category(n { within: n < size, beyond: n >= size })] fn f(n: u32, size: u32) {}";
    let left = |n: i128, size: i128| (size - n).max(0);
    let unclamped = |case: &Case| {
        let (n, size) = (number(case, 0), number(case, 1));
        size - n != left(n, size)
    };
    let clamped_too_late = |case: &Case| {
        let (n, size) = (number(case, 0), number(case, 1));
        (if n > size + 1 { 0 } else { size - n }) != left(n, size)
    };
    assert_caught(BOTH, source, &[&unclamped, &clamped_too_late]);
}

#[test]
fn ignored_letter_case_and_bytes_for_characters() {
    let source =
        "#[category(length { empty: s.is_empty(), short: (1..=3).contains(&s.len()), long: _ })]
        fn f(s: &str) {}";
    let keeps_case = |case: &Case| text(case, 0).to_lowercase() != text(case, 0);
    let counts_bytes = |case: &Case| text(case, 0).len() != text(case, 0).chars().count();
    assert_caught(BOTH, source, &[&keeps_case, &counts_bytes]);
    let folds_only_ascii =
        |case: &Case| text(case, 0).to_ascii_uppercase() != text(case, 0).to_uppercase();
    assert_caught(&["thorough"], source, &[&folds_only_ascii]);
}

#[test]
fn a_wrong_radix_and_a_digit_test_that_leaves_out_nine() {
    fn parse(digits: &str, radix: i128, is_digit: fn(u8) -> bool) -> Option<i128> {
        let step =
            |sum: i128, byte: u8| is_digit(byte).then(|| sum * radix + i128::from(byte - b'0'));
        digits.bytes().try_fold(0, step)
    }
    let source = "#[category(n { zero: n == 0, one: n == 1, more: _ })] fn f(n: u32) {}";
    let fails = |case: &Case, radix, is_digit| {
        parse(&number(case, 0).to_string(), radix, is_digit) != Some(number(case, 0))
    };
    let radix = |case: &Case| fails(case, 16, |byte| byte.is_ascii_digit());
    let nine = |case: &Case| fails(case, 10, |byte| (b'0'..=b'8').contains(&byte));
    assert_caught(BOTH, source, &[&radix, &nine]);
}

#[test]
fn a_fault_in_the_last_comparison_for_any_one_operator() {
    // No choice is marked as the base, so the last comparison is far from the base frame.
    let source = "#[category(major { less: a < x, equal: a == x, greater: a > x })]
        #[category(minor { less: b < y, equal: b == y, greater: b > y })]
        #[category(patch { less: c < z, equal: c == z, greater: c > z })]
        fn f(#[values(eq = 0, ne = 1, lt = 2, le = 3, gt = 4, ge = 5)] op: u8,
            a: u64, b: u64, c: u64, x: u64, y: u64, z: u64) {}";
    const TESTS: [fn(Ordering) -> bool; 6] = [
        Ordering::is_eq,
        Ordering::is_ne,
        Ordering::is_lt,
        Ordering::is_le,
        Ordering::is_gt,
        Ordering::is_ge,
    ];
    let suite = cases("thorough", source);
    for (operator, test) in TESTS.into_iter().enumerate() {
        let ignores_the_patch = |case: &Case| {
            let [ours, theirs] =
                [1, 4].map(|first| [0, 1, 2].map(|part| number(case, first + part)));
            case.inputs[0] == Input::Listed(operator)
                && test(ours.cmp(&theirs)) != test(ours[..2].cmp(&theirs[..2]))
        };
        assert!(suite.iter().any(ignores_the_patch), "operator {operator}");
    }
}

#[test]
fn a_fault_that_needs_an_error_and_one_other_choice() {
    let source = "#[category(size { #[error] empty: size == 0, #[base] some: _ })]
        #[category(offset { #[base] later: offset > 0, start: offset == 0 })]
        fn f(size: u32, offset: u32) {}";
    // The usual frame of `empty` is also refused for its offset.
    let is_accepted = |size: i128, offset: i128| size > 0 && offset <= size;
    let forgets_the_size = |case: &Case| {
        let (size, offset) = (number(case, 0), number(case, 1));
        (offset <= size) != is_accepted(size, offset)
    };
    assert_caught(&["thorough"], source, &[&forgets_the_size]);
}

#[test]
fn a_fault_at_each_position_of_a_block() {
    let source = "#[category(digits { #[base] valid: s.bytes().all(|b| b.is_ascii_hexdigit()), #[error] invalid: _ })]
        fn f(s: &str) {}";
    let suite = cases("thorough", source);
    for unchecked in 0..8 {
        let is_valid = |skipped: Option<usize>, s: &str| {
            let is_skipped = |at: usize| Some(at % 8) == skipped && at < s.len() / 8 * 8;
            s.bytes()
                .enumerate()
                .all(|(at, byte)| is_skipped(at) || byte.is_ascii_hexdigit())
        };
        let shows =
            |case: &Case| is_valid(Some(unchecked), text(case, 0)) != is_valid(None, text(case, 0));
        assert!(suite.iter().any(shows), "position {unchecked}");
    }
}
