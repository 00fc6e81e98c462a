//! Learns of crates from the compiler's arguments, and from what Cargo keeps beside a library.
//!
//! For `--extern shop=debug/deps/libshop-1a2b.rlib`, the file `debug/deps/shop-1a2b.d` names the
//! root, and `debug/.fingerprint/shop-1a2b/lib-shop.json` the features and the fingerprints of the
//! dependencies. Cargo does not promise that layout: what is not found there stays unsettled.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::cfg::{Cfg, written};
use super::{Crate, Dependency};
use crate::unreadable::{Cause, Result, Unreadable};

/// This process's arguments, if it is the compiler. An editor's macro server has none.
pub fn arguments() -> Option<Vec<String>> {
    let mut arguments = Vec::new();
    for argument in std::env::args_os().skip(1) {
        let argument = argument.to_string_lossy();
        // Cargo puts a command line that is too long for the system in a file.
        match argument
            .strip_prefix('@')
            .and_then(|file| fs::read_to_string(file).ok())
        {
            Some(lines) => arguments.extend(lines.lines().map(str::to_owned)),
            None => arguments.push(argument.into_owned()),
        }
    }
    root(&arguments).is_some().then_some(arguments)
}

fn root(arguments: &[String]) -> Option<&String> {
    let is_source = |argument: &&String| argument.ends_with(".rs") && !argument.starts_with('-');
    arguments.iter().find(is_source)
}

/// The values of a flag, written as `--flag value`, `--flag=value` or `-Fvalue`.
fn values<'a>(arguments: &'a [String], flag: &str) -> Vec<&'a str> {
    let mut values = Vec::new();
    for (index, argument) in arguments.iter().enumerate() {
        values.extend(match argument.strip_prefix(flag) {
            Some("") => arguments.get(index + 1).map(String::as_str),
            Some(rest) if flag.starts_with("--") => rest.strip_prefix('='),
            rest => rest,
        });
    }
    values
}

fn normalized(option: &str) -> String {
    match option.split_once('=') {
        Some((name, value)) => written(name.trim(), Some(value.trim().trim_matches('"'))),
        None => option.trim().to_owned(),
    }
}

/// The crate that these arguments compile.
pub fn compiled(arguments: &[String]) -> Crate {
    let last = |flag| values(arguments, flag).pop();
    let codegen = |name: &str| {
        values(arguments, "-C")
            .into_iter()
            .rev()
            .find_map(|option| option.strip_prefix(name))
    };
    let mut set: BTreeSet<String> = values(arguments, "--cfg")
        .into_iter()
        .map(normalized)
        .collect();
    if arguments.iter().any(|argument| argument == "--test") {
        set.insert("test".to_owned());
    }
    let has_assertions = match codegen("debug-assertions") {
        Some(value) => !matches!(value, "=off" | "=no" | "=n" | "=false"),
        None => {
            matches!(codegen("opt-level="), None | Some("0"))
                && !arguments.iter().any(|argument| argument == "-O")
        }
    };
    if has_assertions {
        set.insert("debug_assertions".to_owned());
    }
    let dependency = |value: &str| {
        let (name, path) = value.split_once('=')?;
        Some((
            name.rsplit(':').next()?.to_owned(),
            Dependency::Artifact(path.into()),
        ))
    };
    let root = PathBuf::from(root(arguments).map_or("", String::as_str));
    let stem = root
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .replace('-', "_");
    Crate {
        name: last("--crate-name").map_or(stem, str::to_owned),
        root: std::path::absolute(&root).unwrap_or(root),
        is_2015: matches!(last("--edition"), None | Some("2015")),
        cfg: Cfg {
            set,
            target: last("--target").map(str::to_owned),
            ..Cfg::default()
        },
        out_dir: std::env::var_os("OUT_DIR").map(PathBuf::from),
        dependencies: Some(
            values(arguments, "--extern")
                .into_iter()
                .filter_map(dependency)
                .collect(),
        ),
    }
}

/// `shop-1a2b` of `libshop-1a2b.rlib`.
pub fn unit_of(artifact: &Path) -> &str {
    let stem = artifact
        .file_stem()
        .and_then(|stem| stem.to_str())
        .unwrap_or_default();
    stem.strip_prefix("lib").unwrap_or(stem)
}

pub fn library(artifact: &Path, tested: &Cfg) -> Result<Crate> {
    let unit = unit_of(artifact);
    let (name, hash) = unit.split_once('-').unwrap_or((unit, ""));
    let dep_info = artifact.with_file_name(format!("{unit}.d"));
    let root = fs::read_to_string(&dep_info)
        .ok()
        .and_then(|rules| first_source(&rules));
    let root = root.ok_or_else(|| {
        let reason = format!(
            "the source of `{name}` is not known, as {} is missing",
            dep_info.display()
        );
        Unreadable::new(Cause::Source, reason)
    })?;
    let manifests: Vec<String> = (root.ancestors().skip(1))
        .filter_map(|folder| fs::read_to_string(folder.join("Cargo.toml")).ok())
        .collect();
    let mut library = Crate {
        name: name.to_owned(),
        root,
        is_2015: is_2015(&manifests),
        cfg: Cfg {
            set: BTreeSet::new(),
            // A profile can set assertions for each package.
            unsettled: ["feature", "debug_assertions"].map(str::to_owned).into(),
            is_open: true,
            target: tested.target.clone(),
        },
        out_dir: None,
        dependencies: None,
    };
    if let Some(profile) = artifact.ancestors().nth(2) {
        read_fingerprint(&profile.join(".fingerprint"), hash, &mut library);
    }
    Ok(library)
}

