//! The valid row that grants the most wishes, by core-guided MaxSAT.
//!
//! With the wishes `a`, `b` and `c`, and a rule against `a` with `b`, assuming all three fails with
//! the core `a b`. One of those must fail, so both give way to the wish "at most one of them fails".
//! That holds together with `c`, so the best rows grant two wishes.

use std::collections::BTreeMap;

use super::Feasibility;
use super::clauses::Literal;
use super::rules::normalise;
use super::sat::Sat;
use super::solver::Solver;
use crate::{Cell, Error, Formula, Oracle, Row};

impl Feasibility {
    /// The valid row that holds `cells` and grants the most wishes of the first tier, then of the
    /// second, and so on. Ties go to the earlier wish, and then to the lower value in the earlier
    /// column.
    pub fn best(
        &mut self,
        cells: &[Cell],
        tiers: &[Vec<Formula>],
        oracle: &mut dyn Oracle,
    ) -> Result<Option<Row>, Error> {
        if !self.in_range(cells) {
            return Ok(None);
        }
        let mut solver = self.whole_solver().clone();
        for &cell in cells {
            solver.sat.add_clause(&[solver.literal(cell)]);
        }
        let mut wanted = Vec::new();
        for tier in tiers {
            let wishes: Vec<Literal> = (tier.iter())
                .map(|wish| solver.encode(&normalise(wish, false, &self.space)))
                .collect();
            if !self.grant_most(&mut solver, &wishes, oracle)? {
                return Ok(None);
            }
            wanted.extend(wishes);
        }
        for (column, shape) in self.space.columns.iter().enumerate() {
            wanted.extend((0..shape.size()).map(|value| solver.literal(Cell { column, value })));
        }
        if !solver.first(&[], &wanted, &mut self.linked, oracle)? {
            return Ok(None);
        }
        Ok(Some(solver.sat.values))
    }

    /// Restricts `solver` to exactly the rows that grant the most `wishes`. False if it has none.
    ///
    /// Each conflicting set of wishes is replaced by the wish that only one of them fails. When
    /// that is in a conflict itself, it gives way to the wish that only two fail, and so on.
    fn grant_most(
        &mut self,
        solver: &mut Solver,
        wishes: &[Literal],
        oracle: &mut dyn Oracle,
    ) -> Result<bool, Error> {
        let mut assumed = distinct(&mut solver.sat, wishes);
        let mut weaker: BTreeMap<Literal, Literal> = BTreeMap::new();
        // Conflicts are relaxed in batches, which keeps them disjoint and so small.
        let mut cores: Vec<Vec<Literal>> = Vec::new();
        loop {
            match solver.refute(&assumed, &mut self.linked, oracle)? {
                Some(core) if core.is_empty() => return Ok(false),
                Some(core) => {
                    for literal in &core {
                        if let Some(at) = assumed.iter().position(|other| other == literal) {
                            assumed.remove(at);
                        }
                    }
                    cores.push(core);
                }
                None if cores.is_empty() => break,
                None => {
                    for core in cores.drain(..) {
                        assumed.extend(core.iter().filter_map(|literal| weaker.get(literal)));
                        let failures: Vec<Literal> = core.iter().map(|wish| wish ^ 1).collect();
                        solver.sat.add_clause(&failures);
                        let more_than = count(&mut solver.sat, &failures);
                        assumed.extend(more_than.get(1).map(|literal| literal ^ 1));
                        weaker.extend(more_than.windows(2).map(|pair| (pair[0] ^ 1, pair[1] ^ 1)));
                    }
                }
            }
        }
        for literal in assumed {
            solver.sat.add_clause(&[literal]);
        }
        Ok(true)
    }
}

/// `wishes`, with a fresh equivalent for each repeat, so that it counts again.
fn distinct(sat: &mut Sat, wishes: &[Literal]) -> Vec<Literal> {
    let mut seen = vec![false; wishes.iter().max().map_or(0, |last| last + 1)];
    let mut literals = wishes.to_vec();
    for literal in &mut literals {
        if std::mem::replace(&mut seen[*literal], true) {
            let copy = sat.add_variable();
            sat.add_clause(&[copy ^ 1, *literal]);
            sat.add_clause(&[copy, *literal ^ 1]);
            *literal = copy;
        }
    }
    literals
}

/// Literals of which number `n` is forced when more than `n` of `inputs` are true.
fn count(sat: &mut Sat, inputs: &[Literal]) -> Vec<Literal> {
    if inputs.len() == 1 {
        return inputs.to_vec();
    }
    let (left, right) = inputs.split_at(inputs.len() / 2);
    let (left, right) = (count(sat, left), count(sat, right));
    let sum: Vec<Literal> = inputs.iter().map(|_| sat.add_variable()).collect();
    for (j, &b) in right.iter().enumerate() {
        sat.add_clause(&[b ^ 1, sum[j]]);
    }
    for (i, &a) in left.iter().enumerate() {
        sat.add_clause(&[a ^ 1, sum[i]]);
        for (j, &b) in right.iter().enumerate() {
            sat.add_clause(&[a ^ 1, b ^ 1, sum[i + j + 1]]);
        }
    }
    sum
}
