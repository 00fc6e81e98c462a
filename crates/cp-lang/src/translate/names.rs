//! What a path in a condition refers to.

use crate::error::{Error, Result};
use std::rc::Rc;

use syn::ext::IdentExt;

use super::Translator;
use super::calls::Function;
use super::symbol::{Site, Symbol};
use crate::suggest;
use cp_ir::layout::Scalar;
use cp_ir::term::{Range, Term};
use cp_ir::value::IntType;

#[derive(Default)]
pub(crate) struct Names {
    parameters: Vec<String>,
    givens: Vec<(String, syn::Expr)>,
    defines: Vec<(String, syn::Expr)>,
}

fn unraw(name: &str) -> String {
    name.strip_prefix("r#").unwrap_or(name).to_owned()
}

pub(super) fn segments(path: &syn::Path) -> Vec<String> {
    path.segments
        .iter()
        .map(|part| part.ident.unraw().to_string())
        .collect()
}

/// The last two segments of a path that can be one of the standard library's, such as
/// `std::primitive::u8::MAX`. A single segment has an empty owner.
pub(super) fn standard_item(segments: &[String]) -> Option<(&str, &str)> {
    match segments {
        [name] => Some(("", name)),
        [owner, name] => Some((owner, name)),
        [root, .., owner, name] if matches!(root.as_str(), "std" | "core" | "alloc") => {
            Some((owner, name))
        }
        _ => None,
    }
}

fn position(list: &[(String, syn::Expr)], name: &str) -> Option<usize> {
    list.iter().position(|(known, _)| known == name)
}

impl Names {
    pub(crate) fn parameter(&mut self, name: &str) {
        self.parameters.push(unraw(name));
    }

    pub(crate) fn given(&mut self, path: &syn::Path, value: &syn::Expr) -> Result<()> {
        let name = segments(path).join("::");
        self.refuse_shadowing(&name, path)?;
        self.givens.push((name, value.clone()));
        Ok(())
    }

    pub(crate) fn define(&mut self, name: &str, expression: syn::Expr) -> Result<()> {
        let name = unraw(name);
        self.refuse_shadowing(&name, &expression)?;
        self.defines.push((name, expression));
        Ok(())
    }

    fn refuse_shadowing(&self, name: &str, site: Site<'_>) -> Result<()> {
        let owner = if self.parameters.iter().any(|known| known == name) {
            "a parameter"
        } else if position(&self.givens, name).is_some() {
            "a `given`"
        } else if position(&self.defines, name).is_some() {
            "a `define`"
        } else {
            return Ok(());
        };
        Err(Error::new(
            site,
            format!("`{name}` is already the name of {owner}"),
            "rename or remove one of the two",
        ))
    }

    pub(super) fn is_given(&self, name: &str) -> bool {
        position(&self.givens, name).is_some()
    }
}

/// The names that the expression being translated can see.
#[derive(Clone, Default)]
pub(super) struct Environment {
    pub(super) locals: Vec<(String, Symbol)>,
    /// Inside a define or a given, its position: only earlier ones may be used.
    pub(super) define: Option<usize>,
    pub(super) given: Option<usize>,
    /// Parameters and defines are out of reach.
    pub(super) is_constant: bool,
}

impl Environment {
    pub(super) fn of_given(index: usize) -> Environment {
        Environment {
            given: Some(index),
            is_constant: true,
            ..Environment::default()
        }
    }

    pub(super) fn of_last_given(names: &Names) -> Environment {
        Environment::of_given(names.givens.len() - 1)
    }
}

