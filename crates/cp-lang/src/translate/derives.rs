//! What the compiler writes for the user's types: `Default`, and the discriminants of an enum.

use std::rc::Rc;

use cp_ir::condition::Conditions;
use cp_ir::term::{FloatType, Number, Range, Term};
use cp_ir::types::{Type, TypeId};
use cp_ir::value::{IntType, RecordKind, SumKind};

use super::context::Context;
use super::environment::{Environment, Names};
use super::inference::Inferred;
use super::sequences::text;
use super::symbol::{Sum, Symbol, Tokens};
use super::{expressions, impls, own_types, sets, typing, variants};
use crate::definitions::Definitions;
use crate::error::{Error, Result};
use crate::types::{self, OwnType, TypeScope};

/// `<ty>::default()`
pub(super) fn default_of(
    cx: &mut Context<'_>,
    ty: &syn::Type,
    scope: &TypeScope,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    match types::outline(ty, scope, cx.types, &cx.names.definitions) {
        Ok(ty) => default_of_known(cx, &ty, tokens),
        Err(error) => Ok(Symbol::Unread(error.message.into())),
    }
}

fn default_of_known(cx: &mut Context<'_>, ty: &Type, tokens: Tokens<'_>) -> Result<Symbol> {
    if let Some(own) = types::own_type_of(ty, cx.types, &cx.names.definitions) {
        return default_of_own(cx, &own, tokens);
    }
    let part = |cx: &mut Context<'_>, id: TypeId| {
        let ty = cx.types[id].clone();
        default_of_known(cx, &ty, tokens)
    };
    let zero = |cx: &mut Context<'_>, ty: FloatType, value| {
        let code = ty.encode(&value).unwrap_or(Number::ZERO);
        Symbol::float(cx.terms.constant(code), ty)
    };
    let empty_set = |cx: &mut Context<'_>, name| {
        sets::set_constructor(cx, name, "new", &[], &syn::parse_quote!(new))
    };
    Ok(match *ty {
        Type::Bool => Symbol::Bool(Term::FALSE),
        Type::Char => Symbol::Char(Term::ZERO),
        Type::Int(ty) => Symbol::int(Term::ZERO, ty),
        Type::F32 => zero(cx, FloatType::F32, cp_ir::value::Value::F32(0)),
        Type::F64 => zero(cx, FloatType::F64, cp_ir::value::Value::F64(0)),
        Type::Str | Type::String => text::text_literal(cx.terms, ""),
        Type::Slice(_) | Type::Vec(_) => Symbol::Array(Vec::new()),
        Type::BTreeSet(_) => empty_set(cx, "BTreeSet")?,
        Type::HashSet(_) => empty_set(cx, "HashSet")?,
        Type::Sum(SumKind::Option, _) => Symbol::option(Term::FALSE, Symbol::Never),
        Type::Reference { to, .. } => part(cx, to)?,
        Type::Array(item, length) if length <= cx.room() => {
            Symbol::Array(vec![part(cx, item)?; length])
        }
        Type::Record(RecordKind::Tuple, ref fields) => {
            let fields = fields.iter().map(|&field| part(cx, field));
            Symbol::tuple(fields.collect::<Result<_>>()?)
        }
        Type::Enum(ref path) => {
            Symbol::Unread(format!("the default of `{path}` cannot be read").into())
        }
        Type::Array(..) | Type::Record(..) | Type::Sum(..) | Type::Unread(_) => {
            Symbol::Unread("its default cannot be read".into())
        }
    })
}

pub(super) fn default_of_own(
    cx: &mut Context<'_>,
    own: &OwnType,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let shape = Rc::clone(&own.shape);
    if !shape.derives("Default") || shape.variants.is_empty() {
        return impls::default(cx, own, tokens);
    }
    let marked = shape.variants.iter().position(|variant| variant.is_default);
    let (variant, scope) = (marked.unwrap_or(0), own.scope());
    shape.variants[variant].is_named.set(true);
    let fields = (shape.variants[variant].fields.iter())
        .map(|(_, ty)| cx.nested(tokens, |cx| default_of(cx, ty, &scope, tokens)))
        .collect::<Result<_>>()?;
    own_types::build(cx, own, variant, fields, tokens)
}

