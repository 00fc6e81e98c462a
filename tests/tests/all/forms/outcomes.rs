#![deny(warnings)]

use std::sync::atomic::{AtomicU32, Ordering};

use cp_runtime::cp_test;

use super::run;

#[cp_test(inputs = varied)]
#[define(half = count / 2, quarter = half / 2)]
#[category(#[ordered] size {
    none: count == 0 => text.clone(),
    few: count < 8 => format!("{text}{count:>3}"),
    many: _ => format!("{}{}", text.trim(), quarter),
})]
#[category(text { empty: text.is_empty() => "", other: _ => text.trim() })]
fn outcomes_read_inputs_and_defines(
    #[expected(size)] label: String,
    count: u8,
    #[frame] frame: _,
    text: String,
    #[expected(text)] trimmed: &str,
) {
    let found = match count {
        0 => text.clone(),
        1..8 => format!("{text}  {count}"),
        _ => format!("{trimmed}{}", count / 4),
    };
    assert_eq!((found, text.trim()), (label, trimmed), "{frame}");
}

#[cp_test]
#[category(order { sorted: items.is_sorted() => items, other: _ => { let mut all = items; all.sort_unstable(); all } })]
fn an_outcome_may_consume_a_solved_input(mut items: Vec<u8>, #[expected(order)] sorted: Vec<u8>) {
    items.sort_unstable();
    assert_eq!(items, sorted);
}

#[cp_test]
#[category(sign { negative: n < 0 => -n, other: _ => n })]
fn outcomes_see_the_input(#[expected(sign)] size: i32, #[frame] frame: _, n: i32) {
    assert_eq!((n.abs(), n < 0), (size, frame.sign.negative));
}

fn base() -> u8 {
    1
}

#[cp_test]
fn a_test_hides_no_name(
    #[values(1 => base(), 2 => self::base() + 1)] n: u8,
    #[expected(n)] same: u8,
) {
    assert_eq!(n, same);
}

fn ticket() -> u32 {
    static NEXT: AtomicU32 = AtomicU32::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

#[cp_test]
fn a_listed_value_is_evaluated_once(
    #[values(ticket() => ticket, zero = 0 => 0)] ticket: u32,
    #[values(ticket())] other: u32,
    #[expected(ticket)] same: u32,
) {
    assert_eq!(ticket, same);
    assert_ne!(ticket, other);
}

#[cp_test]
fn patterns_and_generics<'a, T: AsRef<str>>(
    #[values((1, 2) => (a + 2, a * 2), (3, 0) => (3, 0))] (a, b): (u8, u8),
    #[values("ab" => &text.as_bytes()[..1], String::new() => b"")] text: T,
    #[expected(arg1)] (sum, product): (u8, u8),
    #[expected(text)] start: &'a [u8],
) {
    assert_eq!((a + b, a * b), (sum, product));
    assert_eq!(text.as_ref().as_bytes().get(..1).unwrap_or_default(), start);
}

#[cp_test]
#[category(divisor { #[error] zero: b == 0 => None, one: b == 1 => Some(a), two: b > 1 => a.checked_div(b) })]
#[category(#[when(!divisor.zero)] rest { none: a % b == 0 => a < 1 || b > 0, some: _ => b == 0 })]
#[category(quotient { zero: a / b == 0 => 0, more: _ => 1 })]
fn options(
    a: u8,
    b: u8,
    #[expected(divisor)] quotient: Option<u8>,
    #[expected(rest)] is_exact: Option<bool>,
    #[expected(quotient)] sign: Option<u8>,
) {
    assert_eq!(a.checked_div(b), quotient);
    assert_eq!(a.checked_rem(b).map(|rest| rest == 0), is_exact);
    assert_eq!(quotient.map(|quotient| quotient.min(1)), sign);
}

#[cp_test]
#[tokio::test]
async fn an_outcome_may_await(
    #[values(1 => async { n + 1 }.await, 2 => [3].into_iter().chain(vec![]).sum())] n: u8,
    #[expected(n)] next: u8,
) {
    assert_eq!(n + 1, next);
}

#[cp_test]
#[ignore = "it fails on purpose"]
#[category(divisor { #[error] #[should_panic] zero: b == 0 => 6 / b.min(6), other: _ => 7 })]
fn careless(b: u8, #[expected(divisor)] quotient: u8) {
    assert!(b == 0 || 6 / b == quotient);
}

#[test]
fn a_panic_in_an_outcome_is_not_the_one_that_is_expected() {
    run("outcomes::careless", &["--ignored"])
        .fails()
        .says("the expected outcome panicked, so the body was not run")
        .says("let b: u8 = 1;\nlet quotient: u8 = 7;\n#[example(base { b: 1 })]")
        .says("0 passed; 2 failed");
}

mod shadowed {
    use cp_runtime::cp_test;

    mod ours {
        macro_rules! seven {
            ($($any:tt)*) => {
                7
            };
        }
        pub(super) use {seven as assert_eq, seven as vec};
    }
    use ours::{assert_eq, vec};

    macro_rules! indirect {
        () => {
            vec![]
        };
    }

    #[cp_test]
    #[example(given { n: assert_eq!(1, 2), seven: vec![1] })]
    fn macros_resolve_as_in_the_body(
        #[values(assert_eq!(1, 2) => 7, indirect!() => 7, 7 => vec![], #[should_panic] 8 => vec![])]
        n: u8,
        #[expected(n)] seven: u8,
        #[frame] frame: _,
    ) -> Result<(), String> {
        assert!(n == seven && n == vec![], "{frame}");
        Ok(())
    }
}
