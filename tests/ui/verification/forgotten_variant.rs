use cp_runtime::__private::expand as cp_test;

// An enum that a macro makes cannot be read.
macro_rules! areas {
    ($name:ident) => { #[derive(PartialEq)] enum $name { Core, Suburb, Outside } };
}

areas!(Area);

#[cp_test]
#[category(area { core: area == Area::Core, suburb: area == Area::Suburb })]
fn forgotten(area: Area) {
    let _ = area;
}

fn main() {}
