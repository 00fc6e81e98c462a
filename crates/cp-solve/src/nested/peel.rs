//! Rewrites a fact about nests as one about their slots.
//!
//! `pool[start[i] + j]` becomes cell `j` of slot `i`, and a fold over the items is written out, so
//! that `i` is mostly a constant.

use cp_ir::term::{
    Domain, Fold, Loop, Map, Number, Op, PoolRead, Range, SequenceOp, Stretch, Term, Terms,
    Variable,
};

use super::Stage;
use super::table::{Nests, Role, Row};
use crate::Unknown;

/// A fold is written out if it has up to this many places for each slot, as a `chain` may.
const PLACES_PER_SLOT: usize = 4;

/// How far past the slots a fold is written out where they repeat. A window looks back.
const MARGIN: usize = 2;

pub(super) fn fact(
    terms: &mut Terms,
    nests: &Nests,
    open: &[usize],
    stage: Stage,
    fact: Term,
) -> Result<Vec<Term>, Unknown> {
    let mut peeler = Peeler {
        terms,
        nests,
        open,
        stage,
        done: Map::default(),
        truths: Vec::new(),
    };
    let peeled = peeler.term(fact)?;
    peeler.truths.push(peeled);
    Ok(peeler.terms.facts(&peeler.truths))
}

struct Peeler<'a> {
    terms: &'a mut Terms,
    nests: &'a Nests,
    open: &'a [usize],
    stage: Stage,
    done: Map<Term, Term>,
    /// What must hold for the folds to be written out rightly.
    truths: Vec<Term>,
}

