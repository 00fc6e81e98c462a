//! The C-like expressions of ACTS constraints, Java conditions and selectors.

use super::cursor::{Cursor, MAX_DEPTH, too_deep};
use super::reader::{Fault, Parsed, is_word_character};

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect<'n> {
    Java,
    /// With the parameter names that are not single words, longest first.
    Acts(&'n [&'n str]),
    /// Only words and logic. A word is anything without spaces or operators.
    Selector,
}

#[derive(Debug)]
pub struct Expression<'a> {
    pub text: &'a str,
    pub kind: Kind<'a>,
    pub operands: Vec<Expression<'a>>,
    height: usize,
}

#[derive(Debug, PartialEq)]
pub enum Kind<'a> {
    Word(&'a str),
    Number(&'a str),
    Text(String),
    Char(char),
    Not,
    Negate,
    /// `&&` and `||` have two operands or more, and the others two.
    Binary(&'static str),
    /// A method or field of the first operand. Any others are arguments.
    Member(&'a str),
    Cast(&'a str),
    /// `a ? b : c`
    Conditional,
}

/// Spelling, meaning and binding strength. A longer spelling comes before its prefix.
const OPERATORS: [(&str, &str, u8); 22] = [
    ("=>", "=>", 1),
    ("||", "||", 2),
    ("or", "||", 2),
    ("&&", "&&", 3),
    ("and", "&&", 3),
    ("|", "|", 4),
    ("^", "^", 5),
    ("&", "&", 6),
    ("==", "==", 7),
    ("=", "==", 7),
    ("!=", "!=", 7),
    ("<<", "<<", 9),
    (">>", ">>", 9),
    ("<=", "<=", 8),
    (">=", ">=", 8),
    ("<", "<", 8),
    (">", ">", 8),
    ("+", "+", 10),
    ("-", "-", 10),
    ("*", "*", 11),
    ("/", "/", 11),
    ("%", "%", 11),
];

pub fn parse<'a>(text: &'a str, dialect: Dialect<'_>) -> Parsed<'a, Expression<'a>> {
    let mut parser = Parser {
        cursor: Cursor::new(text),
        dialect,
    };
    let expression = parser.binary(0)?;
    match parser.cursor.rest().is_empty() {
        true => Ok(expression),
        false => Err(parser.cursor.expected("an operator", dialect.help())),
    }
}

impl<'a> Expression<'a> {
    /// Calls `visit` on this expression and on each one inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Expression<'a>)) {
        visit(self);
        self.operands.iter().for_each(|operand| operand.walk(visit));
    }
}

impl Dialect<'_> {
    fn has(self, spelling: &str) -> bool {
        match self {
            Dialect::Java => !["=>", "=", "and", "or"].contains(&spelling),
            Dialect::Acts(_) => !["|", "^", "&", "<<", ">>"].contains(&spelling),
            Dialect::Selector => ["&&", "||", "and", "or"].contains(&spelling),
        }
    }

    fn help(self) -> &'static str {
        match self {
            Dialect::Java => "a condition is a Java expression, such as `n == 0 || s.length() > n`",
            Dialect::Acts(_) => "a constraint looks like `OS = \"Linux\" => Cores * 2 <= Memory`",
            Dialect::Selector => {
                "a selector joins property names with `!`, `&&`, `||` and brackets"
            }
        }
    }
}

struct Parser<'a, 'n> {
    cursor: Cursor<'a>,
    dialect: Dialect<'n>,
}

