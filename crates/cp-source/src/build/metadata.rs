//! Learns of crates from `cargo metadata`, where there is no compiler to ask: in an editor, and in
//! `cargo cp`. The answers are those of a plain `cargo test` of one package.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant, SystemTime};

use serde_json::Value;

use super::cfg::{Cfg, written};
use super::features::{self, Features, list, text};
use super::{Crate, Dependency};
use crate::files::identity;
use crate::unreadable::{Cause, Result, Unreadable};

/// Cargo may wait for a lock that a build holds.
const TIMEOUT: Duration = Duration::from_secs(10);

/// How long Cargo is left alone after it has failed.
const RETRY_AFTER: Duration = Duration::from_secs(30);

/// The packages that one package's tests can reach.
pub struct Workspace {
    metadata: Value,
    /// The id of that package.
    tested: String,
    features: Features,
    /// The manifests and the lock file, with their times.
    inputs: Vec<(PathBuf, Option<SystemTime>)>,
    /// When Cargo failed to resolve the dependencies, if it did.
    failed_at: Option<Instant>,
}

impl Workspace {
    /// Asks Cargo again only once a manifest has changed.
    pub fn of(manifest_dir: &Path) -> Result<Arc<Self>> {
        static KNOWN: Mutex<BTreeMap<PathBuf, Arc<Workspace>>> = Mutex::new(BTreeMap::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(workspace) = known.get(manifest_dir).filter(|known| known.is_current()) {
            return Ok(Arc::clone(workspace));
        }
        let workspace = Arc::new(Self::load(&identity(&manifest_dir.join("Cargo.toml")))?);
        known.insert(manifest_dir.to_owned(), Arc::clone(&workspace));
        Ok(workspace)
    }

    fn is_current(&self) -> bool {
        self.failed_at
            .is_none_or(|time| time.elapsed() < RETRY_AFTER)
            && self
                .inputs
                .iter()
                .all(|(path, time)| modified(path) == *time)
    }

    fn load(manifest: &Path) -> Result<Self> {
        let failure = || {
            let reason = format!(
                "`cargo metadata --offline` fails for {}",
                manifest.display()
            );
            Unreadable::new(Cause::Source, reason)
        };
        // Without the dependencies' sources, the workspace's own packages can still be read.
        let metadata = host()
            .and_then(|host| run(manifest, &["--filter-platform", &host]))
            .or_else(|| run(manifest, &["--no-deps"]))
            .ok_or_else(failure)?;
        let local = list(&metadata["packages"])
            .iter()
            .filter(|package| package["source"].is_null());
        let manifest_of = |package: &Value| PathBuf::from(text(&package["manifest_path"]));
        let tested = local
            .clone()
            .find(|package| identity(&manifest_of(package)) == manifest);
        let tested = text(&tested.ok_or_else(failure)?["id"]).to_owned();
        let root = Path::new(text(&metadata["workspace_root"]));
        let inputs = local
            .map(manifest_of)
            .chain([root.join("Cargo.toml"), root.join("Cargo.lock")]);
        Ok(Self {
            features: features::enabled(&metadata, &tested),
            inputs: inputs.map(|path| (path.clone(), modified(&path))).collect(),
            failed_at: metadata["resolve"].is_null().then(Instant::now),
            tested,
            metadata,
        })
    }

    /// Changes when the answers may.
    pub fn stamp(&self) -> String {
        format!("{:?} {:?}", self.inputs, self.failed_at.is_some())
    }

    /// Each target of the tested package, as it is built for its tests.
    pub fn test_crates(self: &Arc<Self>) -> Vec<Crate> {
        let package = features::package(&self.metadata, &self.tested);
        let library = library_of(package);
        let tested = list(&package["targets"])
            .iter()
            .filter(|target| target["kind"][0] != "custom-build");
        let with_tests = |target: &Value| {
            let mut tests = self.target(package, target, true);
            if let (Some(library), Some(dependencies)) = (library, &mut tests.dependencies)
                && !std::ptr::eq(library, target)
            {
                dependencies.insert(
                    crate_name(library),
                    Dependency::Package(Arc::clone(self), self.tested.clone()),
                );
            }
            tests
        };
        tested.map(with_tests).collect()
    }

    /// An integration test with this root, which Cargo does not know of yet.
    pub fn new_test(self: &Arc<Self>, root: PathBuf) -> Crate {
        let package = features::package(&self.metadata, &self.tested);
        let mut test = self.target(package, &package["targets"][0], true);
        if let (Some(library), Some(dependencies)) = (library_of(package), &mut test.dependencies) {
            let own = Dependency::Package(Arc::clone(self), self.tested.clone());
            dependencies.insert(crate_name(library), own);
        }
        // In edition 2015 it would take `extern crate` lines to see the same.
        (test.name, test.root, test.is_2015) = ("new_test".to_owned(), root, false);
        test
    }

    pub fn library(self: &Arc<Self>, id: &str) -> Result<Crate> {
        let package = features::package(&self.metadata, id);
        let library = library_of(package).ok_or_else(|| {
            let reason = format!("the source of `{id}` is not known; `cargo fetch` downloads it");
            Unreadable::new(Cause::Source, reason)
        })?;
        Ok(self.target(package, library, false))
    }

    fn target(self: &Arc<Self>, package: &Value, target: &Value, is_tested: bool) -> Crate {
        let id = text(&package["id"]);
        let mut cfg = Cfg::of_tests(&self.features.get(id).cloned().unwrap_or_default());
        if !is_tested {
            cfg.set.remove("test");
        }
        cfg.is_open = list(&package["targets"])
            .iter()
            .any(|target| target["kind"][0] == "custom-build");
        if id != self.tested {
            // What only another member asks for is on under `--workspace`, and off without it.
            let unified = list(&features::node(&self.metadata, id)["features"]);
            cfg.unsettled
                .extend(unified.iter().map(|name| written("feature", name.as_str())));
        }
        let dependency =
            |edge: features::Edge| (edge.name, Dependency::Package(Arc::clone(self), edge.id));
        Crate {
            name: crate_name(target),
            root: text(&target["src_path"]).into(),
            is_2015: target["edition"] == "2015",
            cfg,
            out_dir: None,
            dependencies: Some(
                features::edges(&self.metadata, id, is_tested)
                    .into_iter()
                    .map(dependency)
                    .collect(),
            ),
        }
    }
}

pub fn library_of(package: &Value) -> Option<&Value> {
    let is_library = |kind: &Value| matches!(text(kind), "lib" | "rlib" | "dylib" | "proc-macro");
    list(&package["targets"])
        .iter()
        .find(|target| list(&target["kind"]).iter().any(is_library))
}

pub fn crate_name(target: &Value) -> String {
    text(&target["name"]).replace('-', "_")
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata()
        .and_then(|metadata| metadata.modified())
        .ok()
}

fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// Other platforms' dependencies are usually not downloaded, and Cargo 1.88 has no `host-tuple`.
fn host() -> Option<String> {
    let version = String::from_utf8(cargo().arg("-vV").output().ok()?.stdout).ok()?;
    version
        .lines()
        .find_map(|line| line.strip_prefix("host: "))
        .map(str::to_owned)
}

fn run(manifest: &Path, flags: &[&str]) -> Option<Value> {
    let mut cargo = cargo()
        .args(["metadata", "--offline", "--format-version=1"])
        .args(flags)
        .current_dir(manifest.parent()?)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let mut stdout = cargo.stdout.take()?;
    let (sender, receiver) = mpsc::channel();
    let reading = std::thread::Builder::new().spawn(move || {
        let mut json = Vec::new();
        let _ = stdout.read_to_end(&mut json);
        let _ = sender.send(json);
    });
    let json = reading
        .ok()
        .and_then(|_| receiver.recv_timeout(TIMEOUT).ok());
    if json.is_none() {
        let _ = cargo.kill();
    }
    let _ = cargo.wait();
    serde_json::from_slice(&json?).ok()
}
