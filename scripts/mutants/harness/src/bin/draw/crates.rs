//! Strategies for the published functions, written from their documentation.

use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{Inputs, inputs};

pub fn strategy(function: &str) -> Option<Inputs> {
    let flag = any::<bool>;
    Some(match function {
        "base64_decode" => {
            let text = prop_oneof![
                4 => "([A-Za-z0-9]{4}){0,14}([A-Za-z0-9][AQgw](==)?|[A-Za-z0-9]{2}[AEIMQUYcgkosw048]=?)?",
                2 => "[A-Za-z0-9+/]{0,48}={0,2}",
                2 => "[A-Za-z0-9_-]{0,48}={0,2}",
                2 => "[A-Za-z0-9]{0,40}[=*\n é][A-Za-z0-9]{0,6}={0,3}",
            ];
            inputs((
                text,
                flag(),
                select(&["canonical", "none", "indifferent"]),
                flag(),
            ))
        }
        "base64_encode" => inputs((vec(any::<u8>(), 0..100), flag(), flag())),
        "bytesize_display" => {
            let any_size = (any::<u64>(), 0..64).prop_map(|(bits, shift)| bits >> shift);
            let near_unit = (select(&[1000_u64, 1024]), 0..=6_u32, 0..3_u64)
                .prop_map(|(unit, power, offset)| unit.pow(power) + offset - 1);
            inputs((
                prop_oneof![3 => any_size, 1 => near_unit],
                flag(),
                flag(),
                select(&[0, 12]),
            ))
        }
        "bytesize_parse" => {
            let whole = weighted(0.95, prop_oneof![3 => 0..2_000_u32, 1 => any::<u32>()]);
            let unit = prop_oneof![8 => "[KMGTP]i?B?", 2 => "B?", 1 => "[A-Z0-9 ]{1,4}"];
            inputs((whole, weighted(0.5, 0..1_000), 0..=2, unit, flag()))
        }
        "glob_matches" => {
            let wildcard = prop_oneof![
                8 => r"(\*|\?|\*\*/?|\[!?(c-m|0-9|d\./-|\])\]|d){1,2}",
                1 => r"[*?\[\]!d/-]{1,4}",
            ];
            let middle = prop_oneof![2 => "[a-nA-N]", 2 => r"[./\]5d-]", 3 => "[dD5./z]{0,4}"];
            inputs((
                "[ab.]{0,2}/?",
                wildcard,
                "/?[ab.]{0,2}",
                middle,
                flag(),
                flag(),
                flag(),
            ))
        }
        "heck_snake_case" => inputs((prop_oneof![
            3 => "([A-Z]{0,3}[a-z]{0,4}[0-9]?[_ -]{0,2}){0,4}",
            1 => "[a-cA-C1_ éÉßΣσ]{0,10}",
            1 => r"\PC{0,12}",
        ],)),
        "hex_decode" => {
            let text = prop_oneof![3 => "([0-9a-fA-F]{2}){0,10}", 2 => "[0-9a-gA-G é]{0,12}"];
            let spare = prop_oneof![8 => Just(0), 1 => Just(-1), 1 => Just(1)];
            inputs((text, spare).prop_map(|(text, spare)| {
                let room = (text.len() / 2).saturating_add_signed(spare);
                (text, room)
            }))
        }
        "httpdate_format" => inputs(date().prop_flat_map(|(year, month, day)| {
            (Just(year), Just(month), Just(day), 0..24, 0..60, 0..60)
        })),
        "httpdate_parse" => httpdate_parse(),
        "ipnet_subnets" => {
            let aligned = (any::<u32>(), 0..32).prop_map(|(bits, shift)| bits << shift);
            let start = prop_oneof![4 => any::<u32>(), 4 => aligned, 1 => Just(0)];
            let span = (any::<u32>(), 0..32).prop_map(|(bits, shift)| bits >> shift);
            let range = (start, span).prop_map(|(start, span)| (start, start.saturating_add(span)));
            let range = prop_oneof![9 => range, 1 => any::<(u32, u32)>()];
            inputs((range, 0..=32).prop_map(|((start, end), prefix)| (start, end, prefix)))
        }
        "num_integer_binomial" => inputs((0..=67_u64).prop_flat_map(|n| (Just(n), 0..=n + 2))),
        "shlex_split" => inputs((prop_oneof![
            r#"[ab \t\n'"\\#$]{0,12}"#,
            r#"(([a-z]{1,3}|'[a-z "\\]{0,3}'|"([a-z ']|\\["\\$`a\n]){0,3}"|\\[a '\n]|#[a ]{0,2}\n?)[ \t\n]{0,2}){0,4}"#,
        ],)),
        _ => return None,
    })
}

/// A valid date, often at the start or end of a month.
fn date() -> impl Strategy<Value = (u16, u8, u8)> {
    let year = prop_oneof![3 => 1970..2070_u16, 2 => 1970..=9999_u16, 1 => select(&[1970, 2000, 2100, 2400, 9999])];
    (year, 1..=12_u8).prop_flat_map(|(year, month)| {
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let last = match month {
            2 => 28 + u8::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        (
            Just(year),
            Just(month),
            prop_oneof![4 => 1..=last, 1 => Just(1), 1 => Just(last)],
        )
    })
}

fn httpdate_parse() -> Inputs {
    let date = prop_oneof![9 => date(), 1 => (1960..2100_u16, 1..=12_u8, 0..=32_u8)];
    let typed = prop_oneof![4 => prop::char::range(' ', '~'), 1 => any::<char>()];
    let parts = (
        select(&["imf", "rfc850", "asctime"]),
        date,
        (0..=24, 0..=60, 0..=60),
        prop::bool::weighted(0.95),
        weighted(0.3, (0..33, typed)),
    );
    inputs(parts.prop_map(
        |(form, (year, month, day), (hour, minute, second), right_weekday, typo)| {
            (
                form,
                year,
                month,
                day,
                hour,
                minute,
                second,
                right_weekday,
                typo,
            )
        },
    ))
}
