//! Says that a parsed number has some value digit by digit. Z3 takes minutes to find ten digits from
//! their sum.
//!
//! `1000 * a + 100 * b + 10 * c + d == 2024` becomes `a == 2 && b == 0 && c == 2 && d == 4`.

use cp_ir::term::{Number, Op, Term, Terms};

/// A shorter sum is easy as it is.
const LEAST_DIGITS: usize = 4;

/// `fact`, with each equation between a constant and a sum of digits taken apart.
pub(super) fn by_digits(terms: &mut Terms, fact: Term) -> Term {
    let rule = &mut |terms: &mut Terms, term: Term, sides: &[Term]| {
        let (Op::Equal, &[a, b]) = (terms[term].op, sides) else {
            return None;
        };
        match terms.as_constant(a) {
            Some(value) => has_value(terms, b, value),
            None => has_value(terms, a, terms.as_constant(b)?),
        }
    };
    terms.rewrite(&[fact], Terms::has_sequence_op, rule)[0]
}

fn has_value(terms: &mut Terms, term: Term, value: Number) -> Option<Term> {
    match (terms[term].op, &terms[term].arguments[..]) {
        _ if !terms.has_sequence_op(term) => None,
        (Op::Narrow(_), &[inner]) => has_value(terms, inner, value),
        (Op::Subtract, &[Term::ZERO, inner]) => has_value(terms, inner, -value),
        (Op::Choose, &[test, then, otherwise]) => {
            let then = has_value(terms, then, value)?;
            let otherwise = match terms.as_constant(otherwise) {
                Some(constant) => Term::truth(constant == value),
                None => has_value(terms, otherwise, value)?,
            };
            Some(terms.choose(test, then, otherwise))
        }
        (Op::Add, _) if value.is_exact() => {
            let (mut rest, mut each) = (value, Vec::new());
            for (weight, digit) in digits(terms, term)?.into_iter().rev() {
                let (wanted, left) = rest.divide(weight);
                each.push(terms.is(digit, wanted));
                rest = left;
            }
            each.push(Term::truth(rest == Number::ZERO));
            Some(terms.all(each))
        }
        _ => None,
    }
}

/// The parts of `sum` by rising weight, if each weight is above all that the lighter parts can give.
fn digits(terms: &Terms, sum: Term) -> Option<Vec<(Number, Term)>> {
    let (mut parts, mut open) = (Vec::new(), vec![sum]);
    while let Some(term) = open.pop() {
        match (terms[term].op, &terms[term].arguments[..]) {
            (Op::Add, both) if parts.len() + open.len() < 128 => open.extend_from_slice(both),
            (Op::Multiply, &[a, b]) => parts.push(match terms.as_constant(a) {
                Some(weight) => (weight, b),
                None => (terms.as_constant(b)?, a),
            }),
            _ => parts.push((Number::ONE, term)),
        }
    }
    parts.sort_unstable();
    let mut most = Number::ZERO;
    for &(weight, digit) in &parts {
        if weight <= most || terms[digit].range.low.is_negative() {
            return None;
        }
        most = most + weight * terms[digit].range.high;
    }
    (parts.len() >= LEAST_DIGITS).then_some(parts)
}
