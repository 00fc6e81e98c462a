//! Tells the formats apart by content, as most of these files end in `.txt`.

use super::reader::lines;
use super::{Format, acts, melba, tsl};
use crate::text::TextFile;

/// A malformed file should still reach its own reader, which can say what is wrong with it. PICT
/// has the least syntax, so it takes what is left.
pub fn detect(file: &TextFile) -> Format {
    if acts::xml::is_xml(&file.text) {
        return Format::Acts;
    }
    let is_comment = |line: &&str| ["#", "--", "//"].iter().any(|mark| line.starts_with(mark));
    let lines: Vec<&str> = lines(&file.text).filter(|line| !is_comment(line)).collect();
    let Some(first) = lines.first() else {
        return Format::Pict;
    };
    let opens_parameters = |pair: &[&str]| acts::is_heading(pair[0]) && pair[1].contains(':');
    if acts::is_heading(first) || lines.windows(2).any(opens_parameters) {
        return Format::Acts;
    }
    if lines.iter().any(|line| melba::is_characteristic(line)) {
        return Format::Melba;
    }
    let is_numbers = first
        .chars()
        .all(|c| c.is_ascii_digit() || c.is_whitespace());
    if is_numbers && !lines.iter().any(|line| line.contains(':')) {
        return Format::Casa;
    }
    let (like_tsl, others): (Vec<&str>, Vec<&str>) =
        lines.iter().partition(|line| tsl::is_characteristic(line));
    let like_pict = others.iter().filter(|line| line.contains([':', ',', ';']));
    if like_tsl.len() > like_pict.count() {
        Format::Tsl
    } else {
        Format::Pict
    }
}
