//! Java's literals and operators, in Rust.

use itertools::Itertools;

use super::methods;
use super::rust::{Rust, Type, strength};
use super::symbols::SymbolTable;
use crate::expression::{Expression, Kind};
use crate::reader::{Fault, Parsed, Reader, after};

/// Some operations repeat an operand, so nesting them multiplies the text.
const MAX_LENGTH: usize = 100_000;

pub fn condition<'a>(
    reader: &mut Reader<'a>,
    symbols: &mut SymbolTable<'a>,
    java: &Expression<'a>,
) -> Parsed<'a, String> {
    java.walk(&mut |part| {
        if part.kind == Kind::Binary("^")
            && matches!(part.operands[1].kind, Kind::Number("2" | "3"))
        {
            let message = "in Java, `^` is exclusive or, and not a power";
            reader.warn("xor", part.text, message, "for a power, multiply");
        }
    });
    let rust = translate(symbols, java)?;
    match rust.ty {
        Type::Boolean => Ok(rust.text),
        ty => {
            let message = format!("a condition is a Boolean, but this is {}", ty.name());
            Err(Fault::new(java.text, message, "compare it with something"))
        }
    }
}

fn translate<'a>(symbols: &mut SymbolTable<'a>, java: &Expression<'a>) -> Parsed<'a, Rust> {
    if let Some(rust) = special_form(symbols, java)? {
        return Ok(rust);
    }
    let operands: Vec<Rust> = java
        .operands
        .iter()
        .map(|operand| translate(symbols, operand))
        .try_collect()?;
    if operands
        .iter()
        .map(|operand| operand.text.len())
        .sum::<usize>()
        > MAX_LENGTH
    {
        return Err(Fault::new(
            java.text,
            "this condition is too long to translate",
            "split it",
        ));
    }
    let rust = match (&java.kind, &operands[..]) {
        (Kind::Word(word @ ("true" | "false")), _) => {
            Some(Rust::atom((*word).to_owned(), Type::Boolean))
        }
        (Kind::Word(word), _) => Some(
            symbols
                .parameter(word)
                .ok_or_else(|| symbols.unknown(word))?,
        ),
        (Kind::Number(text), _) => Some(number(text, "")?),
        (Kind::Text(text), _) => Some(Rust::atom(format!("{text:?}"), Type::Text)),
        (Kind::Char(c), _) => Some(Rust::atom(format!("{c:?}"), Type::Character)),
        (Kind::Not, [operand]) => (operand.ty == Type::Boolean).then(|| operand.negated()),
        (Kind::Negate, [operand]) => promote(operand, operand).map(|(number, _)| {
            Rust::new(
                format!("-{}", number.at_least(strength::ATOM)),
                number.ty,
                strength::PREFIX,
            )
        }),
        (Kind::Cast("(int)"), [operand]) if operand.ty == Type::Real => {
            Some(operand.cast("i32", Type::Integer))
        }
        (Kind::Cast("(int)"), [operand]) => operand.integer(),
        (Kind::Cast(_), [operand]) => operand.real(),
        (Kind::Conditional, [test, then, otherwise]) => conditional(test, then, otherwise),
        (Kind::Binary(operator), [first, rest @ ..]) => rest
            .iter()
            .try_fold(first.clone(), |left, right| binary(operator, &left, right)),
        (Kind::Member("equals"), [left, right]) => binary("==", left, right),
        (Kind::Member(name), _) => Some(methods::call(symbols, name, &operands)?),
        _ => None,
    };
    rust.ok_or_else(|| {
        let types = operands
            .iter()
            .map(|operand| operand.ty.name())
            .dedup()
            .join(" and ");
        let help = "logic takes Booleans, arithmetic takes numbers, and `==` takes two of a kind";
        Fault::new(
            java.text,
            format!("this operation does not apply to {types}"),
            help,
        )
    })
}

/// Forms with a part that is no expression on its own: a variant, a class, or the least `int`.
fn special_form<'a>(
    symbols: &mut SymbolTable<'a>,
    java: &Expression<'a>,
) -> Parsed<'a, Option<Rust>> {
    let class = |symbols: &SymbolTable<'a>, operand: &Expression<'a>| match operand.kind {
        Kind::Word(word @ ("Integer" | "Math" | "Character"))
            if symbols.parameter(word).is_none() =>
        {
            Some(word)
        }
        _ => None,
    };
    match (&java.kind, &java.operands[..]) {
        (
            Kind::Negate,
            [
                Expression {
                    kind: Kind::Number(text),
                    ..
                },
            ],
        ) => number(text, "-").map(Some),
        (Kind::Binary("==" | "!=") | Kind::Member("equals"), [left, right]) => {
            let operator = if java.kind == Kind::Binary("!=") {
                "!="
            } else {
                "=="
            };
            for (parameter, value) in [(left, right), (right, left)] {
                if let Some((owner, spelling)) =
                    symbols.enumeration(parameter).zip(variant(symbols, value))
                {
                    let variant = symbols.variant(owner, spelling);
                    return Ok(binary(operator, &translate(symbols, parameter)?, &variant));
                }
            }
            Ok(None)
        }
        (Kind::Member(name), [owner, arguments @ ..]) => {
            match (class(symbols, owner), *name, arguments) {
                (None, ..) => Ok(None),
                (_, "MAX_VALUE" | "MIN_VALUE", []) if owner.text == "Integer" => Ok(Some(
                    Rust::atom(format!("i32::{}", &name[..3]), Type::Integer),
                )),
                (_, _, []) => Err(Fault::new(
                    name,
                    format!("`{}` is not supported", java.text),
                    "write its value",
                )),
                _ => {
                    let operands: Vec<Rust> = arguments
                        .iter()
                        .map(|operand| translate(symbols, operand))
                        .try_collect()?;
                    methods::call(symbols, name, &operands).map(Some)
                }
            }
        }
        _ => Ok(None),
    }
}

