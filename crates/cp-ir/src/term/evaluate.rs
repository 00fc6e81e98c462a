//! Evaluates terms natively. This is their definition: every model from Z3 is checked against it.

use super::{Node, Number, Op, Term, Terms, Variable, Wrapping};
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
///
/// This is the hottest code in a user's unoptimised build. There, indexing a `Vec` or running an
/// iterator costs several calls, so it uses boxed slices and slice patterns.
#[derive(Default)]
pub struct Evaluator {
    values: Box<[Datum]>,
    /// An entry counts only if it carries the current `generation`.
    known: Box<[(u64, Number)]>,
    generation: u64,
    /// The same for terms that depend on an index. It is never behind `generation`.
    round: u64,
    /// How many more places folds may visit, if that is limited.
    pub(super) fuel: Option<u64>,
}

const UNSET: Datum = Datum::Number(Number::ZERO);

/// Makes `table` long enough to have `index`.
fn grow<T: Clone>(table: &mut Box<[T]>, index: usize, filler: T) {
    if table.len() <= index {
        let mut longer = std::mem::take(table).into_vec();
        longer.resize(2 * index + 1, filler);
        *table = longer.into();
    }
}

impl Evaluator {
    pub fn set(&mut self, variable: Variable, value: Datum) {
        grow(&mut self.values, variable.index(), UNSET);
        self.values[variable.index()] = value;
        self.forget();
    }

    pub fn get(&self, variable: Variable) -> &Datum {
        match (variable.0 as usize) < self.values.len() {
            true => &self.values[variable.0 as usize],
            false => &UNSET,
        }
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
        grow(&mut self.values, index.index(), UNSET);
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
        !self.has_answer(terms, facts, false)
    }

    /// Whether any of `truths` comes to `answer`. Those after the first are not evaluated.
    fn has_answer(&mut self, terms: &Terms, mut truths: &[Term], answer: bool) -> bool {
        while let [truth, rest @ ..] = truths {
            if matches!(self.value(terms, *truth), Number::Small(1)) == answer {
                return true;
            }
            truths = rest;
        }
        false
    }

    pub fn value(&mut self, terms: &Terms, term: Term) -> Number {
        let index = term.0 as usize;
        if index >= self.known.len() {
            grow(&mut self.known, index, (u64::MAX, Number::ZERO));
        }
        // An entry of this round is good for any term, which spares a look at the term itself.
        let (stamp, known) = self.known[index];
        if stamp == self.round || stamp == self.generation && !terms.has_free_index(term) {
            return known;
        }
        let node = &terms.nodes[index];
        let (value, stamp) = match node.op {
            Op::Constant(number) => (number, self.round),
            Op::Variable(variable) => (self.get(variable).number(), self.round),
            _ => {
                let value = self.compute(terms, node);
                let is_lasting = self.round != self.generation && !terms.has_free_index(term);
                (
                    value,
                    if is_lasting {
                        self.generation
                    } else {
                        self.round
                    },
                )
            }
        };
        self.known[index] = (stamp, value);
        value
    }

    fn compute(&mut self, terms: &Terms, node: &Node) -> Number {
        let arguments = node.arguments.as_slice();
        match node.op {
            Op::Truth(value) => value.into(),
            Op::Not => Number::Small(!self.holds(terms, arguments[0]) as i128),
            Op::And => Number::Small(!self.has_answer(terms, arguments, false) as i128),
            Op::Or => Number::Small(self.has_answer(terms, arguments, true) as i128),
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
    if let (Number::Small(a), Number::Small(b)) = (a, b) {
        match op {
            Op::Equal => return Number::Small((a == b) as i128),
            Op::Less => return Number::Small((a < b) as i128),
            _ => {}
        }
    }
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
