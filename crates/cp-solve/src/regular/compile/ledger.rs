//! Limits the work on one fact, in a way that does not depend on what was compiled before.
//!
//! A part that is already compiled is charged as if it were not, once for each fact. Otherwise the
//! order of questions, which depends on Z3, would decide which facts are too costly.

use crate::regular::dfa::transitions_made;

/// About half a second in an unoptimised build.
const MAX_TRANSITIONS: usize = 700_000;
/// The charge for a part that makes no automaton.
const LEAST_CHARGE: usize = 100;

/// The number of a compiled part.
#[derive(Clone, Copy)]
pub(super) struct Receipt(usize);

#[derive(Default)]
struct Entry {
    /// Without that of its parts.
    cost: usize,
    parts: Vec<Receipt>,
    /// The latest fact that has paid for it.
    fact: usize,
}

#[derive(Default)]
pub(super) struct Ledger {
    entries: Vec<Entry>,
    /// The parts that are being compiled, each within the one before.
    open: Vec<Entry>,
    fact: usize,
    spent: usize,
    /// [`transitions_made`] at the latest charge.
    meter: usize,
}

impl Ledger {
    pub(super) fn start_fact(&mut self) {
        (self.fact, self.spent, self.meter) = (self.fact + 1, 0, transitions_made());
    }

    pub(super) fn is_overdrawn(&self) -> bool {
        self.spent > MAX_TRANSITIONS
    }

    pub(super) fn open(&mut self) {
        self.charge(0);
        self.open.push(Entry::default());
    }

    /// Ends the latest part that was opened. It gets no receipt if it may have been cut short.
    pub(super) fn close(&mut self) -> Option<Receipt> {
        self.charge(LEAST_CHARGE);
        let entry = self.open.pop().filter(|_| !self.is_overdrawn())?;
        let (receipt, fact) = (Receipt(self.entries.len()), self.fact);
        self.entries.push(Entry { fact, ..entry });
        self.reuse(receipt);
        Some(receipt)
    }

    pub(super) fn reuse(&mut self, receipt: Receipt) {
        if let Some(whole) = self.open.last_mut() {
            whole.parts.push(receipt);
        }
        let mut pending = vec![receipt];
        while let Some(Receipt(number)) = pending.pop() {
            let entry = &mut self.entries[number];
            if std::mem::replace(&mut entry.fact, self.fact) != self.fact {
                self.spent += entry.cost;
                pending.extend_from_slice(&entry.parts);
            }
        }
    }

    fn charge(&mut self, extra: usize) {
        let before = std::mem::replace(&mut self.meter, transitions_made());
        if let Some(part) = self.open.last_mut() {
            part.cost += self.meter - before + extra;
            self.spent += self.meter - before + extra;
        }
    }
}
