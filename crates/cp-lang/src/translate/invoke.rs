//! Runs the body of a function that was read from the user's source.

mod twins;

use std::rc::Rc;

use cp_ir::limits::{BRANCHING_RECURSION, RECURSION};
use cp_ir::term::Term;
use cp_source::{Associated, Item};
use syn::spanned::Spanned;
use syn::{Expr, FnArg, ReceiverKind};

use super::calls::wrong_arity;
use super::context::Context;
use super::environment::{Body, Environment};
use super::hints::Hint;
use super::places::Operand;
use super::symbol::{Symbol, Tokens};
use super::{blocked, flow, generics, hints, patterns, places, statements};
use crate::error::{Error, Result};

/// How many functions and constants may each use the next.
const MAX_CALL_DEPTH: usize = 48;

/// A function or a constant, with what is known of its generic parameters.
#[derive(Clone)]
pub(super) struct Callee {
    pub(super) item: Item,
    /// The impl that gives it to its type.
    pub(super) block: Option<Item>,
    pub(super) self_type: Option<Hint>,
    /// Those after `::<`, written where the call is.
    pub(super) generics: Vec<crate::types::Written>,
    /// The type that the call is known to have.
    pub(super) result: Option<Hint>,
}

impl Callee {
    pub(super) fn free(item: Item) -> Callee {
        Callee::member(Associated { item, block: None }, None)
    }

    pub(super) fn member(
        Associated { item, block }: Associated,
        self_type: Option<Hint>,
    ) -> Callee {
        Callee {
            item,
            block,
            self_type,
            generics: Vec::new(),
            result: None,
        }
    }
}

/// A call that is being followed.
pub(super) struct Frame {
    pub(super) item: Item,
    /// Whether the inputs decide if it is made.
    is_uncertain: bool,
    /// How often it has called its own function.
    recursions: usize,
}

#[derive(Clone)]
pub(super) struct Argument {
    pub(super) value: Symbol,
    /// Where the value is, should the function change it.
    pub(super) operand: Operand,
    /// It was written as a `&mut`.
    is_borrow: bool,
}

impl Argument {
    pub(super) fn of(value: Symbol) -> Argument {
        Argument {
            operand: Operand::Value(value.clone()),
            value,
            is_borrow: false,
        }
    }

    /// A value that a function may not change.
    pub(super) fn fixed(value: Symbol) -> Argument {
        Argument {
            operand: Operand::Fixed(value.clone()),
            ..Argument::of(value)
        }
    }

    /// What stands before a dot, which Rust borrows as needed.
    pub(super) fn receiver(
        cx: &mut Context<'_>,
        operand: Operand,
        tokens: Tokens<'_>,
    ) -> Result<Argument> {
        Ok(Argument {
            value: operand.value(cx, tokens)?,
            operand,
            is_borrow: false,
        })
    }

    pub(super) fn written(
        cx: &mut Context<'_>,
        written: &Expr,
        hint: Option<Hint>,
    ) -> Result<Argument> {
        if !places::is_borrow(cx, written) {
            return hints::expecting(cx, written, hint).map(Argument::fixed);
        }
        let operand = places::operand(cx, written)?;
        Ok(Argument {
            is_borrow: true,
            ..Argument::receiver(cx, operand, written)?
        })
    }
}

/// Parses an item once for each condition. Its tokens all point at `tokens`.
pub(super) fn syntax(
    cx: &mut Context<'_>,
    item: &Item,
    tokens: Tokens<'_>,
) -> Result<Rc<syn::Item>> {
    if let Some((_, known)) = cx.parsed.iter().find(|(known, _)| known == item) {
        return Ok(Rc::clone(known));
    }
    let read = cx.names.definitions.read(item, tokens.span());
    let syntax = Rc::new(read.map_err(|why| blocked::unreadable(item.name(), &why, tokens))?);
    cx.parsed.push((item.clone(), Rc::clone(&syntax)));
    Ok(syntax)
}

/// The types of a function's parameters, `self` included, as far as they are known before a call.
pub(super) fn parameter_types(
    cx: &mut Context<'_>,
    callee: &Callee,
    tokens: Tokens<'_>,
) -> Result<Vec<Option<Hint>>> {
    let syn::Item::Fn(function) = &*syntax(cx, &callee.item, tokens)? else {
        return Ok(Vec::new());
    };
    let scope = generics::scope(cx, callee, Some(&function.sig), &[], tokens)?;
    let each = function.sig.inputs.iter().map(|input| match input {
        FnArg::Receiver(_) => None,
        FnArg::Typed(typed) => Some(Hint::new(&typed.ty, &scope)),
    });
    Ok(each.collect())
}

