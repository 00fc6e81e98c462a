//! The numbers, characters and words that conditions mention. Code that treats one of them
//! specially in one place tends to do so in others.

use std::collections::BTreeSet;

use cp_ir::condition::{ConditionId, Conditions};
use cp_ir::term::{Domain, Evaluator, Fold, Number, Op, SequenceOp, Term, Terms};

/// A regular expression's class with more ranges than this is a Unicode table.
const FEW_RANGES: usize = 16;

#[derive(Default)]
pub(super) struct Vocabulary {
    pub(super) numbers: Vec<Number>,
    /// Characters that a condition looks for.
    pub(super) marks: Vec<char>,
    /// Characters at and beside the ends of the ranges that conditions test.
    pub(super) borders: Vec<char>,
    pub(super) words: Vec<String>,
}

impl Vocabulary {
    pub(super) fn of(conditions: &Conditions, stated: &[ConditionId]) -> Self {
        let terms = &conditions.terms;
        let roots: Vec<Term> = stated.iter().map(|&id| conditions.get(id).value).collect();
        let mut found = Vocabulary::default();
        for term in terms.reachable(&roots) {
            found.add(terms, term);
        }
        Vocabulary {
            numbers: Vec::from_iter(BTreeSet::from_iter(found.numbers)),
            marks: Vec::from_iter(BTreeSet::from_iter(found.marks)),
            borders: Vec::from_iter(BTreeSet::from_iter(found.borders)),
            words: Vec::from_iter(BTreeSet::from_iter(found.words)),
        }
    }

    fn add(&mut self, terms: &Terms, term: Term) {
        let node = &terms[term];
        let is_float = |&variable| matches!(terms.domain(variable), Domain::Float(_));
        match node.op {
            Op::And => self.words.extend(spelt_word(terms, &node.arguments)),
            Op::Sequence(SequenceOp::Literal(_)) => {
                let runs = terms.as_literal_sequence(term).map(|it| it.starts());
                let letters = runs.into_iter().flatten();
                self.marks
                    .extend(letters.filter_map(|run| character(run.1)));
            }
            Op::Sequence(SequenceOp::Fold(Fold::Accepts(id), _)) => {
                let classes = terms.automaton(id).classes.iter();
                for range in classes.filter(|class| class.len() <= FEW_RANGES).flatten() {
                    if range.high - range.low < 2.into() {
                        self.marks
                            .extend([range.low, range.high].into_iter().filter_map(character));
                    } else {
                        self.add_border(range.low);
                        self.add_border(range.high);
                    }
                }
            }
            _ if node.variables.iter().any(is_float) => {}
            Op::Equal | Op::Less if node.arguments.iter().any(|&it| is_character(terms, it)) => {
                for number in node
                    .arguments
                    .iter()
                    .filter_map(|&it| terms.as_constant(it))
                {
                    match node.op {
                        Op::Equal => self.marks.extend(character(number)),
                        _ => self.add_border(number),
                    }
                }
            }
            Op::Equal
            | Op::Less
            | Op::Add
            | Op::Subtract
            | Op::Multiply
            | Op::Divide
            | Op::Remainder => {
                let constants = node
                    .arguments
                    .iter()
                    .filter_map(|&it| terms.as_constant(it));
                self.numbers
                    .extend(constants.filter(|it| it.is_exact() && it.abs() > 2.into()));
            }
            _ => {}
        }
    }

    fn add_border(&mut self, end: Number) {
        let beside = [end - Number::ONE, end, end + Number::ONE];
        let characters = beside.into_iter().filter_map(character);
        self.borders.extend(characters.filter(char::is_ascii));
    }
}

pub(super) fn character(code: Number) -> Option<char> {
    char::from_u32(u32::try_from(code.bits()).ok()?)
}

/// Whether `term` is a character, or an item of a sequence of bytes.
fn is_character(terms: &Terms, term: Term) -> bool {
    match terms[term].op {
        Op::Variable(variable) => terms.domain(variable) == Domain::Char,
        Op::Sequence(SequenceOp::Byte) => true,
        Op::Sequence(SequenceOp::Cell) => {
            let high = terms[term].range.high;
            high == char::MAX.into() || high == 255.into()
        }
        _ => false,
    }
}

/// `s.contains("ab")` is translated to `s[i] == 'a' && s[i + 1] == 'b'`. This reads "ab" back.
fn spelt_word(terms: &Terms, parts: &[Term]) -> Option<String> {
    let mut letters = Vec::new();
    for &part in parts.iter().filter(|&&part| terms[part].op == Op::Equal) {
        let [a, b] = [0, 1].map(|side| terms[part].arguments[side]);
        for (cell, letter) in [(a, b), (b, a)] {
            if terms[cell].op == Op::Sequence(SequenceOp::Cell) && is_character(terms, cell) {
                let letter = terms.as_constant(letter).and_then(character);
                letters.extend(letter.map(|letter| (terms[cell].arguments[1], letter)));
            }
        }
    }
    if letters.len() < 2 {
        return None;
    }
    let mut zeros = Evaluator::default();
    zeros.set_fuel(1_000);
    letters.sort_by_cached_key(|&(place, _)| zeros.value(terms, place));
    letters.dedup_by(|next, last| next.1 == last.1 && !last.1.is_ascii());
    Some(letters.into_iter().map(|(_, letter)| letter).collect())
}
