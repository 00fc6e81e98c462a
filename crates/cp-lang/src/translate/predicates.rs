//! Turns a closure over the members of a set into a predicate that the solver can count with.
//!
//! The solver compares a member only as it is, so each comparison is solved for the member:
//! `|x| 2 * x + 1 < n` becomes `x < (n - 1) / 2` if 2 divides `n - 1`, and `x <= (n - 1) / 2` if not.

use cp_ir::term::sets::{MAX_DIVISOR, SetOp};
use cp_ir::term::{Domain, Map, Number, Op, Range, Term, Terms, Variable, Wrapping};
use cp_ir::value::IntType;

use super::context::Context;
use super::numbers::Width;
use super::symbol::{Symbol, Tokens};
use super::{functions, typing};
use crate::error::{Error, Result};

const MAX_PIECES: usize = 1_000;

/// `slope * member + offset`, for the members that `guard` describes.
#[derive(Clone, Copy)]
struct Piece {
    guard: Term,
    slope: Number,
    offset: Term,
}

struct Isolator<'a> {
    terms: &'a mut Terms,
    /// Stands for the member while the closure is translated.
    member: Variable,
    ty: IntType,
    done: Map<Term, Term>,
}

impl Isolator<'_> {
    fn truth(&mut self, term: Term) -> Option<Term> {
        if !self.terms.mentions(term, self.member) {
            return Some(term);
        } else if let Some(&known) = self.done.get(&term) {
            return Some(known);
        }
        let (op, arguments) = (self.terms[term].op, self.terms[term].arguments.clone());
        let predicate = match (op, &arguments[..]) {
            (Op::Not | Op::And | Op::Or | Op::Choose, parts) => {
                let parts = parts.iter().map(|&part| self.truth(part));
                let parts = parts.collect::<Option<_>>()?;
                self.terms.make(op, parts)
            }
            (Op::Set(SetOp::Has), &[set, number])
                if self.terms[number].op == Op::Variable(self.member)
                    && self.terms.member_type(set) == Some(self.ty) =>
            {
                self.terms.members_of(set, self.ty)
            }
            (Op::Less | Op::Equal, &[a, b]) => {
                let mut cases = Vec::new();
                for (guard, a, b) in self.pairs(a, b)? {
                    let answer = self.compare(op, a, b)?;
                    cases.push(self.terms.and(guard, answer));
                }
                self.terms.any(cases)
            }
            _ => return None,
        };
        self.done.insert(term, predicate);
        Some(predicate)
    }

    fn compare(&mut self, op: Op, a: Piece, b: Piece) -> Option<Term> {
        let slope = Some(a.slope - b.slope).filter(|slope| slope.abs().is_exact())?;
        if slope == Number::ZERO {
            return Some(self.terms.make(op, vec![a.offset, b.offset]));
        }
        // It is `factor * member` that is compared with `bound`.
        let terms = &mut *self.terms;
        let (element, factor) = (terms.element(self.ty), terms.constant(slope.abs()));
        let bound = match slope.is_negative() {
            true => terms.subtract(a.offset, b.offset),
            false => terms.subtract(b.offset, a.offset),
        };
        let (floor, left) = (terms.divide(bound, factor), terms.remainder(bound, factor));
        let divides = terms.equal(left, Term::ZERO);
        Some(match op {
            Op::Equal => {
                let is_floor = terms.equal(element, floor);
                terms.and(divides, is_floor)
            }
            _ if slope.is_negative() => terms.less(floor, element),
            _ => {
                let (below, at_most) = (terms.less(element, floor), terms.at_most(element, floor));
                terms.choose(divides, below, at_most)
            }
        })
    }

    /// Each piece of `a` with each of `b`, and where both apply.
    fn pairs(&mut self, a: Term, b: Term) -> Option<Vec<(Term, Piece, Piece)>> {
        let (left, right) = (self.pieces(a)?, self.pieces(b)?);
        if left.len() * right.len() > MAX_PIECES {
            return None;
        }
        let mut pairs = Vec::new();
        for &a in &left {
            for &b in &right {
                pairs.push((self.terms.and(a.guard, b.guard), a, b));
            }
        }
        Some(pairs)
    }

    fn pieces(&mut self, term: Term) -> Option<Vec<Piece>> {
        let whole = |slope: Number, offset: Term| Piece {
            guard: Term::TRUE,
            slope,
            offset,
        };
        if !self.terms.mentions(term, self.member) {
            return Some(vec![whole(Number::ZERO, term)]);
        }
        let (op, arguments) = (self.terms[term].op, self.terms[term].arguments.clone());
        let pieces = match (op, &arguments[..]) {
            (Op::Variable(_), _) => vec![whole(Number::ONE, Term::ZERO)],
            (Op::Narrow(_), &[inner]) => self.pieces(inner)?,
            (Op::Add | Op::Subtract | Op::Multiply, &[a, b]) => (self.pairs(a, b)?.into_iter())
                .map(|(guard, a, b)| self.operate(op, guard, a, b))
                .collect::<Option<_>>()?,
            (Op::Choose, &[test, then, otherwise]) => {
                let test = self.truth(test)?;
                let denied = self.terms.not(test);
                [self.under(test, then)?, self.under(denied, otherwise)?].concat()
            }
            (Op::Remainder, &[a, b]) => self.remainders(a, self.terms.as_constant(b)?)?,
            (Op::Wrapping(Wrapping::Add, ty), &[a, Term::ZERO]) => {
                let unwrapped = self.unwrapped(a, ty)?;
                self.pieces(unwrapped)?
            }
            _ => return None,
        };
        (pieces.len() <= MAX_PIECES).then_some(pieces)
    }

    fn operate(&mut self, op: Op, guard: Term, a: Piece, b: Piece) -> Option<Piece> {
        let slope = match op {
            Op::Add => a.slope + b.slope,
            Op::Subtract => a.slope - b.slope,
            _ if a.slope == Number::ZERO && b.slope == Number::ZERO => Number::ZERO,
            _ if a.slope == Number::ZERO => self.terms.as_constant(a.offset)? * b.slope,
            _ if b.slope == Number::ZERO => self.terms.as_constant(b.offset)? * a.slope,
            _ => return None,
        };
        let offset = self.terms.make(op, vec![a.offset, b.offset]);
        slope.is_exact().then_some(Piece {
            guard,
            slope,
            offset,
        })
    }

    fn under(&mut self, test: Term, term: Term) -> Option<Vec<Piece>> {
        let mut pieces = self.pieces(term)?;
        for piece in &mut pieces {
            piece.guard = self.terms.and(test, piece.guard);
        }
        Some(pieces)
    }

    fn remainders(&mut self, dividend: Term, divisor: Number) -> Option<Vec<Piece>> {
        let divisor = Some(divisor.abs()).filter(|&d| Range::new(1, MAX_DIVISOR).contains(d))?;
        let (period, by) = (divisor.bits() as u32, self.terms.constant(divisor));
        let mut pieces = Vec::new();
        for piece in self.pieces(dividend)? {
            for remainder in 0..period {
                let leaves = self.terms.leaves(self.ty, period, remainder);
                let shift = piece.slope.divide(divisor).1 * remainder.into();
                let shift = self.terms.constant(shift);
                let shifted = self.terms.add(piece.offset, shift);
                pieces.push(Piece {
                    guard: self.terms.and(piece.guard, leaves),
                    slope: Number::ZERO,
                    offset: self.terms.remainder(shifted, by),
                });
            }
        }
        Some(pieces)
    }

    /// `term as ty` without the cast, if that changes no more than the reading of the sign.
    fn unwrapped(&mut self, term: Term, ty: IntType) -> Option<Term> {
        let (range, turn) = (Range::of(ty), Number::power_of_two(ty.bits()));
        let reach = Range::new(range.low - turn, range.high + turn);
        if !turn.is_exact() || !reach.includes(self.terms[term].range) {
            return None;
        }
        let terms = &mut *self.terms;
        let [low, high, turn] = [range.low, range.high, turn].map(|number| terms.constant(number));
        let (is_below, is_above) = (terms.less(term, low), terms.less(high, term));
        let (raised, lowered) = (terms.add(term, turn), terms.subtract(term, turn));
        let rest = terms.choose(is_above, lowered, term);
        Some(terms.choose(is_below, raised, rest))
    }
}

/// Describes the numbers for which `closure` is true, and those for which it does not panic.
pub(super) fn predicate_of(
    cx: &mut Context<'_>,
    closure: &Symbol,
    width: Width,
    tokens: Tokens<'_>,
) -> Result<(Term, Term)> {
    let ty = cx.integers.widths.resolve(width);
    let member = cx.terms.declare(Domain::Integer(Range::of(ty)));
    let argument = Symbol::Int(cx.terms.variable(member), width);
    let (answer, defined) = cx.isolated(|cx| {
        let answer = functions::apply(cx, closure, vec![argument], tokens)?;
        typing::truth(cx, &answer, tokens)
    })?;
    let mut isolator = Isolator {
        terms: cx.terms,
        member,
        ty,
        done: Map::default(),
    };
    (isolator.truth(answer).zip(isolator.truth(defined))).ok_or_else(|| {
            let help = format!(
                "a member can be compared, added to, multiplied by a constant, taken `%` a constant \
                 up to {MAX_DIVISOR}, and looked up as it is with `contains`; to compare the members \
                 of two sets, use `iter().min()` and `iter().max()`"
            );
            Error::new(tokens, "conditions cannot count the members that this closure accepts", help)
        })
}
