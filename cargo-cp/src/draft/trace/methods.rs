//! Finds out whose method is called, and walks its arguments.

use std::borrow::Cow;
use std::rc::Rc;

use cp_lang::tokens::unraw;
use cp_source::Associated;
use quote::ToTokens;
use syn::Expr;

use super::branches::Exit;
use super::calls::takes_mutable_self;
use super::changes::is_changing;
use super::expressions::{list, text};
use super::value::Binder;
use super::{BinderKind, PAYLOAD, Source, Tracer, Value};
use crate::draft::code::Ty;

impl Tracer<'_> {
    pub(super) fn method_call(&mut self, call: &syn::ExprMethodCall) -> Value {
        let name = unraw(&call.method);
        let is_handled = ["or", "is_", "unwrap_or", "map_or"]
            .iter()
            .any(|it| name.starts_with(it));
        let receiver = self.handling(is_handled, |tracer| tracer.value(&call.receiver));
        if let Some((found, ty)) = self.own_method(&receiver, &name, call.args.len()) {
            let mut arguments = self.values(&call.args);
            let is_open = found.item.visibility().includes(&self.view.home);
            let written = (receiver
                .source
                .as_ref()
                .zip(list(&arguments))
                .filter(|_| is_open))
            .map(|(receiver, list)| receiver.then(&format!(".{}({list})", call.method)));
            let is_direct = *receiver.ty.referent() == ty;
            arguments.insert(
                0,
                if is_direct {
                    receiver
                } else {
                    receiver.forgotten().with(None, ty.clone())
                },
            );
            let result = self.own_call(&found, Some(&ty), &arguments, written, call);
            let syntax = self.view.code.syntax(&found.item);
            if syntax.is_ok_and(|it| it.function().is_some_and(takes_mutable_self)) {
                self.change(&call.receiver, &Value::from(&arguments));
            }
            return result;
        }
        let start = self.found.branches.len();
        let arguments: Vec<Value> = (call.args.iter())
            .map(|it| self.argument(it, &receiver, &name))
            .collect();
        if matches!(name.as_str(), "any" | "all") && list(&arguments).is_some() {
            self.cover(start);
        }
        let types = call
            .turbofish
            .iter()
            .flat_map(|it| &it.args)
            .filter_map(|it| match it {
                syn::GenericArgument::Type(ty) => Some(self.ty(ty)),
                _ => None,
            });
        let stated = types.last().or_else(|| {
            self.stated
                .clone()
                .filter(|_| ["parse", "sum", "product"].contains(&name.as_str()))
        });
        let turbofish = match stated.as_ref().and_then(|ty| self.view.written(ty)) {
            Some(ty) => format!("::<{ty}>"),
            None => text(&call.turbofish),
        };
        let mut result = self.standard(&receiver, &name, &turbofish, &arguments, call);
        match (name.as_str(), stated) {
            ("parse", Some(ty)) => result = self.parsed(result, &receiver, ty, call),
            // No condition can say this without the type, so guesses have to stand in.
            ("parse" | "sum" | "product", None) => result.source = None,
            ("collect", Some(ty)) if ty.element() == Some(&Ty::Unknown) && !ty.is_hashed() => {
                result.ty = self
                    .view
                    .code
                    .item_of(&receiver.ty)
                    .unwrap_or_default()
                    .in_vec();
            }
            ("collect" | "sum" | "product", Some(ty)) => result.ty = ty,
            _ => {}
        }
        match self.variable(&text(&call.receiver)) {
            Some(variable) if name == "next" && receiver.source.is_some() => {
                variable.value.taken += 1
            }
            _ if is_changing(&name) => self.change(&call.receiver, &Value::from(&arguments)),
            _ => {}
        }
        result
    }

    /// The user's method, and the type that has it.
    fn own_method(&self, receiver: &Value, name: &str, count: usize) -> Option<(Associated, Ty)> {
        let (code, scope) = (self.view.code, &self.call().names.scope);
        let types = std::iter::successors(Some(receiver.ty.clone()), |it| code.dereferenced(it));
        let found = types
            .take(4)
            .find_map(|ty| Some((code.members(scope, &ty, name).into_iter().next()?, ty)));
        if found.is_some() || *receiver.ty.referent() != Ty::Unknown {
            return found;
        }
        // Of an unknown type, a method that only one type of the crate has is taken to be that.
        let index = code.index(scope);
        let mut named = index
            .functions
            .iter()
            .filter(|it| it.item.name() == name && it.std_trait().is_none());
        let (only, None) = (named.next()?, named.next()) else {
            return None;
        };
        let signature = code.syntax(&only.item).ok()?.function()?.sig.clone();
        let ty = Ty::Own(only.parent()?.clone(), Vec::new());
        let found = Associated {
            item: only.item.clone(),
            block: only.block.clone(),
        };
        (receiver.source.is_none()
            && signature.receiver().is_some()
            && signature.inputs.len() == count + 1)
            .then_some((found, ty))
    }

    /// An argument of a method of `std`. A closure is applied to the receiver's items or content.
    fn argument(&mut self, argument: &Expr, receiver: &Value, method: &str) -> Value {
        let closure = match argument {
            Expr::Closure(closure) => Cow::Borrowed(closure),
            Expr::Path(path) if self.is_own_function(path) => {
                Cow::Owned(syn::parse_quote!(|it| #path(it)))
            }
            _ => return self.value(argument),
        };
        let item = self.view.code.item_of(&receiver.ty);
        if receiver.ty.is_text() {
            let characters = self.standard(receiver, "chars", "", &[], argument);
            let written = self.closure(
                &closure,
                Some((BinderKind::Any, &characters, &Ty::Primitive("char"))),
            );
            // Text takes several kinds of pattern, so the closure has to state its type.
            let stated = written
                .source
                .as_ref()
                .map(|it| Source::atom(it.text.replacen("| ", ": char| ", 1)));
            written.with(stated, Ty::BOOL)
        } else if let Some(item) = item {
            let is_lent = [
                "filter",
                "find",
                "rfind",
                "take_while",
                "skip_while",
                "inspect",
            ]
            .contains(&method)
                || method.ends_with("_by_key");
            let (kind, item) = if is_lent {
                (BinderKind::Find, item.shared())
            } else {
                (BinderKind::Any, item)
            };
            self.bound_items(receiver);
            self.loops += 1;
            let written = self.closure(&closure, Some((kind, receiver, &item)));
            self.loops -= 1;
            written
        } else if receiver.ty.payload().is_some()
            && [
                "map",
                "and_then",
                "map_or",
                "is_some_and",
                "is_none_or",
                "is_ok_and",
            ]
            .contains(&method)
        {
            self.closure(&closure, Some((BinderKind::Match, receiver, &receiver.ty)))
        } else {
            let unknown = receiver.forgotten();
            self.closure(&closure, Some((BinderKind::Any, &unknown, &Ty::Unknown)))
        }
    }

    fn is_own_function(&self, path: &syn::ExprPath) -> bool {
        let is_variable = self
            .call()
            .variables
            .iter()
            .any(|it| path.path.is_ident(&it.name));
        !is_variable
            && matches!(self.named(&path.path, cp_source::Namespace::Value), super::paths::Named::Own(found, _) if found.item.kind() == cp_source::Kind::Function)
    }

    /// `text.parse::<T>()`, which for a type of the user's is its `from_str`.
    fn parsed(&mut self, result: Value, text: &Value, ty: Ty, at: &dyn ToTokens) -> Value {
        let parser = match &ty {
            Ty::Own(item, _) => self.view.code.std_method(item, "FromStr", "from_str"),
            _ => None,
        };
        match parser {
            Some(it) => self.own_call(
                &Associated {
                    item: it.item,
                    block: it.block,
                },
                Some(&ty),
                std::slice::from_ref(text),
                None,
                at,
            ),
            None => Value {
                ty: ty.or_error(Ty::Unknown),
                ..result
            },
        }
    }

    /// The content of an `Option` or a `Result`, where the function ends in this way without one.
    pub(super) fn unwrapped(&mut self, value: &Value, exit: Exit, at: &dyn ToTokens) -> Value {
        let ty = value.ty.referent().payload().cloned().unwrap_or_default();
        if let Some(payload) = value.part(PAYLOAD) {
            return payload.clone();
        }
        let (Some(source), Some(_)) = (&value.source, value.ty.referent().payload()) else {
            if self
                .found
                .branches
                .iter()
                .all(|it| it.depth <= self.calls.len())
            {
                self.untraced(value, at);
            }
            return value.forgotten().with(None, ty);
        };
        let (variant, test, names) = match value.ty.is_option() {
            true => (
                "Some",
                ".is_none()",
                [
                    if value.name.contains("checked_") {
                        "overflows"
                    } else {
                        "missing"
                    },
                    "present",
                ],
            ),
            false => ("Ok", ".is_err()", ["invalid", "valid"]),
        };
        let truth = Value::from([value]).with(Some(source.then(test)), Ty::BOOL);
        let truth = self.case(truth, value, names, at);
        self.exits_if(&truth, true, exit, at);
        let name = self.fresh("it");
        let is_lent = self.view.code.is_moved(&ty);
        let variable = if is_lent {
            Source::atom(&name).prefixed('*')
        } else {
            Source::atom(&name)
        };
        let mut payload = Value::from([value]).with(Some(variable), ty);
        payload.binders.push(Rc::new(Binder {
            kind: BinderKind::Match,
            subject: value.clone(),
            pattern: format!("{variant}(«{}{name}»)", if is_lent { "ref " } else { "" }),
            name: String::new(),
        }));
        payload.scaled_by_itself()
    }
}
