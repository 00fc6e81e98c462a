use std::ffi::OsString;
use std::fs::{self, File};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

use super::disk::MIN_FILE_BYTES;
use super::*;

const LISTS: &str = "fn f(#[values(1, 2, 3)] a: u8, #[values(true, false)] b: bool) {}";

fn declare(arguments: &str, item: &str) -> Declaration {
    let parsed = cp_lang::syntax::parse(arguments.parse().unwrap(), item.parse().unwrap());
    assert_eq!(parsed.findings, [], "{item}");
    parsed.declaration
}

/// A compiler or an editor: its memory, and its view of a cache directory.
struct Process(Mutex<Memory>, Disk);

impl Process {
    fn new(directory: &Path) -> Self {
        let disk = Disk::new(directory.to_owned(), DISK_BYTES);
        Self(Mutex::new(Memory::new(MEMORY_BYTES)), disk)
    }

    /// The outcome, and whether it was a hit.
    fn expand(&self, arguments: &str, item: &str) -> (Outcome, bool) {
        let (mut declaration, mut is_hit) = (declare(arguments, item), true);
        let (outcome, _) = look_up(&self.0, Some(&self.1), &mut declaration, false, |spec| {
            is_hit = false;
            crate::solving::generate(spec)
        });
        (outcome, is_hit)
    }
}

