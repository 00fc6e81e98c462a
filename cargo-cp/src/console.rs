//! Where a command's words go: data to stdout or `--output`, and all else to stderr.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use cp_lang::finding::Level;

use crate::diagnostic::Diagnostic;
use crate::discover::is_rust;
use crate::error::{Error, Result};
use crate::files;

#[derive(Default)]
pub struct Console {
    output: Option<PathBuf>,
    inputs: Vec<PathBuf>,
    /// Whether the data is Rust, and so may replace a Rust file.
    prints_rust: bool,
    /// Diagnostics that the command will print as its data.
    held: Option<Vec<Diagnostic>>,
    errors: usize,
    warnings: usize,
    notes: usize,
    failed: bool,
}

impl Console {
    pub fn new(output: Option<PathBuf>, prints_rust: bool) -> Self {
        let output = output.filter(|path| path != Path::new("-"));
        Self {
            output,
            prints_rust,
            ..Self::default()
        }
    }

    /// The file that `--output` names.
    pub fn output(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    /// For data that nobody reads in a terminal: names the file that it goes to instead.
    pub fn spare_terminal(&mut self, file: &str) {
        if self.output.is_none() && io::stdout().is_terminal() {
            self.output = Some(file.into());
        }
    }

    /// Keeps `--output` from replacing a file that the command reads.
    pub fn protect(&mut self, input: &Path) {
        self.inputs.push(files::identity(input));
    }

    /// Refuses an `--output` that would replace an input, or code with what is no code.
    pub fn check_output(&self) -> Result<()> {
        let problem = match &self.output {
            Some(path) if self.inputs.contains(&files::identity(path)) => {
                format!("{} is an input of this command", path.display())
            }
            Some(path) if !self.prints_rust && is_rust(path) && path.is_file() => {
                format!(
                    "{} is Rust source, and this command prints no Rust",
                    path.display()
                )
            }
            _ => return Ok(()),
        };
        Err(Error::new(problem).help("give `--output` another file"))
    }

    /// Writes all of a command's data, exactly as given. Call it once.
    pub fn emit(&self, data: &str) -> Result<()> {
        self.check_output()?;
        match &self.output {
            Some(path) => files::write_atomically(path, data),
            None => print(io::stdout().lock(), data),
        }
    }

    /// Like [`Self::emit`], for text whose colours only a terminal should get.
    pub fn emit_styled(&self, data: &str) -> Result<()> {
        match self.output {
            Some(_) => self.emit(&anstream::adapter::strip_str(data).to_string()),
            None => print(anstream::stdout().lock(), data),
        }
    }

    /// The columns that data should fit into, if there is a limit.
    pub fn width(&self) -> Option<usize> {
        if self.output.is_some() {
            return None;
        }
        let stated = std::env::var("COLUMNS")
            .ok()
            .and_then(|text| text.parse().ok());
        stated
            .filter(|&width| width > 0)
            .or_else(|| width_of(io::stdout()))
    }

    /// Prints a line on stderr.
    pub fn say(&self, line: impl std::fmt::Display) {
        // There is nowhere to report a failure of stderr.
        let _ = writeln!(anstream::stderr(), "{line}");
    }

    /// Prints a diagnostic on stderr. An error makes the exit status 1.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        match diagnostic.level {
            Level::Error => self.errors += 1,
            Level::Warning => self.warnings += 1,
            Level::Note => self.notes += 1,
        }
        match &mut self.held {
            Some(held) => held.push(diagnostic),
            None => self.say(diagnostic.render(width_of(io::stderr()))),
        }
    }

    /// Collects diagnostics from now on, instead of printing them.
    pub fn hold(&mut self) {
        self.held = Some(Vec::new());
    }

    /// Returns the collected diagnostics, and goes back to printing.
    pub fn release(&mut self) -> Vec<Diagnostic> {
        self.held.take().unwrap_or_default()
    }

    /// How many diagnostics of a level there have been.
    pub fn count(&self, level: Level) -> usize {
        match level {
            Level::Error => self.errors,
            Level::Warning => self.warnings,
            Level::Note => self.notes,
        }
    }

    /// Makes the exit status 1, for a finding that is no diagnostic.
    pub fn fail(&mut self) {
        self.failed = true;
    }

    pub fn has_failed(&self) -> bool {
        self.failed || self.errors > 0
    }
}

fn print(mut stream: impl Write, data: &str) -> Result<()> {
    match stream
        .write_all(data.as_bytes())
        .and_then(|()| stream.flush())
    {
        // A reader such as `head` has all it wants.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write to stdout: {error}")))
        }
        _ => Ok(()),
    }
}

/// The width of the terminal, if `stream` goes to one.
pub fn width_of(stream: impl IsTerminal) -> Option<usize> {
    let (width, _) = stream.is_terminal().then(terminal_size::terminal_size)??;
    Some(usize::from(width.0))
}

/// `1 case`, `2 cases`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
