//! A random space with hidden conflicts, its oracles, and its valid rows by enumeration.

use cp_cover::{Aborted, Cell, Column, Feasibility, Formula, Oracle, OracleAnswer, Row, Space};

pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    pub fn cell(&mut self, columns: &[Column]) -> Cell {
        let column = self.below(columns.len());
        Cell {
            column,
            value: self.below(columns[column].size()),
        }
    }

    pub fn cells(&mut self, columns: &[Column], most: usize) -> Vec<Cell> {
        (0..self.below(most + 1))
            .map(|_| self.cell(columns))
            .collect()
    }

    pub fn formula(&mut self, columns: &[Column], depth: usize) -> Formula {
        let kind = if depth == 0 {
            self.below(2)
        } else {
            self.below(6)
        };
        match kind {
            0 => Formula::Is(self.cell(columns)),
            1 => Formula::Not(Box::new(Formula::Is(self.cell(columns)))),
            2 => Formula::Not(Box::new(self.formula(columns, depth - 1))),
            _ => {
                let parts = (0..self.below(4))
                    .map(|_| self.formula(columns, depth - 1))
                    .collect();
                if kind == 3 {
                    Formula::All(parts)
                } else {
                    Formula::Any(parts)
                }
            }
        }
    }
}

pub fn holds(row: &[usize], cells: &[Cell]) -> bool {
    cells.iter().all(|cell| row[cell.column] == cell.value)
}

pub fn satisfies(row: &[usize], formula: &Formula) -> bool {
    match formula {
        Formula::Is(cell) => holds(row, &[*cell]),
        Formula::Not(inner) => !satisfies(row, inner),
        Formula::All(parts) => parts.iter().all(|part| satisfies(row, part)),
        Formula::Any(parts) => parts.iter().any(|part| satisfies(row, part)),
    }
}

/// Which true conflict an oracle reports.
#[derive(Clone, Copy)]
pub enum Blame {
    First,
    Last,
    Everything,
}

pub const BLAMES: [Blame; 3] = [Blame::First, Blame::Last, Blame::Everything];

pub struct Hidden {
    pub conflicts: Vec<Vec<Cell>>,
    pub blame: Blame,
    pub questions: usize,
}

impl Hidden {
    pub fn new(conflicts: Vec<Vec<Cell>>, blame: Blame) -> Self {
        Self {
            conflicts,
            blame,
            questions: 0,
        }
    }
}

impl Oracle for Hidden {
    fn check(&mut self, cells: &[Cell]) -> Result<OracleAnswer, Aborted> {
        self.questions += 1;
        assert!(cells.is_sorted_by(|a, b| a.column < b.column));
        let mut found = (self.conflicts.iter()).filter(|conflict| {
            conflict
                .iter()
                .all(|cell| cells.binary_search(cell).is_ok())
        });
        let conflict = match self.blame {
            Blame::First => found.next().cloned(),
            Blame::Last => found.next_back().cloned(),
            Blame::Everything => found.next().map(|_| cells.to_vec()),
        };
        Ok(conflict.map_or(OracleAnswer::Feasible, OracleAnswer::Conflict))
    }
}

pub struct World {
    pub space: Space,
    pub conflicts: Vec<Vec<Cell>>,
    /// In lexicographic order.
    pub valid: Vec<Row>,
}

impl World {
    pub fn random(dice: &mut Dice) -> Self {
        let columns: Vec<Column> = (0..1 + dice.below(6))
            .map(|_| match dice.below(12) {
                0 => Column {
                    values: 0,
                    optional: true,
                },
                1 => Column {
                    values: 1,
                    optional: dice.below(2) == 0,
                },
                _ => Column {
                    values: 2 + dice.below(2),
                    optional: dice.below(3) == 0,
                },
            })
            .collect();
        let rules: Vec<Formula> = (0..dice.below(6))
            .map(|_| {
                Formula::Any(
                    (0..2 + dice.below(2))
                        .map(|_| dice.formula(&columns, 2))
                        .collect(),
                )
            })
            .collect();
        let group_of: Vec<usize> = columns
            .iter()
            .map(|_| dice.below(4) / 2 * dice.below(3))
            .collect();
        let linked = (0..2).map(|g| (0..columns.len()).filter(|&c| group_of[c] == g).collect());
        let mut conflicts = Vec::new();
        for _ in 0..dice.below(16) {
            let cells: Vec<Cell> = (0..2 + dice.below(2))
                .map(|_| dice.cell(&columns))
                .collect();
            let group = group_of[cells[0].column];
            let visible =
                |c: &Cell| group_of[c.column] == group && c.value < columns[c.column].values;
            if group < 2 && cells.iter().all(visible) {
                conflicts.push(cells);
            }
        }
        let linked = linked.collect();
        Self::new(
            Space {
                columns,
                rules,
                linked,
                neighbourhoods: Vec::new(),
            },
            conflicts,
        )
    }

    /// One linked group with too many rows for the generator to ask about each change.
    pub fn entangled(dice: &mut Dice) -> Self {
        let columns: Vec<Column> = (0..6)
            .map(|at| Column {
                values: 3,
                optional: at < 2,
            })
            .collect();
        let rules = vec![Formula::Any(
            (0..4).map(|_| dice.formula(&columns, 0)).collect(),
        )];
        let mut conflicts: Vec<Vec<Cell>> = (0..dice.below(150))
            .map(|_| {
                (0..3 + dice.below(3))
                    .map(|_| dice.cell(&columns))
                    .collect()
            })
            .collect();
        conflicts.retain(|cells| cells.iter().all(|cell| cell.value < 3));
        Self::new(
            Space {
                columns,
                rules,
                linked: vec![(0..6).collect()],
                neighbourhoods: (0..dice.below(4))
                    .map(|at| (at..at + 3).collect())
                    .collect(),
            },
            conflicts,
        )
    }

    fn new(space: Space, conflicts: Vec<Vec<Cell>>) -> Self {
        let Space { columns, rules, .. } = &space;
        let mut valid: Vec<Row> = vec![Vec::new()];
        for column in columns {
            let longer = |row: &Row| {
                (0..column.size())
                    .map(|v| [&row[..], &[v]].concat())
                    .collect::<Vec<_>>()
            };
            valid = valid.iter().flat_map(longer).collect();
        }
        valid.retain(|row| {
            rules.iter().all(|rule| satisfies(row, rule))
                && !conflicts.iter().any(|conflict| holds(row, conflict))
        });
        Self {
            space,
            conflicts,
            valid,
        }
    }

    pub fn open(&self, blame: Blame) -> (Feasibility, Hidden) {
        (
            Feasibility::new(self.space.clone()),
            Hidden::new(self.conflicts.clone(), blame),
        )
    }
}
