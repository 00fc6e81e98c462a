//! Melba's operations on strings, characters and sets, in Rust.

use itertools::Itertools;

use super::java::promote;
use super::rust::{Rust, Type, strength};
use super::symbols::SymbolTable;
use crate::reader::{Fault, Parsed};

/// What a character must be, with `$` for the character.
const CHARACTER_TESTS: [(&str, &str); 8] = [
    ("isDigit", "$.is_ascii_digit()"),
    ("isLetter", "$.is_ascii_alphabetic()"),
    ("isLetterOrDigit", "$.is_ascii_alphanumeric()"),
    ("isLowerCase", "$.is_ascii_lowercase()"),
    ("isUpperCase", "$.is_ascii_uppercase()"),
    ("isLegal", "$.is_ascii_alphanumeric() || $ == ' '"),
    ("isSpace", "$ == ' '"),
    ("isHexadecimal", "$.is_ascii_hexdigit()"),
];

/// What the characters of a string must be, with `@` for their iterator and `$` for each. Any of
/// these names may end in `inFirstChars`, to test only so many characters.
const TEXT_TESTS: [(&str, &str); 13] = [
    ("Alphanumerical", "@.all(|$| $.is_ascii_alphanumeric())"),
    (
        "AllLowercaseCharacters",
        "@.all(|$| $.is_ascii_lowercase())",
    ),
    (
        "AllUppercaseCharacters",
        "@.all(|$| $.is_ascii_uppercase())",
    ),
    ("AllNumericalCharacters", "@.all(|$| $.is_ascii_digit())"),
    (
        "MixedCase",
        "@.any(|$| $.is_ascii_lowercase()) && @.any(|$| $.is_ascii_uppercase())",
    ),
    (
        "MixedCaseHexadecimalCharacters",
        "@.all(|$| $.is_ascii_hexdigit()) && @.any(|$| $.is_ascii_lowercase()) && @.any(|$| $.is_ascii_uppercase())",
    ),
    (
        "AllLowercaseHexadecimal",
        "@.all(|$| matches!($, '0'..='9' | 'a'..='f'))",
    ),
    (
        "AllUppercaseHexadecimal",
        "@.all(|$| matches!($, '0'..='9' | 'A'..='F'))",
    ),
    (
        "NoHexadecimalCharacters",
        "!@.any(|$| $.is_ascii_hexdigit())",
    ),
    (
        "AllHexadecimalCharacters",
        "@.all(|$| $.is_ascii_hexdigit())",
    ),
    (
        "OddNumberofHexadecimalCharacters",
        "@.filter(|$| $.is_ascii_hexdigit()).count() % 2 == 1",
    ),
    (
        "EvenNumberofHexadecimalCharacters",
        "@.filter(|$| $.is_ascii_hexdigit()).count() % 2 == 0",
    ),
    (
        "MixHexadecimalNonHexadecimalCharacters",
        "@.any(|$| $.is_ascii_hexdigit()) && @.any(|$| !$.is_ascii_hexdigit())",
    ),
];

const TEXT_METHODS: &str = "charAt concat contains endsWith equals equalsIgnoreCase includes indexOf \
                            isEmpty lastIndexOf length startsWith substring";
const SET_METHODS: &str = "contains difference equals includes intersection isEmpty size union";

