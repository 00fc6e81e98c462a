//! A specification as it was written: names are not yet resolved and conditions are tokens.
//!
//! The attribute parser and the readers of other tools' formats all produce a [`Declaration`].

use std::collections::BTreeSet;

use cp_ir::types::Types;
use proc_macro2::TokenStream;

use crate::definitions::Definitions;
use crate::error::Error;
use crate::finding::{Site, Sites};
use crate::options::Options;
use crate::types::ResolvedType;

#[derive(Clone, Debug, Default)]
pub struct Declaration {
    pub name: Name,
    pub description: String,
    pub options: Options,
    /// Every parameter but the `#[frame]` and `#[expected]` ones.
    pub parameters: Vec<Parameter>,
    /// The types of the parameters.
    pub types: Types,
    pub expected: Vec<Expected>,
    pub categories: Vec<Category>,
    pub examples: Vec<Example>,
    pub assumptions: Vec<Code>,
    pub exclusions: Vec<Guard>,
    pub defines: Vec<(Name, Code)>,
    /// The path of a constant, and its value.
    pub givens: Vec<(Code, Code)>,
    pub combinations: Vec<Combination>,
    /// Frames, whole or partial, that the suite must hold. Only other tools' formats have them.
    pub seeds: Vec<Seed>,
    pub sites: Sites,
    pub definitions: Definitions,
}

#[derive(Clone, Debug, Default)]
pub struct Name {
    /// A Rust identifier or keyword, without `r#`.
    pub text: String,
    /// The spelling in another tool's file, where that is not `text`.
    pub label: Option<String>,
    pub site: Site,
}

/// The user's own Rust.
#[derive(Clone, Debug)]
pub struct Code {
    pub tokens: TokenStream,
    /// The tokens with canonical spacing.
    pub text: String,
    pub site: Site,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    pub ty: Code,
    /// An error matters only if a condition mentions the parameter: listed values may have any type.
    pub resolved: Result<ResolvedType, Error>,
    pub is_environment: bool,
}

/// A parameter that receives the outcome of a case.
#[derive(Clone, Debug)]
pub struct Expected {
    pub name: Name,
    pub ty: Code,
    /// The category whose choices state it. Without one, only examples do.
    pub category: Option<usize>,
    /// Among all parameters of the function.
    pub position: usize,
}

/// A known input. Its case has its name.
#[derive(Clone, Debug)]
pub struct Example {
    pub name: Name,
    /// Only a description, and what is passed on to its test.
    pub marks: Marks,
    /// One for each of [`Declaration::parameters`].
    pub inputs: Vec<Option<Code>>,
    /// One for each of [`Declaration::expected`].
    pub outcomes: Vec<Option<Code>>,
}

#[derive(Clone, Debug, Default)]
pub struct Category {
    pub name: Name,
    pub description: String,
    pub when: Option<Guard>,
    pub partial: bool,
    /// A choice takes only the inputs that no earlier one does.
    pub ordered: bool,
    /// Made by `#[auto]`, so a choice that cannot occur is dropped without a word.
    pub automatic: bool,
    /// The parameter whose `#[values]` this is. Then, and only then, choices are [`Meaning::Value`].
    pub lists: Option<usize>,
    pub choices: Vec<Choice>,
}

#[derive(Clone, Debug)]
pub struct Choice {
    pub name: Name,
    pub meaning: Meaning,
    pub marks: Marks,
}

#[derive(Clone, Debug)]
pub enum Meaning {
    Condition(Code),
    /// `_`: every input that no other choice of the category takes.
    Otherwise(Site),
    Value(Code),
}

#[derive(Clone, Debug, Default)]
pub struct Marks {
    pub description: String,
    pub role: Role,
    pub base: bool,
    pub when: Option<Guard>,
    pub properties: Vec<Name>,
    pub weight: Option<u32>,
    /// Whole `#[should_panic]` and `#[ignore]` attributes, for each test that holds the choice.
    pub should_panic: Option<TokenStream>,
    pub ignore: Option<TokenStream>,
    pub conditionals: Vec<Conditional>,
    /// What follows `=>`.
    pub outcome: Option<Code>,
}

/// A `#[cfg(..)]`, or one attribute of a `#[cfg_attr(..)]`.
#[derive(Clone, Debug)]
pub struct Conditional {
    pub predicate: Code,
    pub effect: Effect,
}

/// What a test does where a predicate holds. The tokens are what stands in an attribute's brackets.
#[derive(Clone, Debug)]
pub enum Effect {
    Exists,
    Ignore(TokenStream),
    ShouldPanic(TokenStream),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Ordinary,
    Single,
    Error,
    /// `#[error(combined)]`
    CombinedError,
}

/// The selector of a `when` or an `exclude`.
#[derive(Clone, Debug)]
pub struct Guard {
    pub selector: Selector,
    pub site: Site,
}

