//! The rows of a sequence, and the pools that hold the strings and sequences within its items.
//!
//! `["ab", "", "c"]` is the rows `start = [0, 2, 2]` and `length = [2, 0, 1]`, and the pool "abc".
//! So byte `j` of item `i` is `pool[start[i] + j]`: an ordinary read of a sequence, at any length.
//! A pool of sequences has rows of its own, and so on.

mod twins;

use std::ops;

use crate::layout::{Layout, Scalar, Variants};
use crate::limits;
use crate::term::{Datum, Evaluator, Number, Range, Sequence, Terms, Variable};
use crate::types::Types;
use crate::value::{IntType, Value};

/// What the rows of starts and lengths hold.
pub(crate) const PLACE: Scalar = Scalar::Within(IntType::Usize, Terms::LENGTHS);

/// A string or a sequence within an item.
#[derive(Clone, Debug)]
pub struct Pooled {
    /// Rows that say where it lies in the pool.
    pub start: Variable,
    pub length: Variable,
    /// A [`Layout::Text`] or a [`Layout::Sequence`].
    pub pool: Box<Layout>,
}

impl Layout {
    pub(crate) fn pooled(
        start: Variable,
        length: Variable,
        pool: Layout,
        terms: &mut Terms,
    ) -> Layout {
        pool.length()
            .inspect(|&total| terms.declare_pool(total, start, length));
        let pool = Box::new(pool);
        Layout::Pooled(Pooled {
            start,
            length,
            pool,
        })
    }

    /// The length of a string or a sequence.
    pub fn length(&self) -> Option<Variable> {
        match self {
            Layout::Text(length, _) | Layout::Sequence(length, _) => Some(*length),
            _ => None,
        }
    }

    /// Those of an item, without those within them.
    pub fn pools(&self) -> Vec<&Pooled> {
        match self {
            Layout::Pooled(pooled) => vec![pooled],
            Layout::Sequence(..) => Vec::new(),
            _ => self.parts().into_iter().flat_map(Layout::pools).collect(),
        }
    }

    /// The outermost sequences whose items have pools.
    pub fn nests(&self) -> Vec<&Layout> {
        match self {
            Layout::Sequence(_, item) if item.pools().is_empty() => Vec::new(),
            Layout::Sequence(..) => vec![self],
            _ => self.parts().into_iter().flat_map(Layout::nests).collect(),
        }
    }

    /// Calls `visit` with each row of an item, but with none of a pool.
    pub fn for_each_row(&self, visit: &mut dyn FnMut(Variable, &Scalar)) {
        match self {
            Layout::Pooled(pooled) => [pooled.start, pooled.length]
                .into_iter()
                .for_each(|row| visit(row, &PLACE)),
            Layout::Scalar(row, scalar) => visit(*row, scalar),
            _ => {
                if let Layout::Sum(_, tag, variants) = self {
                    visit(*tag, &Scalar::Tag(variants.len()));
                }
                self.parts()
                    .into_iter()
                    .for_each(|part| part.for_each_row(visit));
            }
        }
    }

    fn length_limit(&self) -> usize {
        match self {
            Layout::Text(..) => limits::TEXT_BYTES,
            _ => limits::SEQUENCE_ITEMS,
        }
    }

    /// Sets the rows and pools of a sequence, of whose items this is the layout.
    pub(crate) fn store_rows(
        &self,
        items: &[Value],
        variants: &Variants,
        values: &mut Evaluator,
    ) -> Option<()> {
        let (mut rows, mut one) = (Vec::new(), Evaluator::default());
        // The fields of a variant that an item is not must be valid too, as a repair may switch to it.
        self.for_each_row(&mut |row, scalar| {
            let Range { low, high } = scalar.domain(None).range();
            let blank = Number::ZERO.clamp(low, high);
            one.set(row, Datum::Number(blank));
            rows.push((row, blank, Vec::new()));
        });
        let empty = |pooled: &Pooled| match *pooled.pool {
            Layout::Text(..) => Value::Text(String::new()),
            _ => Value::List(Vec::new()),
        };
        let mut pools = Vec::from_iter(self.pools().into_iter().map(|it| (it, empty(it))));
        for equal in items.chunk_by(Value::eq) {
            self.store(&equal[0], variants, &mut one)?;
            if !pools.is_empty() {
                self.add_to_pools(&equal[0], &mut pools, &mut one)?;
            }
            for (row, _, runs) in &mut rows {
                runs.push((one.get(*row).number(), equal.len()));
            }
        }
        for (row, blank, runs) in rows {
            values.set(row, Datum::Sequence(Sequence::new(runs, blank)));
        }
        (pools.iter())
            .try_for_each(|(pooled, content)| pooled.pool.store(content, variants, values))
    }

