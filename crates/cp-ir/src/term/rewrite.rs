//! Rebuilds terms with some of their parts replaced.

use super::{Map, Node, Op, Term, Terms};

/// Gives the replacement for a term, if it has one, from the term and its rewritten arguments.
type Rule<'a> = &'a mut dyn FnMut(&mut Terms, Term, &[Term]) -> Option<Term>;

impl Terms {
    /// Applies `rule` from the leaves of `roots` up. A term that `enters` refuses is kept whole.
    pub fn rewrite(
        &mut self,
        roots: &[Term],
        enters: fn(&Node) -> bool,
        rule: Rule<'_>,
    ) -> Vec<Term> {
        let mut done = Map::default();
        let each = |&root: &Term| self.rewrite_one(root, enters, rule, &mut done);
        roots.iter().map(each).collect()
    }

    /// The smallest truths that together say `truths`, sorted.
    pub fn facts(&mut self, truths: &[Term]) -> Vec<Term> {
        let mut facts = Vec::new();
        for &truth in truths {
            self.split(truth, &mut facts);
        }
        facts.sort_unstable();
        facts.dedup();
        facts
    }

    /// `term` with ranges that hold even where its condition panics, since laws about it are stated
    /// there too.
    pub fn without_promises(&mut self, term: Term) -> Term {
        let rule = &mut |terms: &mut Terms, term: Term, arguments: &[Term]| match terms[term].op {
            Op::Narrow(_) => Some(arguments[0]),
            op @ (Op::Divide | Op::Remainder) => {
                let by_zero = terms.equal(arguments[1], Term::ZERO);
                let result = terms.make(op, arguments.to_vec());
                Some(terms.choose(by_zero, Term::ZERO, result))
            }
            _ => None,
        };
        self.rewrite(&[term], |_| true, rule)[0]
    }

    fn rewrite_one(
        &mut self,
        term: Term,
        enters: fn(&Node) -> bool,
        rule: Rule<'_>,
        done: &mut Map<Term, Term>,
    ) -> Term {
        if !enters(&self[term]) {
            return term;
        } else if let Some(&result) = done.get(&term) {
            return result;
        }
        let mut arguments = self[term].arguments.clone();
        for argument in &mut arguments {
            *argument = self.rewrite_one(*argument, enters, rule, done);
        }
        let result = match rule(self, term, &arguments) {
            Some(replacement) => replacement,
            None if arguments == self[term].arguments => term,
            None => self.make(self[term].op, arguments),
        };
        done.insert(term, result);
        result
    }
}