impl Translator<'_> {
    pub(super) fn path(&mut self, path: &syn::Path) -> Result<Symbol> {
        let segments = segments(path);
        let name = segments.join("::");
        if let Some((_, local)) = self
            .environment
            .locals
            .iter()
            .rfind(|(known, _)| *known == name)
        {
            return Ok(local.clone());
        }
        let names = self.names;
        if let Some(index) = position(&names.givens, &name) {
            refuse_recursion(index, self.environment.given, &name, path)?;
            return self.within(Environment::of_given(index), |this| {
                this.expression(&names.givens[index].1)
            });
        }
        let parameter = names.parameters.iter().position(|known| *known == name);
        let define = position(&names.defines, &name);
        if self.environment.is_constant && parameter.or(define).is_some() {
            return Err(Error::new(
                path,
                format!("`{name}` is not a constant"),
                "write the value with literals",
            ));
        }
        if let Some(index) = parameter {
            return self.parameter(index, path);
        }
        if let Some(index) = define {
            refuse_recursion(index, self.environment.define, &name, path)?;
            let environment = Environment {
                define: Some(index),
                ..Environment::default()
            };
            return self.within(environment, |this| this.expression(&names.defines[index].1));
        }
        if let Some(constant) =
            standard_item(&segments).and_then(|(owner, item)| self.standard_constant(owner, item))
        {
            return Ok(constant);
        }
        if let Some(constant) = self.float_constant(&segments) {
            return Ok(constant);
        }
        let is_capitalised = segments
            .last()
            .is_some_and(|last| !last.starts_with(char::is_lowercase));
        match &segments[..] {
            [.., last] if last == "Some" => {
                Ok(Symbol::Function(Rc::new(Function::Path(path.clone()))))
            }
            _ if is_capitalised => Ok(Symbol::Variant(Rc::new(path.clone()))),
            [_] => Err(self.unknown_name(path)),
            [.., owner, _] if self.enum_named(owner).is_some() => {
                Ok(Symbol::Variant(Rc::new(path.clone())))
            }
            _ => Ok(Symbol::Function(Rc::new(Function::Path(path.clone())))),
        }
    }

    pub(super) fn parameter(&mut self, index: usize, site: Site<'_>) -> Result<Symbol> {
        let Some(layout) = &self.layouts[index] else {
            return Err(Error::new(
                site,
                format!(
                    "conditions cannot see the value of `{}`",
                    self.names.parameters[index]
                ),
                "name its choices in `#[when(..)]` or `#[exclude(..)]`, or give it a type and values that conditions support",
            ));
        };
        self.mentioned.push(index);
        Ok(self.symbol_at(layout, None))
    }

    fn standard_constant(&mut self, owner: &str, item: &str) -> Option<Symbol> {
        let character = match (owner, item) {
            ("" | "Option", "None") => return Some(Symbol::option(Term::FALSE, Symbol::Never)),
            ("char", "MIN") => char::MIN,
            ("char", "MAX") => char::MAX,
            ("char", "REPLACEMENT_CHARACTER") => char::REPLACEMENT_CHARACTER,
            _ => {
                let ty = IntType::from_name(owner)?;
                return match item {
                    "MIN" => Some(self.int_constant(Range::of(ty).low, ty)),
                    "MAX" => Some(self.int_constant(Range::of(ty).high, ty)),
                    "BITS" => Some(self.int_constant(ty.bits(), IntType::U32)),
                    _ => None,
                };
            }
        };
        Some(Symbol::Char(self.terms.constant(character)))
    }

    pub(super) fn unknown_name(&self, path: &syn::Path) -> Error {
        let segments = segments(path);
        let name = segments.join("::");
        let Names {
            parameters,
            givens,
            defines,
        } = self.names;
        let locals = self.environment.locals.iter().map(|(name, _)| name);
        let declared = givens.iter().chain(defines).map(|(name, _)| name);
        let known = || {
            parameters
                .iter()
                .chain(locals.clone())
                .chain(declared.clone())
                .map(String::as_str)
        };
        let is_constant = segments
            .last()
            .is_some_and(|last| last.starts_with(char::is_uppercase));
        let help = match suggest::nearest(&name, known()) {
            Some(nearest) if is_constant && name.contains(char::is_lowercase) => {
                format!("did you mean `{nearest}`?")
            }
            Some(nearest) if is_constant && self.names.is_given(nearest) => {
                format!(
                    "did you mean `{nearest}`? Otherwise state its value with `#[given({name} = ..)]`"
                )
            }
            _ if is_constant => format!(
                "a macro cannot read a constant: state its value with `#[given({name} = ..)]`"
            ),
            _ => suggest::help(&name, "names in scope", known()),
        };
        Error::new(
            path,
            format!("cannot find `{name}` among the parameters, defines and givens"),
            help,
        )
    }

    /// The one enum type among the parameters whose last segment is `name`.
    fn enum_named(&self, name: &str) -> Option<Rc<str>> {
        let mut found: Vec<String> = Vec::new();
        for layout in self.layouts.iter().flatten() {
            layout.for_each_variable(&mut |_, scalar| match scalar {
                Scalar::Enum(ty) if ty.rsplit("::").next() == Some(name) && !found.contains(ty) => {
                    found.push(ty.clone())
                }
                _ => {}
            });
        }
        (found.len() == 1).then(|| found[0].as_str().into())
    }

    fn enum_type(&self, symbol: &Symbol) -> Option<Rc<str>> {
        match symbol {
            Symbol::Variant(path) => self.enum_named(segments(path).iter().nth_back(1)?),
            Symbol::Enum(_, ty) => Some(Rc::clone(ty)),
            _ => None,
        }
    }

    /// The indices of two values of one enum, and its name.
    pub(super) fn variant_indices(
        &mut self,
        a: &Symbol,
        b: &Symbol,
        site: Site<'_>,
    ) -> Result<(Term, Term, Rc<str>)> {
        let ty = match (self.enum_type(a), self.enum_type(b)) {
            (Some(x), Some(y)) if x != y => {
                let help =
                    "compare values of one enum, and spell its type the same way in each parameter";
                return Err(Error::new(
                    site,
                    format!("expected `{x}`, found `{y}`"),
                    help,
                ));
            }
            (Some(ty), _) | (_, Some(ty)) => ty,
            (None, None) => return Err(self.expected("an enum", a, site)),
        };
        Ok((
            self.variant_index(a, &ty, site)?,
            self.variant_index(b, &ty, site)?,
            ty,
        ))
    }

    fn variant_index(&mut self, symbol: &Symbol, ty: &str, site: Site<'_>) -> Result<Term> {
        let path = match symbol {
            Symbol::Enum(index, _) => return Ok(*index),
            Symbol::Variant(path) => path,
            other => return Err(self.expected("an enum", other, site)),
        };
        let name = path
            .segments
            .last()
            .map(|last| last.ident.to_string())
            .unwrap_or_default();
        let is_bare_constant =
            path.segments.len() == 1 && name.len() > 3 && !name.contains(char::is_lowercase);
        if is_bare_constant {
            let help = format!(
                "write `{ty}::{name}` for a variant, or `#[given({name} = {ty}::..)]` for a constant"
            );
            return Err(Error::new(
                &**path,
                format!("a macro cannot tell which `{ty}` `{name}` is"),
                help,
            ));
        }
        let known = self.variants.entry(ty.to_owned()).or_default();
        let index = known
            .iter()
            .position(|known| *known == name)
            .unwrap_or_else(|| {
                known.push(name);
                known.len() - 1
            });
        Ok(self.terms.constant(index))
    }
}

fn refuse_recursion(used: usize, user: Option<usize>, name: &str, site: Site<'_>) -> Result<()> {
    match user {
        Some(user) if used == user => Err(Error::new(
            site,
            format!("`{name}` is defined in terms of itself"),
            "write it with earlier names only",
        )),
        Some(user) if used > user => Err(Error::new(
            site,
            format!("`{name}` is used before it is defined"),
            "move its attribute above this one",
        )),
        _ => Ok(()),
    }
}