impl<'a> Parser<'a, '_> {
    fn node(
        &self,
        start: &'a str,
        kind: Kind<'a>,
        operands: Vec<Expression<'a>>,
    ) -> Parsed<'a, Expression<'a>> {
        let text = self.cursor.since(start);
        let height = 1 + operands
            .iter()
            .map(|operand| operand.height)
            .max()
            .unwrap_or(0);
        match height > MAX_DEPTH {
            true => Err(too_deep(text)),
            false => Ok(Expression {
                text,
                kind,
                operands,
                height,
            }),
        }
    }

    fn operator(&self) -> Option<(&'static str, &'static str, u8)> {
        let mut operators = OPERATORS.into_iter();
        operators.find(|(spelling, ..)| self.cursor.sees(spelling) && self.dialect.has(spelling))
    }

    /// An expression whose operators bind at least as strongly as `weakest`.
    fn binary(&mut self, weakest: u8) -> Parsed<'a, Expression<'a>> {
        self.cursor.descend()?;
        let start = self.cursor.rest();
        let mut left = self.unary()?;
        while let Some((spelling, meaning, strength)) = self.operator().filter(|o| o.2 >= weakest) {
            self.cursor.eat(spelling);
            let groups_left = meaning != "=>";
            let right = self.binary(strength + u8::from(groups_left))?;
            if matches!(meaning, "&&" | "||") && left.kind == Kind::Binary(meaning) {
                left.height = left.height.max(right.height + 1);
                left.text = self.cursor.since(start);
                left.operands.push(right);
            } else {
                left = self.node(start, Kind::Binary(meaning), vec![left, right])?;
            }
        }
        if weakest == 0 && self.dialect == Dialect::Java && self.cursor.eat("?") {
            let then = self.binary(0)?;
            self.cursor.expect(":", self.dialect.help())?;
            let otherwise = self.binary(0)?;
            left = self.node(start, Kind::Conditional, vec![left, then, otherwise])?;
        }
        self.cursor.ascend();
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<'a, Expression<'a>> {
        let start = self.cursor.rest();
        let Some(kind) = self.prefix() else {
            let atom = self.atom()?;
            return self.members(start, atom);
        };
        // In ACTS, `!a = 1` can only mean `!(a = 1)`.
        let negates_comparison = kind == Kind::Not && matches!(self.dialect, Dialect::Acts(_));
        let operand = self.binary(if negates_comparison { 7 } else { u8::MAX })?;
        self.node(start, kind, vec![operand])
    }

    fn prefix(&mut self) -> Option<Kind<'a>> {
        if self.cursor.eat("!") {
            return Some(Kind::Not);
        }
        if self.dialect == Dialect::Selector {
            return None;
        }
        if self.cursor.eat("-") {
            return Some(Kind::Negate);
        }
        self.cursor.eat("+");
        let mut casts = ["(int)", "(double)", "(float)"].into_iter();
        casts
            .find(|cast| self.dialect == Dialect::Java && self.cursor.eat(cast))
            .map(Kind::Cast)
    }

    fn atom(&mut self) -> Parsed<'a, Expression<'a>> {
        let start = self.cursor.rest();
        if let Some(name) = self.unusual_name() {
            return self.node(start, Kind::Word(name), Vec::new());
        }
        if self.cursor.eat("(") {
            let inner = self.binary(0)?;
            self.cursor.expect(")", self.dialect.help())?;
            return Ok(inner);
        }
        let kind = self.leaf()?;
        self.node(start, kind, Vec::new())
    }

    fn unusual_name(&mut self) -> Option<&'a str> {
        let Dialect::Acts(names) = self.dialect else {
            return None;
        };
        let rest = self.cursor.rest();
        let ends = |after: &str| !after.starts_with(is_word_character);
        let name = names
            .iter()
            .find(|name| rest.strip_prefix(**name).is_some_and(ends))?;
        Some(self.cursor.take(name.len()))
    }

    fn leaf(&mut self) -> Parsed<'a, Kind<'a>> {
        let start = self.cursor.rest();
        let word = if self.dialect == Dialect::Selector {
            self.cursor
                .take_while(|c| !c.is_whitespace() && !"()!&|,".contains(c))
        } else if let Some(quote) = start.chars().next().filter(|c| matches!(c, '"' | '\'')) {
            return self.quoted(quote);
        } else if let Some(number) = self.number() {
            return Ok(Kind::Number(number));
        } else {
            self.cursor.take_while(|c| is_word_character(c) || c == '$')
        };
        match word.is_empty() {
            true => Err(self
                .cursor
                .expected("a name or a value", self.dialect.help())),
            false => Ok(Kind::Word(word)),
        }
    }

    /// With any letters that follow, such as those of `0xFF` and `1.5f`.
    fn number(&mut self) -> Option<&'a str> {
        let start = self.cursor.rest();
        let digits = self.cursor.number();
        if !digits.is_empty() && start[digits.len()..].starts_with(is_word_character) {
            self.cursor.take_while(is_word_character);
        }
        (!digits.is_empty()).then(|| self.cursor.since(start))
    }

    fn quoted(&mut self, quote: char) -> Parsed<'a, Kind<'a>> {
        let start = self.cursor.rest();
        if self.dialect != Dialect::Java {
            return self
                .cursor
                .quoted(quote, |_| Some(('\\', 0)))
                .map(Kind::Text);
        }
        let text = self.cursor.quoted(quote, java_escape)?;
        if quote == '"' {
            return Ok(Kind::Text(text));
        }
        text.parse().map(Kind::Char).map_err(|_| {
            let help = "a string takes double quotes";
            Fault::new(
                self.cursor.since(start),
                "single quotes hold one character",
                help,
            )
        })
    }

    fn members(&mut self, start: &'a str, mut owner: Expression<'a>) -> Parsed<'a, Expression<'a>> {
        while self.dialect == Dialect::Java && self.cursor.eat(".") {
            let name = self.cursor.take_while(is_word_character);
            if name.is_empty() {
                return Err(self.cursor.expected("a method name", self.dialect.help()));
            }
            let mut operands = vec![owner];
            if self.cursor.eat("(") && !self.cursor.eat(")") {
                operands.push(self.binary(0)?);
                while self.cursor.eat(",") {
                    operands.push(self.binary(0)?);
                }
                self.cursor.expect(")", self.dialect.help())?;
            }
            owner = self.node(start, Kind::Member(name), operands)?;
        }
        Ok(owner)
    }
}

fn java_escape(text: &str) -> Option<(char, usize)> {
    let c = match text.chars().next()? {
        'u' => {
            return Some((
                char::from_u32(u32::from_str_radix(text.get(1..5)?, 16).ok()?)?,
                5,
            ));
        }
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'b' => '\u{8}',
        'f' => '\u{C}',
        '0' => '\0',
        c @ ('\\' | '"' | '\'') => c,
        _ => return None,
    };
    Some((c, 1))
}
