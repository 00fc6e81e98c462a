//! The features that `cargo test` turns on for one package.
//!
//! `cargo metadata` lists more: it merges what all members, build scripts and macros ask for.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde_json::Value;

use super::metadata::{crate_name, library_of};

/// By package id.
pub type Features = BTreeMap<String, BTreeSet<String>>;

/// One line of a manifest's dependencies.
pub struct Edge<'a> {
    /// The name of the crate in the dependent's code.
    pub name: String,
    /// The package's id, or just its name if Cargo could not resolve it.
    pub id: String,
    declared: &'a Value,
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn with_id<'a>(items: &'a Value, id: &str) -> &'a Value {
    list(items)
        .iter()
        .find(|item| item["id"] == id)
        .unwrap_or(&Value::Null)
}

pub fn package<'a>(metadata: &'a Value, id: &str) -> &'a Value {
    with_id(&metadata["packages"], id)
}

pub fn node<'a>(metadata: &'a Value, id: &str) -> &'a Value {
    with_id(&metadata["resolve"]["nodes"], id)
}

pub fn edges<'a>(metadata: &'a Value, id: &str, with_dev: bool) -> Vec<Edge<'a>> {
    let resolved: Vec<(&Value, &Value)> = (list(&node(metadata, id)["deps"]).iter())
        .map(|edge| (edge, package(metadata, text(&edge["pkg"]))))
        .collect();
    let edge = |declared: &'a Value| {
        let renamed = declared["rename"]
            .as_str()
            .map(|name| name.replace('-', "_"));
        let name_of = |package: &Value| {
            let own = library_of(package).map(crate_name);
            renamed
                .clone()
                .or(own)
                .unwrap_or_else(|| text(&declared["name"]).replace('-', "_"))
        };
        let found = if metadata["resolve"].is_null() {
            let manifest = Path::new(text(&declared["path"])).join("Cargo.toml");
            let mut members = list(&metadata["packages"]).iter();
            members
                .find(|member| Path::new(text(&member["manifest_path"])) == manifest)
                .unwrap_or(&Value::Null)
        } else {
            let is_declared = |kind: &Value| {
                kind["kind"] == declared["kind"] && kind["target"] == declared["target"]
            };
            let (_, package) = resolved.iter().find(|(edge, package)| {
                package["name"] == declared["name"]
                    && edge["name"] == name_of(package).as_str()
                    && list(&edge["dep_kinds"]).iter().any(is_declared)
            })?;
            package
        };
        let id = found["id"]
            .as_str()
            .unwrap_or(text(&declared["name"]))
            .to_owned();
        Some(Edge {
            name: name_of(found),
            id,
            declared,
        })
    };
    let is_linked =
        |declared: &&Value| declared["kind"].is_null() || with_dev && declared["kind"] == "dev";
    list(&package(metadata, id)["dependencies"])
        .iter()
        .filter(is_linked)
        .filter_map(edge)
        .collect()
}

/// Grows each package's set until nothing changes. A set holds the entries of feature lists as
/// they are written, so also `dep:serde` and `serde?/std`.
pub fn enabled(metadata: &Value, tested: &str) -> Features {
    let mut enabled = Features::from([(tested.to_owned(), ["default".to_owned()].into())]);
    let mut changed = vec![tested.to_owned()];
    while let Some(id) = changed.pop() {
        let package = package(metadata, &id);
        let is_macro =
            library_of(package).is_some_and(|library| library["kind"][0] == "proc-macro");
        if is_macro && id != tested {
            continue;
        }
        let mut pending: Vec<String> = enabled.remove(&id).into_iter().flatten().collect();
        let mut own = BTreeSet::new();
        while let Some(feature) = pending.pop() {
            if own.insert(feature.clone()) {
                pending.extend(
                    list(&package["features"][&feature])
                        .iter()
                        .map(|implied| text(implied).to_owned()),
                );
                if let Some((dependency, _)) = feature.split_once('/') {
                    pending.push(format!("dep:{dependency}"));
                    pending.extend(
                        package["features"]
                            .get(dependency)
                            .map(|_| dependency.to_owned()),
                    );
                }
            }
        }
        enabled.insert(id.clone(), own.clone());
        for Edge { id, declared, .. } in edges(metadata, &id, id == tested) {
            let key = declared["rename"]
                .as_str()
                .unwrap_or(text(&declared["name"]));
            if declared["optional"] == true && !own.contains(&format!("dep:{key}")) {
                continue;
            }
            let forwarded = own.iter().filter_map(|feature| {
                let (dependency, feature) = feature.split_once('/')?;
                (dependency.trim_end_matches('?') == key).then_some(feature)
            });
            let default = (declared["uses_default_features"] == true).then_some("default");
            let asked = list(&declared["features"])
                .iter()
                .map(text)
                .chain(forwarded)
                .chain(default);
            let before = enabled.get(&id).map(BTreeSet::len);
            let theirs = enabled.entry(id.clone()).or_default();
            theirs.extend(asked.map(str::to_owned));
            if before != Some(theirs.len()) {
                changed.push(id);
            }
        }
    }
    for (id, features) in &mut enabled {
        let declared = &package(metadata, id)["features"];
        features.retain(|feature| declared.get(feature).is_some());
    }
    enabled
}
