//! Truths about cells and folds that hold for every sequence, chosen to bear on some facts.
//!
//! This is quantifier instantiation. What a fold says of all its places is stated at the places that
//! the facts single out, and at those where other folds find something. If `p` is the first place
//! with a zero and the facts read `v[3]`, the lemmas are `p < len => v[p] == 0` and
//! `3 < len && v[3] == 0 => p <= 3`.

use cp_ir::term::{Domain, Fold, Loop, Map, Op, SequenceOp, Set, Subject, Term, Terms};

/// Any two reads are compared, so a round that makes more is dropped. It is dropped whole, since
/// the order of terms may differ between machines.
const MAX_READS: usize = 72;
const MAX_FOLDS: usize = 120;
/// A fold that reads more cells at once is lined up with others only by its first.
const FEW_READS: usize = 2;

/// How much is stated. Each has all that the one before has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Depth {
    /// What each fold says of its own result.
    Alone,
    /// And of the places that others read.
    Applied,
    /// And how counts and patterns bear on each other, and what follows from a rule for neighbours.
    Thorough,
}

pub(super) type FreePlaces = Map<Term, [Term; 2]>;

pub(super) struct Lemmas<'a> {
    pub(super) terms: &'a mut Terms,
    free_places: &'a mut FreePlaces,
    found: Found,
}

#[derive(Clone, Default)]
struct Found {
    truths: Vec<Term>,
    seen: Set<Term>,
    /// Those that depend on no index.
    folds: Vec<Term>,
    /// How many of `folds` have been described.
    described: usize,
    /// Sequences and places.
    reads: Vec<(Term, Term)>,
    parts: Vec<(Term, Term)>,
    applied: Set<(Term, Term)>,
    /// Folds that others describe well enough, so that they bring in no more places.
    minor: Set<Term>,
}

pub(super) fn lemmas(
    terms: &mut Terms,
    free_places: &mut FreePlaces,
    facts: &[Term],
    depth: Depth,
) -> Vec<Term> {
    let is_thorough = depth == Depth::Thorough;
    let mut lemmas = Lemmas {
        terms,
        free_places,
        found: Found::default(),
    };
    facts.iter().for_each(|&fact| lemmas.discover(fact));
    let stated = lemmas.found.folds.clone();
    lemmas.round(|_| {});
    let mut chains = Vec::new();
    if is_thorough {
        lemmas.round(|lemmas| {
            lemmas.relate_counts(&stated);
            lemmas.relate_languages(&stated);
        });
        lemmas.round(|lemmas| chains = lemmas.chains(&stated));
        lemmas.round(|lemmas| lemmas.find_second_members(&stated));
    }
    for _ in 0..depth as usize {
        lemmas.round(|lemmas| lemmas.apply_everywhere(is_thorough));
    }
    let reads = lemmas.found.reads.clone();
    lemmas.round(|lemmas| chains.iter().for_each(|chain| lemmas.follow(chain, &reads)));
    lemmas.relate_reads();
    lemmas.found.truths
}

