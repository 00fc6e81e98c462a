//! Calls of the user's functions, which are walked too, and of macros and closures.

use cp_formats::identifier;
use cp_lang::tokens::unraw;
use cp_source::{Associated, Item, Kind, Namespace};
use quote::ToTokens;
use syn::{Expr, FnArg, ReturnType};

use super::branches::{Exit, negated};
use super::expressions::{list, positional, text};
use super::paths::{Named, typed};
use super::sizes::takes_size;
use super::{BinderKind, Call, PAYLOAD, Source, Tracer, Value, Variable};
use crate::draft::code::{Callable, Names, Ty, arguments_of, matched_by};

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
                        self.standard(a, name, "", &[b.clone()], call)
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
                    _ => inputs.with(source, Ty::Unknown),
                }
            }
            Named::Unknown => inputs,
        }
    }

    /// Walks a closure. Given what it is applied to, the value is the closure as the test writes it,
    /// with the type of its result.
    pub(super) fn closure(
        &mut self,
        closure: &syn::ExprClosure,
        applied: Option<(BinderKind, &Value, &Ty)>,
    ) -> Value {
        let whole = Expr::Closure(closure.clone());
        let cause = applied.map(|it| it.1.forgotten()).unwrap_or_default();
        let returned = self.call().returned.len();
        let mut result = Value::default();
        self.repeated_over(&cause, &whole, |tracer| {
            let mut binder = None;
            for pattern in &closure.inputs {
                match applied.filter(|_| closure.inputs.len() == 1) {
                    Some((BinderKind::Match, subject, _)) => {
                        let variant = if subject.ty.is_option() { "Some" } else { "Ok" };
                        let inner = match pattern {
                            syn::Pat::Type(it) => text(&it.pat),
                            other => text(other),
                        };
                        if let Ok(arm) =
                            syn::parse_str::<syn::Arm>(&format!("{variant}({inner}) => ()"))
                        {
                            binder = tracer
                                .binder(BinderKind::Match, subject, &arm.pat, &subject.ty)
                                .0;
                        }
                    }
                    Some((kind, subject, ty)) => {
                        binder = tracer.binder(kind, subject, pattern, ty).0
                    }
                    None => {
                        let captured =
                            Value::from(tracer.call().variables.iter().map(|it| &it.value));
                        let origins = if applied.is_some() {
                            cause.origins
                        } else {
                            captured.origins
                        };
                        tracer.bind(
                            pattern,
                            Value {
                                origins,
                                scale: cause.scale.clone(),
                                ..Value::default()
                            },
                        );
                    }
                }
            }
            tracer.path.push(Value {
                binds: binder.clone(),
                ..Value::default()
            });
            let body = tracer.handling(true, |tracer| tracer.value(&closure.body));
            result = Value::from([&body]).with(None, body.ty.clone());
            if let (Some(binder), Some(source)) = (binder, &body.source) {
                result
                    .binders
                    .retain(|it| !std::rc::Rc::ptr_eq(it, &binder));
                let mut pattern = binder.pattern_for(&source.text);
                if binder.kind == BinderKind::Match {
                    pattern = pattern[pattern.find('(').map_or(0, |it| it + 1)..pattern.len() - 1]
                        .to_owned();
                }
                let is_closed = result.binders.len() <= binder.subject.binders.len();
                result.source = is_closed.then(|| Source::atom(format!("|{pattern}| {source}")));
            }
            body
        });
        self.call_mut().returned.truncate(returned);
        result
    }

    pub(super) fn macro_call(&mut self, call: &syn::Macro) -> Value {
        if let Some((subject, pattern)) = matched_by(call) {
            let subject = self.handling(true, |tracer| tracer.value(&subject));
            let truth = self.scoped(|tracer| tracer.matches(&subject, &pattern));
            let is_open = truth.binders.len() > subject.binders.len();
            return Value {
                source: truth.source.clone().filter(|_| !is_open),
                binds: None,
                ..truth
            };
        }
        let name = call
            .path
            .segments
            .last()
            .map(|it| unraw(&it.ident))
            .unwrap_or_default();
        if name.starts_with("debug_assert") && self.calls.len() > 1 {
            // Deep in the code it states an invariant, which no input breaks.
            return Value::default();
        }
        let written = arguments_of(call);
        let arguments = self.values(&written);
        let exit = if name == "ensure" {
            Exit::Fails
        } else {
            Exit::Panics
        };
        match (name.trim_start_matches("debug_"), &arguments[..]) {
            ("assert" | "ensure", [truth, ..]) => {
                let truth = self.decided_by(truth.clone(), &written[0]);
                self.exits_if(&truth, false, exit, call);
            }
            (name @ ("assert_eq" | "assert_ne"), [a, b, ..]) => {
                let is_equal = self.compare(a, "==", b, call);
                let truth = if name == "assert_eq" {
                    is_equal
                } else {
                    negated(&is_equal)
                };
                self.exits_if(&truth, false, exit, call);
            }
            ("vec", [_, count]) if call.tokens.to_string().contains(';') => self.bound_size(count),
            _ => self.bound_widths(&text(&call.tokens), &arguments),
        }
        let ty = match name.as_str() {
            "vec" => arguments
                .first()
                .map(|it| it.ty.clone())
                .unwrap_or_default()
                .in_vec(),
            "format" => Ty::string(),
            _ => Ty::Unknown,
        };
        Value::from(&arguments).forgotten().with(None, ty)
    }

    /// A width or a precision, as in `{:width$}`, is a size.
    fn bound_widths(&mut self, call: &str, arguments: &[Value]) {
        if call.contains('$') || call.contains(".*}") {
            let captured = self
                .call()
                .variables
                .iter()
                .filter(|it| call.contains(&format!("{}$", it.name)));
            let sizes = captured.map(|it| &it.value).chain(arguments);
            self.bound_size(&Value::from(
                sizes.filter(|it| *it.ty.referent() == Ty::USIZE),
            ));
        }
    }
}

/// Whether a function changes its receiver.
pub(super) fn takes_mutable_self(function: &syn::ItemFn) -> bool {
    (function.sig.receiver())
        .is_some_and(|it| matches!(it.kind, syn::ReceiverKind::Reference(_, _, Some(_))))
}
