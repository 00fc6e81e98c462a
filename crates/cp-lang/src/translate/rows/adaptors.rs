//! The methods that turn one iterator into another.

use super::items::{Items, Test};
use crate::error::{Error, Result};
use crate::translate::Translator;
use crate::translate::calls::{Call, Methods};
use crate::translate::symbol::Symbol;
use cp_ir::term::Term;

const METHODS: Methods = &[
    (
        0,
        "iter into_iter copied cloned rev enumerate flatten collect count sum min max next \
        next_back last len is_empty first is_sorted is_ascii to_vec as_slice split_first \
        split_last concat",
    ),
    (
        1,
        "map filter filter_map take skip take_while skip_while zip all any find rfind find_map \
        position rposition nth nth_back contains get starts_with ends_with windows split_at \
        is_sorted_by is_sorted_by_key join",
    ),
];

impl Translator<'_> {
    /// Sequences and iterators share their methods here. rustc tells them apart.
    pub(in crate::translate) fn items_method(
        &mut self,
        receiver: &Symbol,
        call: &Call<'_>,
    ) -> Result<Symbol> {
        self.check_method(receiver, call, METHODS)?;
        if let "concat" | "join" = call.name.as_str() {
            return self.joined(receiver, call);
        }
        let items = self.items(receiver, call.site)?;
        match self.adapted(&items, call)? {
            Some(adapted) => Ok(adapted.symbol()),
            None => self.consume(&items, call),
        }
    }

    fn adapted(&mut self, items: &Items, call: &Call<'_>) -> Result<Option<Items>> {
        let argument = || &call.arguments[0];
        Ok(Some(match call.name.as_str() {
            "iter" | "into_iter" | "copied" | "cloned" | "to_vec" | "as_slice" => items.clone(),
            "rev" => items.reversed(),
            "enumerate" => {
                let rank = self.rank(items);
                items.with_item(Symbol::Tuple(vec![self.size(rank), items.item.clone()]))
            }
            "map" => self.mapped(items, call)?,
            "filter" => {
                let test = self.test_item(items, argument())?;
                self.filtered(items, test)
            }
            "filter_map" => {
                let options = self.mapped(items, call)?;
                self.flattened(&options, call)?
            }
            "flatten" => self.flattened(items, call)?,
            "take" | "skip" => {
                let n = self.usize(argument())?;
                let (taken, rest) = self.cut_after(items, n);
                if call.name == "take" {
                    return Ok(Some(taken));
                }
                self.exhausted(&taken);
                rest
            }
            "take_while" | "skip_while" => {
                let test = self.test_item(items, argument())?;
                let (taken, rest) = self.cut_while(items, test);
                if call.name == "take_while" {
                    taken
                } else {
                    rest
                }
            }
            "zip" => {
                let other = self.items(&argument().0, argument().1)?;
                self.zipped(items, &other)
            }
            "windows" => self.windows(items, argument())?,
            _ => return Ok(None),
        }))
    }

    pub(super) fn mapped(&mut self, items: &Items, call: &Call<'_>) -> Result<Items> {
        let (item, defined) = self.call_on_item(items, &call.arguments[0])?;
        let value = Term::TRUE;
        Ok(self
            .filtered(items, Test { value, defined })
            .with_item(item))
    }

    pub(super) fn flattened(&mut self, items: &Items, call: &Call<'_>) -> Result<Items> {
        match &items.item {
            Symbol::Option(maybe) | Symbol::Result(maybe) => {
                let present = self.filtered(items, Test::safe(maybe.present));
                Ok(present.with_item((*maybe.value).clone()))
            }
            Symbol::Never => Ok(items.clone()),
            other => Err(Error::new(
                call.site,
                format!(
                    "conditions can flatten only options, and each item here is {}",
                    self.describe(other)
                ),
                "nest the closures, as in `rows.iter().all(|row| row.iter().all(..))`",
            )),
        }
    }

    /// The items up to the first that fails `test`, and the rest.
    pub(super) fn cut_while(&mut self, items: &Items, test: Test) -> (Items, Items) {
        let fails = self.negated(test);
        let failures = self.filtered(items, fails);
        let (_, stop) = self.advance(&failures);
        self.cut_before(items, stop)
    }

    fn zipped(&mut self, items: &Items, other: &Items) -> Items {
        let (available, rank) = (self.count(other), self.rank(items));
        let (items, _) = self.cut_after(items, available);
        let (partner, defined) = self
            .isolated(|this| Ok(this.nth(other, rank)))
            .expect("nothing here is refused");
        let value = Term::TRUE;
        let pair = Symbol::Tuple(vec![items.item.clone(), (*partner.value).clone()]);
        self.filtered(&items, Test { value, defined })
            .with_item(pair)
    }
}
