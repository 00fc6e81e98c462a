use cp_ir::condition::Conditions;
use cp_ir::value::Value;

use super::ConditionBuilder;

fn with_parameter(ty: &str) -> Conditions {
    let mut builder = ConditionBuilder::default();
    let ty = builder.resolve(&syn::parse_str(ty).unwrap()).unwrap();
    builder.parameter("x", Some(ty));
    builder.finish()
}

fn numbers(items: &[u128]) -> Value {
    Value::List(items.iter().copied().map(Value::Unsigned).collect())
}

fn text(text: &str) -> Value {
    Value::Text(text.to_owned())
}

#[test]
fn a_pin_holds_for_its_value_alone() {
    let some = |n| Value::option(Some(Value::Unsigned(n)));
    let pairs = |second| Value::List(vec![Value::tuple(vec![Value::Bool(true), second])]);
    let floats = [0.0, -0.0, f64::NAN].map(|x| Value::F64(x.to_bits()));
    for (ty, values) in [
        ("f64", floats),
        ("&str", ["é", "ab", "éa"].map(text)),
        ("Option<u8>", [Value::option(None), some(0), some(1)]),
        (
            "Vec<(bool, Option<u8>)>",
            [Value::option(None), some(0), some(1)].map(pairs),
        ),
        (
            "[u8; 2]",
            [numbers(&[1, 2]), numbers(&[2, 1]), numbers(&[1, 1])],
        ),
        (
            "BTreeSet<u8>",
            [numbers(&[1]), numbers(&[1, 2]), numbers(&[1, 3])],
        ),
    ] {
        let mut conditions = with_parameter(ty);
        for pinned in &values {
            let pin = conditions.pin(0, pinned).unwrap();
            for value in &values {
                let holds = conditions.holds(pin, &[Some(value.clone())]);
                assert_eq!(holds, value == pinned, "{ty}: {pinned:?} and {value:?}");
            }
        }
    }
}

#[test]
fn a_long_string_is_pinned_by_its_length() {
    let mut conditions = with_parameter("String");
    let pin = conditions.pin(0, &text(&"a".repeat(65))).unwrap();
    assert!(conditions.holds(pin, &[Some(text(&"b".repeat(65)))]));
    assert!(!conditions.holds(pin, &[Some(text(&"a".repeat(66)))]));
}

#[test]
fn a_value_of_another_type_is_not_pinned() {
    assert_eq!(with_parameter("u8").pin(0, &text("1")), None);
}
