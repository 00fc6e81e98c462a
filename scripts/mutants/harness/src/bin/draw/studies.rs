//! Strategies for the case studies: mostly valid inputs, weighted toward what the documentation names.

use proptest::collection::btree_set;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{Inputs, inputs};

pub fn strategy(study: &str) -> Option<Inputs> {
    Some(match study {
        "char_search" => inputs(("[a-dé🦀]{0,10}", select(&['a', 'b', 'c', 'é', '🦀', 'z']))),
        "daylight" => daylight(),
        "grocery" => grocery(),
        "next_date" => next_date(),
        "pack_hex" => pack_hex(),
        "set_difference" => inputs((btree_set(-15..15, 0..16), btree_set(-15..15, 0..16))),
        "taxi" => inputs((
            any::<bool>(),
            any::<bool>(),
            -1..=24,
            select(&["Core", "Suburb", "Outside"]),
        )),
        "tcas" => tcas(),
        "triangle" => {
            let side = || prop_oneof![8 => 1..=6, 1 => -1..=0, 1 => 1..=i32::MAX];
            inputs((side(), side(), side()))
        }
        _ => return None,
    })
}

fn daylight() -> Inputs {
    let day =
        prop_oneof![3 => 1..=365, 3 => Just(87), 3 => Just(303), 1 => select(&[0, 1, 365, 366])];
    let duration = prop_oneof![4 => 0..7_500, 1 => select(&[2, 3, 60, 1_199, 1_200, 7_199, 7_200])];
    let time = prop_oneof![2 => 0..86_400, 5 => 0..4 * 3_600, 1 => select(&[-1, 0, 7_200, 10_800, 86_399, 86_400])];
    inputs(
        (day, duration, time)
            .prop_map(|(day, duration, time)| (day, duration, (day - 1) * 86_400 + time)),
    )
}

fn grocery() -> Inputs {
    let odd = select(&[0.0, 10.0, f64::INFINITY, f64::NAN]);
    let kilograms = prop_oneof![4 => -1.0..15.0, 1 => odd].prop_map(|weight| format!("{weight:?}"));
    inputs((
        select(&["Ordinary", "Weighed", "Health", "Coupon"]),
        -1..=10,
        kilograms,
    ))
}

fn next_date() -> Inputs {
    let year =
        prop_oneof![3 => 1582..=2100, 1 => select(&[1581, 1582, 1600, 1900, 2000, 2100, 2101])];
    let month = prop_oneof![3 => 0..=13, 1 => Just(2)];
    inputs((year, month, prop_oneof![0..=32, 28..=31]))
}

fn pack_hex() -> Inputs {
    let digit = select(b"0123456789abcdefABCDEF".to_vec()).prop_map(i32::from);
    let odd_digit = prop_oneof![4 => Just(-1), 4 => digit, 1 => -3..300];
    let text = prop_oneof!["[0-9a-fA-F]{0,12}", "[0-9a-hA-H é]{0,12}"];
    inputs((odd_digit, text).prop_flat_map(|(odd_digit, text)| {
        (-1..=text.len() as i32 + 1, Just(odd_digit), Just(text))
    }))
}

fn tcas() -> Inputs {
    let mostly = || prop::bool::weighted(0.85);
    let separation = prop_oneof![7 => 601..2_000, 1 => 1..=600, 1 => select(&[0, 600, 601])];
    let altitude = || prop_oneof![30 => (1..=8).prop_map(|n| n * 1_000), 1 => Just(0)];
    let gap = || prop_oneof![15 => 1..1_000, 15 => select(&[300, 400, 500, 600, 640, 740, 840]), 1 => Just(0)];
    let layers = [
        ("Lowest", 400),
        ("Low", 500),
        ("High", 640),
        ("Highest", 740),
    ];
    let intent = prop_oneof![3 => Just("None"), 1 => select(&["DoNotClimb", "DoNotDescend"])];
    let readings = (
        separation,
        mostly(),
        mostly(),
        altitude(),
        altitude(),
        gap(),
        gap(),
    );
    let settings = (
        select(layers.to_vec()),
        intent,
        select(&["Tcas", "Other"]),
        select(&["Free", "Inhibited"]),
        prop_oneof![19 => Just(0), 1 => Just(100)],
    );
    inputs((readings, settings).prop_map(|(readings, settings)| {
        let (separation, confident, valid, own, other, up, down) = readings;
        let ((layer, threshold), intent, capability, climb, miscalibration) = settings;
        (
            separation,
            confident,
            valid,
            own,
            other,
            up,
            down,
            layer,
            intent,
            capability,
            climb,
            threshold + miscalibration,
        )
    }))
}
