//! Names that a person would give to the outcomes of a comparison.

use super::Value;
use super::source::comparison;

/// The operator that holds where `operator` has this outcome.
pub fn holding(operator: &str, outcome: bool) -> &'static str {
    comparison(operator).map_or("", |it| it[usize::from(!outcome)])
}

/// For the inputs on which `subject operator other` has this outcome.
pub fn comparison_name(subject: &Value, operator: &str, other: &Value, outcome: bool) -> String {
    let (operator, limit) = (holding(operator, outcome), other.name.as_str());
    let is_length = subject
        .source
        .as_ref()
        .is_some_and(|it| it.text.ends_with(".len()"));
    let is_parity = subject.name.ends_with("_mod_2");
    let is_signed = subject.ty.number().is_some_and(|it| !it.starts_with('u'));
    let word = match (operator, limit) {
        ("<", _) if !other.is_constant() => "less",
        ("<=", _) if !other.is_constant() => "not_greater",
        (">", _) if !other.is_constant() => "greater",
        (">=", _) if !other.is_constant() => "not_less",
        ("==", _) if !other.is_constant() => "equal",
        ("!=", _) if !other.is_constant() => "different",
        ("==", "0") | ("!=", "1") if is_parity => "even",
        ("!=", "0") | ("==", "1") if is_parity => "odd",
        ("==" | "<=", "0") if is_length => "empty",
        ("!=" | ">", "0") if is_length => "not_empty",
        ("<=", "0") if is_signed => "not_positive",
        ("==" | "<=", "0") => "zero",
        ("!=", "0") => "not_zero",
        ("<", "0") => "negative",
        (">=", "0") => "not_negative",
        (">", "0") => "positive",
        ("==", "1") => "one",
        ("==", _) if limit.starts_with(char::is_numeric) => return format!("exactly_{limit}"),
        ("==", _) => limit,
        ("!=", _) => return format!("not_{limit}"),
        ("<", _) => return format!("below_{limit}"),
        ("<=", _) => return format!("up_to_{limit}"),
        (">", _) => return format!("above_{limit}"),
        _ => return format!("from_{limit}"),
    };
    word.to_owned()
}
