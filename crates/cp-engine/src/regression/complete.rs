//! What the cases of a suite cover.

use itertools::Itertools;

use crate::completion::counts_toward_coverage;
pub use crate::completion::{complete, purpose};
use crate::spec::{Cell, Frame, Interaction, Spec, cells_of};

/// The combinations that a frame covers, from the smallest. Beside a combined error, only those with it.
pub fn combinations(spec: &Spec, interactions: &[Interaction], frame: &Frame) -> Vec<Vec<Cell>> {
    let purpose = purpose(spec, frame);
    if !counts_toward_coverage(spec, frame) {
        return Vec::from_iter((!purpose.is_empty()).then_some(purpose));
    }
    let mut all = Vec::new();
    for interaction in interactions {
        let cells = cells_of(frame).filter(|cell| interaction.columns.contains(&cell.column));
        let cells = cells.collect_vec();
        all.extend(
            (1..=interaction.strength).flat_map(|size| cells.iter().copied().combinations(size)),
        );
    }
    all.retain(|cells| purpose.iter().all(|error| cells.contains(error)));
    if interactions.len() > 1 {
        all = all.into_iter().unique().collect();
    }
    all
}

/// `month.february && day.d29`
pub fn show(spec: &Spec, cells: &[Cell]) -> String {
    cells.iter().map(|&cell| spec.path(cell)).join(" && ")
}
