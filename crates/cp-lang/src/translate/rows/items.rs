//! The one form that sequences and iterators take, and the questions that their methods share.

use crate::error::{Error, Result};
use std::rc::Rc;

use crate::translate::Translator;
use crate::translate::inference::Inferred;
use crate::translate::symbol::{Bounds, Maybe, Site, Symbol};
use cp_ir::term::{Fold, Loop, Map, Number, Range, Term, Terms, Variable};
use cp_ir::value::IntType;

/// Up to this many characters are stepped over one by one, which proofs find easier than a search.
const FEW_STEPS: i32 = 4;

/// `item` at each `index` from `start` to `end` where `keep` holds. `start` is never past `end`.
#[derive(Clone)]
pub(in crate::translate) struct Items {
    pub(super) index: Variable,
    pub(super) start: Term,
    pub(super) end: Term,
    /// How many indices the item at `index` takes up, and the first of them.
    pub(super) step: Term,
    pub(super) origin: Term,
    pub(super) keep: Term,
    /// The closures so far do not panic at `index`.
    pub(super) defined: Term,
    pub(super) item: Symbol,
    pub(super) is_reversed: bool,
    /// How many items there are, where a simpler term than their count says so.
    pub(super) total: Option<Term>,
}

impl Items {
    /// Whether each index is one item.
    pub(super) fn is_plain(&self) -> bool {
        self.step == Term::ONE && self.keep == Term::TRUE
    }

    pub(super) fn between(&self, start: Term, end: Term) -> Items {
        Items {
            start,
            end,
            total: None,
            ..self.clone()
        }
    }

    pub(super) fn reversed(&self) -> Items {
        Items {
            is_reversed: !self.is_reversed,
            ..self.clone()
        }
    }

    pub(super) fn with_item(&self, item: Symbol) -> Items {
        Items {
            item,
            ..self.clone()
        }
    }

    pub(super) fn looped(&self, kind: Fold, body: Term) -> Loop {
        Loop {
            step: self.step,
            ..Loop::new(kind, self.index, self.start, self.end, body)
        }
    }

    pub(super) fn symbol(self) -> Symbol {
        Symbol::Items(Rc::new(self))
    }

    fn map_terms(&self, change: &mut dyn FnMut(Term) -> Term) -> Items {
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
    fn map_terms(&self, change: &mut dyn FnMut(Term) -> Term) -> Symbol {
        let mut maybe =
            |maybe: &Maybe| Maybe::new(change(maybe.present), maybe.value.map_terms(change));
        match self {
            Symbol::Option(option) => Symbol::Option(maybe(option)),
            Symbol::Result(result) => Symbol::Result(maybe(result)),
            Symbol::Bool(term) => Symbol::Bool(change(*term)),
            Symbol::Int(term, width) => Symbol::Int(change(*term), *width),
            Symbol::Float(term, precision) => Symbol::Float(change(*term), *precision),
            Symbol::Char(term) => Symbol::Char(change(*term)),
            Symbol::Enum(term, ty) => Symbol::Enum(change(*term), Rc::clone(ty)),
            Symbol::Tuple(parts) => {
                Symbol::Tuple(parts.iter().map(|part| part.map_terms(change)).collect())
            }
            Symbol::Array(parts) => {
                Symbol::Array(parts.iter().map(|part| part.map_terms(change)).collect())
            }
            Symbol::Range(bounds) => Symbol::Range(Rc::new(Bounds {
                start: bounds.start.as_ref().map(|start| start.map_terms(change)),
                end: bounds.end.as_ref().map(|end| end.map_terms(change)),
                is_inclusive: bounds.is_inclusive,
            })),
            Symbol::Text(text) => text.map_terms(change).symbol(),
            Symbol::Items(items) => items.map_terms(change).symbol(),
            // A set or a closure that depends on the item cannot be moved to another.
            Symbol::Set(_) | Symbol::Function(_) => Symbol::Opaque,
            Symbol::Variant(_) | Symbol::Opaque | Symbol::Never => self.clone(),
        }
    }
}

/// A test of the current item.
#[derive(Clone, Copy)]
pub(super) struct Test {
    pub(super) value: Term,
    pub(super) defined: Term,
}

impl Test {
    pub(super) fn safe(value: Term) -> Test {
        Test {
            value,
            defined: Term::TRUE,
        }
    }
}

impl Translator<'_> {
    /// The items that `item` gives for the indices from `start` to `end`.
    pub(super) fn tabulate(
        &mut self,
        start: Term,
        end: Term,
        item: impl FnOnce(&mut Self, Term) -> Result<Symbol>,
    ) -> Result<Items> {
        let index = self.terms.declare_index();
        let origin = self.terms.variable(index);
        Ok(Items {
            index,
            start,
            end,
            step: Term::ONE,
            origin,
            keep: Term::TRUE,
            defined: Term::TRUE,
            item: item(self, origin)?,
            is_reversed: false,
            total: None,
        })
    }

