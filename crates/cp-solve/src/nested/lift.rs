//! Turns the values of slots into the rows and pools of their nest.

use cp_ir::term::{Datum, Number, Sequence, Variable};

use super::table::{Nests, Role};
use crate::decider::Decider;

/// Cells between two items in a pool, so that a read just past an item sees what it saw in the slot.
const GAP: usize = 64;

/// A slot's variable that `assignment` leaves out has its simplest value. The last slot repeats.
pub(super) fn rows(
    decider: &mut Decider,
    nests: &Nests,
    nest: usize,
    most_slots: usize,
    assignment: &[(Variable, Datum)],
) -> Vec<(Variable, Datum)> {
    let (nest, slots) = (&nests[nest], nests[nest].slots_at(most_slots));
    let twins = || slots.iter().flat_map(|twins| twins.values().copied());
    for twin in twins() {
        decider
            .values
            .set(twin, Datum::Number(decider.terms.domain(twin).simplest()));
    }
    decider.load(assignment);
    let Decider { terms, values, .. } = decider;
    let extent = |twin: Variable| match values.get(twin) {
        Datum::Sequence(cells) => cells.starts().last().map_or(0, |run| run.0),
        length if terms.length_limit(twin).is_some() => length.number().bits() as usize,
        _ => 0,
    };
    // Each slot has this much of each pool.
    let stride = twins().map(extent).max().unwrap_or(0) + GAP;
    let mut lifted = Vec::from_iter(
        nest.pools
            .iter()
            .map(|&length| (length, Datum::Number((stride * slots.len()).into()))),
    );
    for (variable, row) in nest
        .rows
        .iter()
        .filter_map(|&it| Some((it, nests.row(it)?)))
    {
        let mut runs: Vec<(Number, usize)> = Vec::new();
        for (slot, twins) in slots.iter().enumerate() {
            let shift = Number::from(if row.role == Role::Start {
                slot * stride
            } else {
                0
            });
            match (
                row.is_pooled,
                twins.get(&variable).map(|&twin| values.get(twin)),
            ) {
                (true, Some(cells)) => {
                    runs.extend(
                        cells
                            .sequence()
                            .runs(stride)
                            .map(|(cell, count)| (cell + shift, count)),
                    );
                }
                (_, own) => runs.push((own.map_or(shift, Datum::number), 1)),
            }
        }
        let rest = runs.last().map_or(Number::ZERO, |run| run.0);
        lifted.push((variable, Datum::Sequence(Sequence::new(runs, rest))));
    }
    lifted
}
