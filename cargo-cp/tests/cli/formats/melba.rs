use cp_lang::declaration::Meaning;

use super::*;

const PARAMETERS: &str = "Parameter(1): S of type String\nParameter(2): C of type Character\n\
    Parameter(3): R of type Real\nParameter(4): A of type IntegerSet\n\
    Parameter(5): Mode of type Enumeration\nVariable(6): N of type Integer\n\
    Category 1 - Only\nCh 1.1: Only\n";

fn with_condition(java: &str) -> Model {
    parse(Format::Melba, &format!("{PARAMETERS}{java}"))
}

#[test]
fn java_becomes_the_rust_that_one_would_write() {
    for (java, rust) in [
        ("N>0&&(N<5||N%2==0)", "n > 0 && (n < 5 || n % 2 == 0)"),
        ("N - (N - 1) > -(N * 010)", "n - (n - 1) > -(n * 8)"),
        (
            "(N & 1) == 0 ^ N > 0 & true",
            "(n & 1 == 0) ^ ((n > 0) & true)",
        ),
        (
            "R < 0 || R / 2 > N / 2",
            "r < 0.0 || r / 2.0 > ((n / 2) as f64)",
        ),
        (
            "S.length() > 2 && N < S.length()",
            "s.len() > 2 && n < (s.len() as i32)",
        ),
        ("S.contains(C.asString()) == false", "!s.contains(c)"),
        (
            "S.substring(N).equals(\"[a]\")",
            "&s[n as usize..] == \"[a]\"",
        ),
        ("C >= 'a' && C != 122", "c >= 'a' && (c as i32) != 122"),
        ("A.union(A).size() == 1", "a.union(&a).count() == 1"),
        (
            "Mode == FAST_PATH || \"Self\" != Mode",
            "mode == Mode::FastPath || mode != Mode::Self_",
        ),
        (
            "Math.max(1, N) != -2147483648",
            "1_i32.max(n) != -2147483648",
        ),
    ] {
        let model = with_condition(java);
        assert!(model.findings.is_empty(), "{java}: {:?}", findings(&model));
        let Meaning::Condition(code) = &model.declaration.categories[0].choices[0].meaning else {
            panic!()
        };
        assert_eq!(code.text, rust);
    }
}

/// Each category of this listing pins the inputs and states facts that hold of them in Java.
#[test]
fn every_operation_has_javas_result() {
    let mut model = read_fixture("operations.melba");
    assert!(model.findings.is_empty(), "{:?}", findings(&model));
    // A false fact makes its choice impossible. Proving that there is no gap would only add time.
    for category in &mut model.declaration.categories {
        category.partial = true;
    }
    cp_tests::use_z3();
    let outcome = cp_engine::generate(&mut model.declaration);
    assert_eq!(outcome.findings, []);
}

#[test]
fn every_operation_is_solved_both_ways() {
    let text_tests = "isEmpty Alphanumerical AllLowercaseCharacters AllUppercaseCharacters \
        AllNumericalCharacters MixedCase MixedCaseHexadecimalCharacters AllLowercaseHexadecimal \
        AllUppercaseHexadecimal";
    let prefix_tests = "NoHexadecimalCharacters AllHexadecimalCharacters \
        OddNumberofHexadecimalCharacters EvenNumberofHexadecimalCharacters \
        MixHexadecimalNonHexadecimalCharacters";
    let character_tests = "isDigit isLetter isLetterOrDigit isLowerCase isLegal isUpperCase \
        isSpace isHexadecimal";
    let others = [
        "S.length() > N && N > 1 && S.charAt(N) == C",
        "S.concat(T).equals(\"abc\") && T.length() == 1",
        "S.contains(T) && T.length() == 2",
        "S.startsWith(T) && !S.endsWith(T)",
        "S.equalsIgnoreCase(T) && !S.equals(T)",
        "S.indexOf(T) == 2",
        "S.indexOf(C.asString(), N) == 3 && S.indexOf(C) == 0",
        "S.lastIndexOf(\"ab\") == 3",
        "S.length() > 2 && S.substring(2).equals(\"x\")",
        "S.length() > 3 && S.substring(1, 3).equals(T)",
        "A.union(B).size() == 3 && A.intersection(B).size() == 1",
        "A.includes(B) && !A.difference(B).isEmpty()",
        "A.equals(B) ^ A.contains(N)",
    ];
    let conditions = itertools::chain!(
        (text_tests.split(' ').chain(prefix_tests.split(' '))).map(|name| format!("S.{name}()")),
        (prefix_tests.split(' ')).map(|name| format!("N > 1 && S.{name}inFirstChars(N)")),
        character_tests.split(' ').map(|name| format!("C.{name}()")),
        others.map(str::to_owned),
    );
    let more = "Parameter(7): T of type String\nParameter(8): B of type IntegerSet\n";
    let mut failures = Vec::new();
    for java in conditions {
        let listing = format!("{more}{PARAMETERS}{java}\nCh 1.2: Opposite\n!({java})");
        // A parameter that nothing describes is an error.
        let is_used = |line: &&str| match line.split_once(" of type") {
            Some((start, _)) => {
                let mut words = java.split(|c: char| !c.is_alphanumeric());
                words.any(|word| start.ends_with(&format!(" {word}")))
            }
            None => true,
        };
        let lines: Vec<&str> = listing.lines().filter(is_used).collect();
        let mut model = parse(Format::Melba, &lines.join("\n"));
        assert!(!model.has_errors(), "{java}: {:?}", findings(&model));
        cp_tests::use_z3();
        let outcome = cp_engine::generate(&mut model.declaration);
        if outcome.suite.is_none_or(|suite| suite.cases.len() != 2) {
            failures.push(format!("{java}: {:?}", outcome.findings));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn marks_shape_the_suite() {
    let mut model = read_fixture("parcel.melba");
    model.declaration.options.criterion = Criterion::BaseChoice;
    let expected = [
        "Heavy Abroad Insured",
        "Light (up to 2 kg) Abroad Insured",
        "Light (up to 2 kg) Abroad Not insured",
        "Light (up to 2 kg) Home -",
        "Not positive Abroad Insured",
    ];
    assert_eq!(rows(&model), expected);
}

#[test]
fn mistakes_have_a_place_and_a_cause() {
    for (java, expected) in [
        ("", "8:9 this choice has no condition"),
        (
            "N + 1",
            "9:1 a condition is a Boolean, but this is an Integer",
        ),
        ("N = 1", "9:3 expected an operator, found `=`"),
        ("M > 1", "9:1 there is no parameter `M`"),
        (
            "N > 1 &&\n  S > 1",
            "10:3 this operation does not apply to a String and an Integer",
        ),
        ("S.size() > 1", "9:3 a String has no operation `size`"),
        (
            "S.contains(1)",
            "9:3 `contains` cannot be called with an Integer",
        ),
        ("N > 2147483648", "9:5 `2147483648` is not an Integer"),
        ("N > 1 [if Big]", "9:11 no choice has the property `Big`"),
        (
            "N > 1\nParameter(7): X of type Float",
            "10:25 unknown type `Float`",
        ),
        (
            "N > 1\nParameter(7): N of type Real",
            "10:15 there are two parameters named `N`",
        ),
    ] {
        assert_refused(&with_condition(java), expected);
    }
}
