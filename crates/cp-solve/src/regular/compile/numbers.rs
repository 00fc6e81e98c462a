//! Compiles comparisons of numbers.
//!
//! A part of a sum that has few values is split into cases. What is left are positions and counts,
//! which a [`counter`] can follow.

use super::cells::Reading;
use super::counter::counter;
use super::sum::{Interval, Relation, Sum, interval_of};
use super::{Compiler, Part};
use crate::regular::dfa::{Dfa, MAYBE, NO, Track};
use cp_ir::term::{Domain, Fold, Loop, Op, SequenceOp, Term, Terms, Variable};

/// A part with at most this many values is split into cases.
const FEW_VALUES: i128 = 16;
/// A sum with more parts than this would have too many cases.
const MAX_PARTS: usize = 6;
/// So would one that such parts can move further than this.
const MAX_MOVES: i128 = 4 * FEW_VALUES;

/// Whether `term` is a variable that a marker can stand for.
pub(in crate::regular) fn is_marker(terms: &Terms, term: Term) -> bool {
    matches!(terms[term].op, Op::Variable(variable)
        if matches!(terms.domain(variable), Domain::Integer(range) if !range.low.is_negative()))
}

fn has_few_values(terms: &Terms, term: Term) -> bool {
    let (low, high) = interval_of(terms, term);
    high - low < FEW_VALUES
}

/// The parts of `sum` that have many values, and how far apart the others can take it.
fn far_and_near(terms: &Terms, sum: &Sum) -> (Vec<(Term, i128)>, i128) {
    let (parts, far) = sum.parts.iter().partition(|it| has_few_values(terms, it.0));
    let (low, high) = Sum { parts, constant: 0 }.interval(terms);
    (far, high - low)
}

/// A sum of small numbers, as a count of each times its value.
fn as_counts(terms: &mut Terms, sum: Term) -> Option<Term> {
    let fold = terms.as_loop(sum).filter(|it| it.kind == Fold::Sum)?;
    let (low @ 0.., high @ 2..FEW_VALUES) = interval_of(terms, fold.body) else {
        return None;
    };
    let mut total = Term::ZERO;
    for value in low.max(1) as u32..=high as u32 {
        let is_it = terms.by_cases(fold.body, &mut |terms, case| terms.is(case, value));
        let (body, value) = (terms.indicator(is_it), terms.constant(value));
        let count = terms.fold(Loop { body, ..fold });
        let amount = terms.multiply(count, value);
        total = terms.add(total, amount);
    }
    Some(total)
}

impl Compiler {
    pub(super) fn relation(&mut self, terms: &mut Terms, sum: Sum, relation: Relation) -> Dfa {
        let by_ranges = relation.of(sum.interval(terms));
        if by_ranges != MAYBE {
            return Dfa::constant(by_ranges);
        }
        self.automaton(terms, Part::Relation(sum, relation))
    }

    /// That `a` is below `b`.
    pub(super) fn less(&mut self, terms: &mut Terms, a: Term, b: Term) -> Dfa {
        self.relation(terms, Sum::difference(terms, a, b), Relation::Negative)
    }

    /// That `variable` is from `low` to `high`. Terms take that for granted of a variable's type.
    pub(in crate::regular) fn within(
        &self,
        terms: &mut Terms,
        variable: Variable,
        low: usize,
        high: usize,
    ) -> Dfa {
        let marker = [(terms.variable(variable), 1)];
        let [is_low, fits] = [low as i128, high as i128 + 1]
            .map(|end| counter(&marker, &[], -end, Relation::Negative, 0));
        is_low.not().and(&fits)
    }

    pub(super) fn relate(&mut self, terms: &mut Terms, sum: &Sum, relation: Relation) -> Dfa {
        if let Some(dfa) = self.compare_digits(terms, sum, relation) {
            return dfa;
        } else if let Some(dfa) = self.compare_cells(terms, sum, relation) {
            return dfa;
        } else if sum.parts.len() > MAX_PARTS || far_and_near(terms, sum).1 > MAX_MOVES {
            return Dfa::constant(MAYBE);
        }
        for &(part, factor) in &sum.parts {
            if let Some(dfa) = self.by_cases(terms, sum, (part, factor), relation) {
                return dfa;
            }
        }
        let (mut positions, mut counts, mut definitions) = (Vec::new(), Vec::new(), Vec::new());
        let mut constant = sum.constant;
        for &(part, factor) in &sum.parts {
            if is_marker(terms, part) {
                positions.push((part, factor));
                continue;
            }
            let Some(definition) = self.definition(terms, part) else {
                return Dfa::constant(MAYBE);
            };
            match definition.is_count {
                true => counts.push((part, factor)),
                false => positions.push((part, factor)),
            }
            constant -= factor * definition.shift;
            definitions.push(definition);
        }
        let dfa = counter(&positions, &counts, constant, relation, self.slack);
        (definitions.iter()).fold(dfa, |dfa, definition| definition.put_into(&dfa))
    }

