//! Every operation must bear `inputs = boundaries`, `inputs = random(N)` and `thorough`, which ask
//! about its parts alone.

use super::{OPERATIONS, TEXT_OPERATIONS, compiled, grammar};
use crate::random::{Random, seeds};
use crate::thorough::checked;

/// Each seed takes another share of the operations, so `CP_TEST_SEEDS=12` takes them all.
const SHARES: usize = 12;

#[test]
fn no_operation_gives_an_internal_error() {
    let all = grammar::operations(&[OPERATIONS, TEXT_OPERATIONS]);
    let (mut faults, mut tried, mut suites) = (Vec::new(), 0, 0);
    for seed in seeds(1) {
        let share = all.iter().skip(seed as usize % SHARES).step_by(SHARES);
        let samples =
            grammar::samples(&Vec::from_iter(share.cloned()), &[], &mut Random::new(seed));
        for (sample, claims) in samples.iter().zip(compiled::claims("inputs", &samples)) {
            let Some(claim) = claims.into_iter().flatten().next() else {
                continue;
            };
            let parameters = (sample.parameters.iter())
                .map(|parameter| format!("{}: {}", parameter.name, parameter.written_type));
            let source = format!(
                "#[category(c {{ yes: {{ let v = {}; {claim} }}, no: _ }})] fn f({}) {{}}",
                sample.expression,
                Vec::from_iter(parameters).join(", ")
            );
            for inputs in ["boundaries", "random(2)", "varied, thorough, budget = 30"] {
                let generated = checked(&format!("inputs = {inputs}, timeout = 2"), &source);
                tried += 1;
                suites += usize::from(generated.outcome.suite.is_some());
                if generated.codes().contains(&"internal") {
                    faults.push(format!("{inputs}: {source}"));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(suites * 2 > tried, "{suites} of {tried} give a suite");
}
