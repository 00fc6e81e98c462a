//! Reads from a pool, which holds the strings or sequences of all items of a sequence.

use super::{Op, SequenceOp, Term, Terms, Variable};

/// A read at `starts[item] + offset`.
pub struct PoolRead {
    pub starts: Variable,
    pub lengths: Variable,
    pub item: Term,
    pub offset: Term,
}

impl Terms {
    /// Makes the rows that have this `length` a pool, in which `starts` and `lengths` place each item.
    pub fn declare_pool(&mut self, length: Variable, starts: Variable, lengths: Variable) {
        self.pools.insert(length, (starts, lengths));
    }

    /// Takes apart the `address` at which `row` is read, if that is in a pool.
    pub fn pool_read(&mut self, row: Variable, address: Term) -> Option<PoolRead> {
        let &(starts, lengths) = self.pools.get(&self.sequence_info(row)?.length)?;
        let is_start = |part: &Term| {
            let node = &self[*part];
            node.op == Op::Sequence(SequenceOp::Cell)
                && self[node.arguments[0]].op == Op::Sequence(SequenceOp::Unknown(starts))
        };
        let parts = self.linear_difference(address, Term::ZERO).parts;
        let start = parts.into_iter().map(|(part, _)| part).find(is_start)?;
        let offset = self.linear_difference(address, start);
        Some(PoolRead {
            starts,
            lengths,
            item: self[start].arguments[1],
            offset: self.of_linear(&offset),
        })
    }

    /// Whether a read stays within its own item.
    pub(super) fn is_within_item(&mut self, read: &PoolRead) -> Term {
        let lengths = self.unknown_sequence(read.lengths);
        let length = self.cell(lengths, read.item);
        self.is_between(Term::ZERO, read.offset, length)
    }
}
