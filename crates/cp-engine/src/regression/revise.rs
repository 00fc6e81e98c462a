//! Decides which old cases are still valid, and completes the suite around them.

use std::collections::{BTreeMap, HashSet};

use cp_lang::finding::Finding;
use cp_lang::options::{Criterion, Options};
use itertools::Itertools;

use super::complete::{combinations, complete, show};
use super::fit::{ListedValues, misfit, satisfies, settle};
use super::recall::Recalled;
use crate::examples;
use crate::locked::{Known, StoredCase};
use crate::session::{Halt, Session};
use crate::space::Validity;
use crate::spec::{Cell, Frame, Interaction, Spec, cells_of};
use crate::suite::{Case, Input, Kind, Suite};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verb {
    Kept,
    Dropped,
    Added,
}

pub struct Change {
    pub verb: Verb,
    pub case: String,
    /// Empty for a case that was kept as it was.
    pub reason: String,
}

impl Change {
    pub fn new(verb: Verb, case: &str, reason: String) -> Self {
        let case = case.to_owned();
        Self { verb, case, reason }
    }
}

pub struct Revision {
    pub suite: Suite,
    pub stored: Vec<StoredCase>,
    pub changes: Vec<Change>,
}

pub fn revise(
    session: &mut Session<'_>,
    options: &Options,
    recalled: Vec<Recalled>,
    mut changes: Vec<Change>,
    findings: &mut Vec<Finding>,
) -> Result<Revision, Halt> {
    let spec = session.spec;
    let mut listed = ListedValues::default();
    let mut kept = Kept::default();
    let total_budget = options
        .budget
        .filter(|_| options.criterion == Criterion::Thorough);
    let special = spec
        .cells()
        .filter(|&cell| !spec.choice(cell).is_ordinary());
    let reserved = total_budget.map_or(0, |_| special.count());
    for case in examples::cases(session, findings)? {
        // One that may not run takes the place of no other case.
        let counts = spec.counts(&case.name);
        kept.insert(case, counts);
    }
    for old in &recalled {
        if spec.is_table {
            let reason = "the function has examples alone".to_owned();
            changes.push(Change::new(Verb::Dropped, &old.name, reason));
            continue;
        }
        let known = listed.known(session, old.inputs.clone())?;
        let outcome = frame_of(session, old, &known)?.and_then(|frame| {
            let name = kept.free_name(&old.name, &recalled);
            let note = note(spec, old, &frame, &name);
            let case = Case {
                name,
                kind: spec.kind_of(&frame),
                frame,
                inputs: known.inputs.into_iter().flatten().collect(),
            };
            kept.add(case, options.budget, reserved).map(|()| note)
        });
        changes.push(match outcome {
            Ok(note) => Change::new(Verb::Kept, &old.name, note),
            Err(reason) => Change::new(Verb::Dropped, &old.name, reason),
        });
    }
    let mut suite = complete(session, options, &kept.cases, findings)?;
    if let Some(budget) = total_budget {
        for name in make_room(spec, &mut kept.cases, &suite.cases, budget) {
            changes.retain(|change| change.case != name || change.verb != Verb::Kept);
            changes.push(Change::new(Verb::Dropped, &name, no_room(budget)));
        }
    }
    changes.extend(additions(spec, &kept.cases, &suite.cases));
    changes.sort_by_key(|change| change.verb);
    suite.put_first(kept.cases);
    examples::restore_expressions(spec, &mut suite.cases);
    let mut stored = Vec::new();
    for case in &suite.cases {
        let known = listed.known(session, case.inputs.iter().cloned().map(Some).collect())?;
        stored.push(StoredCase::new(spec, case, &known.values));
    }
    Ok(Revision {
        suite,
        stored,
        changes,
    })
}

/// The case's frame under today's specification, or why it is no longer valid.
fn frame_of(
    session: &mut Session<'_>,
    old: &Recalled,
    known: &Known,
) -> Result<Result<Frame, String>, Halt> {
    let spec = session.spec;
    if let Some(index) = known.inputs.iter().position(Option::is_none) {
        let name = spec.parameters[index].name.shown();
        return Ok(Err(format!("no value of `{name}` goes with its choices")));
    }
    if let Err(reason) = known.check_assumptions(spec) {
        return Ok(Err(reason));
    }
    if let Some(cell) = cells_of(&old.frame).find(|&cell| !satisfies(spec, known, cell)) {
        return Ok(Err(format!(
            "the inputs no longer satisfy `{}`",
            spec.path(cell)
        )));
    }
    // The cases of a lost choice may move only to a new one, as after a rename or a split.
    let is_lost = |column: usize| old.lost.iter().any(|(lost, _)| *lost == column);
    let is_candidate = |cell: Cell| {
        let is_free = spec.choice(cell).is_ordinary() && !is_lost(cell.column);
        (is_free || old.novel.contains(&cell)) && satisfies(spec, known, cell)
    };
    let candidates = spec
        .cells()
        .filter(|&cell| is_candidate(cell))
        .collect_vec();
    let filled = settle(spec, &old.frame, &candidates);
    if let Some((_, path)) = old
        .lost
        .iter()
        .find(|(column, _)| filled[*column].is_none())
    {
        return Ok(Err(format!("`{path}` no longer exists")));
    }
    let masks = |&cell: &Cell| {
        old.frame[cell.column].is_none()
            && !is_lost(cell.column)
            && !spec.choice(cell).is_ordinary()
    };
    if let Some(cell) = cells_of(&filled).find(masks) {
        let path = spec.path(cell);
        return Ok(Err(format!(
            "the inputs now satisfy `{path}`, which may mask its other choices"
        )));
    }
    if old.lost.is_empty() && spec.obeys_selectors(&old.frame, Validity::Valid) {
        return Ok(misfit(session, known, &old.frame)?.map_or(Ok(old.frame.clone()), Err));
    }
    // An error frame may leave out a category on purpose, so only a new choice is reason to fill it.
    let gains =
        cells_of(&filled).any(|cell| old.frame[cell.column].is_none() && old.novel.contains(&cell));
    let old_frame_fits = misfit(session, known, &old.frame)?.is_none();
    Ok(match misfit(session, known, &filled)? {
        None if gains || !old_frame_fits => Ok(filled),
        Some(reason) if !old_frame_fits => Err(reason),
        _ => Ok(old.frame.clone()),
    })
}

