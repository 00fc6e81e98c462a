use super::*;

fn tsl(text: &str) -> Model {
    parse(Format::Tsl, text)
}

const FIRST: &str = "A:\n p. [property P]\n q. [property Q]\n r. [property R, P]\n";

fn with_second(choices: &str) -> String {
    rows(&tsl(&format!("{FIRST}B:\n{choices}"))).join(", ")
}

#[test]
fn a_category_without_a_selectable_choice_is_left_out() {
    assert_eq!(with_second("x. [if P]\ny.\n[if R]"), "p x, q -, r x, r y");
}

#[test]
fn selectors_take_words_and_any_nesting() {
    assert_eq!(with_second("x. [if Q or P and !R]"), "p x, q x, r -");
    assert_eq!(with_second("x. [if R || (P || Q) && !P]"), "p -, q x, r x");
}

#[test]
fn marks_after_else_belong_to_that_branch() {
    let text = "x. [if P] [property T] [else] [property E]\nC:\nt. [if T]\ne. [if E]";
    assert_eq!(with_second(text), "p x t, q x e, r x t");
    assert_eq!(with_second("x. [if R] [else]"), "p x, q x, r x");
    assert_eq!(
        with_second("x. [if P] [else] [error]\ny. [if Q]"),
        "p x, q x, q y, r x"
    );
}

#[test]
fn ignored_marks_are_ignored_aloud() {
    let text = "A:\na. [single] [property S]\nb.\nB:\nc. [property T] [if !S]\nd. [error] [if T]\n\
                C:\ne. [if !T && !L]\nD:\nf. [property L]\nstray";
    let expected = [
        "2:23 the property `S` is ignored, as it is on a single or error choice",
        "5:14 the property `T` is ignored, as it comes before `[if]`",
        "6:12 this `[if]` and what follows it are ignored, after `[single]` or `[error]`",
        "8:15 no earlier category sets `L`, so it is false here",
        "11:1 this is neither a category nor a choice, and is ignored",
    ];
    assert_eq!(findings(&tsl(text)), expected);
    assert_eq!(rows(&tsl(text)), ["a c e f", "b c e f", "b d e f"]);
}

#[test]
fn a_property_counts_only_from_earlier_categories() {
    assert_eq!(
        with_second("x. [if !P]\ny.\nC:\nz. [property P]"),
        "p y z, q x z, q y z, r y z"
    );
}

#[test]
fn headings_divide_and_dots_inside_names_do_not() {
    let model =
        tsl("Parameters:\n Volts: # a comment.\n 1.5.\n 10:30.\nEnvironments:\n Mode: on. off.");
    assert_eq!(rows(&model), ["1.5 off", "1.5 on", "10:30 off", "10:30 on"]);
    let parameters = model.declaration.parameters.iter();
    assert_eq!(
        parameters
            .map(|each| each.is_environment)
            .collect::<Vec<_>>(),
        [false, true]
    );
}

#[test]
fn mistakes_have_a_place_and_a_cause() {
    for (text, expected) in [
        ("a.", "1:1 this choice belongs to no category"),
        ("A:\na. [if X]", "2:8 no choice has the property `X`"),
        (
            "A:\na. [if X &&]",
            "2:12 expected a name or a value, but nothing follows",
        ),
        (
            "A:",
            "1:1 this file, read as TSL, declares nothing to combine",
        ),
    ] {
        assert_refused(&tsl(text), expected);
    }
}

#[test]
fn a_slip_is_named_and_leaves_the_frames_of_tslgenerator() {
    for (choices, frames, warning) in [
        (
            "x.\ny [if P]",
            "p x, q x, r x",
            "7:1 this choice lacks its full stop",
        ),
        (
            "x.\ny\n[single]",
            "p x, q x, r x",
            "8:1 this mark follows no choice",
        ),
        (
            "x. [often] [if Q]",
            "p -, q x, r -",
            "6:4 `[often]` is no mark",
        ),
        (
            "x. [if] [property]",
            "p x, q x, r x",
            "6:4 `[if]` is no mark",
        ),
        (
            "x. [if P]] [if Q]",
            "p x, q -, r x",
            "6:10 this `]` closes nothing",
        ),
        ("x. [if Q", "p -, q x, r -", "6:4 this `[` is never closed"),
        ("x. if Q]", "p x, q x, r x", "6:4 this is no mark"),
        (
            "x. [if P] [if Q]",
            "p -, q x, r -",
            "6:4 this `[if]` is ignored",
        ),
        (
            "x. [else]",
            "p x, q x, r x",
            "6:4 this `[else]` has no `[if]`",
        ),
        (
            "x: [if P]\ny.",
            "p y, q y, r y",
            "6:4 the colon makes `x:` a category",
        ),
        (
            "x.\ny. [error if Q]",
            "p x, p y, q x, r x",
            "7:4 what follows `error`",
        ),
    ] {
        assert_eq!(with_second(choices), frames, "{choices}");
        let found = findings(&tsl(&format!("{FIRST}B:\n{choices}")));
        assert!(found.iter().any(|it| it.starts_with(warning)), "{found:?}");
    }
}

#[test]
fn an_error_has_its_frame_whatever_its_selector() {
    for (marks, warning) in [
        ("[if P && Q] [error]", "`P && Q` never holds"),
        ("[if R && !P] [single]", "`R && !P` never holds"),
        ("[if P || Q] [else] [error]", "`P || Q` always holds"),
    ] {
        let model = tsl(&format!("{FIRST}B:\nx.\ny. {marks}"));
        let cases = suite(&model).cases;
        let special = cases
            .iter()
            .filter(|case| case.kind != cp_engine::suite::Kind::Ordinary);
        assert_eq!(special.count(), 1, "{marks}");
        assert!(findings(&model)[0].contains(warning), "{marks}");
    }
    let reachable = format!("{FIRST}B:\nx. [if Q] [property X]\nC:\nz.\ny. [if X] [error]");
    assert!(rows(&tsl(&reachable)).contains(&"q x y".to_owned()));
    assert!(findings(&tsl(&reachable)).is_empty());
}

#[test]
fn a_selector_is_quoted_as_written_though_it_is_constant() {
    let mut model = tsl("A:\na. [single] [property S]\nb.\nB:\nu. [if S and S]\nv.");
    let outcome = cp_engine::generate(&mut model.declaration);
    let message = model.reword(&outcome.findings[0]).message;
    assert!(message.ends_with("is only for `S and S`"), "{message}");
}

#[test]
fn categories_of_one_name_are_told_apart() {
    let declaration = tsl("Size:\na.\nb.\nSize:\nc.\nd.").declaration;
    let categories = declaration.categories.iter().map(|each| &each.name);
    let parameters = declaration.parameters.iter().map(|each| &each.name);
    let shown: Vec<&str> = categories.chain(parameters).map(|n| n.shown()).collect();
    assert_eq!(shown, ["Size", "Size (2)", "Size", "Size (2)"]);
}

#[test]
fn a_choice_that_is_never_selected_is_named_with_its_selector() {
    let mut model =
        tsl("A:\nx. [property NonEmpty]\ny. [property NonEmpty]\nB:\nu. [if !NonEmpty]\nv.");
    let outcome = cp_engine::generate(&mut model.declaration);
    assert_eq!(
        model.reword(&outcome.findings[0]).message,
        "`B.u` fits no valid frame, because `B.u` is only for `!NonEmpty` and `A` needs a choice"
    );
}
