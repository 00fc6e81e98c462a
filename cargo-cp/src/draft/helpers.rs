//! The few items that a draft defines for itself, at its end.

pub const SORTED: &str = "sorted_debug";

/// The user's items with these names need a path.
pub const NAMES: [&str; 3] = ["Outcome", "outcome", SORTED];

/// The definitions that the specifications in `text` use.
pub fn definitions(text: &str) -> String {
    let mut all = include_str!("outcome.rs.txt").to_owned();
    if text.contains(&format!("{SORTED}(&")) {
        all += "\n";
        all += include_str!("sorted_debug.rs.txt");
    }
    all
}
