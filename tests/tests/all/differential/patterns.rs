//! Random regular expressions, against the function that generated tests call.

use cp_ir::types::{Type, Types};
use cp_ir::value::Value;

use super::grammar::{Parameter, Sample};
use super::values::value;
use super::{INPUTS, assert_agrees};
use crate::random::{Random, seeds};

const ATOMS: [&str; 18] = [
    "a",
    "a",
    "b",
    "A",
    "é",
    "🦀",
    r"\.",
    ".",
    "[ab0]",
    "[^a]",
    "[a-z&&[^b]]",
    r"\d",
    r"\w",
    r"\s",
    r"\p{Lu}",
    "(?i:a)",
    "(?s:.)",
    "",
];
const ANCHORS: [(&str, &str); 5] = [("", ""), ("^", ""), ("", "$"), ("^", "$"), (r"\A", r"\z")];

fn pattern(depth: usize, random: &mut Random) -> String {
    if depth == 0 {
        return random.pick(&ATOMS).to_string();
    }
    let (a, b) = (
        pattern(depth - 1, random),
        pattern(random.below(depth), random),
    );
    match random.below(5) {
        0 | 1 => format!("{a}{b}"),
        2 => format!("({a}|{b})"),
        3 => format!(
            "(?:{a}){}",
            random.pick(&["*", "+", "?", "*?", "{2}", "{1,3}", "{2,}"])
        ),
        _ => format!("(?:^{a}|{b}$)"),
    }
}

#[test]
fn regular_expressions_agree_with_the_runtime() {
    for seed in seeds(1) {
        let random = &mut Random::new(seed);
        let (mut samples, mut claims) = (Vec::new(), Vec::new());
        for index in 0..18 {
            let (start, end) = *random.pick(&ANCHORS);
            let source = format!("{start}{}{end}", pattern(1 + index % 3, random));
            let values = Vec::from_iter(
                (0..INPUTS).map(|_| value(&Type::String, &Types::default(), random)),
            );
            let claim = |value: &Value| match value {
                Value::Text(text) => Some(format!("v == {}", cp_runtime::is_match(text, &source))),
                _ => unreachable!(),
            };
            claims.push(Vec::from_iter(values.iter().map(claim)));
            samples.push(Sample {
                expression: format!("cp_runtime::is_match(&p{index}, {source:?})"),
                is_solved: true,
                parameters: vec![Parameter {
                    name: format!("p{index}"),
                    written_type: "String".to_owned(),

                    values,
                }],
            });
        }
        assert_agrees(seed, "", &samples, &claims);
    }
}
