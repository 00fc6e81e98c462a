//! Numbers the tuples. A *block* is a set of columns, and holds a tuple for each way to fill them.
//!
//! A block numbers its tuples in mixed radix. If column 0 has three values and column 1 has two,
//! their block is stored as `[2, first, 0, 2, 1, 1]`: two columns, the number of its first tuple,
//! column 0 with stride 2, and column 1 with stride 1. The values 2 and 1 are tuple `first + 5`.
//!
//! A block is *wide* if it has as many columns as the strength, and *narrow* if it has fewer.

use super::MAX_TUPLES;
use crate::{Cell, Column, Error, Interaction};

pub struct Tuples {
    /// The blocks, each as its width, its first tuple, and then a column and its stride for each
    /// column. A block goes by its position here. Its last column has stride 1.
    pub blocks: Box<[u32]>,
    /// For each column, the blocks that end with it.
    pub ending: Box<[Vec<u32>]>,
    /// The columns, largest first. Every block lists its columns in this order.
    pub order: Box<[usize]>,
    pub columns: Box<[Column]>,
    /// Strongest first, each with its columns in `order`.
    pub interactions: Vec<Interaction>,
    pub count: usize,
    pub block_count: usize,
    pub max_width: usize,
}

/// `interactions`, strongest first, each with its distinct columns in `order`.
fn tidy(interactions: &[Interaction], order: &[usize], shapes: &[Column]) -> Vec<Interaction> {
    let mut tidy: Vec<Interaction> = Vec::new();
    for interaction in interactions {
        let mut member = vec![false; order.len()];
        for &column in &interaction.columns {
            member[column] = shapes[column].values > 0;
        }
        let columns: Vec<usize> = order
            .iter()
            .copied()
            .filter(|&column| member[column])
            .collect();
        tidy.push(Interaction {
            strength: interaction.strength.min(columns.len()),
            columns,
        });
    }
    tidy.sort_by_key(|interaction| !interaction.strength);
    tidy
}

impl Tuples {
    /// Leaves out a narrow block where covering the wide ones is sure to cover it.
    pub fn wide(columns: &[Column], interactions: &[Interaction]) -> Result<Self, Error> {
        Self::new(columns, interactions, false, MAX_TUPLES)
    }

    /// Adds the narrow blocks, which matter when a budget keeps only some rows. They stay out when
    /// the strength is near the number of columns, as they then far outnumber the wide ones.
    pub fn with_narrow(self) -> Self {
        let limit = (3 * self.count as u128).clamp(1 << 20, MAX_TUPLES);
        Self::new(&self.columns, &self.interactions, true, limit).unwrap_or(self)
    }

    fn new(
        columns: &[Column],
        interactions: &[Interaction],
        every_width: bool,
        limit: u128,
    ) -> Result<Self, Error> {
        let mut order: Vec<usize> = (0..columns.len()).collect();
        order.sort_by_key(|&column| !columns[column].values);
        let interactions = tidy(interactions, &order, columns);
        let narrowest = |interaction: &Interaction| {
            let optional = interaction
                .columns
                .iter()
                .filter(|&&c| columns[c].optional)
                .count();
            let sure = interaction.columns.len() - optional;
            match (every_width, sure >= interaction.strength) {
                (true, _) => 1,
                (false, true) => interaction.strength.max(1),
                (false, false) => sure.max(1),
            }
        };
        let tuples = (interactions.iter())
            .map(|interaction| count_tuples(columns, interaction, narrowest(interaction)))
            .fold(0, u128::saturating_add);
        if tuples > limit {
            return Err(Error::TooManyTuples { tuples, limit });
        }
        let mut blocks = Vec::new();
        let mut ending = vec![Vec::new(); columns.len()];
        let mut count = 0;
        let mut earlier: Vec<Box<[bool]>> = Vec::new();
        let sizes: Box<[usize]> = columns.iter().map(Column::size).collect();
        for interaction in &interactions {
            for width in (narrowest(interaction)..=interaction.strength).rev() {
                let mut record = vec![0; 2 + 2 * width].into_boxed_slice();
                each_subset(&interaction.columns, width, &mut |subset| {
                    if earlier
                        .iter()
                        .any(|member| subset.iter().all(|&column| member[column]))
                    {
                        return;
                    }
                    (record[0], record[1]) = (width as u32, count as u32);
                    let (mut stride, mut at) = (1, width);
                    while at > 0 {
                        (record[2 * at], record[2 * at + 1]) =
                            (subset[at - 1] as u32, stride as u32);
                        stride *= sizes[subset[at - 1]];
                        at -= 1;
                    }
                    ending[subset[width - 1]].push(blocks.len() as u32);
                    blocks.extend_from_slice(&record);
                    count += stride;
                });
            }
            let mut member = vec![false; columns.len()];
            interaction
                .columns
                .iter()
                .for_each(|&column| member[column] = true);
            earlier.push(member.into());
        }
        Ok(Self {
            blocks: blocks.into(),
            block_count: ending.iter().map(Vec::len).sum(),
            ending: ending.into(),
            order: order.into(),
            columns: columns.into(),
            count,
            max_width: interactions
                .first()
                .map_or(0, |interaction| interaction.strength),
            interactions,
        })
    }

