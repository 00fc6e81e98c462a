//! Categories that have no usual choice: value lists and `#[auto]` flags without a `#[base]`, which
//! no other condition reads. Their first value is only the first one written, so cases that are
//! free to choose take turns among them.

use crate::space::Validity;
use crate::spec::{Cell, Frame, Spec};
use crate::vary::Chance;
use cp_ir::types::Type;

#[derive(Default)]
pub(super) struct Switches {
    /// For each such category, its ordinary choices and those of them that are still to have their turn.
    turns: Vec<(Vec<Cell>, Vec<Cell>)>,
}

impl Switches {
    pub(super) fn of(spec: &Spec) -> Self {
        let mentioned = |column| spec.parameters_of(&spec.conditions_of(spec.cells_in(column)));
        let mut readers = vec![0; spec.parameters.len()];
        let assumed = spec
            .assumptions
            .iter()
            .map(|it| spec.parameters_of(&[it.condition]));
        for parameter in (0..spec.categories.len())
            .map(mentioned)
            .chain(assumed)
            .flatten()
        {
            readers[parameter] += 1;
        }
        let is_lone_flag = |&parameter: &usize| {
            let ty = spec.parameters[parameter].ty;
            readers[parameter] == 1
                && ty.is_some_and(|ty| *spec.conditions.types.referent(ty) == Type::Bool)
        };
        let mut turns = Vec::new();
        for (column, category) in spec.categories.iter().enumerate() {
            let cells: Vec<Cell> = spec
                .cells_in(column)
                .filter(|&cell| spec.choice(cell).is_ordinary())
                .collect();
            if (category.lists.is_some() || category.automatic)
                && category.declared_base().is_none()
                && cells.len() > 1
                && mentioned(column).iter().all(is_lone_flag)
            {
                turns.push((cells, Vec::new()));
            }
        }
        Switches { turns }
    }

    /// `frame` with the first choice of each switch.
    pub(super) fn levelled(&self, frame: &Frame) -> Frame {
        let mut frame = frame.clone();
        for (cells, _) in &self.turns {
            let column = cells[0].column;
            if frame[column].is_some_and(|value| cells.contains(&Cell { column, value })) {
                frame[column] = Some(cells[0].value);
            }
        }
        frame
    }

    /// `frame` with the next choice of each switch, but for those in `fixed`, as far as selectors allow.
    pub(super) fn turned(
        &mut self,
        spec: &Spec,
        frame: &Frame,
        fixed: &[Cell],
        chance: &mut Chance,
    ) -> Frame {
        let mut frame = frame.clone();
        for (cells, waiting) in &mut self.turns {
            let column = cells[0].column;
            let is_ordinary =
                frame[column].is_some_and(|value| cells.contains(&Cell { column, value }));
            if !is_ordinary || fixed.iter().any(|cell| cell.column == column) {
                continue;
            }
            if waiting.is_empty() {
                waiting.clone_from(cells);
                chance.shuffle(waiting);
            }
            let before =
                std::mem::replace(&mut frame[column], waiting.pop().map(|cell| cell.value));
            if !spec.obeys_selectors(&frame, Validity::Valid) {
                frame[column] = before;
            }
        }
        frame
    }
}
