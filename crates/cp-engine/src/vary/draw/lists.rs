//! The lengths and items of sequences and sets.

use cp_ir::term::Range;
use cp_ir::types::Type;
use cp_ir::value::{IntType, Value};

use super::Draw;

/// Items past this many repeat the last, so that a long array can be written as a run.
const MOST_DRAWN: usize = 300;

impl Draw<'_> {
    /// Mostly short. Some are long enough for code that works in blocks.
    pub(super) fn length(&mut self) -> usize {
        let (least, most) = match self.chance.below(100) {
            _ if self.depth > 1 => (0, 2),
            _ if self.depth > 0 => (usize::from(self.is_readable()) * 2, 5),
            _ if self.is_readable() => (5, 9),
            ..12 => (0, 3),
            12..52 => (2, 9),
            52..77 => (8, 20),
            77..92 => (20, 44),
            92..98 => (32, 72),
            _ => (72, 270),
        };
        self.chance.between(least, most)
    }

    pub(in crate::vary) fn length_in(&mut self, range: Range) -> usize {
        let low = range.low.bits() as usize;
        let high = range.high.min((low + 1_000).into()).bits() as usize;
        match self.length() {
            length if (low..=high).contains(&length) => length,
            length if length < low => self.chance.between(low, high.min(low + length + 3)),
            _ if self.is_readable() => self.chance.between(low.midpoint(high + 1), high),
            _ => self.chance.between(low, high),
        }
    }

    pub(super) fn list(&mut self, item: &Type, fixed: Option<usize>) -> Option<Vec<Value>> {
        let length = fixed.unwrap_or_else(|| self.length());
        let mut items = match self.related_list(item) {
            Some(related) => related,
            None if *item == Type::Int(IntType::U8) && self.chance.percent(75) => {
                self.bytes(length)
            }
            None => self.items(item, length.min(MOST_DRAWN))?,
        };
        if let Some(length) = fixed {
            let missing = length.min(MOST_DRAWN).saturating_sub(items.len());
            items.extend(self.items(item, missing)?);
            let last = items.last().cloned();
            items.resize(length, last.unwrap_or(Value::Bool(false)));
        }
        if self.depth == 0 && items.len() <= MOST_DRAWN {
            self.numbers.push(items.len().into());
            self.lists.push((item.clone(), items.clone()));
        }
        Some(items)
    }

    fn items(&mut self, item: &Type, length: usize) -> Option<Vec<Value>> {
        let shape = if self.is_readable() {
            10 + self.chance.below(4)
        } else {
            self.chance.below(12)
        };
        let distinct = if shape < 3 {
            length.min(shape + 2)
        } else {
            length
        };
        self.depth += 1;
        let drawn: Option<Vec<Value>> = (0..distinct).map(|_| self.value_of(item)).collect();
        self.depth -= 1;
        let mut items = drawn?;
        if length < 2 {
            return Some(items);
        }
        let place = self.chance.below(length - 1);
        match shape {
            0..3 => {
                if let (Type::Int(int), true) = (item, self.chance.percent(50)) {
                    items[0] = super::integer_value(*int, 0.into());
                }
                items = (0..length)
                    .map(|_| self.chance.pick(&items).clone())
                    .collect();
            }
            3 => items.sort(),
            4 => items.sort_by(|a, b| b.cmp(a)),
            5 => items[place + 1] = items[place].clone(),
            6 => items[length - 1] = items[place].clone(),
            // One repeat side by side, and one apart.
            13 if length > 5 => {
                items[2] = items[1].clone();
                items[length - 2] = items[0].clone();
            }
            _ if self.is_readable() && items.is_sorted() => items.swap(place, place + 1),
            _ => {}
        }
        Some(items)
    }

    /// Bytes are either data, in which every bit matters, or text.
    fn bytes(&mut self, length: usize) -> Vec<Value> {
        let length = length.min(MOST_DRAWN);
        let is_searched = !self.vocabulary.marks.is_empty() || !self.vocabulary.borders.is_empty();
        let bytes: Vec<u8> = if self.chance.percent(if is_searched { 70 } else { 15 }) {
            self.text_of(length).into_bytes()
        } else {
            (0..length).map(|_| self.chance.below(256) as u8).collect()
        };
        bytes
            .into_iter()
            .map(|byte| Value::Unsigned(byte.into()))
            .collect()
    }

    /// Sometimes a list that shares items with an earlier one.
    fn related_list(&mut self, item: &Type) -> Option<Vec<Value>> {
        let earlier = self.lists.iter().rev().find(|(ty, _)| ty == item)?;
        if self.depth > 0 || !self.chance.percent(45) {
            return None;
        }
        let mut items = earlier.1.clone();
        match self.chance.below(if self.is_readable() { 1 } else { 4 }) {
            0 => {
                items.retain(|_| self.chance.percent(55));
                let added = self.chance.between(1, 4);
                items.extend(self.items(item, added)?);
            }
            1 => {
                let (start, end) = self.span(items.len());
                items = items[start..end].to_vec();
            }
            _ => self.change_items(item, &mut items),
        }
        Some(items)
    }

    /// The start and end of some part of `length` items.
    pub(super) fn span(&mut self, length: usize) -> (usize, usize) {
        let (a, b) = (self.chance.below(length + 1), self.chance.below(length + 1));
        match self.chance.below(4) {
            0 => (0, a),
            1 => (a, length),
            _ => (a.min(b), a.max(b)),
        }
    }
}
