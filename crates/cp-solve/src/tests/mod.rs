//! Tests from Rust source to solved inputs.

mod edges;
mod floats;
mod regex;
mod scalars;
mod sequences;
mod sets;
mod strings;
mod unicode;
mod windows;

use std::sync::Arc;
use std::time::Duration;

use crate::*;
use cp_ir::types::TypeId;
use cp_lang::conditions::ConditionBuilder;
use cp_lang::value::to_rust;

/// A scope with the parameters of a signature such as `a: u8, b: &str`, and their types.
pub(crate) fn scope(signature: &str) -> (ConditionBuilder, Vec<TypeId>) {
    set_worker_program(cp_worker::command);
    let function: syn::ItemFn = syn::parse_str(&format!("fn f({signature}) {{}}")).unwrap();
    let (mut scope, mut types) = (ConditionBuilder::default(), Vec::new());
    for input in &function.sig.inputs {
        let syn::FnArg::Typed(typed) = input else {
            panic!()
        };
        let (name, ty) = (&typed.pat, scope.resolve(&typed.ty).unwrap());
        scope.parameter(&quote::quote!(#name).to_string(), Some(ty));
        types.push(ty);
    }
    (scope, types)
}

pub(crate) fn expression(source: &str) -> syn::Expr {
    syn::parse_str(source).unwrap()
}

/// The simplest input as Rust, "conflict" or "bounded".
fn solve_in((mut scope, types): (ConditionBuilder, Vec<TypeId>), condition: &str) -> String {
    let id = scope
        .condition(&expression(condition))
        .unwrap_or_else(|error| panic!("{condition}: {error}"));
    let conditions = Arc::new(scope.finish());
    let outcome = with_solver(
        Arc::clone(&conditions),
        Duration::from_secs(60),
        move |solver| {
            Ok::<_, Stop>(match solver.check(&[id])? {
                Answer::Satisfiable => Ok(solver.simplest(&[id])?),
                Answer::Conflict(_) if solver.take_bounded_verdicts().is_empty() => Err("conflict"),
                Answer::Conflict(_) => Err("bounded"),
            })
        },
    );
    let inputs = match outcome
        .and_then(|inner| inner)
        .unwrap_or_else(|stop| panic!("{condition}: {stop:?}"))
    {
        Ok(inputs) => inputs,
        Err(verdict) => return verdict.to_owned(),
    };
    assert!(conditions.holds(id, &inputs), "{condition}");
    let written = inputs
        .iter()
        .zip(&types)
        .map(|(value, ty)| to_rust(value.as_ref().unwrap(), *ty, &conditions.types).unwrap());
    written.collect::<Vec<_>>().join(", ")
}

#[track_caller]
pub(crate) fn assert_solves(signature: &str, cases: &[(&str, &str)]) {
    let wrong: Vec<String> = (cases.iter())
        .filter_map(|(condition, expected)| {
            let found = solve_in(scope(signature), condition);
            (found != *expected).then(|| format!("{condition}: expected {expected}, found {found}"))
        })
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[track_caller]
fn assert_refuses(signature: &str, cases: &[(&str, &str)]) {
    for (condition, expected) in cases {
        let message = scope(signature)
            .0
            .condition(&expression(condition))
            .unwrap_err()
            .to_string();
        assert!(message.contains(expected), "{condition}: {message}");
        assert!(
            message.lines().last().unwrap().starts_with("help: "),
            "{condition}: {message}"
        );
    }
}
