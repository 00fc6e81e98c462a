//! A type that hides a field is built only through a constructor.

use cp_engine::suite::Input;
use cp_runtime::cp_test;
use cp_tests::generate;

const MONTH: &str = "#[derive(PartialEq, PartialOrd)] pub struct Month(u8);
    impl Month {
        pub fn new(n: u8) -> Option<Self> { (1..=12).contains(&n).then_some(Self(n)) }
        pub fn checked(n: u8) -> Self { assert!(n >= 7 && n <= 12); Self(n) }
    }";

/// The first input of each case, sorted.
fn inputs(arguments: &str, source: &str) -> Vec<String> {
    let generated = generate(arguments, source);
    assert_eq!(
        generated.codes(),
        [""; 0],
        "{:#?}",
        generated.outcome.findings
    );
    let declaration = &generated.declaration;
    let ty = declaration.parameters[0].resolved.as_ref().unwrap().id;
    let write = |input: &Input| match input {
        Input::Solved(value) => cp_lang::value::to_rust(value, ty, &declaration.types).unwrap(),
        Input::Listed(_) | Input::Given(_) => panic!("the input is solved"),
    };
    let cases = generated.suite().cases.iter();
    let mut inputs: Vec<String> = cases.map(|case| write(&case.inputs[0])).collect();
    inputs.sort();
    inputs
}

fn error(source: &str) -> String {
    let findings = generate("", source).outcome.findings;
    let [finding] = &findings[..] else {
        panic!("not one finding: {findings:#?}")
    };
    format!(
        "{}; {}",
        finding.message,
        finding.help.as_deref().unwrap_or_default()
    )
}

fn halves(make: &str) -> String {
    format!("{MONTH} {make} #[category(half {{ early: m.0 <= 8, late: _ }})] fn t(m: Month) {{}}")
}

#[test]
fn arguments_that_give_none_or_a_panic_are_no_inputs() {
    assert_eq!(
        inputs("", &halves("")),
        ["Month::new(1).unwrap()", "Month::new(9).unwrap()"]
    );
    let checked = halves("#[make(Month = Month::checked)]");
    assert_eq!(
        inputs("", &checked),
        ["Month::checked(7)", "Month::checked(9)"]
    );
}

#[test]
fn the_edges_of_a_constructor_are_boundaries() {
    let expected = [1, 12, 8, 9].map(|n| format!("Month::new({n}).unwrap()"));
    assert_eq!(inputs("inputs = boundaries", &halves("")), expected);
}

#[test]
fn what_a_constructor_rules_out_is_no_gap_and_no_choice() {
    let specified = |choices| format!("{MONTH} #[category(m {{ {choices} }})] fn t(m: Month) {{}}");
    assert_eq!(
        inputs("", &specified("a: m.0 == 1, b: (2..=12).contains(&m.0)")).len(),
        2
    );
    let findings = generate("", &specified("a: m.0 == 13, b: _"))
        .outcome
        .findings;
    assert!(
        format!("{findings:?}").contains("Month::new"),
        "{findings:#?}"
    );
    assert!(findings[0].is_error());
}

#[test]
fn a_closure_is_printed_as_it_is_called() {
    let source = halves("#[make(Month = |q: u8| Month::new(q * 3))]");
    let expected = [1, 3].map(|n| format!("(|q: u8| Month::new(q * 3))({n}).unwrap()"));
    assert_eq!(inputs("", &source), expected);
}

#[test]
fn each_mistake_names_its_cause_and_the_way_round() {
    let hidden = |members| {
        format!(
            "pub struct Id(u8); impl Id {{ {members} }} #[category(c {{ a: id.0 > 3, b: _ }})] fn t(id: Id) {{}}"
        )
    };
    for (source, cause, remedy) in [
        (hidden(""), "it has no `new`", "#[make(Id = "),
        (
            hidden("pub fn new() -> u8 { 0 }"),
            "returns another type",
            "#[make(Id = ",
        ),
        (
            hidden("pub unsafe fn new(n: u8) -> Self { Id(n) }"),
            "`unsafe`",
            "#[make(Id = ",
        ),
        (
            hidden(
                "pub fn new(n: u8) -> Option<Self> { std::env::var(\"A\").ok().map(|_| Id(n)) }",
            ),
            "`Id::new` accepts",
            "#[make(",
        ),
        (
            hidden("pub fn new(n: u8) -> Self { Id(n + std::process::id() as u8) }"),
            "`Id::new` cannot be read",
            "",
        ),
        (
            halves("#[make(Month = Month::missing)]"),
            "no such function",
            "closure",
        ),
        (
            halves("#[make(Month = |n| Month::new(n))]"),
            "needs a type",
            "n: u8",
        ),
        (
            halves("#[make(Month = 3)]"),
            "path of a function, or a closure",
            "n: u8",
        ),
        (
            halves("#[make(Month = |n: u8| Month::new(n).filter(|m| m.0 > 1))]"),
            "`Option` or a `Result`",
            "-> Option",
        ),
        (halves("#[make(Mnoth = Month::new)]"), "`Mnoth`", "remove"),
        (
            halves("#[make(Month = Month::new, Month = Month::new)]"),
            "already has",
            "keep one",
        ),
    ] {
        let error = error(&source);
        assert!(
            error.contains(cause) && error.contains(remedy),
            "{source}\n{error}"
        );
    }
}