    /// A comparison of cells with each other and with constants.
    fn compare_cells(&mut self, terms: &mut Terms, sum: &Sum, relation: Relation) -> Option<Dfa> {
        let mut parts: Vec<(Reading, i128)> = Vec::new();
        for &(part, factor) in &sum.parts {
            parts.push((self.reading(terms, part)?, factor));
        }
        parts.sort_by_key(|part| {
            (
                terms.sequence_info(part.0.place.0).is_none(),
                part.0.place.0,
            )
        });
        let first = parts.first()?.0.place.clone();
        let (own, others): (Vec<_>, Vec<_>) = parts.into_iter().partition(|it| it.0.place == first);
        let table = self.total(&own, sum.constant);
        let Some(second) = others.first().map(|other| other.0.place.clone()) else {
            let answers = table.iter().map(|&value| relation.of(value)).collect();
            let tests = [(first.1.constant, answers)];
            return Some(self.window(terms, Track::Text(first.0), &first.1, &tests));
        };
        let is_few = |&(part, _): &(Term, i128)| has_few_values(terms, part);
        if others.iter().any(|other| other.0.place != second) || sum.parts.iter().all(is_few) {
            return None;
        }
        let (tables, gap) = (
            [table, self.total(&others, 0)],
            first.1.clone().minus(&second.1),
        );
        if first.0 != second.0 && (gap == Sum::default() || terms.sequence_info(second.0).is_none())
        {
            return Some(self.compare_texts(
                terms,
                [first.0, second.0],
                &first.1,
                (tables, relation),
            ));
        }
        Some(self.compare_apart(terms, [&first, &second], &tables, relation))
    }

    /// The comparison of `sum`, with a case for each value of one part, if that is the way.
    fn by_cases(
        &mut self,
        terms: &mut Terms,
        sum: &Sum,
        (part, factor): (Term, i128),
        relation: Relation,
    ) -> Option<Dfa> {
        let (op, arguments) = (terms[part].op, terms[part].arguments.clone());
        let rest = sum.without(part);
        let mut cases = Vec::new();
        if let Some(reading) = self.reading(terms, part) {
            let (low, high) = (reading.table.iter()).fold(reading.table[0], |all, it| {
                (all.0.min(it.0), all.1.max(it.1))
            });
            if high - low >= FEW_VALUES {
                return None;
            }
            for value in low..=high {
                let is_it = |it: &Interval| Relation::Zero.of((it.0 - value, it.1 - value));
                let (text, index) = &*reading.place;
                let tests = [(index.constant, reading.table.iter().map(is_it).collect())];
                cases.push((value, self.window(terms, Track::Text(*text), index, &tests)));
            }
        } else if op == Op::Choose && !self.is_position(terms, part) {
            let test = self.truth(terms, arguments[0]);
            let [then, otherwise] = [1, 2].map(|branch| {
                let sum = rest.clone().plus(terms, arguments[branch], factor);
                self.relation(terms, sum, relation)
            });
            return Some(test.choose(&then, &otherwise));
        } else if op == Op::Remainder {
            let (divisor, high) = interval_of(terms, arguments[1]);
            if divisor != high || !(1..=FEW_VALUES).contains(&divisor) {
                return None;
            }
            for value in 0..divisor {
                let sum = Sum::of(terms, arguments[0]).offset(-value);
                cases.push((
                    value,
                    self.relation(terms, sum, Relation::MultipleOf(divisor)),
                ));
            }
        } else if let Some(counts) = as_counts(terms, part) {
            let sum = rest.plus(terms, counts, factor);
            return Some(self.relation(terms, sum, relation));
        } else if op == Op::Sequence(SequenceOp::Byte) {
            let sum = rest.plus(terms, arguments[1], factor);
            return Some(self.relation(terms, sum, relation));
        } else {
            return self.compare_extreme(terms, sum, (part, factor), relation);
        }
        let mut any = Dfa::constant(NO);
        for (value, case) in cases {
            let then = self.relation(terms, rest.clone().offset(factor * value), relation);
            any = any.or(&case.and(&then));
        }
        Some(any)
    }

