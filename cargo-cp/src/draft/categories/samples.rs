//! Texts from the documentation's examples, which are the likeliest to get past a parser.

use cp_source::Item;

use super::origin::lines_of;

const MAX_SAMPLES: usize = 6;
const LONGEST: usize = 80;

/// The string literals in the doc comments of these items, the first item's first, and the quoted
/// snippets that have one of the `marks`.
pub fn samples(items: &[Item], marks: &[char]) -> Vec<String> {
    let mut found: Vec<String> = Vec::new();
    for item in items {
        let location = item.location();
        let lines = lines_of(&location.file);
        let above = lines[..(location.line - 1).min(lines.len())].iter().rev();
        let mut above: Vec<&String> = above
            .take_while(|it| it.starts_with("///") || it.starts_with("#["))
            .collect();
        above.reverse();
        let mut is_code = false;
        for line in above.into_iter().filter_map(|it| it.strip_prefix("///")) {
            is_code ^= line.trim_start().starts_with("```");
            // A line's first string is what goes in, and a later one what is expected of it.
            let is_snippet = |it: &&str| {
                it.contains(|c: char| {
                    marks.contains(&c) && c.is_ascii_punctuation() && !"_:.(".contains(c)
                }) && !it.contains("::")
                    && !it.contains("..")
            };
            let snippets = line
                .split('`')
                .skip(1)
                .step_by(2)
                .filter(is_snippet)
                .map(str::to_owned);
            for sample in first_string(line)
                .filter(|_| is_code)
                .into_iter()
                .chain(snippets)
            {
                if (2..=LONGEST).contains(&sample.len())
                    && found.iter().all(|it| shape(it) != shape(&sample))
                {
                    found.push(sample);
                }
            }
        }
    }
    found.truncate(MAX_SAMPLES);
    found
}

fn first_string(line: &str) -> Option<String> {
    let start = line.find('"')?;
    let is_message = ["!(", "expect("]
        .iter()
        .any(|it| line[..start].ends_with(it) && !line.contains("assert"));
    let ends = line
        .match_indices('"')
        .map(|it| it.0)
        .filter(|&end| end > start && !is_message);
    let mut literals =
        ends.filter_map(|end| syn::parse_str::<syn::LitStr>(&line[start..=end]).ok());
    literals.next().map(|it| it.value())
}

/// Two texts of one shape differ only in their numbers and words.
fn shape(text: &str) -> Vec<char> {
    let class = |it: char| match it {
        '0'..='9' => '0',
        'a'..='z' => 'a',
        'A'..='Z' => 'A',
        other => other,
    };
    let mut shape: Vec<char> = text.chars().map(class).collect();
    shape.dedup();
    shape
}
