//! From the paths that the user names to the functions that they stand for.

use std::path::PathBuf;

use cp_formats::Namer;
use cp_lang::suggest;
use cp_source::{Item, Kind, Namespace, Scope, Target};
use itertools::Itertools;

use super::categories::shown;
use super::code::{Codebase, Function, Reason, View, snake_case};
use super::package::{Home, Package};
use super::trace::usable;
use crate::error::{Error, Result};

/// A function to draft. It holds no item, so that any thread's reader can take it up.
pub struct Job {
    /// The name of its crate, as the package knows it.
    pub in_crate: String,
    pub identity: (String, Option<String>),
    /// As the closing table has it.
    pub title: String,
    /// The file, and the module in it, that it is defined in.
    pub place: (String, String),
    /// The file that holds its body.
    pub file: PathBuf,
    /// That of its test.
    pub name: String,
    /// `Err` if no test can call it.
    pub home: std::result::Result<Home, Reason>,
}

pub struct Catalog {
    pub jobs: Vec<Job>,
    /// What could not be read, and so may hold more functions.
    pub unread: Vec<String>,
}

/// Tells a function from all others in its crate, for any reader.
pub fn identity(function: &Function) -> (String, Option<String>) {
    (
        function.item.identity(),
        function.block.as_ref().map(|it| it.identity()),
    )
}

/// The root of a crate that the home of `code` knows by this name.
pub fn root_of(code: &Codebase, name: &str) -> Result<Option<Scope>> {
    let failure = |why: cp_source::Unreadable| Error::new(format!("cannot read `{name}`: {why}"));
    let home = code.reader.home().map_err(failure)?;
    let Ok(path) = syn::parse_str(name) else {
        return Ok(None);
    };
    Ok(
        match code
            .reader
            .resolve(&home, &path, Namespace::Type)
            .map_err(failure)?
            .map(|it| it.target)
        {
            Some(Target::Module(root)) => Some(root),
            _ => None,
        },
    )
}

impl Catalog {
    /// `taken` has the names of locked suites that are not the draft's to replace.
    pub fn of(
        package: &Package,
        paths: &[String],
        with_private: bool,
        taken: &[String],
    ) -> Result<Self> {
        let mut catalog = Self {
            jobs: Vec::new(),
            unread: Vec::new(),
        };
        for path in paths {
            catalog.add(package, path, with_private)?;
        }
        let mut namer = Namer::default();
        // A test's name is also that of a module, which would hide a crate or a type.
        let crates = catalog.jobs.iter().map(|it| it.in_crate.clone());
        for name in crates
            .chain(taken.iter().cloned())
            .chain(["std", "core", "main", "cp_runtime"].map(String::from))
            .chain(super::helpers::NAMES.map(String::from))
            .unique()
        {
            namer.unique(name);
        }
        let counts = catalog.jobs.iter().map(|it| it.name.clone()).counts();
        for job in &mut catalog.jobs {
            let module = job
                .place
                .1
                .rsplit("::")
                .next()
                .filter(|it| counts[&job.name] > 1 && *it != job.in_crate);
            job.name =
                namer.unique(module.map_or(job.name.clone(), |it| format!("{it}_{}", job.name)));
        }
        Ok(catalog)
    }

    fn add(&mut self, package: &Package, path: &str, with_private: bool) -> Result<()> {
        let (first, rest) = path
            .trim_start_matches("::")
            .split_once("::")
            .unwrap_or((path.trim_start_matches("::"), ""));
        let first = first.replace('-', "_");
        let own = package
            .crates
            .iter()
            .find(|it| it.0 == first || first == "crate");
        let in_crate = own.map_or(first.clone(), |it| it.0.clone());
        let in_module = |modules| {
            own.map(|it| Home::Module(package.folder.clone(), it.1.root.clone(), modules))
        };
        let outside = Home::File(package.folder.clone());
        let is_program = own.is_some_and(|it| it.1.kind == "bin");
        let code = Codebase::new(
            in_module(Vec::new())
                .filter(|_| is_program)
                .unwrap_or(outside.clone())
                .reader(),
        );
        let root = root_of(&code, if is_program { "crate" } else { &in_crate })?
            .ok_or_else(|| no_crate(package, path, &first))?;
        let view = View::new(
            &code,
            code.reader
                .home()
                .map_err(|why| Error::new(why.to_string()))?,
        );
        let index = code.index(&root);
        let aliased = aliased(&code, &root, rest);

        let (mut known, mut count) = (Vec::new(), 0);
        let mut defaults = Vec::new();
        for function in &index.functions {
            let names = names_of(function, &view);
            let is_named = rest.is_empty()
                || names.iter().any(|it| is_within(it, rest))
                || aliased.as_ref().is_some_and(|it| it(function));
            known.extend(names.iter().cloned());
            let is_public = !is_program && view.sees(function);
            let is_asked_for = names.iter().any(|it| it == rest);
            let has_body = code
                .syntax(&function.item)
                .map_or(true, |it| it.function().is_some());
            if !is_named
                || !has_body
                || !(is_public || is_asked_for || own.is_some() && with_private)
            {
                continue;
            }
            // One impl is enough to pin a trait's default method.
            let is_default = function.item.owner() != function.block.as_ref();
            if is_default && defaults.contains(&&function.item) {
                continue;
            }
            defaults.push(&function.item);
            count += 1;
            let module = function.definition().scope().path();
            let home = match is_public {
                true => Some(outside.clone()),
                false => in_module(module.split("::").skip(1).map(String::from).collect()),
            };
            let location = shown(&function.definition().location());
            let job = Job {
                in_crate: in_crate.clone(),
                identity: identity(function),
                title: module
                    .split("::")
                    .skip(1)
                    .map(String::from)
                    .chain([function.title()])
                    .join("::"),
                place: (
                    location.rsplit_once(':').unwrap_or_default().0.to_owned(),
                    module,
                ),
                file: function.item.location().file,
                name: test_name(function, is_public),
                home: home.ok_or_else(|| "it is private to another package".to_owned()),
            };
            if !self.jobs.iter().any(|it| it.identity == job.identity) {
                self.jobs.push(job);
            }
        }
        self.unread
            .extend(index.unread.iter().map(ToString::to_string));
        if count == 0 {
            let known: Vec<String> = known
                .iter()
                .unique()
                .map(|it| format!("{in_crate}::{it}"))
                .collect();
            let help = suggest::help(path, "functions", known.iter().map(String::as_str))
                + "\ncode behind a `cfg` is seen only if a plain `cargo test` builds it";
            return Err(Error::new(format!(
                "`{path}` leads to no function that a test can call"
            ))
            .help(help));
        }
        Ok(())
    }
}

