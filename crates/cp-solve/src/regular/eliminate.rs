//! Writes one variable in terms of others, so that automata can prove a conflict that is not regular.
//!
//! | where a fact says | the others get |
//! |---|---|
//! | `text.ends_with(word)`, or that `word` stands elsewhere in `text` | `text[p..q]` for `word` |
//! | `text.split(' ').any(\|w\| w.len() > width)` | that word's length, less 1 and some `d`, for `width` |
//!
//! `p`, `q`, `d` and the place of the word are new markers. Then "no line is longer than `width`"
//! compares the word with the line around it, which a counter can do at any length.

use super::compile::{Sum, is_marker};
use cp_ir::term::{Domain, Fold, Loop, Map, Op, SequenceOp, Term, Terms, Variable};

/// With more ways than this to eliminate a variable, none is tried.
const MAX_WAYS: usize = 6;

#[derive(Default)]
pub(super) struct Eliminator {
    /// New variables, by the term that they are for and their role there.
    markers: Map<(Term, Role), Term>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Place,
    Start,
    End,
    Margin,
}

/// A truth that says where a text stands in another.
struct Embedding {
    part: Term,
    length: Variable,
    whole: Term,
    offset: Term,
}

impl Eliminator {
    /// Lists of facts, each of which has a solution if `facts` do.
    pub(super) fn ways(&mut self, terms: &mut Terms, facts: &[Term]) -> Vec<Vec<Term>> {
        let mut ways = Vec::new();
        for &fact in facts
            .iter()
            .filter(|&&it| terms.has_sequence_op(it))
            .collect::<Vec<_>>()
        {
            let opened = self.opened(terms, fact);
            for &source in &opened {
                let mut others = [facts, &opened].concat();
                others.retain(|&it| it != fact && it != source);
                let way = match embedding(terms, source, &others) {
                    Some(embedding) => Some(self.without_text(terms, source, &embedding, &others)),
                    None => self.without_number(terms, source, &others),
                };
                ways.extend(way.map(|truths| terms.facts(&truths)));
            }
        }
        if ways.len() > MAX_WAYS {
            Vec::new()
        } else {
            ways
        }
    }

    fn marker(&mut self, terms: &mut Terms, owner: Term, role: Role) -> Term {
        *self.markers.entry((owner, role)).or_insert_with(|| {
            let variable = terms.declare(Domain::Integer(Terms::LENGTHS));
            terms.variable(variable)
        })
    }

    /// What `fact` says, with a name for the place that it says there is.
    fn opened(&mut self, terms: &mut Terms, fact: Term) -> Vec<Term> {
        let Some(fold) = terms.as_loop(fact).filter(|it| it.kind == Fold::Any) else {
            return vec![fact];
        };
        let place = self.marker(terms, fact, Role::Place);
        let truths = [
            terms.is_between(fold.start, place, fold.end),
            terms.at(fold.body, fold.index, place),
        ];
        terms.facts(&truths)
    }

    /// `others` without a number that `source` compares with some measure of a text.
    fn without_number(
        &mut self,
        terms: &mut Terms,
        source: Term,
        others: &[Term],
    ) -> Option<Vec<Term>> {
        let is_negated = terms[source].op == Op::Not;
        let comparison = if is_negated {
            terms[source].arguments[0]
        } else {
            source
        };
        let (op, &[a, b]) = (terms[comparison].op, &terms[comparison].arguments[..]) else {
            return None;
        };
        // That which is zero, or else is not negative.
        let mut sum = match (op, is_negated) {
            (Op::Equal, false) | (Op::Less, true) => Sum::difference(terms, a, b),
            (Op::Less, false) => Sum::difference(terms, b, a).offset(-1),
            _ => return None,
        };
        let is_parameter = |&&(part, factor): &&(Term, i128)| {
            factor.abs() == 1
                && is_marker(terms, part)
                && terms.length_limit(terms[part].variables[0]).is_none()
                && !self.markers.values().any(|&it| it == part)
        };
        let &(number, factor) = sum.parts.iter().find(is_parameter)?;
        let variable = terms[number].variables[0];
        let is_shared = |&it: &Term| terms.has_sequence_op(it) && terms.mentions(it, variable);
        sum = sum.without(number);
        if !others.iter().any(is_shared)
            || sum.parts.iter().any(|it| terms.mentions(it.0, variable))
        {
            return None;
        }
        let margin = match op {
            Op::Equal => Term::ZERO,
            _ => self.marker(terms, source, Role::Margin),
        };
        let rest = sum.term(terms);
        let value = if factor > 0 {
            terms.subtract(margin, rest)
        } else {
            terms.subtract(rest, margin)
        };
        let (mut truths, mut done) = (vec![terms.at_most(Term::ZERO, value)], Map::default());
        truths.extend(
            others
                .iter()
                .map(|&it| terms.substitute(it, variable, value, &mut done)),
        );
        Some(truths)
    }

