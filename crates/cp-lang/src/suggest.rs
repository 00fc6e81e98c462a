//! Suggestions for misspelt names.

/// The known name that `name` is most likely a slip for, if any is close.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let name = letters(name);
    let allowed = name.len().div_ceil(3);
    known
        .into_iter()
        .filter_map(|candidate| {
            let other = letters(candidate);
            let shorter = name.len().min(other.len());
            let is_abbreviation = shorter >= 3 && name[..shorter] == other[..shorter];
            if is_abbreviation {
                return Some((name.len().abs_diff(other.len()).min(allowed), candidate));
            }
            let comparable = name.len().abs_diff(other.len()) <= allowed && shorter <= 256;
            comparable.then(|| (distance(&name, &other), candidate))
        })
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// Whether one edit turns `name` into `known`.
pub(crate) fn is_slip(name: &str, known: &str) -> bool {
    let letters = |text: &str| text.chars().collect::<Vec<_>>();
    name.len().abs_diff(known.len()) <= 1 && distance(&letters(name), &letters(known)) == 1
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

/// Edit distance, where swapping two neighbours is one edit.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut table = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            table[i][j] = if i == 0 || j == 0 {
                i + j
            } else {
                let replace = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
                replace.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1)
            };
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                table[i][j] = table[i][j].min(table[i - 2][j - 2] + 1);
            }
        }
    }
    table[a.len()][b.len()]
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
