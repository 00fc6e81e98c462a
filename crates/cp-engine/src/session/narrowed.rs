//! Questions about a specification with more exclusions, put to the same solver.

use super::{Halt, Session};
use crate::spec::Spec;

impl Session<'_> {
    /// `spec` must have this session's choices and conditions. It keeps the base frame, so that
    /// cases are named alike. Its warnings are dropped.
    pub(crate) fn narrowed<T>(
        &mut self,
        spec: &Spec,
        work: impl FnOnce(&mut Session<'_>) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let mut inner = Session {
            spec,
            options: spec.options.clone(),
            bases: Some(self.bases()?),
            solver: self.solver,
            regions: [None, None, None],
            pairs: Default::default(),
            warnings: Vec::new(),
            bounded: Vec::new(),
        };
        let result = work(&mut inner);
        self.bounded.append(&mut inner.bounded);
        result
    }
}
