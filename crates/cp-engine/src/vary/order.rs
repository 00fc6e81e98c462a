//! An order of terms that is the same with every version of Z3.
//!
//! A term's id says when it was first made, and the solver makes terms from Z3's models. The
//! arguments of `&&` and `+` are sorted by id. So the search goes by a hash of a term's structure.

use cp_ir::term::{Map, Op, SequenceOp, Term, Terms};

#[derive(Default)]
pub(super) struct Order(Map<Term, u64>);

impl Order {
    pub(super) fn sort(&mut self, terms: &Terms, list: &mut [Term]) {
        if list.len() > 1 {
            let mut keyed: Vec<(u64, Term)> =
                list.iter().map(|&it| (self.key(terms, it), it)).collect();
            keyed.sort_unstable();
            for (place, (_, term)) in list.iter_mut().zip(keyed) {
                *place = term;
            }
        }
    }

    pub(super) fn key(&mut self, terms: &Terms, term: Term) -> u64 {
        if let Some(&key) = self.0.get(&term) {
            return key;
        }
        let node = &terms[term];
        let (kind, detail, is_commutative) = match node.op {
            Op::Truth(value) => (1, value.into(), false),
            Op::Constant(number) => (2, (number.bits() ^ number.bits() >> 61) as u64, false),
            Op::Variable(variable) if terms.is_index(variable) => (3, 0, false),
            Op::Variable(variable) | Op::Sequence(SequenceOp::Unknown(variable)) => {
                (4, variable.index() as u64, false)
            }
            Op::Not => (5, 0, false),
            Op::And => (6, 0, true),
            Op::Or => (7, 0, true),
            Op::Equal => (8, 0, true),
            Op::Add => (9, 0, true),
            Op::Multiply => (10, 0, true),
            Op::Wrapping(op, _) => (11, op as u64, true),
            Op::Float(..) => (12, 0, true),
            Op::Less => (13, 0, false),
            Op::Subtract => (14, 0, false),
            Op::Divide => (15, 0, false),
            Op::Remainder => (16, 0, false),
            _ => (17, node.range.high.bits() as u64, false),
        };
        let mut key = mix(mix(kind) ^ detail);
        for &argument in &node.arguments {
            let part = mix(self.key(terms, argument));
            key = if is_commutative { key } else { mix(key) }.wrapping_add(part);
        }
        self.0.insert(term, key);
        key
    }
}

pub(super) fn mix(bits: u64) -> u64 {
    (bits ^ bits >> 29)
        .wrapping_add(1)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
