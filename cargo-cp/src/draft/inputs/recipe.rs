//! How to come by a value of a type.

use std::cell::RefCell;
use std::rc::Rc;

use cp_formats::identifier;
use cp_source::Kind;

use crate::draft::code::{Borrow, Callable, Reason, Ty, View, guards_invariant};
use crate::draft::package::Home;
use crate::draft::trace::{Tracer, usable};
use crate::draft::trial;

/// Types that are built from one another more deeply are given up.
const MAX_DEPTH: usize = 6;

/// Each variant that is built brings its own parameters.
const MAX_VARIANTS: usize = 4;

pub enum Recipe {
    /// A parameter that the engine solves.
    Solved(Ty),
    /// A parameter with `#[values(..)]`.
    Listed(Ty, Vec<String>),
    /// A reference of this type.
    Borrowed(Ty, Rc<Recipe>),
    /// An expression, in which `$` stands for the other value.
    Converted(Ty, String, Rc<Recipe>),
    /// A struct, a variant, or without a path a tuple.
    Literal {
        ty: Ty,
        path: String,
        fields: Vec<(String, Rc<Recipe>)>,
    },
    /// Each with its label.
    OneOf(Ty, Vec<(String, Rc<Recipe>)>),
    Constructed(Vec<Step>),
}

/// A call that makes a value, or adds to one.
pub struct Step {
    pub callable: Callable,
    pub role: Role,
    /// For the arguments other than the value itself. A filler has one, for a `Vec` of them all.
    pub recipes: Vec<(String, Rc<Recipe>)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Constructor,
    /// `fn with_x(self, x) -> Self`
    Builder,
    /// `fn set_x(&mut self, x)`
    Setter,
    /// `fn push(&mut self, item)`, which is called for each item of a list.
    Filler,
}

impl Step {
    pub fn parts(&self) -> impl Iterator<Item = (&str, &Rc<Recipe>)> {
        self.recipes.iter().map(|(name, it)| (name.as_str(), it))
    }

    /// The pattern for one item of a filler's list, and the arguments that it gives.
    pub fn item_names(&self, tracer: &mut Tracer) -> (String, Vec<String>) {
        let name = |(name, _): &(String, Ty)| tracer.namer.unique(usable(&identifier(name, "it")));
        let names: Vec<String> = self.callable.parameters[1..].iter().map(name).collect();
        match &names[..] {
            [only] => (only.clone(), names),
            _ => (format!("({})", names.join(", ")), names),
        }
    }
}

pub struct Planner<'a> {
    pub view: &'a View<'a>,
    home: &'a Home,
    known: RefCell<Vec<(Ty, Option<Rc<Recipe>>)>>,
    /// The types that are being planned, which cannot serve to build themselves.
    open: RefCell<Vec<Ty>>,
    solvable: RefCell<Vec<(String, bool)>>,
}

impl<'a> Planner<'a> {
    pub fn new(view: &'a View<'a>, home: &'a Home) -> Self {
        Self {
            view,
            home,
            known: RefCell::default(),
            open: RefCell::default(),
            solvable: RefCell::default(),
        }
    }

    pub(super) fn arguments(&self, parameters: &[(String, Ty)]) -> Result<Vec<Rc<Recipe>>, Reason> {
        let recipe = |(name, ty): &(String, Ty)| {
            self.recipe(ty)
                .ok_or_else(|| match self.view.written(ty.referent()) {
                    Some(written) => format!(
                        "a test cannot build the type `{}`",
                        crate::draft::imports::shortened(&written)
                    ),
                    None => format!("a test cannot name or build the type of `{name}`"),
                })
        };
        parameters.iter().map(recipe).collect()
    }

