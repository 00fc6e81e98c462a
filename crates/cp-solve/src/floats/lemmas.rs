//! What is true of rounded arithmetic at every magnitude, such as `a + b >= a` for a positive `b`.
//!
//! With these lemmas, and an unknown in the place of each operation, integer reasoning proves the
//! conflicts that no splitting of ranges would finish.

use cp_ir::term::{FloatOp, FloatType, Number, Op, Range, Term, Terms};

/// Only this many operations are compared with each other.
const MAX_COMPARED: usize = 12;

#[derive(Clone, Copy)]
struct Operation {
    op: FloatOp,
    ty: FloatType,
    a: Term,
    b: Term,
    result: Term,
}

struct Lemmas<'a> {
    terms: &'a mut Terms,
    stated: Vec<Term>,
}

/// Truths about the float operations below `facts`, which hold for every input.
pub(super) fn lemmas(terms: &mut Terms, facts: &[Term]) -> Vec<Term> {
    let mut operations = Vec::new();
    for result in terms.reachable(facts) {
        if let (Op::Float(op, ty), arguments) = (terms[result].op, &terms[result].arguments) {
            let (a, b) = (arguments[0], arguments[arguments.len() - 1]);
            operations.push(Operation {
                op,
                ty,
                a,
                b,
                result,
            });
        }
    }
    let mut lemmas = Lemmas {
        terms,
        stated: Vec::new(),
    };
    for (index, &operation) in operations.iter().enumerate() {
        lemmas.of_one(operation);
        for &earlier in operations[..index].iter().take(MAX_COMPARED) {
            if (earlier.op, earlier.ty) == (operation.op, operation.ty) {
                lemmas.of_two(earlier, operation);
                lemmas.of_two(operation, earlier);
            }
        }
    }
    lemmas.stated
}

