//! The constructors of terms. Each folds what its arguments' ranges already decide.

use super::{Domain, Number, Op, Range, Term, Terms, Variable, Wrapping, evaluate};
use crate::value::IntType;

impl Terms {
    /// Builds any operation from its arguments.
    pub fn make(&mut self, op: Op, arguments: Vec<Term>) -> Term {
        let at = |index: usize| arguments[index];
        match op {
            Op::Truth(value) => Term::truth(value),
            Op::Constant(number) => self.constant(number),
            Op::Variable(variable) => self.variable(variable),
            Op::Not => self.not(at(0)),
            Op::And => self.all(arguments),
            Op::Or => self.any(arguments),
            Op::Choose => self.choose(at(0), at(1), at(2)),
            Op::Equal => self.equal(at(0), at(1)),
            Op::Less => self.less(at(0), at(1)),
            Op::InClass(class) => self.in_char_class(class, at(0)),
            Op::Add => self.add(at(0), at(1)),
            Op::Subtract => self.subtract(at(0), at(1)),
            Op::Multiply => self.multiply(at(0), at(1)),
            Op::Divide => self.divide(at(0), at(1)),
            Op::Remainder => self.remainder(at(0), at(1)),
            Op::Narrow(range) => self.narrow(at(0), range),
            Op::Wrapping(op, ty) => self.wrapping(op, ty, at(0), at(1)),
            Op::CountOnes => self.count_ones(at(0)),
            Op::Set(op) => self.set_op(op, arguments),
            Op::Sequence(op) => self.make_sequence(op, &arguments),
            Op::Float(op, ty) => self.float(op, ty, arguments),
        }
    }

    pub fn constant(&mut self, number: impl Into<Number>) -> Term {
        let number = number.into();
        debug_assert!(number.is_exact());
        self.intern(Op::Constant(number), Vec::new(), Range::new(number, number))
    }

    pub fn variable(&mut self, variable: Variable) -> Term {
        self.intern(
            Op::Variable(variable),
            Vec::new(),
            self.domain(variable).range(),
        )
    }

    fn truth(&mut self, op: Op, arguments: Vec<Term>) -> Term {
        self.intern(op, arguments, Range::new(0, 1))
    }

    pub(super) fn number(&mut self, op: Op, arguments: Vec<Term>, range: Range) -> Term {
        if range.low == range.high && range.low.is_exact() {
            return self.constant(range.low);
        }
        self.intern(op, arguments, range)
    }

    pub fn not(&mut self, term: Term) -> Term {
        match self[term].op {
            Op::Truth(value) => Term::truth(!value),
            Op::Not => self[term].arguments[0],
            _ => self.truth(Op::Not, vec![term]),
        }
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = Term>) -> Term {
        self.connect(Op::And, Term::FALSE, parts.into_iter().collect())
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = Term>) -> Term {
        self.connect(Op::Or, Term::TRUE, parts.into_iter().collect())
    }

    fn connect(&mut self, op: Op, decisive: Term, parts: Vec<Term>) -> Term {
        let neutral = self.not(decisive);
        let mut flat = Vec::new();
        for part in parts {
            if part == decisive {
                return decisive;
            } else if self[part].op == op {
                flat.extend_from_slice(&self[part].arguments);
            } else if part != neutral {
                flat.push(part);
            }
        }
        flat.sort_unstable();
        flat.dedup();
        match flat[..] {
            [] => neutral,
            [only] => only,
            _ => self.truth(op, flat),
        }
    }

    pub fn and(&mut self, a: Term, b: Term) -> Term {
        self.connect(Op::And, Term::FALSE, vec![a, b])
    }

    pub fn or(&mut self, a: Term, b: Term) -> Term {
        self.connect(Op::Or, Term::TRUE, vec![a, b])
    }

    pub fn implies(&mut self, premise: Term, conclusion: Term) -> Term {
        if conclusion == Term::TRUE {
            return conclusion;
        }
        let denied = self.not(premise);
        self.or(denied, conclusion)
    }

