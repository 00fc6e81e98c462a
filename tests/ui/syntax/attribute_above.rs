use cp_runtime::__private::expand as cp_test;

#[serial_test::serial]
#[cp_test]
fn above(#[values(1, 2)] n: u8) {
    assert!(n > 0);
}

#[serial_test::serial]
#[cp_test]
fn without_parameters() {}

fn main() {}
