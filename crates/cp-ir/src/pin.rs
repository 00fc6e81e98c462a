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
        let layout = self.layouts.get(parameter)?.as_ref()?;
        let holds = pinned(&mut self.terms, &self.variants, layout, value)?;
        Some(self.add(Term::TRUE, holds, vec![parameter]))
    }
}

/// The truth behind [`Conditions::pin`], for any part of a parameter outside its sequences.
pub fn pinned(
    terms: &mut Terms,
    variants: &Variants,
    layout: &Layout,
    value: &Value,
) -> Option<Term> {
    let mut pin = Pin {
        terms,
        variants,
        facts: Vec::new(),
    };
    pin.value(layout, None, value)?;
    Some(pin.terms.all(pin.facts))
}

struct Pin<'a> {
    terms: &'a mut Terms,
    variants: &'a Variants,
    facts: Vec<Term>,
}

impl Pin<'_> {
    /// Inside a sequence, `index` is the position of the item that `value` belongs to.
    fn value(&mut self, layout: &Layout, index: Option<Term>, value: &Value) -> Option<()> {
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
            (Layout::Text(length, _) | Layout::Sequence(length, _), _) => {
                let count = self.content(layout, Term::ZERO, value)?;
                self.variable(*length, None, count.into());
            }
            (Layout::Pooled(pooled), _) => {
                let start = self.read(pooled.start, index);
                let count = self.content(&pooled.pool, start, value)?;
                self.variable(pooled.length, index, count.into());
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
            (Layout::Sum(..) | Layout::Record(..) | Layout::Array(_) | Layout::Set(..), _) => {
                return None;
            }
        }
        Some(())
    }

    fn each(&mut self, fields: &[Layout], index: Option<Term>, parts: &[Value]) -> Option<()> {
        if fields.len() != parts.len() {
            return None;
        }
        fields
            .iter()
            .zip(parts)
            .try_for_each(|(field, part)| self.value(field, index, part))
    }

    /// Pins the cells or items from `start` on, and gives their number.
    fn content(&mut self, layout: &Layout, start: Term, value: &Value) -> Option<usize> {
        let place = |terms: &mut Terms, offset: usize| {
            let offset = terms.constant(offset);
            Some(terms.add(start, offset))
        };
        match (layout, value) {
            (Layout::Text(_, cells), Value::Text(text)) => {
                for (first, character) in text
                    .char_indices()
                    .take_while(|_| text.len() <= PINNED_ITEMS)
                {
                    for byte in first..first + character.len_utf8() {
                        let place = place(self.terms, byte);
                        self.variable(*cells, place, character.into());
                    }
                }
                Some(text.len())
            }
            (Layout::Sequence(_, layout), Value::List(items)) => {
                for (index, item) in items.iter().enumerate().take(PINNED_ITEMS) {
                    let place = place(self.terms, index);
                    self.value(layout, place, item)?;
                }
                Some(items.len())
            }
            _ => None,
        }
    }

    fn read(&mut self, variable: Variable, index: Option<Term>) -> Term {
        match index {
            Some(index) => {
                let cells = self.terms.unknown_sequence(variable);
                self.terms.cell(cells, index)
            }
            None => self.terms.variable(variable),
        }
    }

    fn variable(&mut self, variable: Variable, index: Option<Term>, code: Number) {
        let term = self.read(variable, index);
        self.facts.push(self.terms.is(term, code));
    }
}
