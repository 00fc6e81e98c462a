//! Rebuilds terms with some of their parts replaced.

use super::{Loop, Map, Op, SequenceOp, Term, Terms, Variable};

/// Gives the replacement for a term, if it has one, from the term and its rewritten arguments.
type Rule<'a> = &'a mut dyn FnMut(&mut Terms, Term, &[Term]) -> Option<Term>;

impl Terms {
    /// Applies `rule` from the leaves of `roots` up. A term that `enters` refuses is kept whole.
    pub fn rewrite(
        &mut self,
        roots: &[Term],
        enters: fn(&Terms, Term) -> bool,
        rule: Rule<'_>,
    ) -> Vec<Term> {
        let mut done = Map::default();
        let each = |&root: &Term| self.rewrite_one(root, enters, rule, &mut done);
        roots.iter().map(each).collect()
    }

    /// `term` with `value` in the place of `variable`. `done` remembers the work on shared terms.
    pub fn substitute(
        &mut self,
        term: Term,
        variable: Variable,
        value: Term,
        done: &mut Map<Term, Term>,
    ) -> Term {
        if !self.mentions(term, variable) {
            return term;
        }
        if let Some(&result) = done.get(&term) {
            return result;
        }
        let (op, mut arguments) = (self[term].op, self[term].arguments.clone());
        let result = match op {
            Op::Variable(_) => value,
            Op::Sequence(SequenceOp::Fold(kind, index)) => {
                let fold = Loop::with_arguments(kind, index, &arguments);
                self.substitute_in_loop(fold, variable, value, done)
            }
            Op::Choose => match self.substitute(arguments[0], variable, value, done) {
                // A lookup table has many branches, and only the one that is taken needs the work.
                Term::TRUE => self.substitute(arguments[1], variable, value, done),
                Term::FALSE => self.substitute(arguments[2], variable, value, done),
                test => {
                    let then = self.substitute(arguments[1], variable, value, done);
                    let otherwise = self.substitute(arguments[2], variable, value, done);
                    self.choose(test, then, otherwise)
                }
            },
            _ => {
                for argument in &mut arguments {
                    *argument = self.substitute(*argument, variable, value, done);
                }
                self.make(op, arguments)
            }
        };
        done.insert(term, result);
        result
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

    /// `term` with ranges that hold even where its condition panics: without [`Op::Narrow`], and
    /// with zero for a division by zero. Lemmas need that, as they are stated for every input.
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
        self.rewrite(&[term], |_, _| true, rule)[0]
    }

    fn rewrite_one(
        &mut self,
        term: Term,
        enters: fn(&Terms, Term) -> bool,
        rule: Rule<'_>,
        done: &mut Map<Term, Term>,
    ) -> Term {
        if !enters(self, term) {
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
