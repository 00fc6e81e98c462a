//! The wide edges of one condition, apart from any frames.

use super::*;

/// The simplest input on each wide edge of `condition` at which its comparison decides, sorted.
fn wide_edges(signature: &str, condition: &str) -> Vec<String> {
    let (mut scope, types) = scope(signature);
    let id = scope.condition(&expression(condition)).unwrap();
    let conditions = Arc::new(scope.finish());
    let parameters = Vec::from_iter(0..types.len());
    let solve = |solver: &mut Solver| {
        let mut found = Vec::new();
        for edge in solver.wide_edges(id, &parameters) {
            let on_edge = [solver.on_edge(&edge, true)];
            if let Answer::Satisfiable = solver.check(&on_edge).unwrap() {
                let inputs = solver.simplest(&on_edge).unwrap().into_iter().zip(&types);
                let written = inputs
                    .map(|(value, &ty)| to_rust(&value.unwrap(), ty, &conditions.types).unwrap());
                found.push(written.collect::<Vec<_>>().join(", "));
            }
        }
        found.sort();
        found.dedup();
        found
    };
    with_solver(Arc::clone(&conditions), Duration::from_secs(60), solve).unwrap()
}

#[test]
fn each_comparison_has_one_under_on_and_one_over() {
    for condition in ["x < 5", "x <= 5", "x == 5", "x >= 5", "x > 5"] {
        assert_eq!(
            wide_edges("x: u8", condition),
            ["4", "5", "6"],
            "{condition}"
        );
    }
    assert_eq!(
        wide_edges("n: u8, size: u8", "n >= size"),
        ["0, 0", "0, 1", "1, 0"]
    );
    for condition in ["x < 1.0", "x <= 1.0", "x >= 1.0", "x > 1.0"] {
        let found = wide_edges("x: f32", condition);
        for edge in ["0.99999994", "1.0", "1.0000001"] {
            assert!(found.iter().any(|it| it == edge), "{condition}: {found:?}");
        }
    }
}

#[test]
fn a_late_comparison_is_reached() {
    let found = wide_edges("a: u8, b: u8", "a == 7 && b >= 5");
    assert_eq!(found, ["6, 5", "7, 4", "7, 5", "7, 6", "8, 5"]);
}

#[test]
fn the_operands_of_a_remainder_have_edges() {
    let found = wide_edges("a: u8", "(if a > 50 { 4 } else { 1 }) % 2u8 == 0");
    assert_eq!(found, ["0", "49", "50", "51"]);
}
