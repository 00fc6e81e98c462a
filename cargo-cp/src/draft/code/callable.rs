//! A function with a type for each parameter, and the call of it that a test writes.

use std::rc::Rc;

use cp_lang::tokens::{text_of, unraw};
use quote::ToTokens;
use syn::{FnArg, Pat, ReceiverKind, ReturnType};

use super::resolve::parameters;
use super::{Borrow, Function, Names, Reason, Ty, View};

/// The traits of `std::fmt`, and how a format string asks for each.
const FORMATS: [(&str, &str); 8] = [
    ("Display", ""),
    ("Debug", "?"),
    ("LowerHex", "x"),
    ("UpperHex", "X"),
    ("Binary", "b"),
    ("Octal", "o"),
    ("LowerExp", "e"),
    ("UpperExp", "E"),
];

/// Methods that a trait of the prelude may take over from an inherent one.
const CONTESTED: [&str; 9] = [
    "min", "max", "clamp", "into", "cmp", "count", "last", "take", "by_ref",
];

#[derive(Clone)]
pub struct Callable {
    pub function: Function,
    pub names: Names,
    /// A receiver is named `self`.
    pub parameters: Vec<(String, Ty)>,
    pub output: Ty,
    notation: Rc<Notation>,
}

enum Notation {
    /// `path(a, b)`
    Path(String),
    /// `a.name(b)`
    Method(String),
    /// `format!("{a:x}")`
    Format(&'static str),
    /// The receiver itself, as an iterator, and then this.
    Iterate(&'static str),
}

impl Callable {
    /// `Self` is `of_type`, or else a usual instance of the impl's type.
    pub fn new(view: &View, function: &Function, of_type: Option<&Ty>) -> Result<Self, Reason> {
        let syntax = view.code.syntax(&function.item)?;
        let signature = &syntax.function().ok_or("it has no body")?.sig;
        if matches!(signature.safety, syn::Safety::Unsafe(_)) {
            return Err("it is `unsafe`".to_owned());
        } else if signature.asyncness.is_some() {
            return Err("it is `async`".to_owned());
        }
        let block = function.block.as_ref().map(|it| view.code.syntax(it));
        let block = block.transpose()?;
        let header = block.as_ref().and_then(|it| match &it.item {
            syn::Item::Impl(header) => Some(header),
            _ => None,
        });
        let mut names = Names::at(syntax.scope.clone());
        let mut of_trait = None;
        if let (Some(block), Some(header)) = (&function.block, header) {
            let mut outer =
                of_type.map_or(Names::at(block.scope()), |ty| view.code.in_impl(block, ty));
            view.instantiate(&[&header.generics], &[], &mut outer)?;
            let itself = view.code.ty(&header.self_ty, &outer);
            if of_type.is_some_and(|wanted| *wanted != itself) {
                return Err("it is for another type".to_owned());
            }
            outer.bindings.push(("Self".to_owned(), itself));
            of_trait = (header.trait_.as_ref()).map(|(path, _)| view.code.arguments(path, &outer));
            (names.bindings, names.block) = (outer.bindings, Some(block.clone()));
        }
        let typed = signature.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(typed) => Some(&*typed.ty),
            FnArg::Receiver(_) => None,
        });
        view.instantiate(&[&signature.generics], &Vec::from_iter(typed), &mut names)?;

        let inputs = signature.inputs.iter();
        let mut parameters: Vec<_> =
            (inputs.map(|it| parameter(view, it, &names))).collect::<Result<_, _>>()?;
        let mut output = match &signature.output {
            ReturnType::Default => Ty::Tuple(Vec::new()),
            ReturnType::Type(_, ty) => view.code.ty(ty, &names),
        };
        let format = FORMATS.iter().find(|it| Some(it.0) == function.std_trait());
        let notation = match (function.std_trait(), function.item.name(), format) {
            (Some("Error"), "description" | "cause", _) => {
                return Err("`std` has deprecated it".to_owned());
            }
            (Some("Drop"), ..) => return Err("it cannot be called".to_owned()),
            (.., Some((_, format))) => {
                parameters.truncate(1);
                output = Ty::string();
                Notation::Format(format)
            }
            (Some("Iterator" | "DoubleEndedIterator"), name @ ("next" | "next_back"), _) => {
                parameters[0].1 = parameters[0].1.referent().clone();
                output = output.payload().cloned().unwrap_or_default().iterated();
                Notation::Iterate(if name == "next" { "" } else { ".rev()" })
            }
            _ => notation(view, function, signature, &names, of_trait)
                .ok_or("one of its types cannot be named from a test")?,
        };
        Ok(Self {
            function: function.clone(),
            names,
            parameters,
            output,
            notation: Rc::new(notation),
        })
    }

    pub fn of_type(&self) -> Option<&Ty> {
        self.names.bound("Self")
    }

