//! Some columns with their rules as clauses, and the oracle consulted on each solution.

use super::clauses::Literal;
use super::linked::Linked;
use super::sat::{Outcome, Sat};
use crate::space::UNSET;
use crate::{Cell, Error, Formula, Oracle, Space};

/// The conflicts that one question may take.
const MAX_STEPS: usize = 200_000;
/// A refusal by the oracle counts as this many conflicts.
const ORACLE_STEPS: usize = 10;
/// A fixed order of decisions is given up after this many conflicts.
const ORDERED_STEPS: usize = 300;

#[derive(Clone)]
pub struct Solver {
    pub sat: Sat,
    columns: Box<[usize]>,
    /// By column of the space, its place in `columns`.
    place: Box<[usize]>,
    groups: Vec<usize>,
    conflicts_read: usize,
    /// The last solution, by column of the space.
    solution: Box<[usize]>,
}

impl Solver {
    /// `rules` are in negation normal form. They and the linked groups stay within `columns`.
    pub fn new<'a>(
        space: &Space,
        columns: &[usize],
        rules: impl Iterator<Item = &'a Formula>,
        linked: &Linked,
    ) -> Self {
        let mut groups: Vec<usize> = columns
            .iter()
            .map(|&column| linked.group_of[column])
            .collect();
        groups.retain(|&group| group != UNSET);
        groups.sort_unstable();
        groups.dedup();
        let mut solver = Self {
            sat: Sat::default(),
            columns: columns.into(),
            place: vec![UNSET; space.columns.len()].into(),
            groups,
            conflicts_read: 0,
            solution: vec![0; space.columns.len()].into(),
        };
        for (place, &column) in columns.iter().enumerate() {
            solver.place[column] = place;
            solver.sat.add_column(space.columns[column].size());
        }
        for rule in rules {
            let clause: Vec<Literal> = match rule {
                Formula::Any(parts) => parts.iter().map(|part| solver.encode(part)).collect(),
                other => vec![solver.encode(other)],
            };
            solver.sat.add_clause(&clause);
        }
        solver
    }

    pub fn literal(&self, cell: Cell) -> Literal {
        self.sat.literal(self.place[cell.column], cell.value)
    }

    /// A literal that is true exactly when `formula` is.
    pub fn encode(&mut self, formula: &Formula) -> Literal {
        let (parts, flip) = match formula {
            Formula::Is(cell) => return self.literal(*cell),
            Formula::Not(inner) => return self.encode(inner) ^ 1,
            Formula::All(parts) => (parts, 1),
            Formula::Any(parts) => (parts, 0),
        };
        let mut clause: Vec<Literal> = parts.iter().map(|part| self.encode(part) ^ flip).collect();
        let any = self.sat.add_variable();
        for &part in &clause {
            self.sat.add_clause(&[part ^ 1, any]);
        }
        clause.push(any ^ 1);
        self.sat.add_clause(&clause);
        any ^ flip
    }

    /// Makes the next search start from `row`.
    pub fn start_from(&mut self, row: &[usize]) {
        let values: &mut [usize] = &mut self.sat.values;
        let mut place = values.len();
        while place > 0 {
            place -= 1;
            values[place] = row[self.columns[place]];
        }
    }

    /// The literals of `row`, and then those of every value, both rotated by `turn`.
    pub fn near(&self, row: &[usize], turn: usize) -> Box<[Literal]> {
        let (ranges, count): (&[(usize, usize)], _) = (&self.sat.columns, self.columns.len());
        let mut wanted = vec![0; count + ranges[count - 1].1].into_boxed_slice();
        let (mut at, mut end) = (0, count);
        while at < count {
            let place = (at + turn) % count;
            let (first, size) = (ranges[place].0, ranges[place].1 - ranges[place].0);
            wanted[at] = (first + row[self.columns[place]]) << 1;
            let mut value = 0;
            while value < size {
                wanted[end + value] = (first + (value + turn) % size) << 1;
                value += 1;
            }
            end += size;
            at += 1;
        }
        wanted
    }

    /// Writes the solution just found into its columns of `row`.
    pub fn write(&self, row: &mut [usize]) {
        scatter(&self.sat.values, &self.columns, row);
    }

    /// Finds any valid row that holds `assumed`, or else returns some of them that conflict.
    pub fn refute(
        &mut self,
        assumed: &[Literal],
        linked: &mut Linked,
        oracle: &mut dyn Oracle,
    ) -> Result<Option<Vec<Literal>>, Error> {
        match self.run(assumed, &[], MAX_STEPS, linked, oracle)? {
            Outcome::Satisfied => Ok(None),
            Outcome::Refuted(core) => Ok(Some(core)),
            Outcome::OutOfSteps => Err(Error::TooHard),
        }
    }

    /// Finds the valid row that holds `assumed`, and each of `wanted` in turn if it still can.
    pub fn first(
        &mut self,
        assumed: &[Literal],
        wanted: &[Literal],
        linked: &mut Linked,
        oracle: &mut dyn Oracle,
    ) -> Result<bool, Error> {
        match self.run(assumed, wanted, ORDERED_STEPS, linked, oracle)? {
            Outcome::Satisfied => return Ok(true),
            Outcome::Refuted(_) => return Ok(false),
            Outcome::OutOfSteps => {}
        }
        // The same answer, from questions that leave the solver free to choose its order.
        let mut assumed = assumed.to_vec();
        if self.refute(&assumed, linked, oracle)?.is_some() {
            return Ok(false);
        }
        let read = |sat: &Sat| wanted.iter().map(|&literal| sat.is_true(literal)).collect();
        let mut granted: Vec<bool> = read(&self.sat);
        for (index, &literal) in wanted.iter().enumerate() {
            assumed.push(literal);
            if granted[index] {
                continue;
            }
            match self.refute(&assumed, linked, oracle)? {
                None => granted = read(&self.sat),
                Some(_) => drop(assumed.pop()),
            }
        }
        Ok(self.refute(&assumed, linked, oracle)?.is_none())
    }

    pub fn read_conflicts(&mut self, linked: &Linked) {
        while self.conflicts_read < linked.conflicts.len() {
            let cells = &linked.conflicts[self.conflicts_read];
            self.conflicts_read += 1;
            if self.place[cells[0].column] != UNSET {
                let clause: Vec<Literal> =
                    cells.iter().map(|&cell| self.literal(cell) ^ 1).collect();
                self.sat.add_clause(&clause);
            }
        }
    }

    fn run(
        &mut self,
        assumed: &[Literal],
        wanted: &[Literal],
        mut steps: usize,
        linked: &mut Linked,
        oracle: &mut dyn Oracle,
    ) -> Result<Outcome, Error> {
        // An example cannot help where the values have to be tried in order.
        let mut wants_example = wanted.is_empty();
        while steps > 0 {
            self.read_conflicts(linked);
            let outcome = self.sat.solve(assumed, wanted, &mut steps);
            if self.groups.is_empty() || !matches!(outcome, Outcome::Satisfied) {
                return Ok(outcome);
            }
            scatter(&self.sat.values, &self.columns, &mut self.solution);
            let mut accepted = true;
            for &group in &self.groups {
                accepted &= linked.accepts(group, &self.solution, oracle)?;
            }
            if accepted {
                return Ok(outcome);
            }
            steps = steps.saturating_sub(ORACLE_STEPS);
            if std::mem::take(&mut wants_example) {
                self.follow_example(assumed, linked, oracle)?;
            }
        }
        Ok(Outcome::OutOfSteps)
    }

    /// Makes the next search start from a real input. Where conflicts are long and many, as cycles
    /// of comparisons are, learning them one by one would take thousands of questions.
    fn follow_example(
        &mut self,
        assumed: &[Literal],
        linked: &mut Linked,
        oracle: &mut dyn Oracle,
    ) -> Result<(), Error> {
        let mut is_assumed = vec![false; 2 * self.sat.columns.last().map_or(0, |last| last.1)];
        for &literal in assumed {
            if let Some(flag) = is_assumed.get_mut(literal) {
                *flag = true;
            }
        }
        let mut row = vec![UNSET; self.place.len()];
        for (place, &column) in self.columns.iter().enumerate() {
            if is_assumed[self.sat.literal(place, self.solution[column])] {
                row[column] = self.solution[column];
            }
        }
        for &group in &self.groups {
            for cell in linked.example(group, &row, oracle)? {
                self.sat.values[self.place[cell.column]] = cell.value;
            }
        }
        Ok(())
    }
}

fn scatter(values: &[usize], columns: &[usize], row: &mut [usize]) {
    let mut place = values.len();
    while place > 0 {
        place -= 1;
        row[columns[place]] = values[place];
    }
}
