//! The base frame, and frames that stay as near to it as they can.

use std::sync::Arc;

use crate::session::{Halt, Session};
use crate::space::{Fact, Validity};
use crate::spec::{Cell, Formula, Frame, Spec, cells_of};
use cp_lang::declaration::Role;

pub(crate) struct Bases {
    pub(crate) frame: Frame,
    /// Each category's base choice, also where the base frame leaves the category out.
    pub(crate) choices: Frame,
}

impl Spec {
    /// Wishes for no error choice, and then for no single one.
    pub(crate) fn plainness(&self) -> [Vec<Formula>; 2] {
        let avoid = |test: fn(Role) -> bool| {
            let cells = self.cells().filter(|&cell| test(self.choice(cell).role));
            cells
                .filter_map(|cell| self.formula(Fact::Unwanted(cell)))
                .collect()
        };
        [avoid(Role::is_error), avoid(|role| role == Role::Single)]
    }
}

impl Session<'_> {
    pub(crate) fn bases(&mut self) -> Result<Arc<Bases>, Halt> {
        if let Some(bases) = &self.bases {
            return Ok(Arc::clone(bases));
        }
        let spec = self.spec;
        let declared = spec.cells().filter(|&cell| spec.choice(cell).base);
        let [errors, singles] = spec.plainness();
        let tiers = [
            declared
                .filter_map(|cell| spec.formula(Fact::Base(cell)))
                .collect(),
            errors,
            singles,
        ];
        let frame = self
            .best(Validity::Valid, &[], &tiers)?
            .ok_or_else(|| self.fault("there is no base frame"))?;
        let mut choices = Vec::new();
        for (column, category) in spec.categories.iter().enumerate() {
            let held = frame[column].filter(|&value| category.choices[value].is_ordinary());
            choices.push(match category.declared_base().or(held) {
                Some(base) => Some(base),
                None => self.first_that_fits(column)?,
            });
        }
        Ok(Arc::clone(
            self.bases.insert(Arc::new(Bases { frame, choices })),
        ))
    }

    fn first_that_fits(&mut self, column: usize) -> Result<Option<usize>, Halt> {
        for cell in self.spec.cells_in(column) {
            if self.allows(Validity::Ordinary, &[cell])? {
                return Ok(Some(cell.value));
            }
        }
        Ok(None)
    }

    /// The valid frame of ordinary choices that holds `cells` and differs least from the base frame.
    pub(crate) fn nearest_frame(&mut self, cells: &[Cell]) -> Result<Option<Frame>, Halt> {
        let bases = self.bases()?;
        let unchanged = |(column, choice): (usize, &Option<usize>)| match *choice {
            Some(value) => Formula::Is(Cell { column, value }),
            None => self.spec.left_out(column),
        };
        let newly_filled =
            cells_of(&bases.choices).filter(|cell| bases.frame[cell.column].is_none());
        let tiers = [
            bases.frame.iter().enumerate().map(unchanged).collect(),
            newly_filled.map(Formula::Is).collect(),
        ];
        self.best(Validity::Ordinary, cells, &tiers)
    }

    /// The frame with `cells` whose other choices are as nominal as they can be: no error, no
    /// category left out that could be filled, singles only where forced, the most base choices.
    pub fn nominal_frame(
        &mut self,
        validity: Validity,
        cells: &[Cell],
    ) -> Result<Option<Frame>, Halt> {
        let tiers = self.nominal_wishes(validity)?;
        self.best(validity, cells, &tiers)
    }

    pub(crate) fn nominal_wishes(&mut self, validity: Validity) -> Result<[Vec<Formula>; 4], Halt> {
        let spec = self.spec;
        let [errors, singles] = spec.plainness();
        let fillable = (0..spec.categories.len()).filter(|&column| {
            validity == Validity::Partial && spec.categories[column].lists.is_none()
        });
        let filled = fillable
            .filter_map(|column| spec.formula(Fact::Filled(column)))
            .collect();
        let bases = cells_of(&self.bases()?.choices).map(Formula::Is).collect();
        Ok([errors, filled, singles, bases])
    }
}
