//! A temporary folder to run `cargo-cp` in.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

pub const TERMINAL_SETTINGS: [&str; 4] = ["COLUMNS", "NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"];

pub struct Project(TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    /// Without progress lines, which depend on the machine's load.
    pub stderr: String,
}

impl Project {
    /// A folder that is no Cargo project.
    pub fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// The package `demo`, with `source` as its `src/lib.rs`.
    pub fn with_lib(source: &str) -> Self {
        let project = Self::empty();
        project.write(
            "Cargo.toml",
            "[package]\nname = \"demo\"\nedition = \"2024\"\n",
        );
        project.write("src/lib.rs", source);
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `cargo cp ARGUMENTS`, which are split at spaces, free of the caller's terminal settings.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-cp"));
        command
            .arg("cp")
            .args(arguments.split_whitespace())
            .current_dir(self.0.path());
        for variable in TERMINAL_SETTINGS {
            command.env_remove(variable);
        }
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        Self {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: stderr
                .split_inclusive('\n')
                .filter(|line| !line.starts_with("working on "))
                .collect(),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that stderr holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "no {text:?} in:\n{}",
            self.stderr
        );
        self
    }

    /// Asserts that stdout holds `text`.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text),
            "no {text:?} in:\n{}",
            self.stdout
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// The text of one field in each object of an array.
#[track_caller]
pub fn field<'a>(objects: &'a serde_json::Value, name: &str) -> Vec<&'a str> {
    objects
        .as_array()
        .unwrap()
        .iter()
        .map(|object| object[name].as_str().unwrap())
        .collect()
}
