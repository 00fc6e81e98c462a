//! The user's own code, as far as one specification reaches into it.

mod confirm;
mod spelling;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::rc::Rc;

use cp_source::{Cause, Item, Namespace, Reader, Scope, Target, Unreadable};
use proc_macro2::Span;

use crate::declaration::Code;
use crate::types::Shapes;

/// Reads definitions on demand, and notes each one. Clones share their notes.
///
/// The default has no source, as for another tool's model.
#[derive(Clone, Default)]
pub struct Definitions(Rc<Shared>);

#[derive(Default)]
struct Shared {
    reader: Option<Reader>,
    is_open: Cell<bool>,
    /// Whether a model of `std` has been read. No suite depends on their text.
    has_models: Cell<bool>,
    makes: RefCell<Vec<Make>>,
    /// In the order of their first use.
    reached: RefCell<Vec<Item>>,
    /// Each with the literal that it was worked out to be.
    constants: RefCell<Vec<(Item, String)>>,
    /// The methods that were taken from a trait, each with its type of `std`.
    extensions: RefCell<BTreeSet<(&'static str, String)>>,
    shapes: Shapes,
}

/// `#[make(ty = constructor)]`
#[derive(Clone)]
pub struct Make {
    pub ty: Code,
    pub constructor: Code,
    /// Whether a parameter has turned out to hold the type. Clones share it.
    pub(crate) is_used: Rc<Cell<bool>>,
}

impl Definitions {
    pub fn new(reader: Reader) -> Self {
        Self(Rc::new(Shared {
            reader: Some(reader),
            ..Shared::default()
        }))
    }

    /// The reader and the test's module. This reads files, so ask only about an unknown name.
    pub fn open(&self) -> Result<(&Reader, Scope), Unreadable> {
        let reader = self.0.reader.as_ref().ok_or_else(|| Unreadable {
            cause: Cause::Source,
            reason: "this specification has no Rust source around it".to_owned(),
            location: None,
        })?;
        self.0.is_open.set(true);
        Ok((reader, reader.home()?))
    }

    /// For what a cached result rests on. Ask about names through [`open`](Self::open).
    pub fn reader(&self) -> Option<&Reader> {
        self.0.reader.as_ref()
    }

    /// Whether any answer so far rests on source.
    pub fn is_open(&self) -> bool {
        self.0.is_open.get()
    }

    /// Whether answers rest on saved files, from which the text in an editor may differ.
    pub fn is_provisional(&self) -> bool {
        self.is_open() && self.reader().is_some_and(Reader::is_in_editor)
    }

    /// Whether the specification depends on a definition, a constructor or a model of `std`.
    pub fn is_used(&self) -> bool {
        self.0.has_models.get()
            || !self.0.reached.borrow().is_empty()
            || !self.0.makes.borrow().is_empty()
    }

    /// The text of each definition reached, by where it is defined. Two may share that name.
    pub fn texts(&self) -> BTreeMap<String, Vec<String>> {
        let mut texts: BTreeMap<String, Vec<String>> = BTreeMap::new();
        for item in self.0.reached.borrow().iter() {
            texts
                .entry(item.identity())
                .or_default()
                .extend(item.canonical_text());
        }
        texts
    }

    pub fn makes(&self) -> Vec<Make> {
        self.0.makes.borrow().clone()
    }

    pub(crate) fn add_make(&self, make: Make) {
        self.0.makes.borrow_mut().push(make);
    }

    /// Parses an item, which the specification then depends on. Every token gets `span`.
    pub fn read(&self, item: &Item, span: Span) -> Result<syn::Item, Unreadable> {
        let syntax = item.syntax(span)?;
        self.note(item);
        Ok(syntax)
    }

    /// Makes the specification depend on an item, and on the enum or the impl's header around it.
    pub fn note(&self, item: &Item) {
        if item.scope().is_model() {
            return self.note_model();
        }
        let mut reached = self.0.reached.borrow_mut();
        for item in item.owner().into_iter().chain([item]) {
            if !reached.contains(item) {
                reached.push(item.clone());
            }
        }
    }

    /// Notes that a type is known only with the source at hand, though it has no definition there.
    pub(crate) fn note_model(&self) {
        self.0.has_models.set(true);
    }

    /// An item or a module among the models of `std`, such as `sets::HashSet`.
    pub(crate) fn model(&self, path: &str, namespace: Namespace) -> Option<Target> {
        self.open().ok()?.0.model(path, namespace)
    }

    /// Looks at source without making the specification depend on it.
    pub(crate) fn unnoted<T>(&self, look: impl FnOnce() -> T) -> T {
        self.noted_if(look, |_| false)
    }

    /// Makes the specification depend on what `look` reads only if its result `is_kept`.
    pub(crate) fn noted_if<T>(
        &self,
        look: impl FnOnce() -> T,
        is_kept: impl FnOnce(&T) -> bool,
    ) -> T {
        let Shared {
            reached,
            constants,
            has_models,
            ..
        } = &*self.0;
        let before = (
            reached.borrow().len(),
            constants.borrow().len(),
            has_models.get(),
        );
        let result = look();
        if !is_kept(&result) {
            reached.borrow_mut().truncate(before.0);
            constants.borrow_mut().truncate(before.1);
            has_models.set(before.2);
        }
        result
    }

    pub(crate) fn shapes(&self) -> &Shapes {
        &self.0.shapes
    }

    /// Has the compiler confirm that a constant equals this literal.
    pub fn note_constant(&self, item: &Item, literal: String) {
        let mut constants = self.0.constants.borrow_mut();
        if !item.scope().is_model() && !constants.iter().any(|(known, _)| known == item) {
            constants.push((item.clone(), literal));
        }
    }
}

impl fmt::Debug for Definitions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.reached.borrow().fmt(f)
    }
}
