//! A space without the values that no valid row holds, which would only swell the tuple tables.

use crate::{
    Aborted, Cell, Column, Error, Feasibility, Formula, Oracle, OracleAnswer, Request, Space,
};

pub struct Reduction {
    columns: Vec<Column>,
    /// For each column, the original number of each value that is kept.
    kept: Vec<Vec<usize>>,
}

impl Reduction {
    /// `None` if every value is feasible.
    pub fn find(
        feasibility: &mut Feasibility,
        oracle: &mut dyn Oracle,
    ) -> Result<Option<Self>, Error> {
        let mut reduction = Self {
            columns: Vec::new(),
            kept: Vec::new(),
        };
        let mut smaller = false;
        for (column, shape) in feasibility.space().columns.clone().iter().enumerate() {
            let mut kept = Vec::new();
            for value in 0..shape.size() {
                if feasibility.allows(&[Cell { column, value }], oracle)? {
                    kept.push(value);
                }
            }
            smaller |= kept.len() < shape.size();
            let optional = kept.last() == Some(&shape.values);
            reduction.columns.push(Column {
                values: kept.len() - optional as usize,
                optional,
            });
            reduction.kept.push(kept);
        }
        Ok(smaller.then_some(reduction))
    }

    pub fn space(&self, original: &Space) -> Space {
        Space {
            columns: self.columns.clone(),
            rules: original
                .rules
                .iter()
                .map(|rule| self.formula(rule))
                .collect(),
            linked: original.linked.clone(),
            neighbourhoods: original.neighbourhoods.clone(),
        }
    }

    pub fn request(&self, original: &Request) -> Request {
        let weights = original.weights.iter();
        Request {
            seeds: original.seeds.iter().map(|seed| self.cells(seed)).collect(),
            weights: weights
                .filter_map(|&(cell, weight)| Some((self.cell(cell)?, weight)))
                .collect(),
            ..original.clone()
        }
    }

    pub fn oracle<'a>(&'a self, original: &'a mut dyn Oracle) -> impl Oracle + 'a {
        Translator {
            reduction: self,
            original,
        }
    }

    pub fn restore(&self, row: &mut [usize]) {
        for (value, kept) in row.iter_mut().zip(&self.kept) {
            *value = kept[*value];
        }
    }

    fn restored(&self, cells: &[Cell]) -> Vec<Cell> {
        let original = |cell: &Cell| Cell {
            value: self.kept[cell.column][cell.value],
            ..*cell
        };
        cells.iter().map(original).collect()
    }

    fn cell(&self, cell: Cell) -> Option<Cell> {
        let value = self.kept[cell.column].binary_search(&cell.value).ok()?;
        Some(Cell { value, ..cell })
    }

    fn cells(&self, cells: &[Cell]) -> Vec<Cell> {
        cells.iter().filter_map(|&cell| self.cell(cell)).collect()
    }

    fn formula(&self, formula: &Formula) -> Formula {
        let each = |parts: &[Formula]| parts.iter().map(|part| self.formula(part)).collect();
        match formula {
            Formula::Is(cell) => match self.cell(*cell) {
                None => Formula::Any(Vec::new()),
                Some(_) if self.kept[cell.column].len() == 1 => Formula::All(Vec::new()),
                Some(cell) => Formula::Is(cell),
            },
            Formula::Not(inner) => Formula::Not(Box::new(self.formula(inner))),
            Formula::All(parts) => Formula::All(each(parts)),
            Formula::Any(parts) => Formula::Any(each(parts)),
        }
    }
}

struct Translator<'a> {
    reduction: &'a Reduction,
    original: &'a mut dyn Oracle,
}

impl Oracle for Translator<'_> {
    fn check(&mut self, cells: &[Cell]) -> Result<OracleAnswer, Aborted> {
        Ok(
            match self.original.check(&self.reduction.restored(cells))? {
                OracleAnswer::Feasible => OracleAnswer::Feasible,
                OracleAnswer::Conflict(blamed) => {
                    OracleAnswer::Conflict(self.reduction.cells(&blamed))
                }
            },
        )
    }

    fn example(&mut self, cells: &[Cell], columns: &[usize]) -> Vec<Cell> {
        let example = (self.original).example(&self.reduction.restored(cells), columns);
        self.reduction.cells(&example)
    }
}
