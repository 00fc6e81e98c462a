//! Rust expressions as text that knows how tightly it binds.

use std::fmt;

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Binding {
    Block,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Cast,
    Prefix,
    Postfix,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub text: String,
    binding: Binding,
    /// Its negation, where that reads better than a `!` in front.
    opposite: Option<String>,
}

/// Each comparison, its negation, and what it becomes when its sides change places.
const COMPARISONS: [[&str; 3]; 6] = [
    ["==", "!=", "=="],
    ["!=", "==", "!="],
    ["<", ">=", ">"],
    ["<=", ">", ">="],
    [">", "<=", "<"],
    [">=", "<", "<="],
];

/// `None` if the operator is no comparison.
pub fn comparison(operator: &str) -> Option<[&'static str; 3]> {
    COMPARISONS.into_iter().find(|it| it[0] == operator)
}

fn binding_of(operator: &str) -> Binding {
    match operator {
        "||" => Binding::Or,
        "&&" => Binding::And,
        "|" => Binding::BitOr,
        "^" => Binding::BitXor,
        "&" => Binding::BitAnd,
        "<<" | ">>" => Binding::Shift,
        "+" | "-" => Binding::Sum,
        "*" | "/" | "%" => Binding::Product,
        _ => Binding::Comparison,
    }
}

impl Source {
    pub fn new(text: impl Into<String>, binding: Binding) -> Self {
        Self {
            text: text.into(),
            binding,
            opposite: None,
        }
    }

    /// A name, a literal, a call or the like.
    pub fn atom(text: impl Into<String>) -> Self {
        Self::new(text, Binding::Postfix)
    }

    pub fn is_name(&self) -> bool {
        self.text.chars().all(is_in_word)
    }

    /// With brackets, if it binds less tightly than that.
    pub fn within(&self, binding: Binding) -> String {
        match self.binding < binding {
            true => format!("({self})"),
            false => self.text.clone(),
        }
    }

    /// As it stands before a dot or an index, which see through references.
    pub fn receiver(&self) -> String {
        match self.binding {
            Binding::Prefix if self.text.starts_with(['&', '*']) => {
                let inner = self.text.trim_start_matches(['&', '*']);
                match inner.starts_with(['!', '-']) {
                    true => format!("({inner})"),
                    false => inner.strip_suffix("[..]").unwrap_or(inner).to_owned(),
                }
            }
            _ => self.within(Binding::Postfix),
        }
    }

    /// `suffix` is a field, a method's call or an index.
    pub fn then(&self, suffix: &str) -> Self {
        Self::atom(self.receiver() + suffix)
    }

    pub fn prefixed(&self, operator: char) -> Self {
        let undone = match operator {
            '*' => self.text.strip_prefix('&'),
            '&' => self
                .text
                .strip_prefix('*')
                .filter(|it| it.chars().all(is_in_word)),
            _ => None,
        };
        match undone.filter(|_| self.binding == Binding::Prefix) {
            Some(inner) if inner.starts_with(['&', '*', '!', '-']) => {
                Self::new(inner, Binding::Prefix)
            }
            Some(inner) => Self::atom(inner),
            None => Self::new(
                format!("{operator}{}", self.within(Binding::Prefix)),
                Binding::Prefix,
            ),
        }
    }

    pub fn binary(&self, operator: &str, right: &Self) -> Self {
        let binding = binding_of(operator);
        // After a cast, `<` would open generic arguments. Mixed bit operators are hard to read.
        let is_unclear = |side: &Self| {
            side.binding == Binding::Cast && operator.starts_with('<')
                || side.binding != binding
                    && side.binding < Binding::Cast
                    && (Binding::BitOr..=Binding::Shift).contains(&binding)
        };
        let side = |side: &Self, is_chained: bool| {
            let is_loose = side.binding < binding || side.binding == binding && !is_chained;
            let ends_in_cast =
                operator.starts_with('<') && side.text.rsplit(' ').nth(1) == Some("as");
            match is_loose || is_unclear(side) || ends_in_cast && side.binding < Binding::Postfix {
                true => format!("({side})"),
                false => side.text.clone(),
            }
        };
        let left = side(self, binding != Binding::Comparison);
        let right = side(right, binding <= Binding::And);
        let negation = comparison(operator).map(|it| it[1]);
        Self {
            opposite: negation
                .filter(|it| *it != "<" || !left.contains(" as "))
                .map(|it| format!("{left} {it} {right}")),
            ..Self::new(format!("{left} {operator} {right}"), binding)
        }
    }

    /// Not quite the negation for a float that is NaN, which matters to no category.
    pub fn negated(&self) -> Self {
        let pairs = [(".is_some()", ".is_none()"), (".is_ok()", ".is_err()")];
        let mut swaps = pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
        let swapped =
            swaps.find_map(|(old, new)| Some(self.text.strip_suffix(old)?.to_owned() + new));
        match (&self.opposite, self.binding, swapped) {
            (Some(opposite), ..) => Self {
                opposite: Some(self.text.clone()),
                ..Self::new(opposite, self.binding)
            },
            (_, Binding::Postfix, Some(swapped)) => Self::atom(swapped),
            (_, Binding::Prefix, _) if self.text.starts_with('!') => {
                let inner = &self.text[1..];
                Self::new(
                    inner,
                    if inner.starts_with(['*', '!']) {
                        Binding::Prefix
                    } else {
                        Binding::Postfix
                    },
                )
            }
            _ => self.prefixed('!'),
        }
    }

    /// All of them, joined by `&&`.
    pub fn all(conditions: impl IntoIterator<Item = Self>) -> Option<Self> {
        conditions
            .into_iter()
            .reduce(|all, next| all.binary("&&", &next))
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether the expression `text` uses a variable of this name.
pub fn uses_name(text: &str, name: &str) -> bool {
    text.match_indices(name).any(|(start, _)| {
        let (before, after) = (&text[..start], &text[start + name.len()..]);
        let is_member = before.ends_with('.') && !before.ends_with("..") || before.ends_with("::");
        !before.ends_with(is_in_word) && !after.starts_with(is_in_word) && !is_member
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_stand_only_where_rust_needs_them() {
        let [a, b, c] = ["a", "b", "c"].map(Source::atom);
        let difference = a.binary("-", &b);
        assert_eq!(difference.binary("-", &c).text, "a - b - c");
        assert_eq!(c.binary("-", &difference).text, "c - (a - b)");
        assert_eq!(difference.then(".abs()").text, "(a - b).abs()");
        assert_eq!(a.prefixed('&').then(".len()").text, "a.len()");
        assert_eq!(a.prefixed('&').prefixed('*').text, "a");
        let cast = Source::new("a as u8", Binding::Cast);
        assert_eq!(cast.binary("<", &b).text, "(a as u8) < b");
        assert_eq!(cast.binary(">=", &b).negated().text, "!(a as u8 >= b)");
        assert_eq!(a.binary("<", &b).negated().text, "a >= b");
        assert_eq!(a.binary("||", &b).negated().text, "!(a || b)");
    }
}