    pub fn choose(&mut self, test: Term, then: Term, otherwise: Term) -> Term {
        match (test, then, otherwise) {
            (Term::TRUE, ..) => then,
            (Term::FALSE, ..) => otherwise,
            _ if then == otherwise => then,
            (_, Term::TRUE, _) => self.or(test, otherwise),
            (_, _, Term::FALSE) => self.and(test, then),
            (_, _, Term::TRUE) => self.implies(test, then),
            (_, Term::FALSE, _) => {
                let denied = self.not(test);
                self.and(denied, otherwise)
            }
            _ => {
                let (x, y) = (self[then].range, self[otherwise].range);
                let range = match (self[test].op, &self[test].arguments[..]) {
                    (Op::Less, sides) if sides == [then, otherwise] => {
                        Range::new(x.low.min(y.low), x.high.min(y.high))
                    }
                    (Op::Less, sides) if sides == [otherwise, then] => {
                        Range::new(x.low.max(y.low), x.high.max(y.high))
                    }
                    _ => x.hull(y),
                };
                self.intern(Op::Choose, vec![test, then, otherwise], range)
            }
        }
    }

    /// 1 if `truth` holds, and otherwise 0.
    pub fn indicator(&mut self, truth: Term) -> Term {
        self.choose(truth, Term::ONE, Term::ZERO)
    }

    /// Of two numbers or two truths.
    pub fn equal(&mut self, a: Term, b: Term) -> Term {
        let (a, b) = (self.character_for(a, b), self.character_for(b, a));
        let (x, y) = (self[a].range, self[b].range);
        if a == b {
            Term::TRUE
        } else if x.high < y.low || y.high < x.low {
            Term::FALSE
        } else if self[a].is_truth {
            let (a, b) = (a.min(b), a.max(b));
            let denied = self.not(b);
            self.choose(a, b, denied)
        } else {
            self.truth(Op::Equal, vec![a.min(b), a.max(b)])
        }
    }

    pub fn differs(&mut self, a: Term, b: Term) -> Term {
        let equal = self.equal(a, b);
        self.not(equal)
    }

    pub fn is(&mut self, term: Term, number: impl Into<Number>) -> Term {
        let number = self.constant(number);
        self.equal(term, number)
    }

    pub fn less(&mut self, a: Term, b: Term) -> Term {
        let (a, b) = (self.character_for(a, b), self.character_for(b, a));
        let (x, y) = (self[a].range, self[b].range);
        if x.high < y.low {
            Term::TRUE
        } else if a == b || y.high < x.low || (y.high == x.low && x.low.is_exact()) {
            Term::FALSE
        } else {
            self.truth(Op::Less, vec![a, b])
        }
    }

    pub fn at_most(&mut self, a: Term, b: Term) -> Term {
        let greater = self.less(b, a);
        self.not(greater)
    }

    pub fn within(&mut self, term: Term, range: Range) -> Term {
        if range.includes(self[term].range) {
            return Term::TRUE;
        }
        let (low, high) = (self.constant(range.low), self.constant(range.high));
        if low == high {
            return self.equal(term, low);
        }
        let bounds = [self.at_most(low, term), self.at_most(term, high)];
        self.all(bounds)
    }

    /// Whether `term` is a value of `domain`.
    pub fn admits(&mut self, domain: Domain, term: Term) -> Term {
        let in_range = self.within(term, domain.range());
        if domain != Domain::Char {
            return in_range;
        }
        let is_surrogate = self.within(term, Domain::SURROGATES);
        self.choose(is_surrogate, Term::FALSE, in_range)
    }

    pub fn min(&mut self, a: Term, b: Term) -> Term {
        let (x, y, test) = (self[a].range, self[b].range, self.less(b, a));
        if y.high <= x.low {
            b
        } else {
            self.choose(test, b, a)
        }
    }

    pub fn max(&mut self, a: Term, b: Term) -> Term {
        let (x, y, test) = (self[a].range, self[b].range, self.less(a, b));
        if x.high <= y.low {
            b
        } else {
            self.choose(test, b, a)
        }
    }

    pub fn abs(&mut self, term: Term) -> Term {
        let (is_negative, negated) = (self.less(term, Term::ZERO), self.negate(term));
        let chosen = self.choose(is_negative, negated, term);
        self.narrow(chosen, Range::new(0, self[term].range.magnitude()))
    }

