//! Drafts a regression suite from the source of functions. Nothing here runs the user's code.
//!
//! | step | module |
//! |---|---|
//! | find the functions that the paths name | [`catalog`] |
//! | give generics a type, and refuse what touches the world outside | [`code`] |
//! | build each argument from parameters that the engine solves | [`inputs`] |
//! | state the branches in terms of those parameters, and bound sizes | [`trace`] |
//! | sort the branches into categories, and guess for text | [`categories`] |
//! | show the result | [`record`] |
//! | take out whatever the engine objects to | [`trial`] |
//! | share out the cases | [`budget`] |
//! | write the file | [`file`] |

mod budget;
mod catalog;
mod categories;
mod code;
mod file;
mod function;
mod helpers;
mod imports;
mod inputs;
mod package;
mod record;
mod spec;
mod trace;
mod trial;

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

pub use self::catalog::Catalog;
use self::catalog::Job;
use self::code::{Codebase, Reason, View};
pub use self::file::write;
use self::function::Draft;
use self::inputs::Planner;
pub use self::package::{Home, Package};
use crate::progress::Stages;

/// Walking a body recurses as deeply as its expressions nest.
const STACK_BYTES: usize = 256 << 20;

/// Each thread reads the source for itself, and may start a solver.
const MAX_THREADS: usize = 8;

pub struct Entry {
    pub job: Job,
    pub result: Result<Drafted, Reason>,
}

pub struct Drafted {
    pub draft: Draft,
    importable: Vec<String>,
}

/// The entries are in the order of the jobs, however the threads share those.
pub fn draft_all(jobs: Vec<Job>, stages: &Stages) -> Vec<Entry> {
    let next = AtomicUsize::new(0);
    let work = || {
        let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&it| it < jobs.len());
        let (mut results, mut pending) = (Vec::new(), take());
        while let Some(first) = pending {
            pending = draft_alike(&jobs, first, &take, stages, &mut results);
        }
        results
    };
    let count = thread::available_parallelism()
        .map_or(1, usize::from)
        .min(MAX_THREADS)
        .min(jobs.len());
    let mut results: HashMap<usize, _> = thread::scope(|scope| {
        let spawn = |_| {
            thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, work)
                .ok()
        };
        let helpers: Vec<_> = (1..count).filter_map(spawn).collect();
        let own = work();
        helpers
            .into_iter()
            .flat_map(|it| it.join().unwrap_or_default())
            .chain(own)
            .collect()
    });
    let mut drafts: Vec<_> = results.iter_mut().collect();
    drafts.sort_by_key(|it| *it.0);
    budget::share(
        drafts
            .into_iter()
            .filter_map(|it| Some(&mut it.1.as_mut().ok()?.draft))
            .collect(),
    );
    let entry = |(position, job)| Entry {
        job,
        result: results
            .remove(&position)
            .unwrap_or_else(|| Err(INTERNAL.to_owned())),
    };
    jobs.into_iter().enumerate().map(entry).collect()
}

const INTERNAL: &str = "drafting it met a fault of `cargo cp`; please report that";

/// Drafts the job at `first`, and those that `take` gives for as long as they have the same crate and
/// home, so that what has been read serves them all. Gives the first job that differs.
fn draft_alike(
    jobs: &[Job],
    first: usize,
    take: &dyn Fn() -> Option<usize>,
    stages: &Stages,
    results: &mut Vec<(usize, Result<Drafted, Reason>)>,
) -> Option<usize> {
    let mut fail = |reason: String| {
        results.push((first, Err(reason)));
        take()
    };
    let home = match &jobs[first].home {
        Ok(home) => home,
        Err(reason) => return fail(reason.clone()),
    };
    let code = Codebase::new(home.reader());
    let in_crate = if matches!(home, Home::File(_)) {
        &jobs[first].in_crate
    } else {
        "crate"
    };
    let (Ok(scope), Ok(Some(root))) = (code.reader.home(), catalog::root_of(&code, in_crate))
    else {
        return fail("its module cannot be read as its tests are built".to_owned());
    };
    let (view, index) = (View::new(&code, scope), code.index(&root));
    let planner = Planner::new(&view, home);
    let mut position = first;
    loop {
        let job = &jobs[position];
        stages.enter(&job.title);
        let named = index
            .functions
            .iter()
            .filter(|it| job.identity.0.ends_with(it.item.name()));
        let function = named
            .into_iter()
            .find(|it| catalog::identity(it) == job.identity);
        let function = function.ok_or("its tests are built without it".to_owned());
        let draft = function.and_then(|it| function::draft(it, &job.name, &planner, home));
        results.push((
            position,
            draft.map(|draft| Drafted {
                draft,
                importable: view.importable(),
            }),
        ));
        position = take()?;
        if (&jobs[position].home, &jobs[position].in_crate) != (&job.home, &job.in_crate) {
            return Some(position);
        }
    }
}
