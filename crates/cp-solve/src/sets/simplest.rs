//! The simplest set: the fewest members, and then each number in the order 0, 1, -1, 2, .. is a
//! member if it can be. Runs of numbers are taken or passed over whole.
//!
//! For 1,000 unsigned members of which none is in `10..500`, bisection finds that the 10 simplest
//! numbers can be members and no more, then that 500 is the next that can, then that the 990 from
//! there on can: a few dozen questions in all.

use super::MAX_MEMBERS;
use crate::Unknown;
use crate::decider::Decider;
use crate::simplest::least;
use cp_ir::term::sets::{Members, SetOp, common_period, steps, with_remainder};
use cp_ir::term::{Datum, Number, Op, Range, Term, Terms, Variable};
use cp_ir::value::IntType;

/// Numbers of one sign, a period apart, from one end of `range` to the other.
#[derive(Clone, Copy, PartialEq)]
struct Lane {
    range: Range,
    remainder: u32,
}

/// The numbers that are members, or may yet be.
struct Candidates {
    ty: IntType,
    period: u32,
    lanes: Vec<Lane>,
}

impl Candidates {
    fn all(ty: IntType, period: u32) -> Candidates {
        let whole = Range::of(ty);
        let mut all = Candidates {
            ty,
            period,
            lanes: Vec::new(),
        };
        for remainder in 0..period {
            for side in [Range::new(whole.low, -1), Range::new(0, whole.high)] {
                all.lanes.extend(all.lane(side, remainder));
            }
        }
        all
    }

    fn lane(&self, range: Range, remainder: u32) -> Option<Lane> {
        with_remainder(range, self.period, remainder).map(|range| Lane { range, remainder })
    }

    fn clipped(&self, lane: Lane, Range { low, high }: Range) -> Option<Lane> {
        let range = Range::new(lane.range.low.max(low), lane.range.high.min(high));
        self.lane(range, lane.remainder)
    }

    /// Those among the `rank + 1` simplest integers.
    fn up_to(&self, rank: Number) -> Vec<Lane> {
        let (half, odd) = rank.divide(2.into());
        let near = match self.ty.is_signed() {
            true => Range::new(-half, half + odd),
            false => Range::new(0, rank),
        };
        // The least number of a type has no positive twin to come after.
        let near = if rank == Number::unsigned(self.ty.unsigned().max()) {
            Range::of(self.ty)
        } else {
            near
        };
        (self
            .lanes
            .iter()
            .filter_map(|&lane| self.clipped(lane, near)))
        .collect()
    }

    /// The `count` simplest, of which there is at least one.
    fn simplest(&self, count: Number) -> Vec<Lane> {
        let has_enough = |rank: Number| {
            let sizes = self
                .up_to(rank)
                .into_iter()
                .map(|lane| steps(lane.range, self.period));
            sizes.fold(Number::ZERO, |a, b| a + b) >= count
        };
        let (mut low, mut high) = (
            count - Number::ONE,
            Number::unsigned(self.ty.unsigned().max()),
        );
        let mut stride = Number::ONE;
        while low < high {
            let probe = low + (stride - Number::ONE).min((high - low).divide(2.into()).0);
            match has_enough(probe) {
                true => high = probe,
                false => (low, stride) = (probe + Number::ONE, stride * 16.into()),
            }
        }
        self.up_to(high)
    }

    fn describe(&self, terms: &mut Terms, lanes: &[Lane]) -> Term {
        let element = terms.element(self.ty);
        // Lanes that share their ends save the solver a cut for each remainder.
        let widened = |lane: &Lane| {
            let slack = Number::from(self.period - 1);
            let lows = lanes.iter().map(|other| other.range.low);
            let highs = lanes.iter().map(|other| other.range.high);
            let low = lows.filter(|&low| low + slack >= lane.range.low).min();
            let high = highs.filter(|&high| high - slack <= lane.range.high).max();
            Range::new(
                low.unwrap_or(lane.range.low),
                high.unwrap_or(lane.range.high),
            )
        };
        let mut each = Vec::new();
        for remainder in 0..self.period {
            let own = lanes.iter().filter(|lane| lane.remainder == remainder);
            let leaves = terms.leaves(self.ty, self.period, remainder);
            for &run in Members::from_runs(own.map(widened).collect()).runs() {
                let within = terms.within(element, run);
                each.push(terms.and(leaves, within));
            }
        }
        terms.any(each)
    }