    /// The items of a sequence, an iterator or a range, under an index that nothing else uses.
    pub(super) fn items(&mut self, symbol: &Symbol, site: Site<'_>) -> Result<Items> {
        match symbol {
            Symbol::Items(items) => Ok(self.renamed(items)),
            Symbol::Array(parts) => {
                let length = self.terms.constant(parts.len());
                self.tabulate(Term::ZERO, length, |this, at| {
                    this.select(parts, 0, at, site)
                })
            }
            Symbol::Range(bounds) => self.items_of_range(bounds, site),
            Symbol::Never => self.items(&Symbol::Array(Vec::new()), site),
            other => Err(self.expected("a sequence", other, site)),
        }
    }

    fn items_of_range(&mut self, bounds: &Bounds, site: Site<'_>) -> Result<Items> {
        let (Some(Symbol::Int(first, width)), Some(Symbol::Int(last, _))) =
            (&bounds.start, &bounds.end)
        else {
            return Err(Error::new(
                site,
                "conditions can run only through a range of integers with two ends",
                "use `contains`",
            ));
        };
        let end = self.terms.offset(*last, bounds.is_inclusive.into());
        let count = self.terms.distance(*first, end);
        let values = self.terms[*first].range.hull(self.terms[*last].range);
        self.tabulate(Term::ZERO, count, |this, at| {
            let value = this.terms.add(*first, at);
            Ok(Symbol::Int(this.terms.narrow(value, values), *width))
        })
    }

    pub(super) fn renamed(&mut self, items: &Items) -> Items {
        let index = self.terms.declare_index();
        let (name, mut done) = (self.terms.variable(index), Map::default());
        let renamed =
            items.map_terms(&mut |term| self.terms.substitute(term, items.index, name, &mut done));
        Items { index, ..renamed }
    }

    pub(super) fn item_at(&mut self, items: &Items, place: Term) -> Symbol {
        let mut done = Map::default();
        let mut change = |term| self.terms.substitute(term, items.index, place, &mut done);
        items.item.map_terms(&mut change)
    }

    pub(super) fn size(&mut self, term: Term) -> Symbol {
        Symbol::int(self.terms.narrow(term, Terms::LENGTHS), IntType::Usize)
    }

