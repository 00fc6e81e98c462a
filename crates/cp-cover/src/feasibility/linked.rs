//! The oracle's answers, remembered so that no question is asked twice.

use crate::space::UNSET;
use crate::{Aborted, Cell, Column, Oracle, OracleAnswer, Space};

/// A group forgets its accepted rows when its trie outgrows this many entries.
const MAX_TRIE: usize = 1 << 22;
/// Conflicts stop being minimised once this many in a row were minimal already.
const PATIENCE: usize = 6;
/// A neighbourhood is asked about before a group that is at least this many times its size.
const NEIGHBOURHOOD_RATIO: usize = 5;
/// In a group of fewer columns, trial and error finds a valid row sooner than an example does.
const LARGE_GROUP: usize = 24;

struct Group {
    columns: Box<[usize]>,
    /// The accepted rows. A node has one entry per value: its child, or 0 for none.
    trie: Vec<u32>,
    /// Smaller groups within this one, to ask about first.
    neighbourhoods: Vec<usize>,
}

pub struct Linked {
    /// The linked groups, and then their neighbourhoods.
    groups: Box<[Group]>,
    whole_groups: usize,
    shapes: Box<[Column]>,
    pub group_of: Box<[usize]>,
    /// Every conflict found so far. Each solver reads on from where it last stopped.
    pub conflicts: Vec<Box<[Cell]>>,
    first_cell: Box<[usize]>,
    /// For each cell, the conflicts whose first cell it is.
    starting_at: Box<[Vec<usize>]>,
    minimal_streak: usize,
}

impl Linked {
    pub fn new(space: &Space, first_cell: &[usize]) -> Self {
        let mut group_of = vec![UNSET; space.columns.len()];
        let mut groups = Vec::new();
        for columns in space.linked.iter().filter(|columns| !columns.is_empty()) {
            let mut columns = columns.clone();
            columns.sort_unstable();
            columns.dedup();
            for &column in &columns {
                group_of[column] = groups.len();
            }
            groups.push(Group::new(&columns));
        }
        let whole_groups = groups.len();
        for columns in &space.neighbourhoods {
            let (index, whole) = (groups.len(), &mut groups[group_of[columns[0]]]);
            if columns.len() * NEIGHBOURHOOD_RATIO <= whole.columns.len() {
                whole.neighbourhoods.push(index);
                groups.push(Group::new(columns));
            }
        }
        Self {
            whole_groups,
            groups: groups.into(),
            shapes: space.columns.as_slice().into(),
            group_of: group_of.into(),
            conflicts: Vec::new(),
            first_cell: first_cell.into(),
            starting_at: vec![Vec::new(); first_cell[space.columns.len()]].into(),
            minimal_streak: 0,
        }
    }

    /// Whether the oracle accepts `row` in `group`. If not, `conflicts` holds a reason.
    pub fn accepts(
        &mut self,
        group: usize,
        row: &[usize],
        oracle: &mut dyn Oracle,
    ) -> Result<bool, Aborted> {
        if self.groups[group].knows(row) {
            return Ok(true);
        }
        if self.conflict_in(group, row).is_some() || !self.accepts_nearby(group, row, oracle)? {
            return Ok(false);
        }
        let accepted = self.consult(group, row, oracle)?;
        if accepted {
            self.groups[group].remember(row, &self.shapes);
        }
        Ok(accepted)
    }

    /// Whether the oracle accepts `row` in each neighbourhood of `group`. Learns from all that fail.
    fn accepts_nearby(
        &mut self,
        group: usize,
        row: &[usize],
        oracle: &mut dyn Oracle,
    ) -> Result<bool, Aborted> {
        let mut accepted = true;
        for index in 0..self.groups[group].neighbourhoods.len() {
            accepted &= self.accepts(self.groups[group].neighbourhoods[index], row, oracle)?;
        }
        Ok(accepted)
    }

    /// Whether the oracle accepts `row` in every group. Learns many of its conflicts, not just one.
    pub fn examine(&mut self, row: &[usize], oracle: &mut dyn Oracle) -> Result<bool, Aborted> {
        let mut valid = true;
        let mut rest = row.to_vec();
        for group in 0..self.whole_groups {
            if !self.accepts_nearby(group, row, oracle)? {
                valid = false;
                continue;
            }
            if self.accepts(group, row, oracle)? {
                continue;
            }
            valid = false;
            loop {
                if let Some(column) = self.conflict_in(group, &rest) {
                    rest[column] = UNSET;
                } else if self.consult(group, &rest, oracle)? {
                    break;
                }
            }
        }
        Ok(valid)
    }

    /// Values for a large `group` that go with the cells of the partial `row`. If those cannot be,
    /// there are none, and `conflicts` holds a reason.
    pub fn example(
        &mut self,
        group: usize,
        row: &[usize],
        oracle: &mut dyn Oracle,
    ) -> Result<Vec<Cell>, Aborted> {
        if self.groups[group].columns.len() < LARGE_GROUP || !self.consult(group, row, oracle)? {
            return Ok(Vec::new());
        }
        Ok(oracle.example(&self.shown(group, row), &self.groups[group].columns))
    }

