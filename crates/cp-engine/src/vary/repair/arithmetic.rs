//! Pushes a wanted range through arithmetic, down to a variable or an item.

use cp_ir::term::{Datum, Domain, Number, Op, Range, SequenceOp, Term, Variable, Wrapping};

use super::edit::Edit;
use super::{Repair, exactly, is_empty, meet};

/// How many values are tried for a variable under an operation that has no inverse here.
const GUESSES: usize = 10;

impl Repair<'_, '_, '_> {
    pub(super) fn number(&mut self, term: Term, range: Range) -> bool {
        let now = self.value(term);
        if range.contains(now) {
            return true;
        }
        let node = &self.terms[term];
        let range = meet(meet(range, node.range), Range::EXACT);
        if is_empty(range) || !self.can_change(term) {
            return false;
        }
        let (range, parts) = (self.narrowed(term, range), &node.arguments[..]);
        if is_empty(range) {
            return false;
        }
        match node.op {
            Op::Variable(_) | Op::Sequence(SequenceOp::Cell) => {
                self.assign(term, range) || self.guess(term, range)
            }
            Op::Narrow(_) => self.number(parts[0], range),
            Op::Choose => self.branch(parts, range),
            Op::Add
            | Op::Subtract
            | Op::Multiply
            | Op::Divide
            | Op::Remainder
            | Op::Wrapping(..) => {
                let mut operands = self.shuffled(parts).into_iter();
                operands.any(|operand| self.operand(term, operand, range))
                    || self.guess(term, range)
            }
            Op::CountOnes => {
                let most = self.terms[parts[0]]
                    .range
                    .high
                    .min(Range::EXACT.high)
                    .bits();
                let mut bits: Vec<u32> = (0..128 - most.leading_zeros()).collect();
                self.draw.chance.shuffle(&mut bits);
                bits.truncate(self.draw.chance.within(range).bits() as usize);
                let number = bits.into_iter().map(|bit| 1_u128 << bit).sum();
                self.number(parts[0], exactly(Number::unsigned(number)))
            }
            Op::Sequence(SequenceOp::Byte) if range.low < 128.into() => {
                self.number(parts[0], meet(range, Domain::ASCII.range()))
            }
            Op::Sequence(SequenceOp::Byte) => self.number(parts[0], Range::new(128, char::MAX)),
            // An index is inside a character if the byte before it starts a wide one.
            Op::Sequence(SequenceOp::Part) => {
                let place = self.value(parts[1]);
                match range.low == Number::ZERO {
                    true => self.assign_item(parts[0], place, Domain::ASCII.range()),
                    false => {
                        self.assign_item(parts[0], place - range.low, Range::new(128, char::MAX))
                    }
                }
            }
            Op::Sequence(SequenceOp::Fold(..)) => self.fold(term, range),
            Op::Set(op) => self.set_measure(op, parts[0], now, range),
            _ => self.guess(term, range),
        }
    }

    /// Changes one operand of `term`, and keeps the other.
    fn operand(&mut self, term: Term, operand: Term, range: Range) -> bool {
        let node = &self.terms[term];
        let is_left = node.arguments[0] == operand;
        let kept = node.arguments[usize::from(is_left)];
        let (now, other) = (self.value(operand), self.value(kept));
        if operand == kept || !now.is_exact() || !other.is_exact() || !self.can_change(operand) {
            return false;
        }
        let Range { low, high } = range;
        let wanted = match node.op {
            Op::Add => Range::new(low - other, high - other),
            Op::Subtract if is_left => Range::new(low + other, high + other),
            Op::Subtract => Range::new(other - high, other - low),
            Op::Multiply if other != Number::ZERO => {
                let (low, high) = if other.is_negative() {
                    (-high, -low)
                } else {
                    (low, high)
                };
                Range::new(-(-low).divide(other.abs()).0, high.divide(other.abs()).0)
            }
            Op::Divide if is_left && other > Number::ZERO => {
                Range::new(low * other, high * other + other - Number::ONE)
            }
            Op::Remainder if is_left => return self.dividend(operand, other.abs(), range),
            Op::Wrapping(op, ty) => {
                let (target, now, other) = (
                    self.draw.integer(meet(range, Range::of(ty))).bits(),
                    now.bits(),
                    other.bits(),
                );
                let bits = match op {
                    Wrapping::And if target & !other == 0 => now & !other | target,
                    Wrapping::Or if other & !target == 0 => now & other | target & !other,
                    Wrapping::Xor => target ^ other,
                    Wrapping::Add => target.wrapping_sub(other),
                    Wrapping::Subtract if is_left => target.wrapping_add(other),
                    Wrapping::Subtract => other.wrapping_sub(target),
                    Wrapping::And | Wrapping::Or | Wrapping::Multiply => return false,
                };
                exactly(Number::wrapped(bits, ty))
            }
            _ => return false,
        };
        self.number(operand, wanted)
    }

    /// Moves `dividend` to a nearby number whose remainder is in `range`.
    fn dividend(&mut self, dividend: Term, divisor: Number, range: Range) -> bool {
        let range = meet(range, Range::new(0, divisor - Number::ONE));
        if is_empty(range) {
            return false;
        }
        let now = self.value(dividend);
        let near = now - now.divide(divisor).1 + self.draw.chance.within(range);
        // With a quotient of zero, most faults of division would not show.
        let further = if now.abs() < divisor {
            self.draw.chance.between(1, 9)
        } else {
            0
        };
        let steps = [further.into(), Number::ZERO, Number::ONE, -Number::ONE];
        steps
            .into_iter()
            .any(|step| self.number(dividend, exactly(near + step * divisor)))
    }

    /// Gives a variable or an item another value within `range`. Fails for any other term.
    pub(super) fn assign(&mut self, term: Term, range: Range) -> bool {
        let node = &self.terms[term];
        let variable = match node.op {
            Op::Variable(variable) if self.state.owner(variable).is_some() => variable,
            Op::Sequence(SequenceOp::Cell) => {
                let place = self.value(node.arguments[1]);
                return self.assign_item(node.arguments[0], place, range);
            }
            _ => return false,
        };
        let now = self.value(term);
        if !self.state.contents.contains_key(&variable) {
            let drawn = self.other_value(variable, now, range);
            self.edits
                .extend(drawn.map(|number| Edit::Scalar(variable, number)));
            return drawn.is_some();
        }
        let length = self.other_length(variable, now, range);
        self.edits
            .extend(length.map(|length| Edit::Length(variable, length)));
        length.is_some()
    }

    fn assign_item(&mut self, sequence: Term, place: Number, range: Range) -> bool {
        let Op::Sequence(SequenceOp::Unknown(variable)) = self.terms[sequence].op else {
            return false;
        };
        if self.state.owner(variable).is_none() {
            return false;
        }
        let now = self.state.values.get(variable).sequence().cell(place);
        let place = usize::try_from(place.bits()).unwrap_or(usize::MAX);
        if self.state.pooled(variable).is_some() {
            let length = self.other_length(variable, now, range);
            self.edits
                .extend(length.map(|length| Edit::ItemLength(variable, place, length)));
            return length.is_some();
        }
        let drawn = self.other_value(variable, now, range);
        self.edits
            .extend(drawn.map(|number| Edit::Item(variable, place, number)));
        drawn.is_some()
    }

    fn other_length(&mut self, variable: Variable, now: Number, range: Range) -> Option<usize> {
        let range = meet(
            meet(range, self.terms.domain(variable).range()),
            Range::new(0, self.longest),
        );
        let mut lengths =
            (0..if is_empty(range) { 0 } else { 4 }).map(|_| self.draw.length_in(range));
        lengths.find(|&length| Number::from(length) != now)
    }

    fn other_value(&mut self, variable: Variable, now: Number, range: Range) -> Option<Number> {
        let domain = self.terms.domain(variable);
        let range = meet(range, domain.range());
        let mut drawn =
            (0..if is_empty(range) { 0 } else { 6 }).map(|_| self.draw.scalar(domain, range));
        drawn.find(|&number| number != now && domain.admits(number))
    }

    /// Tries values for one variable of `term`. Once two of them put `term` on either side of
    /// `range`, it bisects between them, which finds a value if `term` is monotonic.
    fn guess(&mut self, term: Term, range: Range) -> bool {
        let is_scalar = |variable: &Variable| {
            self.state.owner(*variable).is_some()
                && self.terms.sequence_info(*variable).is_none()
                && !self.state.contents.contains_key(variable)
                && !matches!(self.terms.domain(*variable), Domain::Set(_))
        };
        let scalars: Vec<Variable> = self.terms[term]
            .variables
            .iter()
            .copied()
            .filter(is_scalar)
            .collect();
        if scalars.is_empty() || matches!(self.terms[term].op, Op::Variable(_)) {
            return false;
        }
        self.visits += 100;
        let variable = *self.draw.chance.pick(&scalars);
        let (domain, before) = (
            self.terms.domain(variable),
            self.state.values.get(variable).number(),
        );
        let (mut under, mut over, mut found) = (None, None, None);
        let (mut next, mut guesses) = (before, 0);
        while guesses <= GUESSES && domain.admits(next) {
            self.state.values.set(variable, Datum::Number(next));
            match self.value(term) {
                result if result < range.low => under = Some(next),
                result if result > range.high => over = Some(next),
                _ => {
                    found = Some(next);
                    break;
                }
            }
            next = match under.zip(over) {
                // From the lower end, as a negative width may be too large to be exact.
                Some((a, b)) => match (a.max(b) - a.min(b)).divide(2.into()).0 {
                    Number::ZERO => break,
                    half => a.min(b) + half,
                },
                None => {
                    guesses += 1;
                    match domain {
                        // Few floats are whole, and conditions often ask for one.
                        Domain::Float(ty) if guesses == 1 => ty.code(ty.float(before).trunc()),
                        _ => self.draw.scalar(domain, domain.range()),
                    }
                }
            };
        }
        self.state.values.set(variable, Datum::Number(before));
        self.edits
            .extend(found.map(|number| Edit::Scalar(variable, number)));
        found.is_some()
    }
}
