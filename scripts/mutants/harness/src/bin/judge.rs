//! `judge record SUBJECT` reads inputs as JSON, and prints them with the original code's results.
//!
//! `judge try SUBJECT FILE MUTANT..` prints, for each mutant, the position of the first input in
//! such a file on which it panics or gives another result, or `null`. A mutant that hangs or runs
//! out of memory ends the process with a signal.

use std::fmt::Debug;
use std::{env, fs, io, panic, ptr};

use cp_examples::grocery::Item;
use cp_examples::taxi::Area;
use cp_examples::tcas::{Capability, Climb, Encounter, Intent, Layer};
use harness::{crates, oracle};
use serde::Deserialize;
use serde_json::{Value, json};

/// Processor time for one input. The original must do with a quarter, so that noise catches nothing.
const MICROSECONDS: libc::suseconds_t = 200_000;

fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let subject = &arguments[1];
    if arguments[0] == "record" {
        let inputs: Vec<Vec<Value>> = serde_json::from_reader(io::stdin().lock()).unwrap();
        let result = |input| within(MICROSECONDS / 4, || result(subject, input));
        let recorded = inputs.iter().map(|input| json!([input, result(input)]));
        return println!("{}", Value::from_iter(recorded));
    }
    let recorded = fs::read_to_string(&arguments[2]).unwrap();
    let recorded: Vec<(Vec<Value>, String)> = serde_json::from_str(&recorded).unwrap();
    panic::set_hook(Box::new(|_| {}));
    for mutant in &arguments[3..] {
        switch::turn_on(mutant.parse().unwrap());
        let first = recorded.iter().position(|(input, expected)| {
            let result = within(MICROSECONDS, || {
                panic::catch_unwind(|| result(subject, input))
            });
            result.ok().as_ref() != Some(expected)
        });
        println!("{}", json!(first));
    }
}

/// Ends the process with `SIGPROF` if `work` takes more processor time.
fn within<T>(microseconds: libc::suseconds_t, work: impl FnOnce() -> T) -> T {
    let set_timer = |microseconds| {
        let time = |tv_usec| libc::timeval { tv_sec: 0, tv_usec };
        let timer = libc::itimerval {
            it_interval: time(0),
            it_value: time(microseconds),
        };
        // SAFETY: `timer` outlives the call, and the old value may be null.
        assert_eq!(
            unsafe { libc::setitimer(libc::ITIMER_PROF, &timer, ptr::null_mut()) },
            0
        );
    };
    set_timer(microseconds);
    let result = work();
    set_timer(0);
    result
}

fn read<'a, T: Deserialize<'a>>(value: &'a Value) -> T {
    T::deserialize(value).unwrap()
}

fn variant<T: Copy + Debug>(name: &Value, all: &[T]) -> T {
    *all.iter().find(|one| *name == format!("{one:?}")).unwrap()
}

/// Calls a function with the inputs at these positions.
macro_rules! call {
    ($function:path, $input:ident[$($position:literal)*]) => {
        $function($(read(&$input[$position])),*)
    };
}

fn result(subject: &str, input: &[Value]) -> String {
    match subject {
        "base64_decode" => call!(crates::base64_decode, input[0 1 2 3]),
        "base64_encode" => crates::base64_encode(
            &read::<Vec<u8>>(&input[0]),
            read(&input[1]),
            read(&input[2]),
        ),
        "bytesize_display" => call!(crates::bytesize_display, input[0 1 2 3]),
        "bytesize_parse" => call!(crates::bytesize_parse, input[0 1 2 3 4]),
        "glob_matches" => call!(crates::glob_matches, input[0 1 2 3 4 5 6]),
        "heck_snake_case" => call!(crates::heck_snake_case, input[0]),
        "hex_decode" => call!(crates::hex_decode, input[0 1]),
        "httpdate_format" => call!(crates::httpdate_format, input[0 1 2 3 4 5]),
        "httpdate_parse" => call!(crates::httpdate_parse, input[0 1 2 3 4 5 6 7 8]),
        "ipnet_subnets" => call!(crates::ipnet_subnets, input[0 1 2]),
        "num_integer_binomial" => call!(crates::num_integer_binomial, input[0 1]),
        "shlex_split" => call!(crates::shlex_split, input[0]),
        study => {
            check(study, input);
            String::new()
        }
    }
}

/// A case study has an oracle, which panics on a wrong result.
fn check(study: &str, input: &[Value]) {
    match study {
        "char_search" => call!(oracle::char_search::check, input[0 1]),
        "daylight" => call!(oracle::daylight::check, input[0 1 2]),
        "grocery" => {
            let items = [Item::Ordinary, Item::Weighed, Item::Health, Item::Coupon];
            let kilograms = read::<&str>(&input[2]).parse().unwrap();
            oracle::grocery::check(variant(&input[0], &items), read(&input[1]), kilograms);
        }
        "next_date" => call!(oracle::next_date::check, input[0 1 2]),
        "pack_hex" => call!(oracle::pack_hex::check, input[0 1 2]),
        "set_difference" => oracle::set_difference::check(&read(&input[0]), &read(&input[1])),
        "taxi" => {
            let area = variant(&input[3], &[Area::Core, Area::Suburb, Area::Outside]);
            oracle::taxi::check(read(&input[0]), read(&input[1]), read(&input[2]), area);
        }
        "tcas" => {
            let layers = [Layer::Lowest, Layer::Low, Layer::High, Layer::Highest];
            let intents = [Intent::None, Intent::DoNotClimb, Intent::DoNotDescend];
            let encounter = Encounter {
                vertical_separation: read(&input[0]),
                high_confidence: read(&input[1]),
                reports_valid: read(&input[2]),
                own_altitude: read(&input[3]),
                other_altitude: read(&input[4]),
                up_separation: read(&input[5]),
                down_separation: read(&input[6]),
                layer: variant(&input[7], &layers),
                other_intent: variant(&input[8], &intents),
                other_capability: variant(&input[9], &[Capability::Tcas, Capability::Other]),
                climb: variant(&input[10], &[Climb::Free, Climb::Inhibited]),
            };
            oracle::tcas::check(&encounter, read(&input[11]));
        }
        "triangle" => call!(oracle::triangle::check, input[0 1 2]),
        _ => panic!("nothing is named `{study}`"),
    }
}
