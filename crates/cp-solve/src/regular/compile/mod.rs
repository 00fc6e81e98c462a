//! Turns truths about texts into automata, from the leaves up, as Büchi's theorem does.
//!
//! | term | automaton |
//! |---|---|
//! | a test of one cell | looks at the letter after a marker: `cells`, `windows` |
//! | a comparison of two cells | remembers a little of the first: `apart` |
//! | a comparison of positions and counts | a counter: `numbers`, `counter` |
//! | `any` | the projection of its index |
//! | a search or a count | says where its result stands, and is projected once that is used: `folds` |
//! | a pattern, or a parsed number | scans from one marker to another: `scanners` |
//!
//! Whatever else it meets is [`MAYBE`], so a verdict of yes or no is always right.

mod apart;
mod cells;
mod counter;
mod folds;
mod ledger;
mod numbers;
mod scanners;
mod sum;
mod windows;

use std::rc::Rc;

use cells::{Reading, Table, TableKey};
use folds::Definition;
use ledger::{Ledger, Receipt};
pub(super) use numbers::is_marker;
use sum::Relation;
pub(super) use sum::Sum;
pub(super) use windows::{Comparison, Letters};

use super::alphabet::Alphabet;
use super::dfa::{Dfa, MAYBE, NO, YES, verdict};
use cp_ir::term::{Fold, Map, Op, SequenceOp, Term, Terms};

#[derive(Clone, PartialEq, Eq, Hash)]
enum Part {
    Truth(Term),
    Relation(Sum, Relation),
}

pub(super) struct Compiler {
    pub(super) alphabet: Rc<Alphabet>,
    /// Those that [`Track::Comparison`](super::dfa::Track::Comparison) counts.
    pub(super) comparisons: Vec<Comparison>,
    /// Markers that stand for no term. Each is projected by the function that brings it in.
    scratch: [Term; 3],
    /// How far counters follow a total that can turn back.
    slack: i128,
    plain_tables: [Table; 2],
    /// That of a text's bytes, once they have been read.
    byte_table: Option<Table>,
    tables: Map<TableKey, Table>,
    readings: Map<Term, Option<Reading>>,
    automata: Map<Part, (Dfa, Receipt)>,
    definitions: Map<Term, (Option<Rc<Definition>>, Receipt)>,
    ledger: Ledger,
    positions: Map<Term, bool>,
}

impl Compiler {
    pub(super) fn new(terms: &mut Terms, alphabet: Rc<Alphabet>, slack: i128) -> Compiler {
        Compiler {
            slack,
            plain_tables: cells::plain_tables(&alphabet.letters),
            alphabet,
            byte_table: None,
            comparisons: Vec::new(),
            scratch: [(); 3].map(|()| {
                let index = terms.declare_index();
                terms.variable(index)
            }),
            tables: Map::default(),
            readings: Map::default(),
            automata: Map::default(),
            ledger: Ledger::default(),
            definitions: Map::default(),
            positions: Map::default(),
        }
    }

    /// Its markers are variables of `fact`.
    pub(super) fn fact(&mut self, terms: &mut Terms, fact: Term) -> Dfa {
        self.ledger.start_fact();
        let dfa = self.truth(terms, fact);
        match self.ledger.is_overdrawn() {
            true => Dfa::constant(MAYBE),
            false => dfa,
        }
    }

    /// The free indices of `term` are markers too.
    fn truth(&mut self, terms: &mut Terms, term: Term) -> Dfa {
        self.automaton(terms, Part::Truth(term))
    }

    fn automaton(&mut self, terms: &mut Terms, part: Part) -> Dfa {
        if self.ledger.is_overdrawn() {
            return Dfa::constant(MAYBE);
        } else if let Some((known, receipt)) = self.automata.get(&part) {
            self.ledger.reuse(*receipt);
            return known.clone();
        }
        self.ledger.open();
        let dfa = match &part {
            Part::Truth(term) => self.compile(terms, *term),
            Part::Relation(sum, relation) => self.relate(terms, sum, *relation),
        };
        if let Some(receipt) = self.ledger.close() {
            self.automata.insert(part, (dfa.clone(), receipt));
        }
        dfa
    }

    fn compile(&mut self, terms: &mut Terms, term: Term) -> Dfa {
        let (op, arguments) = (terms[term].op, terms[term].arguments.clone());
        if op == Op::Not {
            return self.truth(terms, arguments[0]).not();
        } else if let Some(reading) = self.reading(terms, term) {
            return self.test_cells(terms, &[(reading, true)]);
        }
        match op {
            Op::Truth(holds) => Dfa::constant(verdict(holds)),
            Op::And => self.all(terms, &arguments, true),
            Op::Or => self.all(terms, &arguments, false).not(),
            Op::Choose => {
                let [test, then, otherwise] = [0, 1, 2].map(|at| self.truth(terms, arguments[at]));
                test.choose(&then, &otherwise)
            }
            Op::Less | Op::Equal => {
                let relation = match op {
                    Op::Less => Relation::Negative,
                    _ => Relation::Zero,
                };
                let sum = Sum::difference(terms, arguments[0], arguments[1]);
                self.relation(terms, sum, relation)
            }
            Op::InClass(class) if terms[arguments[0]].op == Op::Choose => {
                let is_in = &mut |terms: &mut Terms, c| terms.in_char_class(class, c);
                let cases = terms.by_cases(arguments[0], is_in);
                self.truth(terms, cases)
            }
            Op::Sequence(SequenceOp::Fold(kind, _)) => {
                let fold = terms.as_loop(term).expect("a fold");
                match kind {
                    Fold::Accepts(id) => self.matches(terms, fold, id),
                    _ => self.any(terms, fold),
                }
            }
            _ => Dfa::constant(MAYBE),
        }
    }

    /// That each of `truths` has the answer `wanted`.
    fn all(&mut self, terms: &mut Terms, truths: &[Term], wanted: bool) -> Dfa {
        let mut parts = Vec::new();
        for group in self.neighbours(terms, truths) {
            parts.push(match group[..] {
                [truth] if wanted => self.truth(terms, truth),
                [truth] => self.truth(terms, truth).not(),
                _ => {
                    let readings = group.iter().filter_map(|&it| self.reading(terms, it));
                    let tests: Vec<_> = readings.map(|reading| (reading, wanted)).collect();
                    self.test_cells(terms, &tests)
                }
            });
            if parts[parts.len() - 1].as_constant() == Some(NO) {
                return Dfa::constant(NO);
            }
        }
        // Small ones first keeps products small, and does not depend on the order of terms.
        parts.sort_by_key(|part| part.next.len());
        (parts.iter()).fold(Dfa::constant(YES), |all, part| all.and(part))
    }

    /// `truths` in groups. Tests of cells at fixed distances from each other share one.
    pub(super) fn neighbours(&mut self, terms: &Terms, truths: &[Term]) -> Vec<Vec<Term>> {
        let mut groups: Vec<(Option<Reading>, Vec<Term>)> = Vec::new();
        for &truth in truths {
            let reading = self.reading(terms, truth);
            let is_near = |other: &Option<Reading>| match (&reading, other) {
                (Some(a), Some(b)) => windows::are_near(&a.place, &b.place),
                _ => false,
            };
            match groups.iter_mut().find(|group| is_near(&group.0)) {
                Some(group) => group.1.push(truth),
                None => groups.push((reading, vec![truth])),
            }
        }
        groups.into_iter().map(|group| group.1).collect()
    }
}
