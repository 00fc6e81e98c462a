//! Calls into the models of `std`, which are Rust source in `cp-source`.

use cp_ir::term::{Set, Term, Unwritten};
use cp_source::{Item, Kind, Namespace, Target};

use super::context::Context;
use super::hints::Hint;
use super::invoke::{Argument, Callee};
use super::symbol::{SetSymbol, Symbol, Tokens};
use super::{calls, conversions, invoke, methods, typing};
use crate::error::{Error, Result};
use crate::types::{OwnType, TypeScope};

/// The enums of `std` without a model, whose field-less variants conditions may mention.
const ENUMS: &str = "Alignment ErrorKind FpCategory IntErrorKind Ordering RecvTimeoutError SeekFrom \
    Shutdown TryRecvError VarError";

pub(super) fn is_model(own: &OwnType) -> bool {
    own.shape.item.scope().is_model()
}

/// Whether it is a hashed map or set, whose entries may be listed in any order.
pub(super) fn is_unordered(own: &OwnType) -> bool {
    is_model(own) && own.name().starts_with("Hash")
}

fn item(cx: &Context<'_>, path: &str, namespace: Namespace, tokens: Tokens<'_>) -> Result<Item> {
    match cx.names.definitions.model(path, namespace) {
        Some(Target::Item(item)) => Ok(item),
        _ => Err(Error::new(
            tokens,
            "this needs the Rust source around the specification, which cannot be read",
            "list inputs with `#[values(..)]`",
        )),
    }
}

pub(super) fn own_type(cx: &Context<'_>, path: &str, tokens: Tokens<'_>) -> Result<OwnType> {
    let span = syn::spanned::Spanned::span(tokens);
    OwnType::of(
        &item(cx, path, Namespace::Type, tokens)?,
        &cx.names.definitions,
        span,
    )
}

/// Calls a free function, such as `sets::are_rising`.
pub(super) fn call(
    cx: &mut Context<'_>,
    path: &str,
    arguments: Vec<Symbol>,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let callee = Callee::free(item(cx, path, Namespace::Value, tokens)?);
    invoke::call(
        cx,
        &callee,
        arguments.into_iter().map(Argument::of).collect(),
        tokens,
    )
}

/// Like [`invoke::call`]. The comparisons by which a model takes text apart are none that the user
/// would test, so they get no edges.
pub(super) fn call_hiding_workings(
    cx: &mut Context<'_>,
    callee: &Callee,
    arguments: Vec<Argument>,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let scope = callee.item.scope();
    let is_within = |module: &&str| scope.path().starts_with(module);
    if !scope.is_model() || !["std::path", "std::methods::text"].iter().any(is_within) {
        return invoke::call(cx, callee, arguments, tokens);
    }
    let given = Vec::from_iter(arguments.iter().flat_map(|argument| argument.value.terms()));
    let result = invoke::call(cx, callee, arguments, tokens)?;
    let given = Set::from_iter(cx.terms.reachable(&given));
    for term in cx.terms.reachable(&result.terms()) {
        if !given.contains(&term) && cx.terms.has_sequence_op(term) {
            cx.terms.mark(term, Unwritten::Workings);
        }
    }
    Ok(result)
}

/// The module with more methods for a type that conditions know without a model.
fn module_for(receiver: &Symbol) -> Option<&'static str> {
    Some(match receiver {
        Symbol::Int(..) => "methods::integer",
        Symbol::Char(_) => "methods::character",
        Symbol::Text(_) => "methods::text",
        Symbol::Items(_) | Symbol::Array(_) => "methods::sequence",
        Symbol::Record(_, fields) if matches!(&fields[..], [Symbol::Own(own, _), _] if is_model(own)) => {
            "methods::pair"
        }
        _ => return None,
    })
}

/// Such a method.
pub(super) fn method(cx: &Context<'_>, receiver: &Symbol, name: &str) -> Option<Callee> {
    let path = format!("{}::{name}", module_for(receiver)?);
    match cx.names.definitions.model(&path, Namespace::Value)? {
        Target::Item(item) => Some(Callee::free(item)),
        _ => None,
    }
}

/// The public functions that models give to the type of `receiver`.
pub(super) fn method_names(cx: &Context<'_>, receiver: &Symbol) -> Vec<String> {
    let functions = || -> Option<Vec<Item>> {
        let (reader, home) = cx.names.definitions.open().ok()?;
        let mut items = match receiver {
            Symbol::Own(own, _) => {
                let blocks = reader
                    .inherent_impls(&Target::Item(own.shape.item.clone()))
                    .ok()?;
                blocks.iter().flat_map(Item::members).flatten().collect()
            }
            _ => match reader.model(module_for(receiver)?, Namespace::Type)? {
                Target::Module(module) => reader.items(&module).ok()?,
                _ => return None,
            },
        };
        items.retain(|item| item.kind() == Kind::Function && item.visibility().includes(&home));
        Some(items)
    };
    (functions().iter().flatten())
        .map(|item| item.name().to_owned())
        .collect()
}

/// The error for a function that the model of this value does not have.
pub(super) fn unknown_method(
    cx: &Context<'_>,
    receiver: &Symbol,
    name: &str,
    tokens: Tokens<'_>,
) -> Error {
    let what = match receiver {
        Symbol::Own(own, _) if own.name() == "Unordered" => {
            "an iterator whose order is not known".to_owned()
        }
        _ => typing::describe(cx, receiver),
    };
    calls::unsupported_method(name, &what, &method_names(cx, receiver), tokens)
}

/// Whether a type that was taken for an enum is one of `std` that is none.
pub(super) fn is_unsupported(cx: &Context<'_>, ty: &str) -> bool {
    let found = syn::parse_str(ty).ok().and_then(|path| {
        TypeScope::default()
            .lookup(&path, Namespace::Type, &cx.names.definitions)
            .ok()?
    });
    matches!(found.map(|found| found.target), Some(Target::Std(path))
        if !ENUMS.split(' ').any(|name| path.ends_with(name)))
}

pub(super) fn unsupported(ty: &str, tokens: Tokens<'_>) -> Error {
    Error::new(
        tokens,
        format!("conditions do not support the type `{ty}`"),
        "list its values with `#[values(..)]`, or take plain parameters and build it in the test's body",
    )
}

/// What a `for` runs through, if `value` is a map or a set.
pub(super) fn items_of(value: Symbol) -> Symbol {
    match value {
        Symbol::Own(own, sum)
            if is_model(&own) && matches!(sum.first[..], [Symbol::Items(_) | Symbol::Array(_)]) =>
        {
            sum.first[0].clone()
        }
        other => other,
    }
}

/// `BTreeSet::from` or `HashSet::from`, of anything but integers.
pub(super) fn set_of(
    cx: &mut Context<'_>,
    name: &str,
    members: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let own = own_type(cx, &format!("sets::{name}"), tokens)?;
    conversions::convert(cx, &Hint::of_own(&own), false, members, tokens)
}

/// Whether a set that is a list equals one of integers, which an empty one is taken to be.
pub(super) fn sets_equal(
    cx: &mut Context<'_>,
    listed: &Symbol,
    set: SetSymbol,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let answer = match set.members {
        Term::FALSE => {
            let members = items_of(listed.clone());
            methods::method(
                cx,
                &members,
                &calls::Call::new("is_empty", tokens, Vec::new()),
            )?
        }
        _ => call(
            cx,
            "sets::are_equal",
            vec![listed.clone(), Symbol::Set(set)],
            tokens,
        )?,
    };
    typing::truth(cx, &answer, tokens)
}