    pub(super) fn recipe(&self, ty: &Ty) -> Option<Rc<Recipe>> {
        // Inside another type, a type may have to do without some of its ways.
        let is_outermost = self.open.borrow().iter().all(Ty::is_reference);
        if let Some((_, known)) = self
            .known
            .borrow()
            .iter()
            .find(|it| it.0 == *ty && is_outermost)
        {
            return known.clone();
        } else if self.open.borrow().contains(ty) || self.open.borrow().len() > MAX_DEPTH {
            return None;
        }
        self.view.written(ty)?;
        self.open.borrow_mut().push(ty.clone());
        let recipe = self.plan(ty).map(Rc::new);
        self.open.borrow_mut().pop();
        if is_outermost {
            self.known.borrow_mut().push((ty.clone(), recipe.clone()));
        }
        recipe
    }

    pub(super) fn is_solved(&self, ty: &Ty) -> bool {
        let asked = match ty {
            // `#[auto]` has no choices for an array, so it gets a category.
            Ty::Array(item, _) if item.number().is_some() => item,
            _ => ty,
        };
        let Some(written) = self.view.written(asked) else {
            return false;
        };
        let mut solvable = self.solvable.borrow_mut();
        let known = solvable.iter().find(|it| it.0 == written).map(|it| it.1);
        known.unwrap_or_else(|| {
            let is_solved = trial::has_auto(&written, self.home);
            solvable.push((written, is_solved));
            is_solved
        })
    }

    fn plan(&self, ty: &Ty) -> Option<Recipe> {
        let is_solved = || self.is_solved(ty).then(|| Recipe::Solved(ty.clone()));
        match ty {
            Ty::Reference(borrow, to) => {
                let is_unsized = matches!(**to, Ty::STR | Ty::Slice(_))
                    || matches!(to.std(), Some(("Path" | "OsStr", _)));
                let direct = (*borrow != Borrow::Mutable && is_unsized)
                    .then(is_solved)
                    .flatten();
                direct.or_else(|| self.borrowed(ty, *borrow, to))
            }
            Ty::Tuple(parts) => {
                let fields = (0..)
                    .map(|it: usize| it.to_string())
                    .zip(parts.iter().cloned());
                self.literal(ty, String::new(), fields)
            }
            Ty::Own(item, _) if guards_invariant(item) => self.constructed(ty),
            Ty::Own(item, _) if item.kind() == Kind::Struct => is_solved()
                .or_else(|| {
                    let fields = self.view.code.fields(ty, "").into_iter();
                    self.literal(ty, self.view.path(item)?, fields.map(|it| (it.name, it.ty)))
                })
                .or_else(|| self.constructed(ty)),
            Ty::Own(..) => is_solved().or_else(|| self.variants(ty)),
            _ => is_solved().or_else(|| self.converted(ty)),
        }
    }

    fn borrowed(&self, ty: &Ty, borrow: Borrow, to: &Ty) -> Option<Recipe> {
        let owned = match (to, to.std()) {
            (&Ty::STR, _) => Ty::string(),
            (Ty::Slice(item), _) => item.clone().in_vec(),
            (_, Some(("Path", _))) => Ty::Std("std::path::PathBuf".to_owned(), Vec::new()),
            (_, Some(("OsStr", _))) => Ty::Std("std::ffi::OsString".to_owned(), Vec::new()),
            _ => to.clone(),
        };
        let Some(inner) = self.recipe(&owned) else {
            // An unsized type has constructors that lend it.
            return self.constructed(ty).filter(|_| borrow == Borrow::Shared);
        };
        Some(match borrow {
            Borrow::Static => {
                Recipe::Converted(ty.clone(), "&*Box::leak(Box::new($))".to_owned(), inner)
            }
            _ => Recipe::Borrowed(ty.clone(), inner),
        })
    }

    fn literal(
        &self,
        ty: &Ty,
        path: String,
        fields: impl Iterator<Item = (String, Ty)>,
    ) -> Option<Recipe> {
        let fields = fields
            .map(|(name, ty)| Some((name, self.recipe(&ty)?)))
            .collect::<Option<_>>()?;
        Some(Recipe::Literal {
            ty: ty.clone(),
            path,
            fields,
        })
    }