/// Those of `callees` that take these arguments, which must be one.
pub(super) fn choose(
    cx: &mut Context<'_>,
    callees: Vec<Callee>,
    arguments: &[Argument],
    tokens: Tokens<'_>,
) -> Result<Option<Callee>> {
    let mut fitting = Vec::new();
    for callee in callees {
        let types = parameter_types(cx, &callee, tokens)?;
        let fits = |cx: &mut Context<'_>, ty: &Option<Hint>, argument: &Argument| {
            ty.as_ref()
                .is_none_or(|ty| hints::may_have(cx, &argument.value, ty))
        };
        let is_inherent = generics::trait_of(cx, &callee).is_none();
        if generics::applies(cx, &callee, tokens)?
            && (is_inherent
                || types
                    .iter()
                    .zip(arguments)
                    .all(|(ty, argument)| fits(cx, ty, argument)))
        {
            let spell = |ty: &Option<Hint>| ty.as_ref().map(|ty| ty.identity(cx));
            fitting.push((types.iter().map(spell).collect::<Vec<_>>(), callee));
        }
    }
    let trait_of = |callee: &Callee| generics::trait_of(cx, callee);
    if let [(types, first), others @ ..] = &fitting[..]
        && others.iter().any(|(other_types, other)| {
            other_types != types || trait_of(first).is_none() || trait_of(first) != trait_of(other)
        })
    {
        let name = first.item.name();
        return Err(Error::new(
            tokens,
            format!("conditions cannot tell which of several `{name}` this is"),
            "give each literal argument a suffix, as in `1_u8`, or name the trait, as in `Trait::method(x)`",
        ));
    }
    let mut callees: Vec<Callee> = fitting.into_iter().map(|(_, callee)| callee).collect();
    if callees.len() > 1 {
        let position = among_twins(cx, &callees, tokens)?;
        callees.swap(0, position);
    }
    Ok(callees.into_iter().next())
}

/// Which to follow of several impls that differ only by references.
fn among_twins(cx: &mut Context<'_>, callees: &[Callee], tokens: Tokens<'_>) -> Result<usize> {
    let mut items = Vec::new();
    for callee in callees {
        items.push(syntax(cx, &callee.item, tokens)?);
    }
    let functions = items.iter().filter_map(|item| match &**item {
        syn::Item::Fn(function) => Some(function),
        _ => None,
    });
    let own = callees[0].self_type.as_ref().and_then(|ty| ty.own(cx));
    let type_name = own.as_ref().map_or("Self", |own| own.name());
    twins::worker(&Vec::from_iter(functions), type_name).ok_or_else(|| {
        let places = callees.iter().map(|callee| callee.item.location().to_string());
        let problem = format!(
            "conditions cannot tell which `{}` this is, as its impls differ only by `&` but have different bodies ({})",
            callees[0].item.name(),
            Vec::from_iter(places).join(", ")
        );
        let help = "use the fields, or let one impl call the other, as in `*self + *other`";
        Error::new(tokens, problem, help)
    })
}

/// The result of a call. Where the function panics, so does the caller.
pub(super) fn call(
    cx: &mut Context<'_>,
    callee: &Callee,
    arguments: Vec<Argument>,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let (name, syntax) = (callee.item.name(), syntax(cx, &callee.item, tokens)?);
    let syn::Item::Fn(function) = &*syntax else {
        return Err(blocked::at_item(
            &callee.item,
            "has no body that can be read",
            tokens,
        ));
    };
    refuse_signature(&callee.item, &function.sig, tokens)?;
    if function.sig.inputs.len() != arguments.len() {
        let wanted = function.sig.inputs.len();
        return Err(wrong_arity(
            &format!("`{name}`"),
            wanted,
            arguments.len(),
            tokens,
        ));
    }
    if is_past_bound(cx, &callee.item) {
        if !cx.flow.is_unreachable() {
            cx.stop_at_bound();
        }
        return Ok(Symbol::Never);
    }
    let values: Vec<&Symbol> = arguments.iter().map(|argument| &argument.value).collect();
    let environment = Environment {
        types: generics::scope(cx, callee, Some(&function.sig), &values, tokens)?,
        body: Some(Rc::new(Body::new(cx, callee, Some(&function.sig), tokens)?)),
        can_return: true,
        ..Environment::default()
    };
    enter(cx, &callee.item, environment, tokens, |cx| {
        for (input, argument) in function.sig.inputs.iter().zip(arguments) {
            cx.nested(input, |cx| bind(cx, input, argument))?;
        }
        let run = |cx: &mut Context<'_>| statements::block(cx, &function.block);
        let syn::ReturnType::Type(_, ty) = &function.sig.output else {
            return run(cx);
        };
        let result = hints::written(cx, ty);
        cx.environment.result = Some(result.clone());
        hints::with_hint(cx, hints::tail(&function.block), &result, run)
    })
}

