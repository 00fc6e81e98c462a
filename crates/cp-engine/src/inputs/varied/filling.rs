//! Spends what is left of a `thorough` budget on more inputs, most of them where there is most room.

use super::later::later_input;
use super::near_base::NearBase;
use super::workbench::{Purpose, Workbench};
use crate::session::{Halt, Session};
use crate::spec::{Frame, Spec, cells_of};
use crate::suite::Kind;
use crate::vary::{LARGEST_VARIED, Values, size};
use cp_ir::term::Set;
use cp_ir::value::Value;

/// A share is taken to have no more inputs after this many tries in a row gave none that is new.
const PATIENCE: usize = 5;

/// A frame's claim on the remaining cases. Frames that differ only in switches have one together.
struct Share {
    frame: Frame,
    kind: Kind,
    /// Those whose values matter. An error masks all but its own.
    parameters: Vec<usize>,
    /// Of its first input.
    values: Values,
    /// How much of the input has been seen to vary, in quarters of a number.
    freedom: usize,
    /// How many of its choices are not base ones.
    distance: usize,
    cases: usize,
    misses: usize,
}

impl Share {
    /// Inputs multiply with each part that varies, so the claim grows faster than the freedom.
    /// There are many more frames far from the base than near it, so each of those gets less.
    fn weight(&self) -> usize {
        let freedom = self.freedom.min(16);
        let room = if self.kind == Kind::Error {
            (1 + freedom).pow(2) * 2
        } else {
            (4 + freedom).pow(2)
        };
        1 + room * 12 / self.distance.clamp(1, 3).pow(2)
    }
}

pub(super) fn fill(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    near: &mut NearBase,
    limit: usize,
) -> Result<(), Halt> {
    let (spec, bases) = (session.spec, session.bases()?);
    let (mut shares, mut seen): (Vec<Share>, usize) = (Vec::new(), 0);
    let mut known: Set<Frame> = Set::default();
    let mut has_frames = true;
    while bench.has_room(limit) {
        // A frame that no case has yet is one more input too, and the most different one.
        let count = bench.entries.len();
        while has_frames && bench.entries.len() == count {
            has_frames = near.step(session, bench, limit)?;
        }
        for index in seen..bench.entries.len() {
            let frame = bench.switches.levelled(&bench.entries[index].frame);
            if known.insert(frame.clone()) {
                let distance =
                    cells_of(&frame).filter(|cell| bases.choices[cell.column] != Some(cell.value));
                shares.extend(share_of(spec, bench, index, distance.count()));
            }
        }
        seen = bench.entries.len();
        let neediest = (0..shares.len())
            .min_by_key(|&it| (shares[it].cases as u64) * (1 << 24) / shares[it].weight() as u64);
        match neediest.filter(|_| bench.has_room(limit)) {
            Some(index) if !vary(session, bench, &mut shares[index])? => drop(shares.remove(index)),
            None if !has_frames => break,
            _ => {}
        }
    }
    Ok(())
}

/// `None` if the entry's input cannot be varied.
fn share_of(spec: &Spec, bench: &Workbench<'_>, index: usize, distance: usize) -> Option<Share> {
    let entry = &bench.entries[index];
    let data: usize = entry.found.values.iter().flatten().map(size).sum();
    let mut parameters = spec.solved_parameters();
    if data > LARGEST_VARIED || parameters.is_empty() {
        return None;
    }
    if entry.kind == Kind::Error {
        let errors = cells_of(&entry.frame).filter(|&cell| spec.choice(cell).role.is_error());
        parameters = spec.parameters_of(&spec.conditions_of(errors));
    }
    Some(Share {
        frame: entry.frame.clone(),
        kind: entry.kind,
        freedom: if parameters.is_empty() { 0 } else { 8 },
        parameters,
        values: entry.found.values.clone(),
        distance,
        cases: 1,
        misses: 0,
    })
}

/// Tries to add an input. False once the share seems to have no more.
fn vary(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    share: &mut Share,
) -> Result<bool, Halt> {
    let frame = bench
        .switches
        .turned(session.spec, &share.frame, &[], &mut bench.chance);
    let found = later_input(session, bench, &frame)?;
    let Some(found) = found.filter(|found| bench.is_new(&frame, found)) else {
        share.misses += 1;
        return Ok(share.misses < PATIENCE + share.cases.min(20));
    };
    let differences = share.parameters.iter().filter_map(|&it| {
        Some(difference(
            share.values[it].as_ref()?,
            found.values[it].as_ref()?,
        ))
    });
    let freedom = differences.sum();
    share.freedom = if share.cases == 1 {
        freedom
    } else {
        share.freedom.max(freedom)
    };
    (share.cases, share.misses) = (share.cases + 1, 0);
    let purpose = if bench.entries_of(&frame).is_empty() {
        Purpose::Frame
    } else {
        Purpose::Variation
    };
    let kind = if frame == share.frame {
        share.kind
    } else {
        session.spec.kind_of(&frame)
    };
    bench.add(frame, kind, found, purpose);
    Ok(true)
}

/// 4 for two different numbers, and up to 12 for two different strings or collections, by their size.
fn difference(a: &Value, b: &Value) -> usize {
    match (a, b) {
        _ if a == b => 0,
        (Value::Record(_, a), Value::Record(_, b)) | (Value::Sum(_, _, a), Value::Sum(_, _, b)) => {
            1 + a
                .iter()
                .zip(b)
                .map(|(a, b)| difference(a, b))
                .sum::<usize>()
        }
        (Value::Bool(_) | Value::Variant(_), _) => 1,
        _ => (3 + size(a).max(size(b))).min(12),
    }
}
