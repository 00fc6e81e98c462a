//! The methods of `Option` and `Result`.

use super::Translator;
use super::calls::{Call, Methods};
use super::symbol::{Maybe, Symbol};
use crate::error::{Error, Result};
use cp_ir::term::Term;

const OPTION_METHODS: Methods = &[
    (
        0,
        "is_some is_none unwrap unwrap_or_default as_deref copied cloned flatten",
    ),
    (
        1,
        "is_some_and is_none_or expect unwrap_or unwrap_or_else map and_then filter and or xor zip",
    ),
    (2, "map_or"),
];
const RESULT_METHODS: Methods = &[
    (0, "is_ok is_err ok unwrap unwrap_or_default"),
    (1, "is_ok_and expect unwrap_or map"),
    (2, "map_or"),
];

impl Translator<'_> {
    pub(super) fn maybe_method(
        &mut self,
        receiver: &Symbol,
        maybe: &Maybe,
        call: &Call<'_>,
    ) -> Result<Symbol> {
        let is_option = matches!(receiver, Symbol::Option(_));
        self.check_method(
            receiver,
            call,
            if is_option {
                OPTION_METHODS
            } else {
                RESULT_METHODS
            },
        )?;
        let (present, value) = (maybe.present, &*maybe.value);
        let absent = self.terms.not(present);
        let site = call.arguments.last().map_or(call.site, |(_, site)| *site);
        let first = call
            .arguments
            .first()
            .map_or(&Symbol::Never, |(argument, _)| argument);
        let mapped = |this: &mut Self| {
            let function = call
                .arguments
                .last()
                .map_or(&Symbol::Never, |(argument, _)| argument);
            this.guarded(present, |this| {
                this.apply(function, vec![value.clone()], site)
            })
        };
        Ok(match call.name.as_str() {
            "is_some" | "is_ok" => Symbol::Bool(present),
            "is_none" | "is_err" => Symbol::Bool(absent),
            "unwrap" | "expect" => {
                self.require(present);
                value.clone()
            }
            "is_some_and" | "is_ok_and" | "is_none_or" | "filter" => {
                let verdict = mapped(self)?;
                let verdict = self.truth(&verdict, site)?;
                match call.name.as_str() {
                    "is_none_or" => Symbol::Bool(self.terms.or(absent, verdict)),
                    "filter" => Symbol::option(self.terms.and(present, verdict), value.clone()),
                    _ => Symbol::Bool(self.terms.and(present, verdict)),
                }
            }
            "unwrap_or" => self.merge(present, value, first, site)?,
            "unwrap_or_else" => {
                let fallback = self.guarded(absent, |this| this.apply(first, Vec::new(), site))?;
                self.merge(present, value, &fallback, site)?
            }
            "unwrap_or_default" => {
                let fallback = self.default_of(value, call)?;
                self.merge(present, value, &fallback, site)?
            }
            "map" if is_option => Symbol::option(present, mapped(self)?),
            "map" => Symbol::Result(Maybe::new(present, mapped(self)?)),
            "map_or" => {
                let result = mapped(self)?;
                self.merge(present, &result, first, site)?
            }
            "and_then" | "and" | "flatten" | "zip" | "xor" => {
                let other = match call.name.as_str() {
                    "and_then" => mapped(self)?,
                    "flatten" => value.clone(),
                    _ => first.clone(),
                };
                self.combine_options(maybe, &other, call)?
            }
            "or" => self.merge(present, receiver, first, site)?,
            _ => Symbol::Option(maybe.clone()),
        })
    }

    fn combine_options(
        &mut self,
        first: &Maybe,
        second: &Symbol,
        call: &Call<'_>,
    ) -> Result<Symbol> {
        let second = match second {
            Symbol::Option(second) => second,
            Symbol::Never => return Ok(Symbol::option(Term::FALSE, Symbol::Never)),
            other => return Err(self.expected("an `Option`", other, call.site)),
        };
        let both = self.terms.and(first.present, second.present);
        let (a, b) = ((*first.value).clone(), (*second.value).clone());
        Ok(match call.name.as_str() {
            "zip" => Symbol::option(both, Symbol::Tuple(vec![a, b])),
            "xor" => {
                let just_one = self.terms.differs(first.present, second.present);
                Symbol::option(just_one, self.merge(first.present, &a, &b, call.site)?)
            }
            _ => Symbol::option(both, b),
        })
    }

    fn default_of(&mut self, like: &Symbol, call: &Call<'_>) -> Result<Symbol> {
        Ok(match like {
            Symbol::Bool(_) => Symbol::Bool(Term::FALSE),
            Symbol::Int(_, width) => Symbol::Int(Term::ZERO, *width),
            Symbol::Set(set) => set.emptied(),
            Symbol::Text(_) => self.text_literal(""),
            Symbol::Items(_) => Symbol::Array(Vec::new()),
            Symbol::Char(_) => Symbol::Char(Term::ZERO),
            Symbol::Float(_, precision) => Symbol::Float(Term::ZERO, *precision),
            Symbol::Option(_) => Symbol::option(Term::FALSE, Symbol::Never),
            other => {
                let problem = format!(
                    "conditions do not know the default of {}",
                    self.describe(other)
                );
                return Err(Error::new(
                    call.site,
                    problem,
                    "name it, with `unwrap_or(..)`",
                ));
            }
        })
    }
}
