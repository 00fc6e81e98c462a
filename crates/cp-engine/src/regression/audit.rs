//! What someone's own inputs cover, which of them add nothing, and what they lack.

use std::collections::{HashMap, HashSet};

use cp_lang::finding::Finding;
use cp_lang::options::Criterion;
use itertools::Itertools;

use super::complete::{combinations, complete, purpose};
use super::fit::{ListedValues, errors_of, misfit, satisfies, settle};
use crate::locked::Known;
use crate::session::{Halt, Session};
use crate::spec::{Cell, Frame, Spec, cells_of};
use crate::suite::{Case, Coverage, Input, Kind};
use crate::{frames, recount};

/// Inputs that someone wrote down.
pub struct GivenCase {
    /// Its line or position in the file, from 1.
    pub number: usize,
    /// For each parameter, `None` if it is left out. Or why a value cannot be read.
    pub inputs: Result<Vec<Option<Input>>, String>,
    /// Names a value that is left out, as only the case of an error may do.
    pub lack: Option<String>,
}

/// What a given case does for the coverage.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contribution {
    Needed,
    /// All such cases can go together, and nothing is lost.
    Redundant,
    /// It belongs to no frame that a suite could hold, and counts for nothing.
    Unfit,
}

pub struct AuditedCase {
    pub number: usize,
    pub contribution: Contribution,
    /// Why it is unfit.
    pub reason: Option<String>,
    pub frame: Frame,
}

pub struct Audit {
    pub given: Vec<AuditedCase>,
    /// Of combinations, or of frames if [`counts_frames`].
    pub coverage: Coverage,
    /// Of single and error choices.
    pub special: Coverage,
    pub additions: Vec<Case>,
}

impl Contribution {
    pub fn name(self) -> &'static str {
        match self {
            Contribution::Needed => "needed",
            Contribution::Redundant => "redundant",
            Contribution::Unfit => "unfit",
        }
    }
}

/// Whether the criterion asks for whole frames.
pub fn counts_frames(spec: &Spec) -> bool {
    !matches!(spec.options.criterion, Criterion::Strength(_))
}

pub fn audit(
    session: &mut Session<'_>,
    given: Vec<GivenCase>,
    findings: &mut Vec<Finding>,
) -> Result<Audit, Halt> {
    let spec = session.spec;
    let mut listed = ListedValues::default();
    let mut audited = Vec::new();
    for GivenCase {
        number,
        inputs,
        lack,
    } in given
    {
        let (frame, reason) = match inputs {
            Ok(inputs) => {
                let known = listed.known(session, inputs)?;
                match fit(session, &known)? {
                    (frame, _) if lack.is_some() && errors_of(spec, &frame).is_empty() => {
                        (Frame::new(), lack)
                    }
                    fit => fit,
                }
            }
            Err(reason) => (Frame::new(), Some(reason)),
        };
        let contribution = reason
            .as_ref()
            .map_or(Contribution::Redundant, |_| Contribution::Unfit);
        audited.push(AuditedCase {
            number,
            contribution,
            reason,
            frame,
        });
    }
    let mut whole_frames = HashSet::new();
    if counts_frames(spec) {
        let planned = frames::select(session, &spec.options, &[], &mut Vec::new())?.planned;
        whole_frames.extend(planned.into_iter().map(|planned| planned.frame));
    }
    mark_needed(spec, &mut audited, &whole_frames);

    let needed = audited
        .iter()
        .filter(|case| case.contribution == Contribution::Needed);
    let needed = needed.map(|case| Case {
        // No new case can have this name.
        name: case.number.to_string(),
        kind: spec.kind_of(&case.frame),
        frame: case.frame.clone(),
        inputs: Vec::new(),
    });
    let needed = needed.collect_vec();
    let additions = complete(session, &spec.options, &needed, findings)?.cases;
    Ok(Audit {
        coverage: coverage(session, &needed, &whole_frames)?,
        special: special_coverage(spec, &needed, &additions),
        given: audited,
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

/// Keeps cases of which none can go without a loss. Of two that cover the same, the earlier stays.
fn mark_needed(spec: &Spec, given: &mut [AuditedCase], whole_frames: &HashSet<Frame>) {
    let interactions = spec.interactions(spec.options.criterion);
    let requirements = |frame: &Frame| {
        let mut requirements = combinations(spec, &interactions, frame);
        if spec.kind_of(frame) == Kind::Leftover {
            requirements.extend(cells_of(frame).map(|cell| vec![cell]));
        }
        requirements.extend(
            whole_frames
                .contains(frame)
                .then(|| cells_of(frame).collect()),
        );
        requirements.into_iter().unique().collect_vec()
    };
    let mut holders: HashMap<Vec<Cell>, usize> = HashMap::new();
    let mut seen = HashSet::new();
    for case in given
        .iter_mut()
        .filter(|case| case.contribution != Contribution::Unfit)
    {
        let requirements = if seen.insert(case.frame.clone()) {
            requirements(&case.frame)
        } else {
            Vec::new()
        };
        if requirements
            .iter()
            .any(|requirement| !holders.contains_key(requirement))
        {
            case.contribution = Contribution::Needed;
            requirements
                .into_iter()
                .for_each(|requirement| *holders.entry(requirement).or_default() += 1);
        }
    }
    for case in given
        .iter_mut()
        .rev()
        .filter(|case| case.contribution == Contribution::Needed)
    {
        let requirements = requirements(&case.frame);
        if requirements
            .iter()
            .all(|requirement| holders[requirement] > 1)
        {
            case.contribution = Contribution::Redundant;
            requirements
                .into_iter()
                .for_each(|requirement| *holders.entry(requirement).or_default() -= 1);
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
        return Ok(recount::recount(session, &interactions, &frames, 0)?.coverage);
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

/// A choice is covered if given cases hold it, and no new case is there for it.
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
