//! Regular expressions in conditions.

/// Whether `pattern` matches anywhere in `text`, as `Regex::is_match` of the `regex` crate tells.
/// In a condition the pattern is a literal, and the macro solves for text that matches or does not.
///
/// ```
/// assert!(cp_runtime::is_match("v12", r"^v[0-9]+$"));
/// assert!(!cp_runtime::is_match("12", r"^v[0-9]+$"));
/// ```
///
/// # Panics
///
/// If `pattern` is not a valid regular expression. In a condition, that is a compile error.
#[must_use]
#[track_caller]
pub fn is_match(text: impl AsRef<str>, pattern: &str) -> bool {
    match regex::Regex::new(pattern) {
        Ok(regex) => regex.is_match(text.as_ref()),
        Err(error) => panic!("`is_match` was given an invalid pattern: {error}"),
    }
}
