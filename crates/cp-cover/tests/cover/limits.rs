//! Large and hard spaces end in an answer or a refusal, after few questions.

use cp_cover::{
    Aborted, Cell, Error, Feasibility, Formula, MAX_TUPLES, Oracle, OracleAnswer, Request, Space,
    cover,
};

use crate::arrays::{request, tuples};
use crate::known::{cell, forbid, run, silent, unconstrained};
use crate::world::{BLAMES, Blame, Dice, Hidden, holds, satisfies};

fn linked(sizes: &[usize]) -> Space {
    Space {
        linked: vec![(0..sizes.len()).collect()],
        ..unconstrained(sizes)
    }
}

#[test]
fn too_many_tuples_are_refused() {
    let refusal = Error::TooManyTuples {
        tuples: 64_684_950 * 16,
        limit: MAX_TUPLES,
    };
    assert_eq!(
        run(&unconstrained(&[2; 200]), &request(200, 4)).unwrap_err(),
        refusal
    );
}

#[test]
fn too_many_rows_are_refused() {
    let request = Request {
        max_rows: 100,
        ..request(3, 2)
    };
    for values in [11, 500] {
        let refusal = run(&unconstrained(&[values; 3]), &request);
        assert!(
            matches!(
                refusal,
                Err(Error::TooManyRows {
                    at_least: 101..,
                    ..
                })
            ),
            "{refusal:?}"
        );
    }
    assert_eq!(
        run(&unconstrained(&[10; 3]), &request).unwrap().rows.len(),
        100
    );
}

#[test]
fn all_rows_refuses_without_listing_them() {
    let all = 3u128.pow(30);
    let refusal = Feasibility::new(unconstrained(&[3; 30])).all_rows(10_000, &mut silent());
    assert_eq!(
        refusal,
        Err(Error::TooManyRows {
            at_least: all,
            at_most: all
        })
    );
    let mut oracle = silent();
    let refusal = Feasibility::new(linked(&[3; 30])).all_rows(200, &mut oracle);
    assert_eq!(
        refusal,
        Err(Error::TooManyRows {
            at_least: 201,
            at_most: all
        })
    );
    assert!(oracle.questions < 120, "{}", oracle.questions);
}

#[test]
fn all_rows_lists_a_wide_part_that_has_few() {
    // A 1 is followed only by 1s, which leaves 41 of 2^40 rows.
    let mut space = unconstrained(&[2; 40]);
    space.rules = (1..40)
        .map(|at| forbid(&[cell(at - 1, 1), cell(at, 0)]))
        .collect();
    let mut feasibility = Feasibility::new(space);
    assert_eq!(feasibility.all_rows(41, &mut silent()).unwrap().len(), 41);
    assert!(feasibility.all_rows(40, &mut silent()).is_err());
}

#[test]
fn a_large_linked_group_takes_few_questions() {
    let conflicts: Vec<Vec<Cell>> = (1..20)
        .map(|at| vec![cell(at - 1, 2), cell(at, 0)])
        .collect();
    let mut oracle = Hidden::new(conflicts.clone(), Blame::First);
    let rows = cover(
        &mut Feasibility::new(linked(&[3; 20])),
        &request(20, 2),
        &mut oracle,
    )
    .unwrap()
    .rows;
    assert!(
        rows.iter()
            .all(|row| !conflicts.iter().any(|conflict| holds(row, conflict)))
    );
    assert!(
        rows.len() <= 19 && oracle.questions < 400,
        "{} {}",
        rows.len(),
        oracle.questions
    );
}

