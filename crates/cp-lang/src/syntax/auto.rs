//! `#[auto]`: a category from a parameter's type.

use cp_ir::types::{Type, TypeId, Types};
use cp_ir::value::SumKind;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use syn::Attribute;
use syn::spanned::Spanned;

use super::{Reader, mistake, no_arguments};
use crate::declaration::{Choice, Code, Marks, Meaning, Name};
use crate::error::Result;
use crate::types::ResolvedType;

/// A choice's name, and its condition over `x`, whose type is `T`. The most usual choice is first,
/// which makes it the base.
type Template = (&'static str, &'static str);

const SIGNED: &[Template] = &[
    ("positive", "x > 1 && x < T::MAX"),
    ("min", "x == T::MIN"),
    ("negative", "x > T::MIN && x < -1"),
    ("minus_one", "x == -1"),
    ("zero", "x == 0"),
    ("one", "x == 1"),
    ("max", "x == T::MAX"),
];
const UNSIGNED: &[Template] = &[
    ("positive", "x > 1 && x < T::MAX"),
    ("zero", "x == 0"),
    ("one", "x == 1"),
    ("max", "x == T::MAX"),
];
const BOOL: &[Template] = &[("false", "!x"), ("true", "x")];
const CHAR: &[Template] = &[
    ("lowercase", "x.is_ascii_lowercase()"),
    ("uppercase", "x.is_ascii_uppercase()"),
    ("digit", "x.is_ascii_digit()"),
    ("space", "x == ' '"),
    ("punctuation", "x.is_ascii_punctuation()"),
    ("control", "x.is_ascii_control()"),
    ("non_ascii", "!x.is_ascii() && x < char::MAX"),
    ("max", "x == char::MAX"),
];
const FLOAT: &[Template] = &[
    ("positive", "x > 0.0 && x < T::MAX"),
    ("negative_infinity", "x == T::NEG_INFINITY"),
    ("min", "x == T::MIN"),
    ("negative", "x > T::MIN && x < 0.0"),
    ("negative_zero", "x == 0.0 && x.is_sign_negative()"),
    ("zero", "x == 0.0 && x.is_sign_positive()"),
    ("max", "x == T::MAX"),
    ("infinity", "x == T::INFINITY"),
    ("nan", "x.is_nan()"),
];
const TEXT: &[Template] = &[
    ("several", "x.is_ascii() && x.len() > 1 && x.len() < 256"),
    ("empty", "x.is_empty()"),
    ("one", "x.is_ascii() && x.len() == 1"),
    ("long", "x.is_ascii() && x.len() >= 256"),
    ("non_ascii", "!x.is_ascii()"),
];
const COLLECTION: &[Template] = &[
    ("several", "x.len() > 1"),
    ("empty", "x.is_empty()"),
    ("one", "x.len() == 1"),
];

impl Reader {
    pub(super) fn auto(
        &mut self,
        attribute: &Attribute,
        parameter: &Ident,
        ty: &syn::Type,
        resolved: Option<&ResolvedType>,
    ) -> Result<Vec<Choice>> {
        no_arguments(attribute)?;
        let Some(choices) = resolved.and_then(|ty| choices_for(ty.id, &self.declaration.types))
        else {
            let help = "it knows integers, `bool`, `char`, floats, strings, `Option`, `Vec`, slices \
                and sets; use `#[values(..)]` or a category for any other type";
            return Err(mistake(ty, "`#[auto]` has no choices for this type", help));
        };
        let span = attribute.path().span();
        let site = self.declaration.sites.span(span);
        let choice = |(name, condition): (String, String)| {
            let tokens = instantiate(
                condition.parse().map_err(syn::Error::from)?,
                parameter,
                span,
            );
            let meaning = Meaning::Condition(Code::new(tokens, site));
            Ok(Choice {
                name: Name::new(name, site),
                meaning,
                marks: Marks::default(),
            })
        };
        choices.into_iter().map(choice).collect()
    }
}

fn choices_for(ty: TypeId, types: &Types) -> Option<Vec<(String, String)>> {
    let (templates, type_name) = match &types[ty] {
        Type::Int(int) if int.is_signed() => (SIGNED, int.name()),
        Type::Int(int) => (UNSIGNED, int.name()),
        Type::F32 => (FLOAT, "f32"),
        Type::F64 => (FLOAT, "f64"),
        Type::Bool => (BOOL, "bool"),
        Type::Char => (CHAR, "char"),
        Type::Str | Type::String => (TEXT, ""),
        Type::Slice(_) | Type::Vec(_) | Type::BTreeSet(_) | Type::HashSet(_) => (COLLECTION, ""),
        Type::Sum(SumKind::Option, variants) => return optional_choices(variants[1][0], types),
        Type::Reference { to, .. } => return referenced_choices(*to, types),
        Type::Enum(_) | Type::Array(..) | Type::Record(..) => return None,
    };
    let limit = format!("{type_name}::");
    let choice =
        |(name, condition): &Template| ((*name).to_owned(), condition.replace("T::", &limit));
    Some(templates.iter().map(choice).collect())
}

fn optional_choices(inner: TypeId, types: &Types) -> Option<Vec<(String, String)>> {
    let some = |(name, condition)| {
        (
            format!("some_{name}"),
            format!("x.is_some_and(|x| {condition})"),
        )
    };
    let mut choices: Vec<_> = choices_for(inner, types)?.into_iter().map(some).collect();
    choices.push(("none".to_owned(), "x.is_none()".to_owned()));
    Some(choices)
}

fn referenced_choices(to: TypeId, types: &Types) -> Option<Vec<(String, String)>> {
    let choices = choices_for(to, types)?;
    let through = match types[to] {
        Type::Int(_) | Type::F32 | Type::F64 | Type::Bool | Type::Char => "*x",
        Type::Sum(..) => "x.clone()",
        Type::Enum(_)
        | Type::Str
        | Type::String
        | Type::Slice(_)
        | Type::Vec(_)
        | Type::Array(..)
        | Type::BTreeSet(_)
        | Type::HashSet(_)
        | Type::Record(..)
        | Type::Reference { .. } => return Some(choices),
    };
    let wrap = |(name, condition)| (name, format!("{{ let x = {through}; {condition} }}"));
    Some(choices.into_iter().map(wrap).collect())
}

/// Puts the user's own identifier in place of `x`, which hygiene requires.
fn instantiate(template: TokenStream, parameter: &Ident, span: Span) -> TokenStream {
    let replace = |mut token: TokenTree| {
        match &token {
            TokenTree::Ident(ident) if ident == "x" => return parameter.clone().into(),
            TokenTree::Group(group) => {
                token = Group::new(
                    group.delimiter(),
                    instantiate(group.stream(), parameter, span),
                )
                .into();
            }
            _ => {}
        }
        token.set_span(span);
        token
    };
    template.into_iter().map(replace).collect()
}
