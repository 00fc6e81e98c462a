//! The nests of a specification, and their slots.

use std::ops::Index;

use cp_ir::layout::Layout;
use cp_ir::term::{Map, Terms, Variable};

/// The slots of a nest with one level of pools, such as a `Vec<String>`.
pub(super) const MOST_SLOTS: usize = 16;

/// Those of each level, where there are two, and where there are more.
const SLOTS_WHEN_DEEP: [usize; 2] = [6, 3];

pub(crate) struct Nest {
    pub(super) length: Variable,
    /// For each slot, its twin of each variable of an item.
    slots: Vec<Map<Variable, Variable>>,
    /// All the rows of its items, and of their pools.
    pub(super) rows: Vec<Variable>,
    /// The lengths of those pools.
    pub(super) pools: Vec<Variable>,
}

#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) nest: usize,
    pub(super) is_pooled: bool,
    pub(super) role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Start,
    Length,
    Content,
}

#[derive(Default)]
pub(crate) struct Nests {
    nests: Vec<Nest>,
    rows: Map<Variable, Row>,
}

impl Nest {
    pub(super) fn slots_at(&self, most: usize) -> &[Map<Variable, Variable>] {
        &self.slots[..most.min(self.slots.len())]
    }
}

impl Nests {
    /// Declares all slots at once, so that their order does not depend on the questions asked.
    /// Their variables are added to `inputs`.
    pub(crate) fn of(
        layouts: &[Option<Layout>],
        terms: &mut Terms,
        inputs: &mut Vec<Variable>,
    ) -> Self {
        let mut table = Nests::default();
        for nest in layouts.iter().flatten().flat_map(Layout::nests) {
            let slots = match depth(nest.parts()[0]) {
                1 => MOST_SLOTS,
                deeper => SLOTS_WHEN_DEEP[usize::from(deeper > 2)],
            };
            table.add(nest, slots, terms, inputs);
        }
        inputs.sort_unstable();
        table
    }

    fn add(
        &mut self,
        sequence: &Layout,
        slots: usize,
        terms: &mut Terms,
        inputs: &mut Vec<Variable>,
    ) {
        let (&Layout::Sequence(length, ref item), nest) = (sequence, self.nests.len()) else {
            return;
        };
        self.nests.push(Nest {
            length,
            slots: Vec::new(),
            rows: Vec::new(),
            pools: Vec::new(),
        });
        self.add_rows(nest, item, false);
        for _ in 0..slots {
            let mut twins = Map::default();
            let slot = item.alone(terms, &mut twins);
            slot.for_each_variable(&mut |variable, _| inputs.push(variable));
            self.nests[nest].slots.push(twins);
            for inner in slot.nests() {
                self.add(inner, slots, terms, inputs);
            }
        }
    }

    fn add_rows(&mut self, nest: usize, item: &Layout, is_pooled: bool) {
        let pools = item.pools();
        item.for_each_row(&mut |row, _| {
            let role = match pools.iter().find(|it| [it.start, it.length].contains(&row)) {
                Some(pooled) if pooled.start == row => Role::Start,
                Some(_) => Role::Length,
                None => Role::Content,
            };
            self.add_row(
                row,
                Row {
                    nest,
                    is_pooled,
                    role,
                },
            );
        });
        for pooled in pools {
            let is_pooled = true;
            self.nests[nest].pools.extend(pooled.pool.length());
            match &*pooled.pool {
                Layout::Text(_, cells) => self.add_row(
                    *cells,
                    Row {
                        nest,
                        is_pooled,
                        role: Role::Content,
                    },
                ),
                pool => self.add_rows(nest, pool.parts()[0], is_pooled),
            }
        }
    }

    fn add_row(&mut self, variable: Variable, row: Row) {
        self.nests[row.nest].rows.push(variable);
        self.rows.insert(variable, row);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.nests.is_empty()
    }

    pub(super) fn row(&self, variable: Variable) -> Option<Row> {
        self.rows.get(&variable).copied()
    }

    /// The nests into whose pools these variables lead.
    pub(super) fn among(&self, variables: &[Variable]) -> Vec<usize> {
        let rows = variables.iter().filter_map(|&variable| self.row(variable));
        let mut nests = Vec::from_iter(
            rows.filter(|row| row.role != Role::Content)
                .map(|row| row.nest),
        );
        nests.sort_unstable();
        nests.dedup();
        nests
    }
}

impl Index<usize> for Nests {
    type Output = Nest;

    fn index(&self, nest: usize) -> &Nest {
        &self.nests[nest]
    }
}

/// How many levels of pools an item has.
fn depth(item: &Layout) -> usize {
    let below = |pool: &Layout| pool.parts().into_iter().map(depth).max().unwrap_or(0);
    item.pools()
        .into_iter()
        .map(|pooled| 1 + below(&pooled.pool))
        .max()
        .unwrap_or(0)
}
