//! A set, or an iterator over one.

use cp_ir::term::Term;

use super::Symbol;
use crate::translate::numbers::Width;

#[derive(Clone, Copy)]
pub(in crate::translate) struct SetSymbol {
    /// A predicate on [`Terms::element`](cp_ir::term::Terms::element) that holds for the members:
    /// that of `&a - &b` says "in `a` and not in `b`". So is `Walk::panics`.
    pub(in crate::translate) members: Term,
    pub(in crate::translate) width: Width,
    /// A `BTreeSet`, or an iterator over one.
    pub(in crate::translate) is_ordered: bool,
    /// Present for an iterator.
    pub(in crate::translate) walk: Option<Walk>,
}

#[derive(Clone, Copy)]
pub(in crate::translate) struct Walk {
    pub(in crate::translate) descends: bool,
    /// The numbers at which an adapter panics, if the walk gets that far.
    pub(in crate::translate) panics: Term,
}

pub(in crate::translate) const ASCENDING: Walk = Walk {
    descends: false,
    panics: Term::FALSE,
};

impl SetSymbol {
    pub(in crate::translate) fn describe(&self) -> &'static str {
        match self.walk {
            Some(_) => "an iterator over a set",
            None if self.is_ordered => "a `BTreeSet`",
            None => "a `HashSet`",
        }
    }

    pub(in crate::translate) fn emptied(self) -> Symbol {
        self.with(Term::FALSE, None)
    }

    pub(in crate::translate) fn with(self, members: Term, walk: Option<Walk>) -> Symbol {
        Symbol::Set(SetSymbol {
            members,
            walk,
            ..self
        })
    }
}