mod shop {
    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    pub struct Percent(u8);

    /// Has no `Debug`, which `unwrap` would need.
    pub struct TooLarge;

    impl Percent {
        pub fn new(n: u8) -> Result<Self, TooLarge> {
            if !(5..=100).contains(&n) {
                Err(TooLarge)
            } else {
                Ok(Self(n))
            }
        }

        pub fn get(self) -> u8 {
            self.0
        }
    }

    pub struct Span<T> {
        low: T,
        high: T,
    }

    impl<T: PartialOrd + Copy> Span<T> {
        pub fn new(low: T, high: T) -> Option<Self> {
            (low < high).then_some(Self { low, high })
        }

        pub fn ends(&self) -> (T, T) {
            (self.low, self.high)
        }
    }

    pub struct Name(String);

    impl Name {
        pub fn new(text: impl Into<String>) -> Self {
            Self(text.into())
        }

        pub fn text(&self) -> &str {
            &self.0
        }
    }

    pub struct Offer {
        pub count: u8,
        pub rebate: Option<Percent>,
        pub name: Name,
        pub notify: Notifier,
    }

    pub struct Notifier(pub Box<dyn Fn(u8) -> u8>);
}

use shop::{Notifier, Offer, Percent, Span};

#[cp_test(inputs = random(5))]
#[category(list { long: rebates.len() > 2, short: _ })]
#[category(size { large: rebates.iter().any(|it| it.get() > 50), small: _ })]
fn each_item_of_a_sequence_is_constructed(rebates: Vec<Percent>, #[frame] frame: _) {
    assert_eq!(rebates.iter().any(|it| it.get() > 50), frame.size.large);
}

#[cp_test(inputs = boundaries)]
#[category(width { narrow: span.ends().1.get() - span.ends().0.get() == 1, wide: _ })]
fn the_arguments_of_a_generic_constructor_are_constructed(span: Span<Percent>, #[frame] frame: _) {
    let (low, high) = span.ends();
    assert_eq!(low.get() + 1 == high.get(), frame.width.narrow);
}

#[cp_test]
#[make(Notifier = |step: u8| Notifier(Box::new(move |n| n ^ step ^ step)))]
#[category(count { many: offer.count > 9, few: _ })]
#[category(rebate { some: offer.rebate.is_some(), none: _ })]
fn a_field_may_be_made_although_conditions_cannot_look_into_it(offer: Offer, #[frame] frame: _) {
    assert_eq!((offer.notify.0)(offer.count) > 9, frame.count.many);
    assert_eq!(offer.rebate.is_some(), frame.rebate.some);
    assert_eq!(offer.name.text(), "");
}

const STACK: &str = "pub struct Stack { items: Vec<u8> }
    impl Stack {
        pub fn new() -> Self { Self { items: Vec::new() } }
        pub fn push(&mut self, item: u8) { self.items.push(item) }
        pub fn len(&self) -> usize { self.items.len() }
    }
    fn filled(items: Vec<u8>) -> Stack {
        let mut stack = Stack::new();
        for item in items { stack.push(item) }
        stack
    }";

#[test]
fn a_constructor_without_arguments_is_named_as_the_cause_of_sameness() {
    let index = "#[category(index { past: i > s.len(), within: _ })] fn t(s: &Stack, i: usize) {}";
    let codes = |make: &str| {
        generate("", &format!("{STACK} {make} {index}"))
            .codes()
            .join(" ")
    };
    assert_eq!(codes(""), "constant-input");
    assert_eq!(codes("#[make(Stack = || Stack::new())]"), "");

    let size = "#[category(size { empty: s.len() == 0, some: _ })] fn t(s: Stack) {}";
    let message = error(&format!("{STACK} {size}"));
    assert!(
        message.contains("`Stack::new` takes no argument"),
        "{message}"
    );
    let filled = inputs("", &format!("{STACK} #[make(Stack = filled)] {size}"));
    assert_eq!(filled, ["filled(vec![0])", "filled(vec![])"]);
}