/// Runs the body of a function or a constant.
pub(super) fn enter(
    cx: &mut Context<'_>,
    item: &Item,
    environment: Environment,
    tokens: Tokens<'_>,
    run: impl FnOnce(&mut Context<'_>) -> Result<Symbol>,
) -> Result<Symbol> {
    if cx.frames.len() >= MAX_CALL_DEPTH {
        let problem = format!("calls and constants are nested more than {MAX_CALL_DEPTH} deep");
        return Err(Error::new(
            tokens,
            problem,
            "use one that is nearer to the result",
        ));
    }
    cx.frames.push(Frame {
        item: item.clone(),
        is_uncertain: cx.flow.is_uncertain(),
        recursions: 0,
    });
    let result = cx.within(environment, |cx| {
        cx.nested(&proc_macro2::TokenStream::new(), |cx| {
            flow::activation(cx, tokens, run)
        })
    });
    cx.frames.pop();
    result.map_err(|error| match cx.frames.is_empty() {
        true => blocked::on_call(error, item, tokens),
        false => error,
    })
}

fn is_past_bound(cx: &mut Context<'_>, item: &Item) -> bool {
    let Some(first) = cx.frames.iter().position(|frame| frame.item == *item) else {
        return false;
    };
    if cx.flow.is_unreachable() {
        return true;
    }
    let is_uncertain = cx.flow.is_uncertain();
    let cycle = &mut cx.frames[first..];
    let depth = cycle[1..].iter().filter(|frame| frame.is_uncertain).count();
    if let Some(caller) = cycle.iter_mut().rfind(|frame| frame.item == *item) {
        caller.recursions += 1;
        if caller.recursions > 1 && !cx.branching.contains(item) {
            cx.branching.push(item.clone());
        }
    }
    let bound = match cx.branching.contains(item) {
        true => BRANCHING_RECURSION,
        false => RECURSION,
    };
    is_uncertain && depth >= bound
}

fn refuse_signature(item: &Item, signature: &syn::Signature, tokens: Tokens<'_>) -> Result<()> {
    let obstacle = match &signature.output {
        _ if signature.asyncness.is_some() => "is `async`",
        _ if matches!(signature.safety, syn::Safety::Unsafe(_)) => "is `unsafe`",
        syn::ReturnType::Type(_, ty) if generics::mentions(ty, &|word| word == "mut") => {
            "returns a `&mut`, which conditions cannot follow"
        }
        _ => {
            let is_object = |input: &FnArg| generics::mentions(input, &|word| word == "dyn");
            match signature.inputs.iter().any(is_object) {
                true => "takes a trait object, whose methods are chosen only when it runs",
                false => return Ok(()),
            }
        }
    };
    Err(blocked::at_item(item, obstacle, tokens))
}

fn bind(cx: &mut Context<'_>, input: &FnArg, argument: Argument) -> Result<()> {
    let ty = match input {
        FnArg::Typed(typed) => Some(&*typed.ty),
        FnArg::Receiver(receiver) => match &receiver.kind {
            ReceiverKind::Typed(_, ty) => Some(&**ty),
            _ => None,
        },
    };
    let is_mutable = match (input, ty) {
        (_, Some(syn::Type::Reference(reference))) => reference.mutability.is_some(),
        (FnArg::Receiver(receiver), None) => {
            matches!(receiver.kind, ReceiverKind::Reference(_, _, Some(_)))
        }
        _ if argument.is_borrow => return Err(places::lost_borrow(input)),
        _ => false,
    };
    if let Some(ty) = ty {
        let ty = hints::written(cx, ty);
        hints::ascribe(cx, &argument.value, &ty);
    }
    let value = match is_mutable {
        true => argument.operand.into_place(cx, input)?.borrowed(),
        false => argument.value,
    };
    match input {
        FnArg::Receiver(receiver) => {
            let value = places::variable(cx, receiver.mutability.is_some(), value);
            cx.environment.locals.push(("self".to_owned(), value));
            Ok(())
        }
        FnArg::Typed(typed) => patterns::pattern(cx, &typed.pat, &value).map(|_: Term| ()),
    }
}
