//! The methods of `std`: the conditions that they give, and the branches that hide in them.
//!
//! Whether a condition may call one is for the engine to say.

use cp_formats::identifier;
use quote::ToTokens;

use super::branches::Exit;
use super::expressions::list;
use super::literals::integer;
use super::sizes::takes_size;
use super::{PAYLOAD, Source, Test, Tracer, Value, comparison_name};
use crate::draft::code::Ty;

pub(super) fn has(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|it| it == word)
}

/// Methods that give the same thing in another form, so that it keeps its name.
const VIEWS: &str = "iter into_iter chars bytes as_bytes as_str as_ref as_slice as_deref clone to_owned \
    parse trim to_string copied cloned rev peekable enumerate char_indices into collect";

/// Methods of an iterator that go through all of it.
const CONSUMERS: &str = "collect sum product count last fold for_each min max";

impl Tracer<'_> {
    /// What a `for` goes through.
    pub(super) fn iterated(&mut self, collection: &Value) -> Value {
        self.found.has_hash_order |= collection.ty.is_hashed();
        match collection.ty.element() {
            Some(_) if collection.ty.is_reference() => {
                self.standard(collection, "iter", "", &[], &"")
            }
            Some(_) => self.standard(collection, "into_iter", "", &[], &""),
            None => collection.clone(),
        }
    }

    pub(super) fn standard(
        &mut self,
        receiver: &Value,
        name: &str,
        turbofish: &str,
        arguments: &[Value],
        at: &dyn ToTokens,
    ) -> Value {
        let inputs = Value::from([receiver].into_iter().chain(arguments));
        let is_unambiguous = receiver.ty.is_text()
            || receiver.ty.is_reference() && receiver.ty.element().is_some()
            || has("path path_buf", &receiver.ty.referent().word());
        match name {
            // A generic parameter has been given the very type that these convert it to.
            "as_ref" | "borrow" if is_unambiguous => {
                return receiver.clone();
            }
            // A condition could not say which of its targets is meant.
            "as_ref" | "borrow" if receiver.ty.referent().payload().is_none() => {
                return receiver.forgotten().with(None, Ty::Unknown);
            }
            "into" if receiver.source.as_ref().is_some_and(Source::is_name) => {
                return receiver.clone();
            }
            "unwrap" | "expect" => return self.unwrapped(receiver, Exit::Panics, at),
            // Only the failure differs, which no condition looks at.
            "ok" | "ok_or" | "ok_or_else" | "map_err" | "context" | "with_context" | "or_else"
                if receiver.ty.payload().is_some() =>
            {
                let is_kept = name != "ok" && name != "or_else";
                let source = receiver.source.as_ref().filter(|_| name != "or_else");
                let source = source.map(|it| {
                    if is_kept {
                        it.clone()
                    } else {
                        it.then(".ok()")
                    }
                });
                let ty = if is_kept {
                    receiver.ty.clone()
                } else {
                    self.result_of(receiver, name, arguments)
                };
                return Value {
                    origins: inputs.origins,
                    ..receiver.clone().with(source, ty)
                };
            }
            "is_empty" if receiver.ty.is_text() || receiver.ty.element().is_some() => {
                let length = self.standard(receiver, "len", "", &[], at);
                let truth = self.compare(&length, "==", &integer(0), at);
                let source = receiver.source.as_ref().map(|it| it.then(".is_empty()"));
                return truth.with(source, Ty::BOOL);
            }
            _ => {}
        }
        self.hidden_branches(receiver, name, arguments, at);
        let call = match (name, receiver.taken) {
            (_, 0) => list(arguments).map(|list| format!(".{name}{turbofish}({list})")),
            ("next", taken) => Some(format!(".nth({taken})")),
            (_, taken) => {
                list(arguments).map(|list| format!(".skip({taken}).{name}{turbofish}({list})"))
            }
        };
        let whole = receiver
            .source
            .as_ref()
            .and_then(|it| it.text.strip_suffix(".as_bytes()"));
        let receiver = &match whole.filter(|_| name == "len") {
            Some(text) => receiver
                .clone()
                .with(Some(Source::atom(text)), receiver.ty.clone()),
            None => receiver.clone(),
        };
        let is_typed = receiver.ty != Ty::Unknown || receiver.origins != 0;
        let source = receiver
            .source
            .as_ref()
            .zip(call)
            .filter(|_| is_typed)
            .map(|(it, call)| it.then(&call));
        let ty = self.result_of(receiver, name, arguments);
        let word = identifier(name, "it");
        let named = match name {
            _ if has(VIEWS, name) || receiver.name.len() > 20 => receiver.name.clone(),
            "next" => format!("{}_{}", receiver.name, receiver.taken + 1),
            _ => format!("{}_{word}", receiver.name),
        };
        let mut result = inputs.with(source, ty).named(named);
        if has(
            "len count find rfind position leading_zeros trailing_zeros count_ones ilog2 ilog10",
            name,
        ) || has("min clamp", name) && arguments.last().is_some_and(Value::is_constant)
        {
            result.scale.clear();
        }
        if matches!(result.ty, Ty::Iterator(_)) {
            result.parts.clone_from(&receiver.parts);
            result.parts.retain(|it| it.0 != PAYLOAD);
        }
        if name == "take"
            && !receiver.ty.is_option()
            && receiver.source.is_none() | (receiver.origins == 0)
        {
            result.parts = arguments
                .iter()
                .map(|it| ("end".to_owned(), it.clone()))
                .collect();
        }
        match result.ty == Ty::BOOL {
            true => self.predicate(result, receiver, name, arguments, at),
            false => result,
        }
    }

    fn hidden_branches(
        &mut self,
        receiver: &Value,
        name: &str,
        arguments: &[Value],
        at: &dyn ToTokens,
    ) {
        if takes_size(name) {
            self.bound_size(&arguments.first().cloned().unwrap_or_default());
        } else if has(CONSUMERS, name) && matches!(receiver.ty, Ty::Iterator(_)) {
            self.bound_items(receiver);
        }
        self.found.has_hash_order |= receiver.ty.is_hashed()
            && has(
                "iter into_iter keys values into_keys into_values drain union difference symmetric_difference intersection",
                name,
            );
        self.hands_over(&receiver.ty, name, arguments);
        let is_number = receiver.ty.number().is_some();
        let is_unsigned = receiver.ty.number().is_some_and(|it| it.starts_with('u'));
        match (name, arguments) {
            ("min" | "max" | "clamp" | "abs_diff" | "cmp" | "partial_cmp", _) if is_number => {
                for (other, operator) in arguments.iter().zip(["<", ">"]) {
                    self.compare(&receiver.plain(), operator, &other.plain(), at);
                }
            }
            ("saturating_sub", [other]) if is_unsigned && self.calls.len() <= 2 => {
                drop(self.compare(&receiver.plain(), "<", other, at))
            }
            ("abs" | "unsigned_abs" | "signum", []) if is_number && !receiver.ty.is_float() => {
                self.compare(&receiver.plain(), "<", &integer(0), at);
            }
            (
                "unwrap_or" | "unwrap_or_else" | "unwrap_or_default" | "map_or" | "map_or_else"
                | "map",
                _,
            ) if receiver.ty.payload().is_some() => {
                self.standard(
                    receiver,
                    if receiver.ty.is_option() {
                        "is_none"
                    } else {
                        "is_err"
                    },
                    "",
                    &[],
                    at,
                );
            }
            _ => {}
        }
    }

    /// Notes a hash table that a function of the type `to` goes through, and so shows the order of.
    pub(super) fn hands_over(&mut self, to: &Ty, name: &str, arguments: &[Value]) {
        self.found.has_hash_order |= has("extend from_iter chain zip", name)
            && !to.is_hashed()
            && arguments.iter().any(|it| it.ty.is_hashed());
    }

    fn predicate(
        &mut self,
        truth: Value,
        receiver: &Value,
        name: &str,
        arguments: &[Value],
        at: &dyn ToTokens,
    ) -> Value {
        let argument = arguments.first().filter(|it| {
            !it.source
                .as_ref()
                .is_some_and(|it| it.text.starts_with('|'))
        });
        let word = name.trim_start_matches("is_").trim_start_matches("ascii_");
        let (subject, names) = match (name, argument) {
            ("contains", Some(item)) if receiver.origins == 0 => (
                item,
                [format!("in_{}", receiver.name), "outside".to_owned()],
            ),
            ("is_some", _) => (receiver, ["some", "none"].map(String::from)),
            ("is_none", _) => (receiver, ["none", "some"].map(String::from)),
            ("is_ok", _) => (receiver, ["valid", "invalid"].map(String::from)),
            ("is_err", _) => (receiver, ["invalid", "valid"].map(String::from)),
            ("all" | "any", _) => {
                let what = match self.found.branches.last().map(|it| &it.test) {
                    Some(Test::Case(_, [holds, _])) => holds.clone(),
                    Some(Test::Compare(operator, other)) => {
                        comparison_name(&Value::default(), operator, other, true)
                    }
                    _ => "fitting".to_owned(),
                };
                let opposite = if name == "all" { "not_all" } else { "no" };
                (
                    receiver,
                    [format!("{name}_{what}"), format!("{opposite}_{what}")],
                )
            }
            (_, Some(argument)) => {
                let word = format!("{}_{}", word.replace("contains", "with"), argument.name);
                (
                    receiver,
                    [
                        word.clone(),
                        format!("not_{word}").replace("not_with", "without"),
                    ],
                )
            }
            (_, None) => (receiver, [word.to_owned(), format!("not_{word}")]),
        };
        self.case(truth, subject, [&names[0], &names[1]], at)
    }
}
