use super::*;

const COUNT: usize = 14;

/// The first solution in order, by backtracking. A link `(a, b, gap)` is `xa + gap <= xb`.
fn first_solution(links: &[(usize, usize, i32)], values: &mut Vec<i32>) -> bool {
    let is_broken =
        |&(a, b, gap): &(usize, usize, i32)| a.max(b) < values.len() && values[a] + gap > values[b];
    if links.iter().any(is_broken) {
        return false;
    }
    values.len() == COUNT
        || [0, 1, -1, 2].into_iter().any(|value| {
            values.push(value);
            first_solution(links, values) || values.pop().is_none()
        })
}

#[test]
fn many_linked_integers_get_the_first_solution_in_order() {
    let signature: Vec<String> = (0..COUNT).map(|at| format!("x{at}: i8")).collect();
    let mut state = 1usize;
    let mut below = |bound: usize| {
        state = (state * 75 + 74) % 65_537;
        state % bound
    };
    let mut solved = 0;
    for round in 0..24 {
        // A tree of links, in turn a chain and scattered over the order of the parameters.
        let links: Vec<(usize, usize, i32)> = (1..COUNT)
            .map(|at| {
                let other = if round % 2 == 0 { at - 1 } else { below(at) };
                let gap = i32::from(below(4) > 0);
                [(at, other, gap), (other, at, gap)][below(2)]
            })
            .collect();
        let ranges = (0..COUNT).map(|at| format!("(-1..=2).contains(&x{at})"));
        let orders = links
            .iter()
            .map(|(a, b, gap)| format!("x{a} + {gap} <= x{b}"));
        let condition = ranges.chain(orders).collect::<Vec<_>>().join(" && ");
        let mut values = Vec::new();
        let expected = if first_solution(&links, &mut values) {
            solved += 1;
            Vec::from_iter(values.iter().map(i32::to_string)).join(", ")
        } else {
            "conflict".to_owned()
        };
        // A fact that is no comparison leaves the solution to windows, and not to shortest paths.
        let by_windows = format!("{condition} && x0 % 5 != 4");
        assert_solves(
            &signature.join(", "),
            &[(&condition, &expected), (&by_windows, &expected)],
        );
    }
    assert!(solved > 10, "{solved}");
}

#[test]
fn cycles_of_comparisons_are_decided() {
    let chain = "a < b && b <= c && c == d && d - 2 < e && e <= f";
    let with = |rest: &str| format!("{chain} && {rest}");
    assert_solves(
        "a: i8, b: i8, c: i8, d: i8, e: i8, f: i8",
        &[
            (&with("f <= a"), "0, 1, 1, 1, 0, 0"),
            (&with("f < a"), "conflict"),
            (&with("f <= a && f != a"), "conflict"),
            (&with("e != f && f < -3"), "-5, -4, -4, -4, -5, -4"),
            (&with("a != e && a > 125"), "126, 127, 127, 127, 127, 127"),
        ],
    );
}

#[test]
fn the_end_of_a_long_chain_decides_its_start() {
    let list = |each: &dyn Fn(usize) -> String, separator| {
        Vec::from_iter((0..COUNT).map(each)).join(separator)
    };
    let signature = list(&|at| format!("x{at}: u32, "), "") + &format!("x{COUNT}: u32");
    let descent = list(&|at| format!("x{at} > x{}", at + 1), " && ");
    let expected = list(&|at| format!("{}, ", COUNT - at), "") + "0";
    let copies =
        list(&|at| format!("x{at} % 3 == x{} % 3", at + 1), " && ") + &format!(" && x{COUNT} == 8");
    let twos = "2, ".repeat(COUNT) + "8";
    assert_solves(&signature, &[(&descent, &expected), (&copies, &twos)]);
}
