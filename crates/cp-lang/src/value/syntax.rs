//! Reads parameter types.

use syn::{GenericArgument, PathArguments};

use super::{IntType, Type};

const SUPPORTED: &str = "conditions describe integers, floats, `bool`, `char`, enums, strings, \
    `Vec`, slices, arrays, sets of integers, `Option`, tuples and references to these; \
    for any other type, list its values with `#[values(..)]`";
const MAX_DEPTH: usize = 32;

/// Reads a parameter's type, or says what to write instead.
pub fn read_type(ty: &syn::Type) -> syn::Result<Type> {
    read_sized(ty, 0)
}

fn refuse(tokens: &dyn quote::ToTokens, problem: &str, help: &str) -> syn::Error {
    syn::Error::new_spanned(tokens, format!("{problem}\nhelp: {help}"))
}

fn unsupported(ty: &syn::Type) -> syn::Error {
    refuse(ty, "inputs of this type cannot be solved for", SUPPORTED)
}

fn read_sized(ty: &syn::Type, depth: usize) -> syn::Result<Type> {
    match read(ty, depth)? {
        Type::Str | Type::Slice(_) => Err(refuse(ty, "this type has no size", "put `&` before it")),
        sized => Ok(sized),
    }
}

fn read(ty: &syn::Type, depth: usize) -> syn::Result<Type> {
    if depth > MAX_DEPTH {
        let problem = format!("this type is nested more than {MAX_DEPTH} deep");
        return Err(refuse(
            ty,
            &problem,
            "take its parts as separate parameters",
        ));
    }
    let inner = |ty: &syn::Type| read_sized(ty, depth + 1);
    match ty {
        syn::Type::Group(group) => read(&group.elem, depth + 1),
        syn::Type::Paren(paren) => read(&paren.elem, depth + 1),
        syn::Type::Reference(reference) => Ok(Type::Reference {
            to: Box::new(read(&reference.elem, depth + 1)?),
            mutable: reference.mutability.is_some(),
            is_static: (reference.lifetime.as_ref()).is_some_and(|name| name.ident == "static"),
        }),
        syn::Type::Slice(slice) => Ok(Type::Slice(Box::new(inner(&slice.elem)?))),
        syn::Type::Array(array) => Ok(Type::Array(
            Box::new(inner(&array.elem)?),
            array_length(&array.len)?,
        )),
        syn::Type::Tuple(tuple) => Ok(Type::Tuple(
            tuple.elems.iter().map(inner).collect::<syn::Result<_>>()?,
        )),
        syn::Type::Path(path) if path.qself.is_none() => read_path(ty, &path.path, depth),
        _ => Err(unsupported(ty)),
    }
}

fn array_length(length: &syn::Expr) -> syn::Result<usize> {
    match length {
        syn::Expr::Group(group) => array_length(&group.expr),
        syn::Expr::Paren(paren) => array_length(&paren.expr),
        syn::Expr::Lit(syn::ExprLit {
            lit: syn::Lit::Int(number),
            ..
        }) => number.base10_parse(),
        _ => Err(refuse(
            length,
            "a macro cannot read this length",
            "write it as a number",
        )),
    }
}

fn read_path(ty: &syn::Type, path: &syn::Path, depth: usize) -> syn::Result<Type> {
    let names: Vec<String> = path
        .segments
        .iter()
        .map(|part| part.ident.to_string())
        .collect();
    let (Some(last), Some(name)) = (path.segments.last(), names.last()) else {
        return Err(unsupported(ty));
    };
    let is_standard =
        names.len() == 1 || matches!(names[0].as_str(), "std" | "core" | "alloc" | "collections");
    if path.segments.iter().all(|part| part.arguments.is_none()) {
        let root = if path.leading_colon.is_some() {
            "::"
        } else {
            ""
        };
        let known = if is_standard { primitive(name) } else { None };
        return Ok(known.unwrap_or_else(|| Type::Enum(format!("{root}{}", names.join("::")))));
    }
    let argument = match &last.arguments {
        PathArguments::AngleBracketed(list) if is_standard && list.args.len() == 1 => &list.args[0],
        _ => return Err(unsupported(ty)),
    };
    let GenericArgument::Type(argument) = argument else {
        return Err(unsupported(ty));
    };
    let element = || read_sized(argument, depth + 1);
    let member = || match element()? {
        Type::Int(member) => Ok(member),
        _ => Err(refuse(
            argument,
            "only sets of integers can be solved for",
            "take a set of integers or a `Vec`, and convert it in the test's body",
        )),
    };
    match name.as_str() {
        "Option" => Ok(Type::Option(Box::new(element()?))),
        "Vec" => Ok(Type::Vec(Box::new(element()?))),
        "BTreeSet" => Ok(Type::BTreeSet(member()?)),
        "HashSet" => Ok(Type::HashSet(member()?)),
        _ => Err(unsupported(ty)),
    }
}

fn primitive(name: &str) -> Option<Type> {
    Some(match name {
        "bool" => Type::Bool,
        "char" => Type::Char,
        "f32" => Type::F32,
        "f64" => Type::F64,
        "str" => Type::Str,
        "String" => Type::String,
        _ => Type::Int(IntType::from_name(name)?),
    })
}
