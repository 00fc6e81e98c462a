//! Sets `CP_ENGINE_BUILD`, so that no build reads suites that another one cached.
//!
//! The version is not enough: a git or path dependency changes under one version.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    let mut hasher = DefaultHasher::new();
    // From a registry the internal crates are elsewhere, but then the pinned version identifies them.
    let internal = fs::read_dir("../crates").into_iter().flatten().flatten();
    let mut folders: Vec<PathBuf> = internal.map(|entry| entry.path().join("src")).collect();
    let others = ["cp-cli", "cp-formats", "cp-runtime"];
    folders.retain(|folder| {
        !folder
            .iter()
            .any(|part| others.iter().any(|other| part == *other))
    });
    folders.sort();
    for sources in folders.iter().chain([&PathBuf::from("src")]) {
        if sources.is_dir() {
            println!("cargo::rerun-if-changed={}", sources.display());
            hash_tree(sources, &mut hasher);
        }
    }
    let variables = env::vars_os().map(|(name, _)| name.to_string_lossy().into_owned());
    let mut features: Vec<String> = variables
        .filter(|name| name.starts_with("CARGO_FEATURE_"))
        .collect();
    features.sort();
    features.hash(&mut hasher);
    char::UNICODE_VERSION.hash(&mut hasher);
    let version = env!("CARGO_PKG_VERSION");
    println!(
        "cargo::rustc-env=CP_ENGINE_BUILD={version}-{:016x}",
        hasher.finish()
    );
}

fn hash_tree(path: &Path, hasher: &mut DefaultHasher) {
    let Ok(entries) = fs::read_dir(path) else {
        return fs::read(path).ok().hash(hasher);
    };
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths.iter().for_each(|path| hash_tree(path, hasher));
}
