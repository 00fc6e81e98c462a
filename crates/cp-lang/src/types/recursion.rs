//! Unfolds a recursive type to a fixed depth.
//!
//! At two levels, `enum List { End, Item(u8, Box<List>) }` is a `List` that may hold a `List` that
//! may hold a stand-in which is too deep. An assumption keeps inputs from having that stand-in, and
//! a conflict that rests on the assumption is a bounded verdict.

use cp_ir::form::{StandIn, Unread};
use cp_ir::types::Type;
use cp_source::{Item, Kind};

use super::resolver::Resolver;
use crate::error::{Error, Result};

/// How many nodes each one in a sequence counts for.
const ITEMS: usize = 3;

#[derive(Default)]
pub(super) struct Unfolding {
    levels: usize,
    most_nodes: usize,
    /// How many types around the one at hand are within themselves.
    repeats: usize,
    nodes: usize,
}

impl Unfolding {
    pub(super) fn new((levels, most_nodes): (usize, usize)) -> Self {
        Self {
            levels,
            most_nodes,
            ..Self::default()
        }
    }

    pub(super) fn has_begun(&self) -> bool {
        self.nodes > 0
    }

    pub(super) fn is_too_large(&self) -> bool {
        self.nodes > self.most_nodes
    }
}

impl Resolver<'_> {
    /// Resolves something inside the definition of `item`.
    pub(super) fn within(
        &mut self,
        item: &Item,
        at: &syn::Type,
        resolve: impl FnOnce(&mut Self) -> Result<Type>,
    ) -> Result<Type> {
        let is_repeat = self.enclosing.contains(item);
        // An alias can lead to itself only through a struct or an enum, unless it is a mistake.
        let is_alias = item.kind() == Kind::Alias;
        let mut inner = self
            .enclosing
            .iter()
            .rev()
            .take_while(|&known| known != item);
        let is_circular = is_alias && inner.all(|known| known.kind() == Kind::Alias);
        if is_repeat && (is_circular || !self.solves_all()) {
            let (name, location) = (item.name(), item.location());
            return Err(Error::new(
                at,
                format!("`{name}` is recursive ({location}), and cannot be solved for here"),
                "list its values with `#[values(..)]`, or build it from plain arguments with `#[make(Type = ..)]`",
            ));
        }
        let (repeats, depth) = (self.unfolding.repeats, self.depth);
        if is_repeat && !is_alias {
            if repeats + 1 >= self.unfolding.levels {
                let reason = format!(
                    "at most {} levels of {}",
                    self.unfolding.levels,
                    item.name()
                );
                let stand_in = StandIn::TooDeep;
                return Ok(Type::Unread(Unread { reason, stand_in }));
            }
            self.unfolding.repeats += 1;
            self.unfolding.nodes += ITEMS.pow(self.sequences.min(8));
            self.depth = 0;
        }
        self.enclosing.push(item.clone());
        let resolved = resolve(self);
        self.enclosing.pop();
        (self.unfolding.repeats, self.depth) = (repeats, depth);
        resolved
    }

    /// Resolves the items of a sequence.
    pub(super) fn as_items<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        self.sequences += 1;
        let resolved = resolve(self);
        self.sequences -= 1;
        resolved
    }
}
