//! Prints tokens the same way however they were laid out, and whichever lexer read them.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// The length of the operator that `symbols` start with. Every rebuild asks this of every symbol,
/// unoptimised, so it is a `match` and no table.
pub(super) fn operator_length(symbols: &str) -> usize {
    match symbols.as_bytes() {
        [b'.', b'.', b'=', ..] | [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => 3,
        [
            first @ (b':' | b'.' | b'&' | b'|' | b'<' | b'>'),
            second,
            ..,
        ] if *first == *second => 2,
        [b'=' | b'-', b'>', ..] => 2,
        [b'=' | b'!' | b'<' | b'>', b'=', ..] => 2,
        [
            b'+' | b'-' | b'*' | b'/' | b'%' | b'^' | b'&' | b'|',
            b'=',
            ..,
        ] => 2,
        _ => 1,
    }
}

const KEYWORDS: [&str; 12] = [
    "as", "dyn", "else", "for", "if", "impl", "in", "let", "match", "move", "mut", "return",
];

/// The tokens on one line, spaced much as rustfmt would.
pub fn text_of(tokens: &TokenStream) -> String {
    let mut printer = Printer::default();
    printer.stream(tokens.clone());
    printer.text
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Last {
    /// Nothing, or something that the next token clings to.
    #[default]
    Tight,
    Operator,
    Operand,
    /// A capitalised name, after which `<` opens generic arguments.
    TypeName,
    Lifetime,
}

#[derive(Default)]
struct Printer {
    text: String,
    last: Last,
    open_generics: usize,
    in_closure_parameters: bool,
}

impl Printer {
    fn stream(&mut self, tokens: TokenStream) {
        let mut symbols = String::new();
        for token in tokens {
            if let TokenTree::Punct(punct) = &token {
                symbols.push(punct.as_char());
                if punct.spacing() == Spacing::Joint {
                    continue;
                }
            }
            self.symbols(&std::mem::take(&mut symbols));
            match token {
                TokenTree::Punct(_) => {}
                TokenTree::Literal(literal) => self.spaced(&literal.to_string(), Last::Operand),
                TokenTree::Ident(ident) => self.word(&ident.to_string()),
                TokenTree::Group(group) => self.group(group.delimiter(), group.stream()),
            }
        }
        self.symbols(&symbols);
    }

    fn word(&mut self, word: &str) {
        let is_constant = word.len() > 1 && !word.contains(char::is_lowercase);
        let kind = if self.last == Last::Tight && self.text.ends_with('\'') {
            Last::Lifetime
        } else if KEYWORDS.contains(&word) {
            Last::Operator
        } else if word.starts_with(char::is_uppercase) && !is_constant {
            Last::TypeName
        } else {
            Last::Operand
        };
        self.spaced(word, kind);
    }

    fn group(&mut self, delimiter: Delimiter, tokens: TokenStream) {
        let has_parts = tokens.clone().into_iter().nth(1).is_some();
        let inner = text_of(&tokens);
        let text = match delimiter {
            Delimiter::Parenthesis => format!("({inner})"),
            Delimiter::Bracket => format!("[{inner}]"),
            Delimiter::Brace if inner.is_empty() => return self.spaced("{}", Last::Operand),
            Delimiter::Brace => return self.spaced(&format!("{{ {inner} }}"), Last::Operand),
            // An expression from `macro_rules!` is one operand, whatever its operators.
            Delimiter::None if has_parts && has_loose_operator(&inner) => {
                return self.spaced(&format!("({inner})"), Last::Operand);
            }
            Delimiter::None => return self.spaced(&inner, Last::Operand),
        };
        if self.follows_operand() {
            self.attached(&text, Last::Operand);
        } else {
            self.spaced(&text, Last::Operand);
        }
    }

    fn symbols(&mut self, mut rest: &str) {
        while !rest.is_empty() {
            let closes_generics = self.open_generics > 0 && rest.starts_with('>');
            let length = if closes_generics {
                1
            } else {
                operator_length(rest)
            };
            let (operator, after) = rest.split_at(length);
            self.operator(operator);
            rest = after;
        }
    }

    fn operator(&mut self, operator: &str) {
        let is_prefix = !self.follows_operand();
        match operator {
            "," | ";" | ":" => self.attached(operator, Last::Operator),
            "?" if !is_prefix => self.attached(operator, Last::Operand),
            "." | "::" | ".." | "..=" | "!" if !is_prefix => self.attached(operator, Last::Tight),
            "<" if self.last == Last::TypeName || self.text.ends_with("::") => {
                self.open_generics += 1;
                self.attached(operator, Last::Tight);
            }
            ">" if self.open_generics > 0 => {
                self.open_generics -= 1;
                self.attached(operator, Last::Operand);
            }
            "|" if self.in_closure_parameters => {
                self.in_closure_parameters = false;
                self.attached(operator, Last::Operator);
            }
            "|" if is_prefix => {
                self.in_closure_parameters = true;
                self.spaced(operator, Last::Tight);
            }
            "'" | "#" | "$" => self.spaced(operator, Last::Tight),
            "!" | "-" | "*" | "&" | "&&" | "::" | ".." | "..=" if is_prefix => {
                self.spaced(operator, Last::Tight);
            }
            _ => self.spaced(operator, Last::Operator),
        }
    }

    fn follows_operand(&self) -> bool {
        matches!(self.last, Last::Operand | Last::TypeName)
    }

    fn spaced(&mut self, text: &str, kind: Last) {
        if self.last != Last::Tight {
            self.text.push(' ');
        }
        self.attached(text, kind);
    }

    fn attached(&mut self, text: &str, kind: Last) {
        self.text.push_str(text);
        self.last = kind;
    }
}

fn has_loose_operator(text: &str) -> bool {
    let is_operator = |word: &str| word == "as" || word.chars().all(|c| "+-*/%^&|<>=!".contains(c));
    text.split(' ').any(is_operator)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_rust_as_it_is_usually_written() {
        for text in [
            "year % 400 == 0 || (year % 4 == 0 && !(1..=12).contains(&month))",
            "matches!(month, 4 | 6) && a - -1 < i32::MAX",
            "s.chars().filter(|c| *c != 'a').count() >> 1 == v[0]",
            "s.parse::<u8>().is_ok()",
            "&'static [Option<Vec<u8>>]",
            "if a { &mut b } else { [0; 3] }",
        ] {
            assert_eq!(text_of(&text.parse().unwrap()), text);
        }
    }

    #[test]
    fn operators_are_as_long_as_in_rust() {
        let long = "..= <<= >>= :: .. == != <= >= && || << >> => -> += -= *= /= %= ^= &= |=";
        for operator in long.split(' ') {
            assert_eq!(operator_length(&format!("{operator}!")), operator.len());
        }
        for symbols in ["!!", "--", "=-", "<-", ".=", ":=", "&*", "?."] {
            assert_eq!(operator_length(symbols), 1, "{symbols}");
        }
    }

    #[test]
    fn layout_makes_no_difference() {
        assert_eq!(text_of(&"a==-1&&!\n  b".parse().unwrap()), "a == -1 && !b");
    }
}
