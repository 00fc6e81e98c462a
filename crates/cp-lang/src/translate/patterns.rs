//! Patterns: whether a value matches, and the names that it binds.

use crate::error::{Error, Result};
use syn::Pat;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;

use super::expressions::unsupported;

use super::Translator;
use super::inference::Inferred;
use super::names::segments;
use super::symbol::Symbol;

use cp_ir::term::{FloatType, Term};
use cp_ir::types::{Type, TypeId};

pub(super) type Patterns = Punctuated<Pat, syn::Token![,]>;

/// Whether this is `..` or `name @ ..`.
pub(super) fn is_rest(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(binding) => binding
            .subpat
            .as_ref()
            .is_some_and(|(_, inner)| is_rest(inner)),
        other => matches!(other, Pat::Rest(_)),
    }
}

impl Translator<'_> {
    /// Whether `value` matches. The pattern's names are added to the environment.
    pub(super) fn pattern(&mut self, pattern: &Pat, value: &Symbol) -> Result<Term> {
        self.nested(pattern, |this| match pattern {
            Pat::Wild(_) | Pat::Rest(_) => Ok(Term::TRUE),
            Pat::Paren(inner) => this.pattern(&inner.pat, value),
            Pat::Reference(inner) => this.pattern(&inner.pat, value),
            Pat::Type(typed) => {
                this.ascribe(value, &typed.ty)?;
                this.pattern(&typed.pat, value)
            }
            Pat::Guard(guarded) => this.guarded_pattern(&guarded.pat, Some(&guarded.guard), value),
            Pat::Ident(binding) => this.name_pattern(binding, value),
            Pat::Or(alternatives) => this.alternatives(alternatives, value),
            Pat::TupleStruct(wrapper) => this.wrapper_pattern(wrapper, value),
            Pat::Tuple(tuple) => match value {
                Symbol::Tuple(fields) => this.each_pattern(&tuple.elems, fields, pattern),
                Symbol::Never => this.each_pattern(
                    &tuple.elems,
                    &vec![Symbol::Never; tuple.elems.len()],
                    pattern,
                ),
                other => Err(this.expected("a tuple", other, pattern)),
            },
            Pat::Slice(slice) => match value {
                Symbol::Array(items) if items.len() == slice.elems.len() => {
                    this.each_pattern(&slice.elems, items, pattern)
                }
                other => this.slice_pattern(&slice.elems, other, pattern),
            },
            _ => this.constant_pattern(pattern, value),
        })
    }

    fn constant_pattern(&mut self, pattern: &Pat, value: &Symbol) -> Result<Term> {
        let constant = match pattern {
            Pat::Lit(literal) => self.literal(&literal.lit, false)?,
            Pat::Path(path) => self.qualified_path(path)?,
            Pat::Range(range) => self.range(range)?,
            Pat::Struct(_) => return Err(holds_data(pattern)),
            _ => return Err(unsupported(pattern, "this pattern")),
        };
        match &constant {
            Symbol::Range(bounds) => self.in_bounds(value, bounds, pattern),
            _ => self.equal(value, &constant, pattern),
        }
    }

    pub(super) fn guarded_pattern(
        &mut self,
        pattern: &Pat,
        guard: Option<&syn::Expr>,
        value: &Symbol,
    ) -> Result<Term> {
        let Some(guard) = guard else {
            return self.pattern(pattern, value);
        };
        // Rust tries the guard again for each alternative that matches, with that one's names.
        let alternatives: Vec<&Pat> = match pattern {
            Pat::Or(or) => or.cases.iter().collect(),
            single => vec![single],
        };
        self.first_match(&alternatives, |this, alternative| {
            let matches = this.pattern(alternative, value)?;
            let passes = this.guarded(matches, |this| this.test(guard))?;
            Ok(this.terms.and(matches, passes))
        })
    }

    fn alternatives(&mut self, or: &syn::PatOr, value: &Symbol) -> Result<Term> {
        self.first_match(&or.cases.iter().collect::<Vec<_>>(), |this, case| {
            this.pattern(case, value)
        })
    }

    /// Binds each name to what it is in the first alternative that matches.
    fn first_match(
        &mut self,
        alternatives: &[&Pat],
        test: impl Fn(&mut Self, &Pat) -> Result<Term>,
    ) -> Result<Term> {
        let outer = self.environment.locals.len();
        let (mut tests, mut bindings) = (Vec::new(), Vec::new());
        for alternative in alternatives {
            tests.push(self.isolated(|this| test(this, alternative))?);
            bindings.push(self.environment.locals.split_off(outer));
        }
        let mut bound = bindings.pop().unwrap_or_default();
        for (index, earlier) in bindings.iter().enumerate().rev() {
            for (name, value) in &mut bound {
                if let Some((_, preferred)) = earlier.iter().find(|(other, _)| other == name) {
                    *value = self.merge(tests[index].0, preferred, value, alternatives[index])?;
                }
            }
        }
        self.environment.locals.extend(bound);
        Ok(self.short_circuit(&tests, true))
    }

    fn name_pattern(&mut self, binding: &syn::PatIdent, value: &Symbol) -> Result<Term> {
        let name = binding.ident.unraw().to_string();
        // Rust asks whether such a constant is in scope. A macro can only go by the convention.
        if binding.subpat.is_none()
            && (name.starts_with(char::is_uppercase) || self.names.is_given(&name))
        {
            let constant = self.path(&binding.ident.clone().into())?;
            return self.equal(value, &constant, binding);
        }
        if binding.mutability.is_some() && matches!(value, Symbol::Items(_) | Symbol::Set(_)) {
            let help = "write a whole chain each time, as in `s.chars().nth(1)`";
            return Err(Error::new(
                binding,
                "a condition cannot change an iterator or a collection",
                help,
            ));
        }
        self.environment.locals.push((name, value.clone()));
        binding
            .subpat
            .as_ref()
            .map_or(Ok(Term::TRUE), |(_, inner)| self.pattern(inner, value))
    }

    fn wrapper_pattern(&mut self, wrapper: &syn::PatTupleStruct, value: &Symbol) -> Result<Term> {
        let name = segments(&wrapper.path).pop().unwrap_or_default();
        let (present, content) = match (name.as_str(), value) {
            ("Some", Symbol::Option(maybe)) | ("Ok", Symbol::Result(maybe)) => {
                (maybe.present, (*maybe.value).clone())
            }
            ("Err", Symbol::Result(maybe)) => (self.terms.not(maybe.present), Symbol::Opaque),
            (_, Symbol::Never) => (Term::FALSE, Symbol::Never),
            ("Some", other) => return Err(self.expected("an `Option`", other, wrapper)),
            ("Ok" | "Err", other) => return Err(self.expected("a `Result`", other, wrapper)),
            _ => return Err(holds_data(wrapper)),
        };
        let matches = self.each_pattern(&wrapper.elems, &[content], wrapper)?;
        Ok(self.terms.and(present, matches))
    }

    /// Matches `values` one by one. A `..` takes those that no other pattern does.
    fn each_pattern(
        &mut self,
        patterns: &Patterns,
        values: &[Symbol],
        site: super::Site<'_>,
    ) -> Result<Term> {
        let rest = patterns.iter().position(is_rest);
        let skipped = values
            .len()
            .checked_sub(patterns.len() - usize::from(rest.is_some()));
        let Some(skipped) = skipped.filter(|&skipped| skipped == 0 || rest.is_some()) else {
            let problem = format!(
                "this pattern has {} parts, and the value has {}",
                patterns.len(),
                values.len()
            );
            return Err(Error::new(
                site,
                problem,
                "write one pattern for each part, or `..` for the rest",
            ));
        };
        let mut tests = Vec::new();
        for (index, pattern) in patterns.iter().enumerate() {
            tests.push(match rest {
                Some(rest) if index == rest => self.pattern(
                    pattern,
                    &Symbol::Array(values[rest..rest + skipped].to_vec()),
                )?,
                Some(rest) if index > rest => {
                    self.pattern(pattern, &values[index + skipped - 1])?
                }
                _ => self.pattern(pattern, &values[index])?,
            });
        }
        Ok(self.terms.all(tests))
    }

    /// Lets a written type decide the types of the literals in `value`.
    pub(super) fn ascribe(&mut self, value: &Symbol, ty: &syn::Type) -> Result<()> {
        self.resolve(ty)
            .map_or(Ok(()), |known| self.ascribe_known(value, &known, ty))
    }

    fn ascribe_known(&mut self, value: &Symbol, ty: &Type, site: super::Site<'_>) -> Result<()> {
        let each =
            |this: &mut Self, values: &[Symbol], types: &mut dyn Iterator<Item = &TypeId>| {
                values.iter().zip(types).try_for_each(|(value, &ty)| {
                    let ty = this.types[ty].clone();
                    this.ascribe_known(value, &ty, site)
                })
            };
        match (value, ty) {
            (_, Type::Reference { to, .. }) => {
                each(self, std::slice::from_ref(value), &mut std::iter::once(to))
            }
            (_, Type::Int(ty)) => self.integer(value, Inferred::Known(*ty), site).map(drop),
            (_, Type::F32) => self
                .float(value, Inferred::Known(FloatType::F32), site)
                .map(drop),
            (_, Type::F64) => self
                .float(value, Inferred::Known(FloatType::F64), site)
                .map(drop),
            (Symbol::Int(_, width), Type::Enum(alias)) if self.integers.known(*width).is_none() => {
                Err(Error::new(
                    site,
                    format!("a macro cannot see which type `{alias}` is"),
                    "name the primitive type",
                ))
            }
            (Symbol::Option(maybe), Type::Sum(_, variants)) => each(
                self,
                std::slice::from_ref(&maybe.value),
                &mut variants.iter().flatten(),
            ),
            (Symbol::Tuple(values), Type::Record(_, fields)) => {
                each(self, values, &mut fields.iter())
            }
            (Symbol::Array(items), Type::Array(item, _) | Type::Slice(item) | Type::Vec(item)) => {
                each(self, items, &mut std::iter::repeat(item))
            }
            (
                _,
                Type::Bool
                | Type::Char
                | Type::Enum(_)
                | Type::Str
                | Type::String
                | Type::Slice(_)
                | Type::Vec(_)
                | Type::Array(..)
                | Type::BTreeSet(_)
                | Type::HashSet(_)
                | Type::Record(..)
                | Type::Sum(..),
            ) => Ok(()),
        }
    }
}

fn holds_data(site: super::Site<'_>) -> Error {
    let help = "take the data as a parameter of its own, or list whole values with `#[values(..)]`";
    Error::new(
        site,
        "conditions do not support structs, or variants that hold data",
        help,
    )
}