    /// Appends the strings and sequences of one item, and notes in `one` where they lie.
    fn add_to_pools(
        &self,
        value: &Value,
        pools: &mut [(&Pooled, Value)],
        one: &mut Evaluator,
    ) -> Option<()> {
        let (fields, parts) = match (self, value) {
            (Layout::Pooled(pooled), _) => {
                let (_, pool) = pools.iter_mut().find(|(it, _)| it.start == pooled.start)?;
                let (start, length) = match (pool, value) {
                    (Value::Text(pool), Value::Text(text)) => {
                        pool.push_str(text);
                        (pool.len() - text.len(), text.len())
                    }
                    (Value::List(pool), Value::List(items)) => {
                        pool.extend_from_slice(items);
                        (pool.len() - items.len(), items.len())
                    }
                    _ => return None,
                };
                one.set(pooled.start, Datum::Number(start.into()));
                one.set(pooled.length, Datum::Number(length.into()));
                return Some(());
            }
            (Layout::Sum(_, _, variants), Value::Sum(_, variant, parts)) => {
                (&variants[*variant], parts)
            }
            (Layout::Record(_, fields), Value::Record(_, parts))
            | (Layout::Array(fields), Value::List(parts)) => (fields, parts),
            _ => return Some(()),
        };
        (fields.iter().zip(parts))
            .try_for_each(|(field, part)| field.add_to_pools(part, pools, one))
    }

    /// The items at `places`, of which this is the layout.
    pub(crate) fn load_rows(
        &self,
        places: ops::Range<usize>,
        types: &Types,
        variants: &Variants,
        values: &Evaluator,
    ) -> Option<Vec<Value>> {
        let mut rows = Vec::new();
        self.for_each_row(&mut |row, _| rows.push((row, values.get(row).sequence())));
        let mut ends = vec![places.end];
        ends.extend(
            rows.iter()
                .flat_map(|(_, row)| row.starts())
                .map(|run| run.0),
        );
        ends.retain(|end| (places.start + 1..=places.end).contains(end));
        ends.sort_unstable();
        ends.dedup();
        let (mut items, mut one) = (Vec::new(), Evaluator::default());
        for end in ends {
            for (variable, row) in &rows {
                one.set(*variable, Datum::Number(row.cell((end - 1).into())));
            }
            items.resize(
                end - places.start,
                self.load_item(types, variants, &one, values)?,
            );
        }
        Some(items)
    }
}

/// The limit on the length of a pool, which is no input itself.
pub(crate) const UNLIMITED: usize = usize::MAX >> 1;

impl Pooled {
    /// `one` has the rows at one item, and `all` the pools.
    pub(crate) fn load(
        &self,
        types: &Types,
        variants: &Variants,
        one: &Evaluator,
        all: &Evaluator,
    ) -> Option<Value> {
        let [start, length] =
            [self.start, self.length].map(|row| one.get(row).number().bits() as usize);
        let end = start
            .checked_add(length)
            .filter(|_| length <= self.pool.length_limit())?;
        match &*self.pool {
            Layout::Text(_, cells) => {
                let (cells, mut place) = (all.get(*cells).sequence(), 0);
                let within = cells.runs(end).map(|(cell, count)| {
                    place += count;
                    (cell, count.min(place.saturating_sub(start)))
                });
                Sequence::new(within, Number::ZERO)
                    .text(length)
                    .map(Value::Text)
            }
            pool => pool.parts()[0]
                .load_rows(start..end, types, variants, all)
                .map(Value::List),
        }
    }
}