fn no_crate(package: &Package, path: &str, name: &str) -> Error {
    let example = package.crates.first().map_or("my_crate", |it| &it.0);
    if path.contains(['/', '\\']) || path.ends_with(".rs") {
        let help = format!("name its module as Rust does, as in `{example}::billing`");
        return Error::new(format!(
            "`{path}` is a file's path, and `draft` takes Rust paths"
        ))
        .help(help);
    }
    let help = format!(
        "start the path with `{example}`, or add the crate with `cargo add --dev` and run `cargo fetch`"
    );
    Error::new(format!(
        "`{name}` is no crate that the tests of `{}` can use",
        package.name
    ))
    .help(help)
}

fn is_within(path: &str, outer: &str) -> bool {
    path.strip_prefix(outer)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

/// Its paths from the crate's root: where it is defined, and where it is exported.
fn names_of(function: &Function, view: &View) -> Vec<String> {
    let named = function.parent().unwrap_or(&function.item);
    let member = function.parent().map(|_| function.item.name());
    let module = function.definition().scope().path();
    let paths = [
        Some(format!("{module}::{}", named.name())),
        view.path(named).filter(|it| it.starts_with("::")),
    ];
    let inside = |path: String| {
        path.trim_start_matches("::")
            .split("::")
            .skip(1)
            .chain(member)
            .join("::")
    };
    paths.into_iter().flatten().map(inside).collect()
}

/// Tells the functions that `path` stands for by way of a re-export or an alias.
fn aliased(code: &Codebase, root: &Scope, path: &str) -> Option<impl Fn(&Function) -> bool> {
    let path = syn::parse_str(path).ok()?;
    let found = [Namespace::Value, Namespace::Type]
        .into_iter()
        .find_map(|it| code.resolve(root, &path, it))?;
    let target = code.reader.underlying(&found.target).ok()?;
    Some(move |function: &Function| {
        let is_member = found.rest.iter().all(|it| it == function.item.name());
        match &target {
            Target::Module(module) => is_within(&function.item.scope().path(), &module.path()),
            Target::Item(item) if function.item == *item => true,
            _ => {
                is_member
                    && [&function.of_type, &function.of_trait]
                        .iter()
                        .any(|it| it.as_ref() == Some(&target))
            }
        }
    })
}

fn test_name(function: &Function, is_public: bool) -> String {
    let title = function.title();
    // What tells `From<u8>` from `From<u16>`.
    let argument = title
        .split_once(" as ")
        .and_then(|it| it.1.split_once('<'))
        .map(|it| it.1.split('>').next().unwrap_or_default());
    let argument = argument
        .map(|it| it.rsplit(' ').next().unwrap_or_default())
        .filter(|it| it.contains(char::is_alphanumeric));
    let name = match (function.item.name(), function.std_trait()) {
        ("fmt", Some(of_trait)) => of_trait,
        (name, _) => name,
    };
    let is_type = |it: &&Item| it.kind() != Kind::Trait;
    let of_type = function.parent().filter(is_type).map(|it| it.name());
    let standard = match &function.of_type {
        Some(Target::Std(path)) => path.rsplit("::").next(),
        Some(Target::Primitive(name)) => Some(*name),
        _ => None,
    };
    let argument = argument.map(|it| it.trim_matches(|it: char| !it.is_alphanumeric()));
    let words = of_type
        .or(standard)
        .into_iter()
        .chain([name])
        .chain(argument);
    let name = usable(&words.map(snake_case).join("_"));
    // In the function's own module, a test of the same name would hide it.
    if is_public || function.block.is_some() {
        name
    } else {
        format!("{name}_results")
    }
}