    pub fn has_receiver(&self) -> bool {
        matches!(self.parameters.first(), Some((name, _)) if name == "self")
    }

    /// The letter after the colon, if it is the `fmt` of a trait of `std`.
    pub fn format(&self) -> Option<&'static str> {
        match *self.notation {
            Notation::Format(format) => Some(format),
            _ => None,
        }
    }

    /// Each argument is a variable, or a reference to one.
    pub fn call(&self, arguments: &[String]) -> String {
        let receiver = || {
            arguments[0]
                .trim_start_matches("&mut ")
                .trim_start_matches('&')
        };
        match &*self.notation {
            Notation::Path(path) => format!("{path}({})", arguments.join(", ")),
            Notation::Method(name) => {
                format!("{}.{name}({})", receiver(), arguments[1..].join(", "))
            }
            Notation::Format("") => format!("{}.to_string()", receiver()),
            Notation::Format(format) => format!("format!(\"{{{}:{format}}}\")", receiver()),
            Notation::Iterate(adaptor) => format!("{}{adaptor}", receiver()),
        }
    }
}

fn parameter(view: &View, input: &FnArg, names: &Names) -> Result<(String, Ty), Reason> {
    let receiver = match input {
        FnArg::Receiver(receiver) => receiver,
        FnArg::Typed(typed) => {
            let ty = view.argument_type(&typed.ty, names)?;
            let name = match &*typed.pat {
                Pat::Ident(name) => unraw(&name.ident).trim_matches('_').to_owned(),
                _ => ty.word(),
            };
            return Ok((name, ty));
        }
    };
    let itself = names.bound("Self").cloned().unwrap_or_default();
    let ty = match &receiver.kind {
        ReceiverKind::Reference(_, _, Some(_)) => Ty::Reference(Borrow::Mutable, itself.into()),
        ReceiverKind::Reference(..) => itself.shared(),
        ReceiverKind::Typed(_, ty) => view.code.ty(ty, names),
        _ => itself,
    };
    Ok(("self".to_owned(), ty))
}

/// `of_trait` has the trait's arguments, if there is a trait.
fn notation(
    view: &View,
    function: &Function,
    signature: &syn::Signature,
    names: &Names,
    of_trait: Option<Vec<Ty>>,
) -> Option<Notation> {
    let list = |types: &mut dyn Iterator<Item = Option<&Ty>>| {
        let written: Option<Vec<_>> = types.map(|ty| view.written(ty?)).collect();
        Some(written?.join(", "))
    };
    let inputs = text_of(&signature.inputs.to_token_stream());
    let is_inferred = |name: &String| {
        inputs
            .split(|c: char| !c.is_alphanumeric())
            .any(|it| it == name)
    };
    let generics: Vec<String> = parameters(&signature.generics).collect();
    let turbofish = match generics.iter().all(is_inferred) {
        true => String::new(),
        false => format!(
            "::<{}>",
            list(&mut generics.iter().map(|it| names.bound(it)))?
        ),
    };
    let name = format!("{}{turbofish}", signature.ident);
    let Some(itself) = names.bound("Self") else {
        return Some(Notation::Path(view.path(&function.item)? + &turbofish));
    };
    let has_receiver = signature.receiver().is_some();
    let Some(arguments) = of_trait else {
        // A trait that another draft in the file imports may take over the name, too.
        let is_rival = |it: &Function| {
            it.of_trait.is_some()
                && it.of_type == function.of_type
                && it.item.name() == function.item.name()
        };
        let is_contested = CONTESTED.contains(&name.as_str())
            || view
                .code
                .index(&function.item.scope())
                .functions
                .iter()
                .any(is_rival);
        return Some(match has_receiver && !is_contested {
            true => Notation::Method(name),
            false => Notation::Path(format!("{}::{name}", view.qualifier(itself)?)),
        });
    };
    let path = view.path_of(function.of_trait.as_ref()?)?;
    Some(Notation::Path(
        match (function.std_trait(), &arguments[..]) {
            // An argument such as `&mut String` becomes a `&mut str` only where the impl is named.
            (Some("From" | "Default"), _)
                if arguments
                    .iter()
                    .all(|it| !it.is_reference() || *it == Ty::STR.shared())
                    && view
                        .code
                        .members(&view.home, itself, &name)
                        .iter()
                        .all(|it| {
                            it.block.as_ref().is_some_and(|block| {
                                matches!(view.code.reader.trait_of(block), Ok(Some(_)))
                            })
                        }) =>
            {
                format!("{}::{name}", view.qualifier(itself)?)
            }
            (_, []) if has_receiver => format!("{path}::{name}"),
            (_, []) => format!("<{} as {path}>::{name}", view.written(itself)?),
            _ => {
                let arguments = list(&mut arguments.iter().map(Some))?;
                format!("<{} as {path}<{arguments}>>::{name}", view.written(itself)?)
            }
        },
    ))
}
