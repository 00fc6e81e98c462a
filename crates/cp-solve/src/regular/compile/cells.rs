//! Evaluates terms that read a single cell, on every letter at once.
//!
//! `c == '_' || c.is_alphabetic()` needs no automaton for each of its parts, only a table of answers.

use std::rc::Rc;

use super::Compiler;
use super::sum::{FAR, Interval, Relation, Sum, added, interval_of, scaled};
use crate::regular::alphabet::{Letter, spelled_domain};
use crate::regular::dfa::{MAYBE, NO, Verdict, YES};
use cp_ir::term::{Domain, Number, Op, SequenceOp, Term, Terms, Variable, binary};

/// For each letter, the values that a term may have there. A truth is 0 or 1.
pub(super) type Table = Rc<[Interval]>;

/// A text, and an index into it. A `char` counts as a text that has it everywhere.
pub(super) type Place = (Variable, Sum);

/// A term that depends on one cell alone.
#[derive(Clone)]
pub(super) struct Reading {
    pub(super) place: Rc<Place>,
    pub(super) table: Table,
}

pub(super) fn verdicts(table: &[Interval]) -> Box<[Verdict]> {
    let (mut verdicts, mut letter): (Box<[Verdict]>, _) = (vec![NO; table.len()].into(), 0);
    while letter < table.len() {
        verdicts[letter] = (table[letter].0 + table[letter].1) as Verdict;
        letter += 1;
    }
    verdicts
}

fn truth(verdict: Verdict) -> Interval {
    ((verdict == YES) as i128, (verdict >= MAYBE) as i128)
}

impl Compiler {
    /// A table with `entry` of each letter's number.
    pub(super) fn tabulate(&self, entry: &dyn Fn(usize) -> Interval) -> Table {
        let (table, mut letter) = (&mut vec![(0, 0); self.alphabet.letters.len()][..], 0);
        while letter < table.len() {
            table[letter] = entry(letter);
            letter += 1;
        }
        Rc::from(&*table)
    }

    pub(super) fn reading(&mut self, terms: &Terms, term: Term) -> Option<Reading> {
        let is_character =
            matches!(*terms[term].variables, [only] if terms.domain(only) == Domain::Char);
        if !terms.has_sequence_op(term) && !is_character {
            return None;
        } else if let Some(known) = self.readings.get(&term) {
            return known.clone();
        }
        let reading = self.read(terms, term);
        self.readings.insert(term, reading.clone());
        reading
    }

    fn read(&mut self, terms: &Terms, term: Term) -> Option<Reading> {
        let (op, arguments) = (terms[term].op, &terms[term].arguments);
        match op {
            Op::Sequence(op @ (SequenceOp::Cell | SequenceOp::Part)) => {
                let Op::Sequence(SequenceOp::Unknown(text)) = terms[arguments[0]].op else {
                    return None;
                };
                spelled_domain(terms, text).filter(|&it| it == self.alphabet.domain)?;
                return Some(Reading {
                    place: Rc::new((text, Sum::of(terms, arguments[1]))),
                    table: self.plain_table(op),
                });
            }
            Op::Variable(character) => {
                let place = Rc::new((character, Sum::default()));
                let table = self.plain_table(SequenceOp::Cell);
                return (self.alphabet.domain == Domain::Char).then_some(Reading { place, table });
            }
            Op::Sequence(SequenceOp::Byte) => {
                let byte = self.reading(terms, arguments[1])?;
                if terms[arguments[0]].op == Op::Sequence(SequenceOp::Cell) {
                    self.byte_table
                        .get_or_insert_with(|| Rc::clone(&byte.table));
                }
                return Some(byte);
            }
            Op::Narrow(_) => return self.reading(terms, arguments[0]),
            Op::Sequence(_) | Op::Set(_) | Op::Float(..) => return None,
            _ => {}
        }
        let (mut place, mut operands) = (None, Vec::new());
        for &argument in arguments {
            if terms.as_constant(argument).is_some() {
                operands.push(Operand::Constant(interval_of(terms, argument)));
                continue;
            }
            let reading = self.reading(terms, argument)?;
            if *place.get_or_insert_with(|| Rc::clone(&reading.place)) != reading.place {
                return None;
            }
            operands.push(Operand::Table(reading.table));
        }
        let table = self.apply(op, &operands, interval_of(terms, term));
        place.map(|place| Reading { place, table })
    }

    /// The table of a cell or of its part.
    pub(super) fn plain_table(&self, op: SequenceOp) -> Table {
        Rc::clone(&self.plain_tables[usize::from(op == SequenceOp::Part)])
    }