/// `operands` are the receiver, then the arguments. Names match in any letter case.
pub fn call<'a>(symbols: &SymbolTable<'a>, name: &'a str, operands: &[Rust]) -> Parsed<'a, Rust> {
    let (owner, arguments) = (&operands[0], &operands[1..]);
    let method = name.to_ascii_lowercase();
    let names =
        |tests: &[(&'static str, &str)]| tests.iter().map(|test| test.0).collect::<Vec<_>>();
    let (rust, known) = match owner.ty {
        Type::Character => (
            character(symbols, &method, owner, arguments),
            [names(&CHARACTER_TESTS), vec!["asString"]].concat(),
        ),
        Type::Set => (
            set(&method, owner, arguments),
            SET_METHODS.split(' ').collect(),
        ),
        ty if ty.is_text() => {
            let rust = owner.string().and_then(|owner| {
                text(symbols, &method, &owner, arguments)
                    .or_else(|| text_test(symbols, &method, &owner, arguments))
            });
            (
                rust,
                TEXT_METHODS.split(' ').chain(names(&TEXT_TESTS)).collect(),
            )
        }
        ty if ty.is_number() => (number(&method, owner, arguments), vec!["abs", "max", "min"]),
        _ => (None, vec!["equals"]),
    };
    rust.ok_or_else(|| {
        let stem = method.trim_end_matches("infirstchars");
        if known.iter().any(|known| known.eq_ignore_ascii_case(stem)) {
            let given = arguments
                .iter()
                .map(|argument| argument.ty.name())
                .join(" and ");
            let given = if given.is_empty() {
                "no arguments"
            } else {
                &given
            };
            return Fault::new(
                name,
                format!("`{name}` cannot be called with {given}"),
                "check the number and types of its arguments",
            );
        }
        let help = cp_lang::suggest::help(name, "operations", known);
        Fault::new(
            name,
            format!("{} has no operation `{name}`", owner.ty.name()),
            help,
        )
    })
}

fn template(symbols: &SymbolTable<'_>, tests: &[(&str, &str)], method: &str) -> Option<Rust> {
    let &(_, test) = tests
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(method))?;
    let strength = [
        (" || ", strength::OR),
        (" && ", strength::AND),
        (" == ", strength::COMPARISON),
        ("!@", strength::PREFIX),
    ];
    let strength = strength
        .iter()
        .find(|(operator, _)| test.contains(operator))
        .map_or(strength::ATOM, |found| found.1);
    let mut test = test.to_owned();
    if !symbols.is_ascii {
        for class in ["alphabetic", "alphanumeric", "lowercase", "uppercase"] {
            test = test.replace(&format!("is_ascii_{class}"), &format!("is_{class}"));
        }
    }
    Some(Rust::new(test, Type::Boolean, strength))
}

fn character(
    symbols: &SymbolTable<'_>,
    method: &str,
    owner: &Rust,
    arguments: &[Rust],
) -> Option<Rust> {
    if !arguments.is_empty() {
        return None;
    }
    if matches!(method, "asstring" | "tostring") {
        return Some(Rust {
            ty: Type::CharacterAsText,
            ..owner.clone()
        });
    }
    let test = template(symbols, &CHARACTER_TESTS, method)?;
    Some(Rust {
        text: test.text.replace('$', &owner.at_least(strength::ATOM)),
        ..test
    })
}

fn text_test(
    symbols: &SymbolTable<'_>,
    method: &str,
    owner: &Rust,
    arguments: &[Rust],
) -> Option<Rust> {
    let all = format!("{}.chars()", owner.at_least(strength::ATOM));
    let (method, characters) = match (method.strip_suffix("infirstchars"), arguments) {
        (None, []) => (method, all),
        (Some(method), [count]) => (method, format!("{all}.take({})", count.index()?.text)),
        _ => return None,
    };
    let test = template(symbols, &TEXT_TESTS, method)?;
    Some(Rust {
        text: test
            .text
            .replace('$', &symbols.binding)
            .replace('@', &characters),
        ..test
    })
}

fn text(symbols: &SymbolTable<'_>, method: &str, owner: &Rust, arguments: &[Rust]) -> Option<Rust> {
    let (s, at) = (owner.at_least(strength::ATOM), &symbols.binding);
    let search =
        |name: &str, pattern: &Rust| Some(format!("{s}.{name}({})", pattern.pattern()?.text));
    let position = |found: String| format!("{found}.map_or(-1, |{at}| {at} as i32)");
    let (text, ty) = match (method, arguments) {
        ("isempty", []) => (format!("{s}.is_empty()"), Type::Boolean),
        ("length", []) if symbols.is_ascii => (format!("{s}.len()"), Type::Size),
        ("length", []) => (format!("{s}.chars().count()"), Type::Size),
        ("charat", [index]) => (
            format!("{s}.chars().nth({}).unwrap()", index.index()?.text),
            Type::Character,
        ),
        ("concat", [other]) => return concatenate(owner, other),
        ("contains" | "includes", [pattern]) => (search("contains", pattern)?, Type::Boolean),
        ("startswith", [pattern]) => (search("starts_with", pattern)?, Type::Boolean),
        ("endswith", [pattern]) => (search("ends_with", pattern)?, Type::Boolean),
        ("equalsignorecase", [other]) => (
            format!(
                "{s}.eq_ignore_ascii_case({})",
                other.string()?.borrowed().text
            ),
            Type::Boolean,
        ),
        ("indexof", [pattern]) => (position(search("find", pattern)?), Type::Integer),
        ("lastindexof", [pattern]) => (position(search("rfind", pattern)?), Type::Integer),
        ("indexof", [pattern, from]) => {
            // Java moves an offset that is out of bounds to the nearer end.
            let from = match from.is_natural() {
                true => format!("{s}.len().min({})", from.text),
                false => format!(
                    "{s}.len().min({}.max(0) as usize)",
                    from.integer()?.typed().at_least(strength::ATOM)
                ),
            };
            let found = format!("{s}[{from}..].find({})", pattern.pattern()?.text);
            (
                format!("{found}.map_or(-1, |{at}| ({from} + {at}) as i32)"),
                Type::Integer,
            )
        }
        ("substring", [start]) => (format!("{s}[{}..]", start.index()?.text), Type::Unborrowed),
        ("substring", [start, end]) => (
            format!("{s}[{}..{}]", start.index()?.text, end.index()?.text),
            Type::Unborrowed,
        ),
        _ => return None,
    };
    Some(Rust::atom(text, ty))
}

pub fn concatenate(left: &Rust, right: &Rust) -> Option<Rust> {
    let owned = Rust::atom(
        format!("{}.to_string()", left.at_least(strength::ATOM)),
        Type::Unborrowed,
    );
    left.string()?;
    Some(owned.infix(
        "+",
        &right.string()?.borrowed(),
        Type::Unborrowed,
        strength::SUM,
    ))
}

fn set(method: &str, owner: &Rust, arguments: &[Rust]) -> Option<Rust> {
    let s = owner.at_least(strength::ATOM);
    let count = owner
        .members
        .as_ref()
        .map(|members| format!("{members}.count()"));
    let test = |text| Some(Rust::atom(text, Type::Boolean));
    match (method, arguments) {
        ("size", []) => Some(Rust::atom(
            count.unwrap_or(format!("{s}.len()")),
            Type::Size,
        )),
        ("isempty", []) => match count {
            Some(count) => Some(Rust::new(
                format!("{count} == 0"),
                Type::Boolean,
                strength::COMPARISON,
            )),
            None => test(format!("{s}.is_empty()")),
        },
        ("includes" | "contains" | "containsall", [other]) => match other.ty {
            Type::Set => test(format!("{s}.is_superset({})", other.borrowed().text)),
            _ => test(format!(
                "{s}.contains({})",
                other.integer()?.borrowed().text
            )),
        },
        (_, [other]) if other.ty == Type::Set => {
            let operators = [("intersection", "&"), ("union", "|"), ("difference", "-")];
            let (_, operator) = operators.into_iter().find(|(name, _)| *name == method)?;
            let members = Some(format!("{s}.{method}({})", other.borrowed().text));
            Some(Rust {
                members,
                ..owner
                    .borrowed()
                    .infix(operator, &other.borrowed(), Type::Set, strength::BITS)
            })
        }
        _ => None,
    }
}

/// Those of `Math`.
fn number(method: &str, first: &Rust, rest: &[Rust]) -> Option<Rust> {
    let (first, argument) = match (method, rest) {
        ("abs", []) => (promote(first, first)?.0, String::new()),
        ("min" | "max", [second]) => {
            promote(first, second).map(|(first, second)| (first, second.text))?
        }
        _ => return None,
    };
    Some(Rust::atom(
        format!(
            "{}.{method}({argument})",
            first.typed().at_least(strength::ATOM)
        ),
        first.ty,
    ))
}
