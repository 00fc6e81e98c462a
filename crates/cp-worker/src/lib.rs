//! Finds the Z3 worker program that this package's build script has left in the target directory.
//!
//! Internal to `cp-runtime`: any release may change this interface.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

const LOADER_PATH: &str = if cfg!(windows) {
    "PATH"
} else if cfg!(target_os = "macos") {
    "DYLD_LIBRARY_PATH"
} else {
    "LD_LIBRARY_PATH"
};

/// The program, set up to find Z3's library.
pub fn command() -> Command {
    let built = Path::new(env!("CP_WORKER_PROGRAM"));
    let program = relocated(built, &profile_directories());
    let mut command = Command::new(program.as_deref().unwrap_or(built));
    if let Some(directory) = option_env!("CP_Z3_DIRECTORY") {
        let others = env::var_os(LOADER_PATH).unwrap_or_default();
        // An empty entry would stand for the current directory.
        let others = env::split_paths(&others).filter(|path| !path.as_os_str().is_empty());
        if let Ok(paths) = env::join_paths([directory.into()].into_iter().chain(others)) {
            command.env(LOADER_PATH, paths);
        }
    }
    command
}

/// Where `TARGET/PROFILE` may be now. Cargo rebuilds nothing when a target directory has moved,
/// so the path that was compiled in can be stale.
fn profile_directories() -> Vec<PathBuf> {
    // A compiler is told `-L dependency=TARGET/PROFILE/deps`, for the host too under `--target`.
    let from_argument = |argument: OsString| {
        let dependencies = Path::new(argument.to_str()?.strip_prefix("dependency=")?);
        Some(dependencies.parent()?.to_owned())
    };
    let mut directories: Vec<PathBuf> = env::args_os().filter_map(from_argument).collect();
    // An editor is told only where the package is.
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let above = package.ancestors().filter(|path| path.is_absolute());
    let chosen = env::var_os("CARGO_TARGET_DIR").map(PathBuf::from);
    for target in chosen
        .into_iter()
        .chain(above.map(|path| path.join("target")))
    {
        directories.extend(["debug", "rust-analyzer/debug"].map(|profile| target.join(profile)));
    }
    directories
}

/// `built` is `TARGET/PROFILE/build/cp-worker-HASH/out/PROGRAM`. The hash tells this build of the
/// worker from any other.
fn relocated(built: &Path, profiles: &[PathBuf]) -> Option<PathBuf> {
    let build = built.ancestors().find(|path| path.ends_with("build"))?;
    let within_profile = built.strip_prefix(build.parent()?).ok()?;
    let mut candidates = profiles.iter().map(|profile| profile.join(within_profile));
    candidates.find(|program| program.is_file())
}
