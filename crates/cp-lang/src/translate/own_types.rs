//! The user's structs and enums: naming them, building them, and reading their fields.

use std::rc::Rc;

use cp_ir::form::Notation;
use cp_ir::term::Term;
use cp_ir::value::RecordKind;
use cp_source::{Kind, Namespace, Resolution, Target};
use quote::ToTokens;

use super::context::Context;
use super::hints::Hint;
use super::symbol::{Sum, Symbol, Tokens, Variant};
use super::{expressions, hints, names, typing};
use crate::error::{Error, Result, ends};
use crate::tokens::{text_of, unraw};
use crate::types::{self, OwnType};

/// The struct or the variant that a path names. `None` for anything else, or if it cannot be told.
pub(super) fn named(
    cx: &Context<'_>,
    path: &syn::Path,
    namespace: Namespace,
) -> Result<Option<(OwnType, usize)>> {
    let (scope, definitions) = (&cx.environment.types, &cx.names.definitions);
    let (Some(first), Some(last)) = (path.segments.first(), path.segments.last()) else {
        return Ok(None);
    };
    let rest = if scope.binding(&unraw(&first.ident)).is_some() {
        path.segments.len() - 1
    } else {
        let Ok(Some(Resolution {
            target: Target::Item(item),
            rest,
        })) = scope.lookup(path, namespace, definitions)
        else {
            return Ok(None);
        };
        match (item.kind(), item.owner()) {
            (Kind::Variant, Some(owner)) => {
                let own = OwnType::of(owner, definitions, last.ident.span()).ok();
                return Ok(own.and_then(|own| variant_of(own, item.name())));
            }
            (Kind::Struct, _) if rest.is_empty() && last.arguments.is_none() => {
                return Ok(Some((
                    OwnType::of(&item, definitions, last.ident.span())?,
                    0,
                )));
            }
            (Kind::Struct, _) if rest.is_empty() => 0,
            (Kind::Alias, _) => rest.len(),
            _ => return Ok(None),
        }
    };
    let owner = syn::Path {
        leading_colon: path.leading_colon,
        segments: (path
            .segments
            .iter()
            .take(path.segments.len() - rest)
            .cloned())
        .collect(),
    };
    let owner = syn::parse2(owner.to_token_stream())?;
    Ok(match (types::own_type(&owner, scope, definitions), rest) {
        (Ok(Some(own)), 0) if !own.shape.is_enum => Some((own, 0)),
        (Ok(Some(own)), 1) if own.shape.is_enum => variant_of(own, &unraw(&last.ident)),
        _ => None,
    })
}

fn variant_of(own: OwnType, name: &str) -> Option<(OwnType, usize)> {
    let variant = own.shape.variant(name)?;
    own.shape.variants[variant].is_named.set(true);
    Some((own, variant))
}

/// A value of a struct, or of one variant. The types of its fields decide those of literals.
pub(super) fn build(
    cx: &mut Context<'_>,
    own: &OwnType,
    variant: usize,
    fields: Vec<Symbol>,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let expected = own.shape.variants[variant].fields.len();
    if fields.len() != expected {
        let title = own.shape.title(variant);
        let message = format!(
            "`{title}` has {expected} fields, and this gives {}",
            fields.len()
        );
        return Err(Error::new(tokens, message, "give a value for each field"));
    }
    ascribe_fields(cx, own, variant, &fields)?;
    Ok(with_variants(own, vec![(variant, Term::TRUE, fields)]))
}

pub(super) fn ascribe_fields(
    cx: &mut Context<'_>,
    own: &OwnType,
    variant: usize,
    fields: &[Symbol],
) -> Result<()> {
    let (scope, declared) = (own.scope(), &own.shape.variants[variant].fields);
    for (value, (_, ty)) in fields.iter().zip(declared) {
        typing::ascribe_in(cx, value, ty, &scope)?;
    }
    Ok(())
}