    /// The greatest of some numbers is above another where any of them is.
    fn compare_extreme(
        &mut self,
        terms: &mut Terms,
        sum: &Sum,
        (part, factor): (Term, i128),
        relation: Relation,
    ) -> Option<Dfa> {
        let fold = terms.as_loop(part)?;
        let is_bound = |other: &(Term, i128)| terms.mentions(other.0, fold.index);
        if !matches!(fold.kind, Fold::Least | Fold::Greatest) || sum.parts.iter().any(is_bound) {
            return None;
        }
        if relation == Relation::Zero {
            let [below, at_most] =
                [0, -1].map(|by| self.relation(terms, sum.clone().offset(by), Relation::Negative));
            return Some(at_most.and(&below.not()));
        } else if relation != Relation::Negative {
            return None;
        }
        let is_for_all = (fold.kind == Fold::Greatest) == (factor > 0);
        let [first, each] = [fold.extra, fold.body].map(|value| {
            let sum = sum.without(part).plus(terms, value, factor);
            let holds = self.relation(terms, sum, relation);
            if is_for_all { holds.not() } else { holds }
        });
        let any = first.or(&self.hits(terms, fold, &each).exists(self.scratch[1]));
        Some(if is_for_all { any.not() } else { any })
    }

    /// Whether `term` is a place in a text: a variable or the result of a search, moved a little.
    pub(super) fn is_position(&mut self, terms: &Terms, term: Term) -> bool {
        if let Some(&known) = self.positions.get(&term) {
            return known;
        }
        let is_position = match (terms[term].op, &terms[term].arguments[..]) {
            (Op::Sequence(SequenceOp::Fold(kind, _)), _) => {
                matches!(kind, Fold::First | Fold::Last | Fold::Seek)
            }
            (Op::Choose, &[_, then, otherwise]) => {
                !has_few_values(terms, term)
                    && self.is_near_position(terms, &Sum::of(terms, then))
                    && self.is_near_position(terms, &Sum::of(terms, otherwise))
            }
            _ => is_marker(terms, term),
        };
        self.positions.insert(term, is_position);
        is_position
    }

    pub(super) fn is_near_position(&mut self, terms: &Terms, sum: &Sum) -> bool {
        let (far, moves) = far_and_near(terms, sum);
        moves < FEW_VALUES
            && match far[..] {
                [] => (0..=8 * FEW_VALUES).contains(&sum.constant),
                [(only, 1)] => self.is_position(terms, only),
                _ => false,
            }
    }

    /// What `scan` says of the place `index`. It gets a marker, or none for the start of the text,
    /// and how far past that the place is. A place before the text gives [`MAYBE`].
    pub(super) fn at_place(
        &mut self,
        terms: &mut Terms,
        index: &Sum,
        scratch: Term,
        scan: &mut dyn FnMut(Option<Term>, i128) -> Dfa,
    ) -> Dfa {
        match index.parts[..] {
            [] if index.constant >= 0 => return scan(None, index.constant),
            [(only, 1)] if is_marker(terms, only) && index.constant >= 0 => {
                return scan(Some(only), index.constant);
            }
            _ if !self.is_near_position(terms, index) => return Dfa::constant(MAYBE),
            _ => {}
        }
        let scanned = scan(Some(scratch), 0);
        self.with_marker(terms, &scanned, scratch, index)
    }

    /// What `dfa` says where its marker `scratch` stands at `index`.
    pub(super) fn with_marker(
        &mut self,
        terms: &mut Terms,
        dfa: &Dfa,
        scratch: Term,
        index: &Sum,
    ) -> Dfa {
        let gap = index.clone().plus(terms, self.scratch[0], -1);
        let is_there = self.relation(terms, gap, Relation::Zero);
        let inside = is_there
            .renamed(self.scratch[0], scratch)
            .and(dfa)
            .exists(scratch);
        let is_before = self.relation(terms, index.clone(), Relation::Negative);
        inside.or(&is_before.with_verdicts([NO, MAYBE, MAYBE]))
    }
}
