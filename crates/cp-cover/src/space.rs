//! What a valid row is.

/// One value in one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell {
    pub column: usize,
    pub value: usize,
}

/// One value per column.
pub type Row = Vec<usize>;

#[derive(Clone, Debug)]
pub struct Column {
    /// The values `0..values` take part in coverage.
    pub values: usize,
    /// Whether there is one more value, numbered `values`, that means "left out". It is never
    /// part of a tuple to cover, and never shown to the oracle.
    pub optional: bool,
}

impl Column {
    /// The number of values, "left out" included.
    pub fn size(&self) -> usize {
        self.values + self.optional as usize
    }
}

/// Stands for a value in a row that is not finished.
pub(crate) const UNSET: usize = usize::MAX;

/// The unfinished row of `width` columns that holds just these cells.
pub(crate) fn row_with(cells: &[Cell], width: usize) -> Vec<usize> {
    let mut row = vec![UNSET; width];
    cells.iter().for_each(|cell| row[cell.column] = cell.value);
    row
}

/// A statement about a row. `All` of nothing is true, and `Any` of nothing is false.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    Is(Cell),
    Not(Box<Formula>),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Formula {
    pub fn holds(&self, row: &[usize]) -> bool {
        let (parts, decisive): (&[Formula], bool) = match self {
            Formula::Is(cell) => return row[cell.column] == cell.value,
            Formula::Not(inner) => return !inner.holds(row),
            Formula::All(parts) => (parts, false),
            Formula::Any(parts) => (parts, true),
        };
        let (mut at, end) = (0, parts.len());
        while at < end {
            if parts[at].holds(row) == decisive {
                return decisive;
            }
            at += 1;
        }
        !decisive
    }
}

/// A row is valid when every rule holds and the oracle accepts its cells in each linked group.
#[derive(Clone, Debug, Default)]
pub struct Space {
    pub columns: Vec<Column>,
    pub rules: Vec<Formula>,
    /// Disjoint groups of columns. The oracle has no opinion on any other column.
    pub linked: Vec<Vec<usize>>,
    /// Sets of columns, each within a linked group and in order, where most conflicts are expected.
    /// They may overlap. A question about one is far cheaper than about a large group.
    pub neighbourhoods: Vec<Vec<usize>>,
}

impl Space {
    pub(crate) fn too_many_rows(&self, at_least: u128) -> Error {
        let sizes = self.columns.iter().map(|column| column.size() as u128);
        Error::TooManyRows {
            at_least,
            at_most: sizes.fold(1, u128::saturating_mul),
        }
    }
}

pub enum OracleAnswer {
    Feasible,
    /// Some of the cells asked about, which no valid row holds together.
    Conflict(Vec<Cell>),
}

/// The oracle could not answer, and keeps the reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Aborted;

/// Knowledge that rules do not hold. Every subset of feasible cells is feasible.
pub trait Oracle {
    /// `cells` lie in one linked group, in column order.
    fn check(&mut self, cells: &[Cell]) -> Result<OracleAnswer, Aborted>;

    /// For feasible `cells`, a value of each of `columns` such that all are likely feasible
    /// together. It only speeds a search up, so it may be left out or wrong.
    fn example(&mut self, _cells: &[Cell], _columns: &[usize]) -> Vec<Cell> {
        Vec::new()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    Aborted,
    /// The rules are too hard to decide within the step limit.
    TooHard,
    TooManyTuples {
        tuples: u128,
        limit: u128,
    },
    /// `at_most` ignores constraints.
    TooManyRows {
        at_least: u128,
        at_most: u128,
    },
}

impl From<Aborted> for Error {
    fn from(_: Aborted) -> Self {
        Error::Aborted
    }
}
