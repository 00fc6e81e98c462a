//! A solver that keeps its facts from one question to the next. That pays where facts are large and
//! come up again and again, as those of one plan for sequences do.

use std::time::Duration;

use ::z3::Solver;
use ::z3::ast::Bool;

use super::encode::{Encoder, Encodings};
use super::integers::Integers;
use super::{Question, set_limit};
use crate::decide::Verdict;
use cp_ir::term::{Map, Term};

#[derive(Default)]
pub(crate) struct Standing {
    /// With its time limit. It is made at the first question.
    solver: Option<(Solver, Duration)>,
    encodings: Encodings<Integers>,
    literals: Map<Term, Bool>,
}

impl Standing {
    pub(crate) fn count_new(&self, facts: &[Term]) -> usize {
        facts
            .iter()
            .filter(|fact| !self.literals.contains_key(fact))
            .count()
    }

    pub(super) fn ask(
        &mut self,
        question: &Question<'_>,
        limit: Duration,
    ) -> Result<Verdict, String> {
        // An interrupted solver is not trusted again, so nothing is put back unless it answers.
        let Standing {
            solver,
            encodings,
            mut literals,
        } = std::mem::take(self);
        let (solver, current_limit) = solver.unwrap_or_else(|| (Solver::new(), Duration::ZERO));
        if current_limit != limit {
            set_limit(&solver, limit);
        }
        let mut encoder = Encoder::resume(question.terms, encodings, question.variables, &solver);
        let mut assumed = Vec::new();
        for &fact in question.facts {
            let number = literals.len();
            let literal = literals.entry(fact).or_insert_with(|| {
                let literal = Bool::new_const(format!("fact{number}"));
                solver.assert(literal.implies(encoder.truth(fact)));
                literal
            });
            assumed.push(literal.clone());
        }
        let verdict = question.check(&solver, &assumed, &encoder)?;
        let encodings = encoder.into_encodings();
        *self = Standing {
            solver: Some((solver, limit)),
            encodings,
            literals,
        };
        Ok(verdict)
    }
}
