//! Calls of the user's functions, which are walked too.

use cp_formats::identifier;
use cp_lang::tokens::unraw;
use cp_source::{Associated, Item, Kind, Namespace};
use quote::ToTokens;
use syn::{Expr, FnArg, ReturnType};

use super::expressions::{list, positional, text};
use super::paths::{Named, typed};
use super::sizes::takes_size;
use super::{Call, PAYLOAD, Source, Tracer, Value, Variable};
use crate::draft::code::{Callable, Names, Ty};

/// Calls within each other that are walked.
const MAX_DEPTH: usize = 10;

impl Tracer<'_> {
    /// Walks a function that the test calls, and gives its result.
    pub fn walk(&mut self, callable: &Callable, arguments: &[Value]) -> Value {
        let (item, names) = (&callable.function.item, callable.names.clone());
        let result = self
            .body(item, names, arguments)
            .unwrap_or_else(|| Value::from(arguments));
        Value {
            ty: callable.output.clone(),
            ..result
        }
    }

    /// Walks a method that changes `receiver`, which then is known no more. With `is_repeated`,
    /// it is called for each item of its one argument.
    pub fn apply(
        &mut self,
        method: &Callable,
        receiver: Value,
        arguments: &[Value],
        is_repeated: bool,
    ) -> Value {
        let changed =
            Value::from(arguments.iter().chain([&receiver])).with(None, receiver.ty.clone());
        let item = |(_, ty): &(String, Ty)| Value::from(arguments).with(None, ty.clone());
        let arguments = match is_repeated {
            true => method.parameters[1..].iter().map(item).collect(),
            false => arguments.to_vec(),
        };
        self.walk(method, &[vec![receiver], arguments].concat());
        changed
    }

    /// Walks something that stands in `item`. `None` if that is too deep, or is being walked already.
    pub(super) fn within<T>(
        &mut self,
        item: &Item,
        names: Names,
        output: Ty,
        walk: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        if self.calls.len() >= MAX_DEPTH || self.calls.iter().any(|it| it.function == *item) {
            return None;
        }
        self.calls.push(Call {
            function: item.clone(),
            names,
            variables: Vec::new(),
            output,
            returned: Vec::new(),
            checks: Vec::new(),
            path_start: self.path.len(),
        });
        let result = walk(self);
        self.calls.pop();
        Some(result)
    }

    fn body(&mut self, item: &Item, mut names: Names, arguments: &[Value]) -> Option<Value> {
        let syntax = self.view.code.syntax(item).ok()?;
        let function = syntax.function()?;
        names.scope = syntax.scope.clone();
        self.found.walked.push(item.clone());
        let inputs = || function.sig.inputs.iter().zip(arguments);
        for (input, argument) in inputs() {
            if let (FnArg::Typed(input), false) = (input, argument.ty == Ty::Unknown) {
                names.unify(&function.sig.generics, &input.ty, &argument.ty);
            }
        }
        let output = match &function.sig.output {
            ReturnType::Type(_, ty) => self.view.code.ty(ty, &names),
            ReturnType::Default => Ty::Tuple(Vec::new()),
        };
        let is_handled = self
            .calls
            .last()
            .is_some_and(|it| it.output.payload().is_none());
        self.handling(is_handled, |tracer| {
            tracer.within(item, names, output.clone(), |tracer| {
                inputs().for_each(|(input, argument)| tracer.parameter(input, argument));
                let value = tracer.block(&function.block);
                typed(tracer.result(value, &function.sig.ident), output)
            })
        })
    }

    fn parameter(&mut self, input: &FnArg, argument: &Value) {
        match input {
            FnArg::Typed(input) => {
                let ty = self.ty(&input.ty);
                let is_vague = |ty: &Ty| matches!(ty.referent(), Ty::Opaque(_) | Ty::Iterator(_));
                let value = if is_vague(&ty) {
                    argument.clone()
                } else {
                    typed(argument.clone(), ty)
                };
                self.bind(&input.pat, value);
            }
            FnArg::Receiver(receiver) => {
                let is_borrowed = matches!(receiver.kind, syn::ReceiverKind::Reference(..));
                let value = if is_borrowed {
                    argument.plain().borrowed()
                } else {
                    argument.plain()
                };
                let (name, is_mutable) = ("self".to_owned(), text(receiver).contains("mut"));
                self.call_mut().variables.push(Variable {
                    name,
                    value,
                    is_mutable,
                });
            }
        }
    }

    /// What the present call gives, if its body ends with `last`.
    fn result(&mut self, last: Value, name: &syn::Ident) -> Value {
        let Call {
            returned, checks, ..
        } = self.call();
        let mut result = Value::from(returned.iter().chain(checks).chain([&last]));
        result.binders.clone_from(&last.binders);
        match (
            returned.is_empty(),
            checks.is_empty() || self.call().output.payload().is_none(),
        ) {
            (true, true) => return last,
            (true, false) => result.parts = last.parts,
            (false, _) => result.binders.clear(),
        }
        // Where a failure is handled, as by trying another parser, what matters is to get past the checks.
        let traced: Vec<&Value> = checks.iter().filter(|it| it.source.is_some()).collect();
        if self.is_handled && traced.len() > 1 {
            let passes = Source::all(traced.iter().filter_map(|it| it.source.clone()));
            let truth = Value {
                source: passes,
                ..Value::from(traced)
            };
            let word = identifier(&unraw(name), "it");
            self.case(
                truth.clone(),
                &truth,
                [&format!("fits_{word}"), "other"],
                name,
            );
        }
        result
    }

    /// A call of the user's function. `written` is that call in the test's terms, if it can be made.
    pub(super) fn own_call(
        &mut self,
        found: &Associated,
        ty: Option<&Ty>,
        arguments: &[Value],
        written: Option<Source>,
        at: &dyn ToTokens,
    ) -> Value {
        let names = match (&found.block, ty) {
            (Some(block), Some(ty)) => self.view.code.in_impl(block, ty),
            _ => Names::at(found.item.scope()),
        };
        if self.calls.iter().any(|it| it.function == found.item) {
            self.bound_recursion(arguments, &text(at));
        }
        let inputs = Value::from(arguments);
        let walked = self
            .body(&found.item, names, arguments)
            .unwrap_or_else(|| inputs.forgotten());
        let name = identifier(found.item.name().trim_start_matches("get_"), "it");
        match (&walked.source, written) {
            (Some(source), _) if source.is_name() || walked.logic.is_some() => walked,
            (Some(_), _) => walked.named(name),
            // The function under test would take its own conditions along when it changes.
            (None, Some(written))
                if self.calls[0].function != found.item && walked.ty.number().is_some() =>
            {
                Value {
                    scale: walked.scale,
                    ..inputs.with(Some(written), walked.ty).named(name)
                }
            }
            (None, _) => Value {
                origins: walked.origins | inputs.origins,
                ..walked
            },
        }
    }

    pub(super) fn function_call(&mut self, call: &syn::ExprCall) -> Value {
        let arguments = self.values(&call.args);
        let mut inputs = Value::from(&arguments);
        let callee = match &*call.func {
            Expr::Path(it) if it.qself.is_none() && self.variable(&text(it)).is_none() => it,
            other => return Value::from([&self.value(other), &inputs]),
        };
        let called =
            |path: Option<String>| Some(Source::atom(format!("{}({})", path?, list(&arguments)?)));
        match self.named(&callee.path, Namespace::Value) {
            Named::Own(found, ty) if found.item.kind() == Kind::Function => {
                let written = called(self.path_to(&found.item, ty.as_ref()));
                self.own_call(&found, ty.as_ref(), &arguments, written, call)
            }
            Named::Own(Associated { item, .. }, ty) if item.kind() == Kind::Struct => {
                let ty = ty
                    .unwrap_or_else(|| self.view.code.named_type(&callee.path, &self.call().names));
                Value {
                    parts: positional(arguments),
                    ..inputs.with(None, ty)
                }
            }
            Named::Own(Associated { item, .. }, ty) => {
                let source = called(self.view.path(&item));
                let parts = positional(arguments)
                    .into_iter()
                    .map(|(name, it)| (format!("{}.{name}", item.name()), it));
                let name = identifier(item.name(), "it");
                Value {
                    parts: parts.collect(),
                    ..inputs.with(source, ty.unwrap_or_default()).named(name)
                }
            }
            Named::Standard(path, ty) => {
                let name = path.rsplit("::").next().unwrap_or_default();
                if takes_size(name) {
                    self.bound_size(&inputs);
                    inputs.scale.clear();
                }
                self.hands_over(&ty, name, &arguments);
                let first = arguments.first().cloned().unwrap_or_default();
                let source = called(Some(path.clone()));
                match (name, &arguments[..]) {
                    ("Some" | "Ok", [payload]) => {
                        let ty = if name == "Ok" {
                            first.ty.or_error(Ty::Unknown)
                        } else {
                            first.ty.optional()
                        };
                        let parts = vec![(PAYLOAD.to_owned(), payload.clone())];
                        Value {
                            parts,
                            ..inputs
                                .with(source.filter(|_| payload.origins == 0), ty)
                                .named(&payload.name)
                        }
                    }
                    ("min" | "max", [a, b]) if path.contains("cmp") => {
                        self.standard(a, name, "", std::slice::from_ref(b), call)
                    }
                    ("try_from" | "from_str_radix", _) => {
                        inputs.with(source, ty.or_error(Ty::Unknown))
                    }
                    ("from", _) => Value {
                        number: first.number,
                        ..inputs.with(source, ty).named(first.name)
                    },
                    ("new" | "default" | "with_capacity", _) => inputs.with(
                        source.filter(|_| {
                            ty.parts().is_empty() && !arguments.is_empty() && name == "new"
                        }),
                        ty,
                    ),
                    _ if ty.is_hashed() => inputs.with(source, ty),
                    _ => inputs.with(source, Ty::Unknown),
                }
            }
            Named::Unknown => inputs,
        }
    }
}

/// Whether a function changes its receiver.
pub(super) fn takes_mutable_self(function: &syn::ItemFn) -> bool {
    (function.sig.receiver())
        .is_some_and(|it| matches!(it.kind, syn::ReceiverKind::Reference(_, _, Some(_))))
}
