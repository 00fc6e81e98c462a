//! Spaces whose best arrays are known, and the edges of the interface.

use cp_cover::{
    Array, Cell, Column, Error, Feasibility, Formula, Generator, Request, Space, cover,
};

use crate::arrays::{request, tuples};
use crate::world::{Blame, Hidden};

pub fn unconstrained(sizes: &[usize]) -> Space {
    let columns = sizes.iter().map(|&values| Column {
        values,
        optional: false,
    });
    Space {
        columns: columns.collect(),
        ..Space::default()
    }
}

pub fn cell(column: usize, value: usize) -> Cell {
    Cell { column, value }
}

pub fn forbid(cells: &[Cell]) -> Formula {
    Formula::Not(Box::new(Formula::All(
        cells.iter().copied().map(Formula::Is).collect(),
    )))
}

pub fn silent() -> Hidden {
    Hidden::new(Vec::new(), Blame::First)
}

pub fn run(space: &Space, request: &Request) -> Result<Array, Error> {
    cover(&mut Feasibility::new(space.clone()), request, &mut silent())
}

#[test]
fn uniform_arrays_reach_the_published_sizes() {
    // Strength, columns, values and rows.
    for (strength, columns, values, rows) in [
        (2, 4, 3, 9),
        (2, 13, 3, 15),
        (2, 24, 4, 28),
        (2, 8, 7, 49),
        (2, 9, 8, 64),
        (2, 10, 9, 81),
        (3, 6, 4, 64),
        (3, 6, 5, 125),
    ] {
        let (space, request) = (
            unconstrained(&vec![values; columns]),
            request(columns, strength),
        );
        let array = run(&space, &request).unwrap();
        assert_eq!(array.rows.len(), rows, "{columns} columns of {values}");
        let blocks =
            |width: usize| (0..width).fold(1, |count, at| count * (columns - at) / (at + 1));
        let all: usize = (1..=strength)
            .map(|width| blocks(width) * values.pow(width as u32))
            .sum();
        assert_eq!(tuples(&array.rows, &space.columns, &request).len(), all);
    }
}

#[test]
fn pairwise_booleans_are_proven_minimal() {
    for (columns, rows) in [(3, 4), (4, 5), (10, 6), (11, 7), (15, 7), (16, 8)] {
        let array = run(&unconstrained(&vec![2; columns]), &request(columns, 2)).unwrap();
        assert_eq!(
            (array.rows.len(), array.lower_bound),
            (rows, rows),
            "{columns} columns"
        );
    }
}

#[test]
fn clashing_tuples_of_different_columns_raise_the_bound() {
    let mut space = unconstrained(&[2; 7]);
    for first in 0..7 {
        space
            .rules
            .extend((0..first).map(|second| forbid(&[cell(first, 1), cell(second, 1)])));
    }
    assert_eq!(run(&space, &request(7, 1)).unwrap().lower_bound, 7);
}

#[test]
fn columns_that_only_change_together_are_shrunk() {
    let mut space = unconstrained(&[2; 20]);
    for pair in 0..10 {
        let unequal = |value| forbid(&[cell(2 * pair, value), cell(2 * pair + 1, 1 - value)]);
        space.rules.extend([0, 1].map(unequal));
    }
    assert_eq!(run(&space, &request(20, 2)).unwrap().rows.len(), 6);
}

#[test]
fn free_cells_take_the_heaviest_value_and_heavy_rows_come_first() {
    for generator in [Generator::Ipog, Generator::Search { effort: 1 }] {
        let weights = vec![(cell(1, 2), 9), (cell(0, 5), 20)];
        let request = Request {
            weights,
            generator,
            ..request(2, 1)
        };
        let rows = run(&unconstrained(&[8, 3]), &request).unwrap().rows;
        assert_eq!(rows.len(), 8);
        assert_eq!(rows.iter().filter(|row| row[1] == 2).count(), 6);
        assert_eq!(rows[0][0], 5);
    }
}

#[test]
fn a_budget_is_searched_for_coverage() {
    let (space, request) = (
        unconstrained(&[3; 8]),
        Request {
            budget: Some(6),
            ..request(8, 2)
        },
    );
    let count = |request: &Request| {
        tuples(
            &run(&space, request).unwrap().rows[..6],
            &space.columns,
            request,
        )
        .len()
    };
    assert!(
        count(&request)
            > count(&Request {
                budget: None,
                ..request.clone()
            })
    );
}

#[test]
fn partial_seeds_get_different_rows() {
    let seeds = vec![
        vec![cell(0, 0)],
        vec![cell(0, 0)],
        vec![cell(0, 0), cell(1, 0), cell(2, 0)],
    ];
    let mut rows = run(
        &unconstrained(&[2, 2, 2]),
        &Request {
            seeds,
            ..request(3, 1)
        },
    )
    .unwrap()
    .rows;
    assert_eq!(rows.len(), 4);
    rows.sort();
    rows.dedup();
    assert_eq!(rows.len(), 4);
}

#[test]
fn degenerate_spaces_have_trivial_answers() {
    let rows = |sizes: &[usize], strength| {
        run(&unconstrained(sizes), &request(sizes.len(), strength))
            .unwrap()
            .rows
    };
    assert!(rows(&[], 2).is_empty());
    assert!(rows(&[2, 0], 2).is_empty());
    assert!(rows(&[2, 2], 0).is_empty());
    assert_eq!(rows(&[1, 1], 2), [[0, 0]]);
    assert_eq!(rows(&[2, 3], 9).len(), 6);
    let mut nothing = Feasibility::new(unconstrained(&[]));
    assert_eq!(nothing.all_rows(1, &mut silent()), Ok(vec![vec![]]));
    assert_eq!(nothing.best(&[], &[], &mut silent()), Ok(Some(vec![])));
    assert_eq!(
        Feasibility::new(unconstrained(&[2, 0])).best(&[], &[], &mut silent()),
        Ok(None)
    );
}
