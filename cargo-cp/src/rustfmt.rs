//! Formats generated Rust. Unlike a printer of syntax trees, rustfmt keeps comments.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// Runs rustfmt with the settings that apply in `folder`.
pub fn format(source: &str, edition: &str, folder: &Path) -> Result<String, String> {
    let mut rustfmt = Command::new(std::env::var_os("RUSTFMT").unwrap_or_else(|| "rustfmt".into()))
        .args(["--edition", edition, "--color", "never"])
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(|error| format!("`rustfmt` did not start: {error}"))?;
    let input = rustfmt.stdin.take();
    let output = std::thread::scope(|scope| {
        // A failure to write shows in the exit status.
        scope.spawn(|| input.map(|mut input| input.write_all(source.as_bytes())));
        rustfmt.wait_with_output()
    });
    match output.map_err(|error| format!("`rustfmt` failed: {error}"))? {
        output if output.status.success() && !output.stdout.is_empty() => {
            Ok(String::from_utf8_lossy(&output.stdout).into_owned())
        }
        output => {
            let said = String::from_utf8_lossy(&output.stderr);
            Err(format!(
                "`rustfmt` says: {}",
                said.lines().next().unwrap_or("nothing")
            ))
        }
    }
}
