//! How written values name the standard library.

use super::expression::Expression;

/// Who reads the Rust that a value is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paths<'a> {
    /// A person, who has the prelude: `Some(String::from("a"))`.
    Prelude,
    /// The compiler, which finds `std` at this path whatever the user has shadowed.
    Through(&'a str),
}

impl Paths<'_> {
    /// An item that a person has in scope.
    pub(super) fn prelude(self, module: &str, name: &str) -> String {
        match self {
            Paths::Prelude => name.to_owned(),
            Paths::Through(std) => format!("{std}::{module}::{name}"),
        }
    }

    pub(super) fn in_std(self, path: &str) -> String {
        match self {
            Paths::Prelude => format!("std::{path}"),
            Paths::Through(std) => format!("{std}::{path}"),
        }
    }

    pub(super) fn vec_macro(self) -> String {
        match self {
            Paths::Prelude => "vec!".to_owned(),
            Paths::Through(std) => format!("{std}::vec!"),
        }
    }

    /// Collects the chain of `parts`, of which the first is an iterator.
    pub(super) fn collect(self, parts: Vec<Expression>, collection: &str) -> Option<Expression> {
        let iterator = self.prelude("iter", "Iterator");
        let chain = parts.into_iter().reduce(|chain, part| match self {
            Paths::Prelude => chain.then(part.in_parentheses(".chain")),
            Paths::Through(_) => {
                Expression::list(vec![chain, part]).in_parentheses(format!("{iterator}::chain"))
            }
        })?;
        Some(match self {
            Paths::Prelude => chain.then_text(format!(".collect::<{collection}<_>>()")),
            Paths::Through(_) => {
                chain.in_parentheses(format!("{iterator}::collect::<{collection}<_>>"))
            }
        })
    }
}
