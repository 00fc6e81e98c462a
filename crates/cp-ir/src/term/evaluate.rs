//! Evaluates terms natively. This is their definition: every model from Z3 is checked against it.

use super::{Number, Op, Term, Terms, Variable, Wrapping};
use crate::value::IntType;

/// The value of a variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Datum {
    Number(Number),
    Set(std::rc::Rc<super::sets::Members>),
    Sequence(super::Sequence),
}

impl Datum {
    pub fn number(&self) -> Number {
        match self {
            Datum::Number(number) => *number,
            Datum::Set(_) | Datum::Sequence(_) => unreachable!("a collection is no number"),
        }
    }
}

/// Values for variables, and the terms already evaluated under them.
#[derive(Default)]
pub struct Evaluator {
    values: Vec<Datum>,
    /// An entry counts only if it carries the current `generation`.
    known: Vec<(u64, Number)>,
    generation: u64,
    /// The same for terms that depend on an index. It is never behind `generation`.
    round: u64,
    /// How many more places folds may visit, if that is limited.
    pub(super) fuel: Option<u64>,
}

impl Evaluator {
    pub fn set(&mut self, variable: Variable, value: Datum) {
        if self.values.len() <= variable.index() {
            self.values
                .resize(variable.index() + 1, Datum::Number(Number::ZERO));
        }
        self.values[variable.index()] = value;
        self.forget();
    }

    pub fn get(&self, variable: Variable) -> &Datum {
        let unset = &Datum::Number(Number::ZERO);
        self.values.get(variable.index()).unwrap_or(unset)
    }

    /// Must be called before use with other [`Terms`].
    pub fn forget(&mut self) {
        self.round += 1;
        self.generation = self.round;
    }

    /// From now on, folds may visit only this many places. Values mean nothing once they have.
    pub fn set_fuel(&mut self, places: u64) {
        self.fuel = Some(places);
    }

    pub fn is_out_of_fuel(&self) -> bool {
        self.fuel == Some(0)
    }

    /// Moves the index of a fold, and returns where it was.
    pub fn bind(&mut self, index: Variable, place: Number) -> Number {
        if self.values.len() <= index.index() {
            self.values
                .resize(index.index() + 1, Datum::Number(Number::ZERO));
        }
        self.round += 1;
        match std::mem::replace(&mut self.values[index.index()], Datum::Number(place)) {
            Datum::Number(before) => before,
            _ => Number::ZERO,
        }
    }

    pub fn holds(&mut self, terms: &Terms, term: Term) -> bool {
        matches!(self.value(terms, term), Number::Small(1))
    }

    pub fn all_hold(&mut self, terms: &Terms, facts: &[Term]) -> bool {
        facts.iter().all(|&fact| self.holds(terms, fact))
    }

    pub fn value(&mut self, terms: &Terms, term: Term) -> Number {
        let index = term.0 as usize;
        match terms.nodes[index].op {
            Op::Constant(number) => return number,
            Op::Variable(variable) => return self.get(variable).number(),
            _ => {}
        }
        if self.known.len() <= index {
            self.known
                .resize(terms.nodes.len(), (u64::MAX, Number::ZERO));
        }
        let (generation, known) = self.known[index];
        let has_index = terms.has_free_index(term);
        if generation
            == if has_index {
                self.round
            } else {
                self.generation
            }
        {
            return known;
        }
        let value = self.compute(terms, term);
        self.known[index] = (
            if has_index {
                self.round
            } else {
                self.generation
            },
            value,
        );
        value
    }

    fn compute(&mut self, terms: &Terms, term: Term) -> Number {
        let node = &terms[term];
        let arguments = node.arguments.as_slice();
        match node.op {
            Op::Truth(value) => value.into(),
            Op::Not => (!self.holds(terms, arguments[0])).into(),
            Op::And => arguments.iter().all(|&part| self.holds(terms, part)).into(),
            Op::Or => arguments.iter().any(|&part| self.holds(terms, part)).into(),
            Op::Choose => {
                let branch = if self.holds(terms, arguments[0]) {
                    1
                } else {
                    2
                };
                self.value(terms, arguments[branch])
            }
            Op::InClass(class) => class.contains(self.value(terms, arguments[0])).into(),
            Op::Narrow(_) => self.value(terms, arguments[0]),
            Op::CountOnes => self.value(terms, arguments[0]).bits().count_ones().into(),
            Op::Set(op) => self.set_op(terms, op, arguments),
            Op::Sequence(op) => self.compute_sequence(terms, op, arguments),
            Op::Float(op, ty) => {
                let last = self.value(terms, arguments[arguments.len() - 1]);
                op.apply(ty, self.value(terms, arguments[0]), last)
            }
            op => binary(
                op,
                self.value(terms, arguments[0]),
                self.value(terms, arguments[1]),
            ),
        }
    }
}

pub fn binary(op: Op, a: Number, b: Number) -> Number {
    match op {
        Op::Equal => (a == b).into(),
        Op::Less => (a < b).into(),
        Op::Add => a + b,
        Op::Subtract => a - b,
        Op::Multiply => a * b,
        Op::Divide => a.divide(b).0,
        Op::Remainder => a.divide(b).1,
        Op::Wrapping(op, ty) => wrapping(op, ty, a, b),
        _ => unreachable!("{op:?} is not a binary operation"),
    }
}

pub(super) fn wrapping(op: Wrapping, ty: IntType, a: Number, b: Number) -> Number {
    let (a, b) = (a.bits(), b.bits());
    let bits = match op {
        Wrapping::Add => a.wrapping_add(b),
        Wrapping::Subtract => a.wrapping_sub(b),
        Wrapping::Multiply => a.wrapping_mul(b),
        Wrapping::And => a & b,
        Wrapping::Or => a | b,
        Wrapping::Xor => a ^ b,
    };
    Number::wrapped(bits, ty)
}