impl Lemmas<'_> {
    pub(super) fn state(&mut self, truth: Term) {
        self.discover(truth);
        self.found.truths.push(truth);
    }

    pub(super) fn state_if(&mut self, premise: Term, conclusion: Term) {
        let truth = self.terms.implies(premise, conclusion);
        self.state(truth);
    }

    pub(super) fn state_equal(&mut self, a: Term, b: Term) {
        let truth = self.terms.equal(a, b);
        self.state(truth);
    }

    /// Leaves `fold` without the usual lemmas, unless it has them already.
    pub(super) fn mark_minor(&mut self, fold: Term) {
        if !self.found.seen.contains(&fold) {
            self.found.minor.insert(fold);
        }
    }

    /// Whether `body` holds anywhere in the range of `fold`.
    pub(super) fn anywhere(&mut self, fold: Loop, body: Term) -> Term {
        self.terms
            .fold(Loop::new(Fold::Any, fold.index, fold.start, fold.end, body))
    }

    /// Two places that nothing else says anything of, and that are the same whenever `owner` asks.
    pub(super) fn places_for(&mut self, owner: Term) -> [Term; 2] {
        *self.free_places.entry(owner).or_insert_with(|| {
            [(); 2].map(|()| {
                let place = self.terms.declare(Domain::Integer(Terms::LENGTHS));
                self.terms.variable(place)
            })
        })
    }

    pub(super) fn discover(&mut self, term: Term) {
        if !self.terms.has_sequence_op(term) || !self.found.seen.insert(term) {
            return;
        }
        let node = self.terms[term].clone();
        node.arguments
            .iter()
            .for_each(|&argument| self.discover(argument));
        match node.op {
            _ if self.terms.has_free_index(term) => {}
            Op::Sequence(SequenceOp::Fold(..)) => self.found.folds.push(term),
            Op::Sequence(op @ (SequenceOp::Cell | SequenceOp::Part))
                if self.terms.as_literal_sequence(node.arguments[0]).is_none() =>
            {
                let read = (node.arguments[0], self.terms.normalised(node.arguments[1]));
                let Found { reads, parts, .. } = &mut self.found;
                reads.extend((!reads.contains(&read)).then_some(read));
                parts.extend((op == SequenceOp::Part && !parts.contains(&read)).then_some(read));
            }
            _ => {}
        }
    }

    /// Does `work`, and describes the folds that it brings in.
    fn round(&mut self, work: impl FnOnce(&mut Self)) {
        let before = self.found.clone();
        work(self);
        while let Some(&term) = self
            .found
            .folds
            .get(self.found.described)
            .filter(|_| self.found.folds.len() <= MAX_FOLDS)
        {
            self.found.described += 1;
            self.describe(term);
        }
        if self.found.reads.len() > MAX_READS.max(before.reads.len() + MAX_READS / 4)
            || self.found.folds.len() > MAX_FOLDS
        {
            self.found = before;
        }
    }

    fn describe(&mut self, term: Term) {
        let fold = self.terms.as_loop(term).expect("a fold");
        match fold.kind {
            _ if self.found.minor.contains(&term) => {}
            Fold::Any => {
                let first = self.terms.fold(Loop {
                    kind: Fold::First,
                    ..fold
                });
                let is_found = self.terms.precedes(first, fold.end);
                self.state_equal(term, is_found);
            }
            Fold::First | Fold::Last => {
                let none = match fold.kind {
                    Fold::First => fold.end,
                    _ => self.terms.offset(fold.start, -1),
                };
                let (is_some, is_hit) = (self.terms.differs(term, none), self.is_hit(fold, term));
                self.state_if(is_some, is_hit);
            }
            Fold::Seek => {
                let once = self.terms.indicator(fold.body);
                let [total, before] = [fold.end, term].map(|end| {
                    self.terms.fold(Loop {
                        kind: Fold::Sum,
                        body: once,
                        end,
                        extra: Term::ZERO,
                        ..fold
                    })
                });
                let exists = self.terms.is_between(Term::ZERO, fold.extra, total);
                let found = [
                    self.is_hit(fold, term),
                    self.terms.equal(before, fold.extra),
                ];
                let (found, missing) = (self.terms.all(found), self.terms.equal(term, fold.end));
                let truth = self.terms.choose(exists, found, missing);
                self.state(truth);
            }
            Fold::Least | Fold::Greatest => {
                let (is_changed, is_it) = (
                    self.terms.differs(term, fold.extra),
                    self.terms.equal(fold.body, term),
                );
                let is_attained = self.anywhere(fold, is_it);
                self.state_if(is_changed, is_attained);
            }
            Fold::Sum | Fold::Matches => self.describe_sum(term, fold),
            Fold::Accepts(id) => self.describe_language(term, fold, id),
            Fold::Floats(..) => {}
        }
    }

    /// Whether `place` is in the range of `fold`, and the body holds there.
    pub(super) fn is_hit(&mut self, fold: Loop, place: Term) -> Term {
        let tests = [
            self.terms.is_between(fold.start, place, fold.end),
            self.terms.at(fold.body, fold.index, place),
        ];
        self.terms.all(tests)
    }

    /// The indices at which `fold` reads what is read elsewhere, and its two ends.
    fn places(&mut self, fold: Loop, reads: &[(Term, Term)]) -> Vec<Term> {
        let (mut probes, _) = self.terms.probes(fold);
        probes.retain(|probe| matches!(probe.subject, Subject::Cell(_)));
        if probes.len() > FEW_READS {
            let least = probes.iter().map(|probe| probe.offset.constant).min();
            probes.retain(|probe| Some(probe.offset.constant) == least);
        }
        let mut places = vec![
            self.terms.normalised(fold.start),
            self.terms.offset(fold.end, -1),
        ];
        for probe in probes {
            let offset = self.terms.of_linear(&probe.offset);
            for &(_, place) in reads
                .iter()
                .filter(|read| Subject::Cell(read.0) == probe.subject)
            {
                places.push(probe.index_at(self.terms, place, offset));
            }
        }
        places.sort_unstable();
        places.dedup();
        places
    }

    fn apply_everywhere(&mut self, is_thorough: bool) {
        let reads = self.found.reads.clone();
        for term in self.found.folds.clone() {
            let fold = self.terms.as_loop(term).expect("a fold");
            let places = self.places(fold, &reads);
            for &place in &places {
                if self.found.applied.insert((term, place)) {
                    self.apply(term, fold, place);
                }
            }
            if is_thorough && self.found.applied.insert((term, term)) {
                self.count_places(term, fold, &places);
            }
        }
    }

    fn apply(&mut self, term: Term, fold: Loop, place: Term) {
        let (premise, is_wrong) = match fold.kind {
            _ if self.found.minor.contains(&term) => return,
            Fold::First => (self.is_hit(fold, place), self.terms.precedes(place, term)),
            Fold::Last => (self.is_hit(fold, place), self.terms.precedes(term, place)),
            Fold::Least | Fold::Greatest => {
                let value = self.terms.at(fold.body, fold.index, place);
                let (low, high) = if fold.kind == Fold::Least {
                    (term, value)
                } else {
                    (value, term)
                };
                (
                    self.terms.is_between(fold.start, place, fold.end),
                    self.terms.less(high, low),
                )
            }
            _ => return,
        };
        let is_right = self.terms.not(is_wrong);
        self.state_if(premise, is_right);
    }

    /// One place has one value, and a byte lies within its character.
    fn relate_reads(&mut self) {
        let Found { reads, parts, .. } = self.found.clone();
        for (op, reads) in [(SequenceOp::Cell, &reads), (SequenceOp::Part, &parts)] {
            for (position, &(sequence, p)) in reads.iter().enumerate() {
                for &(_, q) in reads[..position].iter().filter(|read| read.0 == sequence) {
                    let is_same_place = self.terms.coincides(p, q);
                    if is_same_place != Term::FALSE {
                        let [a, b] = [p, q]
                            .map(|place| self.terms.make(Op::Sequence(op), vec![sequence, place]));
                        let is_same = self.terms.equal(a, b);
                        self.found
                            .truths
                            .push(self.terms.implies(is_same_place, is_same));
                    }
                }
            }
        }
        for (sequence, place) in parts {
            let (c, part) = (
                self.terms.cell(sequence, place),
                self.terms.part(sequence, place),
            );
            let (width, room) = (self.terms.width(c), self.terms.max(place, Term::ZERO));
            self.found
                .truths
                .extend([self.terms.less(part, width), self.terms.at_most(part, room)]);
        }
    }
}