    fn members(&self, lanes: &[Lane]) -> Members {
        let mut runs = Vec::new();
        for lane in lanes {
            if self.period == 1 {
                runs.push(lane.range);
                continue;
            }
            let each = (0..steps(lane.range, self.period).bits() as u32)
                .map(|step| lane.range.low + Number::from(self.period) * step.into());
            runs.extend(each.map(|member| Range::new(member, member)));
        }
        Members::from_runs(runs)
    }
}

/// The simplest value of `set` in any solution of `facts`, which have one, and what is left of
/// the facts then.
pub(crate) fn simplest_set(
    decider: &mut Decider,
    set: Variable,
    ty: IntType,
    facts: &[Term],
) -> Result<(Datum, Vec<Term>), Unknown> {
    let set = decider.terms.variable(set);
    let members = decider.terms.members_of(set, ty);
    let len = decider.terms.count(members, ty);
    let size = least(decider, len, Number::ZERO, facts, Term::TRUE)?;
    let size = size.expect("facts that have a solution");
    if size > MAX_MEMBERS.into() {
        return Err(Unknown(format!(
            "a set would need {size} members, and the limit is {MAX_MEMBERS}"
        )));
    }
    let mut candidates = Candidates::all(ty, period_of(&decider.terms, set, facts));
    let has_size = decider.terms.is(len, size);
    let sized = decider.terms.facts(&[facts, &[has_size]].concat());
    let mut taken = Number::ZERO;
    while taken < size {
        taken = take_run(
            decider,
            &candidates,
            members,
            Range::new(taken, size),
            &sized,
        )?;
        if taken < size {
            pass_over(decider, &mut candidates, members, taken, &sized)?;
        }
    }
    let chosen = if size == Number::ZERO {
        Vec::new()
    } else {
        candidates.simplest(size)
    };
    let description = candidates.describe(&mut decider.terms, &chosen);
    let rule = &mut |terms: &mut Terms, term: Term, arguments: &[Term]| {
        let is_lookup = terms[term].op == Op::Set(SetOp::Has) && arguments[0] == set;
        is_lookup.then(|| terms.fits(description, arguments[1]))
    };
    let rest = decider.terms.rewrite(facts, Terms::has_set_op, rule);
    let value = Datum::Set(candidates.members(&chosen).into());
    Ok((value, decider.terms.facts(&rest)))
}

/// A multiple of the divisors that can bear on the members of `set`. Its value only saves steps.
fn period_of(terms: &Terms, set: Term, facts: &[Term]) -> u32 {
    let (mut sets, mut period) = (vec![set], 1);
    let mut shapes: Vec<_> = (terms.reachable(facts).into_iter())
        .filter(|&term| matches!(terms[term].op, Op::Set(_)))
        .filter_map(|term| Some(terms.shape(*terms[term].arguments.first()?)))
        .collect();
    while let Some(index) =
        (shapes.iter()).position(|shape| shape.sets.iter().any(|set| sets.contains(set)))
    {
        let shape = shapes.swap_remove(index);
        period = common_period(period, shape.period);
        sets.extend(shape.sets);
    }
    period
}

/// Holds when the `count` simplest candidates are all members.
fn holds_simplest(
    terms: &mut Terms,
    candidates: &Candidates,
    members: Term,
    count: Number,
) -> Term {
    if count == Number::ZERO {
        return Term::TRUE;
    }
    let wanted = candidates.describe(terms, &candidates.simplest(count));
    let held = terms.and(wanted, members);
    let held = terms.count(held, candidates.ty);
    terms.is(held, count)
}