/// A value that can be only these variants, each with when it is active and with its fields.
pub(super) fn with_variants(own: &OwnType, possible: Vec<(usize, Term, Vec<Symbol>)>) -> Symbol {
    let mut variants: Vec<Variant> = (own.shape.variants.iter())
        .map(|variant| Variant {
            is_active: Term::FALSE,
            fields: vec![Symbol::Never; variant.fields.len()],
        })
        .collect();
    for (position, is_active, fields) in possible {
        variants[position] = Variant { is_active, fields };
    }
    let sum = Sum {
        first: variants.remove(0).fields,
        others: variants,
    };
    Symbol::Own(own.clone(), Rc::new(sum))
}

/// A unit struct or a unit variant, if the path names one.
pub(super) fn unit(cx: &mut Context<'_>, path: &syn::Path) -> Result<Option<Symbol>> {
    Ok(match named(cx, path, Namespace::Value)? {
        Some((own, variant)) if own.shape.variants[variant].notation == Notation::Unit => {
            Some(build(cx, &own, variant, Vec::new(), path)?)
        }
        Some(_) => Some(names::function(cx, &syn::parse_quote!(#path))),
        None => None,
    })
}

/// A tuple struct or a tuple variant, if the path names one.
pub(super) fn call(
    cx: &mut Context<'_>,
    path: &syn::Path,
    arguments: &[Symbol],
) -> Result<Option<Symbol>> {
    named(cx, path, Namespace::Value)?
        .map(|(own, variant)| build(cx, &own, variant, arguments.to_vec(), path))
        .transpose()
}

/// The types of the fields of the tuple struct or variant that a path names, if it names one.
pub(super) fn field_types(cx: &Context<'_>, path: &syn::Path) -> Vec<Option<Hint>> {
    let Ok(Some((own, variant))) = named(cx, path, Namespace::Value) else {
        return Vec::new();
    };
    let (scope, fields) = (own.scope(), &own.shape.variants[variant].fields);
    fields
        .iter()
        .map(|(_, ty)| Some(Hint::new(ty, &scope)))
        .collect()
}

/// `Order { count: 1, ..other }`
pub(super) fn literal(cx: &mut Context<'_>, literal: &syn::ExprStruct) -> Result<Symbol> {
    if let Some(range) = super::ranges::literal(cx, literal)? {
        return Ok(range);
    }
    let (own, variant) =
        named(cx, &literal.path, Namespace::Type)?.ok_or_else(|| unknown(cx, &literal.path))?;
    let mut fields = vec![None; own.shape.variants[variant].fields.len()];
    for field in &literal.fields {
        let position = position(&own, variant, &field.member)?;
        fields[position] = {
            let ty = Hint::new(
                &own.shape.variants[variant].fields[position].1,
                &own.scope(),
            );
            Some(hints::expecting(cx, &field.expr, Some(ty))?)
        };
    }
    if let Some(rest) = &literal.rest {
        let base = if is_inferred_default(rest) {
            super::derives::default_of_own(cx, &own, rest)?
        } else {
            expressions::expression(cx, rest)?
        };
        for (index, field) in fields.iter_mut().enumerate() {
            field.get_or_insert(match &base {
                Symbol::Own(other, sum) if other.is(&own) && !own.shape.is_enum => {
                    sum.first[index].clone()
                }
                Symbol::Never => Symbol::Never,
                other => {
                    return Err(typing::expected(
                        cx,
                        &format!("`{}`", own.name()),
                        other,
                        rest,
                    ));
                }
            });
        }
    }
    build(
        cx,
        &own,
        variant,
        fields.into_iter().flatten().collect(),
        &literal.path,
    )
}

fn is_inferred_default(expression: &syn::Expr) -> bool {
    text_of(&expression.to_token_stream()) == "Default::default()"
}

/// The error for `Enum::Name`, if the enum can be read and has no such variant.
pub(super) fn unknown_variant(cx: &Context<'_>, path: &syn::Path) -> Option<Error> {
    let definitions = &cx.names.definitions;
    let found = (cx
        .environment
        .types
        .lookup(path, Namespace::Type, definitions))
    .ok()??;
    let (Target::Item(item), [name]) = (&found.target, &found.rest[..]) else {
        return None;
    };
    let own = OwnType::of(item, definitions, ends(&path.to_token_stream()).0).ok()?;
    let variants = own.shape.variants.iter().map(|known| known.name.as_str());
    own.shape.is_enum.then(|| {
        let message = format!("`{}` has no variant `{name}`", own.name());
        Error::new(
            path,
            message,
            crate::suggest::help(name, "variants", variants),
        )
    })
}

/// The error for a path in a literal or a pattern that [`named`] does not know.
pub(super) fn unknown(cx: &Context<'_>, path: &syn::Path) -> Error {
    if let Some(error) = unknown_variant(cx, path) {
        return error;
    }
    let name = text_of(&path.to_token_stream());
    let message = match (cx.environment.types).lookup(path, Namespace::Type, &cx.names.definitions)
    {
        Err(unreadable) => format!("the fields of `{name}` cannot be read: {unreadable}"),
        Ok(Some(Resolution {
            target: Target::Std(_),
            ..
        })) => format!("conditions cannot look into `{name}`"),
        Ok(_) => format!("cannot find a struct or a variant `{name}` that can be read"),
    };
    let help = "check its name and imports; or take the data as a parameter of its own, or list whole values with `#[values(..)]`";
    Error::new(path, message, help)
}

pub(super) fn position(own: &OwnType, variant: usize, member: &syn::Member) -> Result<usize> {
    let shape = &own.shape.variants[variant];
    shape.position(member).ok_or_else(|| {
        let (name, title) = (text_of(&member.to_token_stream()), own.shape.title(variant));
        let fields = shape.fields.iter().map(|(name, _)| name.as_str());
        let help = crate::suggest::help(&name, "fields", fields);
        Error::at(
            ends(&member.to_token_stream()).0,
            format!("`{title}` has no field `{name}`"),
            help,
        )
    })
}

/// The fields of a struct or a tuple, and the position of `member` among them.
fn place<'s>(
    cx: &Context<'_>,
    base: &'s Symbol,
    member: &syn::Member,
) -> Result<(&'s [Symbol], usize)> {
    match (base, member) {
        (Symbol::Own(own, sum), _) if !own.shape.is_enum => {
            Ok((&sum.first, position(own, 0, member)?))
        }
        (Symbol::Record(RecordKind::Tuple, parts), syn::Member::Unnamed(at))
            if (at.index as usize) < parts.len() =>
        {
            Ok((parts, at.index as usize))
        }
        (Symbol::Variant(path), _) => Err(names::unknown_name(cx, path)),
        (Symbol::Enum(..) | Symbol::Unread(_) | Symbol::Opaque, _) => {
            Err(typing::expected(cx, "a struct", base, member))
        }
        _ => Err(Error::new(
            member,
            format!(
                "conditions cannot read this field of {}",
                typing::describe(cx, base)
            ),
            "structs and tuples have fields; look into an enum with `matches!` or `match`",
        )),
    }
}

pub(super) fn field(cx: &Context<'_>, base: &Symbol, member: &syn::Member) -> Result<Symbol> {
    if let Symbol::Never = base {
        return Ok(Symbol::Never);
    }
    if let (Symbol::Range(bounds), syn::Member::Named(name)) = (base, member)
        && let Some(end) = super::ranges::end_named(bounds, &unraw(name))
    {
        return Ok(end);
    }
    place(cx, base, member).map(|(fields, position)| fields[position].clone())
}

/// `base` after `base.member = value`.
pub(super) fn with_field(
    cx: &mut Context<'_>,
    base: &Symbol,
    member: &syn::Member,
    value: Symbol,
) -> Result<Symbol> {
    if let Symbol::Never = base {
        return Ok(Symbol::Never);
    }
    let (fields, position) = place(cx, base, member)?;
    let mut fields = fields.to_vec();
    fields[position] = value;
    match base {
        Symbol::Own(own, _) => build(cx, own, 0, fields, member),
        _ => Ok(Symbol::tuple(fields)),
    }
}
