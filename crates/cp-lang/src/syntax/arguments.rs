//! The arguments of `#[cp_test(..)]`.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use cp_ir::limits;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseBuffer, ParseStream, Parser};
use syn::{LitInt, LitStr, Token};

use super::{Reader, expected, mistake, separated};
use crate::error::{Error, Result};
use crate::options::{Criterion, Generator, Inputs, Options};
use crate::{suggest, tokens};

const KEYS: [&str; 11] = [
    "strength",
    "generator",
    "effort",
    "seed",
    "inputs",
    "budget",
    "locked",
    "snapshot",
    "max_cases",
    "timeout",
    "crate",
];

/// The arguments that change the expansion but not the suite.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub locked: Option<Locked>,
    pub snapshot: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct Locked {
    pub name: Option<String>,
    pub span: Span,
}

/// The path in `crate = path`. It is needed even when other arguments are wrong.
pub fn runtime_path(arguments: &TokenStream) -> Option<TokenStream> {
    let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == ',');
    let tokens: Vec<TokenTree> = arguments.clone().into_iter().collect();
    let path = tokens.split(is_comma).find_map(|argument| match argument {
        [TokenTree::Ident(key), TokenTree::Punct(_), path @ ..] if key == "crate" => Some(path),
        _ => None,
    })?;
    let path: TokenStream = path.iter().cloned().collect();
    syn::Path::parse_mod_style
        .parse2(path.clone())
        .ok()
        .map(|_| path)
}

impl Reader {
    pub(super) fn arguments(&mut self, arguments: TokenStream) -> Result<Settings> {
        tokens::check_depth(&arguments)?;
        let mut settings = Settings::default();
        let mut seen = Vec::new();
        let options = &mut self.declaration.options;
        let read = |input: ParseStream<'_>| {
            separated(input, |input| {
                let key = Ident::parse_any(input)
                    .map_err(|_| expected(input, "an option", "write `#[cp_test(pairwise)]`"))?;
                reject_repeat(&key, &mut seen)?;
                argument(&key, input, options, &mut settings)?;
                reject_other_inputs(&key, &seen, options)
            })
        };
        crate::error::parse_tokens(arguments, read)?;
        Ok(settings)
    }
}

fn reject_repeat(key: &Ident, seen: &mut Vec<String>) -> Result<()> {
    let is_criterion = |key: &str| key == "strength" || Criterion::from_name(key).is_some();
    let name = key.to_string();
    if seen.contains(&name) {
        return Err(mistake(
            key,
            &format!("`{name}` is given twice"),
            "remove one",
        ));
    }
    if let Some(first) = seen
        .iter()
        .find(|first| is_criterion(first) && is_criterion(&name))
    {
        let message = format!("`{name}` is a second criterion, after `{first}`");
        return Err(mistake(key, &message, "keep one"));
    }
    seen.push(name);
    Ok(())
}

fn reject_other_inputs(key: &Ident, seen: &[String], options: &Options) -> Result<()> {
    if seen.iter().any(|key| key == "inputs") && options.inputs != options.effective_inputs() {
        let help = "remove `inputs`, or write `pairwise` in place of `thorough`";
        return Err(mistake(
            key,
            "`thorough` always has `inputs = varied`",
            help,
        ));
    }
    Ok(())
}

