//! On a real pseudo-terminal, which util-linux's `script` provides.

use std::io::Read;
use std::process::{Command, Stdio};

use unicode_width::UnicodeWidthStr;

use super::*;
use crate::project::{Run, TERMINAL_SETTINGS};

fn on_terminal(project: &Project, columns: usize, arguments: &str) -> Command {
    let line = format!("stty rows 24 cols {columns} && exec \"$CARGO_CP\" {arguments}");
    let mut command = Command::new("script");
    command
        .args(["--quiet", "--return", "--command", &line, "/dev/null"])
        .current_dir(project.path(""))
        .envs([
            ("CARGO_CP", env!("CARGO_BIN_EXE_cargo-cp")),
            ("TERM", "xterm"),
            ("SHELL", "/bin/sh"),
        ])
        .stdin(Stdio::null());
    for variable in TERMINAL_SETTINGS {
        command.env_remove(variable);
    }
    command
}

#[test]
fn colour_follows_the_terminal_and_no_color() {
    let project = Project::with_lib(GAP);
    for arguments in ["check", "cases", "compare"] {
        let mut command = on_terminal(&project, 80, arguments);
        Run::of(&mut command).exits(0).prints("\x1b[1m");
        let plain = Run::of(command.env("NO_COLOR", "1")).prints("warning[gap]");
        assert!(!plain.stdout.contains('\x1b'), "{}", plain.stdout);
    }
}

#[test]
fn tables_fit_the_terminal_and_lose_nothing() {
    let project = study("next_date");
    for (arguments, text, count) in [("cases", "1584", 9), ("compare", "37*", 4)] {
        for columns in [30, 72] {
            let run = Run::of(on_terminal(&project, columns, arguments).env("NO_COLOR", "1"));
            let screen = run.exits(0).stdout;
            let mut lines = screen.split(['\r', '\n']);
            assert!(lines.all(|line| line.width() <= columns), "{screen}");
            assert_eq!(screen.matches(text).count(), count, "{screen}");
        }
    }
}

#[test]
fn long_work_redraws_one_line() {
    let project = ternary(20);
    let mut command = on_terminal(&project, 80, "cases model.pict --effort 1000000");
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut screen = [0; 160];
    let read = child.stdout.as_mut().unwrap().read_exact(&mut screen);
    // The terminal closes with `script`, which hangs up on the command.
    child.kill().unwrap();
    child.wait().unwrap();
    read.unwrap();
    let screen = String::from_utf8_lossy(&screen);
    assert_eq!(
        screen.matches("\rworking on model").count(),
        2,
        "{screen:?}"
    );
    assert!(!screen.contains('\n'), "{screen:?}");
}

#[test]
fn a_report_goes_to_a_file_instead() {
    let project = Project::with_lib(GAP);
    let run = Run::of(&mut on_terminal(&project, 80, "report")).exits(0);
    assert!(!run.prints("wrote cp-report.html").stdout.contains("<html"));
    assert!(
        project
            .read("cp-report.html")
            .starts_with("<!DOCTYPE html>")
    );
}