#[test]
fn conflicts_within_neighbourhoods_take_only_small_questions() {
    struct Counting(Hidden, usize);
    impl Oracle for Counting {
        fn check(&mut self, cells: &[Cell]) -> Result<OracleAnswer, Aborted> {
            self.1 += usize::from(cells.len() > 3);
            self.0.check(cells)
        }
    }
    let conflicts: Vec<Vec<Cell>> = (2..60)
        .flat_map(|at| (0..3).map(move |v| vec![cell(at - 2, v), cell(at - 1, v), cell(at, v)]))
        .collect();
    let space = Space {
        neighbourhoods: (2..60).map(|at| vec![at - 2, at - 1, at]).collect(),
        ..linked(&[3; 60])
    };
    let arrays = BLAMES.map(|blame| {
        let mut oracle = Counting(Hidden::new(conflicts.clone(), blame), 0);
        let mut feasibility = Feasibility::new(space.clone());
        let rows = cover(&mut feasibility, &request(60, 2), &mut oracle)
            .unwrap()
            .rows;
        assert!(oracle.1 < conflicts.len(), "{}", oracle.1);
        rows
    });
    let is_valid = |row: &Vec<usize>| !conflicts.iter().any(|conflict| holds(row, conflict));
    assert!(arrays[0].iter().all(is_valid));
    assert_eq!(
        tuples(&arrays[0], &space.columns, &request(60, 2)).len(),
        60 * 3 + 30 * 59 * 9
    );
    assert!(arrays[0] == arrays[1] && arrays[0] == arrays[2]);
}

#[test]
fn an_oracle_that_gives_up_ends_the_work() {
    struct Stuck;
    impl Oracle for Stuck {
        fn check(&mut self, _: &[Cell]) -> Result<OracleAnswer, Aborted> {
            Err(Aborted)
        }
    }
    let mut feasibility = Feasibility::new(linked(&[2, 2]));
    assert_eq!(
        cover(&mut feasibility, &request(2, 2), &mut Stuck).unwrap_err(),
        Error::Aborted
    );
    assert_eq!(feasibility.allows(&[cell(0, 1)], &mut silent()), Ok(true));
}

#[test]
fn best_is_exact_over_200_columns() {
    // No two neighbours are both 1, so the most are every other one.
    let mut space = unconstrained(&[2; 200]);
    space.rules = (1..200)
        .map(|at| forbid(&[cell(at - 1, 1), cell(at, 1)]))
        .collect();
    let wishes = (0..200)
        .map(|column| Formula::Is(cell(column, 1)))
        .collect();
    let row = Feasibility::new(space)
        .best(&[cell(101, 1)], &[wishes], &mut silent())
        .unwrap()
        .unwrap();
    let expected =
        (0..200).map(|column| usize::from(column != 100 && (column % 2 == 1) == (column > 100)));
    assert_eq!(row, Vec::from_iter(expected));
}

#[test]
fn pigeons_do_not_fit_in_fewer_holes() {
    // Hard enough to restart, and to forget learnt clauses.
    for (pigeons, fits) in [(7, true), (8, false)] {
        let mut space = unconstrained(&vec![7; pigeons]);
        for (first, hole) in (0..pigeons).flat_map(|first| (0..7).map(move |hole| (first, hole))) {
            space
                .rules
                .extend((0..first).map(|second| forbid(&[cell(first, hole), cell(second, hole)])));
        }
        assert_eq!(Feasibility::new(space).allows(&[], &mut silent()), Ok(fits));
    }
}

#[test]
fn best_is_the_first_row_even_under_hundreds_of_hard_rules() {
    for seed in 0..3 {
        let dice = &mut Dice(seed);
        let mut space = unconstrained(&[2; 120]);
        let planted: Vec<usize> = (0..120).map(|_| dice.below(2)).collect();
        while space.rules.len() < 480 {
            let cells = [(); 3].map(|()| dice.cell(&space.columns));
            space
                .rules
                .extend((!holds(&planted, &cells)).then(|| forbid(&cells)));
        }
        let row = Feasibility::new(space.clone())
            .best(&[], &[], &mut silent())
            .unwrap()
            .unwrap();
        assert!(space.rules.iter().all(|rule| satisfies(&row, rule)));
        let mut feasibility = Feasibility::new(space);
        for column in (0..120).filter(|&column| row[column] == 1) {
            let lower: Vec<Cell> = (0..column)
                .map(|at| cell(at, row[at]))
                .chain([cell(column, 0)])
                .collect();
            assert_eq!(
                feasibility.allows(&lower, &mut silent()),
                Ok(false),
                "seed {seed}"
            );
        }
    }
}
