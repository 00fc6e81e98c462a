//! JSON with an object for each row.

use cp_engine::locked::Json;

use super::{Record, Refusal, columns, positions, present_columns};

/// A list of objects may stand this deep inside other objects and lists.
const MAX_DEPTH: usize = 4;

pub fn records(text: &str, names: &[&str]) -> Result<Vec<Record>, Refusal> {
    let example: Vec<String> = names.iter().map(|name| format!("{name:?}: ..")).collect();
    let shape = format!(
        "write a list with an object for each row: [{{{}}}, ..]",
        example.join(", ")
    );
    let text = &with_quoted_floats(text);
    let json = Json::parse(text).or_else(|cause| {
        let lines = text.lines().filter(|line| !line.trim().is_empty());
        let items = lines.map(Json::parse).collect::<Result<_, _>>();
        items
            .map(Json::Array)
            .map_err(|_| (format!("it is not valid JSON: {cause}"), shape.clone()))
    })?;
    let mut lists = Vec::new();
    find_lists(&json, names, MAX_DEPTH, &mut lists);
    let items = match (&lists[..], &json) {
        ([items], _) => *items,
        ([], Json::Array(items)) if items.is_empty() => items,
        ([], _) if names_a_parameter(&json, names) => std::slice::from_ref(&json),
        ([], _) => return Err(("no object in it names a parameter".to_owned(), shape)),
        _ => {
            let cause = format!("it has {} lists of inputs", lists.len());
            return Err((cause, "keep only the one to audit".to_owned()));
        }
    };
    // A key that no item has is a mistake in the file, and not in a row.
    let mut keys: Vec<&str> = items.iter().flat_map(members).map(|(key, _)| key).collect();
    keys.sort_unstable();
    keys.dedup();
    let is_absent = |name: &&str| positions(name, &keys).is_empty();
    if !items.is_empty() && names.iter().any(is_absent) {
        columns(names, &keys, "key")?;
    }
    let record = |(index, item): (usize, &Json)| {
        let (keys, values): (Vec<&str>, Vec<&Json>) = members(item).into_iter().unzip();
        let columns = present_columns(names, &keys, "key").map_err(|(cause, _)| cause);
        let value = |at: &Option<usize>| at.map(|at| values[at].clone());
        Record {
            number: index + 1,
            values: columns.map(|columns| columns.iter().map(value).collect()),
        }
    };
    Ok(items.iter().enumerate().map(record).collect())
}

/// Refuses text in which JSON starts only further on, as after a comment or a line of a log.
pub fn refuse_preamble(text: &str) -> Result<(), Refusal> {
    let Some(start) = text
        .match_indices(['[', '{'])
        .map(|(at, _)| at)
        .find(|&at| {
            let inside = text[at..].trim_start_matches(|c: char| c == '[' || c.is_whitespace());
            (inside.strip_prefix('{')).is_some_and(|rest| rest.trim_start().starts_with('"'))
        })
    else {
        return Ok(());
    };
    let line_of = |at: usize| text[..at].matches('\n').count() + 1;
    let first = line_of(text.len() - text.trim_start().len());
    let cause = format!(
        "line {first} has text before the JSON, which starts on line {}",
        line_of(start)
    );
    Err((
        cause,
        "remove that text: JSON has no comments or titles".to_owned(),
    ))
}

/// Python writes `NaN` and `Infinity` bare, which JSON does not allow.
fn with_quoted_floats(mut text: &str) -> String {
    let mut quoted = String::with_capacity(text.len());
    let (mut in_string, mut is_escaped) = (false, false);
    while let Some(c) = text.chars().next() {
        let mut words = ["NaN", "Infinity", "-Infinity"].into_iter();
        if let Some(word) = words.find(|word| !in_string && text.starts_with(word)) {
            quoted += &format!("\"{word}\"");
            text = &text[word.len()..];
            continue;
        }
        in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        quoted.push(c);
        text = &text[c.len_utf8()..];
    }
    quoted
}

fn find_lists<'a>(json: &'a Json, names: &[&str], depth: usize, lists: &mut Vec<&'a [Json]>) {
    match json {
        _ if depth == 0 => {}
        Json::Array(items)
            if items
                .iter()
                .any(|item| names_a_parameter(item, names) && item.get("cases").is_none()) =>
        {
            lists.push(items);
        }
        Json::Array(items) => items
            .iter()
            .for_each(|item| find_lists(item, names, depth - 1, lists)),
        Json::Object(members) => {
            // Beside our own cases stand lists whose keys a parameter may share.
            let searched = members
                .iter()
                .filter(|(key, _)| key == "cases" || json.get("cases").is_none());
            searched.for_each(|(_, value)| find_lists(value, names, depth - 1, lists));
        }
        _ => {}
    }
}

fn names_a_parameter(item: &Json, names: &[&str]) -> bool {
    let keys: Vec<&str> = members(item).into_iter().map(|(key, _)| key).collect();
    names.iter().any(|name| !positions(name, &keys).is_empty())
}

/// A case of `cargo cp cases` or of a locked file has its values under `inputs`. A locked one
/// leaves a listed value to `choices`.
fn members(item: &Json) -> Vec<(&str, &Json)> {
    fn of(json: Option<&Json>) -> Vec<(&str, &Json)> {
        match json {
            Some(Json::Object(members)) => members
                .iter()
                .map(|(key, value)| (key.as_str(), value))
                .collect(),
            _ => Vec::new(),
        }
    }
    let Some(inputs @ Json::Object(_)) = item.get("inputs") else {
        return of(Some(item));
    };
    let choices = of(item.get("choices"))
        .into_iter()
        .filter(|(key, _)| inputs.get(key).is_none());
    of(Some(inputs)).into_iter().chain(choices).collect()
}