/// The first prerequisite in a Makefile, where a space is written `\ `.
fn first_source(rules: &str) -> Option<PathBuf> {
    let (_, sources) = rules.lines().next()?.split_once(".d: ")?;
    let first = sources
        .replace("\\ ", "\0")
        .split(' ')
        .next()?
        .replace('\0', " ");
    std::path::absolute(first).ok()
}

/// `manifests` starts with the package's, which may leave the edition to a workspace's.
fn is_2015(manifests: &[String]) -> bool {
    for manifest in manifests {
        let is_edition = |line: &&str| {
            line.trim_start()
                .trim_start_matches("package.")
                .starts_with("edition")
        };
        match manifest.lines().find(is_edition) {
            Some(line) if line.contains("workspace") => {}
            Some(line) => return line.contains("2015"),
            None if std::ptr::eq(manifest, &manifests[0]) => return true,
            None => {}
        }
    }
    false
}

fn read_fingerprint(folder: &Path, hash: &str, library: &mut Crate) -> Option<()> {
    let unit = names_in(folder)
        .into_iter()
        .find(|unit| unit.ends_with(&format!("-{hash}")))?;
    let json = fs::read(folder.join(unit).join(format!("lib-{}.json", library.name))).ok()?;
    let fingerprint: Value = serde_json::from_slice(&json).ok()?;
    let strings = |list: &Value| -> Option<Vec<String>> {
        list.as_array()?
            .iter()
            .map(|item| item.as_str().map(str::to_owned))
            .collect()
    };
    let features = strings(&serde_json::from_str(fingerprint["features"].as_str()?).ok()?)?;
    let cfg = &mut library.cfg;
    cfg.set
        .extend(features.iter().map(|name| written("feature", Some(name))));
    cfg.unsettled.remove("feature");
    cfg.set.extend(
        values(&strings(&fingerprint["rustflags"])?, "--cfg")
            .into_iter()
            .map(normalized),
    );

    let mut dependencies = BTreeMap::new();
    let mut script = None;
    for dependency in fingerprint["deps"].as_array()? {
        let (name, hash) = (dependency[1].as_str()?, dependency[3].as_u64()?);
        if name.starts_with("build_script_") {
            script = Some(hash);
        } else {
            dependencies.insert(
                name.to_owned(),
                Dependency::Fingerprint(folder.to_owned(), hash),
            );
        }
    }
    library.dependencies = Some(dependencies);
    if let Some(hash) = script {
        let (unit, _) = with_fingerprint(folder, &library.name, "run-", hash)?;
        let run = folder.with_file_name("build").join(unit);
        let output = fs::read_to_string(run.join("output")).ok()?;
        let options = output.lines().filter_map(|line| {
            line.strip_prefix("cargo:")?
                .trim_start_matches(':')
                .strip_prefix("rustc-cfg=")
        });
        cfg.set.extend(options.map(normalized));
        library.out_dir = Some(run.join("out"));
    }
    cfg.is_open = false;
    Some(())
}

/// The library with a fingerprint. Only the name of the result matters, not its extension.
pub fn artifact(folder: &Path, name: &str, fingerprint: u64) -> Result<PathBuf> {
    let (unit, library) = with_fingerprint(folder, name, "lib-", fingerprint).ok_or_else(|| {
        Unreadable::new(
            Cause::Source,
            format!("the source of `{name}` is not known"),
        )
    })?;
    let hash = unit.rsplit('-').next().unwrap_or_default();
    Ok(folder
        .with_file_name("deps")
        .join(format!("lib{library}-{hash}.rlib")))
}

/// The folder with a file that holds the fingerprint, and that file's name after `prefix`.
fn with_fingerprint(
    folder: &Path,
    name: &str,
    prefix: &str,
    fingerprint: u64,
) -> Option<(String, String)> {
    let wanted = format!("{:016x}", fingerprint.swap_bytes());
    // The package usually has the crate's name, but not if either was renamed.
    let (likely, others): (Vec<_>, Vec<_>) =
        (names_in(folder).into_iter()).partition(|unit| unit.replace('-', "_").starts_with(name));
    likely.into_iter().chain(others).find_map(|unit| {
        let path = folder.join(&unit);
        let file = names_in(&path).into_iter().find(|file| {
            file.starts_with(prefix)
                && !file.ends_with(".json")
                && fs::read_to_string(path.join(file)).is_ok_and(|stored| stored == wanted)
        })?;
        Some((unit, file[prefix.len()..].to_owned()))
    })
}

fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .collect()
}