fn argument(
    key: &Ident,
    input: ParseStream<'_>,
    options: &mut Options,
    settings: &mut Settings,
) -> Result<()> {
    let name = key.to_string();
    if let Some(criterion) = Criterion::from_name(&name) {
        options.criterion = criterion;
        return no_value(key, input);
    }
    let value = |example: &str| match input.parse::<Token![=]>() {
        Ok(_) if !input.is_empty() => Ok(input),
        _ => {
            let help = format!("write `{name} = {example}`");
            Err(mistake(key, &format!("`{name}` needs a value"), &help))
        }
    };
    match name.as_str() {
        "strength" => options.criterion = Criterion::Strength(number(value("3")?, 1..=1_000)?),
        "effort" => options.effort = number(value("10")?, 1..=1_000_000)?,
        "seed" => options.seed = number(value("1")?, 0..=u64::MAX)?,
        "budget" => options.budget = Some(number(value("20")?, 1..=1_000_000)?),
        "max_cases" => options.max_cases = number(value("20_000")?, 1..=limits::CASES)?,
        "timeout" => options.timeout_seconds = number(value("60")?, 1..=86_400)?,
        "generator" => options.generator = generator(value("ipog")?)?,
        "inputs" => options.inputs = inputs(value("boundaries")?)?,
        "snapshot" => settings.snapshot = no_value(key, input).map(|()| Some(key.span()))?,
        "locked" => settings.locked = Some(locked(key, input)?),
        "crate" => {
            let help = "write `crate = path::to::cp_runtime`, without quotes";
            syn::Path::parse_mod_style(value("path::to::cp_runtime")?)
                .map_err(|_| expected(input, "a path", help))?;
        }
        _ => {
            let known = Criterion::NAMED.iter().map(|(name, _)| *name).chain(KEYS);
            let help = suggest::help(&name, "options", known);
            return Err(mistake(key, &format!("unknown option `{name}`"), &help));
        }
    }
    Ok(())
}

fn no_value(key: &Ident, input: ParseStream<'_>) -> Result<()> {
    if input.peek(Token![=]) || input.peek(syn::token::Paren) {
        let help = format!("write `{key}` alone");
        return Err(mistake(key, &format!("`{key}` takes no value"), &help));
    }
    Ok(())
}

pub(super) fn number<N>(input: ParseStream<'_>, range: RangeInclusive<N>) -> Result<N>
where
    N: FromStr<Err: Display> + PartialOrd + Display,
{
    let span = input.span();
    let parsed = input
        .parse::<LitInt>()
        .and_then(|literal| literal.base10_parse());
    parsed
        .ok()
        .filter(|number| range.contains(number))
        .ok_or_else(|| {
            let (least, most) = (range.start(), range.end());
            syn::Error::new(
                span,
                format!("expected a whole number from {least} to {most}"),
            )
            .into()
        })
}

fn generator(input: ParseStream<'_>) -> Result<Generator> {
    let word: TokenTree = input.parse()?;
    match word.to_string().as_str() {
        "search" => Ok(Generator::Search),
        "ipog" => Ok(Generator::Ipog),
        _ => Err(unknown_word(&word, "generator", "`search` or `ipog`")),
    }
}

fn inputs(input: ParseStream<'_>) -> Result<Inputs> {
    let word: TokenTree = input.parse()?;
    match word.to_string().as_str() {
        "simplest" => Ok(Inputs::Simplest),
        "boundaries" => Ok(Inputs::Boundaries),
        "varied" => Ok(Inputs::Varied),
        "random" if input.peek(syn::token::Paren) => Ok(Inputs::Random(number(
            &parenthesized(input)?,
            1..=1_000_000,
        )?)),
        "random" => Err(mistake(
            &word,
            "`random` needs a number of inputs for each frame",
            "write `random(10)`",
        )),
        _ => Err(unknown_word(
            &word,
            "way to pick inputs",
            "`simplest`, `boundaries`, `varied` or `random(N)`",
        )),
    }
}

fn parenthesized<'a>(input: &ParseBuffer<'a>) -> syn::Result<ParseBuffer<'a>> {
    let content;
    syn::parenthesized!(content in input);
    Ok(content)
}

fn unknown_word(word: &TokenTree, kind: &str, known: &str) -> Error {
    let message = format!("`{}` is no {kind}", word.to_token_stream());
    mistake(word, &message, &format!("write {known}"))
}

fn locked(key: &Ident, input: ParseStream<'_>) -> Result<Locked> {
    if input.parse::<Option<Token![=]>>()?.is_none() {
        return Ok(Locked {
            name: None,
            span: key.span(),
        });
    }
    let name: LitStr = input
        .parse()
        .map_err(|_| expected(input, "a name in quotes", "write `locked = \"name\"`"))?;
    Ok(Locked {
        name: Some(name.value()),
        span: name.span(),
    })
}
