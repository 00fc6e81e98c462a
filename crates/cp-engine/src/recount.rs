//! Counts what frames cover, sharing nothing with the generator but the specification.

use crate::session::{Halt, Session};
use crate::space::{Region, Validity};
use crate::spec::{Cell, Frame, Interaction, Rule, Spec, cells_of, selects};
use crate::suite::Coverage;

#[derive(Clone, Debug, Default)]
pub struct Recount {
    pub coverage: Coverage,
    /// The first of the feasible combinations that no frame holds.
    pub missing: Vec<Vec<Cell>>,
    /// For each frame, how many combinations it is the first to hold.
    pub gains: Vec<u64>,
}

impl Spec {
    /// Whether `frame` is valid, if some input satisfies its conditions.
    pub fn obeys_selectors(&self, frame: &[Option<usize>], validity: Validity) -> bool {
        let holds = |rule: &Option<Rule>| {
            rule.as_ref()
                .is_none_or(|rule| selects(&rule.formula, frame))
        };
        let is_right = |(category, choice): (&crate::spec::Category, &Option<usize>)| match *choice
        {
            Some(value) => {
                let choice = &category.choices[value];
                holds(&category.when)
                    && holds(&choice.when)
                    && (choice.is_ordinary() || validity != Validity::Ordinary)
            }
            None if validity == Validity::Partial && category.lists.is_none() => true,
            None => {
                !holds(&category.when)
                    || !category
                        .choices
                        .iter()
                        .any(|choice| choice.is_ordinary() && holds(&choice.when))
            }
        };
        self.categories.iter().zip(frame).all(is_right)
            && !self
                .exclusions
                .iter()
                .any(|rule| selects(&rule.formula, frame))
    }
}

/// Counts each feasible combination of ordinary choices in `interactions` once, and lists up to
/// `listed` of those that are missing. `frames` must be valid frames of ordinary choices.
pub fn recount(
    session: &mut Session<'_>,
    interactions: &[Interaction],
    frames: &[Frame],
    listed: usize,
) -> Result<Recount, Halt> {
    let spec = session.spec;
    let words = frames.len().div_ceil(64);
    let mut holders: Vec<Vec<(usize, Vec<u64>)>> = (0..spec.categories.len())
        .map(|column| {
            let ordinary = spec
                .cells_in(column)
                .filter(|&cell| spec.choice(cell).is_ordinary());
            ordinary.map(|cell| (cell.value, vec![0; words])).collect()
        })
        .collect();
    for (index, frame) in frames.iter().enumerate() {
        for cell in cells_of(frame) {
            let column = &mut holders[cell.column];
            if let Ok(position) = column.binary_search_by_key(&cell.value, |(value, _)| *value) {
                column[position].1[index / 64] |= 1 << (index % 64);
            }
        }
    }
    let mut counter = Counter {
        region: spec.region(&spec.facts(Validity::Ordinary), Vec::new(), Vec::new()),
        session,
        listed,
        cells: Vec::new(),
        recount: Recount {
            gains: vec![0; frames.len()],
            ..Recount::default()
        },
    };
    for (index, interaction) in interactions.iter().enumerate() {
        let earlier: Vec<&Interaction> = interactions[..index].iter().collect();
        counter.extend(
            &holders,
            &interaction.columns,
            interaction.strength,
            &vec![u64::MAX; words],
            &earlier,
        )?;
    }
    Ok(counter.recount)
}

struct Counter<'a, 'b> {
    session: &'a mut Session<'b>,
    region: Region,
    listed: usize,
    /// The combination being extended.
    cells: Vec<Cell>,
    recount: Recount,
}

impl Counter<'_, '_> {
    /// Counts the extensions of `self.cells` by up to `room` of `columns`. `held` has a bit for each
    /// frame that holds those cells, and `earlier` are the interactions that have counted them.
    ///
    /// If frames 0 and 2 hold `a.x` (`101`) and frames 1 and 2 hold `b.y` (`110`), the pair's bits
    /// are `100`, so frame 2 covers it. Only a combination with no bit left costs a question: it is
    /// missing if it is feasible.
    fn extend(
        &mut self,
        holders: &[Vec<(usize, Vec<u64>)>],
        columns: &[usize],
        room: usize,
        held: &[u64],
        earlier: &[&Interaction],
    ) -> Result<(), Halt> {
        if room == 0 {
            return Ok(());
        }
        let mut both = vec![0; held.len()];
        let size = self.cells.len() + 1;
        for (position, &column) in columns.iter().enumerate() {
            let mut earlier = earlier.to_vec();
            earlier.retain(|other| other.strength >= size && other.columns.contains(&column));
            for (value, frames) in &holders[column] {
                let first = intersect(held, frames, &mut both);
                self.cells.push(Cell {
                    column,
                    value: *value,
                });
                if first.is_some() || self.session.allows_in(&mut self.region, &self.cells)? {
                    if earlier.is_empty() {
                        self.count(first);
                    }
                    self.extend(holders, &columns[position + 1..], room - 1, &both, &earlier)?;
                }
                self.cells.pop();
            }
        }
        Ok(())
    }

    fn count(&mut self, first_holder: Option<usize>) {
        let recount = &mut self.recount;
        recount.coverage.required += 1;
        match first_holder {
            Some(frame) => {
                recount.coverage.covered += 1;
                recount.gains[frame] += 1;
            }
            None if recount.missing.len() < self.listed => recount.missing.push(self.cells.clone()),
            None => {}
        }
    }
}

/// Stores the bits that `a` and `b` share, and returns the first.
fn intersect(a: &[u64], b: &[u64], both: &mut [u64]) -> Option<usize> {
    let (mut first, mut word) = (None, a.len());
    while word > 0 {
        word -= 1;
        both[word] = a[word] & b[word];
        if both[word] != 0 {
            first = Some(word * 64 + both[word].trailing_zeros() as usize);
        }
    }
    first
}
