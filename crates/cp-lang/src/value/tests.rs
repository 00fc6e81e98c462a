use super::*;

fn read(ty: &str) -> syn::Result<Type> {
    read_type(&syn::parse_str(ty).unwrap())
}

fn plain(value: Value, ty: &str) -> String {
    value.to_rust(&read(ty).unwrap(), Paths::Plain).unwrap()
}

#[test]
fn unsupported_types_name_the_way_out() {
    for (ty, help) in [
        ("Box<u8>", "#[values"),
        ("HashSet<String>", "Vec"),
        ("[u8; N]", "number"),
    ] {
        assert!(read(ty).unwrap_err().to_string().contains(help), "{ty}");
    }
    assert_eq!(
        read("geo::String").unwrap(),
        Type::Enum("geo::String".into())
    );
}

#[test]
fn long_values_are_compact_and_only_statics_leak() {
    let text = || Value::Text(format!("/{}", "a".repeat(70_000)));
    assert_eq!(
        plain(text(), "&str"),
        r#"&*["/", &*"a".repeat(70000)].concat()"#
    );
    assert!(plain(text(), "&'static str").ends_with(".leak()"));
    let zeros = Value::List(vec![Value::Unsigned(0); 1000]);
    assert_eq!(plain(zeros.clone(), "Vec<u8>"), "vec![0; 1000]");
    assert_eq!(plain(zeros, "[u8; 1000]"), "[0; 1000]");
    let members = Value::List((-50..50).map(Value::Signed).collect());
    assert_eq!(
        plain(members, "HashSet<i8>"),
        "(-50..=49).collect::<HashSet<_>>()"
    );
}

#[test]
fn a_value_of_another_type_is_refused() {
    assert_eq!(
        Value::Unsigned(256).to_rust(&Type::Int(IntType::U8), Paths::Plain),
        None
    );
    let code = Value::Variant("A; exit()".into());
    assert_eq!(code.to_rust(&Type::Enum("E".into()), Paths::Plain), None);
}
