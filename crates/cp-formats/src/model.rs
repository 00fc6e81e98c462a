//! A model of any format, and the steps that all readers share.

use std::collections::BTreeMap;
use std::path::Path;

use cp_lang::declaration::{Declaration, Name};
use cp_lang::finding::Finding;

use crate::options::random_seed;
use crate::reader::{self, Reader};
use crate::text::{self, ReadError, TextFile};
use crate::{Format, ReadOptions, acts, casa, detect, foreign, melba, names, pict, tsl};

/// A model's cases are never compiled, so it may have far more than the macro allows.
const MAX_CASES: usize = 1_000_000;

/// A model, and what reading it turned up.
#[derive(Clone, Debug)]
pub struct Model {
    pub format: Format,
    /// What `Location::Text::file` counts: the model, then its constraints or seed rows.
    pub files: Vec<TextFile>,
    /// Its `sites` locate `findings`. The rest is fit for the engine unless [`Self::has_errors`].
    pub declaration: Declaration,
    pub findings: Vec<Finding>,
    /// Every name of a PICT value that has several, by category and choice.
    aliases: BTreeMap<(usize, usize), Vec<String>>,
}

/// Reads the model at `path`, with the file that accompanies it if there is one.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Model, ReadError> {
    let read = |path: &Path| text::read_as(path, options.encoding);
    let mut file = read(path)?;
    let format = options.from.unwrap_or_else(|| detect(&file));
    let companion = match format {
        Format::Casa => {
            if let Some(model) = casa::model_of(path) {
                file = read(&model)?;
            }
            casa::constraints_of(&file.path)
        }
        Format::Pict => options.seed_rows.clone(),
        _ => None,
    };
    let companion = companion.map(|path| read(&path)).transpose()?;
    Ok(parse_as(
        format,
        options.from.is_none(),
        file,
        companion,
        options,
    ))
}

/// `companion` holds CASA's constraints or PICT's seed rows.
pub fn parse(
    format: Format,
    file: TextFile,
    companion: Option<TextFile>,
    options: &ReadOptions,
) -> Model {
    parse_as(format, false, file, companion, options)
}

/// Where the format `is_detected`, the file may also be no model at all.
fn parse_as(
    format: Format,
    is_detected: bool,
    file: TextFile,
    companion: Option<TextFile>,
    options: &ReadOptions,
) -> Model {
    let is_xml = format == Format::Acts && acts::xml::is_xml(&file.text);
    let text = match is_xml {
        true => file.text.clone(),
        false => reader::without_comments(&file.text, format),
    };
    let xml = is_xml.then(|| acts::xml::parse(&text));
    let companion_text = companion.as_ref().map(|file| file.text.as_str());
    let mut reader = Reader::new([Some(text.as_str()), companion_text].into_iter().flatten());
    // Site 0 stands for the whole model, and is what an unplaced finding gets.
    let start = reader.site(&text[..0]);
    for (index, file) in [Some(&file), companion.as_ref()]
        .into_iter()
        .flatten()
        .enumerate()
    {
        reader.warn_of_guessed_encoding(index, file);
    }
    if let Some(flag) = options.pict_flag().filter(|_| format != Format::Pict) {
        let message = format!("`{flag}` is for PICT models, and this is read as {format}");
        reader.warn(
            "ignored-option",
            &text[..0],
            message,
            "leave it out, or add `--from pict`",
        );
    }

    let mut aliases = BTreeMap::new();
    let mut declaration = match format {
        _ if is_detected && foreign::refuse_known(&mut reader, &file, &text, format) => {
            Declaration::default()
        }
        Format::Melba => melba::read(&mut reader, &text),
        Format::Tsl => tsl::read(&mut reader, &text),
        Format::Pict => {
            let table = pict::read(&mut reader, &text, companion_text, options);
            if is_detected && !reader.has_errors() && !table.columns.is_empty() {
                let lists = table
                    .columns
                    .iter()
                    .filter(|column| column.values.len() > 1);
                foreign::doubt_pict(&mut reader, &text, lists.count() * 4 < table.columns.len());
            }
            aliases = table.aliases();
            table.declare(&mut reader)
        }
        Format::Acts => {
            let table = match &xml {
                None => Some(acts::read(&mut reader, &text, options.strength)),
                Some(parsed) => (reader.recover(parsed.as_ref().map_err(Clone::clone)))
                    .map(|document| acts::xml::read(&mut reader, document, options.strength)),
            };
            table.unwrap_or_default().declare(&mut reader)
        }
        Format::Casa => casa::read(&mut reader, &text, companion_text).declare(&mut reader),
    };
    // The other formats have headings that tell them for certain.
    if is_detected && matches!(format, Format::Pict | Format::Tsl) {
        foreign::refuse_unknown(&mut reader, &text, format);
    }
    if declaration.categories.is_empty() && !reader.has_errors() {
        let message = format!("this file, read as {format}, declares nothing to combine");
        reader.error(&text[..0], message, format.outline());
    }

    names::tell_apart(declaration.categories.iter_mut().map(|each| &mut each.name));
    names::tell_apart(declaration.parameters.iter_mut().map(|each| &mut each.name));
    let stem = file.path.file_stem().unwrap_or_default().to_string_lossy();
    declaration.name = Name::new(names::identifier(&stem, "model"), start);
    declaration.options.max_cases = MAX_CASES;
    let (sites, mut findings) = reader.finish();
    declaration.sites = sites;
    if options.randomize {
        declaration.options.seed = random_seed();
        let message = format!("the random seed is {}", declaration.options.seed);
        let help = format!("`--seed {}` repeats this run", declaration.options.seed);
        findings.push(Finding::warning("random-seed", start, message).help(help));
    }
    Model {
        format,
        files: [Some(file), companion].into_iter().flatten().collect(),
        declaration,
        findings,
        aliases,
    }
}

impl Model {
    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(Finding::is_error)
    }

    /// How to show a choice that `earlier_uses` rows above already hold: as its author spelled it,
    /// with PICT's aliases taking turns.
    pub fn spelling(&self, category: usize, choice: usize, earlier_uses: usize) -> &str {
        match self.aliases.get(&(category, choice)) {
            Some(names) => &names[earlier_uses % names.len()],
            None => self.declaration.categories[category].choices[choice]
                .name
                .shown(),
        }
    }
}
