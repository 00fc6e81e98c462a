//! Files that are no model, and PICT's options.

use crate::project::{Project, Run};

fn cases(name: &str, contents: impl AsRef<[u8]>, flags: &str) -> Run {
    Project::empty()
        .write(name, contents)
        .run(&format!("cases {name} {flags}"))
}

#[test]
fn another_format_is_named_in_one_error() {
    for (name, text, what) in [
        (
            "a.ctw",
            "Model Tent\nParameters:\nPoles: {two, four}\n",
            "CTWedge",
        ),
        (
            "a.txt",
            "/* a: b */ Model Tent Parameters :\nPegs : Boolean\n",
            "CTWedge",
        ),
        (
            "a.xml",
            "<System name='t'><Function name='f'/></System>",
            "Tcases",
        ),
        (
            "a.txt",
            r#"{"system": "t", "f": {"x": {"values": {"a": {}}}}}"#,
            "Tcases",
        ),
        ("a.txt", "[{\"a\": 1, \"b\": 2}]", "JSON"),
        (
            "a.txt",
            "<?xml version='1.0'?><project/>",
            "XML of another tool",
        ),
        ("a.yml", "name: a, b\n", "YAML"),
        ("a.txt", "os: [linux, mac]\nrust: [stable, beta]\n", "YAML"),
        (
            "a.txt",
            "import os\nx = 1\nif x: f(1, 2)\nprint(x)\n",
            "no model",
        ),
    ] {
        let run = cases(name, text, "").exits(1).says(what);
        assert_eq!(
            (run.stderr.matches("error[").count(), &*run.stdout),
            (1, ""),
            "{text}"
        );
    }
}

#[test]
fn a_doubtful_file_is_not_silently_pict() {
    for text in ["name,age\nann,3\n", "host: a\nport: 80\n"] {
        cases("a.txt", text, "").exits(0).says("doubtful-format");
        assert_eq!(cases("a.txt", text, "--from pict").exits(0).stderr, "");
    }
    for text in ["Model: a, b\nParameters: 1, 2\n", "<A>: x, y\nB: 1, 2\n"] {
        assert_eq!(cases("a.txt", text, "").exits(0).stderr, "");
    }
}

#[test]
fn picts_output_options_have_its_shapes() {
    let model = "Quote: \"a\"|b\nN: 1, 2\n";
    let rows = cases("a.txt", model, "/f:json").exits(0).json();
    let cell = |value| serde_json::json!({"key": "Quote", "value": value});
    assert_eq!([&rows[0][0], &rows[1][0]], [&cell("\"a\""), &cell("b")]);
    cases("a.txt", model, "/f:text")
        .exits(0)
        .prints("Quote\tN\n");
    cases("a.txt", model, "/s /f:json")
        .exits(0)
        .prints("\nGenerated tests:2\nGeneration time:0:");
    for unknown in ["/q", "/f:xml", "/o"] {
        cases("a.txt", model, unknown)
            .exits(2)
            .says(&format!("unknown option `{unknown}`"));
    }
}

#[test]
fn an_order_without_effect_gets_a_warning() {
    let warning = "order 1 has no effect, as all parameters are covered at order 2";
    for model in [
        "A @ 1: x, y\nB: 1, 2\n",
        "A: x, y\nB: 1, 2\n{ A, B } @ 1\n",
        "[Parameter]\nA: x, y\nB: 1, 2\n[Relation]\nR: (A, B, 1)\n",
    ] {
        cases("a.txt", model, "").exits(0).says(warning);
        assert_eq!(cases("a.txt", model, "/o:1").exits(0).stderr, "");
    }
}

#[test]
fn a_code_page_can_be_named() {
    let model = encoding_rs::WINDOWS_1251.encode("Река: Ока, Дон\n").0;
    cases("a.txt", &model, "")
        .exits(0)
        .says("--encoding windows-1251");
    for name in ["windows-1251", "CP1251", "1251"] {
        let run = cases("a.txt", &model, &format!("--encoding {name}"));
        assert_eq!(run.exits(0).prints("Дон").stderr, "");
    }
    cases("a.txt", &model, "--encoding runic")
        .exits(2)
        .says("expected a name such as");
}
