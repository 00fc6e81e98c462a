//! Compiles folds. A search or a count becomes a [`Definition`] of its result.
//!
//! The result of `s.find(',')` is the marker that stands before a comma and after none, or else at
//! the end. A comparison is compiled with that marker free, and the definition then ties it down.

use std::rc::Rc;

use super::Compiler;
use super::sum::{Relation, Sum, interval_of};
use crate::regular::dfa::{Dfa, MAYBE, NO, Track, YES, verdict};
use cp_ir::term::{Fold, Loop, Op, Term, Terms};

/// The longest needle whose matches are counted without overlap.
const MAX_STRIDE: i128 = 12;

pub(super) struct Definition {
    name: Term,
    /// Holds where the marker, or the track of ticks, with this name is right.
    is_right: Dfa,
    pub(super) is_count: bool,
    /// How far the marker stands past the number, which may be -1.
    pub(super) shift: i128,
    /// [`MAYBE`] where the number is lower still.
    is_lower: Dfa,
}

impl Definition {
    /// What `dfa` says of the right marker or ticks.
    pub(super) fn put_into(&self, dfa: &Dfa) -> Dfa {
        match self.is_count {
            _ if dfa.as_constant().is_some() => dfa.clone(),
            true => dfa
                .and(&self.is_right)
                .exists_track(Track::Ticks(self.name)),
            false => dfa.and(&self.is_right).exists(self.name).or(&self.is_lower),
        }
    }
}

impl Compiler {
    pub(super) fn any(&mut self, terms: &mut Terms, fold: Loop) -> Dfa {
        let body = self.truth(terms, fold.body);
        self.hits(terms, fold, &body).exists(self.scratch[1])
    }

    /// That the second scratch marker is in the range of `fold`, and `body` holds there.
    pub(super) fn hits(&mut self, terms: &mut Terms, fold: Loop, body: &Dfa) -> Dfa {
        let here = self.scratch[1];
        let (is_early, is_in_time) = (
            self.less(terms, here, fold.start),
            self.less(terms, here, fold.end),
        );
        let body = body.renamed(terms.variable(fold.index), here);
        body.and(&is_in_time).and(&is_early.not())
    }

    pub(super) fn definition(&mut self, terms: &mut Terms, term: Term) -> Option<Rc<Definition>> {
        if let Some((known, receipt)) = self.definitions.get(&term) {
            self.ledger.reuse(*receipt);
            return known.clone();
        }
        self.ledger.open();
        let definition = self.define(terms, term).map(Rc::new);
        if let Some(receipt) = self.ledger.close() {
            self.definitions.insert(term, (definition.clone(), receipt));
        }
        definition
    }

    fn define(&mut self, terms: &mut Terms, name: Term) -> Option<Definition> {
        let (marker, fold) = (self.scratch[0], terms.as_loop(name));
        let shift = i128::from(fold.is_some_and(|fold| fold.kind == Fold::Last));
        let is_right = match fold {
            Some(fold) if matches!(fold.kind, Fold::Sum | Fold::Matches) => {
                return Some(Definition {
                    name,
                    is_right: self.ticks(terms, name, fold)?,
                    is_count: true,
                    shift,
                    is_lower: Dfa::constant(NO),
                });
            }
            _ if !self.is_position(terms, name) => return None,
            Some(fold) => self.search(terms, fold)?,
            None => {
                let arguments = terms[name].arguments.clone();
                let [then, otherwise] = [1, 2].map(|branch| {
                    let gap = Sum::difference(terms, arguments[branch], marker);
                    self.relation(terms, gap, Relation::Zero)
                });
                self.truth(terms, arguments[0]).choose(&then, &otherwise)
            }
        };
        let is_lower = match interval_of(terms, name).0 + shift {
            0.. => Dfa::constant(NO),
            _ => is_right.exists(marker).with_verdicts([MAYBE, MAYBE, NO]),
        };
        Some(Definition {
            name,
            is_right: is_right.renamed(marker, name),
            is_count: false,
            shift,
            is_lower,
        })
    }

    /// That the first scratch marker is where `fold` stops, or just after it for [`Fold::Last`].
    fn search(&mut self, terms: &mut Terms, fold: Loop) -> Option<Dfa> {
        let [marker, here, _] = self.scratch;
        let body = self.truth(terms, fold.body);
        let (is_found, nothing) = match fold.kind {
            Fold::Last => {
                let hits = self.hits(terms, fold, &body);
                let is_behind = self.less(terms, here, marker);
                let is_next = Sum::difference(terms, here, marker).offset(1);
                let is_next = self.relation(terms, is_next, Relation::Zero);
                let later = hits.and(&is_behind.not()).exists(here);
                (
                    hits.and(&is_next).exists(here).and(&later.not()),
                    fold.start,
                )
            }
            Fold::First => {
                let hits = self.hits(terms, fold, &body);
                let earlier = hits.and(&self.less(terms, here, marker)).exists(here);
                (hits.renamed(here, marker).and(&earlier.not()), fold.end)
            }
            _ => {
                let body = body.and(&self.starts_step(terms, fold)?);
                let hits = self.hits(terms, fold, &body);
                let end = terms.declare_index();
                let (end, body) = (terms.variable(end), terms.indicator(fold.body));
                let earlier = terms.fold(Loop {
                    kind: Fold::Sum,
                    end,
                    body,
                    extra: Term::ZERO,
                    ..fold
                });
                let gap = Sum::difference(terms, earlier, fold.extra);
                let has_rank = self
                    .relation(terms, gap, Relation::Zero)
                    .renamed(end, marker);
                (hits.renamed(here, marker).and(&has_rank), fold.end)
            }
        };
        let gap = Sum::difference(terms, nothing, marker);
        let is_at_end = self.relation(terms, gap, Relation::Zero);
        Some(is_found.or(&is_at_end.and(&is_found.exists(marker).not())))
    }

