//! Runs the engine on specifications in Rust source text.

use cp_engine::Outcome;
use cp_engine::suite::{Case, Suite};
use cp_lang::Definitions;
use cp_lang::declaration::Declaration;
use proc_macro2::TokenStream;
use quote::ToTokens;

mod project;

pub use project::{Project, Run};

/// A declaration and what the engine made of it.
pub struct Generated {
    pub declaration: Declaration,
    pub outcome: Outcome,
}

/// Lets the engine in this process solve conditions.
pub fn use_z3() {
    cp_solve::set_worker_program(cp_worker::command);
}

/// The items of `source`, as the root of a crate named `subject` has them.
pub fn definitions(source: &str) -> Definitions {
    let folder = tempfile::tempdir().expect("a folder can be made");
    let root = folder.path().join("subject.rs");
    std::fs::write(&root, source).expect("the source can be saved");
    let reader = cp_source::Reader::in_module(None, &root, &[]);
    // The reader keeps the file, which goes with its folder.
    reader.home().expect("the source can be read");
    Definitions::new(reader)
}

/// Generates from the first function in `source` that has attributes. `arguments` replace those of
/// its `#[cp_test]`, which may be missing.
pub fn generate(arguments: &str, source: &str) -> Generated {
    use_z3();
    let file = syn::parse_file(source).expect("the source is Rust");
    let mut functions = file.items.into_iter().filter_map(|item| match item {
        syn::Item::Fn(function) => Some(function),
        _ => None,
    });
    let first = functions.next().expect("the source has a function");
    let mut function = std::iter::once(first.clone())
        .chain(functions)
        .find(|function| !function.attrs.is_empty())
        .unwrap_or(first);
    function
        .attrs
        .retain(|attribute| !attribute.path().is_ident("cp_test"));
    let arguments: TokenStream = arguments.parse().expect("the arguments are tokens");
    let around = |_: &_| definitions(source);
    let mut parsed = cp_lang::syntax::parse_in(arguments, function.to_token_stream(), &around);
    let outcome = if parsed.findings.is_empty() {
        cp_engine::generate(&mut parsed.declaration)
    } else {
        Outcome {
            suite: None,
            findings: parsed.findings,
        }
    };
    Generated {
        declaration: parsed.declaration,
        outcome,
    }
}

impl Generated {
    #[track_caller]
    pub fn suite(&self) -> &Suite {
        let findings = &self.outcome.findings;
        self.outcome
            .suite
            .as_ref()
            .unwrap_or_else(|| panic!("no suite: {findings:#?}"))
    }

    #[track_caller]
    pub fn names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self
            .suite()
            .cases
            .iter()
            .map(|case| case.name.as_str())
            .collect();
        names.sort_unstable();
        names
    }

    #[track_caller]
    pub fn case(&self, name: &str) -> &Case {
        let found = self.suite().cases.iter().find(|case| case.name == name);
        found.unwrap_or_else(|| panic!("no case `{name}` among {:?}", self.names()))
    }

    pub fn codes(&self) -> Vec<&str> {
        self.outcome
            .findings
            .iter()
            .map(|finding| finding.code.as_str())
            .collect()
    }
}
