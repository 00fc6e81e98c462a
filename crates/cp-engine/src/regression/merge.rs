//! Takes a file with merge markers apart.

use crate::locked::{Document, Problem};

/// Our version, then theirs.
pub fn merge_sides(text: &str) -> Result<Vec<Document>, Problem> {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    let (mut is_ours, mut is_theirs) = (true, true);
    for line in text.lines() {
        match line.get(..7) {
            Some("<<<<<<<") => (is_ours, is_theirs) = (true, false),
            Some("|||||||") => (is_ours, is_theirs) = (false, false),
            Some("=======") => (is_ours, is_theirs) = (false, true),
            Some(">>>>>>>") => (is_ours, is_theirs) = (true, true),
            _ => {
                ours.extend(is_ours.then_some(line));
                theirs.extend(is_theirs.then_some(line));
            }
        }
    }
    let parse = |lines: &Vec<&str>| {
        Document::parse(&with_commas(lines)).map_err(|problem| match problem {
            Problem::Damaged(cause) => {
                Problem::Damaged(format!("on one side of its merge markers, {cause}"))
            }
            other => other,
        })
    };
    [ours, theirs].iter().map(parse).collect()
}

/// A line that was the last of its list on one side need not be after the merge, and the reverse.
fn with_commas(lines: &[&str]) -> String {
    let mut text = String::new();
    for line in lines.iter().map(|line| line.trim().trim_end_matches(',')) {
        let follows_item = !text.is_empty() && !text.ends_with(['[', '{']);
        if follows_item && !line.is_empty() && !line.starts_with([']', '}']) {
            text.push(',');
        }
        text += line;
    }
    text
}
