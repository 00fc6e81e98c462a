//! Patterns: whether a value matches, and the names that it binds.

use cp_ir::term::Term;
use cp_ir::value::RecordKind;
use cp_source::Namespace;
use syn::Pat;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;

use super::context::Context;
use super::expressions::unsupported;
use super::paths::segments;
use super::sequences::slices;
use super::symbol::{Family, Symbol, Tokens};
use super::{compare, expressions, literals, merge, names, operators, own_types, typing};
use crate::error::{Error, Result};
use crate::types::OwnType;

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

fn is_irrefutable(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(binding) => {
            binding.subpat.is_none() && !binding.ident.to_string().starts_with(char::is_uppercase)
        }
        other => matches!(other, Pat::Wild(_) | Pat::Rest(_)),
    }
}

/// Whether `value` matches. The pattern's names are added to the environment.
pub(super) fn pattern(cx: &mut Context<'_>, pattern: &Pat, value: &Symbol) -> Result<Term> {
    if let (Symbol::TooDeep, false) = (value, is_irrefutable(pattern)) {
        let value = cx.read(Symbol::TooDeep);
        return self::pattern(cx, pattern, &value);
    }
    cx.nested(pattern, |cx| match pattern {
        Pat::Wild(_) | Pat::Rest(_) => Ok(Term::TRUE),
        Pat::Paren(inner) => self::pattern(cx, &inner.pat, value),
        Pat::Reference(inner) => self::pattern(cx, &inner.pat, value),
        Pat::Type(typed) => {
            typing::ascribe(cx, value, &typed.ty)?;
            self::pattern(cx, &typed.pat, value)
        }
        Pat::Guard(guarded) => guarded_pattern(cx, &guarded.pat, Some(&guarded.guard), value),
        Pat::Ident(binding) => name_pattern(cx, binding, value),
        Pat::Or(alternatives) => self::alternatives(cx, alternatives, value),
        Pat::TupleStruct(wrapper) => variant_pattern(cx, wrapper, value),
        Pat::Struct(fields) => struct_pattern(cx, fields, value),
        Pat::Tuple(tuple) => match value {
            Symbol::Record(RecordKind::Tuple, fields) => {
                each_pattern(cx, &tuple.elems, fields, pattern)
            }
            Symbol::Never => each_pattern(
                cx,
                &tuple.elems,
                &vec![Symbol::Never; tuple.elems.len()],
                pattern,
            ),
            other => Err(typing::expected(cx, "a tuple", other, pattern)),
        },
        Pat::Slice(slice) => match value {
            Symbol::Array(items) if items.len() == slice.elems.len() => {
                each_pattern(cx, &slice.elems, items, pattern)
            }
            other => slices::slice_pattern(cx, &slice.elems, other, pattern),
        },
        _ => constant_pattern(cx, pattern, value),
    })
}

fn constant_pattern(cx: &mut Context<'_>, pattern: &Pat, value: &Symbol) -> Result<Term> {
    let constant = match pattern {
        Pat::Lit(literal) => literals::literal(cx, &literal.lit, false)?,
        Pat::Path(path) => expressions::qualified_path(cx, path)?,
        Pat::Range(range) => expressions::range(cx, range)?,
        _ => return Err(unsupported(pattern, "this pattern")),
    };
    match &constant {
        Symbol::Range(bounds) => compare::in_bounds(cx, value, bounds, pattern),
        _ => is_constant(cx, value, &constant, pattern),
    }
}

pub(super) fn guarded_pattern(
    cx: &mut Context<'_>,
    pattern: &Pat,
    guard: Option<&syn::Expr>,
    value: &Symbol,
) -> Result<Term> {
    let Some(guard) = guard else {
        return self::pattern(cx, pattern, value);
    };
    // Rust tries the guard again for each alternative that matches, with that one's names.
    let alternatives: Vec<&Pat> = match pattern {
        Pat::Or(or) => or.cases.iter().collect(),
        single => vec![single],
    };
    first_match(cx, &alternatives, |cx, alternative| {
        let matches = self::pattern(cx, alternative, value)?;
        let passes = cx.guarded(matches, |cx| expressions::test(cx, guard))?;
        Ok(cx.terms.and(matches, passes))
    })
}

