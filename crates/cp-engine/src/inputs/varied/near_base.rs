//! Adds a case for each combination of choices in its most usual frame, the smallest combinations first.

use std::rc::Rc;

use super::later::{add_case, add_if_found};
use super::special_pairs::{add_special, special_pairs};
use super::workbench::Workbench;
use crate::frames::near::{Level, overlaid};
use crate::frames::nominal_frame;
use crate::frames::packing::{choices_per_frame, completing_choices};
use crate::session::{Halt, Session};
use crate::space::Validity;
use crate::spec::{Cell, Frame, cells_of};
use cp_ir::term::Set;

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
    /// How many choices one frame is made for. It is more than `size` if they would not fit otherwise.
    per_frame: usize,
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
            per_frame: 0,
            open: Vec::new(),
        })
    }

    /// The base frame, each choice, and then each pair, also with a single or error choice.
    pub(super) fn add_pairs(
        &mut self,
        session: &mut Session<'_>,
        bench: &mut Workbench<'_>,
        limit: usize,
    ) -> Result<(), Halt> {
        let limit = bench.limit_for_essentials(session.spec, limit);
        if !bench.has_room(limit) {
            return Ok(());
        } else if self.fruitless == 0 {
            add_case(session, bench, &self.base)?;
        }
        self.next_level(session, bench);
        self.finish_level(session, bench, limit)?;
        self.next_level(session, bench);
        let mut special = special_pairs(session, bench)?;
        special.retain(|(own, cells)| bench.entries_of(&overlaid(own, cells)).is_empty());
        let room = limit.saturating_sub(bench.entries.len());
        let needed = self.frames_needed(session, bench, room)?;
        let fits = needed + special.len() <= room;
        if !fits {
            // Then each kind of pair gets a part of the room, and some is left for more inputs.
            let for_special = special
                .len()
                .min(room.saturating_sub(needed + room / 3).max(room / 4));
            special.truncate(for_special);
            self.per_frame = choices_per_frame(2, needed, (room - for_special) / 2);
        }
        for (own, cells) in special {
            if bench.has_room(limit) {
                let own = if fits {
                    Frame::clone(&own)
                } else {
                    bench
                        .switches
                        .turned(session.spec, &own, &cells, &mut bench.chance)
                };
                add_special(session, bench, &own, cells)?;
            }
        }
        self.finish_level(session, bench, limit)
    }

    /// Each triple, if there is room for all. If not, they take turns with more inputs later.
    pub(super) fn add_triples(
        &mut self,
        session: &mut Session<'_>,
        bench: &mut Workbench<'_>,
        limit: usize,
    ) -> Result<(), Halt> {
        if !bench.has_room(limit) || !self.open.is_empty() {
            return Ok(());
        }
        self.next_level(session, bench);
        let room = limit - bench.entries.len();
        let needed = self.frames_needed(session, bench, room)?;
        if needed <= room {
            return self.finish_level(session, bench, limit);
        }
        self.per_frame = choices_per_frame(3, needed, room / 2);
        Ok(())
    }

    /// At most how many new frames the open combinations need. It is rough if far above `room`.
    fn frames_needed(
        &self,
        session: &mut Session<'_>,
        bench: &Workbench<'_>,
        room: usize,
    ) -> Result<usize, Halt> {
        if self.open.len() > 8 * room {
            return Ok(self.open.len());
        }
        let mut frames = Set::default();
        for cells in &self.open {
            let frame = overlaid(&self.base, cells);
            let is_forced = !session.spec.obeys_selectors(&frame, Validity::Ordinary)
                || !pairs_fit(session, cells, &frame)?;
            if bench.entries_of(&frame).is_empty()
                && (!is_forced
                    || cells.len() > 2
                    || session.allows_pair(cells[0], cells[cells.len() - 1])?)
            {
                frames.insert(frame);
            }
        }
        Ok(frames.len())
    }

    fn next_level(&mut self, session: &Session<'_>, bench: &mut Workbench<'_>) {
        if self.fruitless < MOST_FRUITLESS {
            (self.level, self.open) = self.level.extended(session.spec);
            bench.chance.shuffle(&mut self.open);
        }
        self.size += 1;
        self.per_frame = self.size;
    }

    fn finish_level(
        &mut self,
        session: &mut Session<'_>,
        bench: &mut Workbench<'_>,
        limit: usize,
    ) -> Result<(), Halt> {
        while !self.open.is_empty() && self.step(session, bench, limit)? {}
        Ok(())
    }

    /// Takes the next combination, of any size. False if there is none, or no room.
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
            self.next_level(session, bench);
            return Ok(!self.level.is_empty() || !self.open.is_empty());
        };
        let before = bench.entries.len();
        let frame = match self.packed_frame(session, bench, &cells)? {
            Some(frame) => Some(frame),
            None => self.frame_with(session, bench, &cells)?,
        };
        if let Some(frame) = frame.map(Rc::new) {
            if self.per_frame > self.size {
                let holds = |cells: &mut Vec<Cell>| {
                    cells
                        .iter()
                        .all(|cell| frame[cell.column] == Some(cell.value))
                };
                for held in self.open.extract_if(.., holds) {
                    self.level.insert(held, Rc::clone(&frame));
                }
            }
            self.level.insert(cells, frame);
        }
        self.fruitless += usize::from(self.size > 2 && bench.entries.len() == before);
        Ok(true)
    }

    /// A frame for `cells` and other open combinations, with a case in it, if they must share frames.
    fn packed_frame(
        &self,
        session: &mut Session<'_>,
        bench: &mut Workbench<'_>,
        cells: &[Cell],
    ) -> Result<Option<Frame>, Halt> {
        let (spec, mut packed) = (session.spec, cells.to_vec());
        if self.per_frame == self.size || !bench.entries_of(&overlaid(&self.base, cells)).is_empty()
        {
            return Ok(None);
        }
        for _ in self.size..self.per_frame {
            for cell in completing_choices(&packed, &self.open) {
                if packed.iter().try_fold(true, |fits, &other| {
                    Ok::<_, Halt>(fits && session.allows_pair(cell, other)?)
                })? {
                    packed.push(cell);
                    break;
                }
            }
        }
        let turned = bench
            .switches
            .turned(spec, &self.base, &packed, &mut bench.chance);
        let frame = overlaid(&turned, &packed);
        if spec.obeys_selectors(&frame, Validity::Ordinary)
            && pairs_fit(session, &packed, &frame)?
            && add_if_found(session, bench, &frame)?
        {
            return Ok(Some(frame));
        }
        self.frame_with(session, bench, &packed)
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
