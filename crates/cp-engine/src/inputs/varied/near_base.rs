//! Adds a case for each combination of choices in its most usual frame, the smallest combinations first.

use std::rc::Rc;

use super::edges::{later_input, style_for};
use super::workbench::{Purpose, Workbench};
use crate::frames::near::{Level, overlaid};
use crate::frames::nominal_frame;
use crate::inputs::constraints::constraints_of;
use crate::session::{Halt, Session};
use crate::space::Validity;
use crate::spec::{Cell, Frame, cells_of};

/// How many combinations of more than two choices may turn out to need no new case. Each can cost
/// the solver a question.
const MOST_FRUITLESS: usize = 1_000;

pub(super) struct NearBase {
    base: Frame,
    /// How many choices the combinations of `level` and `open` have.
    size: usize,
    level: Level,
    /// Those whose frames are still to be found.
    open: Vec<Vec<Cell>>,
    fruitless: usize,
}

impl NearBase {
    pub(super) fn new(session: &mut Session<'_>) -> Result<Self, Halt> {
        let base = nominal_frame(session, Validity::Ordinary, &[])?;
        Ok(NearBase {
            fruitless: if base.is_some() { 0 } else { MOST_FRUITLESS },
            level: Level::of_base(base.clone().unwrap_or_default()),
            base: base.unwrap_or_default(),
            size: 0,
            open: Vec::new(),
        })
    }

    pub(super) fn size(&self) -> usize {
        self.size + usize::from(self.open.is_empty())
    }

    /// The base frame, each choice, and then each pair. If room runs out, pairs of ordinary choices
    /// have had two turns for each turn of a pair with a single or error choice.
    pub(super) fn add_pairs(
        &mut self,
        session: &mut Session<'_>,
        bench: &mut Workbench<'_>,
        limit: usize,
    ) -> Result<(), Halt> {
        let limit = bench.limit_for_essentials(session.spec, limit);
        if self.fruitless == 0 && bench.has_room(limit) {
            add_case(session, bench, &self.base)?;
        }
        while self.size() <= 1 && self.step(session, bench, limit)? {}
        let mut special = special_pairs(session, bench)?;
        loop {
            let has_more = self.size() <= 2 && self.step(session, bench, limit)?;
            if !bench.has_room(limit) || !has_more && special.is_empty() {
                return Ok(());
            }
            if (!has_more || bench.entries.len().is_multiple_of(3))
                && let Some((own, cells)) = special.pop()
            {
                add_special(session, bench, &own, cells)?;
            }
        }
    }

    /// Takes the next combination. False if there is none, or no room.
    pub(super) fn step(
        &mut self,
        session: &mut Session<'_>,
        bench: &mut Workbench<'_>,
        limit: usize,
    ) -> Result<bool, Halt> {
        if !bench.has_room(limit) || self.fruitless >= MOST_FRUITLESS {
            return Ok(false);
        }
        let Some(cells) = self.open.pop() else {
            (self.level, self.open) = self.level.extended(session.spec);
            self.size += 1;
            bench.chance.shuffle(&mut self.open);
            return Ok(!self.level.is_empty() || !self.open.is_empty());
        };
        let before = bench.entries.len();
        if let Some(frame) = self.frame_with(session, bench, &cells)? {
            self.level.insert(cells, Rc::new(frame));
        }
        self.fruitless += usize::from(self.size > 2 && bench.entries.len() == before);
        Ok(true)
    }

    /// The most usual frame that holds `cells`, with a case in it.
    fn frame_with(
        &self,
        session: &mut Session<'_>,
        bench: &mut Workbench<'_>,
        cells: &[Cell],
    ) -> Result<Option<Frame>, Halt> {
        let frame = overlaid(&self.base, cells);
        if session.spec.obeys_selectors(&frame, Validity::Ordinary)
            && pairs_fit(session, cells, &frame)?
            && add_if_found(session, bench, &frame)?
        {
            return Ok(Some(frame));
        }
        if !session.allows(Validity::Ordinary, cells)? {
            return Ok(None);
        }
        let frame = nominal_frame(session, Validity::Ordinary, cells)?;
        if let Some(frame) = &frame {
            add_case(session, bench, frame)?;
        }
        Ok(frame)
    }
}