/// `All` of nothing is true, and `Any` of nothing is false.
#[derive(Clone, Debug)]
pub enum Selector {
    Choice { category: Name, choice: Name },
    Property(Name),
    Not(Box<Selector>),
    All(Vec<Selector>),
    Any(Vec<Selector>),
}

#[derive(Clone, Debug)]
pub struct Combination {
    pub categories: Vec<Name>,
    /// `None` for all combinations, which is what `#[combine]` means.
    pub strength: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Seed {
    /// Pairs of a category and a choice.
    pub choices: Vec<(Name, Name)>,
    pub site: Site,
}

impl Declaration {
    /// Adds a parameter whose type has not been parsed yet.
    pub fn add_parameter(&mut self, name: Name, ty: Code, is_environment: bool) {
        let resolved = syn::parse2(ty.tokens.clone())
            .map_err(Error::from)
            .and_then(|written| ResolvedType::new(&written, &mut self.types, &self.definitions));
        self.parameters.push(Parameter {
            name,
            ty,
            resolved,
            is_environment,
        });
    }

    /// The example that a case is made from.
    pub fn example(&self, case: &str) -> Option<&Example> {
        (self.examples.iter()).find(|example| example.name.text == case)
    }

    /// Whether a choice or an example has a `cfg` or a `cfg_attr`.
    pub fn has_conditionals(&self) -> bool {
        let choices = self
            .categories
            .iter()
            .flat_map(|category| &category.choices);
        let marks = choices.map(|choice| &choice.marks);
        (marks.chain(self.examples.iter().map(|example| &example.marks)))
            .any(|marks| !marks.conditionals.is_empty())
    }

    /// All that is translated: the choices' conditions, the assumptions and the defines.
    pub(crate) fn translated_code(&self) -> impl Iterator<Item = &Code> {
        let choices = self.categories.iter().flat_map(|it| &it.choices);
        let conditions = choices.filter_map(|choice| match &choice.meaning {
            Meaning::Condition(code) => Some(code),
            Meaning::Otherwise(_) | Meaning::Value(_) => None,
        });
        let defines = self.defines.iter().map(|(_, code)| code);
        conditions.chain(&self.assumptions).chain(defines)
    }

    /// The variables that conditions, assumptions and defines may refer to.
    pub fn mentioned_names(&self) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        for code in self.translated_code() {
            crate::tokens::collect_variables(&code.tokens, &mut names);
        }
        names
    }
}

impl Name {
    pub fn new(text: impl Into<String>, site: Site) -> Self {
        Self {
            text: text.into(),
            label: None,
            site,
        }
    }

    /// The spelling that the author would recognise.
    pub fn shown(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.text)
    }
}

impl Code {
    pub fn new(tokens: TokenStream, site: Site) -> Self {
        let text = crate::tokens::text_of(&tokens);
        Self { tokens, text, site }
    }
}

impl Marks {
    /// Equal for choices whose tests run alike on the same platforms. `None` if they do on all.
    pub fn platforms(&self) -> Option<String> {
        let each = self.conditionals.iter().map(|it| format!("#[{it}]"));
        (!self.conditionals.is_empty()).then(|| each.collect())
    }
}

impl Example {
    /// Whether its test runs to its end everywhere, so that it can count toward coverage.
    pub fn is_dependable(&self) -> bool {
        let marks = &self.marks;
        marks.conditionals.is_empty() && marks.ignore.is_none() && marks.should_panic.is_none()
    }
}

/// The spelling in an attribute's brackets, without a reason or an expected message.
impl std::fmt::Display for Conditional {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let predicate = &self.predicate.text;
        match self.effect {
            Effect::Exists => write!(f, "cfg({predicate})"),
            Effect::Ignore(_) => write!(f, "cfg_attr({predicate}, ignore)"),
            Effect::ShouldPanic(_) => write!(f, "cfg_attr({predicate}, should_panic)"),
        }
    }
}

impl Role {
    pub fn is_error(self) -> bool {
        matches!(self, Role::Error | Role::CombinedError)
    }
}

/// The spelling inside `#[when(..)]`.
impl std::fmt::Display for Selector {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (parts, operator) = match self {
            Selector::Choice { category, choice } => {
                return write!(f, "{}.{}", category.text, choice.text);
            }
            Selector::Property(name) => return f.write_str(&name.text),
            Selector::Not(inner) => return write!(f, "!{}", inner.as_operand()),
            Selector::All(parts) if parts.is_empty() => return f.write_str("true"),
            Selector::Any(parts) if parts.is_empty() => return f.write_str("false"),
            Selector::All(parts) => (parts, " && "),
            Selector::Any(parts) => (parts, " || "),
        };
        let operands: Vec<String> = parts.iter().map(Selector::as_operand).collect();
        f.write_str(&operands.join(operator))
    }
}

impl Selector {
    fn as_operand(&self) -> String {
        match self {
            Selector::All(parts) | Selector::Any(parts) if parts.len() > 1 => format!("({self})"),
            _ => self.to_string(),
        }
    }
}
