use cp_runtime::__private::expand as cp_test;

#[cp_test]
#[category(size { overflowing: n + 200 > 255, other: _ })]
fn by_range(n: u8) {
    let _ = n;
}

#[cp_test]
#[assume(n < 100)]
#[category(size { large: n > 200, other: _ })]
fn by_assumption(n: u8) {
    let _ = n;
}

// An enum that a macro makes cannot be read.
macro_rules! areas {
    ($name:ident) => { #[derive(PartialEq)] enum $name { Core, Suburb } };
}
areas!(Area);

#[cp_test]
#[category(area { core: area == Area::Core, other: _ })]
fn by_unnamed_variant(area: Area) {
    let _ = area;
}

fn main() {}