/// Whether each of `cells` can be with each other choice of `frame`. Covering the pairs has settled that.
fn pairs_fit(session: &mut Session<'_>, cells: &[Cell], frame: &Frame) -> Result<bool, Halt> {
    for &cell in cells {
        for other in cells_of(frame).filter(|other| other.column != cell.column) {
            if !session.allows_pair(cell, other)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// A single or error choice's own frame, with that choice and an ordinary one that the frame lacks.
type SpecialPair = (Rc<Frame>, [Cell; 2]);

fn special_pairs(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
) -> Result<Vec<SpecialPair>, Halt> {
    let spec = session.spec;
    let mut pairs = Vec::new();
    for special in spec
        .cells()
        .filter(|&cell| !spec.choice(cell).is_ordinary())
    {
        let Some(own) = nominal_frame(session, validity_of(session, special), &[special])? else {
            continue;
        };
        let own = Rc::new(own);
        let others = spec.cells().filter(|&cell| {
            spec.choice(cell).is_ordinary()
                && cell.column != special.column
                && own[cell.column] != Some(cell.value)
        });
        pairs.extend(others.map(|other| (Rc::clone(&own), [special, other])));
    }
    bench.chance.shuffle(&mut pairs);
    Ok(pairs)
}

fn validity_of(session: &Session<'_>, special: Cell) -> Validity {
    match session.spec.choice(special).role.is_error() {
        true => Validity::Partial,
        false => Validity::Valid,
    }
}

fn add_special(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    own: &Frame,
    cells: [Cell; 2],
) -> Result<(), Halt> {
    let spec = session.spec;
    let frame = overlaid(own, &cells);
    if spec.obeys_selectors(&frame, Validity::Valid)
        && frame.iter().all(Option::is_some)
        && add_if_found(session, bench, &frame)?
    {
        return Ok(());
    }
    let Some(frame) = nominal_frame(session, validity_of(session, cells[0]), &cells)? else {
        return Ok(());
    };
    // A category that is left out may hide a second error, which its input could not avoid.
    let (before, after) = (
        constraints_of(session, own, Vec::new())?,
        constraints_of(session, &frame, Vec::new())?,
    );
    let is_new_error = |cell: Cell| {
        let choice = spec.choice(cell);
        let is_unavoided = |column: Option<usize>, conditions: &[_]| match column {
            Some(value) => value == cell.value,
            None => choice.avoidance.is_some_and(|id| !conditions.contains(&id)),
        };
        choice.role.is_error()
            && is_unavoided(frame[cell.column], &after.conditions)
            && !is_unavoided(own[cell.column], &before.conditions)
    };
    if !spec.cells().any(is_new_error) {
        add_case(session, bench, &frame)?;
    }
    Ok(())
}

/// Whether `frame` has a case now. Native search decides, so a feasible one may be missed.
fn add_if_found(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    frame: &Frame,
) -> Result<bool, Halt> {
    if bench.entries_of(frame).is_empty() {
        let Some(found) = later_input(session, bench, frame)? else {
            return Ok(false);
        };
        bench.add(
            frame.clone(),
            session.spec.kind_of(frame),
            found,
            Purpose::Frame,
        );
    }
    Ok(true)
}

/// Gives a feasible frame a case, unless it has one.
fn add_case(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    frame: &Frame,
) -> Result<(), Halt> {
    if !add_if_found(session, bench, frame)? {
        let kind = session.spec.kind_of(frame);
        let found = bench.solve(session, frame, &[], style_for(kind))?;
        bench.add(frame.clone(), kind, found, Purpose::Frame);
    }
    Ok(())
}
