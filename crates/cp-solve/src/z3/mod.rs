//! Puts scalar facts to Z3. Only Bool, Int and bit-vector terms are used, which mean the same in
//! every version.

mod alarm;
mod bits;
mod encode;
mod integers;
mod standing;

use std::cell::RefCell;
use std::sync::Once;
use std::time::Duration;

use ::z3::ast::Bool;
use ::z3::{Config, Params, SatResult, Solver, with_z3_config};
use bits::Bits;
use encode::{Encoder, Theory};
use integers::Integers;
pub(super) use standing::Standing;

use super::Unknown;
use super::decide::Verdict;
use super::worker::Clock;
use cp_ir::term::{Datum, Number, Op, Term, Terms, Variable, Wrapping};

const MEMORY_MEGABYTES: u32 = 2048;
/// Nearly every question is answered well within this.
const FIRST_SLICE: Duration = Duration::from_millis(400);
/// Bits seldom do better on sums and comparisons, so there a busy machine should not be taken for a
/// hard question.
const LINEAR_SLICE: Duration = Duration::from_secs(8);

thread_local! {
    /// Holds no assertions between questions, so that a hard fact slows only its own. Making a
    /// solver costs as much as many questions do.
    static SHARED: RefCell<Option<(Solver, Duration)>> = const { RefCell::new(None) };
}

/// Tries the encodings in turn, for longer and longer. All are exact, so the answer does not
/// depend on which one finishes.
pub(super) fn decide(
    terms: &Terms,
    facts: &[Term],
    variables: &[Variable],
    standing: Option<&mut Standing>,
    clock: &mut Clock,
) -> Result<Verdict, Unknown> {
    static LIMIT_MEMORY: Once = Once::new();
    LIMIT_MEMORY.call_once(|| {
        // Z3 polls this mark, which it reads as bytes. `memory_max_size` throws from any allocation
        // instead, and that can abort the compiler.
        let bytes = MEMORY_MEGABYTES << 20;
        ::z3::set_global_param("memory_high_watermark", &bytes.to_string());
        ::z3::set_global_param("warning", "false");
    });
    let question = Question {
        terms,
        facts,
        variables,
    };
    let parts = terms.reachable(facts);
    let needs_bits = parts.iter().any(|&term| {
        matches!(
            terms[term].op,
            Op::CountOnes | Op::Wrapping(Wrapping::And | Wrapping::Or | Wrapping::Xor, _)
        )
    });
    let is_linear = parts.iter().all(|&term| match terms[term].op {
        Op::Multiply => {
            (terms[term].arguments.iter()).any(|&side| terms.as_constant(side).is_some())
        }
        Op::Remainder if terms.as_constant(terms[term].arguments[1]) == Some(2.into()) => true,
        op => !matches!(
            op,
            Op::Divide | Op::Remainder | Op::Wrapping(Wrapping::Multiply, _)
        ),
    });
    let is_plain = is_linear && !needs_bits;
    let first = |limit| match standing {
        Some(standing) if is_plain => standing.ask(&question, limit),
        _ if needs_bits => question.ask_shared::<Bits>(limit),
        _ => question.ask_shared::<Integers>(limit),
    };
    let mut outcome = clock.run(if is_plain { LINEAR_SLICE } else { FIRST_SLICE }, first)?;
    let mut slice = FIRST_SLICE;
    loop {
        match outcome {
            Ok(verdict) => return Ok(verdict),
            Err(reason) if reason.contains("memory") || reason.contains("memout") => {
                return Err(Unknown(format!(
                    "no answer within {MEMORY_MEGABYTES} MB of memory"
                )));
            }
            Err(_) => slice = slice.saturating_mul(3),
        }
        let wanted = if needs_bits { Duration::MAX } else { slice };
        outcome = clock.run(wanted, |limit| question.ask_alone::<Bits>(limit))?;
        if outcome.is_err() && !needs_bits {
            outcome = clock.run(slice, |limit| question.ask_alone::<Integers>(limit))?;
        }
    }
}

