//! Changes an input until some facts hold, by propagation-based local search (Niemetz, Preiner
//! and Biere). A wanted value is pushed down from a false fact to a variable.
//!
//! Say the fact is `a + b == 100`, with `a = 37` and `b = 512`. The equality wants the sum to be
//! 100. The sum keeps `a`, and so wants `b` to be 63, and `b` can simply take that value. A change
//! may break another fact, so this is repeated for some rounds. Failure proves nothing.

mod arithmetic;
mod edit;
mod folds;
mod sets;

use cp_ir::term::sets::SetOp;
use cp_ir::term::{Number, Op, Range, SequenceOp, Term, Terms};

use super::LARGEST_VARIED;
use super::draw::Draw;
use super::state::State;
use edit::Edit;

/// A collection grows past this length only if nothing else mends a fact. So `i < v.len()` with a
/// large `i` gets a smaller index, and not a huge vector.
const MODEST_LENGTH: usize = 24;
/// How many terms one round may visit.
const VISITS: usize = 2_000;

/// Whether `facts` hold after at most this many rounds of changes.
pub(super) fn repair(
    state: &mut State<'_>,
    terms: &Terms,
    facts: &[Term],
    draw: &mut Draw<'_>,
    rounds: usize,
) -> bool {
    // A fact that stays false round after round is beyond this search.
    let (mut previous, mut repeats) = (None, 0);
    for _ in 0..rounds {
        let fact = match state.first_false(terms, facts) {
            Ok(Some(fact)) => fact,
            outcome => return outcome.is_ok(),
        };
        repeats = if previous == Some(fact) {
            repeats + 1
        } else {
            0
        };
        previous = Some(fact);
        if repeats > 3 {
            return false;
        }
        let mut repair = Repair {
            terms,
            state,
            draw,
            required: facts.iter().map(|&fact| (fact, true)).collect(),
            edits: Vec::new(),
            longest: MODEST_LENGTH,
            visits: 0,
        };
        if !repair.truth(fact, true) {
            repair.longest = LARGEST_VARIED;
            if !repair.truth(fact, true) {
                return false;
            }
        }
        let edits = repair.edits;
        edit::apply(state, terms, edits, draw);
    }
    state.all_hold(terms, facts)
}

/// One round. Each method adds edits and returns true, or leaves them as they were.
struct Repair<'r, 'a, 'd> {
    terms: &'r Terms,
    state: &'r mut State<'a>,
    draw: &'r mut Draw<'d>,
    /// The facts, and the parts of each conjunction around the current term, with their wanted truth.
    required: Vec<(Term, bool)>,
    edits: Vec<Edit>,
    longest: usize,
    visits: usize,
}

