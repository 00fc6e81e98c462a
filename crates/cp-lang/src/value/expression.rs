//! Rust that is finished but for the paths of the user's own types.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// Neighbouring text is joined, so an expression without variants is one piece. It then takes one
/// call into the compiler to lex, which matters as the macro runs unoptimised on every rebuild.
///
/// `(1, [2], Level::Low)` is a group of two pieces: the text `1, [2], ` and a variant.
#[derive(Clone, Debug, Default)]
pub struct Expression(Vec<Piece>);

#[derive(Clone, Debug)]
enum Piece {
    /// Whole tokens, with balanced brackets.
    Text(String),
    Group(Delimiter, Expression),
    Variant {
        path: String,
        name: String,
    },
}

impl Expression {
    /// `spell` gives the spelling of an enum's path.
    pub fn text(&self, spell: &dyn Fn(&str) -> String) -> String {
        let text = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Group(delimiter, inner) => enclosed(*delimiter, &inner.text(spell)),
            Piece::Variant { path, name } => format!("{}::{name}", spell(path)),
        };
        self.0.iter().map(text).collect()
    }

    /// `variant` gives the tokens of a variant, from its enum's path and its name.
    pub fn tokens(
        &self,
        variant: &dyn Fn(&str, &str) -> Option<TokenStream>,
    ) -> Option<TokenStream> {
        let tokens = |piece: &Piece| match piece {
            Piece::Text(text) => text.parse().ok(),
            Piece::Group(delimiter, inner) => {
                Some(TokenTree::from(Group::new(*delimiter, inner.tokens(variant)?)).into())
            }
            Piece::Variant { path, name } => variant(path, name),
        };
        match &self.0[..] {
            [only] => tokens(only),
            pieces => pieces.iter().map(tokens).collect(),
        }
    }

    pub(super) fn of(text: impl Into<String>) -> Self {
        Self(vec![Piece::Text(text.into())])
    }

    pub(super) fn variant(path: &str, name: &str) -> Self {
        Self(vec![Piece::Variant {
            path: path.to_owned(),
            name: name.to_owned(),
        }])
    }

    /// `parts`, with commas between them.
    pub(super) fn list(parts: Vec<Expression>) -> Self {
        let joined = parts
            .into_iter()
            .reduce(|list, part| list.then_text(", ").then(part));
        joined.unwrap_or_else(|| Self::of(""))
    }

    pub(super) fn then(mut self, next: Expression) -> Self {
        for piece in next.0 {
            match (self.0.last_mut(), piece) {
                (Some(Piece::Text(text)), Piece::Text(more)) => text.push_str(&more),
                (_, piece) => self.0.push(piece),
            }
        }
        self
    }

    pub(super) fn then_text(self, text: impl Into<String>) -> Self {
        self.then(Self::of(text))
    }

    /// `prefix(self)`
    pub(super) fn in_parentheses(self, prefix: impl Into<String>) -> Self {
        self.enclosed(prefix.into(), Delimiter::Parenthesis)
    }

    /// `prefix[self]`
    pub(super) fn in_brackets(self, prefix: impl Into<String>) -> Self {
        self.enclosed(prefix.into(), Delimiter::Bracket)
    }

    /// `prefix{ self }`
    pub(super) fn in_braces(self, prefix: impl Into<String>) -> Self {
        self.enclosed(prefix.into(), Delimiter::Brace)
    }

    fn enclosed(self, prefix: String, delimiter: Delimiter) -> Self {
        match &self.0[..] {
            [Piece::Text(text)] => Self::of(prefix + &enclosed(delimiter, text)),
            _ => Self(vec![Piece::Text(prefix), Piece::Group(delimiter, self)]),
        }
    }
}

fn enclosed(delimiter: Delimiter, text: &str) -> String {
    match delimiter {
        Delimiter::Parenthesis => format!("({text})"),
        Delimiter::Bracket => format!("[{text}]"),
        Delimiter::Brace => format!("{{ {text} }}"),
        Delimiter::None => text.to_owned(),
    }
}
