//! Spends what is left of a `thorough` budget on more inputs, most of them where there is most room.

use super::edges::later_input;
use super::near_base::NearBase;
use super::workbench::{Purpose, Workbench};
use crate::session::{Halt, Session};
use crate::spec::Frame;
use crate::suite::Kind;
use crate::vary::{LARGEST_VARIED, Values, size};
use cp_ir::value::Value;

/// A frame is taken to have no more inputs after this many tries in a row gave none that is new.
const PATIENCE: usize = 5;

struct Share {
    frame: Frame,
    kind: Kind,
    /// Of its first input.
    values: Values,
    /// How much of the input has been seen to vary, in quarters of a number.
    freedom: usize,
    cases: usize,
    misses: usize,
}

impl Share {
    /// Inputs multiply with each part that varies, so a frame's claim grows faster than its freedom.
    /// One with a single or error choice reaches less code.
    fn weight(&self) -> usize {
        (4 + self.freedom.min(24)).pow(2) * if self.kind == Kind::Ordinary { 2 } else { 1 }
    }
}

pub(super) fn fill(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    near: &mut NearBase,
    limit: usize,
) -> Result<(), Halt> {
    let (mut shares, mut seen): (Vec<Share>, usize) = (Vec::new(), 0);
    let mut has_frames = true;
    while bench.has_room(limit) {
        // A frame that no case has yet is one more input too, and the most different one.
        let count = bench.entries.len();
        while has_frames && bench.entries.len() == count {
            has_frames = near.step(session, bench, limit)?;
        }
        shares.extend((seen..bench.entries.len()).filter_map(|index| share_of(bench, index)));
        seen = bench.entries.len();
        let neediest =
            (0..shares.len()).min_by_key(|&it| (shares[it].cases << 20) / shares[it].weight());
        match neediest.filter(|_| bench.has_room(limit)) {
            Some(index) if !vary(session, bench, &mut shares[index])? => drop(shares.remove(index)),
            None if !has_frames => break,
            _ => {}
        }
    }
    Ok(())
}

/// For the first entry of a frame whose input can be varied.
fn share_of(bench: &Workbench<'_>, index: usize) -> Option<Share> {
    let entry = &bench.entries[index];
    let data: usize = entry.found.values.iter().flatten().map(size).sum();
    (bench.entries_of(&entry.frame).first() == Some(&index) && data <= LARGEST_VARIED).then(|| {
        Share {
            frame: entry.frame.clone(),
            kind: entry.kind,
            values: entry.found.values.clone(),
            freedom: 8,
            cases: 1,
            misses: 0,
        }
    })
}

/// Tries to add an input. False once the frame seems to have no more.
fn vary(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    share: &mut Share,
) -> Result<bool, Halt> {
    let found = later_input(session, bench, &share.frame)?;
    let Some(found) = found.filter(|found| bench.is_new(&share.frame, found)) else {
        share.misses += 1;
        return Ok(share.misses < PATIENCE + share.cases.min(20));
    };
    let pairs = share
        .values
        .iter()
        .flatten()
        .zip(found.values.iter().flatten());
    let freedom = pairs.map(|(first, new)| difference(first, new)).sum();
    share.freedom = if share.cases == 1 {
        freedom
    } else {
        share.freedom.max(freedom)
    };
    (share.cases, share.misses) = (share.cases + 1, 0);
    bench.add(share.frame.clone(), share.kind, found, Purpose::Variation);
    Ok(true)
}

/// 4 for two different numbers, and 1 for each byte or item of two different collections, up to 12.
fn difference(a: &Value, b: &Value) -> usize {
    match (a, b) {
        _ if a == b => 0,
        (Value::Record(_, a), Value::Record(_, b)) => {
            a.iter().zip(b).map(|(a, b)| difference(a, b)).sum()
        }
        (Value::Bool(_) | Value::Variant(_), _) => 1,
        _ => (3 + size(a).max(size(b))).min(12),
    }
}
