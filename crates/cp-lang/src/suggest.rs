//! Suggestions for misspelt names.

/// The known name that `name` is most likely a slip for, if any is close.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let length = name.chars().count();
    let allowed = length.div_ceil(3);
    known
        .into_iter()
        .filter_map(|candidate| {
            let other = candidate.to_lowercase();
            let other_length = other.chars().count();
            let (shorter, gap) = (length.min(other_length), length.abs_diff(other_length));
            if shorter >= 3 && (name.starts_with(&other) || other.starts_with(&name)) {
                return Some((gap.min(allowed), candidate));
            }
            let comparable = gap <= allowed && shorter <= 256;
            comparable.then(|| (strsim::osa_distance(&name, &other), candidate))
        })
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// Whether one edit turns `name` into `known`. Swapping two neighbours is one edit.
pub(crate) fn is_slip(name: &str, known: &str) -> bool {
    name.len().abs_diff(known.len()) <= 1 && strsim::osa_distance(name, known) == 1
}

/// "did you mean ..?" when a name is close, and otherwise the names there are.
pub fn help<'a>(name: &str, kind: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    match nearest(name, known.iter().copied()) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None if known.is_empty() => format!("there are no {kind}"),
        None => format!("the {kind} are {}", quoted_list(known)),
    }
}

/// "`a`, `b` and `c`", cut short where it would drown the message.
pub fn quoted_list<T: std::fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    list(items.into_iter().map(|item| format!("`{item}`")).collect())
}

pub fn list(mut items: Vec<String>) -> String {
    const SHOWN: usize = 20;
    if items.len() > SHOWN + 1 {
        let more = items.split_off(SHOWN).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_slips_and_abbreviations_only() {
        let known = ["february", "december", "short"];
        assert_eq!(nearest("febuary", known), Some("february"));
        assert_eq!(nearest("Shrot", known), Some("short"));
        assert_eq!(nearest("dec", known), Some("december"));
        assert_eq!(nearest("march", known), None);
    }
}
