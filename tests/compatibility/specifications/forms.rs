use std::collections::BTreeSet;

use cp_runtime::cp_test;

#[cp_test(each_choice)]
fn auto_scalars(#[auto] a: i64, #[auto] b: u8, #[auto] c: char, #[auto] d: f32, #[auto] e: bool, #[auto] f: Option<u16>) {}

#[cp_test(each_choice)]
fn auto_collections(#[auto] a: &str, #[auto] b: Vec<i8>, #[auto] c: &[bool], #[auto] d: BTreeSet<u32>, #[auto] e: Option<String>) {}

#[cp_test]
#[assume(width < 100)]
fn auto_pairs(#[auto] width: u32, #[auto] height: u32) {}

#[cp_test]
#[exclude(radix.2 && width.8)]
fn values(
    #[values(10, 2, hex = 16, #[error] 1)] radix: u32,
    #[values(0, #[weight(5)] 8, #[single] 64)] width: usize,
    #[when(!radix.hex)] #[values("a b", "a-b", "", "é", String::new().as_str())] text: &str,
) {
}

#[cp_test(each_choice)]
#[given(LIMIT = 40)]
#[category(fit { under: load < step * 2, over: _ })]
fn values_in_conditions(#[values(-2, 7, LIMIT)] step: i32, load: i32, #[values(Area::OuterRing, Area::Core)] area: Area, #[values(0.5, -1e9)] ratio: f64) {}

#[cp_test]
#[given(FREE_FROM = 50)]
#[define(total = price * count)]
#[define(is_round = |n: u32| n % 10 == 0)]
#[assume(price > 0 && price < 1000 && count > 0 && count < 100)]
#[category(order { #[property(cheap)] small: total < FREE_FROM, #[weight(3)] large: _ })]
#[category(items { one: count == 1, #[base] many: _ })]
#[category(speed { normal: !express, #[when(!cheap || items.one)] express: express })]
#[category(#[when(order.large)] price { round: is_round(price), odd: _ })]
#[category(clock { day: hour < 18, night: (18..24).contains(&hour), #[error(combined)] broken: _ })]
#[exclude(clock.night && speed.express)]
#[combine(order, items, clock)]
fn selectors(price: u32, count: u32, express: bool, #[env] hour: u8, #[frame] frame: _) {}

#[cp_test(all_combinations)]
fn long_names(
    #[values(usual = 0, an_unusually_long_label_for_the_first_parameter = 1)] the_first_parameter: u8,
    #[values(usual = 0, an_unusually_long_label_for_the_second_parameter = 1)] the_second_parameter: u8,
) {
}

#[cp_test(all_combinations)]
fn shared_names(#[values(x = 0, b_c = 1)] a: u8, #[values(x = 0, c = 1)] a_b: u8) {}

#[cp_test(budget = 5)]
fn budget(#[values(1, 2, 3)] a: u8, #[values(1, 2, 3)] b: u8, #[auto] c: u8) {}

#[cp_test(strength = 3, generator = ipog, seed = 7, effort = 2)]
fn options(#[values(1, 2, 3)] a: u8, #[auto] b: bool, #[auto] c: bool, #[auto] d: bool, #[auto] e: bool) {}