impl Peeler<'_> {
    /// Every read of a nest, however deep, mentions its length.
    fn is_in_nest(&self, term: Term) -> bool {
        self.open
            .iter()
            .any(|&nest| self.terms.mentions(term, self.nests[nest].length))
    }

    fn term(&mut self, term: Term) -> Result<Term, Unknown> {
        if !self.is_in_nest(term) {
            return Ok(term);
        } else if let Some(&known) = self.done.get(&term) {
            return Ok(known);
        }
        let (op, arguments) = (self.terms[term].op, self.terms[term].arguments.clone());
        let special = match (op, self.terms.as_loop(term)) {
            (Op::Variable(length), _) => Some(self.length(term, length)),
            (Op::Sequence(op @ (SequenceOp::Cell | SequenceOp::Part)), _) => (self
                .row_of(arguments[0]))
            .map(|row| self.read(op, row, arguments[1]))
            .transpose()?,
            (_, Some(fold)) => self.unrolled(fold)?,
            _ => None,
        };
        let result = match special {
            Some(result) => result,
            None => {
                let arguments = arguments.into_iter().map(|argument| self.term(argument));
                let arguments = arguments.collect::<Result<_, _>>()?;
                self.terms.make(op, arguments)
            }
        };
        self.done.insert(term, result);
        Ok(result)
    }

    /// With the range that the stage leaves it, which decides many comparisons at once.
    fn length(&mut self, term: Term, length: Variable) -> Term {
        let nest = self
            .open
            .iter()
            .find(|&&nest| self.nests[nest].length == length);
        match nest.filter(|_| !self.stage.repeats) {
            Some(&nest) => self.terms.narrow(term, Range::new(0, self.slots(nest))),
            None => term,
        }
    }

    fn slots(&self, nest: usize) -> usize {
        self.nests[nest].slots_at(self.stage.slots).len()
    }

    fn row_of(&self, sequence: Term) -> Option<(Variable, Row)> {
        let Op::Sequence(SequenceOp::Unknown(variable)) = self.terms[sequence].op else {
            return None;
        };
        let row = self
            .nests
            .row(variable)
            .filter(|row| self.open.contains(&row.nest))?;
        Some((variable, row))
    }

    /// Takes apart a read from a pool. Also gives the row of its starts.
    fn split(
        &mut self,
        variable: Variable,
        address: Term,
    ) -> Result<((Variable, Row), PoolRead), Unknown> {
        let read = self.terms.pool_read(variable, address);
        read.and_then(|read| Some(((read.starts, self.nests.row(read.starts)?), read)))
            .ok_or_else(|| {
                Unknown("a place within an item cannot be traced to that item".to_owned())
            })
    }

    fn read(
        &mut self,
        op: SequenceOp,
        row: (Variable, Row),
        address: Term,
    ) -> Result<Term, Unknown> {
        let (mut outer, mut item) = (row, address);
        while outer.1.is_pooled {
            let (starts, read) = self.split(outer.0, item)?;
            (outer, item) = (starts, read.item);
        }
        let (item, last) = (self.term(item)?, self.slots(row.1.nest) - 1);
        let slot_of = |number: Number| number.clamp(Number::ZERO, last.into()).bits() as usize;
        let Range { low, high } = self.terms[item].range;
        let mut result = self.read_in(slot_of(high), op, row, address)?;
        for slot in (slot_of(low)..slot_of(high)).rev() {
            let (next, own) = (
                self.terms.constant(slot + 1),
                self.read_in(slot, op, row, address)?,
            );
            let is_here = self.terms.less(item, next);
            result = self.terms.choose(is_here, own, result);
        }
        Ok(result)
    }

    /// The read, if its item is this slot.
    fn read_in(
        &mut self,
        slot: usize,
        op: SequenceOp,
        (variable, row): (Variable, Row),
        address: Term,
    ) -> Result<Term, Unknown> {
        let twins = &self.nests[row.nest].slots_at(self.stage.slots)[slot];
        if !row.is_pooled {
            return Ok(match row.role {
                Role::Start => Term::ZERO,
                Role::Length | Role::Content => self.terms.variable(twins[&variable]),
            });
        }
        let sequence = self.terms.unknown_sequence(twins[&variable]);
        let (starts, PoolRead { item, offset, .. }) = self.split(variable, address)?;
        let (start, offset) = (
            self.read_in(slot, SequenceOp::Cell, starts, item)?,
            self.term(offset)?,
        );
        let place = self.terms.add(start, offset);
        Ok(self.terms.make(Op::Sequence(op), vec![sequence, place]))
    }

    /// `None` unless the fold runs over items.
    fn unrolled(&mut self, fold: Loop) -> Result<Option<Term>, Unknown> {
        let end = self.term(fold.end)?;
        if fold.step != Term::ONE || !self.is_in_nest(end) || !self.is_in_nest(fold.body) {
            return Ok(None);
        }
        let (start, extra) = (self.term(fold.start)?, self.term(fold.extra)?);
        let most = self.terms[end].range.high.max(Number::ZERO);
        let is_short = most <= (PLACES_PER_SLOT * self.stage.slots).into();
        let is_over_items = self.stage.repeats
            && !self.terms.has_sequence_op(end)
            && !self.terms.has_free_index(end)
            && self.terms[end]
                .variables
                .iter()
                .all(|&it| self.terms.length_limit(it).is_none() || self.is_nest(it));
        if !is_short && !is_over_items || self.terms[start].range.low.is_negative() {
            return Ok(None);
        }
        let (places, mut stretches) = (
            if is_short {
                most.bits() as usize
            } else {
                self.stage.slots + MARGIN
            },
            Vec::new(),
        );
        for place in 0..places {
            let from = self.terms.constant(place);
            let body = self.body_at(fold, from)?;
            stretches.push(Stretch {
                from,
                to: None,
                body,
                step: Term::ONE,
            });
        }
        if !is_short {
            stretches.extend(self.rest(fold, places, end)?);
        }
        let fold = Loop {
            start,
            end,
            extra,
            ..fold
        };
        Ok(Some(self.terms.unroll(
            fold,
            &stretches,
            true,
            &mut self.truths,
        )))
    }

    fn is_nest(&self, length: Variable) -> bool {
        self.open
            .iter()
            .any(|&nest| self.nests[nest].length == length)
    }

    fn body_at(&mut self, fold: Loop, place: Term) -> Result<Term, Unknown> {
        let body = self.terms.at(fold.body, fold.index, place);
        self.term(body)
    }

    /// The places from `first` on as one stretch, if the body is the same at all of them. Otherwise
    /// there must be none.
    fn rest(&mut self, fold: Loop, first: usize, end: Term) -> Result<Option<Stretch>, Unknown> {
        let later = self
            .terms
            .declare(Domain::Integer(Range::new(first, Terms::LENGTHS.high)));
        let (place, from) = (self.terms.variable(later), self.terms.constant(first));
        let known = self.truths.len();
        let (body, step) = (self.body_at(fold, place)?, Term::ONE);
        if self.terms.mentions(body, later) {
            self.truths.truncate(known);
            self.truths.push(self.terms.at_most(end, from));
            return Ok(None);
        }
        Ok(Some(match fold.kind {
            Fold::Last => {
                let last = self.terms.offset(end, -1);
                Stretch {
                    from: self.terms.max(last, from),
                    to: None,
                    body,
                    step,
                }
            }
            _ => Stretch {
                from,
                to: Some(end),
                body,
                step,
            },
        }))
    }
}
