use super::*;

fn casa(model: &str, constraints: &str) -> Model {
    parse_with(
        Format::Casa,
        model,
        Some(constraints),
        &ReadOptions::default(),
    )
}

#[test]
fn indices_run_across_parameters() {
    assert_eq!(
        allowed(casa("2 2\n2 3", "2\n2\n- 0 - 2\n2 -1 +4")),
        "0 1, 0 2, 1 2"
    );
}

#[test]
fn the_model_gives_the_strength() {
    assert_eq!(rows(&casa("1 3 2 2 2", "0")).len(), 2);
    assert_eq!(rows(&casa("3 3 2 2 2", "0")).len(), 8);
}

#[test]
fn either_file_leads_to_both() {
    for name in ["switches.model", "switches.constraints"] {
        let model = read_fixture(name);
        assert_eq!(model.declaration.categories[2].name.shown(), "p2");
        assert_eq!(model.declaration.exclusions.len(), 2);
    }
    assert_eq!(
        parse(Format::Casa, "1 1 2").findings[0].code,
        "no-constraints"
    );
}

#[test]
fn mistakes_have_a_place_and_a_cause() {
    for (model, constraints, expected) in [
        (
            "3\n2\n2 2",
            "0",
            "1:1 strength 3 is impossible with 2 parameters",
        ),
        (
            "2\n3\n2 2\n",
            "0",
            "3:4 expected the size of parameter 3 of 3, but nothing follows",
        ),
        (
            "2\n2\n2 2 2",
            "0",
            "3:5 expected the end of the file after 2 sizes, found `2`",
        ),
        ("2\n2\n2 0", "0", "3:3 a parameter needs at least one value"),
        (
            "2\n2\n2 4000000000",
            "0",
            "3:3 a parameter may have at most 10000 values",
        ),
        ("2 2 2 2", "1\n2\n- 0 - 4", "3:7 the model has no value 4"),
        (
            "2 2 2 2",
            "1\n2\n- 0 3",
            "3:5 expected `+` or `-`, found `3`",
        ),
        (
            "2 2 2 2",
            "1\n0",
            "2:1 this constraint excludes everything: no values satisfy it",
        ),
    ] {
        assert_refused(&casa(model, constraints), expected);
    }
}

#[test]
fn an_empty_constraints_file_gets_a_warning() {
    let model = parse_with(Format::Casa, "2 2 2 2", Some("\n"), &ReadOptions::default());
    assert_eq!(
        findings(&model),
        ["1:1 this file is empty, so the model is unconstrained"]
    );
}