fn note(spec: &Spec, old: &Recalled, frame: &Frame, name: &str) -> String {
    let gained = cells_of(frame).filter(|cell| old.frame[cell.column].is_none());
    let gained = gained.map(|cell| format!("`{}`", spec.path(cell)));
    let values = old.extended.iter();
    let values =
        values.map(|&index| format!("a value for `{}`", spec.parameters[index].name.shown()));
    let renamed = (name != old.name).then(|| format!("the name `{name}`, as its own is taken"));
    match gained.chain(values).chain(renamed).join(", ") {
        parts if parts.is_empty() => parts,
        parts => format!("now with {parts}"),
    }
}

#[derive(Default)]
struct Kept {
    cases: Vec<Case>,
    names: HashSet<String>,
    /// The name of the case with these inputs and this frame.
    contents: BTreeMap<(Vec<Input>, Frame), String>,
    ordinary: HashSet<Frame>,
}

impl Kept {
    /// Two sides of a merge can give one name to different inputs.
    fn free_name(&self, name: &str, recalled: &[Recalled]) -> String {
        let (mut free, mut number) = (name.to_owned(), 1);
        while self.names.contains(&free)
            || (number > 1 && recalled.iter().any(|old| old.name == free))
        {
            number += 1;
            free = format!("{name}_{number}");
        }
        free
    }

    /// `reserved` cases of the budget are for single and error choices.
    fn add(&mut self, case: Case, budget: Option<usize>, reserved: usize) -> Result<(), String> {
        let content = (case.inputs.clone(), case.frame.clone());
        if let Some(twin) = self.contents.get(&content) {
            return Err(format!("it has the same inputs as `{twin}`"));
        }
        if case.kind == Kind::Ordinary
            && !self.ordinary.contains(&case.frame)
            && let Some(budget) =
                budget.filter(|&it| self.ordinary.len() >= it.saturating_sub(reserved).max(1))
        {
            return Err(no_room(budget));
        }
        self.insert(case, true);
        Ok(())
    }

    fn insert(&mut self, case: Case, counts: bool) {
        if counts {
            self.ordinary
                .extend((case.kind == Kind::Ordinary).then(|| case.frame.clone()));
            let content = (case.inputs.clone(), case.frame.clone());
            self.contents.insert(content, case.name.clone());
        }
        self.names.insert(case.name.clone());
        self.cases.push(case);
    }
}

fn covered_by(spec: &Spec, interactions: &[Interaction], case: &Case) -> Vec<Vec<Cell>> {
    match spec.counts(&case.name) {
        true => combinations(spec, interactions, &case.frame),
        false => Vec::new(),
    }
}

fn no_room(budget: usize) -> String {
    format!("`budget = {budget}` leaves no room for it")
}

/// Drops kept cases that cover nothing of their own until all fit the budget, and returns their
/// names. Later inputs of a frame go first.
fn make_room(spec: &Spec, kept: &mut Vec<Case>, added: &[Case], budget: usize) -> Vec<String> {
    let interactions = spec.interactions(spec.options.criterion);
    let covered = |case: &Case| covered_by(spec, &interactions, case);
    let mut holders = kept.iter().chain(added).flat_map(covered).counts();
    let mut dropped = Vec::new();
    for may_be_first in [false, true] {
        for index in (0..kept.len()).rev() {
            let own = covered(&kept[index]);
            if kept.len() + added.len() > budget
                && spec.example(&kept[index].name).is_none()
                && (may_be_first || kept[..index].iter().any(|it| it.frame == kept[index].frame))
                && own.iter().all(|cells| holders[cells] > 1)
            {
                own.into_iter()
                    .for_each(|cells| *holders.entry(cells).or_default() -= 1);
                dropped.push(kept.remove(index).name);
            }
        }
    }
    dropped
}

/// Says of each new case what it is the first to cover.
fn additions(spec: &Spec, kept: &[Case], added: &[Case]) -> Vec<Change> {
    let interactions = spec.interactions(spec.options.criterion);
    let combinations = |case: &Case| covered_by(spec, &interactions, case);
    let mut covered: HashSet<Vec<Cell>> = kept.iter().flat_map(combinations).collect();
    let mut frames: HashSet<&Frame> = kept.iter().map(|case| &case.frame).collect();
    let mut changes = Vec::new();
    for case in added {
        let mut gained = combinations(case);
        gained.retain(|cells| covered.insert(cells.clone()));
        let reason = match (&gained[..], frames.insert(&case.frame)) {
            ([only], _) => format!("covers `{}`", show(spec, only)),
            ([first, more @ ..], _) => {
                format!("covers `{}` and {} more", show(spec, first), more.len())
            }
            ([], true) if case.kind == Kind::Leftover => {
                "holds a choice that fits no ordinary frame".to_owned()
            }
            ([], true) => "no other case has its frame".to_owned(),
            ([], false) => "is another input of its frame".to_owned(),
        };
        changes.push(Change::new(Verb::Added, &case.name, reason));
    }
    changes
}