    pub fn add(&mut self, a: Term, b: Term) -> Term {
        let (a, b) = (a.min(b), a.max(b));
        if a == Term::ZERO {
            return b;
        }
        let (x, y) = (self[a].range.outward(), self[b].range.outward());
        self.number(
            Op::Add,
            vec![a, b],
            Range::new(x.low + y.low, x.high + y.high),
        )
    }

    pub fn subtract(&mut self, a: Term, b: Term) -> Term {
        if b == Term::ZERO || a == b {
            return if a == b { Term::ZERO } else { a };
        }
        let (x, y) = (self[a].range.outward(), self[b].range.outward());
        self.number(
            Op::Subtract,
            vec![a, b],
            Range::new(x.low - y.high, x.high - y.low),
        )
    }

    pub fn negate(&mut self, term: Term) -> Term {
        self.subtract(Term::ZERO, term)
    }

    pub fn multiply(&mut self, a: Term, b: Term) -> Term {
        let (a, b) = (a.min(b), a.max(b));
        if a == Term::ONE {
            return b;
        }
        let range = self[a].range.outward().times(self[b].range.outward());
        self.number(Op::Multiply, vec![a, b], range)
    }

    pub fn divide(&mut self, a: Term, b: Term) -> Term {
        let x = self[a].range;
        let range = match self.as_constant(b) {
            Some(Number::ONE) => return a,
            Some(divisor) if x.low.is_exact() && x.high.is_exact() => {
                let (first, last) = (x.low.divide(divisor).0, x.high.divide(divisor).0);
                Range::new(first.min(last), first.max(last))
            }
            _ if !x.low.is_negative() && !self[b].range.low.is_negative() => Range::new(0, x.high),
            _ => Range::new(-x.magnitude(), x.magnitude()),
        };
        self.number(Op::Divide, vec![a, b], range)
    }

    pub fn remainder(&mut self, a: Term, b: Term) -> Term {
        if let (Some(x), Some(y)) = (self.as_constant(a), self.as_constant(b)) {
            return self.constant(x.divide(y).1);
        }
        let (x, y) = (self[a].range, self[b].range);
        if !x.low.is_negative() && x.high < y.low {
            return a;
        }
        let high = (y.magnitude() - Number::ONE).max(Number::ZERO);
        self.number(Op::Remainder, vec![a, b], Range::new(0, high))
    }

    /// The caller vouches that `term` is within `range` wherever its value matters.
    pub fn narrow(&mut self, term: Term, range: Range) -> Term {
        let known = self[term].range;
        if range.includes(known) {
            return term;
        }
        let clamp = |number: Number| number.max(range.low).min(range.high);
        let range = Range::new(clamp(known.low), clamp(known.high));
        self.number(Op::Narrow(range), vec![term], range)
    }

    pub fn wrapping(&mut self, op: Wrapping, ty: IntType, a: Term, b: Term) -> Term {
        let is_mask = |number: Number| {
            !number.is_negative() && (number + Number::ONE).bits().is_power_of_two()
        };
        let exact = match (op, self.as_constant(a), self.as_constant(b)) {
            (_, Some(x), Some(y)) => return self.constant(evaluate::wrapping(op, ty, x, y)),
            (Wrapping::And, Some(_), None) => return self.wrapping(op, ty, b, a),
            (Wrapping::And, _, Some(mask)) if is_mask(mask) => {
                let modulus = self.constant(mask + Number::ONE);
                Some(self.remainder(a, modulus))
            }
            (Wrapping::Add, ..) => Some(self.add(a, b)),
            (Wrapping::Subtract, ..) => Some(self.subtract(a, b)),
            (Wrapping::Multiply, ..) => Some(self.multiply(a, b)),
            _ => None,
        };
        match exact {
            Some(exact) if Range::of(ty).includes(self[exact].range) => exact,
            _ => self.number(Op::Wrapping(op, ty), vec![a, b], Range::of(ty)),
        }
    }

    /// `term as ty`.
    pub fn wrap(&mut self, term: Term, ty: IntType) -> Term {
        self.wrapping(Wrapping::Add, ty, term, Term::ZERO)
    }

    pub fn count_ones(&mut self, term: Term) -> Term {
        match self.as_constant(term) {
            Some(number) => self.constant(number.bits().count_ones()),
            None => self.number(Op::CountOnes, vec![term], Range::new(0, 128)),
        }
    }
}