    /// The block after `block`, or the length of `blocks` after the last.
    pub fn next(&self, block: usize) -> usize {
        block + 2 + 2 * self.blocks[block] as usize
    }

    /// The first tuple of `block`, and the one past its last.
    pub fn span(&self, block: usize) -> (usize, usize) {
        let first = self.blocks[block + 1] as usize;
        let size = self.columns[self.blocks[block + 2] as usize].size();
        (first, first + size * self.blocks[block + 3] as usize)
    }

    /// Writes the cells of `tuple` to the start of `cells`. Returns how many there are, or 0 if
    /// one of them is "left out".
    pub fn decode(&self, block: usize, tuple: usize, cells: &mut [Cell]) -> usize {
        let width = self.blocks[block] as usize;
        let mut rest = tuple - self.blocks[block + 1] as usize;
        let mut at = 0;
        while at < width {
            let column = self.blocks[block + 2 + 2 * at] as usize;
            let stride = self.blocks[block + 3 + 2 * at] as usize;
            cells[at] = Cell {
                column,
                value: rest / stride,
            };
            if cells[at].value == self.columns[column].values {
                return 0;
            }
            rest %= stride;
            at += 1;
        }
        width
    }

    /// Room for `decode` to write to.
    pub fn cell_buffer(&self) -> Box<[Cell]> {
        vec![
            Cell {
                column: 0,
                value: 0
            };
            self.max_width
        ]
        .into()
    }
}

/// The size of all blocks of `interaction` that are at least `narrowest` wide.
fn count_tuples(columns: &[Column], interaction: &Interaction, narrowest: usize) -> u128 {
    let mut by_width = vec![0u128; interaction.strength + 1];
    by_width[0] = 1;
    for &column in &interaction.columns {
        // A column of one value adds no tuples but as many blocks, which cost as much.
        let size = columns[column].size().max(2) as u128;
        for width in (1..by_width.len()).rev() {
            by_width[width] =
                by_width[width].saturating_add(by_width[width - 1].saturating_mul(size));
        }
    }
    by_width
        .into_iter()
        .skip(narrowest)
        .fold(0, u128::saturating_add)
}

/// In the order of their last items, so that the blocks of one stage of growth lie together.
fn each_subset(items: &[usize], width: usize, each: &mut dyn FnMut(&[usize])) {
    let mut places: Box<[usize]> = (0..width).chain([items.len()]).collect();
    let mut subset: Box<[usize]> = items[..width].into();
    loop {
        each(&subset);
        let mut at = 0;
        while at < width && places[at] + 1 == places[at + 1] {
            (places[at], subset[at]) = (at, items[at]);
            at += 1;
        }
        if at == width {
            return;
        }
        places[at] += 1;
        subset[at] = items[places[at]];
    }
}