/// The number that `as` makes of a field-less enum, before it is cut to the target's width.
pub(super) fn discriminant(
    cx: &mut Context<'_>,
    own: &OwnType,
    sum: &Sum,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let shape = &own.shape;
    if !shape.is_enum
        || shape
            .variants
            .iter()
            .any(|variant| !variant.fields.is_empty())
    {
        let message = format!("`{}` cannot be cast, as it has fields", own.name());
        return Err(Error::new(tokens, message, "cast a field, or use `match`"));
    }
    let numbers = discriminants(cx, own)?;
    Ok(variants::number(cx.terms, sum, &numbers))
}

/// A constant for each variant. A derived order follows these.
pub(super) fn discriminants(cx: &mut Context<'_>, own: &OwnType) -> Result<Vec<Term>> {
    let shape = &own.shape;
    shape.is_examined.set(true);
    let (mut next, mut numbers) = (Term::ZERO, Vec::new());
    for variant in &shape.variants {
        if let Some(value) = &variant.discriminant {
            let number = constant(value, shape.repr, &own.scope(), &cx.names.definitions)?;
            next = cx.terms.constant(number);
        }
        numbers.push(next);
        next = cx.terms.add(next, Term::ONE);
    }
    Ok(numbers)
}

pub(crate) fn array_length(
    length: &syn::Expr,
    scope: &TypeScope,
    definitions: &Definitions,
) -> Result<usize> {
    let number = constant(length, IntType::Usize, scope, definitions)?;
    Ok(number.bits() as usize)
}

/// Works out an expression in a type's definition, apart from any condition.
fn constant(
    value: &syn::Expr,
    ty: IntType,
    scope: &TypeScope,
    definitions: &Definitions,
) -> Result<Number> {
    // Such an expression can name a constant whose own type has it, as `const A: [u8; A.len()]` does.
    let under_way = &definitions.shapes().under_way;
    let own = (
        scope.module.clone(),
        crate::tokens::text_of(&quote::ToTokens::to_token_stream(value)),
    );
    if under_way.borrow().contains(&own) || under_way.borrow().len() >= MAX_UNDER_WAY {
        let problem = format!(
            "this constant depends on itself, or on the types of more than {MAX_UNDER_WAY} others"
        );
        return Err(Error::new(value, problem, "write it as a number"));
    }
    under_way.borrow_mut().push(own);
    let number = work_out(value, ty, scope, definitions);
    under_way.borrow_mut().pop();
    number
}

const MAX_UNDER_WAY: usize = 8;

fn work_out(
    value: &syn::Expr,
    ty: IntType,
    scope: &TypeScope,
    definitions: &Definitions,
) -> Result<Number> {
    let (names, mut scratch) = (Names::new(definitions.clone()), Conditions::default());
    let environment = Environment {
        is_constant: true,
        types: scope.clone(),
        ..Environment::default()
    };
    let result = super::run(Context::new(&names, &mut scratch), value, |cx| {
        let symbol = cx.within(environment.clone(), |cx| expressions::expression(cx, value))?;
        typing::integer(cx, &symbol, Inferred::Known(ty), value)
    })?;
    super::refuse_panic(&result, value)?;
    let number = scratch.terms.as_constant(result.value);
    number
        .filter(|&number| Range::of(ty).contains(number))
        .ok_or_else(|| {
            Error::new(
                value,
                "a macro cannot work out this constant",
                "write it as a number",
            )
        })
}

/// Whether a condition without parameters surely holds. `None` if it cannot be translated.
pub(crate) fn surely_holds(condition: &syn::Expr, definitions: &Definitions) -> Option<bool> {
    let (names, mut scratch) = (Names::new(definitions.clone()), Conditions::default());
    let id = super::condition(&names, &mut scratch, condition).ok()?;
    Some(scratch.get(id).value == Term::TRUE)
}
