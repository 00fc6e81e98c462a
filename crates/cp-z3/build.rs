//! Says how to get Z3 when it is missing, before the linker fails at length, and lets programs load
//! a Z3 that is in an unusual place.
//!
//! `z3-sys` asks pkg-config, and otherwise links `z3` by name with `Z3_LIBRARY_PATH_OVERRIDE` on the
//! search path. This follows the same steps, and stays silent unless Z3 is what stops a link.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

const OVERRIDE: &str = "Z3_LIBRARY_PATH_OVERRIDE";

const ADVICE: &str = "\
#[cp_test] solves conditions with the Z3 library, which was not found. Install it:
    Debian, Ubuntu:  sudo apt-get install libz3-dev pkg-config
    Fedora:          sudo dnf install z3-devel pkgconf
    macOS:           brew install z3 pkgconf
or enable one of these features of cp-runtime (or cargo-cp):
    vendored         builds Z3 from source (needs CMake 3.26, and GCC 13 or another C++20 compiler)
    gh-release       downloads a prebuilt Z3
    vcpkg            uses vcpkg's Z3
or set `default-features = false` on cp-runtime: locked suites and value lists need no Z3.
If Z3 is in an unusual place, set Z3_LIBRARY_PATH_OVERRIDE to the absolute path of the library's directory.
If your build links Z3 in some other way, set Z3_SYS_Z3_VERSION to its version to skip this check.";

/// Cargo always reruns a script that failed, so installing Z3 is noticed.
fn main() {
    println!("cargo::rustc-check-cfg=cfg(documenting)");
    for name in ["DOCS_RS", OVERRIDE, "PKG_CONFIG_PATH"] {
        println!("cargo::rerun-if-env-changed={name}");
    }
    if is_set("DOCS_RS") {
        return println!("cargo::rustc-cfg=documenting");
    }
    if !uses_system_z3() {
        return;
    }
    let found = pkg_config(&["--variable=libdir"]);
    if found.is_none() && !is_set("Z3_SYS_Z3_VERSION") && !links(true) && links(false) {
        for line in ADVICE.lines() {
            println!("cargo::error={line}");
        }
    }
    // pkg-config leaves out `-L` for the directories that the system searches anyway.
    let is_unusual = |_: &String| pkg_config(&["--libs-only-L"]).is_some_and(|it| !it.is_empty());
    let chosen = env::var(OVERRIDE)
        .ok()
        .filter(|path| Path::new(path).is_absolute());
    if let Some(directory) = chosen.or(found.filter(is_unusual)) {
        publish(&directory);
    }
}

/// Tells `lib.rs` and the build scripts of dependents where the library is.
fn publish(directory: &str) {
    println!("cargo::rustc-env=CP_Z3_DIRECTORY={directory}");
    println!("cargo::metadata=directory={directory}");
    // The worker is a build script, which cargo must be able to start. Cargo passes a search path
    // on to the loader only if it lies within the target directory.
    let within_target = PathBuf::from(variable("OUT_DIR")).join("z3");
    if mirror(Path::new(directory), &within_target).is_ok() {
        println!(
            "cargo::rustc-link-search=native={}",
            within_target.display()
        );
    }
}

#[cfg(unix)]
fn mirror(directory: &Path, link: &Path) -> io::Result<()> {
    let _ = fs::remove_file(link);
    std::os::unix::fs::symlink(directory, link)
}

/// Links need a privilege on Windows.
#[cfg(not(unix))]
fn mirror(directory: &Path, copy: &Path) -> io::Result<()> {
    fs::create_dir_all(copy)?;
    fs::copy(directory.join("libz3.dll"), copy.join("libz3.dll")).map(drop)
}

fn uses_system_z3() -> bool {
    let has_feature = |name: &str| is_set(&format!("CARGO_FEATURE_{name}"));
    // Given more than one of these, z3-sys falls back on the system's library.
    let other_sources = ["VENDORED", "GH_RELEASE", "VCPKG"]
        .into_iter()
        .filter(|name| has_feature(name))
        .count();
    other_sources != 1
}

fn is_set(name: &str) -> bool {
    env::var_os(name).is_some()
}

/// What pkg-config says about Z3, if it knows it.
fn pkg_config(arguments: &[&str]) -> Option<String> {
    if is_set("Z3_NO_PKG_CONFIG") {
        return None;
    }
    let programs = match pkg_config_setting("PKG_CONFIG") {
        Some(program) => vec![program],
        None => vec!["pkg-config".into(), "pkgconf".into()],
    };
    programs.into_iter().find_map(|program| {
        let mut command = Command::new(program);
        for name in ["PKG_CONFIG_PATH", "PKG_CONFIG_LIBDIR"] {
            command.envs(pkg_config_setting(name).map(|value| (name, value)));
        }
        let output = command.args(arguments).arg("z3").output().ok()?;
        let answer = String::from_utf8_lossy(&output.stdout).trim().to_owned();
        output.status.success().then_some(answer)
    })
}

/// The pkg-config crate prefers a variable's per-target spellings, in this order.
fn pkg_config_setting(name: &str) -> Option<OsString> {
    let target = variable("TARGET");
    let is_native = target == variable("HOST");
    let spellings = [
        format!("{name}_{target}"),
        format!("{name}_{}", target.replace('-', "_")),
        format!("{}_{name}", if is_native { "HOST" } else { "TARGET" }),
        name.to_owned(),
    ];
    spellings.into_iter().find_map(env::var_os)
}

/// Links an empty program with the user's linker and flags, which know search paths that we cannot.
fn links(with_z3: bool) -> bool {
    let directory = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    let source = directory.join("probe.rs");
    if fs::write(&source, "fn main() {}").is_err() {
        return false;
    }
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
    rustc.arg(source).arg("--out-dir").arg(directory);
    rustc.args(["--target", &variable("TARGET")]);
    rustc.args(variable("CARGO_ENCODED_RUSTFLAGS").split_terminator('\x1f'));
    if let Ok(linker) = env::var("RUSTC_LINKER") {
        rustc.arg(format!("-Clinker={linker}"));
    }
    if let Ok(path) = env::var(OVERRIDE) {
        rustc.arg(format!("-Lnative={path}"));
    }
    if with_z3 {
        let is_msvc = variable("CARGO_CFG_TARGET_ENV") == "msvc";
        rustc.arg(if is_msvc { "-llibz3" } else { "-lz3" });
    }
    rustc.output().is_ok_and(|output| output.status.success())
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}
