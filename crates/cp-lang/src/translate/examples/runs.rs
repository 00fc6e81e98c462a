//! Writes out the items of a collection that a failing test printed in short.
//!
//! `[vec![7; 3], vec![1]].concat()` becomes `[7, 7, 7, 1]`. These are the forms that
//! [`value`](crate::value) uses for long runs, and conditions do not support them.

use proc_macro2::Literal;
use quote::ToTokens;
use syn::{Expr, ExprLit, Lit, Pat, RangeLimits, parse_quote};

use crate::translate::expressions::bare;

/// More would take too long to pin.
const MOST_ITEMS: usize = 5_000;

/// `None` for any other expression. `length` is that of the array which it is to give, if any.
pub(super) fn written_out(value: &Expr, length: Option<usize>) -> Option<Expr> {
    let (items, set) = match value {
        Expr::MethodCall(call) if call.method == "concat" || call.method == "collect" => {
            let target = call.turbofish.to_token_stream().into_iter();
            let mut target = target.filter(|word| word.to_string().ends_with("Set"));
            (items(value)?, target.next())
        }
        Expr::Call(call) if is_call_of(call, "from_fn") => {
            (by_index(call.args.first()?, length?)?, None)
        }
        _ => return None,
    };
    Some(match set {
        Some(set) => parse_quote!(#set::from([#(#items),*])),
        None => parse_quote!([#(#items),*]),
    })
}

/// What is leaked to get a `'static` reference.
pub(super) fn leaked(value: &Expr) -> Option<&Expr> {
    match value {
        Expr::MethodCall(call) if call.method == "leak" => Some(&call.receiver),
        Expr::Call(call) if is_call_of(call, "leak") => match call.args.first()? {
            Expr::Call(boxed) if is_call_of(boxed, "new") => boxed.args.first(),
            _ => None,
        },
        _ => None,
    }
}

fn items(value: &Expr) -> Option<Vec<Expr>> {
    let repeated =
        |item: &Expr, count: usize| (count <= MOST_ITEMS).then(|| vec![item.clone(); count]);
    let all = match bare(value) {
        Expr::Array(array) => array.elems.iter().cloned().collect(),
        Expr::Repeat(repeat) => repeated(&repeat.expr, number(&repeat.len)?)?,
        Expr::Macro(call) if call.mac.path.is_ident("vec") => {
            let content = &call.mac.tokens;
            items(&syn::parse2(quote::quote!([#content])).ok()?)?
        }
        Expr::Range(_) => stepped(value, 1)?,
        Expr::Call(call) if is_call_of(call, "empty") && call.args.is_empty() => Vec::new(),
        Expr::Call(call) if is_call_of(call, "map") => {
            match (call.args.first()?, call.args.get(1)?) {
                (range, Expr::Closure(closure))
                    if matches!(closure.inputs.first()?, Pat::Wild(_)) =>
                {
                    repeated(&closure.body, stepped(range, 1)?.len())?
                }
                _ => return None,
            }
        }
        Expr::MethodCall(call) => match call.method.to_string().as_str() {
            "collect" => items(&call.receiver)?,
            "step_by" => stepped(&call.receiver, number(call.args.first()?)?)?,
            "chain" => [items(&call.receiver)?, items(call.args.first()?)?].concat(),
            "concat" => {
                let mut all = Vec::new();
                for part in items(&call.receiver)? {
                    all.extend(items(&part).filter(|_| all.len() <= MOST_ITEMS)?);
                }
                all
            }
            _ => return None,
        },
        _ => return None,
    };
    (all.len() <= MOST_ITEMS).then_some(all)
}

/// The numbers of a range between literals.
fn stepped(range: &Expr, step: usize) -> Option<Vec<Expr>> {
    let Expr::Range(range) = bare(range) else {
        return None;
    };
    let (start, end): (i128, i128) = (number(range.start.as_ref()?)?, number(range.end.as_ref()?)?);
    let end = end.checked_sub(matches!(range.limits, RangeLimits::HalfOpen(_)).into())?;
    let numbers = (step > 0).then(|| (start..=end).step_by(step).take(MOST_ITEMS + 1))?;
    let literal = |number| syn::parse2(Literal::i128_unsuffixed(number).into_token_stream()).ok();
    numbers.map(literal).collect()
}

/// `|index| match index { 0..=39 => a, _ => b }`, whose ranges follow each other.
fn by_index(closure: &Expr, length: usize) -> Option<Vec<Expr>> {
    let Expr::Closure(closure) = closure else {
        return None;
    };
    let (Expr::Match(body), true) = (&*closure.body, length <= MOST_ITEMS) else {
        return None;
    };
    let mut all = Vec::new();
    for arm in &body.arms {
        let count = match &arm.pat {
            Pat::Wild(_) => length.checked_sub(all.len())?,
            Pat::Range(range) if number(range.start.as_ref()?) == Some(all.len()) => {
                stepped(&Expr::Range(range.clone()), 1)?.len()
            }
            _ => return None,
        };
        all.extend(vec![(*arm.body).clone(); count]);
    }
    Some(all)
}

fn number<N: std::str::FromStr>(literal: &Expr) -> Option<N> {
    match literal {
        Expr::Lit(ExprLit {
            lit: Lit::Int(number),
            ..
        }) => number.base10_digits().parse().ok(),
        _ => literal
            .to_token_stream()
            .to_string()
            .replace(' ', "")
            .parse()
            .ok(),
    }
}

fn is_call_of(call: &syn::ExprCall, name: &str) -> bool {
    matches!(&*call.func, Expr::Path(callee) if callee.path.segments.last().is_some_and(|last| last.ident == name))
}
