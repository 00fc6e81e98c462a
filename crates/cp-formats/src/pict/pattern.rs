//! The wildcards of `LIKE`.

/// `*` stands for any characters and `?` for one. Only the last `*` is ever retried, so no
/// pattern takes exponential time.
pub fn is_like(text: &str, pattern: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    let pattern: Vec<char> = pattern.chars().collect();
    let (mut in_text, mut in_pattern) = (0, 0);
    let mut retry = None;
    while in_text < text.len() {
        match (pattern.get(in_pattern), retry) {
            (Some('*'), _) => {
                in_pattern += 1;
                retry = Some((in_text, in_pattern));
            }
            (Some(&c), _) if c == '?' || c == text[in_text] => {
                in_text += 1;
                in_pattern += 1;
            }
            (_, Some((from, after_star))) => {
                (in_text, in_pattern) = (from + 1, after_star);
                retry = Some((in_text, in_pattern));
            }
            (_, None) => return false,
        }
    }
    pattern[in_pattern..].iter().all(|&c| c == '*')
}

#[cfg(test)]
mod tests {
    use super::is_like;

    #[test]
    fn wildcards_match_characters() {
        for (text, pattern) in [
            ("", "*"),
            ("abcabd", "*ab?"),
            ("größe", "gr??e"),
            ("a*", "a**"),
        ] {
            assert!(is_like(text, pattern), "{text} {pattern}");
        }
        for (text, pattern) in [("", "?"), ("abc", "ab"), ("abc", "*b"), ("ab", "a*b?")] {
            assert!(!is_like(text, pattern), "{text} {pattern}");
        }
    }
}
