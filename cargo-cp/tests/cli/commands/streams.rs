//! Pipes, files and exit statuses.

use std::io::{self, BufRead, BufReader};
use std::process::Stdio;

use super::*;
use crate::project::Run;

const COMMANDS: [&str; 5] = ["check", "cases", "compare", "explain small", "report"];

#[test]
fn a_closed_pipe_is_no_failure() {
    let project = Project::with_lib(GAP);
    for arguments in
        COMMANDS
            .into_iter()
            .chain(["check --format json", "completions bash", "--help"])
    {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let mut command = project.command(arguments);
        command.stdout(writer.try_clone().unwrap()).stderr(writer);
        assert_eq!(command.status().unwrap().code(), Some(0), "{arguments}");
    }
}

#[test]
fn findings_exit_with_1_and_misuse_with_2() {
    let project = Project::with_lib(OVERLAP);
    for command in COMMANDS {
        project.run(command).exits(1).says("error[overlap]");
        for (misuse, message) in [
            ("--strength 0", "--strength"),
            ("--criterion pairwse", "pairwise"),
            ("--test overlap", "`overlaps`"),
            ("src/missing.rs", "missing.rs"),
        ] {
            let run = project.run(&format!("{command} {misuse}")).exits(2);
            assert_eq!(run.says(message).stdout, "");
        }
    }
}

#[test]
fn output_goes_to_a_file_but_never_over_an_input() {
    let project = Project::with_lib(GAP);
    let shown = project.run("cases").stdout;
    assert_eq!(project.run("cases --output out.txt").exits(0).stdout, "");
    assert_eq!(project.read("out.txt"), shown);
    for command in COMMANDS {
        let run = project.run(&format!("{command} --output src/lib.rs"));
        run.exits(2).says("is an input of this command");
    }
    assert_eq!(project.read("src/lib.rs"), GAP);
    project.write("src/other.rs", "// mine");
    let run = project.run("cases --output src/other.rs");
    run.exits(2).says("prints no Rust");
    assert_eq!(project.read("src/other.rs"), "// mine");
    let run = project.run("report --output absent/report.html");
    run.exits(2).says("its folder does not exist");
}

#[test]
fn a_pipe_gets_colour_only_on_request() {
    let project = Project::with_lib(GAP);
    let has_colour = |run: Run| [run.stdout, run.stderr].map(|text| text.contains('\x1b'));
    assert_eq!(has_colour(project.run("cases")), [false; 2]);
    let forced = Run::of(project.command("cases").env("CLICOLOR_FORCE", "1"));
    assert_eq!(has_colour(forced), [true; 2]);
}

#[test]
fn long_work_logs_its_progress() {
    let project = ternary(20);
    let mut command = project.command("cases model.pict --effort 1000000");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let line = BufReader::new(child.stderr.take().unwrap()).lines().next();
    child.kill().unwrap();
    child.wait().unwrap();
    let line = line.unwrap().unwrap();
    assert!(line.starts_with("working on model"), "{line}");
}

#[test]
fn completions_know_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let run = Project::empty()
            .run(&format!("completions {shell}"))
            .exits(0);
        run.prints("cargo-cp").prints("explain").prints("criterion");
    }
}
