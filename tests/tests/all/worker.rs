//! The Z3 worker process, in real builds.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use cp_tests::{Project, Run};

const ENDLESS: &str = "#[cp_runtime::cp_test(timeout = 600)] #[assume(a > 0 && b > 0 && c > 0)]
    #[category(cubes { sum: a * a * a + b * b * b == c * c * c, other: _ })]
    fn fermat(a: u128, b: u128, c: u128) { let _ = (a, b, c); }";

struct Worker {
    id: String,
    parent: String,
    ticks: u64,
}

/// The live workers of the compilers that run in `directory`.
fn workers(directory: &Path) -> Vec<Worker> {
    let read = |process: PathBuf| {
        let status = fs::read_to_string(process.join("stat")).ok()?;
        let (id, rest) = status.split_once(" (cp-z3-worker) ")?;
        let fields: Vec<&str> = rest.split(' ').collect();
        (fs::read_link(process.join("cwd")).ok()? == directory).then(|| Worker {
            id: id.to_owned(),
            parent: fields[1].to_owned(),
            ticks: fields[11].parse().unwrap(),
        })
    };
    let processes = fs::read_dir("/proc").unwrap().flatten();
    processes.filter_map(|entry| read(entry.path())).collect()
}

/// Builds a specification that Z3 cannot decide, and calls `meddle` once Z3 is deep in thought.
fn meddled_with(name: &str, meddle: impl Fn(&Worker)) -> (Project, Run) {
    let project = Project::new(name, "2024");
    project.write("src/lib.rs", ENDLESS);
    let run = thread::scope(|scope| {
        let build = scope.spawn(|| project.cargo("test --lib --message-format=short"));
        while !build.is_finished() {
            let running = workers(&project.root);
            running.iter().filter(|it| it.ticks > 50).for_each(&meddle);
            thread::sleep(Duration::from_millis(50));
        }
        build.join().unwrap()
    });
    (project, run.fails())
}

fn kill(signal: &str, process: &str) {
    let mut kill = Command::new("sh");
    kill.args(["-c", &format!("kill -{signal} {process}")]);
    kill.stderr(Stdio::null()).status().unwrap();
}

#[test]
fn a_crash_of_z3_is_one_error_that_names_the_choice() {
    let (project, run) = meddled_with("crashed", |worker| kill("KILL", &worker.id));
    let [(line, error)] = <[_; 1]>::try_from(run.errors()).unwrap();
    assert_eq!(line, 2);
    assert!(error.contains("satisfies `cubes.sum`"), "{error}");
    assert!(error.contains("Z3 ended with signal: 9"), "{error}");
    assert!(workers(&project.root).is_empty());
}

#[test]
fn a_busy_worker_ends_with_its_compiler() {
    let (project, run) = meddled_with("orphaned", |worker| kill("KILL", &worker.parent));
    run.says("SIGKILL");
    let has_ended = |_| {
        thread::sleep(Duration::from_millis(100));
        workers(&project.root).is_empty()
    };
    assert!((0..100).any(has_ended));
}

/// Builds and runs `source`. Gives the names of the programs that loaded Z3, one for each process.
fn users_of_z3(project: &Project, source: &str) -> Vec<String> {
    let logs = project.root.join("loader");
    let _ = fs::remove_dir_all(&logs);
    fs::create_dir(&logs).unwrap();
    project.write("src/lib.rs", source);
    let mut cargo = project.command(env!("CARGO"));
    cargo.env("LD_DEBUG", "libs");
    cargo.env("LD_DEBUG_OUTPUT", logs.join("log"));
    Run::of(cargo.args(["test", "--lib"])).succeeds();
    let user = |log: fs::DirEntry| {
        let log = fs::read_to_string(log.path()).unwrap();
        let (_, program) = log.rsplit_once("initialize program: ")?;
        let name = program.lines().next()?.rsplit('/').next()?;
        log.contains("find library=libz3").then(|| name.to_owned())
    };
    let logs = fs::read_dir(logs).unwrap().flatten();
    logs.filter_map(user).collect()
}

#[test]
fn only_an_unsolved_specification_starts_a_worker() {
    let project = Project::new("starts", "2024");
    project
        .write("src/lib.rs", "")
        .cargo("test --lib")
        .succeeds();
    // A seed that no earlier run has left in the cache.
    let seed = std::time::UNIX_EPOCH.elapsed().unwrap().as_nanos();
    let solved = |body: &str| {
        let function = |name| {
            format!(
                "#[cp_runtime::cp_test(seed = {seed})]
                #[category(sum {{ odd: a * 7 + b * 13 == 100_003 && a > b + 900, other: _ }})]
                fn {name}(a: u32, b: u32) {{ {body} }}"
            )
        };
        function("first") + &function("second")
    };
    let first = users_of_z3(&project, &solved("let _ = (a, b);"));
    assert_eq!(first, ["cp-z3-worker"]);
    assert!(users_of_z3(&project, &solved("let _ = (b, a);")).is_empty());

    let lists = format!(
        "#[cp_runtime::cp_test(seed = {seed})] #[exclude(a.1 && b.2)]
        fn lists(#[values(1, 2)] a: u8, #[values(1, 2)] b: u8) {{ assert!(a >= b); }}"
    );
    assert!(users_of_z3(&project, &lists).is_empty());

    let suites = Path::new(env!("CARGO_MANIFEST_DIR")).join("cp-suites");
    std::os::unix::fs::symlink(suites, project.root.join("cp-suites")).unwrap();
    assert!(users_of_z3(&project, include_str!("version_1.rs")).is_empty());
}
