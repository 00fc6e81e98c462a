//! The user's own code, as far as one specification reaches into it.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use cp_source::{Cause, Item, Reader, Scope, Unreadable};
use proc_macro2::Span;

/// Reads definitions on demand, and notes each one. Clones share their notes.
///
/// The default has no source, as for another tool's model.
#[derive(Clone, Default)]
pub struct Definitions(Rc<Shared>);

#[derive(Default)]
struct Shared {
    reader: Option<Reader>,
    /// In the order of their first use.
    reached: RefCell<Vec<Item>>,
    /// Each with the literal that it was worked out to be.
    constants: RefCell<Vec<(Item, String)>>,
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
        Ok((reader, reader.home()?))
    }

    /// Parses an item, which the specification then depends on. Every token gets `span`.
    pub fn read(&self, item: &Item, span: Span) -> Result<syn::Item, Unreadable> {
        let syntax = item.syntax(span)?;
        self.note(item);
        Ok(syntax)
    }

    /// Makes the specification depend on an item, and on the enum or the impl's header around it.
    pub fn note(&self, item: &Item) {
        let mut reached = self.0.reached.borrow_mut();
        for item in item.owner().into_iter().chain([item]) {
            if !reached.contains(item) {
                reached.push(item.clone());
            }
        }
    }

    /// Has the compiler confirm that a constant equals this literal.
    pub fn note_constant(&self, item: &Item, literal: String) {
        let mut constants = self.0.constants.borrow_mut();
        if !constants.iter().any(|(known, _)| known == item) {
            constants.push((item.clone(), literal));
        }
    }
}

impl fmt::Debug for Definitions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.reached.borrow().fmt(f)
    }
}
