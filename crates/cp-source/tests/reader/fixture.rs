//! Crates in temporary folders, and probes in them.
//!
//! A probe is a line `probe!(EXPRESSION);` in a module. Each constant and function that it may name
//! has a number of its own, so the value that rustc prints tells which one rustc chose.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use cp_source::{Item, Kind, Namespace, Reader, Receiver, Scope, Site, Target, Unreadable};
use proc_macro2::Span;

pub const PROBE: &str = "#[allow(unused)] macro_rules! probe { ($value:expr) => { \
    #[test] fn probe() { println!(\"\\nPROBE {} {}\", module_path!(), $value as u32); } } }";

pub struct Fixture(tempfile::TempDir);

impl Fixture {
    /// Files are separated by lines `//- PATH`. The text before the first is `lib.rs`.
    pub fn new(files: &str) -> Self {
        let fixture = Self(tempfile::tempdir().unwrap());
        for file in format!("lib.rs\n{files}").split("//- ") {
            let (path, text) = file.split_once('\n').unwrap();
            fixture.write(path.trim(), text.trim_start_matches(' '));
        }
        fixture
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(path)
    }

    pub fn write(&self, path: &str, text: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        std::fs::write(self.path(path), text).unwrap();
    }

    pub fn reader(&self) -> Reader {
        Reader::in_module(None, &self.path("lib.rs"), &[])
    }

    pub fn arguments(&self, flags: &str) -> Vec<String> {
        let root = self.path("lib.rs").display().to_string();
        let flags = flags
            .split_whitespace()
            .chain(["--test", "--crate-name", "lib"]);
        flags.map(str::to_owned).chain([root]).collect()
    }

    pub fn rustc(&self, flags: &str) -> Output {
        let mut rustc = Command::new("rustc");
        rustc
            .args(self.arguments(flags))
            .args(["--error-format", "short"]);
        rustc.current_dir(self.path("")).output().unwrap()
    }

    /// The value of each probe, by its module's path.
    pub fn run(&self, flags: &str) -> BTreeMap<String, u32> {
        let built = self.rustc(flags);
        assert!(
            built.status.success(),
            "{}",
            String::from_utf8_lossy(&built.stderr)
        );
        let program = self.path(&format!("lib{}", std::env::consts::EXE_SUFFIX));
        let output = Command::new(program)
            .args(["--nocapture", "--test-threads=1"])
            .output()
            .unwrap();
        printed(&output)
    }
}

pub fn printed(output: &Output) -> BTreeMap<String, u32> {
    let probe = |line: &str| {
        let (module, value) = line.strip_prefix("PROBE ")?.split_once(' ')?;
        Some((module.to_owned(), value.parse().ok()?))
    };
    String::from_utf8_lossy(&output.stdout)
        .lines()
        .filter_map(probe)
        .collect()
}

/// The site and the expression of each probe in a file.
pub fn probes(file: &Path) -> Vec<(Site, String)> {
    let probe = |(index, line): (usize, &str)| {
        let (before, rest) = line.split_once("probe!(")?;
        let site = Site {
            file: Some(file.to_owned()),
            line: index + 1,
            column: before.chars().count() + 1,
            ..Site::default()
        };
        Some((site, rest.rsplit_once(");")?.0.to_owned()))
    };
    std::fs::read_to_string(file)
        .unwrap()
        .lines()
        .enumerate()
        .filter_map(probe)
        .collect()
}

pub fn target(
    reader: &Reader,
    path: &str,
    namespace: Namespace,
) -> Result<Option<Target>, Unreadable> {
    let found = reader.resolve(&reader.home()?, &syn::parse_str(path).unwrap(), namespace)?;
    Ok(found.map(|found| found.target))
}

#[track_caller]
pub fn item(reader: &Reader, path: &str, namespace: Namespace) -> Item {
    match target(reader, path, namespace) {
        Ok(Some(Target::Item(item))) => item,
        other => panic!("`{path}` is {other:?}"),
    }
}

/// The number that an expression stands for, as the reader sees it.
pub fn value(reader: &Reader, expression: &str) -> Result<Option<u32>, Unreadable> {
    evaluate(
        reader,
        &reader.home()?,
        &syn::parse_str(expression).unwrap(),
    )
}

fn evaluate(
    reader: &Reader,
    scope: &Scope,
    expression: &syn::Expr,
) -> Result<Option<u32>, Unreadable> {
    let item = match expression {
        syn::Expr::Lit(syn::ExprLit {
            lit: syn::Lit::Int(number),
            ..
        }) => return Ok(number.base10_parse().ok()),
        syn::Expr::Call(call) => return evaluate(reader, scope, &call.func),
        syn::Expr::Path(path) => match reader.resolve(scope, &path.path, Namespace::Value)? {
            None => None,
            Some(found) => match (found.target, &found.rest[..]) {
                (Target::Item(item), []) => Some(item),
                (of_type, [name]) => reader
                    .associated(scope, &of_type, name)?
                    .pop()
                    .map(|found| found.item),
                other => panic!("{other:?}"),
            },
        },
        syn::Expr::MethodCall(call) => {
            let written = quote::ToTokens::to_token_stream(&call.receiver).to_string();
            let receiver = if written.contains('&') {
                Receiver::Shared
            } else {
                Receiver::Value
            };
            let path = syn::parse_str(written.trim_matches(['(', ')', '&', ' '])).unwrap();
            let of_type = reader
                .resolve(scope, &path, Namespace::Type)?
                .unwrap()
                .target;
            let mut found = reader.method(scope, &of_type, &call.method.to_string(), receiver)?;
            assert!(found.len() <= 1, "{found:?}");
            found.pop().map(|found| found.item)
        }
        _ => panic!("a probe is a number, a path or a call"),
    };
    let Some(item) = item else { return Ok(None) };
    match item.syntax(Span::call_site())? {
        syn::Item::Const(constant) => evaluate(reader, &item.scope(), &constant.expr),
        syn::Item::Static(constant) => evaluate(reader, &item.scope(), &constant.expr),
        syn::Item::Fn(function) => {
            let Some(syn::Stmt::Expr(result, None)) = function.block.stmts.last() else {
                panic!("{item:?}")
            };
            evaluate(
                reader,
                &reader.enter(&item.scope(), &item, &function.block),
                result,
            )
        }
        syn::Item::Enum(definition) if item.kind() == Kind::Variant => {
            let variant = definition
                .variants
                .iter()
                .find(|variant| variant.ident == item.name());
            evaluate(
                reader,
                scope,
                &variant.unwrap().discriminant.as_ref().unwrap().1,
            )
        }
        _ => panic!("{item:?} has no number"),
    }
}
