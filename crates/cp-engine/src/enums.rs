//! The enums whose variants a specification claims to cover.

use crate::spec::Spec;
use crate::suite::Enum;

impl Spec {
    /// The enums that some category claims to cover whole.
    pub fn closed_enums(&self) -> Vec<Enum> {
        let mut enums: Vec<Enum> = Vec::new();
        for column in (0..self.categories.len()).filter(|&column| !self.categories[column].partial)
        {
            for index in self.parameters_of(&self.conditions_of(self.cells_in(column))) {
                let parameter = &self.parameters[index];
                let solved = parameter.ty.filter(|_| parameter.list.is_none());
                for path in solved
                    .map(|ty| self.conditions.types.enums_in(ty))
                    .unwrap_or_default()
                {
                    let variants = self.conditions.variants(path).to_vec();
                    if !variants.is_empty() && enums.iter().all(|known| known.path != path) {
                        enums.push(Enum {
                            parameter: index,
                            path: path.to_owned(),
                            variants,
                        });
                    }
                }
            }
        }
        enums
    }
}
