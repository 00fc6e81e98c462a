//! What someone's own inputs cover, which of them add nothing, and what they lack.

use std::collections::{HashMap, HashSet};

use cp_engine::locked::Known;
use cp_engine::session::{Halt, Session};
use cp_engine::spec::{Cell, Frame, Spec, cells_of};
use cp_engine::suite::{Case, Coverage, Kind};
use cp_lang::finding::Finding;
use cp_lang::options::Criterion;
use itertools::Itertools;

use super::complete::{combinations, complete, purpose};
use super::fit::{ListedValues, misfit, satisfies, settle};
use super::sheet::Row;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Needed,
    /// All such rows can go together, and nothing is lost.
    Redundant,
    /// It belongs to no frame that a suite could hold, and counts for nothing.
    Unfit,
}

pub struct AuditedRow {
    pub number: usize,
    pub verdict: Verdict,
    /// Why it is unfit.
    pub reason: Option<String>,
    pub frame: Frame,
}

pub struct Audit {
    pub rows: Vec<AuditedRow>,
    /// Of combinations, or of frames if [`counts_frames`].
    pub coverage: Coverage,
    /// Of single and error choices.
    pub special: Coverage,
    pub additions: Vec<Case>,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Needed => "needed",
            Verdict::Redundant => "redundant",
            Verdict::Unfit => "unfit",
        }
    }
}

/// Whether the criterion asks for whole frames.
pub fn counts_frames(spec: &Spec) -> bool {
    !matches!(spec.options.criterion, Criterion::Strength(_))
}

pub fn audit(
    session: &mut Session<'_>,
    rows: Vec<Row>,
    findings: &mut Vec<Finding>,
) -> Result<Audit, Halt> {
    let spec = session.spec;
    let mut listed = ListedValues::default();
    let mut audited = Vec::new();
    for Row { number, inputs } in rows {
        let (frame, reason) = match inputs {
            Ok(inputs) => {
                let known = listed.known(session, inputs)?;
                fit(session, &known)?
            }
            Err(reason) => (Frame::new(), Some(reason)),
        };
        let verdict = reason
            .as_ref()
            .map_or(Verdict::Redundant, |_| Verdict::Unfit);
        audited.push(AuditedRow {
            number,
            verdict,
            reason,
            frame,
        });
    }
    let mut whole_frames = HashSet::new();
    if counts_frames(spec) {
        let planned =
            cp_engine::frames::select(session, &spec.options, &[], &mut Vec::new())?.planned;
        whole_frames.extend(planned.into_iter().map(|planned| planned.frame));
    }
    mark_needed(spec, &mut audited, &whole_frames);

    let needed = audited.iter().filter(|row| row.verdict == Verdict::Needed);
    let needed = needed.map(|row| Case {
        // No new case can have this name.
        name: row.number.to_string(),
        kind: spec.kind_of(&row.frame),
        frame: row.frame.clone(),
        inputs: Vec::new(),
    });
    let needed = needed.collect_vec();
    let additions = complete(session, &spec.options, &needed, findings)?.cases;
    Ok(Audit {
        coverage: coverage(session, &needed, &whole_frames)?,
        special: special_coverage(spec, &needed, &additions),
        rows: audited,
        additions,
    })
}

/// The choices that the inputs satisfy, and why those make no frame of a suite, if they do not.
fn fit(session: &mut Session<'_>, known: &Known) -> Result<(Frame, Option<String>), Halt> {
    let spec = session.spec;
    let satisfied = spec.cells().filter(|&cell| satisfies(spec, known, cell));
    let frame = settle(
        spec,
        &vec![None; spec.categories.len()],
        &satisfied.collect_vec(),
    );
    let reason = match known.check_assumptions(spec) {
        Ok(()) => misfit(session, known, &frame)?,
        Err(reason) => Some(reason),
    };
    Ok((frame, reason))
}

/// Keeps rows of which none can go without a loss. Of two that do the same job, the earlier stays.
fn mark_needed(spec: &Spec, rows: &mut [AuditedRow], whole_frames: &HashSet<Frame>) {
    let interactions = spec.interactions(spec.options.criterion);
    let jobs = |frame: &Frame| {
        let mut jobs = combinations(spec, &interactions, frame);
        if spec.kind_of(frame) == Kind::Leftover {
            jobs.extend(cells_of(frame).map(|cell| vec![cell]));
        }
        jobs.extend(
            whole_frames
                .contains(frame)
                .then(|| cells_of(frame).collect()),
        );
        jobs.into_iter().unique().collect_vec()
    };
    let mut doers: HashMap<Vec<Cell>, usize> = HashMap::new();
    let mut seen = HashSet::new();
    for row in rows.iter_mut().filter(|row| row.verdict != Verdict::Unfit) {
        let jobs = if seen.insert(row.frame.clone()) {
            jobs(&row.frame)
        } else {
            Vec::new()
        };
        if jobs.iter().any(|job| !doers.contains_key(job)) {
            row.verdict = Verdict::Needed;
            jobs.into_iter()
                .for_each(|job| *doers.entry(job).or_default() += 1);
        }
    }
    for row in rows
        .iter_mut()
        .rev()
        .filter(|row| row.verdict == Verdict::Needed)
    {
        let jobs = jobs(&row.frame);
        if jobs.iter().all(|job| doers[job] > 1) {
            row.verdict = Verdict::Redundant;
            jobs.into_iter()
                .for_each(|job| *doers.entry(job).or_default() -= 1);
        }
    }
}

fn coverage(
    session: &mut Session<'_>,
    cases: &[Case],
    whole_frames: &HashSet<Frame>,
) -> Result<Coverage, Halt> {
    let spec = session.spec;
    let ordinary = cases.iter().filter(|case| case.kind == Kind::Ordinary);
    let frames = ordinary.map(|case| case.frame.clone()).collect_vec();
    if !counts_frames(spec) {
        let interactions = spec.interactions(spec.options.criterion);
        return Ok(cp_engine::recount::recount(session, &interactions, &frames, 0)?.coverage);
    }
    let required = whole_frames
        .iter()
        .filter(|frame| spec.kind_of(frame) == Kind::Ordinary);
    Ok(Coverage {
        required: required.count() as u64,
        covered: frames
            .iter()
            .filter(|frame| whole_frames.contains(*frame))
            .count() as u64,
    })
}

/// A choice is covered if rows hold it, and no new case is there for it.
fn special_coverage(spec: &Spec, cases: &[Case], additions: &[Case]) -> Coverage {
    let purposes = |cases: &[Case]| -> HashSet<Cell> {
        cases
            .iter()
            .flat_map(|case| purpose(spec, &case.frame))
            .collect()
    };
    let (held, missing) = (purposes(cases), purposes(additions));
    Coverage {
        required: held.union(&missing).count() as u64,
        covered: held.difference(&missing).count() as u64,
    }
}