fn files(directory: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(directory).unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

fn age(path: &Path, hours: u64) {
    let time = SystemTime::now() - Duration::from_secs(hours * 3600);
    let file = File::options().write(true).open(path).unwrap();
    file.set_modified(time).unwrap();
}

#[test]
fn the_body_layout_and_descriptions_are_no_part_of_the_key() {
    let directory = TempDir::new().unwrap();
    let (first, is_hit) = Process::new(directory.path()).expand("", LISTS);
    assert!(!is_hit && first.suite.is_some());
    let edited = "\n\n/// Docs.\nfn f(\n#[values(1,2,/* c */ 3,)] a:u8,
        #[values(/** Yes. */ true, false)] b: bool,) { assert!(a > 0 || b); }";
    let second = Process::new(directory.path()).expand("pairwise", edited);
    assert_eq!(second, (first, true));
}

#[test]
fn all_that_shapes_a_suite_is_part_of_the_key() {
    let item =
        "#[given(MAX = 9)] #[define(big = n > 5)] #[assume(n < MAX)] #[exclude(c.x && a.one)]
        #[combine(a, c)] #[category(#[partial] c { #[base] x: big, #[when(p)] y: n == 1, z: _ })]
        fn f(n: u8, #[values(#[property(p)] one = 1, #[weight(2)] two = 2)] a: u8) {}";
    let edits = [
        ("MAX = 9", "MAX = 8"),
        ("n > 5", "n > 4"),
        ("n < MAX", "n <= MAX"),
        ("c.x && a.one", "c.x || a.one"),
        ("#[combine(a, c)]", ""),
        ("#[partial]", ""),
        ("#[partial]", "#[partial] #[when(p)]"),
        ("#[base]", ""),
        ("#[base]", "#[single]"),
        ("#[base]", "#[error]"),
        ("#[base]", "#[error(combined)]"),
        ("when(p)", "when(!p)"),
        ("n == 1", "n == 2"),
        ("z: _", "w: _"),
        ("n: u8", "n: i8"),
        ("n: u8", "#[env] n: u8"),
        ("property(p)", "property(q)"),
        ("weight(2)", "weight(3)"),
        ("two = 2", "two = 3"),
    ];
    let options = "three_way;base_choice;generator = ipog;effort = 2;seed = 1;inputs = boundaries;budget = 3;max_cases = 5;";
    let edited = edits.map(|(old, new)| declare("", &item.replace(old, new)));
    let optioned = options.split(';').map(|option| declare(option, item));
    let mut keys = std::collections::BTreeSet::new();
    for declaration in edited.into_iter().chain(optioned) {
        let key = key_of(&declaration);
        assert!(key.contains(env!("CARGO_PKG_VERSION")));
        assert!(keys.insert(key.clone()), "twice: {key}");
    }
}

#[test]
fn memory_serves_when_the_directory_is_gone() {
    let directory = TempDir::new().unwrap();
    let (writer, reader) = (
        Process::new(directory.path()),
        Process::new(directory.path()),
    );
    let (outcome, _) = writer.expand("", LISTS);
    reader.expand("", LISTS);
    directory.close().unwrap();
    assert_eq!(writer.expand("", LISTS), (outcome.clone(), true));
    assert_eq!(reader.expand("", LISTS), (outcome, true));
}

#[test]
fn a_warning_survives_a_hit() {
    let item = "#[exclude(a.two)] fn f(#[values(one = 1, two = 2)] a: u8) {}";
    let directory = TempDir::new().unwrap();
    let process = Process::new(directory.path());
    let (outcome, _) = process.expand("", item);
    assert!(outcome.suite.is_some() && !outcome.findings.is_empty());
    assert_eq!(process.expand("", item), (outcome.clone(), true));
    let next = Process::new(directory.path());
    assert_eq!(next.expand("", item), (outcome, true));
}

#[test]
fn a_failure_is_not_kept_for_the_next_build() {
    let directory = TempDir::new().unwrap();
    let (outcome, _) = Process::new(directory.path()).expand("max_cases = 2", LISTS);
    assert_eq!(outcome.suite, None);
    assert!(files(directory.path()).is_empty());
}

#[test]
fn a_damaged_or_foreign_file_is_replaced() {
    let (directory, other) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    let (outcome, _) = Process::new(directory.path()).expand("", LISTS);
    Process::new(other.path()).expand("each_choice", LISTS);
    let file = &files(directory.path())[0];
    let good = fs::read(file).unwrap();
    let foreign = fs::read(&files(other.path())[0]).unwrap();
    let longer = [&good[..], b"\n"].concat();
    for content in [&[][..], &good[..good.len() - 1], &longer, &foreign, b"{}"] {
        fs::write(file, content).unwrap();
        let again = Process::new(directory.path()).expand("", LISTS);
        assert_eq!(again, (outcome.clone(), false));
        assert_eq!(fs::read(file).unwrap(), good);
    }
    let (disk, key) = (
        Process::new(directory.path()).1,
        key_of(&declare("", LISTS)),
    );
    assert!(disk.read(&key).is_some());
    for position in 0..good.len() {
        let mut flipped = good.clone();
        flipped[position] ^= 1;
        fs::write(file, flipped).unwrap();
        assert_eq!(disk.read(&key), None, "byte {position}");
    }
}

/// Permissions do not stop root, so things of the wrong kind stand in the way too.
#[test]
fn a_cache_that_cannot_be_written_only_costs_time() {
    let root = TempDir::new().unwrap();
    let [occupied, read_only, a_file, cleaned] =
        ["occupied", "read-only", "file", "cleaned/cp-cache"].map(|name| root.path().join(name));
    let (outcome, _) = Process::new(&occupied).expand("", LISTS);
    let entry = files(&occupied).remove(0);
    fs::remove_file(&entry).unwrap();
    fs::create_dir(&entry).unwrap();
    fs::create_dir(&read_only).unwrap();
    let mut permissions = fs::metadata(&read_only).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&read_only, permissions).unwrap();
    fs::write(&a_file, "mine").unwrap();
    for directory in [&occupied, &read_only, &a_file, &cleaned] {
        let again = Process::new(directory).expand("", LISTS);
        assert_eq!(again, (outcome.clone(), false));
    }
    assert_eq!(files(&occupied), [entry]);
    assert_eq!(fs::read(a_file).unwrap(), b"mine");
    assert!(!root.path().join("cleaned").exists());
}

#[test]
fn parallel_writers_never_show_a_partial_file() {
    let directory = TempDir::new().unwrap();
    let value = |writer: u8| vec![writer; 20_000 + usize::from(writer)];
    std::thread::scope(|scope| {
        for writer in 0..4 {
            let disk = Process::new(directory.path()).1;
            scope.spawn(move || {
                for _ in 0..100 {
                    disk.write("key", &value(writer));
                    let read = disk.read("key").expect("some writer's whole file");
                    assert!(read == value(read[0]));
                }
            });
        }
    });
    assert_eq!(files(directory.path()).len(), 1);
}

#[test]
fn the_directory_keeps_what_was_used_last_within_its_limit() {
    let directory = TempDir::new().unwrap();
    let open = || Disk::new(directory.path().to_owned(), 16 * MIN_FILE_BYTES);
    let [draft, notes] = ["0123456789abcdef.7-0", "notes.txt"].map(|it| directory.path().join(it));
    fs::write(&draft, "left by a killed compiler").unwrap();
    fs::write(&notes, "not ours").unwrap();
    let editor = open();
    editor.write("used", b"value");
    editor.write("unused", b"value");
    for round in 0..60 {
        files(directory.path()).iter().for_each(|file| {
            let modified = fs::metadata(file).unwrap().modified().unwrap();
            age(
                file,
                modified.elapsed().unwrap_or_default().as_secs() / 3600 + 2,
            );
        });
        assert!(editor.read("used").is_some(), "round {round}");
        let writer = if round < 30 { &editor } else { &open() };
        writer.write(&round.to_string(), b"value");
        assert!(files(directory.path()).len() <= 16 + 1, "round {round}");
    }
    assert!(editor.read("59").is_some() && editor.read("unused").is_none());
    assert!(notes.exists() && !draft.exists());
    editor.write("huge", &vec![0; 9 * MIN_FILE_BYTES as usize]);
    assert!(editor.read("huge").is_none() && editor.read("used").is_some());
}

#[test]
fn memory_keeps_what_was_used_last_within_its_limit() {
    let mut memory = Memory::new(100);
    memory.insert("used".into(), vec![1; 16]);
    for key in 1000..1100 {
        memory.insert(key.to_string(), vec![0; 16]);
        assert!(memory.get("used").is_some());
    }
    assert_eq!(memory.entries.len(), 5);
    assert!(memory.get("1096").is_some() && memory.get("1095").is_none());
}

#[test]
fn builds_and_editors_share_one_directory() {
    let root = TempDir::new().unwrap();
    let target = root.path().join("any name");
    for profile in [
        "debug",
        "release",
        "thumbv8m.main-none-eabi/debug",
        "board/debug",
    ] {
        fs::create_dir_all(target.join(profile).join(".fingerprint")).unwrap();
    }
    let find = |output: &str, more: &[&str], engine: &Path| {
        let mut arguments: Vec<OsString> = more.iter().map(Into::into).collect();
        if !output.is_empty() {
            arguments.extend(["--out-dir".into(), target.join(output).into()]);
        }
        location::find(&arguments, engine)
    };
    let (expected, stale) = (Some(target.join("cp-cache")), Path::new(env!("OUT_DIR")));
    assert_eq!(find("debug/deps", &[], stale), expected);
    assert_eq!(find("release/examples", &[], stale), expected);
    let platform = ["--target", "thumbv8m.main-none-eabi"];
    let output = "thumbv8m.main-none-eabi/debug/deps";
    assert_eq!(find(output, &platform, stale), expected);
    let platform = ["--target", "specs/board.json"];
    assert_eq!(find("board/debug/deps", &platform, stale), expected);
    let engine = target.join("debug/build/cp-engine-0/out");
    assert_eq!(find("", &["proc-macro-srv"], &engine), expected);
}

#[test]
#[cfg(feature = "z3")]
fn extreme_values_come_back_from_the_cache() {
    let item = "#[category(
        a { least: a == i128::MIN, other: _ },
        b { most: b == u128::MAX, other: _ },
        c { nan: c.0.is_nan(), zero: c.0 == 0.0 && c.0.is_sign_negative(), other: _ },
        d { odd: d == \"é\\n\\0\", other: _ },
        e { inner: e == Some(None), last: e == Some(Some(char::MAX)), none: e.is_none() },
    )] fn f(a: i128, b: u128, c: (f64, bool), d: &str, e: Option<Option<char>>) {}";
    let directory = TempDir::new().unwrap();
    let (first, _) = Process::new(directory.path()).expand("", item);
    assert!(
        first.suite.is_some() && first.findings.len() == 1,
        "{first:?}"
    );
    assert_eq!(
        Process::new(directory.path()).expand("", item),
        (first, true)
    );
}

