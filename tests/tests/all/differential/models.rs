//! The models of `std` against the real types.

use std::fs;
use std::path::Path;

use super::{assert_agrees, compiled, grammar};
use crate::random::{Random, seeds};

const OPERATIONS: &str = include_str!("model_operations.txt");

/// What the operations name, for the engine and for the compiler.
pub const IMPORTS: &str =
    "use std::borrow::Cow; use std::collections::*; use std::net::*; use std::num::*;
    use std::ops::{Bound, Range, RangeBounds, RangeInclusive}; use std::path::{Path, PathBuf};
    use std::rc::Rc; use std::sync::Arc; use std::time::Duration;";

const CLAIMS: &str = r#"
    impl Claim for Duration { fn claim(&self) -> String { format!("v.as_nanos() == {}", self.as_nanos()) } }
    impl Claim for Ipv4Addr { fn claim(&self) -> String { format!("v.to_bits() == {}", self.to_bits()) } }
    impl Claim for Ipv6Addr { fn claim(&self) -> String { format!("v.to_bits() == {}", self.to_bits()) } }
    impl Claim for IpAddr {
        fn claim(&self) -> String {
            match self {
                IpAddr::V4(ip) => format!("matches!(v, IpAddr::V4(v) if {})", ip.claim()),
                IpAddr::V6(ip) => format!("matches!(v, IpAddr::V6(v) if {})", ip.claim()),
            }
        }
    }"#;

/// The solver takes one in this many samples, another for each seed. The evaluator takes all.
const SOLVED: usize = 8;

/// These are newer than the oldest supported compiler, and only scale `from_secs`.
const TOO_NEW: [&str; 2] = ["from_hours", "from_mins"];

// The models have the paths of Unix.
#[cfg(unix)]
#[test]
fn models_agree_with_the_real_types() {
    let operations = grammar::operations(&[OPERATIONS]);
    for seed in seeds(1) {
        let mut samples = grammar::samples(&operations, &operations, &mut Random::new(seed));
        for (index, sample) in samples.iter_mut().enumerate() {
            sample.is_solved &= (index + seed as usize).is_multiple_of(SOLVED);
        }
        let claims = compiled::claims_beside(&format!("{IMPORTS}{CLAIMS}"), "models", &samples);
        assert_agrees(seed, IMPORTS, &samples, &claims);
    }
}

#[test]
fn every_function_of_a_model_is_drawn() {
    let operations = grammar::operations(&[OPERATIONS]).join("\n");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates/cp-source/models");
    let (mut missing, mut count) = (Vec::new(), 0);
    for file in fs::read_dir(folder).unwrap() {
        let source = fs::read_to_string(file.unwrap().path()).unwrap();
        for rest in source.split("pub fn ").skip(1) {
            let name = rest.split(['(', '<']).next().unwrap();
            let is_drawn = ["(", "::<"]
                .iter()
                .any(|next| operations.contains(&format!("{name}{next}")));
            missing.extend((!is_drawn && !TOO_NEW.contains(&name)).then(|| name.to_owned()));
            count += 1;
        }
    }
    assert!(count > 100, "only {count} functions were found");
    assert!(
        missing.is_empty(),
        "the table of operations lacks {missing:?}"
    );
}
