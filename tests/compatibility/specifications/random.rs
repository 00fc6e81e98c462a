use cp_runtime::cp_test;

#[cp_test(inputs = random(3))]
#[category(x { #[error] zero: x == 0, negative: x < 0, positive: _ })]
#[category(y { below: i64::from(y) < x, other: _ })]
fn integers(x: i64, y: u16) {}

#[cp_test(each_choice, inputs = random(2), seed = 11)]
#[category(x { low: x < 0.5, high: _ })]
#[category(c { letter: c.is_ascii_alphabetic(), other: _ })]
#[category(pair { some: pair.0.is_some(), none: _ })]
fn scalars(x: f64, c: char, pair: (Option<u8>, bool)) {}

#[cp_test(each_choice, inputs = random(2))]
#[category(text { tagged: text.starts_with('#'), other: _ })]
#[category(index { inside: index < items.len(), outside: _ })]
fn sequences(text: &str, items: Vec<u8>, index: usize) {}
