//! Temporary cargo packages that depend on `cp-runtime`, for what only a real build can show.
//!
//! They share the workspace's target directory, lock file and profile, so dependencies build once.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

pub struct Project {
    pub root: PathBuf,
}

/// A finished command.
pub struct Run {
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
}

impl Project {
    /// A package without sources. No two tests may use one `name`.
    pub fn new(name: &str, edition: &str) -> Self {
        let root = target_directory().join("projects").join(name);
        if root.exists() {
            fs::remove_dir_all(&root).expect("an earlier run's package can be removed");
        }
        let project = Self { root };
        let runtime = workspace().join("cp-runtime");
        let manifest = format!(
            "[package]\nname = {name:?}\nversion = \"0.0.0\"\nedition = {edition:?}\n\
             [workspace]\nresolver = \"3\"\n\
             [profile.dev]\ndebug = \"line-tables-only\"\n\
             [dev-dependencies]\ncp-runtime = {{ path = {runtime:?} }}\n"
        );
        let lock =
            fs::read_to_string(workspace().join("Cargo.lock")).expect("there is a lock file");
        project.write("Cargo.toml", &manifest);
        project.write("Cargo.lock", &lock);
        project
    }

    pub fn write(&self, path: &str, content: &str) -> &Self {
        let file = self.root.join(path);
        let directory = file.parent().expect("a file is in a directory");
        fs::create_dir_all(directory).expect("the directory can be made");
        fs::write(file, content).expect("the file can be written");
        self
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.root.join(path)).expect("the file can be read")
    }

    /// `program`, set up to run in the package.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        for (name, _) in env::vars_os() {
            if name.to_string_lossy().starts_with("NEXTEST") {
                command.env_remove(name);
            }
        }
        command
            .current_dir(&self.root)
            .env("CARGO_TARGET_DIR", target_directory())
            .env("CARGO_NET_OFFLINE", "true")
            .env("CARGO_TERM_COLOR", "never")
            .env_remove("RUST_BACKTRACE")
            .env_remove("RUST_TEST_NOCAPTURE");
        command
    }

    /// Runs cargo with `arguments`, which are split at spaces.
    pub fn cargo(&self, arguments: &str) -> Run {
        Run::of(self.command(env!("CARGO")).args(arguments.split(' ')))
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().expect("the program starts");
        Self {
            succeeded: output.status.success(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert!(self.succeeded, "{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn fails(self) -> Self {
        assert!(!self.succeeded, "{}\n{}", self.stdout, self.stderr);
        self
    }

    /// The errors in `src/lib.rs` by line, from a build with `--message-format=short`.
    pub fn errors(&self) -> Vec<(usize, String)> {
        let error = |line: &str| {
            let (number, rest) = line.strip_prefix("src/lib.rs:")?.split_once(':')?;
            let (_, message) = rest.split_once(": error")?;
            Some((number.parse().ok()?, message.to_owned()))
        };
        let mut errors: Vec<_> = self.stderr.lines().filter_map(error).collect();
        errors.sort();
        errors
    }

    /// Asserts that either stream holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        let (stdout, stderr) = (&self.stdout, &self.stderr);
        let is_said = stdout.contains(text) || stderr.contains(text);
        assert!(is_said, "no {text:?} in:\n{stdout}\n{stderr}");
        self
    }
}

fn workspace() -> &'static Path {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR"));
    tests.parent().expect("the package is in a workspace")
}

/// A test binary is `TARGET/PROFILE/deps/NAME`.
fn target_directory() -> PathBuf {
    let binary = env::current_exe().expect("the test binary has a path");
    let target = binary.ancestors().nth(3);
    target.expect("cargo built the test binary").to_owned()
}
