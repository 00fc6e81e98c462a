//! Six specifications over a user's own items, wherever those are and under every command.

mod commands;
mod places;

const DEFINITIONS: &str = include_str!("definitions.rs.txt");
const SPECIFICATIONS: &str = include_str!("specifications.rs.txt");

/// Two for each category, and one for each of three variants.
const CASES: usize = 13;

fn specifications(options: &str) -> String {
    let (result, wrapper) = if options.contains("snapshot") {
        ("usize", "std::convert::identity")
    } else {
        ("()", "(|_| ())")
    };
    // The solver's limit is in wall time, which a busy machine stretches.
    (SPECIFICATIONS.replace("OPTIONS", &format!("timeout = 300, {options}")))
        .replace("RESULT", result)
        .replace("RETURN", wrapper)
}
