//! The flags that say how to read another tool's model.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use cp_formats::text::Encoding;
use cp_formats::{Format, ReadOptions};

#[derive(Clone, Debug, Default, clap::Args)]
#[group(id = "reading")]
pub struct Reading {
    /// The format of another tool's model [default: detected from its content]
    #[arg(long, value_name = "FORMAT", value_parser = format(), ignore_case = true)]
    pub from: Option<Format>,

    /// The encoding of a model or table that is not Unicode, such as `windows-1251` or `shift_jis`
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,

    /// What separates values: a character, `tab` or `space` (/d) [default: ,]
    #[arg(long, value_name = "CHAR", value_parser = character, help_heading = PICT)]
    value_separator: Option<char>,

    /// What separates the names of one value (/a) [default: |]
    #[arg(long, value_name = "CHAR", value_parser = character, help_heading = PICT)]
    alias_separator: Option<char>,

    /// What marks a value as invalid (/n) [default: ~]
    #[arg(long, value_name = "CHAR", value_parser = character, help_heading = PICT)]
    negative_prefix: Option<char>,

    /// Rows, whole or partial, that the suite must hold (/e)
    #[arg(long, value_name = "FILE", help_heading = PICT)]
    seed_rows: Option<PathBuf>,

    /// Pick a random --seed, and report it (/r)
    #[arg(long, help_heading = PICT)]
    randomize: bool,

    /// Tell upper from lower case in names and values (/c)
    #[arg(long, help_heading = PICT)]
    case_sensitive: bool,
}

const PICT: &str = "PICT models";

impl Reading {
    pub(super) fn options(&self, strength: Option<usize>) -> ReadOptions {
        ReadOptions {
            from: self.from,
            encoding: self.encoding,
            value_separator: self.value_separator,
            alias_separator: self.alias_separator,
            negative_prefix: self.negative_prefix,
            seed_rows: self.seed_rows.clone(),
            randomize: self.randomize,
            case_sensitive: self.case_sensitive,
            strength,
        }
    }
}

fn format() -> impl TypedValueParser<Value = Format> {
    const NAMED: [(&str, Format); 5] = [
        ("melba", Format::Melba),
        ("tsl", Format::Tsl),
        ("pict", Format::Pict),
        ("acts", Format::Acts),
        ("casa", Format::Casa),
    ];
    PossibleValuesParser::new(NAMED.map(|(name, _)| name)).try_map(|given| {
        let named = NAMED
            .iter()
            .find(|(name, _)| given.eq_ignore_ascii_case(name));
        named.map(|&(_, format)| format).ok_or("unknown format")
    })
}

fn encoding(name: &str) -> Result<&'static Encoding, String> {
    let known = |name: &str| Encoding::for_label_no_replacement(name.as_bytes());
    // Windows calls its code pages by their numbers.
    let number = name.trim_start_matches(['c', 'p', 'C', 'P']);
    let label = match number {
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "950" => "big5".to_owned(),
        _ => format!("windows-{number}"),
    };
    (known(name).or_else(|| known(&label))).ok_or_else(|| {
        "expected a name such as `windows-1251`, `latin1`, `shift_jis` or `gbk`".to_owned()
    })
}

fn character(text: &str) -> Result<char, String> {
    match text.to_ascii_lowercase().as_str() {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text
            .parse()
            .map_err(|_| "expected one character, `tab` or `space`".to_owned()),
    }
}

/// Turns options in PICT's own spelling, such as `/o:3` and `/c`, into this command's flags.
pub fn respell_pict_options(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut respelled: Vec<OsString> = Vec::new();
    for argument in arguments {
        let is_output = respelled
            .last()
            .is_some_and(|flag| flag == "-o" || flag == "--output");
        let text = argument
            .to_str()
            .filter(|text| !is_output && !Path::new(text).exists());
        match text.map(|text| (text, flag_for(text))) {
            Some((_, Some(flag))) => respelled.push(flag.into()),
            Some((text, None)) if is_like_option(text) => {
                let message =
                    format!("unknown option `{text}`\n\nOf PICT's options there are {OPTIONS}.\n");
                clap::Error::raw(ErrorKind::UnknownArgument, message).exit()
            }
            _ => respelled.push(argument),
        }
    }
    respelled
}

const OPTIONS: &str =
    "/o:N, /o:max, /d:C, /a:C, /n:C, /e:FILE, /r, /r:N, /c, /s, /f:text and /f:json";

/// `/x` or `/x:value`.
fn is_like_option(argument: &str) -> bool {
    let name = argument.split(':').next().unwrap_or(argument);
    matches!(name.as_bytes(), [b'/', letter] if letter.is_ascii_alphabetic() || *letter == b'?')
}

fn flag_for(argument: &str) -> Option<String> {
    let option = argument.strip_prefix(['/', '-'])?;
    let (letter, value) = match option.split_once(':') {
        Some((letter, value)) => (letter, Some(value)),
        None => (option, None),
    };
    Some(match (letter.to_ascii_lowercase().as_str(), value) {
        ("o", Some(max)) if max.eq_ignore_ascii_case("max") => {
            "--criterion=all_combinations".into()
        }
        ("o", Some(order)) => format!("--strength={order}"),
        ("d", Some(character)) => format!("--value-separator={character}"),
        ("a", Some(character)) => format!("--alias-separator={character}"),
        ("n", Some(character)) => format!("--negative-prefix={character}"),
        ("e", Some(file)) => format!("--seed-rows={file}"),
        ("r", Some(seed)) => format!("--seed={seed}"),
        ("r", None) => "--randomize".into(),
        ("c", None) => "--case-sensitive".into(),
        ("s", None) => "--statistics".into(),
        ("f", Some(format)) if format.eq_ignore_ascii_case("json") => "--format=pict-json".into(),
        ("f", Some(format)) if format.eq_ignore_ascii_case("text") => "--format=tsv".into(),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn picts_own_option_spellings_become_flags() {
        let given = [
            "cases",
            "/tmp/a.txt",
            "/O:3",
            "-d:;",
            "/c",
            "/r",
            "/r:7",
            "/e:s.txt",
            "-o",
            "/c",
            "/o:max",
        ];
        let expected = "cases /tmp/a.txt --strength=3 --value-separator=; --case-sensitive --randomize \
                    --seed=7 --seed-rows=s.txt -o /c --criterion=all_combinations";
        assert_eq!(
            respell_pict_options(given.map(OsString::from)).join(" ".as_ref()),
            expected
        );
    }
}
