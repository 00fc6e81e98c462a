//! What sequences can do and iterators cannot: indexing, comparing and slice patterns.
//!
//! Every [`Items`] here is plain and goes forwards.

use super::items::Items;
use crate::error::{Error, Result};
use crate::translate::Translator;
use crate::translate::calls::Call;
use crate::translate::inference::Inferred;
use crate::translate::patterns::{Patterns, is_rest};
use crate::translate::symbol::{Bounds, Maybe, Site, Symbol};
use cp_ir::layout::Layout;
use cp_ir::term::{Fold, Number, Range, Term, Variable};
use cp_ir::value::IntType;

const MAX_WINDOW: i32 = 64;

impl Translator<'_> {
    pub(in crate::translate) fn symbol_of_sequence(
        &mut self,
        length: Variable,
        element: &Layout,
    ) -> Symbol {
        let end = self.terms.variable(length);
        let items = self.tabulate(Term::ZERO, end, |this, at| {
            Ok(this.symbol_at(element, Some(at)))
        });
        items.expect("nothing here is refused").symbol()
    }

    pub(super) fn slice_method(&mut self, items: &Items, call: &Call<'_>) -> Result<Symbol> {
        let (argument, length) = (|| &call.arguments[0], self.count(items));
        Ok(match call.name.as_str() {
            "contains" => {
                let is_it = self.equal(&items.item, &argument().0, argument().1)?;
                Symbol::Bool(self.exists(items, is_it))
            }
            "get" => Symbol::Option(self.get(items, argument())?),
            "starts_with" | "ends_with" => {
                let affix = self.sequence(&argument().0, argument().1)?;
                Symbol::Bool(self.has_affix(
                    items,
                    &affix,
                    call.name == "ends_with",
                    argument().1,
                )?)
            }
            "is_ascii" => {
                let byte = self.integer(&items.item, Inferred::Known(IntType::U8), call.site)?;
                Symbol::Bool(self.is_ascii(items, byte))
            }
            "split_at" => {
                let n = self.usize(argument())?;
                let fits = self.terms.at_most(n, length);
                self.require(fits);
                let (front, back) = self.cut_after(items, n);
                Symbol::Tuple(vec![front.symbol(), back.symbol()])
            }
            "split_first" | "split_last" => {
                let is_last = call.name == "split_last";
                let from_there = if is_last {
                    items.reversed()
                } else {
                    items.clone()
                };
                let (one, (_, rest)) = (
                    self.nth(&from_there, Term::ZERO),
                    self.cut_after(&from_there, Term::ONE),
                );
                let rest = items.between(rest.start, rest.end).symbol();
                Symbol::option(one.present, Symbol::Tuple(vec![(*one.value).clone(), rest]))
            }
            _ => Symbol::Bool(self.is_sorted(items, call)?),
        })
    }

    pub(super) fn is_ascii(&mut self, items: &Items, code: Term) -> Term {
        let is_ascii = self.terms.within(code, Range::new(0, 0x7f));
        self.holds_for_all(items, is_ascii)
    }

    pub(super) fn holds_for_all(&mut self, items: &Items, body: Term) -> Term {
        let fails = self.terms.not(body);
        let some_fails = self.exists(items, fails);
        self.terms.not(some_fails)
    }

    fn is_sorted(&mut self, items: &Items, call: &Call<'_>) -> Result<Term> {
        let keys = match call.name.as_str() {
            "is_sorted_by_key" => self.mapped(items, call)?,
            _ => items.clone(),
        };
        let keys = self.exhausted(&keys);
        let pairs = self.neighbours(&keys, 2);
        let Symbol::Array(pair) = &pairs.item else {
            unreachable!("a window is an array");
        };
        let (in_order, defined) = self.isolated(|this| match call.name.as_str() {
            "is_sorted_by" => {
                let (function, site) = &call.arguments[0];
                let result = this.apply(function, pair.clone(), *site)?;
                this.truth(&result, *site)
            }
            _ => this.less(&pair[0], &pair[1], true, call.site),
        })?;
        let keep = self.terms.not(in_order);
        let (is_unsorted, _) = self.advance(&Items {
            keep,
            defined,
            ..pairs
        });
        Ok(self.terms.not(is_unsorted))
    }

    pub(super) fn windows(&mut self, items: &Items, size: &(Symbol, Site<'_>)) -> Result<Items> {
        let (items, n) = (self.collected(items)?, self.usize(size)?);
        match self.terms.as_constant(n) {
            Some(n) if Range::new(1, MAX_WINDOW).contains(n) => {
                Ok(self.neighbours(&items, n.bits() as i128))
            }
            _ => Err(Error::new(
                size.1,
                format!("the size of a window must be a constant from 1 to {MAX_WINDOW}"),
                "or compare by index, as in `(k..v.len()).all(|i| v[i - k] < v[i])`",
            )),
        }
    }

    fn neighbours(&mut self, items: &Items, n: i128) -> Items {
        let mut window = Vec::new();
        for offset in 0..n {
            let place = self.terms.offset(items.origin, offset);
            window.push(self.item_at(items, place));
        }
        let end = self.terms.offset(items.end, 1 - n);
        let end = self.terms.max(end, items.start);
        items
            .between(items.start, end)
            .with_item(Symbol::Array(window))
    }

    /// `base[position]`, of a string or a sequence.
    pub(in crate::translate) fn indexed(
        &mut self,
        base: &Symbol,
        position: &(Symbol, Site<'_>),
        site: Site<'_>,
    ) -> Result<Symbol> {
        let found = match base {
            Symbol::Text(text) => self.substring(text, position)?,
            _ => {
                let items = self.sequence(base, site)?;
                self.get(&items, position)?
            }
        };
        self.require(found.present);
        Ok((*found.value).clone())
    }

    fn get(&mut self, items: &Items, position: &(Symbol, Site<'_>)) -> Result<Maybe> {
        let Symbol::Range(bounds) = &position.0 else {
            let n = self.usize(position)?;
            return Ok(self.nth(items, n));
        };
        let (fits, start, end) = self.places(items.start, items.end, bounds, position.1)?;
        let start = self.terms.choose(fits, start, items.start);
        let end = self.terms.choose(fits, end, items.end);
        Ok(Maybe::new(fits, items.between(start, end).symbol()))
    }

    /// Whether `bounds` lie in order between `start` and `end`, and where if so.
    pub(super) fn places(
        &mut self,
        start: Term,
        end: Term,
        bounds: &Bounds,
        site: Site<'_>,
    ) -> Result<(Term, Term, Term)> {
        let mut place = |bound: &Option<Symbol>, more: bool, otherwise: Term| match bound {
            Some(bound) => {
                let offset = self.usize(&(bound.clone(), site))?;
                let place = self.plus(start, offset);
                Ok::<_, Error>(self.terms.offset(place, more.into()))
            }
            None => Ok(otherwise),
        };
        let (from, to) = (
            place(&bounds.start, false, start)?,
            place(&bounds.end, bounds.is_inclusive, end)?,
        );
        let faults = [self.terms.precedes(to, from), self.terms.precedes(end, to)];
        let is_faulty = self.terms.any(faults);
        // The minimum changes nothing where they fit, and shows the solver how far they can reach.
        Ok((self.terms.not(is_faulty), from, self.terms.min(to, end)))
    }

    /// The first `count` items of both, side by side, with whether they differ as the item.
    fn differences(
        &mut self,
        a: &Items,
        b: &Items,
        count: Term,
        site: Site<'_>,
    ) -> Result<(Items, Term)> {
        let pairs = self.tabulate(Term::ZERO, count, |_, _| Ok(Symbol::Never))?;
        let (x, y) = (self.element(a, pairs.origin), self.element(b, pairs.origin));
        let is_same = self.equal(&x, &y, site)?;
        Ok((pairs, self.terms.not(is_same)))
    }

    /// Whether `part` stands in `items` from `place` on, which must leave room for it.
    pub(super) fn stands_at(
        &mut self,
        items: &Items,
        place: Term,
        part: &Items,
        site: Site<'_>,
    ) -> Result<Term> {
        let count = self.count(part);
        let (pairs, differ) =
            self.differences(&items.between(place, items.end), part, count, site)?;
        let some_differ = self.exists(&pairs, differ);
        Ok(self.terms.not(some_differ))
    }

    pub(super) fn has_affix(
        &mut self,
        items: &Items,
        affix: &Items,
        at_end: bool,
        site: Site<'_>,
    ) -> Result<Term> {
        let (length, wanted) = (self.count(items), self.count(affix));
        let place = if at_end {
            self.minus(items.end, wanted)
        } else {
            items.start
        };
        let tests = [
            self.terms.at_most(wanted, length),
            self.stands_at(items, place, affix, site)?,
        ];
        Ok(self.terms.all(tests))
    }

    fn comparable(&mut self, a: &Symbol, b: &Symbol, site: Site<'_>) -> Result<(Items, Items)> {
        match (a, b) {
            (Symbol::Text(a), Symbol::Text(b)) => Ok((self.cells(a), self.cells(b))),
            (Symbol::Text(_), _) | (_, Symbol::Text(_)) => Err(self.mismatch(a, b, site)),
            _ => Ok((self.sequence(a, site)?, self.sequence(b, site)?)),
        }
    }

    pub(in crate::translate) fn equal_rows(
        &mut self,
        a: &Symbol,
        b: &Symbol,
        site: Site<'_>,
    ) -> Result<Term> {
        let (a, b) = self.comparable(a, b, site)?;
        let (m, n) = (self.count(&a), self.count(&b));
        // A literal is compared item by item. Otherwise `a == b` and `b == a` give one term.
        let key = |length: Term| {
            (
                self.terms.as_constant(length).unwrap_or(Number::Above),
                length,
            )
        };
        let (other, guide) = if key(m) < key(n) { (&b, &a) } else { (&a, &b) };
        let tests = [
            self.terms.equal(m, n),
            self.stands_at(other, other.start, guide, site)?,
        ];
        Ok(self.terms.all(tests))
    }

    pub(in crate::translate) fn less_rows(
        &mut self,
        a: &Symbol,
        b: &Symbol,
        or_equal: bool,
        site: Site<'_>,
    ) -> Result<Term> {
        let (a, b) = self.comparable(a, b, site)?;
        let (m, n) = (self.count(&a), self.count(&b));
        let shared = self.terms.min(m.min(n), m.max(n));
        let (pairs, differ) = self.differences(&a, &b, shared, site)?;
        let first = self.terms.fold(pairs.looped(Fold::First, differ));
        let (x, y) = (self.element(&a, first), self.element(&b, first));
        let (decides, by_item) = (
            self.terms.less(first, shared),
            self.less(&x, &y, false, site)?,
        );
        let by_length = if or_equal {
            self.terms.at_most(m, n)
        } else {
            self.terms.less(m, n)
        };
        Ok(self.terms.choose(decides, by_item, by_length))
    }

    pub(in crate::translate) fn merge_rows(
        &mut self,
        test: Term,
        a: &Symbol,
        b: &Symbol,
        site: Site<'_>,
    ) -> Result<Symbol> {
        if let (Symbol::Text(a), Symbol::Text(b)) = (a, b) {
            return Ok(self.merge_texts(test, a, b).symbol());
        }
        let (a, b) = self.comparable(a, b, site)?;
        let (m, n) = (self.count(&a), self.count(&b));
        let length = self.terms.choose(test, m, n);
        let merged = self.tabulate(Term::ZERO, length, |this, at| {
            let (x, y) = (this.element(&a, at), this.element(&b, at));
            this.merge(test, &x, &y, site)
        });
        merged.map(Items::symbol)
    }

    pub(in crate::translate) fn slice_pattern(
        &mut self,
        patterns: &Patterns,
        value: &Symbol,
        site: Site<'_>,
    ) -> Result<Term> {
        let items = self.sequence(value, site)?;
        let (rest, count) = (patterns.iter().position(is_rest), patterns.len() as i128);
        let length = self.count(&items);
        let fixed = self
            .terms
            .constant(patterns.len() - usize::from(rest.is_some()));
        let fits = match rest {
            Some(_) => self.terms.at_most(fixed, length),
            None => self.terms.equal(fixed, length),
        };
        let mut tests = vec![fits];
        for (index, pattern) in patterns.iter().enumerate() {
            let from_start = self.terms.offset(items.start, index as i128);
            let from_end = self.terms.offset(items.end, index as i128 - count);
            let part = match rest {
                Some(rest) if index == rest => {
                    let end = self.terms.offset(from_end, 1);
                    let end = self.terms.max(end, from_start);
                    items.between(from_start, end).symbol()
                }
                Some(rest) if index > rest => self.item_at(&items, from_end),
                _ => self.item_at(&items, from_start),
            };
            tests.push(self.pattern(pattern, &part)?);
        }
        Ok(self.terms.all(tests))
    }
}
