//! Refuses tokens that would overflow the compiler's stack.
//!
//! syn recurses while it parses what nests, and while it prints or drops a long chain. This scan
//! overestimates both from the tokens alone, for expressions, types and patterns alike.

use cp_ir::limits;
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use super::spacing::operator_length;
use crate::error::{Error, Result};

/// Keywords that hold all that follows them.
const OPENING: [&str; 12] = [
    "become", "box", "break", "dyn", "for", "impl", "in", "let", "match", "return", "while",
    "yield",
];

/// Other keywords that an operand follows.
const LEADING: [&str; 10] = [
    "async", "const", "fn", "loop", "move", "mut", "ref", "static", "unsafe", "use",
];

pub fn check_depth(tokens: &TokenStream) -> Result<()> {
    measure(tokens.clone(), 0).map(drop)
}

/// Checks brackets alone, for tokens that are split before they are parsed.
pub(crate) fn check_brackets(tokens: &TokenStream) -> Result<()> {
    let mut pending = vec![(tokens.clone(), 0)];
    while let Some((tokens, depth)) = pending.pop() {
        for token in tokens {
            if let TokenTree::Group(group) = token {
                check_nesting(depth + 1, group.span())?;
                pending.push((group.stream(), depth + 1));
            }
        }
    }
    Ok(())
}

/// The height of a syntax tree, by kind of node.
#[derive(Clone, Copy, Default)]
struct Height {
    operators: usize,
    chain: usize,
}

impl Height {
    fn max(self, other: Self) -> Self {
        Self {
            operators: self.operators.max(other.operators),
            chain: self.chain.max(other.chain),
        }
    }
}

fn measure(tokens: TokenStream, outer: usize) -> Result<Height> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let (mut run, mut tallest) = (Run::default(), Height::default());
    let mut rest = &tokens[..];
    while let [token, ..] = rest {
        rest = &rest[run.read(rest)..];
        let is_group = matches!(token, TokenTree::Group(_));
        let nesting = outer + run.nesting() + usize::from(is_group);
        check_nesting(nesting, token.span())?;
        if let TokenTree::Group(group) = token {
            run.inner = run.inner.max(measure(group.stream(), nesting)?);
        }
        tallest = tallest.max(run.height());
        check_height(tallest, token.span())?;
    }
    Ok(tallest)
}

fn check_nesting(nesting: usize, span: Span) -> Result<()> {
    if nesting > limits::NESTING {
        let problem = format!("is nested more than {} deep", limits::NESTING);
        return Err(too_big(span, &problem));
    }
    Ok(())
}

fn check_height(height: Height, span: Span) -> Result<()> {
    let problem = if height.operators > limits::OPERATORS {
        format!("has more than {} operators", limits::OPERATORS)
    } else if height.chain > limits::CHAIN {
        format!("chains more than {} calls, fields or casts", limits::CHAIN)
    } else {
        return Ok(());
    };
    Err(too_big(span, &problem))
}