/// The greatest of `counts` such that so many of the simplest candidates can all be members.
/// The least is known to be one.
fn take_run(
    decider: &mut Decider,
    candidates: &Candidates,
    members: Term,
    mut counts: Range,
    facts: &[Term],
) -> Result<Number, Unknown> {
    let ends = counts;
    for round in 0.. {
        if counts.low == counts.high {
            break;
        }
        // A run mostly has nearly all the members or few of them, so both ends are searched.
        let half = (counts.high - counts.low).divide(2.into()).0;
        let probe = match round % 2 {
            0 => counts.high - half.min(ends.high - counts.high),
            _ => counts.low + Number::ONE + half.min((counts.low - ends.low) * 3.into()),
        };
        let claim = holds_simplest(&mut decider.terms, candidates, members, probe);
        match decider.witness(facts, claim)? {
            Some(_) => counts.low = probe,
            None => counts.high = probe - Number::ONE,
        }
    }
    Ok(counts.low)
}

/// The candidate after the `taken` simplest cannot join them. This drops it, and those after it
/// in its lane that cannot either.
fn pass_over(
    decider: &mut Decider,
    candidates: &mut Candidates,
    members: Term,
    taken: Number,
    facts: &[Term],
) -> Result<(), Unknown> {
    let before = if taken == Number::ZERO {
        Vec::new()
    } else {
        candidates.simplest(taken)
    };
    let mut with_next = candidates.simplest(taken + Number::ONE);
    with_next.retain(|lane| !before.contains(lane));
    let Lane { range, remainder } = with_next[0];
    let descends = range.low.is_negative();
    let refused = if descends { range.low } else { range.high };
    let holds_refused = |lane: &Lane| lane.remainder == remainder && lane.range.contains(refused);
    let index = candidates.lanes.iter().position(holds_refused);
    let lane = candidates.lanes[index.expect("a candidate is in a lane")];
    let Range { low, high } = lane.range;
    let outward = |from: Number| {
        if descends {
            Range::new(low, from)
        } else {
            Range::new(from, high)
        }
    };
    let inward = match descends {
        true => Range::new(refused + Number::ONE, high),
        false => Range::new(low, refused - Number::ONE),
    };
    let held = holds_simplest(&mut decider.terms, candidates, members, taken);
    let facts = decider.terms.facts(&[facts, &[held]].concat());
    let rest = Lane {
        range: outward(refused),
        remainder,
    };
    let next = nearest_member(decider, candidates, members, rest, &facts)?;
    let next = next.map(outward);
    let kept = [Some(inward), next].map(|part| candidates.clipped(lane, part?));
    candidates.lanes.retain(|other| *other != lane);
    candidates.lanes.extend(kept.into_iter().flatten());
    Ok(())
}

/// The number of `lane` nearest zero that can be a member. Each question has only constant cuts,
/// which Z3 settles far faster than one about the first member.
fn nearest_member(
    decider: &mut Decider,
    candidates: &Candidates,
    members: Term,
    lane: Lane,
    facts: &[Term],
) -> Result<Option<Number>, Unknown> {
    let (ty, Range { low, high }) = (candidates.ty, lane.range);
    let period = Number::from(candidates.period);
    let descends = low.is_negative();
    let at = |index: Number| {
        if descends {
            high - period * index
        } else {
            low + period * index
        }
    };
    let last = (high - low).divide(period).0;
    let (mut first, mut found, mut probe) = (Number::ZERO, None, last);
    let (mut stride, mut round) = (Number::ONE, 0);
    loop {
        let ends = [at(first), at(probe)];
        let range = Range::new(ends[0].min(ends[1]), ends[0].max(ends[1]));
        let near = candidates.describe(&mut decider.terms, &[Lane { range, ..lane }]);
        let near = decider.terms.and(members, near);
        let has_one = decider.terms.some_fits(near, ty);
        if decider.witness(facts, has_one)?.is_some() {
            let end = decider.terms.end(near, ty, descends);
            let distance = decider.values.value(&decider.terms, end) - at(Number::ZERO);
            found = Some(distance.abs().divide(period).0);
        } else {
            (first, stride) = (probe + Number::ONE, stride * 16.into());
        }
        let Some(index) = found.filter(|&index| first < index) else {
            return Ok(found.map(at));
        };
        // The answer is mostly near, or else the witness already has it.
        round += 1;
        probe = match round % 3 {
            1 => index - Number::ONE,
            _ => first + stride.min((index - first - Number::ONE).divide(2.into()).0),
        };
    }
}