impl Repair<'_, '_, '_> {
    fn value(&mut self, term: Term) -> Number {
        self.state.values.value(self.terms, term)
    }

    fn holds(&mut self, term: Term) -> bool {
        self.state.values.holds(self.terms, term)
    }

    fn can_change(&mut self, term: Term) -> bool {
        self.visits += 1;
        let mut variables = self.terms[term].variables.iter();
        self.visits < VISITS && variables.any(|&variable| self.state.owner(variable).is_some())
    }

    /// Runs `steps`, and takes back their edits if they fail.
    fn all_or_nothing(&mut self, steps: impl FnOnce(&mut Self) -> bool) -> bool {
        let before = self.edits.len();
        let succeeds = steps(self);
        if !succeeds {
            self.edits.truncate(before);
        }
        succeeds
    }

    fn shuffled(&mut self, terms: &[Term]) -> Vec<Term> {
        let mut terms = terms.to_vec();
        self.state.order.sort(self.terms, &mut terms);
        self.draw.chance.shuffle(&mut terms);
        terms
    }

    fn truth(&mut self, term: Term, wanted: bool) -> bool {
        if self.holds(term) == wanted {
            return true;
        } else if !self.can_change(term) {
            return false;
        }
        let node = &self.terms[term];
        let parts = &node.arguments[..];
        match node.op {
            Op::Not => self.truth(parts[0], !wanted),
            Op::And | Op::Or if (node.op == Op::And) == wanted => {
                let outer = self.required.len();
                self.required
                    .extend(parts.iter().map(|&part| (part, wanted)));
                let parts = self.shuffled(parts);
                let succeeds =
                    self.all_or_nothing(|it| parts.iter().all(|&part| it.truth(part, wanted)));
                self.required.truncate(outer);
                succeeds
            }
            Op::And | Op::Or => self
                .shuffled(parts)
                .into_iter()
                .any(|part| self.truth(part, wanted)),
            Op::Choose => self.branch(parts, exactly(wanted.into())),
            Op::Less | Op::Equal => self
                .shuffled(parts)
                .into_iter()
                .any(|side| self.side(term, side, wanted)),
            Op::InClass(class) => {
                let mut drawn = (0..40).map(|_| Number::from(self.draw.any_character()));
                let found = drawn.find(|&code| class.contains(code) == wanted);
                found.is_some_and(|code| self.number(parts[0], exactly(code)))
            }
            Op::Set(SetOp::Has) => self.membership(parts[0], parts[1], wanted),
            Op::Sequence(SequenceOp::Fold(..)) => self.fold(term, exactly(wanted.into())),
            _ => false,
        }
    }

    /// Changes one side of a comparison.
    fn side(&mut self, comparison: Term, side: Term, wanted: bool) -> bool {
        if !self.can_change(side) {
            return false;
        } else if let Some(range) = self.allowed_by(comparison, wanted, side) {
            return self.number(side, range);
        }
        // Any other value will do.
        let (now, whole) = (self.value(side), self.terms[side].range);
        let range = self.narrowed(side, whole);
        if self.assign(side, range) {
            return true;
        }
        let mut halves = [
            Range::new(whole.low, now - Number::ONE),
            Range::new(now + Number::ONE, whole.high),
        ];
        self.draw.chance.shuffle(&mut halves);
        halves.into_iter().any(|half| self.number(side, half))
    }

    /// The values of `side` that give `comparison` the wanted truth, if they form one range.
    fn allowed_by(&mut self, comparison: Term, wanted: bool, side: Term) -> Option<Range> {
        let node = &self.terms[comparison];
        let (is_left, other) = match (node.op, &node.arguments[..]) {
            (Op::Not, &[inner]) => return self.allowed_by(inner, !wanted, side),
            (Op::Less | Op::Equal, &[left, right]) if left == side => (true, right),
            (Op::Less | Op::Equal, &[left, right]) if right == side => (false, left),
            _ => return None,
        };
        let (other, step) = (self.value(other), Number::from(wanted));
        match node.op {
            Op::Equal => wanted.then(|| exactly(other)),
            _ if is_left == wanted => Some(Range::new(Number::Below, other - step)),
            _ => Some(Range::new(other + step, Number::Above)),
        }
    }

    /// The part of `range` that the other required comparisons of `term` allow too, as far as there
    /// is one. Without it, `x >= 10` and `x < 20` would undo each other's repairs.
    fn narrowed(&mut self, term: Term, mut range: Range) -> Range {
        let (mut fixed, mut movable) = (range, range);
        for index in 0..self.required.len() {
            let (comparison, wanted) = self.required[index];
            if let Some(allowed) = self.allowed_by(comparison, wanted, term) {
                movable = meet(movable, allowed);
                if self.terms[comparison].variables.len() == self.terms[term].variables.len() {
                    fixed = meet(fixed, allowed);
                }
            }
        }
        range = meet(range, fixed);
        if is_empty(movable) { range } else { movable }
    }

    /// For `if test { a } else { b }`: changes the branch that is taken, or takes the other.
    fn branch(&mut self, parts: &[Term], range: Range) -> bool {
        let is_then = self.holds(parts[0]);
        let (taken, other) = if is_then {
            (parts[1], parts[2])
        } else {
            (parts[2], parts[1])
        };
        let stay = |it: &mut Self| it.result(taken, range);
        let switch = |it: &mut Self| {
            it.all_or_nothing(|it| it.result(other, range) && it.truth(parts[0], !is_then))
        };
        match self.draw.chance.percent(70) {
            true => stay(self) || switch(self),
            false => switch(self) || stay(self),
        }
    }

    /// Brings a truth or a number into `range`.
    fn result(&mut self, term: Term, range: Range) -> bool {
        match (
            self.terms[term].is_truth,
            range.contains(Number::ZERO),
            range.contains(Number::ONE),
        ) {
            (false, ..) => self.number(term, range),
            (true, may_fail, may_hold) if may_fail == may_hold => may_hold,
            (true, _, wanted) => self.truth(term, wanted),
        }
    }
}

fn exactly(number: Number) -> Range {
    Range::new(number, number)
}

fn meet(a: Range, b: Range) -> Range {
    Range::new(a.low.max(b.low), a.high.min(b.high))
}

fn is_empty(range: Range) -> bool {
    range.low > range.high
}
