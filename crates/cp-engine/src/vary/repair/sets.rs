//! Adds members to sets and takes them away.

use cp_ir::term::sets::{SetOp, steps};
use cp_ir::term::{Number, Range, Term, Variable};
use cp_ir::value::IntType;

use super::edit::Edit;
use super::{Repair, exactly, meet};

/// How many members one round may add or remove.
const MOST_CHANGES: usize = 300;

impl Repair<'_, '_, '_> {
    pub(super) fn membership(&mut self, set: Term, number: Term, wanted: bool) -> bool {
        let variable = self.terms[set].variables[0];
        let members = self.members(variable);
        if wanted && !members.is_empty() && self.draw.chance.percent(50) {
            let member = *self.draw.chance.pick(&members);
            if self.number(number, exactly(member)) {
                return true;
            }
        }
        let number = self.value(number);
        let is_possible =
            self.state.owner(variable).is_some() && self.terms.domain(variable).admits(number);
        self.edits
            .extend(is_possible.then_some(Edit::Toggle(variable, number)));
        is_possible
    }

    /// Moves the count, or the first or last, of the numbers that fit `description` toward `range`.
    pub(super) fn set_measure(
        &mut self,
        op: SetOp,
        description: Term,
        now: Number,
        range: Range,
    ) -> bool {
        let (SetOp::Count(ty) | SetOp::First(ty) | SetOp::Last(ty)) = op else {
            return false;
        };
        let shape = self.terms.shape(description);
        let mut sets = self.terms.variables(&shape.sets);
        sets.retain(|&set| self.state.owner(set).is_some());
        if sets.is_empty() {
            return false;
        }
        let (period, ranges) = self.state.values.fitting(self.terms, description, ty);
        let mut fitting = first_numbers(&ranges, period);
        self.draw.chance.shuffle(&mut fitting);
        let (removed, added): (Vec<Number>, Vec<Number>) = match op {
            SetOp::Count(_) if range.low > self.longest.min(MOST_CHANGES).into() => return false,
            SetOp::Count(_) => {
                let wanted = self.draw.length_in(range);
                let missing = wanted.saturating_sub(now.bits() as usize);
                let cuts: Vec<Term> = shape.cuts.iter().map(|cut| cut.term).collect();
                // Among several sets, few changes give the right region a new member, so more rounds follow.
                let missing = if sets.len() > 1 {
                    missing.min(range.low.bits() as usize + 1)
                } else {
                    missing
                };
                let mut added: Vec<Number> = (0..missing)
                    .map(|_| self.new_member(&sets, &cuts, ty))
                    .collect();
                added.retain(|number| !fitting.contains(number));
                (fitting.into_iter().skip(wanted).collect(), added)
            }
            _ => {
                let end = self.draw.integer(meet(range, Range::of(ty)));
                fitting.retain(|&it| {
                    if op == SetOp::First(ty) {
                        it < end
                    } else {
                        it > end
                    }
                });
                (fitting, vec![end])
            }
        };
        for number in removed.into_iter().chain(added) {
            self.edits
                .push(Edit::Toggle(*self.draw.chance.pick(&sets), number));
        }
        true
    }

    /// A member of one of several sets, or a number on either side of a bound, or any number.
    fn new_member(&mut self, sets: &[Variable], cuts: &[Term], ty: IntType) -> Number {
        let whole = Range::of(ty);
        let set = *self.draw.chance.pick(sets);
        if sets.len() > 1 && self.draw.chance.percent(60) {
            let members = self.members(set);
            if !members.is_empty() {
                return *self.draw.chance.pick(&members);
            }
        }
        let Some(&cut) = self.shuffled(cuts).first() else {
            return self.draw.integer(whole);
        };
        let cut = self.value(cut).clamp(whole.low, whole.high);
        let sides = [
            Range::new(whole.low, cut),
            Range::new(cut, whole.high),
            exactly(cut),
        ];
        let side = *self.draw.chance.pick(&sides);
        self.draw.integer(side)
    }

    fn members(&self, set: Variable) -> Vec<Number> {
        first_numbers(self.state.values.get(set).runs(), 1)
    }
}

fn first_numbers(ranges: &[Range], step: u32) -> Vec<Number> {
    let numbers = ranges.iter().flat_map(|&range| {
        let count = steps(range, step).min(MOST_CHANGES.into()).bits() as u32;
        (0..count).map(move |index| range.low + (index * step).into())
    });
    numbers.take(MOST_CHANGES).collect()
}
