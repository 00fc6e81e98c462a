//! Runs the stages in order.

use std::sync::Arc;

use crate::completion::complete;
use crate::resolve::resolve;
use crate::session::{self, Halt, Session};
use crate::spec::Spec;
use crate::suite::Suite;
use crate::{examples, frames, inputs, verify};
use cp_lang::declaration::Declaration;
use cp_lang::finding::Finding;

/// There is a suite exactly when no finding is an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub suite: Option<Suite>,
    pub findings: Vec<Finding>,
}

cp_message::message!(struct Outcome { suite, findings });

pub fn generate(declaration: &mut Declaration) -> Outcome {
    match resolve(declaration) {
        Ok(spec) => generate_from(&Arc::new(spec)),
        Err(findings) => Outcome {
            suite: None,
            findings,
        },
    }
}

pub fn generate_from(spec: &Arc<Spec>) -> Outcome {
    let (suite, findings) = with_session(spec, suite);
    Outcome { suite, findings }
}

/// Verifies `spec` and, if that finds no error, runs `work` on the solver's thread. `work` may add
/// to the findings. There is a result exactly when no finding is an error.
pub fn with_session<T: Send + 'static>(
    spec: &Arc<Spec>,
    work: impl FnOnce(&mut Session<'_>, &mut Vec<Finding>) -> Result<T, Halt> + Send + 'static,
) -> (Option<T>, Vec<Finding>) {
    let is_sound = |findings: &[Finding]| !findings.iter().any(Finding::is_error);
    let (result, findings) = session::open(spec, move |session, findings| {
        verify::verify(session, findings)?;
        is_sound(findings)
            .then(|| work(session, findings))
            .transpose()
    });
    (result.flatten().filter(|_| is_sound(&findings)), findings)
}

/// The suite that the macro expands to.
pub fn suite(session: &mut Session<'_>, findings: &mut Vec<Finding>) -> Result<Suite, Halt> {
    let spec = session.spec;
    if spec.starts_from_nothing() {
        let frames = frames::select(session, &spec.options, &[], findings)?;
        return inputs::suite_after(session, &spec.options, &[], frames);
    }
    let examples = examples::cases(session, findings)?;
    let mut suite = complete(session, &spec.options, &examples, findings)?;
    suite.put_first(examples);
    examples::restore_expressions(spec, &mut suite.cases);
    Ok(suite)
}