struct Question<'a> {
    terms: &'a Terms,
    facts: &'a [Term],
    variables: &'a [Variable],
}

fn set_limit(solver: &Solver, limit: Duration) {
    let mut params = common_params();
    params.set_u32(
        "timeout",
        u32::try_from(limit.as_millis()).unwrap_or(u32::MAX).max(1),
    );
    solver.set_params(&params);
}

fn common_params() -> Params {
    let mut params = Params::new();
    // Preprocessing and the SAT solver have a limit of their own.
    params.set_u32("max_memory", MEMORY_MEGABYTES);
    // Z3 would otherwise take over the compiler's Ctrl-C.
    params.set_bool("ctrl_c", false);
    params
}

impl Question<'_> {
    /// Asks the thread's incremental solver, with a literal per fact so that a conflict has a core.
    fn ask_shared<T: Theory>(&self, limit: Duration) -> Result<Verdict, String> {
        let (solver, current_limit) = SHARED
            .take()
            .unwrap_or_else(|| (Solver::new(), Duration::ZERO));
        if current_limit != limit {
            set_limit(&solver, limit);
        }
        solver.push();
        let mut encoder = Encoder::<T>::new(self.terms, self.variables, &solver);
        let literals: Vec<Bool> = (0..self.facts.len())
            .map(|index| Bool::new_const(format!("fact{index}")))
            .collect();
        for (literal, &fact) in literals.iter().zip(self.facts) {
            solver.assert(literal.implies(encoder.truth(fact)));
        }
        // An interrupted solver is not trusted again.
        let verdict = self.check(&solver, &literals, &encoder)?;
        solver.pop(1);
        SHARED.set(Some((solver, limit)));
        Ok(verdict)
    }

    /// Decides the facts, for which `literals` stand.
    fn check<T: Theory>(
        &self,
        solver: &Solver,
        literals: &[Bool],
        encoder: &Encoder<'_, T>,
    ) -> Result<Verdict, String> {
        match solver.check_assumptions(literals) {
            SatResult::Sat => Ok(self.satisfiable(self.read_model(solver, encoder)?)),
            SatResult::Unsat => {
                let core = solver.get_unsat_core();
                let in_core = literals
                    .iter()
                    .zip(self.facts)
                    .filter(|(literal, _)| core.contains(literal));
                Ok(Verdict::Conflict(in_core.map(|(_, &fact)| fact).collect()))
            }
            SatResult::Unknown => Err(solver.get_reason_unknown().unwrap_or_default()),
        }
    }

    /// Asks a new solver, which preprocesses far more than an incremental one.
    fn ask_alone<T: Theory>(&self, limit: Duration) -> Result<Verdict, String> {
        // An interrupt leaves its mark on the context, so this one is thrown away.
        let values = with_z3_config(&Config::new(), || {
            let solver = Solver::new();
            solver.set_params(&common_params());
            let mut encoder = Encoder::<T>::new(self.terms, self.variables, &solver);
            for &fact in self.facts {
                solver.assert(encoder.truth(fact));
            }
            match alarm::check_within(&solver, limit).ok_or("timeout")? {
                SatResult::Sat => self.read_model(&solver, &encoder).map(Some),
                SatResult::Unsat => Ok(None),
                SatResult::Unknown => Err(solver.get_reason_unknown().unwrap_or_default()),
            }
        })?;
        Ok(match values {
            Some(values) => self.satisfiable(values),
            None => Verdict::Conflict(self.facts.into()),
        })
    }

    fn read_model<T: Theory>(
        &self,
        solver: &Solver,
        encoder: &Encoder<'_, T>,
    ) -> Result<Vec<Number>, String> {
        let model = solver.get_model().ok_or("no model")?;
        let value = |&variable: &Variable| encoder.read(variable, &model);
        let values: Option<_> = self.variables.iter().map(value).collect();
        Ok(values.ok_or("an incomplete model")?)
    }

    fn satisfiable(&self, values: Vec<Number>) -> Verdict {
        let values = values.into_iter().map(Datum::Number);
        Verdict::Satisfiable(self.variables.iter().copied().zip(values).collect())
    }
}
