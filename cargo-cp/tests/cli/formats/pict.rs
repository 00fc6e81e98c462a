use super::*;

fn pict(text: &str) -> Model {
    parse(Format::Pict, text)
}

#[test]
fn constraints_mean_what_pict_means() {
    for (constraint, expected) in [
        (r#"IF [S] = "AB" THEN [N] > 2;"#, "ab 10, cd 10, cd 2"),
        (
            r#"IF [s] = "ab" THEN [n] = 2 ELSE [n] <> 2.0;"#,
            "ab 2, cd 10",
        ),
        (
            r#"[N] IN {1e1, 7} OR [S] NOT IN {"ab"};"#,
            "ab 10, cd 10, cd 2",
        ),
        (r#"[S] LIKE "?B*" AND [N] <= 0xA;"#, "ab 10, ab 2"),
        (r#"[S] NOT LIKE "a*";"#, "cd 10, cd 2"),
        (r#"[S] >= "B";"#, "cd 10, cd 2"),
        (r#"NOT [S] = "ab" AND [N] = 2;"#, "cd 2"),
        (
            r#"[S] = "ab" OR [S] = "cd" AND [N] = 2;"#,
            "ab 10, ab 2, cd 2",
        ),
        (
            r#"([S] = "ab" OR [S] = "cd")and[N]=2and[N]>-1;"#,
            "ab 2, cd 2",
        ),
        (
            "IF\n[N] = 2\n# why\nTHEN [S] = \"ab\";",
            "ab 10, ab 2, cd 10",
        ),
    ] {
        assert_eq!(
            allowed(pict(&format!("S: ab, cd\nN: 2, 10\n{constraint}"))),
            expected,
            "{constraint}"
        );
    }
}

#[test]
fn parameters_compare_as_numbers_only_if_all_values_are() {
    assert_eq!(allowed(pict("A: 2, 10\nB: <A>\n[A] < [B];")), "2 10");
    assert_eq!(
        allowed(pict("A: 2, 10, x\nB: <A>\n[A] < [B];")),
        "10 2, 10 x, 2 x"
    );
    assert_eq!(
        allowed(pict("A: a, b, c\nB: A, B, C\n[A] = [B];")),
        "a A, b B, c C"
    );
}

#[test]
fn aliases_take_turns_and_only_the_first_is_compared() {
    let model = pict("A: x | y (3), z\nB: 1, 2\nIF [A] = \"y\" THEN [B] = 1;");
    assert_eq!(findings(&model), ["3:10 `A` never equals \"y\""]);
    assert_eq!(
        [0, 1, 2].map(|uses| model.spelling(0, 0, uses)),
        ["x", "y", "x"]
    );
    assert_eq!(
        model.declaration.categories[0].choices[0].marks.weight,
        Some(3)
    );
    assert_eq!(allowed(model), "x 1, x 2, z 1, z 2");
}

#[test]
fn an_invalid_value_meets_every_valid_one_and_no_other() {
    let text = "A: ~-1, 0, 1\nB: ~bad, p, q\n";
    assert_eq!(
        rows(&pict(text)).join(", "),
        "0 p, 0 q, 0 ~bad, 1 p, 1 q, 1 ~bad, ~-1 p, ~-1 q"
    );
    let constrained =
        format!("{text}IF IsNegative(A) THEN [B] = \"p\"; IF [A] = 1 THEN IsPositive();");
    assert_eq!(
        rows(&pict(&constrained)).join(", "),
        "0 p, 0 q, 0 ~bad, 1 p, 1 q, ~-1 p"
    );
}

#[test]
fn an_invalid_value_that_fits_no_row_gets_none() {
    let text = "A: 0, ~1\nB: 0, 1\nIF [A] = 1 THEN [B] = 0;\nIF [A] = 1 THEN [B] = 1;";
    assert_eq!(rows(&pict(text)), ["0 0", "0 1"]);
}

#[test]
fn sub_models_and_parameters_have_their_own_order() {
    let parameters = "B: 0, 1\nC: 0, 1\nD: 0, 1\nE: 0, 1\n";
    let grouped = rows(&pict(&format!("A: 0, 1\n{parameters}{{ A, b, C, D }} @ 3")));
    assert_eq!(
        [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]].map(|c| distinct(&grouped, &c)),
        [8; 4]
    );
    assert_eq!(
        distinct(
            &rows(&pict(&format!("A @ 3: 0, 1\n{parameters}"))),
            &[0, 2, 4]
        ),
        8
    );
}

#[test]
fn options_change_the_punctuation_and_the_case_rule() {
    let args = ReadOptions {
        value_separator: Some('\t'),
        alias_separator: Some('/'),
        negative_prefix: Some('!'),
        case_sensitive: true,
        ..ReadOptions::default()
    };
    let text = "a\tx/y\tX\t!1,5\nA\t~\n[a] <> \"x\";";
    assert_eq!(
        allowed(parse_with(Format::Pict, text, None, &args)),
        "!1,5 ~, X ~"
    );
}

#[test]
fn seed_rows_are_kept() {
    let text = "A: 0, 1, ~2\nB: x|y, z\nC: 0, 1\nD: 0, 1";
    for separator in ["\t", ",", ";"] {
        let seeds = "d|B|Old|A|C\n1|y|7|1|1\n\n1|\"z\"|7|~2|0\n|z||9|".replace('|', separator);
        let model = parse_with(Format::Pict, text, Some(&seeds), &ReadOptions::default());
        let expected = [
            "1:5 the model has no parameter `Old`; this column is ignored",
            "5:5 `A` has no value `9`; the row leaves it open",
        ];
        assert_eq!(findings(&model), expected);
        let rows = rows(&model);
        assert!(
            rows.contains(&"1 x 1 1".into()) && rows.contains(&"~2 z 0 1".into()),
            "{rows:?}"
        );
    }
}

#[test]
fn seed_rows_survive_a_spreadsheet() {
    let text = "A: 1, 10, 1500\nB: 0.5, 2.25\nC: 1.5, 1.1, 1.10";
    let seeds = "Release tests\nA;B;C\n10.0;2,25;1,500\n1.5E+03;.5;1.1000";
    let model = parse_with(Format::Pict, text, Some(seeds), &ReadOptions::default());
    let expected = [
        "1:1 the lines above the parameters' names are ignored",
        "3:11 `C` has no value `1,500`; the row leaves it open",
        "4:12 `C` has no value `1.1000`; the row leaves it open",
    ];
    assert_eq!(findings(&model), expected);
    let rows = rows(&model);
    for start in ["10 2.25 ", "1500 0.5 "] {
        assert!(rows.iter().any(|row| row.starts_with(start)), "{rows:?}");
    }
    assert_eq!(model.declaration.seeds.len(), 2);
}

#[test]
fn what_pict_skips_is_a_warning() {
    let model = pict("Size: 1, 2,\nB: <Sise>\n{ Size, X } @ 2\n[Sise] = \"1\";");
    let expected = [
        "1:12 `Size` has an empty value",
        "2:4 no earlier parameter is named `Sise`, so `<Sise>` is a plain value",
        "3:9 there is no parameter `X`, so this sub-model is ignored",
        "4:1 there is no parameter `Sise`, so this constraint is ignored",
    ];
    assert_eq!(findings(&model), expected);
    assert_eq!(rows(&model).len(), 3);
}

#[test]
fn mistakes_have_a_place_and_a_cause() {
    for (rest, expected) in [
        ("s: x", "3:1 there are two parameters named `s`"),
        ("Lonely", "3:1 this parameter has no values"),
        ("T: ~a, ~b", "3:1 `T` has no valid value"),
        (
            "{S, N} @ 3",
            "3:8 order 3 exceeds the 2 parameters of this sub-model",
        ),
        ("{S}\nT: 1", "4:1 expected a sub-model or a constraint"),
        ("[N] = 1", "3:8 expected `;`, but nothing follows"),
        ("[N] == 1;", "3:5 expected a relation, found `=`"),
        ("[N] != 1;", "3:5 expected a relation, found `!`"),
        ("IF [N] = 1 [S] = \"a\";", "3:12 expected `THEN`, found `[`"),
        ("[S] = \"a;", "3:7 this `\"` is never closed"),
        ("[N] = \"1\";", "3:7 `N` is numeric, but this is text"),
        (
            "[S] = 1;",
            "3:7 `S` is text, as `a` is no number, but this is a number",
        ),
        ("[S] = [N];", "3:1 this compares numbers with text"),
        (
            "[N] LIKE \"1\";",
            "3:1 `LIKE` needs text, but every value of `N` is a number",
        ),
        (
            "[N] > 5;",
            "3:1 this constraint excludes everything: no values satisfy it",
        ),
    ] {
        assert_refused(&pict(&format!("S: a, b\nN: 1, 2\n{rest}")), expected);
    }
    let third = ReadOptions {
        strength: Some(3),
        ..ReadOptions::default()
    };
    let expected = "1:1 order 3 exceeds the number of parameters, which is 2";
    assert_refused(
        &parse_with(Format::Pict, "A: 1\nB: 2", None, &third),
        expected,
    );
}

#[test]
fn the_constraints_behind_a_conflict_are_named() {
    let conflict = |constraints: &str| {
        let mut model = pict(&format!(
            "A: 1, 2\nB: 1, 2\nC: 1, 2\n[C] = 1 OR [A] = 2;\n{constraints}"
        ));
        let outcome = cp_engine::generate(&mut model.declaration);
        let finding = model.reword(&outcome.findings[0]);
        assert!(!finding.help.unwrap().contains("#["));
        (outcome.suite.is_some(), finding.message)
    };
    let cause = "because of the constraints on lines 5 and 6";
    assert_eq!(
        conflict("[A] = [B];\n[A] <> [B];"),
        (false, format!("there is no valid row, {cause}"))
    );
    assert_eq!(
        conflict("IF [A] = 1 THEN [B] = 1;\nIF [A] = 2 THEN [B] = 1;"),
        (true, format!("`B.2` fits no valid row, {cause}"))
    );
}

#[test]
fn the_remedy_for_too_many_rows_names_no_attribute() {
    for (criterion, expected) in [
        (Criterion::AllCombinations, "use `pairwise`"),
        (Criterion::Strength(2), "lower the strength"),
    ] {
        let mut model = pict("A: 1, 2\nB: 1, 2\nC: 1, 2");
        model.declaration.options.criterion = criterion;
        model.declaration.options.max_cases = 3;
        let outcome = cp_engine::generate(&mut model.declaration);
        assert_eq!(model.reword(&outcome.findings[0]).help.unwrap(), expected);
    }
}

#[test]
fn hundreds_of_constraints_are_no_obstacle() {
    let mut text: String = (0..30).map(|p| format!("P{p}: 0, 1, 2, 3\n")).collect();
    let triples: Vec<[(usize, usize); 3]> = (0..400_usize)
        .map(|n| {
            [
                (n % 30, n / 30 % 4),
                ((n + 1 + n / 30) % 30, n % 4),
                ((n + 15 + n % 13) % 30, n / 7 % 4),
            ]
        })
        .collect();
    for [(a, x), (b, y), (c, z)] in &triples {
        text += &format!("IF [P{a}] = {x} AND [P{b}] = {y} THEN [P{c}] <> {z};\n");
    }
    let suite = suite(&pict(&text));
    assert_eq!(suite.coverage.covered, suite.coverage.required);
    for case in &suite.cases {
        assert!(!triples.iter().any(|triple| {
            triple
                .iter()
                .all(|&(p, value)| case.frame[p] == Some(value))
        }));
    }
}
