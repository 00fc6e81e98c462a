use cp_ir::types::Type;

use super::*;
use crate::error::Result;
use crate::types::ResolvedType;

fn read(ty: &str) -> Result<(TypeId, Types)> {
    let mut types = Types::default();
    let id = ResolvedType::new(
        &syn::parse_str(ty).unwrap(),
        &mut types,
        &Default::default(),
    )?
    .id;
    Ok((id, types))
}

fn written(value: &Value, ty: &str) -> Option<String> {
    let (id, types) = read(ty).unwrap();
    to_rust(value, id, &types)
}

fn text_of(value: Value, ty: &str) -> String {
    written(&value, ty).unwrap()
}

#[test]
fn variants_are_left_to_the_caller_at_any_depth() {
    let (id, types) = read("(u8, Vec<Option<Level>>)").unwrap();
    let low = Value::option(Some(Value::Variant("Low".into())));
    let value = Value::tuple(vec![
        Value::Unsigned(1),
        Value::List(vec![low, Value::option(None)]),
    ]);
    let expression = to_expression(&value, id, &types, Paths::Prelude).unwrap();
    assert_eq!(
        expression.text(&|path| format!("super::{path}")),
        "(1, vec![Some(super::Level::Low), None])"
    );
    let tokens = expression.tokens(&|path, name| format!("<{path}>::{name}").parse().ok());
    assert_eq!(
        tokens.unwrap().to_string().replace(' ', ""),
        "(1,vec![Some(<Level>::Low),None])"
    );
}

#[test]
fn unsupported_types_name_the_way_out() {
    for (ty, help) in [
        ("LinkedList<u8>", "#[values"),
        ("HashSet<String>", "Vec"),
        ("[u8; N]", "number"),
    ] {
        assert!(read(ty).unwrap_err().to_string().contains(help), "{ty}");
    }
    let (id, types) = read("geo::String").unwrap();
    assert_eq!(types[id], Type::Enum("geo::String".into()));
}

#[test]
fn long_values_are_compact_and_only_statics_leak() {
    let text = || Value::Text(format!("/{}", "a".repeat(70_000)));
    assert_eq!(
        text_of(text(), "&str"),
        r#"&*["/", &*"a".repeat(70000)].concat()"#
    );
    assert!(text_of(text(), "&'static str").ends_with(".leak()"));
    let zeros = Value::List(vec![Value::Unsigned(0); 1000]);
    assert_eq!(text_of(zeros.clone(), "Vec<u8>"), "vec![0; 1000]");
    assert_eq!(text_of(zeros, "[u8; 1000]"), "[0; 1000]");
    let members = Value::List((-50..50).map(Value::Signed).collect());
    assert_eq!(
        text_of(members, "HashSet<i8>"),
        "(-50..=49).collect::<HashSet<_>>()"
    );
}

#[test]
fn a_value_of_another_type_is_refused() {
    assert_eq!(written(&Value::Unsigned(256), "u8"), None);
    let code = Value::Variant("A; exit()".into());
    assert_eq!(written(&code, "E"), None);
}
