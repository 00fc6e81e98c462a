use crate::project::{Project, field};

fn test(name: &str) -> String {
    format!("#[cp_test]\nfn {name}(#[values(1, 2)] a: u8) {{}}\n")
}

#[track_caller]
fn names(project: &Project, arguments: &str) -> Vec<String> {
    let json = project
        .run(&format!("check --format json {arguments}"))
        .exits(0)
        .json();
    field(&json["specifications"], "name")
        .into_iter()
        .map(str::to_owned)
        .collect()
}

fn nested() -> Project {
    let project = Project::with_lib(&format!(
        "mod a; pub(crate) mod inline {{ mod deep; {} }} #[path = \"odd/place.rs\"] mod moved; include!(\"more.rs\");",
        test("one")
    ));
    project
        .write("src/a.rs", "#[cfg(test)] mod b;")
        .write("src/a/b/mod.rs", test("two"))
        .write("src/inline/deep.rs", test("three"))
        .write("src/odd/place.rs", "mod beside;")
        .write("src/odd/beside.rs", test("four"))
        .write("src/more.rs", test("five"))
        .write("tests/outer.rs", test("two"));
    project
}

#[test]
fn follows_modules_as_the_compiler_does() {
    let all = [
        "inline::one",
        "a::b::two",
        "inline::deep::three",
        "moved::beside::four",
        "five",
        "two",
    ];
    assert_eq!(names(&nested(), ""), all);
}

#[test]
fn a_file_or_folder_keeps_its_module_path_and_is_read_once() {
    let project = nested();
    assert_eq!(names(&project, "src/a.rs"), ["a::b::two"]);
    assert_eq!(
        names(&project, "src/odd src/odd/beside.rs"),
        ["moved::beside::four"]
    );
}

#[test]
fn selects_by_function_module_or_target() {
    let project = nested();
    assert_eq!(names(&project, "--test two"), ["a::b::two", "two"]);
    assert_eq!(
        names(&project, "--test outer::two --test five"),
        ["five", "two"]
    );
    assert_eq!(
        names(&project, "--test inline"),
        ["inline::one", "inline::deep::three"]
    );
    project
        .run("check --test thre")
        .exits(2)
        .says("did you mean `three`?");
}

#[test]
fn reads_every_member_of_a_workspace_from_any_folder() {
    let project = Project::empty();
    project.write("Cargo.toml", "[workspace]\nmembers = [\"x\", \"y\"]\n");
    for name in ["x", "y"] {
        project
            .write(
                &format!("{name}/Cargo.toml"),
                format!("[package]\nname = \"{name}\"\n"),
            )
            .write(&format!("{name}/src/lib.rs"), test(name));
    }
    let mut command = project.command("check");
    crate::project::Run::of(command.current_dir(project.path("y/src")))
        .exits(0)
        .says("checked 2 specifications");
}

#[test]
fn knows_the_attribute_by_any_name() {
    let project = Project::with_lib(
        "pub use cp_runtime::cp_test as test;
        mod other;
        #[::cp_runtime::cp_test] fn qualified(#[values(1)] a: u8) {}
        #[cfg_attr(test, allow(unused), cp_test(each_choice))] fn conditional(#[values(1)] a: u8) {}
        #[cfg_attr(feature = \"slow\", cp_test)] fn off_by_default(#[values(1)] a: u8) {}",
    );
    project.write(
        "src/other.rs",
        "#[crate::test] fn renamed(#[values(1)] a: u8) {} #[test] fn plain() {}",
    );
    assert_eq!(
        names(&project, ""),
        [
            "qualified",
            "conditional",
            "off_by_default",
            "other::renamed"
        ]
    );
}

#[test]
fn cfg_attr_follows_the_default_features() {
    let project = Project::with_lib(
        "#[cfg_attr(not(feature = \"slow\"), cp_test(each_choice))]
        #[cfg_attr(feature = \"slow\", cp_test(all_combinations))]
        fn f(#[values(1, 2)] a: u8, #[values(1, 2)] b: u8) {}",
    );
    let cases = || project.run("check --format json").json()["specifications"][0]["cases"].clone();
    assert_eq!(cases(), 2);
    project.write(
        "Cargo.toml",
        project.read("Cargo.toml") + "[features]\ndefault = [\"slow\"]\nslow = []\n",
    );
    assert_eq!(cases(), 4);
    project.run("check").says("off in a plain `cargo test`");
}

#[test]
fn says_what_it_could_not_read() {
    let project = Project::with_lib(&format!(
        "mod broken; mod absent;
        macro_rules! make {{ ($n:ident) => {{ #[cp_test] fn $n(#[auto] a: u8) {{}} }} }}
        shared! {{ #[category(a {{ x: a, y: _ }})] fn completed_by_the_macro(a) {{}} }}
        fn outer() {{ {} }}
        #[category(a {{ x: a, y: _ }})] fn forgotten(a: bool) {{}}
        {}",
        test("inner"),
        test("good"),
    ));
    project
        .write("src/broken.rs", "fn f() { (")
        .write("src/stray.rs", test("stray"));
    project
        .run("check")
        .exits(1)
        .says("inside `macro_rules!`")
        .says("inside another item")
        .says("categories but no `#[cp_test]`")
        .says("src/broken.rs:1:")
        .says("the file for this was not found")
        .says("such as src/stray.rs")
        .says("checked 1 specification: 1 error, 4 warnings, 1 note");
}

#[test]
fn a_file_as_people_save_it_reads_like_a_clean_one() {
    let project = Project::empty();
    let source = format!("\u{FEFF}#!/usr/bin/env 'x\n/// Größe\n{}", test("f"));
    project.write("loose.rs", source.replace('\n', "\r\n"));
    let json = project.run("check loose.rs --format json").exits(0).json();
    let location = &json["specifications"][0]["location"];
    assert_eq!([&location["line"], &location["column"]], [4, 4]);
}

#[test]
fn nothing_to_read_is_misuse() {
    Project::empty().run("check").exits(2).says("no Cargo.toml");
    Project::empty()
        .run("check absent.rs")
        .exits(2)
        .says("no such file");
    Project::with_lib("")
        .run("check")
        .exits(2)
        .says("no specification was found");
}
