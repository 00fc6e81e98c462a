//! The one form that sequences and iterators take.

use std::rc::Rc;

use cp_ir::term::{Fold, Loop, Term, Variable};

use super::{Bounds, Sum, Symbol, Variant};

/// `item` at each `index` from `start` to `end` where `keep` holds. `start` is never past `end`.
///
/// `v.iter().filter(|x| **x > 0).map(|x| x + 1)` runs `i` from 0 to `v.len()`, with `keep` as
/// `v[i] > 0`, `item` as `v[i] + 1`, and `defined` saying that a kept `v[i] + 1` does not overflow.
#[derive(Clone)]
pub(in crate::translate) struct Items {
    pub(in crate::translate) index: Variable,
    pub(in crate::translate) start: Term,
    pub(in crate::translate) end: Term,
    /// How many indices the item at `index` takes up, and the first of them.
    pub(in crate::translate) step: Term,
    pub(in crate::translate) origin: Term,
    pub(in crate::translate) keep: Term,
    /// The closures so far do not panic at `index`.
    pub(in crate::translate) defined: Term,
    pub(in crate::translate) item: Symbol,
    pub(in crate::translate) is_reversed: bool,
    /// How many items there are, where a simpler term than their count says so.
    pub(in crate::translate) total: Option<Term>,
}

impl Items {
    /// Whether each index is one item.
    pub(in crate::translate) fn is_dense(&self) -> bool {
        self.step == Term::ONE && self.keep == Term::TRUE
    }

    pub(in crate::translate) fn between(&self, start: Term, end: Term) -> Items {
        Items {
            start,
            end,
            total: None,
            ..self.clone()
        }
    }

    pub(in crate::translate) fn reversed(&self) -> Items {
        Items {
            is_reversed: !self.is_reversed,
            ..self.clone()
        }
    }

    pub(in crate::translate) fn with_item(&self, item: Symbol) -> Items {
        Items {
            item,
            ..self.clone()
        }
    }

    pub(in crate::translate) fn looped(&self, kind: Fold, body: Term) -> Loop {
        Loop {
            step: self.step,
            ..Loop::new(kind, self.index, self.start, self.end, body)
        }
    }

    pub(in crate::translate) fn symbol(self) -> Symbol {
        Symbol::Items(Rc::new(self))
    }

    pub(in crate::translate) fn map_terms(&self, change: &mut dyn FnMut(Term) -> Term) -> Items {
        Items {
            start: change(self.start),
            end: change(self.end),
            step: change(self.step),
            origin: change(self.origin),
            keep: change(self.keep),
            defined: change(self.defined),
            item: self.item.map_terms(change),
            total: self.total.map(&mut *change),
            ..*self
        }
    }
}

impl Symbol {
    pub(in crate::translate) fn terms(&self) -> Vec<Term> {
        let mut terms = Vec::new();
        self.map_terms(&mut |term| {
            terms.push(term);
            term
        });
        terms
    }

    pub(in crate::translate) fn map_terms(&self, change: &mut dyn FnMut(Term) -> Term) -> Symbol {
        let each = |parts: &[Symbol], change: &mut dyn FnMut(Term) -> Term| -> Vec<Symbol> {
            parts.iter().map(|part| part.map_terms(change)).collect()
        };
        let variants = |sum: &Sum, change: &mut dyn FnMut(Term) -> Term| {
            let first = each(&sum.first, change);
            let others = sum.others.iter().map(|other| Variant {
                is_active: change(other.is_active),
                fields: each(&other.fields, change),
            });
            let others = others.collect();
            Rc::new(Sum { first, others })
        };
        match self {
            Symbol::Sum(family, sum) => Symbol::Sum(*family, variants(sum, change)),
            Symbol::Own(own, sum) => Symbol::Own(own.clone(), variants(sum, change)),
            Symbol::Bool(term) => Symbol::Bool(change(*term)),
            Symbol::Int(term, width) => Symbol::Int(change(*term), *width),
            Symbol::Float(term, precision) => Symbol::Float(change(*term), *precision),
            Symbol::Char(term) => Symbol::Char(change(*term)),
            Symbol::Enum(term, ty) => Symbol::Enum(change(*term), Rc::clone(ty)),
            Symbol::Record(kind, fields) => Symbol::Record(*kind, each(fields, change)),
            Symbol::Array(parts) => Symbol::Array(each(parts, change)),
            Symbol::Range(bounds) => Symbol::Range(Rc::new(Bounds {
                start: bounds.start.as_ref().map(|start| start.map_terms(change)),
                end: bounds.end.as_ref().map(|end| end.map_terms(change)),
                is_inclusive: bounds.is_inclusive,
            })),
            Symbol::Text(text) => text.map_terms(change).symbol(),
            Symbol::Items(items) => items.map_terms(change).symbol(),
            // A set or a closure that depends on the item cannot be moved to another.
            Symbol::Set(_) | Symbol::Function(_) | Symbol::Place(_) => Symbol::Opaque,
            Symbol::Variant(_)
            | Symbol::Opaque
            | Symbol::Unread(_)
            | Symbol::TooDeep
            | Symbol::Never => self.clone(),
        }
    }
}
