//! `#[auto]`: a category from a parameter's type.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use syn::Attribute;
use syn::spanned::Spanned;

use super::{Reader, mistake, no_arguments};
use crate::declaration::{Choice, Code, Marks, Meaning, Name};
use crate::value::read_type;
use cp_ir::value::{IntType, Type};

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
    ) -> syn::Result<Vec<Choice>> {
        no_arguments(attribute)?;
        let Some(choices) = read_type(ty).ok().as_ref().and_then(choices_for) else {
            let help = "it knows integers, `bool`, `char`, floats, strings, `Option`, `Vec`, slices \
                and sets; use `#[values(..)]` or a category for any other type";
            return Err(mistake(ty, "`#[auto]` has no choices for this type", help));
        };
        let span = attribute.path().span();
        let site = self.declaration.sites.span(span);
        let choice = |(name, condition): (String, String)| {
            let tokens = instantiate(condition.parse()?, parameter, span);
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

fn choices_for(ty: &Type) -> Option<Vec<(String, String)>> {
    let (templates, type_name) = match ty {
        Type::Int(int) => {
            let name = int_name(*int);
            (
                if name.starts_with('i') {
                    SIGNED
                } else {
                    UNSIGNED
                },
                name,
            )
        }
        Type::F32 => (FLOAT, "f32".to_owned()),
        Type::F64 => (FLOAT, "f64".to_owned()),
        Type::Bool => (BOOL, String::new()),
        Type::Char => (CHAR, String::new()),
        Type::Str | Type::String => (TEXT, String::new()),
        Type::Slice(_) | Type::Vec(_) | Type::BTreeSet(_) | Type::HashSet(_) => {
            (COLLECTION, String::new())
        }
        Type::Option(inner) => return optional_choices(inner),
        Type::Reference { to, .. } => return referenced_choices(to),
        Type::Enum(_) | Type::Array(..) | Type::Tuple(_) => return None,
    };
    let limit = format!("{type_name}::");
    let choice =
        |(name, condition): &Template| ((*name).to_owned(), condition.replace("T::", &limit));
    Some(templates.iter().map(choice).collect())
}

fn int_name(int: IntType) -> String {
    format!("{int:?}").to_lowercase()
}

fn optional_choices(inner: &Type) -> Option<Vec<(String, String)>> {
    let some = |(name, condition)| {
        (
            format!("some_{name}"),
            format!("x.is_some_and(|x| {condition})"),
        )
    };
    let mut choices: Vec<_> = choices_for(inner)?.into_iter().map(some).collect();
    choices.push(("none".to_owned(), "x.is_none()".to_owned()));
    Some(choices)
}

fn referenced_choices(to: &Type) -> Option<Vec<(String, String)>> {
    let choices = choices_for(to)?;
    let through = match to {
        Type::Int(_) | Type::F32 | Type::F64 | Type::Bool | Type::Char => "*x",
        Type::Option(_) => "x.clone()",
        _ => return Some(choices),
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
