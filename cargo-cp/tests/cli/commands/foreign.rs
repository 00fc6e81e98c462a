//! Every command on each of the five other formats.

use super::*;
use crate::project::{Run, field};

/// No valid frame holds all of `conflict`.
fn assert_every_command_works(file: &str, conflict: [&str; 2]) {
    let project = Project::empty();
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/formats/fixtures");
    for entry in fs::read_dir(fixtures).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), project.path("").join(entry.file_name())).unwrap();
    }
    let run = |command: &str| project.run(&format!("{command} {file}")).exits(0);
    let json =
        |command: &str| run(&format!("{command} --format json")).json()["specifications"][0].take();

    let suite = json("cases");
    let count = field(&suite["cases"], "name").len();
    assert_eq!(suite["coverage"]["covered"], suite["coverage"]["required"]);
    assert_eq!(json("check")["cases"], count);
    for format in ["csv", "tsv"] {
        let rows = run(&format!("cases --format {format}")).stdout;
        assert_eq!(rows.lines().count(), count + 1, "{rows}");
    }
    assert_eq!(run("cases").stdout.lines().count(), count + 3);
    run("cases --format melba").prints("Category 1 - ");
    run("import").prints("#[cp_test");

    let criteria = json("compare")["criteria"].take();
    let current = criteria
        .as_array()
        .unwrap()
        .iter()
        .find(|row| row["current"] == true);
    assert_eq!(current.unwrap()["sizes"]["search"]["cases"], count);

    let explain =
        |choices: &[&str]| Run::of(project.command("explain").arg(file).args(choices)).exits(0);
    explain(&conflict)
        .prints("no valid frame holds")
        .prints(&format!("({}", file.split('.').next().unwrap()));
    for choice in conflict {
        explain(&[choice]).prints("is possible");
    }

    let page = run("report").prints("data-pairs=").stdout;
    assert_eq!(page.matches("<tr data-frame=").count(), count);
}

#[test]
fn pict() {
    assert_every_command_works("printer.pict", ["Paper size=Letter", "Größe=-1"]);
}

#[test]
fn acts() {
    assert_every_command_works("cluster.acts", ["Storage.memory", "Encrypted.true"]);
}

#[test]
fn acts_xml() {
    assert_every_command_works("cluster.xml", ["Storage.memory", "Encrypted.true"]);
}

#[test]
fn casa() {
    assert_every_command_works("switches.model", ["p0=0", "p1=0"]);
}

#[test]
fn tsl() {
    assert_every_command_works("copy.tsl", ["a folder", "block size - 1"]);
}

#[test]
fn melba() {
    assert_every_command_works("parcel.melba", ["Zone.Home", "Not insured"]);
}

#[test]
fn a_constraint_is_quoted_as_its_author_wrote_it() {
    let project = Project::empty();
    project.write(
        "m.txt",
        "A: 1, 2, 3\nB: x, y\nIF [A] = 1\n  THEN [B] = \"x\";\n",
    );
    let run = project.run("explain m.txt A=1 B=y").exits(0);
    run.prints("the constraint `IF [A] = 1 THEN [B] = \"x\";` holds (m.txt:3)");
    let page = project.run("report m.txt").exits(0).stdout;
    // In the tree, and as the pair's reason.
    assert_eq!(
        page.matches("IF [A] = 1 THEN [B] = &quot;x&quot;").count(),
        2
    );
}
