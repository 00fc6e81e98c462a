//! Lays out one item of a sequence with variables of its own.

use super::{Pooled, UNLIMITED};
use crate::layout::Layout;
use crate::term::{Map, SequenceInfo, Terms, Variable};

impl Layout {
    /// New variables for one item, as if it stood alone. `twins` gets the one for each of the item's.
    pub fn alone(&self, terms: &mut Terms, twins: &mut Map<Variable, Variable>) -> Layout {
        self.copy(None, terms, twins)
    }

    /// `sequence` is the length of the new sequence that it is an item of.
    fn copy(
        &self,
        sequence: Option<Variable>,
        terms: &mut Terms,
        twins: &mut Map<Variable, Variable>,
    ) -> Layout {
        let mut twin = |old: Variable, of: Option<Variable>, terms: &mut Terms| {
            let new = terms.declare(terms.domain(old));
            if let (Some(length), Some(info)) = (of, terms.sequence_info(old)) {
                terms.declare_sequence(new, SequenceInfo { length, ..info });
            }
            twins.insert(old, new);
            new
        };
        match self {
            Layout::Scalar(row, scalar) => {
                Layout::Scalar(twin(*row, sequence, terms), scalar.clone())
            }
            Layout::Sum(kind, tag, variants) => {
                let tag = twin(*tag, sequence, terms);
                let each = |fields: &Vec<Layout>| copy_each(fields, sequence, terms, twins);
                Layout::Sum(*kind, tag, variants.iter().map(each).collect())
            }
            Layout::Record(kind, fields) => {
                Layout::Record(*kind, copy_each(fields, sequence, terms, twins))
            }
            Layout::Array(items) => Layout::Array(copy_each(items, sequence, terms, twins)),
            Layout::Pooled(Pooled {
                start,
                length,
                pool,
            }) if sequence.is_some() => {
                let [start, length] = [start, length].map(|row| twin(*row, sequence, terms));
                Layout::pooled(
                    start,
                    length,
                    pool.copy_pool(UNLIMITED, terms, twins),
                    terms,
                )
            }
            Layout::Pooled(Pooled { length, pool, .. }) => {
                let own = pool.copy_pool(pool.length_limit(), terms, twins);
                twins.extend(own.length().map(|own| (*length, own)));
                own
            }
            Layout::Text(..) | Layout::Sequence(..) | Layout::Set(..) | Layout::Opaque(_) => {
                self.clone()
            }
        }
    }

    fn copy_pool(
        &self,
        limit: usize,
        terms: &mut Terms,
        twins: &mut Map<Variable, Variable>,
    ) -> Layout {
        let length = terms.declare_length(Terms::LENGTHS, limit);
        twins.extend(self.length().map(|old| (old, length)));
        match self {
            Layout::Text(_, old) => {
                let cells = terms.declare(terms.domain(*old));
                terms.declare_sequence(
                    cells,
                    SequenceInfo {
                        length,
                        is_text: true,
                    },
                );
                twins.insert(*old, cells);
                Layout::Text(length, cells)
            }
            _ => Layout::Sequence(
                length,
                Box::new(self.parts()[0].copy(Some(length), terms, twins)),
            ),
        }
    }
}

fn copy_each(
    parts: &[Layout],
    sequence: Option<Variable>,
    terms: &mut Terms,
    twins: &mut Map<Variable, Variable>,
) -> Vec<Layout> {
    parts
        .iter()
        .map(|part| part.copy(sequence, terms, twins))
        .collect()
}
