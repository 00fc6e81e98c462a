//! Evaluates operations on sets natively, a run of members at a time.

use super::{SetOp, steps, with_remainder};
use crate::term::{Datum, Evaluator, Number, Op, Range, Term, Terms, binary};
use crate::value::IntType;

impl Evaluator {
    pub(in crate::term) fn set_op(
        &mut self,
        terms: &Terms,
        op: SetOp,
        arguments: &[Term],
    ) -> Number {
        let ty = match op {
            SetOp::Element(_) => unreachable!("a description has no value of its own"),
            SetOp::Has => {
                let number = self.value(terms, arguments[1]);
                return self.has(terms, arguments[0], number).into();
            }
            SetOp::Count(ty) | SetOp::First(ty) | SetOp::Last(ty) => ty,
        };
        let (period, fitting) = self.fitting(terms, arguments[0], ty);
        let fitting = fitting.into_iter();
        let value = match op {
            SetOp::First(_) => fitting.map(|range| range.low).min(),
            SetOp::Last(_) => fitting.map(|range| range.high).max(),
            _ => (fitting.map(|range| steps(range, period))).reduce(|a, b| a + b),
        };
        value.unwrap_or(Number::ZERO)
    }

    /// The numbers that fit `description`: a period, and ranges to go through in steps of it.
    pub fn fitting(&mut self, terms: &Terms, description: Term, ty: IntType) -> (u32, Vec<Range>) {
        let (shape, whole) = (terms.shape(description), Range::of(ty));
        let mut ends = vec![whole.high];
        for cut in shape.cuts {
            ends.push(self.value(terms, cut.term) - cut.is_below.into());
        }
        for set in shape.sets {
            for run in self.runs(terms, set) {
                ends.extend([run.low - Number::ONE, run.high]);
            }
        }
        ends.retain(|&end| whole.contains(end));
        ends.sort_unstable();
        ends.dedup();
        let (mut start, mut fitting) = (whole.low, Vec::new());
        for end in ends {
            // The first numbers of a stretch stand for all its remainders.
            let count = steps(Range::new(start, end), 1).min(shape.period.into());
            for offset in 0..count.bits() as u32 {
                let low = start + offset.into();
                if self.at(terms, description, low) == Number::ONE {
                    let remainder = low.divide(shape.period.into()).1.bits() as u32;
                    fitting.extend(with_remainder(
                        Range::new(low, end),
                        shape.period,
                        remainder,
                    ));
                }
            }
            start = end + Number::ONE;
        }
        (shape.period, fitting)
    }

    /// The value of a part of a description, where the element is `number`.
    fn at(&mut self, terms: &Terms, term: Term, number: Number) -> Number {
        let node = &terms[term];
        if !terms.has_free_element(term) {
            return self.value(terms, term);
        }
        let mut at = |part: Term| self.at(terms, part, number);
        match (node.op, &node.arguments[..]) {
            (Op::Set(_), &[set, _]) => self.has(terms, set, number).into(),
            (Op::Set(_), _) => number,
            (Op::Not, &[inner]) => Number::ONE - at(inner),
            (Op::And, parts) => parts.iter().all(|&part| at(part) == Number::ONE).into(),
            (Op::Or, parts) => parts.iter().any(|&part| at(part) == Number::ONE).into(),
            (Op::Choose, &[test, then, _]) if at(test) == Number::ONE => at(then),
            (Op::Choose, &[_, _, otherwise]) => at(otherwise),
            (op, arguments) => binary(op, at(arguments[0]), at(arguments[1])),
        }
    }

    fn runs(&self, terms: &Terms, set: Term) -> &[Range] {
        self.get(terms[set].variables[0]).runs()
    }

    fn has(&self, terms: &Terms, set: Term, number: Number) -> bool {
        matches!(self.get(terms[set].variables[0]), Datum::Set(members) if members.contains(number))
    }
}