    /// An enum that the engine does not solve, by those of its variants that can be built.
    fn variants(&self, ty: &Ty) -> Option<Recipe> {
        let Ty::Own(item, _) = ty else { return None };
        let variant = |variant: &cp_source::Item| {
            let fields = self
                .view
                .code
                .fields(ty, variant.name())
                .into_iter()
                .map(|it| (it.name, it.ty));
            let path = format!("{}::{}", self.view.qualifier(ty)?, variant.name());
            let recipe = self
                .literal(ty, path, fields)
                .filter(|_| !variant.is_non_exhaustive().unwrap_or(true))?;
            Some((identifier(variant.name(), "it"), Rc::new(recipe)))
        };
        let mut variants: Vec<_> = item
            .members()
            .ok()?
            .iter()
            .filter_map(variant)
            .take(MAX_VARIANTS)
            .collect();
        match variants.len() {
            0 | 1 => Rc::into_inner(variants.pop()?.1),
            _ => Some(Recipe::OneOf(ty.clone(), variants)),
        }
    }

    /// A type of `std` that the engine does not solve, from one that it may.
    fn converted(&self, ty: &Ty) -> Option<Recipe> {
        let (name, arguments) = ty.std()?;
        let path = self.view.qualifier(ty)?;
        let number = Ty::Primitive;
        let from = |source: Ty| (source, format!("{path}::from($)"));
        let (source, template) = match (name, arguments) {
            ("Option", [inner]) => {
                let none = Recipe::Literal {
                    ty: ty.clone(),
                    path: "None".to_owned(),
                    fields: Vec::new(),
                };
                let some = self.literal(
                    ty,
                    "Some".to_owned(),
                    [("0".to_owned(), inner.clone())].into_iter(),
                );
                let variants = [("some", some), ("none", Some(none))].into_iter();
                let variants =
                    variants.filter_map(|(label, it)| Some((label.to_owned(), Rc::new(it?))));
                return Some(Recipe::OneOf(ty.clone(), variants.collect()));
            }
            ("Vec", [item]) => (
                Ty::Tuple(vec![item.clone(); 2]),
                "vec![$.0, $.1]".to_owned(),
            ),
            ("Box" | "Rc" | "Arc" | "Cow", [Ty::STR]) | ("PathBuf" | "OsString", _) => {
                from(Ty::STR.shared())
            }
            ("Box" | "Rc" | "Arc" | "Cow", [Ty::Slice(item)]) => from(item.clone().in_vec()),
            ("VecDeque", [item]) => from(item.clone().in_vec()),
            ("Box" | "Rc" | "Arc" | "Cell" | "RefCell" | "Mutex", [inner]) => from(inner.clone()),
            ("IntoIter", [item]) => (item.clone().in_vec(), "$.into_iter()".to_owned()),
            ("Range", [end]) => (Ty::Tuple(vec![end.clone(); 2]), "$.0..$.1".to_owned()),
            ("RangeInclusive", [end]) => (Ty::Tuple(vec![end.clone(); 2]), "$.0..=$.1".to_owned()),
            ("HashMap" | "BTreeMap", [key, value]) => (
                Ty::Tuple(vec![key.clone(), value.clone()]).in_vec(),
                format!("$.into_iter().collect::<{}>()", self.view.written(ty)?),
            ),
            ("SystemTime", _) => (
                number("u32"),
                "::std::time::UNIX_EPOCH + ::std::time::Duration::from_secs($.into())".to_owned(),
            ),
            ("Duration", _) => (number("u64"), format!("{path}::from_millis($)")),
            ("Ipv4Addr", _) => from(number("u32")),
            ("Ipv6Addr", _) => from(number("u128")),
            ("Ordering", _) if path.contains("cmp") => {
                let values = ["Less", "Equal", "Greater"].map(|it| format!("{path}::{it}"));
                return Some(Recipe::Listed(ty.clone(), values.into()));
            }
            _ => return None,
        };
        Some(Recipe::Converted(
            ty.clone(),
            template,
            self.recipe(&source)?,
        ))
    }
}
