//! The definition of a struct or an enum, and what conditions have done with it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use cp_ir::form::Notation;
use cp_ir::value::IntType;
use cp_source::{Item, Unreadable};
use proc_macro2::Span;

use super::OwnType;
use crate::definitions::Definitions;
use crate::error::{Error, Result};
use crate::tokens::unraw;

pub(crate) struct Shape {
    pub(crate) item: Item,
    pub(crate) is_enum: bool,
    pub(crate) generics: syn::Generics,
    /// A struct has one.
    pub(crate) variants: Vec<VariantShape>,
    /// The type of an enum's discriminants.
    pub(crate) repr: IntType,
    derives: Vec<String>,
    /// Whether a condition has asked which variant a value is, since this was last cleared.
    pub(crate) is_examined: Cell<bool>,
    /// Whether the variants that no condition names stay out.
    pub(crate) is_partial: Cell<bool>,
}

pub(crate) struct VariantShape {
    pub(crate) name: String,
    pub(crate) notation: Notation,
    pub(crate) fields: Vec<(String, syn::Type)>,
    pub(crate) discriminant: Option<syn::Expr>,
    /// Marked `#[default]`.
    pub(crate) is_default: bool,
    pub(crate) is_non_exhaustive: bool,
    /// Whether a condition, or a function that one calls, names it.
    pub(crate) is_named: Cell<bool>,
}

/// What one specification has found out about the user's types.
#[derive(Default)]
pub(crate) struct Shapes {
    read: RefCell<Vec<Rc<Shape>>>,
    /// The table of types knows each by its position here.
    instances: RefCell<Vec<OwnType>>,
    /// Each path in the test that was taken for a variant of a [`Type::Enum`](cp_ir::types::Type::Enum).
    pub(crate) guesses: RefCell<Vec<(String, syn::Path)>>,
    /// The lengths and discriminants that are being worked out, each with its module.
    pub(crate) under_way: RefCell<Vec<(Option<cp_source::Scope>, String)>>,
    /// Types that cannot be read, and of which no condition names a variant.
    pub(crate) unnamed: RefCell<Vec<String>>,
    /// Such types as a definition spells them, and as a condition does.
    pub(crate) spellings: RefCell<Vec<(String, syn::Path)>>,
    /// Structs whose constructor cannot be read, and why. A field prefers their `Default`.
    pub(crate) blocked: RefCell<Vec<(Item, String)>>,
    /// Whether fields such as a `Duration` or a map are solved for, and recursive types unfolded.
    /// Otherwise they get stand-ins, which cost the solver nothing.
    pub(crate) solves_all: Cell<bool>,
    /// Whether a type would have been resolved differently under `solves_all`.
    pub(crate) has_held_back: Cell<bool>,
}

impl Shapes {
    /// Forgets what translations have found out, as it holds only for the types that they saw.
    pub(crate) fn start_again(&self, solves_all: bool) {
        self.solves_all.set(solves_all);
        self.guesses.take();
        self.unnamed.take();
        self.spellings.take();
        self.blocked.take();
        (self.all().iter()).for_each(|shape| shape.is_partial.set(false));
    }

    pub(crate) fn all(&self) -> Vec<Rc<Shape>> {
        self.read.borrow().clone()
    }

    pub(crate) fn instance(&self, origin: usize) -> Option<OwnType> {
        self.instances.borrow().get(origin).cloned()
    }

    pub(super) fn origin_of(&self, own: &OwnType) -> usize {
        let mut instances = self.instances.borrow_mut();
        let is_same = |known: &OwnType| {
            known.is(own) && known.arguments.is_empty() && own.arguments.is_empty()
        };
        instances.iter().position(is_same).unwrap_or_else(|| {
            instances.push(own.clone());
            instances.len() - 1
        })
    }
}