    /// The cells of `row` in `group` that the oracle gets to see.
    fn shown(&self, group: usize, row: &[usize]) -> Vec<Cell> {
        (self.groups[group].columns.iter())
            .map(|&column| Cell {
                column,
                value: row[column],
            })
            .filter(|cell| cell.value < self.shapes[cell.column].values)
            .collect()
    }

    /// Asks about the values of `row` in `group`, and records any conflict.
    fn consult(
        &mut self,
        group: usize,
        row: &[usize],
        oracle: &mut dyn Oracle,
    ) -> Result<bool, Aborted> {
        let Some(conflict) = ask(&self.shown(group, row), oracle)? else {
            return Ok(true);
        };
        let conflict = self.minimise(conflict, oracle)?;
        let first = self.first_cell[conflict[0].column] + conflict[0].value;
        self.starting_at[first].push(self.conflicts.len());
        self.conflicts.push(conflict.into());
        Ok(false)
    }

    /// A column of a known conflict that `row` holds.
    fn conflict_in(&self, group: usize, row: &[usize]) -> Option<usize> {
        let (columns, conflicts) = (&self.groups[group].columns, self.conflicts.as_slice());
        let mut position = columns.len();
        while position > 0 {
            position -= 1;
            let column = columns[position];
            if row[column] == UNSET {
                continue;
            }
            let suspects: &[usize] = &self.starting_at[self.first_cell[column] + row[column]];
            let mut suspect = suspects.len();
            while suspect > 0 {
                suspect -= 1;
                let cells = &conflicts[suspects[suspect]];
                let mut at = cells.len() - 1;
                while at > 0 && row[cells[at].column] == cells[at].value {
                    at -= 1;
                }
                if at == 0 {
                    return Some(column);
                }
            }
        }
        None
    }

    /// Drops the cells that a conflict does not need. Each needless cell narrows the rows that it
    /// rules out, so a search could otherwise meet exponentially many conflicts.
    fn minimise(
        &mut self,
        mut conflict: Vec<Cell>,
        oracle: &mut dyn Oracle,
    ) -> Result<Vec<Cell>, Aborted> {
        if conflict.len() <= 2 {
            return Ok(conflict);
        }
        self.minimal_streak += 1;
        if self.minimal_streak > PATIENCE && !self.minimal_streak.is_multiple_of(16) {
            return Ok(conflict);
        }
        let mut needed = 0;
        while needed < conflict.len() {
            let mut rest = conflict.clone();
            rest.remove(needed);
            match ask(&rest, oracle)? {
                Some(smaller) => {
                    conflict = smaller;
                    self.minimal_streak = 0;
                }
                None => needed += 1,
            }
        }
        Ok(conflict)
    }
}

/// A conflict among `cells`, in their order and never empty.
fn ask(cells: &[Cell], oracle: &mut dyn Oracle) -> Result<Option<Vec<Cell>>, Aborted> {
    let Some(&first) = cells.first() else {
        return Ok(None);
    };
    Ok(match oracle.check(cells)? {
        OracleAnswer::Feasible => None,
        OracleAnswer::Conflict(blamed) if blamed.is_empty() => Some(vec![first]),
        OracleAnswer::Conflict(mut blamed) => {
            blamed.sort_unstable();
            blamed.dedup();
            let asked = blamed.iter().all(|cell| cells.binary_search(cell).is_ok());
            Some(if asked { blamed } else { cells.to_vec() })
        }
    })
}

impl Group {
    fn new(columns: &[usize]) -> Self {
        Self {
            columns: columns.into(),
            trie: Vec::new(),
            neighbourhoods: Vec::new(),
        }
    }

    fn knows(&self, row: &[usize]) -> bool {
        let trie: &[u32] = &self.trie;
        if trie.is_empty() {
            return false;
        }
        let (mut node, mut depth, end) = (0, 0, self.columns.len());
        while depth < end {
            node = trie[node + row[self.columns[depth]]] as usize;
            if node == 0 {
                return false;
            }
            depth += 1;
        }
        true
    }

    fn remember(&mut self, row: &[usize], shapes: &[Column]) {
        if self.trie.is_empty() || self.trie.len() > MAX_TRIE {
            self.trie = vec![0; shapes[self.columns[0]].size()];
        }
        let mut node = 0;
        for (depth, &column) in self.columns.iter().enumerate() {
            let entry = node + row[column];
            if self.trie[entry] == 0 {
                let child = self.trie.len();
                let size = self
                    .columns
                    .get(depth + 1)
                    .map_or(0, |&next| shapes[next].size());
                self.trie[entry] = child as u32;
                self.trie.resize(child + size, 0);
            }
            node = self.trie[entry] as usize;
        }
    }
}