    fn apply(&mut self, op: Op, operands: &[Operand], range: Interval) -> Table {
        // The same test comes up at many places.
        let key = (op, range, operands.iter().map(Operand::identity).collect());
        if let Some(known) = self.tables.get(&key) {
            return Rc::clone(known);
        }
        let letters = &*self.alphabet.letters;
        let table = self.tabulate(&|letter| {
            let (a, b) = (
                operands[0].at(letter),
                operands[operands.len() - 1].at(letter),
            );
            match op {
                Op::Not => (1 - a.1, 1 - a.0),
                Op::And | Op::Or => connect(op, operands, letter),
                Op::Choose => match (a, operands[1].at(letter)) {
                    ((1, _), then) => then,
                    ((_, 0), _) => b,
                    (_, then) => (then.0.min(b.0), then.1.max(b.1)),
                },
                Op::InClass(class) if a.0 == a.1 => {
                    let is_in = class.contains(Number::Small(a.0));
                    (is_in as i128, is_in as i128)
                }
                Op::InClass(class)
                    if self.alphabet.predicates.contains(&class) && operands[0].is_plain(self) =>
                {
                    let is_in = class.includes(letters[letter].kind);
                    (is_in as i128, is_in as i128)
                }
                _ => calculate(op, a, b).unwrap_or(range),
            }
        });
        self.tables.insert(key, Rc::clone(&table));
        table
    }

    /// The sum of `parts`, which read one cell, plus `constant`.
    pub(super) fn total(&self, parts: &[(Reading, i128)], constant: i128) -> Table {
        self.tabulate(&|letter| {
            let (mut total, mut rest) = ((constant, constant), parts);
            while let [(reading, factor), others @ ..] = rest {
                (total, rest) = (added(total, scaled(reading.table[letter], *factor)), others);
            }
            total
        })
    }
}

/// The tables of a cell and of its part.
pub(super) fn plain_tables(letters: &[Letter]) -> [Table; 2] {
    let cell = |letter: &Letter| (letter.first.into(), letter.last.into());
    let part = |letter: &Letter| (letter.part as i128, letter.part as i128);
    [
        letters.iter().map(cell).collect(),
        letters.iter().map(part).collect(),
    ]
}

enum Operand {
    Constant(Interval),
    Table(Table),
}

/// An operation, its range, and the identity of each operand.
pub(super) type TableKey = (Op, Interval, Vec<(usize, Interval)>);

impl Operand {
    fn at(&self, letter: usize) -> Interval {
        match self {
            Operand::Constant(value) => *value,
            Operand::Table(table) => table[letter],
        }
    }

    /// Tables last as long as the compiler, so an address stands for one.
    fn identity(&self) -> (usize, Interval) {
        match self {
            Operand::Constant(value) => (0, *value),
            Operand::Table(table) => (table.as_ptr().addr(), (0, 0)),
        }
    }

    /// Whether it is the cell itself.
    fn is_plain(&self, compiler: &Compiler) -> bool {
        matches!(self, Operand::Table(table) if Rc::ptr_eq(table, &compiler.plain_tables[0]))
    }
}

fn connect(op: Op, mut operands: &[Operand], letter: usize) -> Interval {
    let is_and = matches!(op, Op::And);
    let (mut low, mut high) = (is_and as i128, is_and as i128);
    while let [operand, others @ ..] = operands {
        let value = operand.at(letter);
        (low, high) = match is_and {
            true => (low & value.0, high & value.1),
            false => (low | value.0, high | value.1),
        };
        operands = others;
    }
    (low, high)
}

fn calculate(op: Op, a: Interval, b: Interval) -> Option<Interval> {
    let (is_single, is_divisor) = (b.0 == b.1, b.0 == b.1 && b.0 > 0 && a.0 >= 0 && a.1 < FAR);
    Some(match op {
        Op::Less => truth(Relation::Negative.of(added(a, (-b.1, -b.0)))),
        Op::Equal => truth(Relation::Zero.of(added(a, (-b.1, -b.0)))),
        Op::Add => added(a, b),
        Op::Subtract => added(a, (-b.1, -b.0)),
        Op::Multiply if is_single && b.0 != 0 => scaled(a, b.0),
        Op::Multiply if a.0 == a.1 && a.0 != 0 => scaled(b, a.0),
        Op::Divide if is_divisor => (a.0 / b.0, a.1 / b.0),
        Op::Remainder if is_divisor && a.0 / b.0 == a.1 / b.0 => (a.0 % b.0, a.1 % b.0),
        Op::Wrapping(..) if is_single && a.0 == a.1 => {
            match binary(op, Number::Small(a.0), Number::Small(b.0)) {
                Number::Small(value) if (-FAR..FAR).contains(&value) => (value, value),
                _ => return None,
            }
        }
        _ => return None,
    })
}
