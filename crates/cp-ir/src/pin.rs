//! Conditions that hold a parameter to a known value.

use crate::condition::{ConditionId, Conditions};
use crate::layout::{Layout, Scalar, Variants};
use crate::term::{Number, Term, Terms, Variable};
use crate::value::Value;

/// How many bytes or items are pinned one by one. More would make every question slow.
const PINNED_ITEMS: usize = 64;

impl Conditions {
    /// Adds the condition that `parameter` equals `value`, floats bit for bit. A string of more
    /// than 64 bytes keeps only its length, and a collection its length and first 64 items.
    ///
    /// Gives `None` if conditions cannot see the parameter, or the value is of another type.
    pub fn pin(&mut self, parameter: usize, value: &Value) -> Option<ConditionId> {
        let mut pin = Pin {
            terms: &mut self.terms,
            variants: &self.variants,
            facts: Vec::new(),
        };
        pin.value(self.layouts.get(parameter)?.as_ref()?, None, value)?;
        let holds = pin.terms.all(pin.facts);
        Some(self.add(Term::TRUE, holds, vec![parameter]))
    }
}

struct Pin<'a> {
    terms: &'a mut Terms,
    variants: &'a Variants,
    facts: Vec<Term>,
}

impl Pin<'_> {
    /// Inside a sequence, `index` is the position of the item that `value` belongs to.
    fn value(&mut self, layout: &Layout, index: Option<usize>, value: &Value) -> Option<()> {
        match (layout, value) {
            (Layout::Scalar(variable, scalar), _) => {
                self.variable(*variable, index, scalar.encode(value, self.variants)?)
            }
            (Layout::Sum(_, tag, variants), Value::Sum(_, variant, parts)) => {
                self.variable(*tag, index, (*variant).into());
                self.each(variants.get(*variant)?, index, parts)?;
            }
            (Layout::Record(_, fields), Value::Record(_, parts))
            | (Layout::Array(fields), Value::List(parts)) => self.each(fields, index, parts)?,
            (Layout::Text(length, cells), Value::Text(text)) => {
                self.variable(*length, None, text.len().into());
                if text.len() <= PINNED_ITEMS {
                    for (start, character) in text.char_indices() {
                        for byte in start..start + character.len_utf8() {
                            self.variable(*cells, Some(byte), character.into());
                        }
                    }
                }
            }
            (Layout::Sequence(length, layout), Value::List(items)) => {
                self.variable(*length, None, items.len().into());
                for (index, item) in items.iter().enumerate().take(PINNED_ITEMS) {
                    self.value(layout, Some(index), item)?;
                }
            }
            (&Layout::Set(set, ty, _), Value::List(items)) => {
                let set = self.terms.variable(set);
                let members = self.terms.members_of(set, ty);
                let count = self.terms.count(members, ty);
                self.facts.push(self.terms.is(count, items.len()));
                for item in items.iter().take(PINNED_ITEMS) {
                    let member = self
                        .terms
                        .constant(Scalar::Int(ty).encode(item, self.variants)?);
                    self.facts.push(self.terms.fits(members, member));
                }
            }
            (Layout::Opaque(_), _) => {}
            (
                Layout::Sum(..)
                | Layout::Record(..)
                | Layout::Array(_)
                | Layout::Text(..)
                | Layout::Sequence(..)
                | Layout::Set(..),
                _,
            ) => return None,
        }
        Some(())
    }

    fn each(&mut self, fields: &[Layout], index: Option<usize>, parts: &[Value]) -> Option<()> {
        if fields.len() != parts.len() {
            return None;
        }
        fields
            .iter()
            .zip(parts)
            .try_for_each(|(field, part)| self.value(field, index, part))
    }

    fn variable(&mut self, variable: Variable, index: Option<usize>, code: Number) {
        let term = match index {
            Some(index) => {
                let (cells, index) = (
                    self.terms.unknown_sequence(variable),
                    self.terms.constant(index),
                );
                self.terms.cell(cells, index)
            }
            None => self.terms.variable(variable),
        };
        self.facts.push(self.terms.is(term, code));
    }
}
