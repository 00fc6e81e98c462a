//! An item as the compiler sees it: `cfg` applied, and without what has no bearing on its meaning.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

use super::attribute::{self, Options, Unsettled};
use super::outline::{after_visibility, item_length};
use super::scan::{Class, MAX_NESTING, Token, flatten};

/// The attributes that change what a definition means. All others are dropped.
const MEANINGFUL: [&str; 4] = ["derive", "repr", "non_exhaustive", "default"];

/// The most tokens in one item.
const MAX_TOKENS: usize = 200_000;

/// The most `weight` between a separator and the top of the item. `syn` recurses on `a = b = c` and
/// `!!x` as it does on brackets, and the stack is the compiler's.
const MAX_CHAIN: usize = 200 * NESTING_WEIGHT;
const NESTING_WEIGHT: usize = 8;

/// Why an item cannot be read, and the offset of the cause.
pub enum Obstacle {
    Unsettled(Unsettled, usize),
    Invalid(String, usize),
    Limit(String, usize),
}

/// Flat tokens: a group is its two brackets and what is between them.
pub struct Configured<'a>(Vec<Token<'a>>);

impl<'a> Configured<'a> {
    /// In the definition of a type, `<` opens generic arguments. Elsewhere it may compare.
    pub fn of(tokens: &[Token<'a>], is_type: bool, options: Options) -> Result<Self, Obstacle> {
        let mut configured = Self(Vec::new());
        configured.append(tokens, is_type, options, 0)?;
        Ok(configured)
    }

    fn append(
        &mut self,
        mut tokens: &[Token<'a>],
        is_type: bool,
        options: Options,
        depth: usize,
    ) -> Result<(), Obstacle> {
        while let [first, rest @ ..] = tokens {
            let exceeds = |reason| Err(Obstacle::Limit(reason, first.start));
            let unsettled = |predicate| Obstacle::Unsettled(predicate, first.start);
            let added = |class, text| Token {
                class,
                text,
                ..*first
            };
            if depth > MAX_NESTING {
                return exceeds(format!("brackets nest more than {MAX_NESTING} deep"));
            } else if self.0.len() > MAX_TOKENS {
                return exceeds(format!("an item has more than {MAX_TOKENS} tokens"));
            }
            let (groups, element) = attribute::leading(tokens);
            tokens = match rest {
                _ if !groups.is_empty() => {
                    match attribute::expand(&groups, options, &MEANINGFUL).map_err(unsettled)? {
                        None => &element[element_length(element, is_type)..],
                        Some(metas) => {
                            for meta in metas
                                .iter()
                                .filter(|meta| MEANINGFUL.contains(&attribute::name(meta)))
                            {
                                self.0
                                    .extend([added(Class::Punct, "#"), added(Class::Punct, "[")]);
                                self.0.extend(flatten(meta));
                                self.0.push(added(Class::Punct, "]"));
                            }
                            element
                        }
                    }
                }
                [bang, group, rest @ ..]
                    if first.is("cfg") && bang.is("!") && group.class == Class::Group =>
                {
                    let holds = attribute::holds(&group.contents(), options);
                    let predicate = || Unsettled(group.text[1..group.text.len() - 1].to_owned());
                    let holds = holds.ok_or_else(|| unsettled(predicate()))?;
                    self.0
                        .push(added(Class::Word, if holds { "true" } else { "false" }));
                    rest
                }
                _ if first.class == Class::Unmatched => {
                    let reason = "a bracket, quote or comment is not matched".to_owned();
                    return Err(Obstacle::Invalid(reason, first.start));
                }
                _ if first.class == Class::Group => {
                    self.0.push(added(Class::Punct, &first.text[..1]));
                    self.append(&first.contents(), is_type, options, depth + 1)?;
                    self.0
                        .push(added(Class::Punct, &first.text[first.text.len() - 1..]));
                    rest
                }
                _ => {
                    self.0.push(*first);
                    rest
                }
            };
        }
        Ok(())
    }

    /// The tokens with a space between each two, and without the trailing commas that rustfmt
    /// adds and removes.
    pub fn text(&self) -> String {
        let mut text = String::new();
        // For each open bracket, whether a comma would make it a tuple of one.
        let mut may_be_single = Vec::new();
        for (index, token) in self.0.iter().enumerate() {
            let next = self.0.get(index + 1).map_or("", |next| next.text);
            match token.text {
                "(" | "[" | "{" => {
                    let before = index.checked_sub(1).map(|index| self.0[index]);
                    let is_call = before.is_some_and(|before| {
                        before.class == Class::Word
                            && !KEYWORDS_BEFORE_TUPLES.contains(&before.text)
                    });
                    may_be_single.push(token.is("(") && !is_call);
                }
                ")" | "]" | "}" => drop(may_be_single.pop()),
                "," => {
                    let is_needed = may_be_single.last_mut().is_some_and(std::mem::take);
                    if matches!(next, ")" | "]" | "}" | ">") && !is_needed {
                        continue;
                    }
                }
                _ => {}
            }
            text += &token.text.replace("\r\n", "\n");
            text.push(' ');
        }
        text.pop();
        text
    }

    /// Builds each token by itself, so the compiler's lexer never sees the file's text.
    pub fn stream(&self, span: Span) -> Result<TokenStream, Obstacle> {
        let (mut outer, mut current) = (Vec::new(), Vec::<TokenTree>::new());
        let mut chain = 0;
        for (index, token) in self.0.iter().enumerate() {
            let no_token = || {
                Obstacle::Invalid(
                    format!("`{}` is not a token of Rust", token.text),
                    token.start,
                )
            };
            chain += weight(token, &self.0[..index]);
            if chain > MAX_CHAIN {
                let reason = format!(
                    "an expression or type nests more than {} deep",
                    MAX_CHAIN / NESTING_WEIGHT
                );
                return Err(Obstacle::Limit(reason, token.start));
            }
            let mut tree: TokenTree = match (token.class, token.text) {
                (_, "(" | "[" | "{") => {
                    outer.push((std::mem::take(&mut current), chain));
                    continue;
                }
                (_, ")" | "]" | "}") => {
                    let delimiter = match token.text {
                        ")" => Delimiter::Parenthesis,
                        "]" => Delimiter::Bracket,
                        _ => Delimiter::Brace,
                    };
                    let (before, chain_before) = outer.pop().ok_or_else(no_token)?;
                    let inside = std::mem::replace(&mut current, before);
                    let is_link =
                        |next: &Token| matches!(next.text, "else" | "as" | "=" | "." | "?" | "+");
                    let continues = self.0.get(index + 1).is_some_and(is_link);
                    chain = match delimiter {
                        Delimiter::Brace if !continues => {
                            outer.last().map_or(0, |(_, chain)| *chain)
                        }
                        _ => chain_before,
                    };
                    Group::new(delimiter, inside.into_iter().collect()).into()
                }
                (Class::Word, text) => identifier(text).ok_or_else(no_token)?.into(),
                (Class::Lifetime, text) => {
                    current.push(Punct::new('\'', Spacing::Joint).into());
                    identifier(&text[1..]).ok_or_else(no_token)?.into()
                }
                (Class::Literal, text) => {
                    let literal = text.replace("\r\n", "\n").parse::<Literal>();
                    literal.map_err(|_| no_token())?.into()
                }
                (_, text) if "=<>!~+-*/%^&|@.,;:#$?".contains(text) => {
                    if text == "," || text == ";" {
                        chain = outer.last().map_or(0, |(_, chain)| *chain);
                    }
                    let touches = |next: &Token| {
                        next.class == Class::Punct
                            && next.start == token.end()
                            && !"()[]{}".contains(next.text)
                    };
                    let is_joint = self.0.get(index + 1).is_some_and(touches);
                    let spacing = if is_joint {
                        Spacing::Joint
                    } else {
                        Spacing::Alone
                    };
                    Punct::new(char::from(text.as_bytes()[0]), spacing).into()
                }
                _ => return Err(no_token()),
            };
            tree.set_span(span);
            current.push(tree);
        }
        Ok(current.into_iter().collect())
    }
}

const KEYWORDS_BEFORE_TUPLES: [&str; 9] = [
    "let", "mut", "in", "for", "return", "break", "match", "if", "as",
];

/// How much stack parsing a token may hold on to. One that only lengthens a chain holds little.
fn weight(token: &Token, before: &[Token]) -> usize {
    let follows_operand = before
        .last()
        .is_some_and(|last| last.class != Class::Punct || last.is(")"));
    match token.text {
        // syn needs the most stack for generic arguments.
        "<" => 2 * NESTING_WEIGHT,
        "(" | "[" | "{" | "=" | "@" => NESTING_WEIGHT,
        "if" | "match" | "while" | "for" | "return" | "break" | "let" | "mut" | "const" | "fn"
        | "dyn" | "impl" => NESTING_WEIGHT,
        "!" | "-" | "*" | "&" | "|" | "." if !follows_operand => NESTING_WEIGHT,
        _ => 1,
    }
}

/// `Ident::new` panics on anything but an identifier.
fn identifier(text: &str) -> Option<Ident> {
    if text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && text.is_ascii()
        && !text.contains('#')
    {
        return Some(Ident::new(text, Span::call_site()));
    }
    syn::parse_str(text).ok()
}

/// How many tokens the field, variant, parameter, match arm or statement has that `tokens` start with.
pub fn element_length(tokens: &[Token], is_type: bool) -> usize {
    let unqualified = after_visibility(tokens);
    let keyword = attribute::name(unqualified);
    if matches!(
        keyword,
        "let"
            | "const"
            | "static"
            | "use"
            | "type"
            | "fn"
            | "impl"
            | "struct"
            | "enum"
            | "trait"
            | "mod"
    ) && !is_type
    {
        return tokens.len() - unqualified.len() + item_length(unqualified);
    }
    let starts_block = |tokens: &[Token]| {
        tokens.first().is_some_and(|first| first.is_group(b'{'))
            || matches!(
                attribute::name(tokens),
                "if" | "match" | "for" | "while" | "loop" | "unsafe"
            )
    };
    let mut ends_at_block = !is_type && starts_block(tokens);
    let (mut counts_angles, mut angles) = (is_type, 0_usize);
    for (index, token) in tokens.iter().enumerate() {
        let before = index.checked_sub(1).map_or("", |index| tokens[index].text);
        let next = attribute::name(&tokens[index + 1..]);
        match token.text {
            ";" => return index + 1,
            "," if angles == 0 => return index + 1,
            "=" if angles == 0 => counts_angles = false,
            "<" if counts_angles || angles > 0 || before == ":" => angles += 1,
            ">" if before == "=" => ends_at_block = starts_block(&tokens[index + 1..]),
            ">" if before != "-" => angles = angles.saturating_sub(1),
            _ if token.is_group(b'{')
                && (ends_at_block || before == "!")
                && !matches!(next, "else" | "=" | "." | "?" | "," | ";") =>
            {
                return index + 1;
            }
            _ => {}
        }
    }
    tokens.len()
}
