//! Calls of methods, functions and closures.

use crate::error::{Error, Result};
use syn::Expr;
use syn::ext::IdentExt;

use super::Translator;
use super::expressions::{bare, plain_path};
use super::inference::Inferred;
use super::names::{Environment, segments, standard_item};
use super::symbol::{Maybe, Site, Symbol};
use crate::suggest;
use cp_ir::term::{Domain, FloatType, Range, Term};
use cp_ir::types::Type;
use cp_ir::value::IntType;

/// Method names, separated by spaces, for each number of arguments.
pub(super) type Methods = &'static [(usize, &'static str)];

/// What every type has, if it can be compared.
const COMMON_METHODS: Methods = &[
    (0, "clone to_owned as_ref"),
    (1, "eq ne lt le gt ge min max"),
    (2, "clamp"),
];

pub(super) enum Function {
    Closure(Box<syn::ExprClosure>, Environment),
    /// Such as `char::is_alphabetic`.
    Path(syn::Path),
}

pub(super) struct Call<'a> {
    pub(super) name: String,
    pub(super) site: Site<'a>,
    /// Without the receiver.
    pub(super) arguments: Vec<(Symbol, Site<'a>)>,
    /// The type in `parse::<T>` and the like.
    pub(super) generic: Option<&'a syn::Type>,
}

impl<'a> Call<'a> {
    pub(super) fn new(name: &str, site: Site<'a>, arguments: Vec<(Symbol, Site<'a>)>) -> Call<'a> {
        Call {
            name: name.to_owned(),
            site,
            arguments,
            generic: None,
        }
    }
}

fn arity(methods: Methods, name: &str) -> Option<usize> {
    let lists_name =
        |names: &str| names.contains(name) && names.split(' ').any(|known| known == name);
    methods
        .iter()
        .find(|(_, names)| lists_name(names))
        .map(|&(arity, _)| arity)
}

fn names(methods: Methods) -> impl Iterator<Item = &'static str> {
    methods.iter().flat_map(|(_, names)| names.split(' '))
}

fn wrong_arity(what: &str, wanted: usize, found: usize, site: Site<'_>) -> Error {
    let plural = if wanted == 1 { "" } else { "s" };
    let help = if found < wanted {
        "add what is missing"
    } else {
        "remove what is too many"
    };
    Error::new(
        site,
        format!("{what} takes {wanted} argument{plural}, not {found}"),
        help,
    )
}

