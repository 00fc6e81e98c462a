use super::*;

/// Three parameters of two values on line 1, and `rest` on line 2.
fn system(rest: &str) -> Model {
    let values = "<values><value>1</value><value>2</value></values>";
    let parameters = ["A", "B", "R&amp;D"]
        .map(|name| format!("<Parameter name='{name}' type='0'>{values}</Parameter>"))
        .concat();
    let text = format!("<System><Parameters>{parameters}</Parameters>\n{rest}</System>");
    parse(Format::Acts, &text)
}

#[test]
fn it_means_what_the_text_form_means() {
    let [xml, text] = ["cluster.xml", "cluster.acts"].map(read_fixture);
    assert_eq!(findings(&xml), [""; 0]);
    let import = |model: &Model| cp_formats::import(&model.declaration, 1);
    assert_eq!(import(&xml), import(&text));
}

#[test]
fn the_default_relation_gives_the_strength() {
    assert_eq!(rows(&system("")).len(), 4);
    let relation = "<Relations><Relation Strength='3' Default='true'/></Relations>";
    assert_eq!(rows(&system(relation)).len(), 8);
}

#[test]
fn a_constraint_may_name_a_parameter_with_escapes() {
    let model = system("<Constraints><Constraint text='R&amp;D &gt; A'/></Constraints>");
    assert_eq!(allowed(model), "1 1 2, 1 2 2");
}

#[test]
fn what_is_not_read_is_named() {
    let model = system("<Testset doi='2'><Testcase/></Testset>");
    assert_eq!(
        findings(&model),
        ["2:18 the tests that ACTS has saved here are not kept"]
    );
}

#[test]
fn mistakes_have_a_place_and_a_cause() {
    for (rest, expected) in [
        (
            "<Constraints><Constraint/></Constraints>",
            "2:14 this has no `text`",
        ),
        (
            "<Constraints><Constraint text='A &lt; 2 &amp;&amp;'/></Constraints>",
            "2:26 expected a name or a value, but nothing follows",
        ),
        (
            "<Relations><Relation Strength='1'><Parameter name='Z'/></Relation></Relations>",
            "2:52 there is no parameter `Z`",
        ),
        (
            "<Relations><Relation Strength='4' Default='true'/></Relations>",
            "2:32 expected a strength from 1 to 3",
        ),
        (
            "<Relations>",
            "2:12 this is not well-formed XML: expected 'Relations' tag, not 'System'",
        ),
    ] {
        assert_refused(&system(rest), expected);
    }
}

#[test]
fn entities_and_endless_nesting_do_no_harm() {
    let entity = "<?xml version='1.0'?>\n<!DOCTYPE s [<!ENTITY e SYSTEM 'cluster.acts'>]><System>&e;</System>";
    assert_refused(
        &parse(Format::Acts, entity),
        "2:1 a DTD is not read, as its entities could name other files",
    );
    let deep = system(&["<a>", "</a>"].map(|tag| tag.repeat(50_000)).concat());
    assert_eq!(rows(&deep).len(), 4);
}