    fn without_text(
        &mut self,
        terms: &mut Terms,
        source: Term,
        embedding: &Embedding,
        others: &[Term],
    ) -> Vec<Term> {
        let [start, end] = [Role::Start, Role::End].map(|role| self.marker(terms, source, role));
        let mut truths = vec![
            terms.equal(start, embedding.offset),
            terms.at_most(start, end),
        ];
        for place in [start, end] {
            let part = terms.part(embedding.whole, place);
            truths.push(terms.is(part, 0));
        }
        truths.extend(others);
        let rule = &mut |terms: &mut Terms, term: Term, arguments: &[Term]| match terms[term].op {
            Op::Variable(variable) if variable == embedding.length => {
                Some(terms.subtract(end, start))
            }
            op @ Op::Sequence(SequenceOp::Cell | SequenceOp::Part)
                if terms[term].arguments[0] == embedding.part =>
            {
                let index = terms.add(arguments[1], start);
                Some(terms.make(op, vec![embedding.whole, index]))
            }
            op @ Op::Sequence(SequenceOp::Fold(..)) => {
                let fold = terms.make(op, arguments.to_vec());
                Some(moved(terms, fold, start))
            }
            Op::Choose => lifted(terms, arguments, start),
            _ => None,
        };
        terms.rewrite(&truths, |terms, it| !terms[it].variables.is_empty(), rule)
    }
}

/// What `truth` says if it compares all of one text, cell by cell, with a stretch of another.
fn embedding(terms: &mut Terms, truth: Term, others: &[Term]) -> Option<Embedding> {
    let negated = |term: Term| (terms[term].op == Op::Not).then(|| terms[term].arguments[0]);
    let fold = terms
        .as_loop(negated(truth)?)
        .filter(|it| it.kind == Fold::Any && it.start == Term::ZERO)?;
    let sides = negated(fold.body).filter(|&it| terms[it].op == Op::Equal)?;
    let read = |side: usize| {
        let cell = &terms[terms[sides].arguments[side]];
        (cell.op == Op::Sequence(SequenceOp::Cell)).then(|| (cell.arguments[0], cell.arguments[1]))
    };
    let (a, b, index) = (read(0)?, read(1)?, terms.variable(fold.index));
    for ((part, own_place), (whole, place)) in [(a, b), (b, a)] {
        let info = |text: Term| match terms[text].op {
            Op::Sequence(SequenceOp::Unknown(text)) => {
                terms.sequence_info(text).filter(|it| it.is_text)
            }
            _ => None,
        };
        let (length, _) = (info(part)?.length, info(whole)?);
        let name = terms.variable(length);
        let gaps = [
            Sum::difference(terms, fold.end, name),
            Sum::difference(terms, name, fold.end),
        ];
        let says_so = |&it: &Term| match (terms[it].op, &terms[it].arguments[..]) {
            (Op::Equal, &[a, b]) => gaps.contains(&Sum::difference(terms, a, b)),
            _ => false,
        };
        let is_all = gaps[0] == Sum::default() || others.iter().any(says_so);
        let offset = Sum::difference(terms, place, index).term(terms);
        if is_all && part != whole && own_place == index && !terms.mentions(offset, fold.index) {
            return Some(Embedding {
                part,
                length,
                whole,
                offset,
            });
        }
    }
    None
}

/// `term` with the same value, but running over `index + start` if it is a fold that reads there.
fn moved(terms: &mut Terms, term: Term, start: Term) -> Term {
    let Some(fold) = terms.as_loop(term) else {
        return term;
    };
    let index = terms.variable(fold.index);
    let reads_there = |&it: &Term| {
        terms[it].op == Op::Sequence(SequenceOp::Cell) && {
            let place = Sum::of(terms, terms[it].arguments[1]);
            place.parts.contains(&(index, 1)) && place.parts.contains(&(start, 1))
        }
    };
    if !terms
        .reachable(&[fold.body, fold.step])
        .iter()
        .any(reads_there)
    {
        return term;
    }
    let before = terms.subtract(index, start);
    let inner = [fold.body, fold.step].map(|it| terms.at(it, fold.index, before));
    let lift = &mut |terms: &mut Terms, term: Term, arguments: &[Term]| {
        (terms[term].op == Op::Choose).then(|| lifted(terms, arguments, start))?
    };
    let inner = terms.rewrite(&inner, Terms::has_free_index, lift);
    let [first, end] = [fold.start, fold.end].map(|it| shifted(terms, it, start));
    let result = terms.fold(Loop {
        start: first,
        end,
        body: inner[0],
        step: inner[1],
        ..fold
    });
    match fold.kind {
        Fold::First | Fold::Last | Fold::Seek => terms.subtract(result, start),
        _ => result,
    }
}

/// A choice between numbers that count from `start`, as one between places less `start`.
fn lifted(terms: &mut Terms, arguments: &[Term], start: Term) -> Option<Term> {
    let counts_from_start = |&it: &Term| Sum::of(terms, it).parts.contains(&(start, -1));
    arguments[1..].iter().any(counts_from_start).then_some(())?;
    let [then, otherwise] = [1, 2].map(|branch| shifted(terms, arguments[branch], start));
    let place = terms.choose(arguments[0], then, otherwise);
    Some(terms.subtract(place, start))
}

fn shifted(terms: &mut Terms, term: Term, by: Term) -> Term {
    let sum = terms.add(term, by);
    Sum::of(terms, sum).term(terms)
}
