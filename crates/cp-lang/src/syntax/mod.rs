//! Reads a `#[cp_test]` function into a [`Declaration`]. The body is never parsed.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Meta};

use crate::declaration::{Code, Declaration, Name};
use crate::definitions::Definitions;
use crate::error::{Error, Result};
use crate::finding::Finding;
use crate::tokens;

mod arguments;
mod auto;
mod category;
mod conditional;
mod example;
mod expected;
mod function;
mod marks;
mod parameter;
mod selector;
mod snapshots;
mod statement;
mod strip;
mod value_names;

pub use arguments::{Locked, Settings, runtime_path};
pub use function::Function;
pub use parameter::PARAMETER_MARKS;
pub use snapshots::cases_share_snapshots;
pub use statement::STATEMENTS;
pub use strip::without_specification;
pub use value_names::name_of as value_name;

pub struct Parsed {
    pub declaration: Declaration,
    /// `None` if the item is no function, or its signature cannot be read.
    pub function: Option<Function>,
    pub settings: Settings,
    /// Errors only. If there are any, the declaration is incomplete.
    pub findings: Vec<Finding>,
    /// Whether the declaration has all its parts. In an editor it may not, even without an error.
    pub is_whole: bool,
}

/// Reads `#[cp_test(arguments)] item`, as if no code stood around it.
pub fn parse(arguments: TokenStream, item: TokenStream) -> Parsed {
    parse_in(arguments, item, &|_| Definitions::default())
}

/// Reads `#[cp_test(arguments)] item`. `around` gives the code around the function of a name.
pub fn parse_in(
    arguments: TokenStream,
    item: TokenStream,
    around: &dyn Fn(&Ident) -> Definitions,
) -> Parsed {
    let mut reader = Reader::default();
    let settings = reader.attempt(|reader| reader.arguments(arguments));
    let function = reader.attempt(|reader| reader.function(item, around));
    Parsed {
        declaration: reader.declaration,
        function,
        settings: settings.unwrap_or_default(),
        is_whole: reader.findings.is_empty() && !reader.is_partial,
        findings: reader.findings,
    }
}

#[derive(Default)]
struct Reader {
    declaration: Declaration,
    findings: Vec<Finding>,
    /// What refers to parameters and categories, until all of those are read.
    examples: Vec<example::Written>,
    expected_of: Vec<Option<Name>>,
    has_cases: bool,
    is_partial: bool,
}

impl Reader {
    /// Records a failure and goes on, so that independent mistakes are reported together.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Option<T> {
        read(self).map_err(|error| self.report(error)).ok()
    }

    fn report(&mut self, error: Error) {
        self.findings
            .push(self.declaration.sites.finding("syntax", error));
    }

    /// A table of rstest's cases is one mistake, however many it lists.
    fn report_case(&mut self, attribute: &Attribute) {
        let help = "write each as `#[example(large { a: 8, b: 16 })]`, and remove `#[case]` from \
            the parameters";
        if !std::mem::replace(&mut self.has_cases, true) {
            self.report(mistake(
                attribute.path(),
                "the cases of a `#[cp_test]` function are written as examples",
                help,
            ));
        }
    }

    fn name(&mut self, ident: &Ident) -> Name {
        Name::new(
            tokens::unraw(ident),
            self.declaration.sites.span(ident.span()),
        )
    }

    fn code(&mut self, tokens: TokenStream) -> Code {
        let site = self.declaration.sites.tokens(&tokens);
        Code::new(tokens, site)
    }
}

/// An error on `tokens`, with its remedy.
fn mistake(tokens: impl ToTokens, message: &str, help: &str) -> Error {
    Error::new(&tokens, message, help)
}

/// An error on the next token, with its remedy.
fn expected(input: ParseStream<'_>, what: &str, help: &str) -> Error {
    Error::at(input.span(), format!("expected {what}"), help)
}

/// The name of an attribute whose path is one identifier, and otherwise nothing.
fn name_of(attribute: &Attribute) -> String {
    attribute
        .path()
        .get_ident()
        .map(tokens::unraw)
        .unwrap_or_default()
}

/// Parses what stands in an attribute's brackets. `example` shows the right form.
fn arguments_of<T>(
    attribute: &Attribute,
    example: &str,
    parser: impl FnOnce(ParseStream<'_>) -> Result<T>,
) -> Result<T> {
    match &attribute.meta {
        Meta::List(list) if !list.tokens.is_empty() => crate::error::parse_list(list, parser),
        _ => {
            let message = format!("`{}` needs arguments", name_of(attribute));
            Err(mistake(
                attribute,
                &message,
                &format!("write `#[{example}]`"),
            ))
        }
    }
}

/// The attributes before a category, a choice or a value.
fn marks_before(input: ParseStream<'_>) -> Result<Vec<Attribute>> {
    let mut cursor = input.cursor();
    while let Some((hash, after)) = cursor.punct()
        && hash.as_char() == '#'
        && let Some((content, _, rest)) = after.group(Delimiter::Bracket)
    {
        tokens::check_depth(&content.token_stream())?;
        cursor = rest;
    }
    Ok(Attribute::parse_outer(input)?)
}

/// The tokens of the next expression.
fn expression(input: ParseStream<'_>) -> Result<TokenStream> {
    if let Some((TokenTree::Literal(_), rest)) = input.cursor().token_tree()
        && (rest.eof() || rest.punct().is_some_and(|(next, _)| next.as_char() == ','))
    {
        // Most values are literals, and a full parse of each would slow every rebuild.
        return Ok(input.parse::<TokenTree>()?.into());
    }
    Ok(input.parse::<syn::Expr>()?.into_token_stream())
}

fn no_arguments(attribute: &Attribute) -> Result<()> {
    if matches!(attribute.meta, Meta::Path(_)) {
        return Ok(());
    }
    let name = name_of(attribute);
    let message = format!("`{name}` takes no arguments");
    Err(mistake(attribute, &message, &format!("write `#[{name}]`")))
}

/// Reads items between commas, with an optional comma at the end.
fn separated(
    input: ParseStream<'_>,
    mut item: impl FnMut(ParseStream<'_>) -> Result<()>,
) -> Result<()> {
    while !input.is_empty() {
        item(input)?;
        if !input.is_empty() {
            input.parse::<syn::Token![,]>()?;
        }
    }
    Ok(())
}

/// Adds a doc comment's line to a description.
fn describe(description: &mut String, attribute: &Attribute) {
    let Meta::NameValue(doc) = &attribute.meta else {
        return;
    };
    let value = doc.value.to_token_stream();
    let literal = |input: ParseStream<'_>| input.parse::<syn::LitStr>();
    if let Ok(text) = literal.parse2(value) {
        for word in text.value().split_whitespace() {
            if !description.is_empty() {
                description.push(' ');
            }
            description.push_str(word);
        }
    }
}

/// Any word that can be a field of the frame, raw if need be.
fn field_name(input: ParseStream<'_>) -> Option<Ident> {
    let word = Ident::parse_any(&input.fork()).ok()?;
    let is_reserved = value_names::RESERVED
        .iter()
        .any(|reserved| word == reserved);
    if is_reserved {
        None
    } else {
        Ident::parse_any(input).ok()
    }
}