impl Translator<'_> {
    fn arguments<'e>(
        &mut self,
        list: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<Vec<(Symbol, Site<'e>)>> {
        list.into_iter()
            .map(|argument| Ok((self.expression(argument)?, argument as Site<'e>)))
            .collect()
    }

    pub(super) fn method_call(&mut self, call: &syn::ExprMethodCall) -> Result<Symbol> {
        let receiver = self.expression(&call.receiver)?;
        let name = call.method.unraw().to_string();
        let arguments = match name.as_str() {
            // The message has no bearing on whether it panics.
            "expect" => call
                .args
                .iter()
                .map(|message| (Symbol::Opaque, message as Site<'_>))
                .collect(),
            _ => self.arguments(&call.args)?,
        };
        let generic = match call.turbofish.as_ref().and_then(|list| list.args.first()) {
            Some(syn::GenericArgument::Type(ty)) => Some(ty),
            _ => None,
        };
        let call = Call::new(&name, &call.method, arguments);
        self.method(&receiver, &Call { generic, ..call })
    }

    pub(super) fn method(&mut self, receiver: &Symbol, call: &Call<'_>) -> Result<Symbol> {
        if let (&Symbol::Float(code, precision), "min" | "max" | "clamp") = (receiver, &*call.name)
        {
            return self.float_method(code, precision, call);
        }
        if arity(COMMON_METHODS, &call.name) == Some(call.arguments.len()) {
            return self.common_method(receiver, call);
        }
        match receiver {
            Symbol::Never => Ok(Symbol::Never),
            Symbol::Text(text) => self.text_method(text, call),
            Symbol::Int(..) | Symbol::Char(_) | Symbol::Bool(_) if call.name == "to_string" => {
                self.displayed(receiver, call.site)
            }
            Symbol::Int(term, width) => self.int_method(*term, *width, call),
            Symbol::Char(term) => self.char_method(*term, call),
            Symbol::Float(code, precision) => self.float_method(*code, *precision, call),
            Symbol::Option(maybe) | Symbol::Result(maybe) => {
                self.maybe_method(receiver, maybe, call)
            }
            Symbol::Set(set) => self.set_method(*set, call),
            Symbol::Bool(test) => {
                self.check_method(receiver, call, &[(1, "then then_some")])?;
                let (argument, site) = &call.arguments[0];
                let value = match call.name.as_str() {
                    "then" => {
                        self.guarded(*test, |this| this.apply(argument, Vec::new(), *site))?
                    }
                    _ => argument.clone(),
                };
                Ok(Symbol::option(*test, value))
            }
            Symbol::Range(bounds) if call.name == "contains" && call.arguments.len() == 1 => {
                let (value, site) = &call.arguments[0];
                self.in_bounds(value, bounds, *site).map(Symbol::Bool)
            }
            Symbol::Array(items) if call.name == "contains" && call.arguments.len() == 1 => {
                let (value, site) = &call.arguments[0];
                let each = items.iter().map(|item| self.equal(value, item, *site));
                let each = each.collect::<Result<Vec<_>>>()?;
                Ok(Symbol::Bool(self.terms.any(each)))
            }
            Symbol::Range(_) | Symbol::Array(_) | Symbol::Items(_) => {
                self.items_method(receiver, call)
            }
            Symbol::Variant(path) => Err(self.unknown_name(path)),
            Symbol::Opaque => Err(self.expected("a value with methods", receiver, call.site)),
            _ => Err(Error::new(
                call.site,
                format!(
                    "conditions cannot call `{}` on {}",
                    call.name,
                    self.describe(receiver)
                ),
                "a macro cannot see into your own methods: write out the test, as in `matches!(x, Kind::A | Kind::B)`",
            )),
        }
    }

    /// Fails unless `call` is one of `methods`, with the right number of arguments.
    pub(super) fn check_method(
        &self,
        receiver: &Symbol,
        call: &Call<'_>,
        methods: Methods,
    ) -> Result<()> {
        let name = &call.name;
        match arity(methods, name).or_else(|| arity(COMMON_METHODS, name)) {
            Some(wanted) if wanted == call.arguments.len() => return Ok(()),
            Some(wanted) => {
                return Err(wrong_arity(
                    &format!("`{name}`"),
                    wanted,
                    call.arguments.len(),
                    call.site,
                ));
            }
            None => {}
        }
        // A name that is further off is more likely another of Rust's methods.
        let mut known = names(methods).chain(names(COMMON_METHODS));
        let help = match known.find(|known| suggest::is_slip(name, known)) {
            _ if name.ends_with("into") => {
                "name the type, as in `i64::from(x)` or `u8::try_from(x)`".to_owned()
            }
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => format!(
                "the supported methods are {}",
                names(methods).collect::<Vec<_>>().join(", ")
            ),
        };
        Err(Error::new(
            call.site,
            format!(
                "conditions do not support `{name}` on {}",
                self.describe(receiver)
            ),
            help,
        ))
    }

    fn common_method(&mut self, receiver: &Symbol, call: &Call<'_>) -> Result<Symbol> {
        let Some(&(ref other, site)) = call.arguments.first() else {
            return Ok(receiver.clone());
        };
        Ok(Symbol::Bool(match call.name.as_str() {
            "eq" => self.equal(receiver, other, site)?,
            "ne" => {
                let equal = self.equal(receiver, other, site)?;
                self.terms.not(equal)
            }
            "lt" | "le" => self.less(receiver, other, call.name == "le", site)?,
            "gt" | "ge" => self.less(other, receiver, call.name == "ge", site)?,
            "min" | "max" => return self.extreme(receiver, other, call.name == "max", site),
            _ => {
                let (high, high_site) = &call.arguments[1];
                let in_order = self.less(other, high, true, *high_site)?;
                self.require(in_order);
                let raised = self.extreme(receiver, other, true, site)?;
                return self.extreme(&raised, high, false, *high_site);
            }
        }))
    }

    pub(super) fn function_call(&mut self, call: &syn::ExprCall) -> Result<Symbol> {
        let arguments = self.arguments(&call.args)?;
        let callee = self.expression(&call.func);
        if let Ok(function @ Symbol::Function(kind)) = &callee
            && matches!(**kind, Function::Closure(..))
        {
            return self.apply(
                function,
                arguments.into_iter().map(|(value, _)| value).collect(),
                call,
            );
        }
        let path = match bare(&call.func) {
            Expr::Path(path) => plain_path(path),
            _ => None,
        };
        match path {
            Some(path) => self.standard_function(&path, arguments),
            None => Err(self.expected("a function", &callee?, &call.func)),
        }
    }

    /// Calls a closure, or a function given by its path.
    pub(super) fn apply(
        &mut self,
        function: &Symbol,
        arguments: Vec<Symbol>,
        site: Site<'_>,
    ) -> Result<Symbol> {
        let Symbol::Function(function) = function else {
            return Err(self.expected("a closure", function, site));
        };
        let (closure, environment) = match &**function {
            Function::Closure(closure, environment) => (closure, environment),
            Function::Path(path) => {
                return self.standard_function(
                    path,
                    arguments.into_iter().map(|value| (value, site)).collect(),
                );
            }
        };
        if closure.inputs.len() != arguments.len() {
            return Err(wrong_arity(
                "this closure",
                closure.inputs.len(),
                arguments.len(),
                site,
            ));
        }
        self.within(environment.clone(), |this| {
            for (pattern, argument) in closure.inputs.iter().zip(&arguments) {
                this.pattern(pattern, argument)?;
            }
            let result = this.expression(&closure.body)?;
            if let syn::ReturnType::Type(_, ty) = &closure.output {
                this.ascribe(&result, ty)?;
            }
            Ok(result)
        })
    }

    fn standard_function(
        &mut self,
        path: &syn::Path,
        mut arguments: Vec<(Symbol, Site<'_>)>,
    ) -> Result<Symbol> {
        let segments = segments(path);
        if let (Some("is_match"), [text, pattern]) =
            (segments.last().map(String::as_str), &arguments[..])
        {
            return self.is_match(text, pattern);
        }
        let (owner, name) = standard_item(&segments).unwrap_or_default();
        if let (Some(ty), [_, ..]) = (FloatType::from_name(owner), &arguments[..]) {
            return self.float_call(ty, name, path, arguments);
        }
        if let "BTreeSet" | "HashSet" = owner {
            return self.set_constructor(owner, name, &arguments, path);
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
                return Ok(Symbol::Result(Maybe::new(Term::TRUE, value.clone())));
            }
            (_, "from" | "try_from" | "from_u32", [(value, site)], Some(target)) => {
                return self.convert(name, target, value, *site);
            }
            ("String", "new" | "default", [], _) => return Ok(self.text_literal("")),
            ("Vec", "new" | "default", [], _) => return Ok(Symbol::Array(Vec::new())),
            ("String", "from", [(value, site)], _) => return self.displayed(value, *site),
            ("Vec", "from", [(value @ (Symbol::Array(_) | Symbol::Items(_)), _)], _) => {
                return Ok(value.clone());
            }
            (_, "from_str_radix", [text, radix], Some(Type::Int(ty))) => {
                return self.parse_in_radix(*ty, text, radix);
            }
            ("cmp" | "Ord", "min" | "max", [_, _], _)
            | ("str" | "String" | "Option" | "Vec", _, [_, ..], _) => {}
            (_, _, [_, ..], Some(_)) if !name.starts_with("from_") => {}
            _ => return Err(unknown_function(path, &segments)),
        }
        let (receiver, site) = arguments.remove(0);
        if let Some(Type::Int(ty)) = target {
            self.integer(&receiver, Inferred::Known(ty), site)?;
        }
        self.method(&receiver, &Call::new(name, path, arguments))
    }

    /// `from`, `try_from` or `from_u32`, to an integer type or `char`.
    fn convert(
        &mut self,
        name: &str,
        target: &Type,
        value: &Symbol,
        site: Site<'_>,
    ) -> Result<Symbol> {
        let code = match value {
            Symbol::Int(..) if *target == Type::Char => {
                let source = if name == "from" {
                    IntType::U8
                } else {
                    IntType::U32
                };
                self.integer(value, Inferred::Known(source), site)?
            }
            Symbol::Int(code, _) | Symbol::Char(code) => *code,
            Symbol::Bool(truth) => self.terms.indicator(*truth),
            Symbol::Never => Term::ZERO,
            other => return Err(self.expected("an integer", other, site)),
        };
        let (fits, converted) = if let Type::Int(ty) = *target {
            let range = Range::of(ty);
            (
                self.terms.within(code, range),
                Symbol::int(self.terms.narrow(code, range), ty),
            )
        } else {
            let range = Domain::Char.range();
            (
                self.terms.admits(Domain::Char, code),
                Symbol::Char(self.terms.narrow(code, range)),
            )
        };
        Ok(match name {
            "from" => {
                self.require(fits);
                converted
            }
            "try_from" => Symbol::Result(Maybe::new(fits, converted)),
            _ => Symbol::option(fits, converted),
        })
    }
}

fn unknown_function(path: &syn::Path, segments: &[String]) -> Error {
    let name = segments.join("::");
    if segments
        .last()
        .is_some_and(|last| last.starts_with(char::is_uppercase))
    {
        let help =
            "take the data as a parameter of its own, or list whole values with `#[values(..)]`";
        return Error::new(
            path,
            format!("conditions do not support `{name}`, which holds data"),
            help,
        );
    }
    let help = match name.as_str() {
        "min" | "max" => format!("write `a.{name}(b)`"),
        _ => {
            "write its body in the condition, or name it with `#[define(name = |x| ..)]`".to_owned()
        }
    };
    Error::new(
        path,
        format!("a macro cannot see what the function `{name}` does"),
        help,
    )
}
