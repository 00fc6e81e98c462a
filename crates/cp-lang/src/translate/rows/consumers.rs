//! The methods that turn an iterator into a value.

use super::items::Items;
use crate::error::{Error, Result};
use crate::translate::Translator;
use crate::translate::calls::Call;
use crate::translate::symbol::{Site, Symbol};
use cp_ir::term::{FloatOp, Fold, Loop, Range, Term};
use cp_ir::value::IntType;

impl Translator<'_> {
    pub(super) fn consume(&mut self, items: &Items, call: &Call<'_>) -> Result<Symbol> {
        let name = call.name.as_str();
        let backwards = items.reversed();
        let items = match name {
            "next_back" | "nth_back" | "rfind" | "rposition" => &backwards,
            _ => items,
        };
        Ok(match name {
            "all" | "any" | "find" | "rfind" | "position" | "rposition" => {
                self.search(items, call)?
            }
            "find_map" => {
                let options = self.mapped(items, call)?;
                let found = self.flattened(&options, call)?;
                self.first_item(&found)
            }
            "next" | "next_back" | "first" => self.first_item(items),
            "last" => {
                let all = self.exhausted(items);
                self.first_item(&all.reversed())
            }
            "nth" | "nth_back" => {
                let n = self.usize(&call.arguments[0])?;
                Symbol::Option(self.nth(items, n))
            }
            "count" | "len" | "is_empty" => {
                if name == "count" {
                    self.exhausted(items);
                }
                let count = self.count(items);
                match name {
                    "is_empty" => Symbol::Bool(self.terms.is(count, 0)),
                    _ => self.size(count),
                }
            }
            "sum" | "min" | "max" => {
                let all = self.exhausted(items);
                match name {
                    "sum" => self.sum(&all, call)?,
                    _ => self.extreme_item(&all, name == "max", call.site)?,
                }
            }
            "collect" => self.collect(items, call)?,
            _ => {
                let sequence = self.collected(items)?;
                self.slice_method(&sequence, call)?
            }
        })
    }

    fn search(&mut self, items: &Items, call: &Call<'_>) -> Result<Symbol> {
        let mut test = self.test_item(items, &call.arguments[0])?;
        if call.name == "all" {
            test = self.negated(test);
        }
        let hits = self.filtered(items, test);
        let (is_found, stop) = self.advance(&hits);
        Ok(match call.name.as_str() {
            "any" => Symbol::Bool(is_found),
            "all" => Symbol::Bool(self.terms.not(is_found)),
            "find" | "rfind" => Symbol::option(is_found, self.item_at(items, stop)),
            name => {
                let (passed, rest) = self.cut_before(items, stop);
                let position = match name {
                    "position" => self.count(&passed),
                    _ => {
                        let up_to_it = self.count(&rest);
                        self.terms.offset(up_to_it, -1)
                    }
                };
                Symbol::option(is_found, self.size(position))
            }
        })
    }

    fn sum(&mut self, items: &Items, call: &Call<'_>) -> Result<Symbol> {
        if let (Some(ty), Symbol::Int(..) | Symbol::Float(..)) = (call.generic, &items.item) {
            self.ascribe(&items.item, ty)?;
        }
        match items.item {
            Symbol::Int(value, width) => {
                let (ty, value) = (
                    self.integers.resolve(width),
                    self.terms.choose(items.keep, value, Term::ZERO),
                );
                Ok(Symbol::Int(self.integer_sum(items, value, ty), width))
            }
            Symbol::Float(_, precision) => {
                let ty = self.floats.resolve(precision);
                let items = match items.is_reversed {
                    true => self.collected(items)?,
                    false => items.clone(),
                };
                // Adding -0.0 changes nothing, and it is where Rust starts.
                let nothing = self.terms.constant(ty.code(-0.0));
                let value = self.float(&items.item, precision, call.site)?;
                let value = self.terms.choose(items.keep, value, nothing);
                let sum = self.terms.fold(Loop {
                    extra: nothing,
                    ..items.looped(Fold::Floats(FloatOp::Add, ty), value)
                });
                Ok(Symbol::Float(sum, precision))
            }
            ref other => Err(self.expected("a number", other, call.site)),
        }
    }

    /// Panics if any sum on the way overflows.
    fn integer_sum(&mut self, items: &Items, value: Term, ty: IntType) -> Term {
        let range = Range::of(ty);
        let signed_parts = [
            self.terms.max(value, Term::ZERO),
            self.terms.min(value, Term::ZERO),
        ];
        let parts_fit = signed_parts.map(|part| {
            let sum = self.terms.fold(items.looped(Fold::Sum, part));
            self.terms.within(sum, range)
        });
        let mut fits = self.terms.all(parts_fit);
        if self.terms[value].range.low.is_negative() {
            // This alone is exact. The test before it is for long sequences, where it is too costly.
            let place = match items.is_reversed {
                true => items.origin,
                false => self.plus(items.origin, items.step),
            };
            let so_far = self
                .terms
                .fold(Translator::cut_at(items, place).0.looped(Fold::Sum, value));
            let is_within = self.terms.within(so_far, range);
            let is_outside = self.terms.not(is_within);
            let overflows = self.exists(items, is_outside);
            fits = self.terms.implies(overflows, fits);
        }
        self.require(fits);
        let sum = self.terms.fold(items.looped(Fold::Sum, value));
        self.terms.narrow(sum, range)
    }

    fn extreme_item(&mut self, items: &Items, greatest: bool, site: Site<'_>) -> Result<Symbol> {
        let value = match items.item {
            Symbol::Int(value, _) | Symbol::Char(value) => value,
            Symbol::Bool(truth) => self.terms.indicator(truth),
            Symbol::Never => Term::ZERO,
            ref other => {
                let problem = format!(
                    "conditions cannot find the extreme of {}",
                    self.describe(other)
                );
                return Err(Error::new(
                    site,
                    problem,
                    "compare each item, with `all` or `any`",
                ));
            }
        };
        let (kind, neutral) = match greatest {
            true => (Fold::Greatest, self.terms[value].range.low),
            false => (Fold::Least, self.terms[value].range.high),
        };
        let extra = self.terms.constant(neutral);
        let value = self.terms.choose(items.keep, value, extra);
        let best = self.terms.fold(Loop {
            extra,
            ..items.looped(kind, value)
        });
        let best = match items.item {
            Symbol::Int(_, width) => Symbol::Int(best, width),
            Symbol::Char(_) => Symbol::Char(best),
            Symbol::Bool(_) => Symbol::Bool(self.terms.is(best, 1)),
            _ => Symbol::Never,
        };
        Ok(Symbol::option(self.exists(items, items.keep), best))
    }

    fn collect(&mut self, items: &Items, call: &Call<'_>) -> Result<Symbol> {
        let target = match call.generic {
            Some(syn::Type::Path(ty)) => ty.path.segments.last().map(|last| last.ident.to_string()),
            _ => None,
        };
        match target.as_deref() {
            Some("Vec") => self.collected(items).map(Items::symbol),
            Some("String") => self.collect_text(items, call.site),
            _ => Err(Error::new(
                call.site,
                "conditions can collect these items only into a `Vec` or a `String` that is named here",
                "write `collect::<Vec<_>>()` or `collect::<String>()`",
            )),
        }
    }
}
