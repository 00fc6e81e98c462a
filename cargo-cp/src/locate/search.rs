//! Finds the minimal combinations of choices that failing cases hold and no passing case does.

use std::collections::{BTreeMap, BTreeSet};

use cp_engine::spec::Cell;
use fixedbitset::FixedBitSet as Cases;

/// For each size of combination: the steps to take and the combinations to keep.
const STEPS: usize = 4_000_000;
const KEPT: usize = 20_000;

/// The cases that ran. Sets of cases are indexed like the suite.
pub(super) struct Evidence {
    pub(super) holders: BTreeMap<Cell, Cases>,
    pub(super) passed: Cases,
    pub(super) groups: Vec<Group>,
}

/// The failing cases that have the same masking choices.
pub(super) struct Group {
    pub(super) failed: Cases,
    /// The passing cases with no other masking choice. Only they can clear a combination.
    pub(super) witnesses: Cases,
}

pub(super) struct Found {
    /// Each combination, and the failing cases that it can explain.
    pub(super) combinations: Vec<(Vec<Cell>, Cases)>,
    /// The size up to which none is missing, if some may be.
    pub(super) complete_to: Option<usize>,
}

impl Evidence {
    pub(super) fn holding(&self, cells: &[Cell], among: &Cases) -> Cases {
        let mut cases = among.clone();
        for cell in cells {
            cases.intersect_with(&self.holders[cell]);
        }
        cases
    }

    pub(super) fn search(&self) -> Found {
        let mut combinations = BTreeSet::new();
        let mut limits = Vec::new();
        for group in (self.groups.iter()).filter(|group| !group.witnesses.is_clear()) {
            limits.extend(self.search_group(group, &mut combinations));
        }
        let explained = |cells: Vec<Cell>| {
            let mut cases = Cases::with_capacity(self.passed.len());
            for group in &self.groups {
                if self.holding(&cells, &group.witnesses).is_clear() {
                    cases.union_with(&self.holding(&cells, &group.failed));
                }
            }
            (cells, cases)
        };
        Found {
            combinations: combinations.into_iter().map(explained).collect(),
            complete_to: limits.into_iter().min(),
        }
    }

    fn search_group(&self, group: &Group, found: &mut BTreeSet<Vec<Cell>>) -> Option<usize> {
        let cells: Vec<(Cell, &Cases)> = (self.holders.iter())
            .filter(|(_, holders)| !holders.is_disjoint(&group.failed))
            .map(|(&cell, holders)| (cell, holders))
            .collect();
        let (mut unexplained, mut complete_to, mut size) = (group.failed.clone(), None, 1);
        // Once there are too many, only those that explain ever more failures are looked for.
        let mut least = 1;
        while least <= group.failed.count_ones(..) {
            let mut level = Level {
                evidence: self,
                group,
                unexplained: &unexplained,
                least,
                steps: 0,
                can_grow: false,
                found: Vec::new(),
            };
            let (failed, witnesses) = (&group.failed, &group.witnesses);
            if level
                .extend(&mut Vec::new(), &cells, size, failed, witnesses)
                .is_none()
            {
                complete_to = complete_to.or(Some(size - 1));
                least *= 2;
                continue;
            }
            let (can_grow, combinations) = (level.can_grow, level.found);
            for cells in combinations {
                unexplained.difference_with(&self.holding(&cells, failed));
                found.insert(cells);
            }
            if !can_grow {
                break;
            }
            size += 1;
        }
        complete_to
    }
}

/// The search for combinations of one size.
struct Level<'a> {
    evidence: &'a Evidence,
    group: &'a Group,
    unexplained: &'a Cases,
    /// A combination must explain this many failures, or one that nothing smaller does.
    least: usize,
    steps: usize,
    can_grow: bool,
    found: Vec<Vec<Cell>>,
}

impl Level<'_> {
    /// `failed` and `witnesses` hold `chosen`. Returns `None` past a limit.
    fn extend(
        &mut self,
        chosen: &mut Vec<Cell>,
        rest: &[(Cell, &Cases)],
        size: usize,
        failed: &Cases,
        witnesses: &Cases,
    ) -> Option<()> {
        for (index, &(cell, holders)) in rest.iter().enumerate() {
            self.steps += 1 + failed.len() / 1024;
            if self.steps > STEPS || self.found.len() > KEPT {
                return None;
            }
            // A choice that rules out no passing case is in no minimal combination.
            if failed.is_disjoint(holders) || witnesses.is_subset(holders) {
                continue;
            }
            let failed = failed & holders;
            if failed.count_ones(..) < self.least && failed.is_disjoint(self.unexplained) {
                continue;
            }
            chosen.push(cell);
            match (witnesses.is_disjoint(holders), chosen.len() == size) {
                (true, true) if self.is_minimal(chosen) => self.found.push(chosen.clone()),
                (true, _) => {}
                (false, true) => self.can_grow = true,
                (false, false) => {
                    let witnesses = witnesses & holders;
                    self.extend(chosen, &rest[index + 1..], size, &failed, &witnesses)?;
                }
            }
            chosen.pop();
        }
        Some(())
    }

    fn is_minimal(&self, cells: &[Cell]) -> bool {
        (0..cells.len()).all(|left_out| {
            let others = [&cells[..left_out], &cells[left_out + 1..]].concat();
            let witnesses = self.evidence.holding(&others, &self.group.witnesses);
            !witnesses.is_clear()
        })
    }
}