/// How `java` spells a variant, if it can be one.
fn variant<'e>(symbols: &SymbolTable<'_>, java: &'e Expression<'_>) -> Option<&'e str> {
    match (&java.kind, &java.operands[..]) {
        (Kind::Word(word), _) if symbols.enumeration(java).is_none() => Some(word),
        (Kind::Number(text), _) => Some(text),
        (Kind::Text(text), _) => Some(text),
        (Kind::Member(name), [_]) if !java.text.ends_with(')') => Some(name),
        _ => None,
    }
}

fn number<'a>(text: &'a str, sign: &str) -> Parsed<'a, Rust> {
    let digits = text.replace('_', "");
    let strength = if sign.is_empty() {
        strength::ATOM
    } else {
        strength::PREFIX
    };
    let whole = digits.trim_end_matches(['l', 'L']);
    let (radix, whole) = match (after(whole, "0x"), after(whole, "0b")) {
        (Some(whole), _) => (16, whole),
        (_, Some(whole)) => (2, whole),
        _ => (if whole.starts_with('0') { 8 } else { 10 }, whole),
    };
    if whole.chars().all(|c| c.is_digit(radix.max(10))) {
        let help = "an Integer runs from -2147483648 to 2147483647, and a leading 0 makes it octal";
        let value = i32::from_str_radix(&format!("{sign}{whole}"), radix);
        let value = value
            .map_err(|_| Fault::new(text, format!("`{sign}{text}` is not an Integer"), help))?;
        return Ok(Rust::new(value.to_string(), Type::Integer, strength));
    }
    match digits.trim_end_matches(['f', 'F', 'd', 'D']).parse::<f64>() {
        Ok(value) if value.is_finite() => {
            Ok(Rust::new(format!("{sign}{value:?}"), Type::Real, strength))
        }
        _ => Err(Fault::new(
            text,
            format!("`{text}` is not a number"),
            "write one such as `12` or `1.5`",
        )),
    }
}

/// Two numbers in the type that Java would compute with.
pub fn promote(left: &Rust, right: &Rust) -> Option<(Rust, Rust)> {
    match left.ty == Type::Real || right.ty == Type::Real {
        true => left.real().zip(right.real()),
        false => left.integer().zip(right.integer()),
    }
}

/// Two values in a type that they can be compared in.
fn unify(left: &Rust, right: &Rust) -> Option<(Rust, Rust)> {
    let is_size = |side: &Rust| side.ty == Type::Size || side.is_natural();
    let is_char = |side: &Rust| matches!(side.ty, Type::Character | Type::CharacterAsText);
    if (is_size(left) && is_size(right))
        || (is_char(left) && is_char(right))
        || (left.ty == right.ty && !left.ty.is_text())
    {
        Some((left.clone(), right.clone()))
    } else if left.ty.is_text() || right.ty.is_text() {
        Some((left.string()?.borrowed(), right.string()?.borrowed()))
    } else {
        promote(left, right)
    }
}

fn binary(operator: &str, left: &Rust, right: &Rust) -> Option<Rust> {
    let are_booleans = left.ty == Type::Boolean && right.ty == Type::Boolean;
    let compare = |(left, right): (Rust, Rust)| {
        left.infix(operator, &right, Type::Boolean, strength::COMPARISON)
    };
    let compute =
        |(left, right): (Rust, Rust), strength| left.infix(operator, &right, left.ty, strength);
    match operator {
        "&&" if are_booleans => Some(left.infix(operator, right, Type::Boolean, strength::AND)),
        "||" if are_booleans => Some(left.infix(operator, right, Type::Boolean, strength::OR)),
        "&" | "|" | "^" if are_booleans => {
            Some(left.infix(operator, right, Type::Boolean, strength::BITS))
        }
        "==" | "!=" if are_booleans && matches!(right.text.as_str(), "true" | "false") => {
            Some(if (operator == "==") == (right.text == "true") {
                left.clone()
            } else {
                left.negated()
            })
        }
        "==" | "!=" => unify(left, right).map(compare),
        "<" | "<=" | ">" | ">=" if left.ty.is_number() && right.ty.is_number() => {
            unify(left, right).map(compare)
        }
        "+" if left.ty.is_text() || right.ty.is_text() => methods::concatenate(left, right),
        "+" | "-" => Some(compute(promote(left, right)?, strength::SUM)),
        "*" | "/" | "%" => Some(compute(promote(left, right)?, strength::PRODUCT)),
        "&" | "|" | "^" | "<<" | ">>" => Some(compute(
            left.integer().zip(right.integer())?,
            strength::BITS,
        )),
        _ => None,
    }
}

fn conditional(test: &Rust, then: &Rust, otherwise: &Rust) -> Option<Rust> {
    let (then, otherwise) = match then.ty == otherwise.ty {
        true if matches!(then.ty, Type::Set | Type::Unborrowed) => return None,
        true => (then.clone(), otherwise.clone()),
        false => promote(then, otherwise)?,
    };
    let text = format!(
        "if {} {{ {} }} else {{ {} }}",
        test.text, then.text, otherwise.text
    );
    (test.ty == Type::Boolean).then(|| Rust::new(text, then.ty, strength::IF))
}
