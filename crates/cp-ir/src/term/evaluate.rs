//! Evaluates terms natively. This is their definition: every model from Z3 is checked against it.

use super::sequences::FreeIndices;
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
    /// An entry counts only if it carries the stamp that its term would get now.
    known: Box<[(u64, Number)]>,
    /// The stamp of terms that depend on no index.
    generation: u64,
    /// By index, that of the terms which depend on it alone. So they outlast a fold within its fold.
    bindings: Box<[u64]>,
    /// That of the others: the latest of the above.
    round: u64,
    /// The greatest stamp so far.
    clock: u64,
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
        self.clock += 1;
        (self.generation, self.round) = (self.clock, self.clock);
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
        let index = index.0 as usize;
        if index >= self.bindings.len() {
            grow(&mut self.bindings, index, 0);
            grow(&mut self.values, self.bindings.len(), UNSET);
        }
        self.clock += 1;
        (self.round, self.bindings[index]) = (self.clock, self.clock);
        match &mut self.values[index] {
            Datum::Number(old) => std::mem::replace(old, place),
            other => {
                *other = Datum::Number(place);
                Number::ZERO
            }
        }
    }

    /// Runs a fold, and then puts its index back. What was known before is good again.
    pub(super) fn run_fold(&mut self, terms: &Terms, fold: super::Loop) -> Number {
        let (index, round) = (fold.index.0 as usize, self.round);
        let binding = if index < self.bindings.len() {
            self.bindings[index]
        } else {
            0
        };
        let place = match self.get(fold.index) {
            Datum::Number(place) => *place,
            _ => Number::ZERO,
        };
        let result = self.run(terms, fold);
        self.bind(fold.index, place);
        (self.round, self.bindings[index]) = (round, binding);
        result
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
        if stamp == self.round {
            return known;
        }
        let node = &terms.nodes.as_slice()[index];
        let current = match node.op {
            Op::Constant(number) => return number,
            Op::Variable(variable) => return self.get(variable).number(),
            _ if self.round == self.generation => self.round,
            _ => match terms.free_indices(term) {
                FreeIndices::One(Variable(only))
                    if (only as usize) < self.bindings.len()
                        && self.bindings[only as usize] > self.generation =>
                {
                    self.bindings[only as usize]
                }
                FreeIndices::None | FreeIndices::One(_) => self.generation,
                FreeIndices::Several => self.round,
            },
        };
        if stamp == current {
            return known;
        }
        let value = self.compute(terms, node);
        self.known[index] = (current, value);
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
            // Neither overflows within half the range.
            Op::Add | Op::Subtract if matches!((a >> 126, b >> 126), (-1..=0, -1..=0)) => {
                return Number::Small(if let Op::Add = op { a + b } else { a - b });
            }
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
