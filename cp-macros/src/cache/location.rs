//! Finds the target directory, of which cargo tells a macro nothing.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

const FOLDER: &str = "cp-cache";

/// `arguments` are those of the process. A compiler's say where it writes. An editor's do not, but
/// it loads the macro from the target directory, where the engine was built in `engine_output`.
pub(super) fn find(arguments: &[OsString], engine_output: &Path) -> Option<PathBuf> {
    let value = |flag: &str| {
        let position = arguments.iter().position(|argument| argument == flag)?;
        arguments.get(position + 1).map(Path::new)
    };
    // The engine's path comes last, as it is stale in a target directory that was copied.
    let Some(output) = value("--out-dir") else {
        return Some(target_above(engine_output)?.join(FOLDER));
    };
    let mut target = target_above(output)?;
    // Suites are the same on every platform. `--target` names one, or a `.json` file that does.
    if let Some(platform) = value("--target")
        && [platform.file_name(), platform.file_stem()].contains(&target.file_name())
    {
        target = target.parent()?;
    }
    Some(target.join(FOLDER))
}

/// Other build systems leave none of cargo's marks, and get no cache among their outputs.
fn target_above(output: &Path) -> Option<&Path> {
    let is_profile = |directory: &&Path| {
        [".fingerprint", ".cargo-lock", ".cargo-build-lock"]
            .iter()
            .any(|mark| directory.join(mark).exists())
    };
    output.ancestors().find(is_profile)?.parent()
}
