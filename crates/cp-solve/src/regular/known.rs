//! Puts the values that some facts give into the others.
//!
//! `s.contains(c)` is not regular, but beside `c == ','` it is `s.contains(',')`. Most edges give
//! such a value.

use std::rc::Rc;

use cp_ir::term::{Map, Op, SequenceOp, Term, Terms};

/// Facts that together say the same as the original ones.
pub(super) struct Plainer {
    pub(super) facts: Vec<Term>,
    equations: Vec<Term>,
    /// Each other fact, with what it has become.
    rewritten: Vec<(Term, Rc<[Term]>)>,
}

impl Plainer {
    /// The original facts that imply those of `core`.
    pub(super) fn sources(&self, core: &[Term]) -> Vec<Term> {
        let used = (self.rewritten.iter()).filter(|it| it.1.iter().any(|fact| core.contains(fact)));
        used.map(|it| it.0)
            .chain(self.equations.iter().copied())
            .collect()
    }
}

/// By the equations and the fact.
#[derive(Default)]
pub(super) struct KnownValues(Map<(Vec<Term>, Term), Rc<[Term]>>);

impl KnownValues {
    /// `None` if that changes nothing.
    pub(super) fn put_in(&mut self, terms: &mut Terms, facts: &[Term]) -> Option<Plainer> {
        let (mut equations, mut values) = (Vec::new(), Map::default());
        for &fact in facts {
            if let Some((term, value)) = equation(terms, fact) {
                equations.push(fact);
                values.insert(term, value);
            }
        }
        if equations.is_empty() || values.len() < equations.len() {
            return None;
        }
        let mut rewritten = Vec::new();
        for &fact in facts.iter().filter(|it| !equations.contains(it)) {
            let became = self.0.entry((equations.clone(), fact)).or_insert_with(|| {
                let rule = &mut |_: &mut Terms, term: Term, _: &[Term]| values.get(&term).copied();
                let truth =
                    terms.rewrite(&[fact], |terms, it| !terms[it].variables.is_empty(), rule);
                terms.facts(&truth).into()
            });
            rewritten.push((fact, Rc::clone(became)));
        }
        let mut all = equations.clone();
        rewritten.iter().for_each(|it| all.extend_from_slice(&it.1));
        let all = terms.facts(&all);
        (all != facts).then_some(Plainer {
            facts: all,
            equations,
            rewritten,
        })
    }
}

/// The variable or cell that `fact` gives a value, and the value. Lengths are left to the automata,
/// since a constant one would have each fold written out.
fn equation(terms: &Terms, fact: Term) -> Option<(Term, Term)> {
    let (Op::Equal, &[a, b]) = (terms[fact].op, &terms[fact].arguments[..]) else {
        return None;
    };
    [(a, b), (b, a)].into_iter().find(|&(term, value)| {
        terms.as_constant(value).is_some()
            && match terms[term].op {
                Op::Variable(variable) => terms.length_limit(variable).is_none(),
                op => op == Op::Sequence(SequenceOp::Cell),
            }
    })
}