fn alternatives(cx: &mut Context<'_>, or: &syn::PatOr, value: &Symbol) -> Result<Term> {
    first_match(cx, &or.cases.iter().collect::<Vec<_>>(), |cx, case| {
        pattern(cx, case, value)
    })
}

/// Binds each name to what it is in the first alternative that matches.
fn first_match(
    cx: &mut Context<'_>,
    alternatives: &[&Pat],
    test: impl Fn(&mut Context<'_>, &Pat) -> Result<Term>,
) -> Result<Term> {
    let outer = cx.environment.locals.len();
    let (mut tests, mut bindings) = (Vec::new(), Vec::new());
    for alternative in alternatives {
        tests.push(cx.isolated(|cx| test(cx, alternative))?);
        bindings.push(cx.environment.locals.split_off(outer));
    }
    let mut bound = bindings.pop().unwrap_or_default();
    for (index, earlier) in bindings.iter().enumerate().rev() {
        for (name, value) in &mut bound {
            if let Some((_, preferred)) = earlier.iter().find(|(other, _)| other == name) {
                *value = merge::merge(cx, tests[index].0, preferred, value, alternatives[index])?;
            }
        }
    }
    cx.environment.locals.extend(bound);
    Ok(operators::short_circuit(cx, &tests, true))
}

fn name_pattern(cx: &mut Context<'_>, binding: &syn::PatIdent, value: &Symbol) -> Result<Term> {
    let name = binding.ident.unraw().to_string();
    // Rust asks whether such a constant is in scope. A macro can only go by the convention.
    if binding.subpat.is_none()
        && (name.starts_with(char::is_uppercase)
            || cx.environment.body.is_none() && cx.names.is_given(&name))
    {
        let constant = names::path(cx, &binding.ident.clone().into())?;
        return is_constant(cx, value, &constant, binding);
    }
    // The compiled condition has the define in the place of every such name.
    let is_define = cx.names.defines.iter().any(|(define, _)| *define == name);
    if is_define && cx.environment.body.is_none() && !cx.environment.is_constant {
        let message = format!("`{name}` is a `#[define]`, which a pattern cannot shadow");
        return Err(Error::new(binding, message, "rename one of the two"));
    }
    let is_mutable = binding.mutability.is_some() && binding.by_ref.is_none();
    let bound = super::places::variable(cx, is_mutable, value.clone());
    cx.environment.locals.push((name, bound));
    binding
        .subpat
        .as_ref()
        .map_or(Ok(Term::TRUE), |(_, inner)| pattern(cx, inner, value))
}

fn variant_pattern(
    cx: &mut Context<'_>,
    wrapper: &syn::PatTupleStruct,
    value: &Symbol,
) -> Result<Term> {
    let name = segments(&wrapper.path).pop().unwrap_or_default();
    let is_standard =
        matches!(name.as_str(), "Some" | "Ok" | "Err") && !matches!(value, Symbol::Own(..));
    if !is_standard
        && let Some((own, variant)) = own_types::named(cx, &wrapper.path, Namespace::Value)?
    {
        let (is_active, fields) = own_variant(cx, &own, variant, value, wrapper)?;
        let matches = each_pattern(cx, &wrapper.elems, &fields, wrapper)?;
        return Ok(cx.terms.and(is_active, matches));
    }
    let (present, fields) = match (name.as_str(), value) {
        ("Some", Symbol::Sum(Family::Option, sum)) | ("Ok", Symbol::Sum(Family::Result, sum)) => {
            sum.variant(1, cx.terms)
        }
        ("Err", Symbol::Sum(Family::Result, sum)) => sum.variant(0, cx.terms),
        (_, Symbol::Never) => (Term::FALSE, &[Symbol::Never][..]),
        ("Some", other) => return Err(typing::expected(cx, "an `Option`", other, wrapper)),
        ("Ok" | "Err", other) => return Err(typing::expected(cx, "a `Result`", other, wrapper)),
        _ => return Err(own_types::unknown(cx, &wrapper.path)),
    };
    let matches = each_pattern(cx, &wrapper.elems, fields, wrapper)?;
    Ok(cx.terms.and(present, matches))
}

/// Matches `values` one by one. A `..` takes those that no other pattern does.
fn each_pattern(
    cx: &mut Context<'_>,
    patterns: &Patterns,
    values: &[Symbol],
    tokens: Tokens<'_>,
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
            tokens,
            problem,
            "write one pattern for each part, or `..` for the rest",
        ));
    };
    let mut tests = Vec::new();
    for (index, pattern) in patterns.iter().enumerate() {
        tests.push(match rest {
            Some(rest) if index == rest => self::pattern(
                cx,
                pattern,
                &Symbol::Array(values[rest..rest + skipped].to_vec()),
            )?,
            Some(rest) if index > rest => self::pattern(cx, pattern, &values[index + skipped - 1])?,
            _ => self::pattern(cx, pattern, &values[index])?,
        });
    }
    Ok(cx.terms.all(tests))
}

