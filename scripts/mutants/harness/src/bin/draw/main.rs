//! `draw SUBJECT CASES SEEDS` prints a line of JSON for each seed: the inputs that proptest tries.

mod crates;
mod studies;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::Value;

/// Gives arrays with a value for each parameter of the specification.
type Inputs = BoxedStrategy<Value>;

fn inputs(tuples: impl Strategy<Value: serde::Serialize> + 'static) -> Inputs {
    tuples.prop_map(|tuple| serde_json::json!(tuple)).boxed()
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let subject = &arguments[0];
    let [cases, seeds] = [1, 2].map(|index| arguments[index].parse::<u64>().expect("a count"));
    let strategy = studies::strategy(subject).or_else(|| crates::strategy(subject));
    let strategy = strategy.expect("the subject has a strategy");
    for seed in 0..seeds {
        let mut runner = TestRunner::new(Config {
            rng_seed: RngSeed::Fixed(seed),
            ..Config::default()
        });
        let draw = |_| strategy.new_tree(&mut runner).expect("no filter").current();
        println!("{}", Value::from_iter((0..cases).map(draw)));
    }
}