    pub(super) fn usize(&mut self, argument: &(Symbol, Site<'_>)) -> Result<Term> {
        self.integer(&argument.0, Inferred::Known(IntType::Usize), argument.1)
    }

    pub(super) fn plus(&mut self, a: Term, b: Term) -> Term {
        let sum = self.terms.add(a, b);
        self.terms.normalised(sum)
    }

    pub(super) fn minus(&mut self, a: Term, b: Term) -> Term {
        let difference = self.terms.linear_difference(a, b);
        self.terms.of_linear(&difference)
    }

    /// `end - start`, where that is known not to be negative.
    pub(super) fn span(&mut self, start: Term, end: Term) -> Term {
        let span = self.minus(end, start);
        self.terms.narrow(span, Terms::LENGTHS)
    }

    /// Calls `function` on the current item. It runs only on those that are kept.
    pub(super) fn test_item(
        &mut self,
        items: &Items,
        function: &(Symbol, Site<'_>),
    ) -> Result<Test> {
        let (result, defined) = self.call_on_item(items, function)?;
        let value = self.truth(&result, function.1)?;
        Ok(Test { value, defined })
    }

    pub(super) fn call_on_item(
        &mut self,
        items: &Items,
        (function, site): &(Symbol, Site<'_>),
    ) -> Result<(Symbol, Term)> {
        self.isolated(|this| this.apply(function, vec![items.item.clone()], *site))
    }

    pub(super) fn negated(&mut self, test: Test) -> Test {
        Test {
            value: self.terms.not(test.value),
            ..test
        }
    }

    pub(super) fn filtered(&mut self, items: &Items, test: Test) -> Items {
        let is_safe = self.terms.implies(items.keep, test.defined);
        Items {
            keep: self.terms.and(items.keep, test.value),
            defined: self.terms.and(items.defined, is_safe),
            total: items.total.filter(|_| test.value == Term::TRUE),
            ..items.clone()
        }
    }

    pub(super) fn exists(&mut self, items: &Items, body: Term) -> Term {
        self.terms.fold(items.looped(Fold::Any, body))
    }

    /// Runs through all of `items`, whose closures then have nothing more to panic on.
    pub(super) fn exhausted(&mut self, items: &Items) -> Items {
        let fails = self.terms.not(items.defined);
        let panics = self.exists(items, fails);
        let is_safe = self.terms.not(panics);
        self.require(is_safe);
        Items {
            defined: Term::TRUE,
            ..items.clone()
        }
    }

    /// The first index met at which `body` holds. Going backwards, that is an item's last.
    fn nearest(&mut self, items: &Items, body: Term) -> Term {
        match (items.is_reversed, body) {
            (false, Term::TRUE) => items.start,
            (true, Term::TRUE) => self.terms.offset(items.end, -1),
            (false, _) => self.terms.fold(items.looped(Fold::First, body)),
            (true, _) => self.terms.fold(items.looped(Fold::Last, body)),
        }
    }

    /// Runs up to the first item. Returns whether there is one, and the index where it stops.
    pub(super) fn advance(&mut self, items: &Items) -> (Term, Term) {
        if items.defined != Term::TRUE {
            let fails = self.terms.not(items.defined);
            let (stops, can_panic) = (self.terms.or(items.keep, fails), self.exists(items, fails));
            let stop = self.nearest(items, stops);
            let stops_safely = self.terms.at(items.defined, items.index, stop);
            let is_safe = self.terms.implies(can_panic, stops_safely);
            self.require(is_safe);
        }
        (
            self.exists(items, items.keep),
            self.nearest(items, items.keep),
        )
    }

    pub(super) fn first_item(&mut self, items: &Items) -> Symbol {
        let (is_found, place) = self.advance(items);
        Symbol::option(is_found, self.item_at(items, place))
    }

    pub(super) fn count(&mut self, items: &Items) -> Term {
        if let Some(total) = items.total {
            return total;
        } else if items.is_plain() {
            return self.span(items.start, items.end);
        }
        let once = self.terms.indicator(items.keep);
        self.terms.fold(items.looped(Fold::Sum, once))
    }

    /// The items met before the cut at `place`, and those after it.
    pub(super) fn cut_at(items: &Items, place: Term) -> (Items, Items) {
        let (front, back) = (
            items.between(items.start, place),
            items.between(place, items.end),
        );
        if items.is_reversed {
            (back, front)
        } else {
            (front, back)
        }
    }

    /// Cuts just before the item at which [`Translator::advance`] has stopped.
    pub(super) fn cut_before(&mut self, items: &Items, stop: Term) -> (Items, Items) {
        let place = self.terms.offset(stop, items.is_reversed.into());
        Translator::cut_at(items, place)
    }

    /// The index after the item that starts at `place`, or `end` if there is none.
    fn after(&mut self, items: &Items, place: Term) -> Term {
        let step = self.terms.at(items.step, items.index, place);
        let next = self.plus(place, step);
        self.terms.min(next, items.end)
    }

    /// Where the item starts that has `n` before it, or else `end`, whatever the direction.
    fn seek(&mut self, items: &Items, n: Term) -> Term {
        if items.is_plain() {
            let place = self.plus(items.start, n);
            return self.terms.min(place, items.end);
        }
        match self.terms.as_constant(n) {
            Some(n) if items.keep == Term::TRUE && Range::new(0, FEW_STEPS).contains(n) => {
                (0..n.bits()).fold(items.start, |place, _| self.after(items, place))
            }
            Some(Number::ZERO) => self.terms.fold(items.looped(Fold::First, items.keep)),
            _ => self.terms.fold(Loop {
                extra: n,
                ..items.looped(Fold::Seek, items.keep)
            }),
        }
    }

    /// The first `n` items, and the rest.
    pub(super) fn cut_after(&mut self, items: &Items, n: Term) -> (Items, Items) {
        let place = if items.is_reversed {
            let total = self.count(items);
            let (left, are_too_few) = (self.terms.distance(n, total), self.terms.less(total, n));
            let place = self.seek(items, left);
            self.terms.choose(are_too_few, items.start, place)
        } else if items.keep == Term::TRUE || items.defined == Term::TRUE {
            self.seek(items, n)
        } else {
            // The filter never sees what follows the last item taken.
            let (takes_none, earlier) = (self.terms.is(n, 0), self.terms.offset(n, -1));
            let last = self.seek(items, earlier);
            let after = self.after(items, last);
            self.terms.choose(takes_none, items.start, after)
        };
        Translator::cut_at(items, place)
    }

    pub(super) fn nth(&mut self, items: &Items, n: Term) -> Maybe {
        if items.defined != Term::TRUE {
            let through = self.terms.offset(n, 1);
            let (visited, _) = self.cut_after(items, through);
            self.exhausted(&visited);
        }
        let total = self.count(items);
        let rank = match items.is_reversed {
            true => {
                let last = self.terms.offset(total, -1);
                self.minus(last, n)
            }
            false => n,
        };
        let place = match items.is_plain() {
            true => self.plus(items.start, rank),
            false => self.seek(items, rank),
        };
        let is_present = match items.is_plain() || items.is_reversed || items.total.is_some() {
            true => self.terms.less(n, total),
            false => self.terms.precedes(place, items.end),
        };
        Maybe::new(is_present, self.item_at(items, place))
    }

    /// How many items are met before the current one.
    pub(super) fn rank(&mut self, items: &Items) -> Term {
        let place = match items.is_reversed {
            true => self.plus(items.origin, items.step),
            false => items.origin,
        };
        let all = self.renamed(items);
        self.count(&Translator::cut_at(&all, place).0)
    }

    /// The same items as a plain sequence that goes forwards.
    pub(super) fn collected(&mut self, items: &Items) -> Result<Items> {
        let items = self.exhausted(items);
        if items.is_plain() && !items.is_reversed {
            return Ok(items);
        }
        let total = self.count(&items);
        self.tabulate(Term::ZERO, total, |this, at| {
            Ok((*this.nth(&items, at).value).clone())
        })
    }

    /// [`Translator::collected`] of any symbol that has items.
    pub(super) fn sequence(&mut self, symbol: &Symbol, site: Site<'_>) -> Result<Items> {
        let items = self.items(symbol, site)?;
        self.collected(&items)
    }

    /// The item of a sequence that has `offset` before it.
    pub(super) fn element(&mut self, sequence: &Items, offset: Term) -> Symbol {
        let place = self.plus(sequence.start, offset);
        self.item_at(sequence, place)
    }
}