/// Whether `value` is the struct or variant at `variant`, and its fields if so.
fn own_variant(
    cx: &mut Context<'_>,
    own: &OwnType,
    variant: usize,
    value: &Symbol,
    tokens: Tokens<'_>,
) -> Result<(Term, Vec<Symbol>)> {
    match value {
        Symbol::Own(other, sum) if own.is(other) => {
            own.shape.is_examined.set(true);
            let (is_active, fields) = sum.variant(variant, cx.terms);
            Ok((is_active, fields.to_vec()))
        }
        Symbol::Never => {
            let count = own.shape.variants[variant].fields.len();
            Ok((Term::FALSE, vec![Symbol::Never; count]))
        }
        other => Err(typing::expected(
            cx,
            &format!("`{}`", own.name()),
            other,
            tokens,
        )),
    }
}

/// Whether `value` equals a constant. A variant is told by its position, without calling `==`.
fn is_constant(
    cx: &mut Context<'_>,
    value: &Symbol,
    constant: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Term> {
    if let Symbol::Own(own, sum) = constant
        && let Some(variant) = sum.known_variant()
        && own.shape.variants[variant].fields.is_empty()
    {
        return Ok(own_variant(cx, own, variant, value, tokens)?.0);
    }
    compare::equal(cx, value, constant, tokens)
}

fn struct_pattern(cx: &mut Context<'_>, pattern: &syn::PatStruct, value: &Symbol) -> Result<Term> {
    let name = segments(&pattern.path).pop().unwrap_or_default();
    match (value, &*name) {
        (Symbol::Range(_), _) => {
            let mut tests = Vec::new();
            for field in &pattern.fields {
                let end = own_types::field(cx, value, &field.member)?;
                tests.push(self::pattern(cx, &field.pat, &end)?);
            }
            return Ok(cx.terms.all(tests));
        }
        (Symbol::Sum(Family::Result, sum), "Ok" | "Err") if pattern.fields.is_empty() => {
            return Ok(sum.variant(usize::from(name == "Ok"), cx.terms).0);
        }
        _ => {}
    }
    let (own, variant) = own_types::named(cx, &pattern.path, Namespace::Type)?
        .ok_or_else(|| own_types::unknown(cx, &pattern.path))?;
    let (is_active, fields) = own_variant(cx, &own, variant, value, &pattern.path)?;
    let mut tests = vec![is_active];
    for field in &pattern.fields {
        let position = own_types::position(&own, variant, &field.member)?;
        tests.push(self::pattern(cx, &field.pat, &fields[position])?);
    }
    Ok(cx.terms.all(tests))
}
