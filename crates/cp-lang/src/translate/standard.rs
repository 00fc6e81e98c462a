//! The functions of the standard library.

use cp_ir::term::{Domain, FloatType, Range, Term};
use cp_ir::types::Type;
use cp_ir::value::IntType;

use super::calls::Call;
use super::context::Context;
use super::inference::Inferred;
use super::invoke::Argument;
use super::paths::{segments, standard_item};
use super::sequences::{building, parsing, recoding, regex, text};
use super::symbol::{Symbol, Tokens};
use super::{bytes, float_methods, hints, invoke, literals, methods, models, ranges, sets, typing};
use crate::error::{Error, Result};

pub(super) fn function(
    cx: &mut Context<'_>,
    path: &syn::Path,
    mut arguments: Vec<(Symbol, Tokens<'_>)>,
) -> Result<Symbol> {
    let segments = segments(path);
    if let (Some("is_match"), [text, pattern]) =
        (segments.last().map(String::as_str), &arguments[..])
    {
        return regex::is_match(cx, text, pattern);
    }
    let (owner, name) = standard_item(&segments).unwrap_or_default();
    if let (Some(ty), [_, ..]) = (FloatType::from_name(owner), &arguments[..]) {
        return float_methods::float_call(cx, ty, name, path, arguments);
    }
    if let "BTreeSet" | "HashSet" = owner {
        return sets::set_constructor(cx, owner, name, &arguments, path);
    }
    let target = if owner == "char" {
        Some(Type::Char)
    } else {
        IntType::from_name(owner).map(Type::Int)
    };
    match (owner, name, &arguments[..], &target) {
        ("" | "Option", "Some", [(value, _)], _) => {
            return Ok(Symbol::option(Term::TRUE, value.clone()));
        }
        ("" | "Result", "Ok", [(value, _)], _) => {
            return Ok(Symbol::result(Term::TRUE, value.clone()));
        }
        ("" | "Result", "Err", [(error, _)], _) => return Ok(Symbol::error(error.clone())),
        ("Box" | "Rc" | "Arc", "new" | "from" | "clone", [(value, _)], _)
        | ("Cow", "Borrowed" | "Owned" | "from", [(value, _)], _)
        | ("OsStr", "new", [(value @ Symbol::Text(_), _)], _)
        | ("convert", "identity", [(value, _)], _) => {
            return Ok(value.clone());
        }
        ("str" | "String", "from_utf8", [bytes], _) => return recoding::from_utf8(cx, bytes),
        // Only the models can name these two.
        ("model", "map_chars", [text, change], _) => return recoding::mapped(cx, text, change),
        ("model", "within_bound", [(test, tokens)], _) => {
            let is_within = typing::truth(cx, test, *tokens)?;
            cx.stay_within(is_within);
            return Ok(Symbol::unit());
        }
        ("mem", "drop", [_], _) => return Ok(Symbol::unit()),
        ("mem", "size_of", [], _) => return size_of(cx, path),
        ("RangeInclusive", "new", [(start, _), (end, _)], _) => {
            typing::unify(cx, start, end);
            return Ok(ranges::between(start.clone(), end.clone(), true));
        }
        (_, "from_be_bytes" | "from_le_bytes", [bytes], Some(Type::Int(ty))) => {
            return bytes::integer_of(cx, *ty, name == "from_be_bytes", bytes);
        }
        (_, "max_value" | "min_value", [], Some(Type::Int(ty))) => {
            let Range { low, high } = Range::of(*ty);
            return Ok(literals::int_constant(
                cx.terms,
                if name == "max_value" { high } else { low },
                *ty,
            ));
        }
        (_, "from" | "try_from" | "from_u32", [(value, tokens)], Some(target)) => {
            return convert(cx, name, target, value, *tokens);
        }
        ("String", "new" | "default", [], _) | ("String", "with_capacity", [_], _) => {
            return Ok(text::text_literal(cx.terms, ""));
        }
        ("Vec" | "VecDeque", "new" | "default", [], _)
        | ("Vec" | "VecDeque", "with_capacity", [_], _) => {
            return Ok(Symbol::Array(Vec::new()));
        }
        ("String", "from", [(value, tokens)], _) => return building::displayed(cx, value, *tokens),
        ("Vec" | "VecDeque", "from", [(value @ (Symbol::Array(_) | Symbol::Items(_)), _)], _) => {
            return Ok(value.clone());
        }
        (_, "from_str_radix", [text, radix], Some(Type::Int(ty))) => {
            return parsing::parse_in_radix(cx, *ty, text, radix);
        }
        ("cmp" | "Ord", "min" | "max", [_, _], _)
        | ("str" | "String" | "Option" | "Result" | "Vec", _, [_, ..], _) => {}
        (_, _, [_, ..], Some(_)) if !name.starts_with("from_") => {}
        _ => return Err(unknown_function(cx, path, &segments)),
    }
    let (receiver, tokens) = arguments.remove(0);
    if let Some(Type::Int(ty)) = target {
        typing::integer(cx, &receiver, Inferred::Known(ty), tokens)?;
    }
    let call = Call::new(name, path, arguments);
    methods::method(cx, &receiver, &call).or_else(|error| {
        let callee = models::method(cx, &receiver, name).ok_or(error)?;
        let rest = call.arguments.iter().map(|(value, _)| value);
        let arguments = std::iter::once(&receiver)
            .chain(rest)
            .cloned()
            .map(Argument::of);
        invoke::call(cx, &callee, arguments.collect(), path)
    })
}

/// `from`, `try_from` or `from_u32`, to an integer type or `char`.
fn convert(
    cx: &mut Context<'_>,
    name: &str,
    target: &Type,
    value: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let code = match value {
        Symbol::Int(..) if *target == Type::Char => {
            let source = if name == "from" {
                IntType::U8
            } else {
                IntType::U32
            };
            typing::integer(cx, value, Inferred::Known(source), tokens)?
        }
        Symbol::Int(code, _) | Symbol::Char(code) => *code,
        Symbol::Bool(truth) => cx.terms.indicator(*truth),
        Symbol::Never => Term::ZERO,
        other => return Err(typing::not_an_integer(cx, other, tokens)),
    };
    let (fits, converted) = if let Type::Int(ty) = *target {
        let range = Range::of(ty);
        (
            cx.terms.within(code, range),
            Symbol::int(cx.terms.narrow(code, range), ty),
        )
    } else {
        let range = Domain::Char.range();
        (
            cx.terms.admits(Domain::Char, code),
            Symbol::Char(cx.terms.narrow(code, range)),
        )
    };
    Ok(match name {
        "from" => {
            cx.require(fits);
            converted
        }
        "try_from" => Symbol::result(fits, converted),
        _ => Symbol::option(fits, converted),
    })
}

fn size_of(cx: &mut Context<'_>, path: &syn::Path) -> Result<Symbol> {
    let ty = hints::written(cx, &syn::parse_quote!(#path)).argument(0);
    match ty.and_then(|ty| ty.outline(cx)) {
        Some(Type::Int(ty)) => Ok(literals::int_constant(
            cx.terms,
            ty.bits() / 8,
            IntType::Usize,
        )),
        _ => Err(Error::new(
            path,
            "conditions know the sizes only of integers",
            "write it as a number",
        )),
    }
}

pub(super) fn unknown_function(cx: &Context<'_>, path: &syn::Path, segments: &[String]) -> Error {
    let name = segments.join("::");
    let is_standard = segments.first().is_some_and(|root| root == "std");
    let problem = match cx.names.definitions.open() {
        _ if is_standard => format!("conditions do not know what `{name}` does"),
        Ok(_) => format!("cannot find a function `{name}` that conditions can read"),
        Err(why) => format!("conditions cannot see what `{name}` does: {why}"),
    };
    let help = match name.as_str() {
        "min" | "max" => format!("write `a.{name}(b)`"),
        _ if cx.environment.body.is_some() => {
            "they follow the user's own functions and much of `std`, but no IO, clock or thread"
                .to_owned()
        }
        _ => {
            "write its body in the condition, or name it with `#[define(name = |x| ..)]`".to_owned()
        }
    };
    Error::new(path, problem, help)
}

/// Whether the numbers, `char` or the strings have a constant or a function of this name.
pub(super) fn has_member(name: &str) -> bool {
    let names = "MIN MAX BITS EPSILON INFINITY NEG_INFINITY NAN MIN_POSITIVE new default from try_from \
        from_u32 from_utf8 from_str_radix from_be_bytes from_le_bytes min max pow abs with_capacity";
    names.split(' ').any(|known| known == name)
}