    /// That the ticks of the count `name` stand where `fold` adds one.
    fn ticks(&mut self, terms: &mut Terms, name: Term, fold: Loop) -> Option<Dfa> {
        let (0.., ..=1) = interval_of(terms, fold.body) else {
            return self.ticks_in_pieces(terms, name, fold);
        };
        let test = terms.by_cases(fold.body, &mut |terms, value| terms.is(value, 1));
        let is_visited = match (terms[fold.step].op, &terms[fold.step].arguments[..]) {
            // After a match, the rest of it is skipped.
            (Op::Choose, &[is_match, stride, Term::ONE]) if is_match == test => {
                let stride = interval_of(terms, stride);
                if stride.0 != stride.1 || stride.0 > MAX_STRIDE {
                    return None;
                }
                let mut is_free = Dfa::constant(YES);
                for back in 1..stride.0 {
                    let index = terms.variable(fold.index);
                    let before = Sum::of(terms, index).offset(-back);
                    let is_outside = self.relation(terms, before.clone(), Relation::Negative);
                    let is_ticked = self.is_ticked(terms, name, &before);
                    is_free = is_free.and(&is_outside.or(&is_ticked.not()));
                }
                is_free
            }
            _ => self.starts_step(terms, fold)?,
        };
        let body = self.truth(terms, test).and(&is_visited);
        let hits = self.hits(terms, fold, &body);
        Some(self.ticks_at(terms, name, &hits))
    }

    /// The same for a sum of the lengths of pieces, or of counts in them. Pieces that overlap would
    /// need two ticks at one place.
    fn ticks_in_pieces(&mut self, terms: &mut Terms, name: Term, fold: Loop) -> Option<Dfa> {
        let [other, here, inner] = self.scratch;
        let (keep, amount) = match (terms[fold.body].op, &terms[fold.body].arguments[..]) {
            (Op::Choose, &[keep, amount, Term::ZERO]) => (keep, Sum::of(terms, amount)),
            _ => (Term::TRUE, Sum::of(terms, fold.body)),
        };
        let is_inside = match amount.parts[..] {
            _ if amount.constant != 0 || fold.step != Term::ONE => return None,
            [(count, 1)] => {
                let count = terms.as_loop(count).filter(|it| it.kind == Fold::Sum)?;
                (interval_of(terms, count.body).1 <= 1).then_some(())?;
                let test = terms.by_cases(count.body, &mut |terms, value| terms.is(value, 1));
                let body = self
                    .truth(terms, test)
                    .and(&self.starts_step(terms, count)?);
                self.hits(terms, count, &body).renamed(here, inner)
            }
            [(end, 1), (start, -1)] | [(start, -1), (end, 1)]
                if self.is_position(terms, start) && self.is_position(terms, end) =>
            {
                self.less(terms, inner, end)
                    .and(&self.less(terms, inner, start).not())
            }
            _ => return None,
        };
        let body = self.truth(terms, keep).and(&is_inside);
        let covers = self.hits(terms, fold, &body);
        let earlier = covers
            .renamed(here, other)
            .and(&self.less(terms, other, here))
            .exists(other);
        let overlap = earlier.and(&covers).exists(here).exists(inner);
        let is_right = self.ticks_at(terms, name, &covers.exists(here).renamed(inner, here));
        Some(overlap.choose(&Dfa::constant(MAYBE), &is_right))
    }

    /// That the ticks of `name` stand at just those places of the second scratch marker that `hits` has.
    fn ticks_at(&mut self, terms: &mut Terms, name: Term, hits: &Dfa) -> Dfa {
        let here = self.scratch[1];
        let is_ticked = self.is_ticked(terms, name, &Sum::of(terms, here));
        is_ticked.choose(&hits.not(), hits).exists(here).not()
    }

    fn is_ticked(&mut self, terms: &mut Terms, name: Term, index: &Sum) -> Dfa {
        let tests = [(index.constant, Box::from([NO, YES]))];
        self.window(terms, Track::Ticks(name), index, &tests)
    }

    /// That `fold` visits its index, if it steps by one or over whole characters.
    fn starts_step(&mut self, terms: &mut Terms, fold: Loop) -> Option<Dfa> {
        if fold.step == Term::ONE {
            return Some(Dfa::constant(YES));
        }
        let (text, index) = &*self.stepped_text(terms, fold)?;
        let starts = self.alphabet.letters.iter().map(|it| verdict(it.part == 0));
        let tests = [(0, starts.collect())];
        Some(self.window(terms, Track::Text(*text), index, &tests))
    }

    /// The cell whose width is the step of `fold`, if that is the one at its index.
    pub(super) fn stepped_text(
        &mut self,
        terms: &mut Terms,
        fold: Loop,
    ) -> Option<Rc<super::cells::Place>> {
        let (step, index) = (self.reading(terms, fold.step)?, terms.variable(fold.index));
        let widths = self.alphabet.letters.iter().map(|it| it.width as i128);
        let is_width = widths
            .zip(&*step.table)
            .all(|(width, it)| *it == (width, width));
        (is_width && step.place.1 == Sum::of(terms, index)).then_some(step.place)
    }
}
