use cp_runtime::__private::expand as cp_test;

#[cp_test]
#[category(#[ordered] unit { minutes: secs < 3600, seconds: secs < 60, hours: _ })]
fn swapped(secs: u32) {
    let _ = secs;
}

#[cp_test]
#[category(#[ordered] unit { hours: _, seconds: secs < 60 })]
fn wildcard_first(secs: u32) {
    let _ = secs;
}

fn main() {}
