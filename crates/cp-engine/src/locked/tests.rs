//! The spellings of version 1. Whole files are tested through the macro and `cargo cp lock`.

use super::document::{checksum, decode};
use super::{Decoder, Json, StoredCase, snapshot_name, values};
use cp_ir::value::Value;

fn read(json: &str, ty: &str) -> Result<Value, String> {
    let item = format!("#[assume({{ let _ = x; true }})] fn f(x: {ty}, #[values(1)] n: u8) {{}}")
        .parse()
        .unwrap();
    let mut parsed = cp_lang::syntax::parse(Default::default(), item);
    let spec = crate::resolve::resolve(&mut parsed.declaration).unwrap();
    let ty = &spec.conditions.types[spec.parameters[0].ty.unwrap()];
    Decoder::new(&spec).decode(&Json::parse(json).unwrap(), ty)
}

#[test]
fn each_value_is_written_as_it_is_read() {
    for (ty, json) in [
        ("i64", "-9007199254740991"),
        ("i64", r#""-9007199254740992""#),
        ("f32", r#""0.1""#),
        ("f64", r#""NaN(0x7ff8000000000001)""#),
        ("char", r#""\ud83e\udd80""#),
        ("&str", r#""\"\\\n\u0000\u00e9""#),
        ("Option<Option<bool>>", r#"{"some": null}"#),
        ("(u8, Option<u8>)", "[1, null]"),
        ("[u8; 2]", "[7, 7]"),
        ("Vec<Vec<u8>>", r#"[[], {"repeat": [1], "times": 16}]"#),
    ] {
        assert_eq!(
            values::encode(&read(json, ty).unwrap(), &Default::default()).to_string(),
            json
        );
    }
}

#[test]
fn long_values_stay_compact() {
    let text = Value::Text(format!("a{}c", "b".repeat(100_000)));
    let numbers = std::iter::repeat_n(0, 100_000).chain(5..100_000);
    let numbers = Value::List(numbers.map(Value::Unsigned).collect());
    for (value, ty, json) in [
        (
            text,
            "String",
            r#"["a", {"repeat": "b", "times": 100000}, "c"]"#,
        ),
        (
            numbers,
            "&[u32]",
            r#"[{"repeat": 0, "times": 100000}, {"from": 5, "to": 99999}]"#,
        ),
    ] {
        assert_eq!(
            values::encode(&value, &Default::default()).to_string(),
            json
        );
        assert!(read(json, ty) == Ok(value));
    }
}

#[test]
fn a_value_outside_its_type_or_the_limit_is_refused() {
    for (ty, json, cause) in [
        ("u8", "256", "within `u8`"),
        ("i8", "1.5", "within `i8`"),
        ("char", r#""ab""#, "one character"),
        ("[u8; 2]", "[1]", "an array of 2"),
        ("Area", r#""Core; exit()""#, "among the variants"),
        ("Vec<u8>", r#"[{"from": 2, "to": 1}]"#, "no range"),
        ("Vec<u64>", r#"[{"from": 0, "to": 9999999999}]"#, "1024 MiB"),
        (
            "String",
            r#"[{"repeat": "a", "times": 9999999999}]"#,
            "1024 MiB",
        ),
    ] {
        assert!(read(json, ty).unwrap_err().contains(cause), "{json}");
    }
}

#[test]
fn the_checksum_is_that_of_the_documented_formula() {
    let json = r#"{"name": "n", "inputs": {}, "choices": {"b": "y", "a": "x"}}"#;
    let case = StoredCase::from_json(&Json::parse(json).unwrap()).unwrap();
    assert_eq!(checksum(&[case.clone(), case]), "8aa455d68f9f390a");
}

#[test]
fn a_file_may_be_saved_in_any_unicode_encoding_of_windows() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in ["\u{FEFF}{}".into(), utf16("{}"), utf16("\u{FEFF}{}")] {
        assert_eq!(decode(bytes).as_deref(), Ok("{}"));
    }
    assert!(decode(b"{\xE9}".to_vec()).is_err());
}

#[test]
fn snapshots_differ_where_letter_case_is_ignored() {
    assert_eq!(snapshot_name("day_d29"), "day_d29");
    assert_ne!(
        snapshot_name("unit_MB").to_lowercase(),
        snapshot_name("unit_Mb").to_lowercase()
    );
    assert_eq!(snapshot_name(&"a".repeat(100)).len(), 80);
}
