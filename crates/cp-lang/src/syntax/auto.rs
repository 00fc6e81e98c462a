//! `#[auto]`: categories from a parameter's type.

use cp_ir::form::{Form, Notation};
use cp_ir::standard::Standard;
use cp_ir::types::{Type, TypeId, Types};
use cp_ir::value::{RecordKind, SumKind};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use syn::Attribute;
use syn::spanned::Spanned;

use super::value_names::name_of;
use super::{Reader, mistake, no_arguments};
use crate::declaration::{Choice, Code, Marks, Meaning, Name};
use crate::error::Result;
use crate::tokens::escaped;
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
const DURATION: &[Template] = &[
    ("seconds", "x.as_secs() > 0 && x.as_secs() < u64::MAX"),
    ("zero", "x.is_zero()"),
    ("subsecond", "!x.is_zero() && x.as_secs() == 0"),
    ("longest", "x.as_secs() == u64::MAX"),
];
const PATH: &[Template] = &[
    ("relative", "!x.has_root() && !x.as_os_str().is_empty()"),
    ("empty", "x.as_os_str().is_empty()"),
    ("rooted", "x.has_root()"),
];

/// The names and conditions of a category's choices.
type Choices = Vec<(String, String)>;

impl Reader {
    /// The choices of each category, with what follows the parameter's name in the category's.
    pub(super) fn auto(
        &mut self,
        attribute: &Attribute,
        parameter: &Ident,
        ty: &syn::Type,
    ) -> Result<Vec<(String, Vec<Choice>)>> {
        no_arguments(attribute)?;
        let (mut types, mut categories) = (Types::default(), Vec::new());
        let resolved = ResolvedType::new(ty, &mut types, &self.declaration.definitions);
        match resolved {
            Ok(resolved) => add_categories(resolved.id, &types, "", "x", &mut categories),
            Err(error) if self.declaration.definitions.is_used() => return Err(error),
            Err(_) => {}
        }
        if categories.is_empty() {
            let help = "it knows integers, `bool`, `char`, floats, strings, `Option`, `Vec`, slices, \
                sets, maps, `Duration`, paths, `NonZero`, enums that can be read, and structs with public fields of these; \
                use `#[values(..)]` or a category for any other type";
            return Err(mistake(ty, "`#[auto]` has no choices for this type", help));
        }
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
        let category = |(suffix, choices): (String, Choices)| {
            Ok((
                suffix,
                choices.into_iter().map(choice).collect::<Result<_>>()?,
            ))
        };
        categories.into_iter().map(category).collect()
    }
}

/// A struct has the categories of its fields. `place` is the path to the value, such as `x.to.zip`.
fn add_categories(
    ty: TypeId,
    types: &Types,
    suffix: &str,
    place: &str,
    categories: &mut Vec<(String, Choices)>,
) {
    if let Type::Record(RecordKind::Struct(form), fields) = types.referent(ty)
        && let form = &types.forms(*form)[0]
        && form.standard.is_none()
    {
        for (name, &field) in form.fields.iter().zip(fields) {
            let (suffix, member) = match form.notation {
                Notation::Tuple if fields.len() == 1 => (suffix.to_owned(), name.clone()),
                Notation::Tuple => (format!("{suffix}_{name}"), name.clone()),
                Notation::Braces => (format!("{suffix}_{name}"), escaped(name)),
                Notation::Unit | Notation::Call { .. } => return,
            };
            add_categories(
                field,
                types,
                &suffix,
                &format!("{place}.{member}"),
                categories,
            );
        }
    } else if place == "x" {
        categories.extend(choices_for(ty, types).map(|choices| (String::new(), choices)));
    } else if let Some(choices) = referenced_choices(ty, types) {
        categories.push((suffix.to_owned(), with_x(&format!("&{place}"), choices)));
    }
}

fn with_x(value: &str, choices: Choices) -> Choices {
    let wrap = |(name, condition)| (name, format!("{{ let x = {value}; {condition} }}"));
    choices.into_iter().map(wrap).collect()
}

fn variant_choices(forms: &[Form]) -> Choices {
    let mut choices = Choices::new();
    for form in forms {
        let mut name = escaped(&form.name)
            .parse()
            .map_or_else(|_| form.name.clone(), |name| name_of(&name));
        while choices.iter().any(|(taken, _)| *taken == name) {
            name.push('_');
        }
        let fields = if form.notation == Notation::Unit {
            ""
        } else {
            " { .. }"
        };
        choices.push((name, format!("matches!(x, {}{fields})", form.path)));
    }
    choices
}

fn choices_for(ty: TypeId, types: &Types) -> Option<Choices> {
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
        Type::Sum(SumKind::Enum(form), _) => return Some(variant_choices(types.forms(*form))),
        Type::Record(..) => match types.transparent(&types[ty])? {
            (Standard::Duration, _) => (DURATION, ""),
            (Standard::Path, _) => (PATH, ""),
            (Standard::Keyed { .. }, _) => (COLLECTION, ""),
            (Standard::Wrapper, items) if matches!(types[items], Type::Vec(_)) => (COLLECTION, ""),
            (Standard::NonZero, number) => {
                let mut choices = choices_for(number, types)?;
                choices.retain(|(name, _)| name != "zero");
                return Some(with_x("x.get()", choices));
            }
            _ => return None,
        },
        Type::Enum(_) | Type::Array(..) | Type::Unread(_) => return None,
    };
    let limit = format!("{type_name}::");
    let choice =
        |(name, condition): &Template| ((*name).to_owned(), condition.replace("T::", &limit));
    Some(templates.iter().map(choice).collect())
}

fn optional_choices(inner: TypeId, types: &Types) -> Option<Choices> {
    let some = |(name, condition)| {
        (
            format!("some_{name}"),
            format!("x.as_ref().is_some_and(|x| {condition})"),
        )
    };
    let mut choices: Choices = match (referenced_choices(inner, types), types.referent(inner)) {
        (Some(choices), _) => choices.into_iter().map(some).collect(),
        (None, Type::Record(RecordKind::Struct(_), _) | Type::Unread(_)) => {
            vec![("some".to_owned(), "x.is_some()".to_owned())]
        }
        (None, _) => return None,
    };
    choices.push(("none".to_owned(), "x.is_none()".to_owned()));
    Some(choices)
}

/// The choices where `x` refers to a value of the type `to`.
fn referenced_choices(to: TypeId, types: &Types) -> Option<Choices> {
    let choices = choices_for(to, types)?;
    Some(match types[to] {
        Type::Int(_) | Type::F32 | Type::F64 | Type::Bool | Type::Char => with_x("*x", choices),
        Type::Reference { .. } => with_x("&**x", choices),
        Type::Enum(_)
        | Type::Str
        | Type::String
        | Type::Slice(_)
        | Type::Vec(_)
        | Type::Array(..)
        | Type::BTreeSet(_)
        | Type::HashSet(_)
        | Type::Record(..)
        | Type::Sum(..)
        | Type::Unread(_) => choices,
    })
}

/// Puts the user's own identifier in place of `x`, which hygiene requires.
fn instantiate(template: TokenStream, parameter: &Ident, span: Span) -> TokenStream {
    let mut is_member = false;
    let replace = |mut token: TokenTree| {
        let is_access = matches!(&token, TokenTree::Punct(punct) if ".:".contains(punct.as_char()));
        let follows_access = std::mem::replace(&mut is_member, is_access);
        match &token {
            TokenTree::Ident(ident) if ident == "x" && !follows_access => {
                return parameter.clone().into();
            }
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
