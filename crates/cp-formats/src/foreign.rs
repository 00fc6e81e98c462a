//! Files that are no model, though PICT's loose syntax would let many of them pass for one.

use crate::Format;
use crate::acts::xml;
use crate::reader::{Reader, after_word, lines};
use crate::text::TextFile;

const FORMATS: &str = "the formats are PICT, ACTS, CASA, TSL and Melba";

/// Reports what a file is, if that can be told and it is none of the formats.
pub fn refuse_known<'a>(
    reader: &mut Reader<'a>,
    file: &TextFile,
    text: &'a str,
    format: Format,
) -> bool {
    let Some(what) = kind(file, format) else {
        return false;
    };
    let help = format!("{FORMATS}; convert it to one of them, or name its format with `--from`");
    reader.error(
        &text[..0],
        format!("this is {what}, which cannot be read"),
        help,
    );
    true
}

/// `format` is the one that the file is most like.
fn kind(file: &TextFile, format: Format) -> Option<&'static str> {
    let text = file.text.trim();
    if xml::is_xml(text) {
        return kind_of_xml(text);
    }
    if text.starts_with(['{', '[']) && text.ends_with(['}', ']']) && text.contains("\":") {
        let is_tcases = text.contains("\"system\"") && text.contains("\"values\"");
        return Some(if is_tcases { "a Tcases model" } else { "JSON" });
    }
    if is_ctwedge(text) {
        return Some("a CTWedge or CitLab model");
    }
    let extension = file
        .path
        .extension()
        .unwrap_or_default()
        .to_ascii_lowercase();
    let content = Vec::from_iter(lines(text).filter(|line| !line.starts_with('#')));
    let lists = content
        .iter()
        .filter(|line| line.contains(": [") && line.ends_with(']'));
    let is_yaml = extension == "yaml" || extension == "yml" || content.first() == Some(&"---");
    let is_like_yaml = format == Format::Pict && lists.count() * 2 > content.len();
    (is_yaml || is_like_yaml).then_some("YAML")
}

/// `None` for that of ACTS, and for one so damaged that its reader must say why.
fn kind_of_xml(text: &str) -> Option<&'static str> {
    let text = text.to_ascii_lowercase();
    let has = |tag: &str| text.contains(tag);
    match () {
        () if has("<system") && has("<function") || has("<testcases") => Some("a Tcases file"),
        () if has("<system") => None,
        () if has("<html") => Some("HTML"),
        () => Some("XML of another tool than ACTS"),
    }
}

/// After its comments it starts `Model Name`, and a section such as `Parameters:` follows.
fn is_ctwedge(mut text: &str) -> bool {
    loop {
        let end = match text.get(..2) {
            Some("/*") => "*/",
            Some("//") => "\n",
            _ => break,
        };
        text = text
            .split_once(end)
            .map_or("", |(_, rest)| rest.trim_start());
    }
    let Some((head, _)) = after_word(text, "Model").and_then(|rest| rest.split_once(':')) else {
        return false;
    };
    let words = Vec::from_iter(head.split_whitespace());
    matches!(words[..], [_, .., "Parameters" | "Definitions" | "Types"])
}

/// Replaces the findings by one error if most lines are amiss, as in prose or source code.
pub fn refuse_unknown<'a>(reader: &mut Reader<'a>, text: &'a str, format: Format) {
    /// Fewer are more likely slips in a short model.
    const LEAST: usize = 3;
    // PICT's reader takes nearly any line, and stops at what may be a constraint.
    let is_like_pict = |line: &&str| {
        let list = line
            .split_once(':')
            .map_or("", |(_, list)| list.trim_matches([',', ';', ' ']));
        list.contains([',', ';', '\t'])
            || line.starts_with('{')
            || line.ends_with(';') && line.contains('[')
    };
    let amiss = match format {
        Format::Pict => lines(text).filter(|line| !is_like_pict(line)).count(),
        _ => reader.misread(),
    };
    if reader.misread() >= LEAST && amiss * 2 > lines(text).count() {
        reader.forget_findings();
        let message = format!(
            "this is no model that can be read: it is most like {format}, but most of its lines are not"
        );
        let flag = format.to_string().to_lowercase();
        let help =
            format!("{FORMATS}; if it is meant as {format}, `--from {flag}` shows its mistakes");
        reader.error(&text[..0], message, help);
    }
}

/// Warns of a file that is valid PICT, but more likely a table or a list of settings.
pub fn doubt_pict<'a>(reader: &mut Reader<'a>, text: &'a str, lacks_lists: bool) {
    let message = if !text.contains(':') {
        "no line has a colon, so this may be a table; as PICT, each line is a name and its values"
    } else if lacks_lists && !reader.has_findings() {
        "most parameters have one value, so this may not be a PICT model"
    } else {
        return;
    };
    let help = "if it is PICT, say so with `--from pict`; a table of inputs goes to `cargo cp audit --inputs`";
    reader.warn("doubtful-format", &text[..0], message, help);
}