#[test]
fn only_a_definition_that_is_reached_renews_a_suite() {
    let (directory, package) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    let root = package.path().join("lib.rs");
    // Whether it was solved, and whether it was so much as translated.
    let expand = |source: &str| {
        fs::write(&root, source).unwrap();
        let item =
            "#[category(c { a: n > LOW + HIGH && is_odd(n) && n != PICKED, b: _ })] fn f(n: u8) {}";
        let around = |_: &_| Definitions::new(Reader::in_module(None, &root, &[]));
        let mut declaration =
            cp_lang::syntax::parse_in(Default::default(), item.parse().unwrap(), &around)
                .declaration;
        let (process, mut is_solved) = (Process::new(directory.path()), false);
        let (outcome, own_code) = look_up(
            &process.0,
            Some(&process.1),
            &mut declaration,
            false,
            |spec| {
                is_solved = true;
                crate::solving::generate(spec)
            },
        );
        assert!(outcome.suite.is_some(), "{outcome:?}");
        assert!(own_code.confirmations.contains("LOW"));
        (is_solved, declaration.definitions.is_open())
    };
    let mut source =
        "const LOW: u8 = 3; const HIGH: u8 = 9; const OTHER: u8 = 0; use LOW as PICKED;
        fn is_odd(n: u8) -> bool { n % 2 == 1 } fn other() { 1; }"
            .to_owned();
    assert_eq!(expand(&source), (true, true));
    for (old, new, expected) in [
        ("", "", (false, false)),
        ("{ 1; }", "{\n 2;\n }", (false, false)),
        ("OTHER: u8 = 0", "OTHER: u8 = 1", (false, true)),
        ("n % 2 == 1", "n % 2 == 1 /* odd */", (false, true)),
        ("n % 2 == 1", "n % 2 != 0", (true, true)),
        ("LOW: u8 = 3", "LOW: u8 = 4", (true, true)),
        ("LOW as", "HIGH as", (true, true)),
    ] {
        source = source.replacen(old, new, 1);
        assert_eq!(expand(&source), expected, "{new}");
    }
}
