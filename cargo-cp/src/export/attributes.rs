//! Where the attributes of a function go, as the macro places them.

use cp_lang::syntax::{PARAMETER_MARKS, STATEMENTS};
use cp_lang::tokens::text_of;
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Attribute, FnArg, Meta, Token};

/// The attributes of a function that are no part of its specification, as text.
#[derive(Default)]
pub struct Attributes {
    pub function: Vec<String>,
    pub module: Vec<String>,
    pub each_test: Vec<String>,
    pub should_panic: Option<String>,
    pub ignore: Option<String>,
    /// Whether one of `each_test` makes a function a test.
    pub makes_tests: bool,
}

impl Attributes {
    /// `in_module` spells an attribute for use inside the tests' module.
    pub fn add(&mut self, attribute: &Attribute, written: &str, in_module: String) {
        let (name, written) = (name_of(attribute), written.to_owned());
        let is_conditional = attribute.path().is_ident("cfg_attr");
        match placement(&name) {
            Placement::Lint => {
                // The lint need not fire in both places.
                self.module.push(written.replacen("expect(", "allow(", 1));
                self.function.push(written);
            }
            Placement::Body => self.function.push(written),
            _ if name == "should_panic" && !is_conditional => self.should_panic = Some(written),
            _ if name == "ignore" && !is_conditional => self.ignore = Some(written),
            placement => {
                self.makes_tests |= matches!(placement, Placement::Test);
                self.each_test.push(in_module);
            }
        }
    }
}

enum Placement {
    Lint,
    Body,
    /// On each test, which it does not make one.
    Wrapper,
    Test,
}

fn placement(name: &str) -> Placement {
    let first = name.split("::").next().unwrap_or_default();
    let last = name.rsplit("::").next().unwrap_or_default();
    match first {
        "cfg" | "allow" | "warn" | "deny" | "forbid" | "expect" => Placement::Lint,
        "doc" | "inline" | "cold" | "must_use" | "track_caller" | "deprecated" | "coverage"
        | "no_mangle" | "unsafe" | "rustfmt" | "clippy" | "diagnostic" | "rust_analyzer"
        | "mutants" => Placement::Body,
        "should_panic" | "ignore" => Placement::Wrapper,
        _ => match last {
            "serial" | "parallel" | "file_serial" | "file_parallel" | "traced_test"
            | "instrument" | "timeout" | "named" | "retry" => Placement::Wrapper,
            _ => Placement::Test,
        },
    }
}

/// The path of an attribute, or of the first that a `cfg_attr` holds.
pub fn name_of(attribute: &Attribute) -> String {
    let held = (attribute.path().is_ident("cfg_attr"))
        .then(|| {
            attribute
                .parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)
                .ok()
        })
        .flatten();
    let meta = held.as_ref().and_then(|metas| metas.iter().nth(1));
    let path = text_of(&meta.unwrap_or(&attribute.meta).path().to_token_stream());
    path.trim_start_matches("::").to_owned()
}

pub fn is_ours(attribute: &Attribute) -> bool {
    let name = name_of(attribute);
    name.rsplit("::").next() == Some("cp_test") || STATEMENTS.contains(&name.as_str())
}

pub fn is_for_tests(attributes: &[Attribute]) -> bool {
    (attributes.iter()).any(|attribute| text_of(&attribute.meta.to_token_stream()) == "cfg(test)")
}

pub fn is_parameter_mark(attribute: &Attribute) -> bool {
    PARAMETER_MARKS.contains(&name_of(attribute).as_str())
}

pub fn describes_parameter(parameter: &FnArg) -> bool {
    matches!(parameter, FnArg::Typed(parameter) if parameter.attrs.iter().any(is_parameter_mark))
}