fn too_big(span: Span, problem: &str) -> Error {
    let help = "split a condition into several choices, or use a range or `matches!`; \
        move a value into a function";
    Error::at(span, format!("this expression {problem}"), help)
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Last {
    /// Where a closure surely starts, if a `|` follows.
    #[default]
    Start,
    Operator,
    Dot,
    Hash,
    Quote,
    /// A lifetime or a `>`, after which `|` may be an operator or start a closure.
    Unclear,
    Member,
    Literal,
    Operand,
}

/// A `<` that may have opened generic arguments.
struct Angle {
    /// The prefix operators before it.
    prefixes: usize,
    /// [`Run::open`] at that point.
    open: usize,
}

/// What a parser may have on its stack since the last separator.
#[derive(Default)]
struct Run {
    last: Last,
    /// Prefix operators before the current operand.
    prefixes: usize,
    /// Closures, assignments and keywords, which hold all that follows them.
    open: usize,
    angles: Vec<Angle>,
    /// [`Self::open`] before each `if` that has had no `else`.
    ifs: Vec<usize>,
    in_closure_parameters: bool,
    /// Whether any comma may stand between a closure's parameters.
    is_unclear: bool,
    operators: usize,
    chain: usize,
    longest_chain: usize,
    inner: Height,
}

impl Run {
    fn nesting(&self) -> usize {
        let angles: usize = self.angles.iter().map(|angle| angle.prefixes + 1).sum();
        self.prefixes + self.open + angles
    }

    fn height(&self) -> Height {
        Height {
            operators: self.operators + self.inner.operators,
            chain: self.longest_chain + self.inner.chain,
        }
    }

    fn follows_operand(&self) -> bool {
        matches!(self.last, Last::Member | Last::Literal | Last::Operand)
    }

    /// Reads a token or an operator, and returns how many tokens that took.
    fn read(&mut self, tokens: &[TokenTree]) -> usize {
        self.last = match &tokens[0] {
            TokenTree::Punct(_) => {
                let operator = self.operator_at(tokens);
                let next = tokens.get(operator.len());
                self.last = self.operator(&operator, matches!(next, Some(TokenTree::Literal(_))));
                return operator.len();
            }
            TokenTree::Ident(_) if self.last == Last::Quote => Last::Unclear,
            TokenTree::Ident(_) if self.last == Last::Dot => Last::Member,
            TokenTree::Ident(word) => self.word(&word.to_string()),
            TokenTree::Literal(_) => Last::Literal,
            TokenTree::Group(_) if self.last == Last::Hash => Last::Start,
            TokenTree::Group(group) => {
                let is_call = self.last == Last::Operand || self.last == Last::Literal;
                if is_call && group.delimiter() != Delimiter::Brace {
                    self.link();
                }
                Last::Operand
            }
        };
        1
    }

    fn operator_at(&self, tokens: &[TokenTree]) -> String {
        let mut symbols = String::new();
        for token in tokens.iter().take(3) {
            let TokenTree::Punct(punct) = token else {
                break;
            };
            symbols.push(punct.as_char());
            if punct.spacing() == Spacing::Alone {
                break;
            }
        }
        if symbols.len() == 1 {
            return symbols;
        }
        let closes = symbols.starts_with('>') && !self.angles.is_empty()
            || symbols.starts_with('|') && self.in_closure_parameters;
        symbols.truncate(if closes { 1 } else { operator_length(&symbols) });
        symbols
    }

    fn word(&mut self, word: &str) -> Last {
        match word {
            "as" => self.link(),
            "if" => {
                self.ifs.push(self.open + self.prefixes);
                self.hold();
            }
            "else" => {
                self.open = self.ifs.pop().unwrap_or(self.open);
                (self.prefixes, self.chain) = (0, 0);
                self.angles.clear();
                self.operators += 1;
            }
            "move" => return Last::Start,
            _ if OPENING.contains(&word) => self.hold(),
            _ if LEADING.contains(&word) => {}
            _ => return Last::Operand,
        }
        Last::Operator
    }

    fn operator(&mut self, operator: &str, precedes_literal: bool) -> Last {
        let is_binary = self.follows_operand();
        match operator {
            ";" | "=>" => *self = Self::default(),
            "," => self.comma(),
            ":" => {}
            "::" | "$" => return Last::Operator,
            "#" => return Last::Hash,
            "'" => return Last::Quote,
            "!" if self.last == Last::Hash => return Last::Hash,
            // A macro's name, whose brackets are no call.
            "!" if is_binary => return Last::Operator,
            "." => {
                self.angles.clear();
                self.link();
                return Last::Dot;
            }
            "?" => {
                self.link();
                return Last::Operand;
            }
            "|" if self.in_closure_parameters => self.in_closure_parameters = false,
            "|" | "||" if !is_binary => {
                self.is_unclear |= operator == "|" && self.last != Last::Start;
                self.in_closure_parameters = operator == "|" && !self.is_unclear;
                self.hold();
            }
            ">" if !self.angles.is_empty() => {
                self.prefixes += self.angles.pop().map_or(0, |angle| angle.prefixes);
                return Last::Unclear;
            }
            "<" | "<<" if self.last != Last::Literal && !(operator == "<<" && precedes_literal) => {
                operator.chars().for_each(|_| self.open_angle());
                return Last::Operator;
            }
            "=" => self.hold(),
            "@" | "->" | "+=" | "-=" | "*=" | "/=" | "%=" | "^=" | "&=" | "|=" | "<<=" | ">>=" => {
                self.hold();
                return Last::Operator;
            }
            _ => {
                self.arithmetic(operator, is_binary);
                return Last::Operator;
            }
        }
        Last::Start
    }

    fn arithmetic(&mut self, operator: &str, is_binary: bool) {
        match operator {
            ".." | "..=" if !is_binary => self.hold(),
            "!" | "-" | "*" | "&" | "&&" if !is_binary => self.prefixes += operator.len(),
            // It may join the bounds of a generic argument.
            "+" if !self.angles.is_empty() => self.operators += 1,
            _ => {
                self.angles.clear();
                (self.prefixes, self.chain) = (0, 0);
                self.operators += 1;
            }
        }
    }

    fn comma(&mut self) {
        if self.in_closure_parameters || self.is_unclear {
            return;
        }
        match self.angles.last() {
            Some(angle) => (self.open, self.prefixes) = (angle.open, 0),
            None => *self = Self::default(),
        }
    }

    fn open_angle(&mut self) {
        self.angles.push(Angle {
            prefixes: std::mem::take(&mut self.prefixes),
            open: self.open,
        });
        self.operators += 1;
    }

    fn hold(&mut self) {
        self.open += 1 + std::mem::take(&mut self.prefixes);
    }

    fn link(&mut self) {
        self.chain += 1;
        self.longest_chain = self.longest_chain.max(self.chain);
    }
}
