//! Suites that start from inputs someone already has: locked files and audited tables.

mod audit;
mod complete;
mod extend;
mod fit;
mod merge;
mod recall;
mod revise;

use std::sync::Arc;

use cp_lang::finding::Finding;

pub use self::audit::{Audit, AuditedCase, Contribution, GivenCase, counts_frames};
pub use self::merge::merge_sides;
pub use self::revise::{Change, Revision, Verb};
use crate::generate::with_session;
use crate::locked::{Document, Meaning};
use crate::spec::Spec;

/// Multiplies the effort of these searches. They run once, where a build searches on every machine.
pub const EFFORT: u32 = 50;

/// What `cases` cover, and which cases would complete them.
pub fn audit(spec: &Arc<Spec>, cases: Vec<GivenCase>) -> (Option<Audit>, Vec<Finding>) {
    with_session(spec, move |session, findings| {
        audit::audit(session, cases, findings)
    })
}

/// Keeps what is still valid of the `old` files, and completes it. `effort` replaces the default.
pub fn revise(
    spec: &Arc<Spec>,
    meaning: &Meaning,
    old: &[Document],
    effort: Option<u32>,
) -> (Option<Revision>, Vec<Finding>) {
    let mut options = spec.options.clone();
    options.effort = effort.unwrap_or(options.effort.saturating_mul(EFFORT));
    let (mut recalled, mut changes) = recall::recall(spec, meaning, old);
    for label in spec.examples.iter().map(|example| &example.name.text) {
        let is_same =
            |document: &Document| document.meaning.example(label) == meaning.example(label);
        changes.push(match old.iter().any(is_same) {
            true => Change::new(Verb::Kept, label, String::new()),
            false => Change::new(
                Verb::Added,
                label,
                "it is a new or edited example".to_owned(),
            ),
        });
    }
    let extended = extend::extend(spec, &options, &mut recalled);
    let (revision, mut findings) = with_session(spec, move |session, findings| {
        revise::revise(session, &options, recalled, changes, findings)
    });
    let revision = revision.filter(|_| extended.map_err(|errors| findings.extend(errors)).is_ok());
    (revision, findings)
}
