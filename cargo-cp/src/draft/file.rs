//! Puts drafts together as a test file, and those of private functions as modules to paste.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::catalog::Job;
use super::helpers;
use super::imports::imported;
use super::package::{Home, Package};
use super::{Drafted, Entry};
use crate::rustfmt;

const CAUTION: &str =
    "It pins what the code does, right or wrong, and cannot find a branch that was forgotten.";

/// The text, and why it could not be formatted if it could not.
pub fn write(entries: &[Entry], package: &Package, paths: &[String]) -> (String, Option<String>) {
    let drafted = entries
        .iter()
        .filter_map(|it| Some((&it.job, it.result.as_ref().ok()?)));
    let (public, private): (Vec<_>, Vec<_>) =
        drafted.partition(|it| matches!(it.0.home, Ok(Home::File(_))));
    let mut failure = None;
    let mut formatted = |text: String| {
        rustfmt::format(&text, &package.edition, &package.folder)
            .map_err(|why| failure = Some(why))
            .unwrap_or(text)
    };
    let mut parts = Vec::new();
    if !public.is_empty() {
        let mut crates = String::new();
        if package.edition == "2015" {
            let names = public
                .iter()
                .map(|it| it.0.in_crate.as_str())
                .chain(["cp_runtime"]);
            crates = names
                .unique()
                .map(|it| format!("extern crate {it};\n"))
                .join("")
                + "\n";
        }
        let paths = paths.iter().map(|it| format!("`{it}`")).join(", ");
        parts.push(formatted(format!("//! A regression suite for {paths}, drafted by `cargo cp draft`.\n//!\n//! {CAUTION}\n\n{crates}{}", items(&public, ""))));
    }
    for place in private.iter().map(|it| &it.0.place).unique() {
        let drafts = private
            .iter()
            .copied()
            .filter(|it| it.0.place == *place)
            .collect_vec();
        // A function that a helper's name hides is called by its path, and may be the only one.
        let import = match drafts
            .iter()
            .all(|it| helpers::NAMES.iter().any(|name| it.0.title.ends_with(name)))
        {
            true => "#[allow(unused_imports)]\nuse super::*;\n",
            false => "use super::*;\n",
        };
        let module = formatted(format!(
            "#[cfg(test)]\nmod drafted {{\n{}}}\n",
            indented(&items(&drafts, import))
        ));
        let heading = format!(
            "Paste this into the module `{}`, in {}. Only a test there can call these.",
            place.1, place.0
        );
        parts.push(match public.is_empty() && drafts.len() == private.len() {
            true => format!("// {heading}\n{module}"),
            // In a string, the marks of a comment can be written otherwise.
            false => format!(
                "/* {heading}\n\n{}*/\n",
                module.replace("*/", "*\\x2f").replace("/*", "\\x2f*")
            ),
        });
    }
    (parts.join("\n"), failure)
}

/// rustfmt leaves the inside of an attribute as it is.
fn indented(text: &str) -> String {
    text.lines()
        .map(|it| format!("    {it}").trim_end().to_owned() + "\n")
        .collect()
}

fn items(drafts: &[(&Job, &Drafted)], first_import: &str) -> String {
    let importable: BTreeSet<String> = drafts
        .iter()
        .flat_map(|it| it.1.importable.clone())
        .collect();
    let (imports, text) = imported(
        &drafts.iter().map(|it| it.1.draft.spec.text()).join("\n"),
        &importable,
    );
    let (standard, own): (Vec<&str>, Vec<&str>) = imports
        .split_inclusive('\n')
        .partition(|it| it.starts_with("use std::"));
    format!(
        "{}\n{first_import}use cp_runtime::cp_test;\n{}\n{text}\n{}",
        standard.concat(),
        own.concat(),
        helpers::definitions(&text)
    )
    .trim_start()
    .to_owned()
}