impl Lemmas<'_> {
    fn state(&mut self, premises: &[Term], conclusion: Term) {
        let premise = self.terms.all(premises.iter().copied());
        self.stated.push(self.terms.implies(premise, conclusion));
    }

    fn state_same(&mut self, premises: &[Term], a: Term, b: Term) {
        let same = self.terms.equal(a, b);
        self.state(premises, same);
    }

    /// Where `premise` holds: if `a <= b`, then `c <= d`, by their codes.
    fn state_order(&mut self, premise: Term, [a, b]: [Term; 2], [c, d]: [Term; 2]) {
        let (cause, effect) = (self.terms.at_most(a, b), self.terms.at_most(c, d));
        self.state(&[premise, cause], effect);
    }

    fn of_one(&mut self, operation: Operation) {
        let Operation {
            op, ty, a, result, ..
        } = operation;
        if !matches!(op, FloatOp::FromInt | FloatOp::ToInt(_)) {
            let (is_nan, cause) = (self.terms.is_nan(ty, result), self.gives_nan(operation));
            self.state_same(&[], is_nan, cause);
        }
        let is_number = self.terms.within(result, ty.ordered());
        match op {
            FloatOp::Add => self.of_sum(operation, is_number),
            FloatOp::FromInt => {
                let [from, to] = [a, result].map(|side| self.terms.less(side, Term::ZERO));
                self.state_same(&[], from, to);
                let [from, to] = [a, result].map(|side| self.terms.is(side, 0));
                self.state_same(&[], from, to);
            }
            FloatOp::ToInt(_) => {}
            _ => self.of_magnitudes(operation, is_number),
        }
    }

    fn gives_nan(&mut self, Operation { op, ty, a, b, .. }: Operation) -> Term {
        let ty = if op == FloatOp::Resize {
            ty.other()
        } else {
            ty
        };
        let terms = &mut *self.terms;
        let [a_zero, b_zero] = [a, b].map(|side| terms.within(side, FloatType::ZEROS));
        let [a_infinite, b_infinite] = [a, b].map(|side| {
            let magnitude = terms.float_abs(side);
            terms.is(magnitude, ty.infinity())
        });
        let mut causes = match op {
            FloatOp::Add => {
                let opposite = terms.float_negate(b);
                let cancels = terms.equal(a, opposite);
                vec![terms.and(a_infinite, cancels)]
            }
            FloatOp::Multiply => vec![terms.and(a_zero, b_infinite), terms.and(a_infinite, b_zero)],
            FloatOp::Divide => vec![terms.and(a_zero, b_zero), terms.and(a_infinite, b_infinite)],
            FloatOp::Remainder => vec![a_infinite, b_zero],
            FloatOp::Sqrt => vec![terms.float_less(ty, a, Term::ZERO, false)],
            _ => Vec::new(),
        };
        causes.extend([a, b].map(|side| terms.is_nan(ty, side)));
        terms.any(causes)
    }

    fn of_sum(&mut self, sum: Operation, is_number: Term) {
        let Operation {
            ty, a, b, result, ..
        } = sum;
        let opposite = self.terms.float_negate(b);
        let mut both_ways = |[a, b]: [Term; 2], [c, d]: [Term; 2], is_equivalent: bool| {
            for ([a, b], [c, d]) in [([a, b], [c, d]), ([b, a], [d, c])] {
                let cause = self.terms.float_less(ty, a, b, true);
                let effect = self.terms.float_less(ty, c, d, true);
                self.state(&[is_number, cause], effect);
                if is_equivalent {
                    self.state(&[effect], cause);
                }
            }
        };
        both_ways([Term::ZERO, b], [a, result], false);
        both_ways([Term::ZERO, a], [b, result], false);
        // Subnormal numbers see to it that only equal floats differ by zero.
        both_ways([opposite, a], [Term::ZERO, result], true);
    }

    /// The operations whose sign and magnitude can be told apart.
    fn of_magnitudes(&mut self, operation: Operation, is_number: Term) {
        let Operation {
            op,
            ty,
            a,
            b,
            result,
        } = operation;
        let [x, y, size] = [a, b, result].map(|term| self.terms.float_abs(term));
        let [a_sign, b_sign, sign] = [a, b, result].map(|term| self.terms.less(term, Term::ZERO));
        let expected = match op {
            FloatOp::Multiply | FloatOp::Divide => self.terms.differs(a_sign, b_sign),
            _ => a_sign,
        };
        self.state_same(&[is_number], sign, expected);
        let one = self.terms.constant(ty.code(1.0));
        let orders = match op {
            FloatOp::Multiply => vec![([one, y], [x, size]), ([one, x], [y, size])],
            FloatOp::Divide => vec![
                ([one, y], [size, x]),
                ([x, y], [size, one]),
                ([size, one], [x, y]),
            ],
            FloatOp::Sqrt => vec![([one, x], [size, x]), ([one, x], [one, size])],
            FloatOp::Remainder => {
                let (is_within, is_below) = (self.terms.at_most(size, x), self.terms.less(size, y));
                let bounded = self.terms.and(is_within, is_below);
                self.state(&[is_number], bounded);
                let is_small = self.terms.less(x, y);
                return self.state_same(&[is_number, is_small], result, a);
            }
            FloatOp::Resize => return,
            _ => return self.of_rounding(operation, is_number, [size, x]),
        };
        for ([a, b], [c, d]) in orders {
            self.state_order(is_number, [a, b], [c, d]);
            self.state_order(is_number, [b, a], [d, c]);
        }
    }

    fn of_rounding(&mut self, rounding: Operation, is_number: Term, magnitudes: [Term; 2]) {
        let Operation {
            op, ty, a, result, ..
        } = rounding;
        let one = self.terms.constant(ty.code(1.0));
        let fraction = self.terms.float(FloatOp::Remainder, ty, vec![a, one]);
        let is_finite = self.terms.within(a, ty.finite());
        let has_no_fraction = self.terms.within(fraction, FloatType::ZEROS);
        let is_whole = self.terms.implies(is_finite, has_no_fraction);
        let is_unchanged = self.terms.equal(result, a);
        self.state_same(&[is_number], is_unchanged, is_whole);
        let [lesser, greater] = match op {
            FloatOp::Floor => [result, a],
            FloatOp::Ceil => [a, result],
            FloatOp::Trunc => magnitudes,
            _ => return,
        };
        let in_order = self.terms.at_most(lesser, greater);
        self.state(&[is_number], in_order);
    }

    /// When `first` gives at most what `second` does.
    fn of_two(&mut self, first: Operation, second: Operation) {
        let (ty, results) = (first.ty, [first.result, second.result]);
        let numbers = match first.op {
            FloatOp::ToInt(_) => [first.a, second.a],
            _ => results,
        };
        let numbers = numbers.map(|term| self.terms.within(term, ty.ordered()));
        let are_numbers = self.terms.all(numbers);
        let [a, b, c, d] = [first.a, first.b, second.a, second.b];
        let [w, x, y, z] = [a, b, c, d].map(|term| self.terms.float_abs(term));
        let sizes = results.map(|term| self.terms.float_abs(term));
        let cases = match first.op {
            FloatOp::Add => {
                self.of_opposite_sums(first, second, are_numbers);
                vec![([a, c], [b, d], results), ([a, d], [b, c], results)]
            }
            FloatOp::Multiply => vec![([w, y], [x, z], sizes), ([w, z], [x, y], sizes)],
            FloatOp::Divide => vec![([w, y], [z, x], sizes)],
            FloatOp::Remainder => {
                let same = [self.terms.equal(w, y), self.terms.equal(x, z), are_numbers];
                return self.state_same(&same, sizes[0], sizes[1]);
            }
            _ => vec![([a, c], [a, c], results)],
        };
        for ([lesser, greater], other, results) in cases {
            let in_order = self.terms.at_most(lesser, greater);
            let premise = self.terms.and(are_numbers, in_order);
            self.state_order(premise, other, results);
        }
        if first.op == FloatOp::FromInt {
            let limit = Number::power_of_two(ty.precision());
            let [a_exact, c_exact] =
                [a, c].map(|n| self.terms.within(n, Range::new(-limit, limit)));
            let are_exact = self.terms.and(a_exact, c_exact);
            self.state_order(are_exact, results, [a, c]);
        }
    }

    /// `a - b` against `b - a`.
    fn of_opposite_sums(&mut self, first: Operation, second: Operation, are_numbers: Term) {
        let [a, b, result] =
            [second.a, second.b, second.result].map(|term| self.terms.float_negate(term));
        let are_opposite = self.terms.float_equal(first.ty, first.result, result);
        for (a, b) in [(a, b), (b, a)] {
            let (x, y) = (self.terms.equal(first.a, a), self.terms.equal(first.b, b));
            self.state(&[are_numbers, x, y], are_opposite);
        }
    }
}