impl Shape {
    pub(super) fn read(item: &Item, definitions: &Definitions, span: Span) -> Result<Rc<Shape>> {
        let read = &definitions.shapes().read;
        if let Some(known) = read.borrow().iter().find(|known| known.item == *item) {
            definitions.note(item);
            return Ok(Rc::clone(known));
        }
        let help = "list its values with `#[values(..)]`, or build it with `#[make(Type = ..)]`";
        let refuse = |why: &dyn std::fmt::Display| {
            let message = format!("`{}` cannot be read: {why}", item.name());
            Error::at(span, message, help)
        };
        let blocked = |unreadable: Unreadable| refuse(&unreadable);
        let (is_enum, attributes, generics, variants) =
            match definitions.read(item, span).map_err(blocked)? {
                syn::Item::Struct(own) => {
                    let only = VariantShape::new(&own.ident, &own.attrs, own.fields, None);
                    (false, own.attrs, own.generics, vec![only])
                }
                syn::Item::Enum(own) => {
                    let variants = own.variants.into_iter().map(|variant| {
                        let value = variant.discriminant.map(|(_, value)| value);
                        VariantShape::new(&variant.ident, &variant.attrs, variant.fields, value)
                    });
                    (true, own.attrs, own.generics, variants.collect())
                }
                _ => return Err(refuse(&"it is neither a struct nor an enum")),
            };
        let shape = Rc::new(Shape {
            item: item.clone(),
            is_enum,
            generics,
            variants,
            repr: repr(&attributes).unwrap_or(IntType::Isize),
            derives: item.derives().map_err(blocked)?,
            is_examined: Cell::new(false),
            is_partial: Cell::new(false),
        });
        read.borrow_mut().push(Rc::clone(&shape));
        Ok(shape)
    }

    /// Whether it has the derive of `std` with this name.
    pub(crate) fn derives(&self, name: &str) -> bool {
        self.derives.iter().any(|derived| derived == name)
    }

    pub(crate) fn variant(&self, name: &str) -> Option<usize> {
        self.variants.iter().position(|known| known.name == name)
    }

    /// `Order`, or `Shape::Circle`.
    pub(crate) fn title(&self, variant: usize) -> String {
        let name = &self.variants[variant].name;
        if self.is_enum {
            format!("{}::{name}", self.item.name())
        } else {
            name.clone()
        }
    }
}

fn repr(attributes: &[syn::Attribute]) -> Option<IntType> {
    let lists = (attributes.iter()).filter_map(|attribute| attribute.meta.require_list().ok());
    lists
        .filter(|list| list.path.is_ident("repr"))
        .flat_map(|list| list.tokens.clone())
        .find_map(|word| IntType::from_name(&word.to_string()))
}

impl VariantShape {
    fn new(
        name: &syn::Ident,
        attributes: &[syn::Attribute],
        fields: syn::Fields,
        discriminant: Option<syn::Expr>,
    ) -> Self {
        let has = |name: &str| attributes.iter().any(|known| known.path().is_ident(name));
        let notation = match fields {
            syn::Fields::Named(_) => Notation::Braces,
            syn::Fields::Unnamed(_) => Notation::Tuple,
            syn::Fields::Unit => Notation::Unit,
        };
        let field = |(index, field): (usize, syn::Field)| {
            let name = field
                .ident
                .as_ref()
                .map_or_else(|| index.to_string(), unraw);
            (name, field.ty)
        };
        VariantShape {
            name: unraw(name),
            notation,
            fields: fields.into_iter().enumerate().map(field).collect(),
            discriminant,
            is_default: has("default"),
            is_non_exhaustive: has("non_exhaustive"),
            is_named: Cell::new(false),
        }
    }

    pub(crate) fn position(&self, member: &syn::Member) -> Option<usize> {
        let name = match member {
            syn::Member::Named(name) => unraw(name),
            syn::Member::Unnamed(position) => position.index.to_string(),
        };
        self.fields.iter().position(|(known, _)| *known == name)
    }
}
