//! What a draft must not run, and the sizes that it must bound.

use crate::project::Project;

#[test]
fn what_reaches_the_world_outside_is_left_out_with_the_reason() {
    let cases = [
        ("pub unsafe fn f(n: u8) -> u8 { n }", "it is `unsafe`"),
        (
            "use std::fs as disk; fn g(s: &str) -> bool { disk::remove_file(s).is_ok() } pub fn f(s: &str) -> bool { g(s) }",
            "files, through `std::fs::remove_file`",
        ),
        (
            "pub fn f(s: &str) -> bool { std::path::Path::new(s).exists() }",
            "files, through `exists`",
        ),
        (
            "pub fn f(s: &str) -> String { format!(\"{:?}\", std::process::Command::new(s).status()) }",
            "processes",
        ),
        (
            "pub fn f(s: &str) -> bool { std::net::TcpStream::connect(s).is_ok() }",
            "the network",
        ),
        (
            "pub fn f() -> bool { std::time::SystemTime::now() > std::time::UNIX_EPOCH }",
            "the clock",
        ),
        (
            "pub fn f(s: &str) -> bool { std::env::var(s).is_ok() }",
            "the environment",
        ),
        (
            "pub fn f(n: u8) -> u8 { n + rand::random::<u8>() }",
            "randomness",
        ),
        (
            "pub fn f(v: &[u8]) -> Vec<u8> { let s: std::collections::HashSet<u8> = v.iter().copied().collect(); s.into_iter().collect() }",
            "the order of a hash table",
        ),
        (
            "use std::sync::atomic::*; static N: AtomicU8 = AtomicU8::new(0); pub fn f() -> u8 { N.fetch_add(1, Ordering::SeqCst) }",
            "state in `N`",
        ),
        (
            "struct G(String); impl Drop for G { fn drop(&mut self) { let _ = std::fs::remove_file(&self.0); } } pub fn f(s: &str) -> usize { G(s.into()).0.len() }",
            "files",
        ),
        (
            "trait T { fn go(&self) -> u8; } struct A; impl T for A { fn go(&self) -> u8 { std::process::exit(1) } } pub fn f() -> u8 { let t: Box<dyn T> = Box::new(A); t.go() }",
            "processes",
        ),
        (
            "unsafe extern \"C\" { fn unlink(p: *const u8) -> i32; } pub fn f(s: &str) -> i32 { unsafe { unlink(s.as_ptr()) } }",
            "foreign code",
        ),
        (
            "macro_rules! wipe { ($p:expr) => { std::fs::remove_file($p).is_ok() } } pub fn f(s: &str) -> bool { wipe!(s) }",
            "files",
        ),
    ];
    for (source, reason) in cases {
        let project = Project::with_lib(source);
        project
            .run("draft demo::f -o tests/f.rs")
            .exits(1)
            .says("left out")
            .says(reason);
        assert!(!project.path("tests/f.rs").exists(), "{source}");
    }
}

#[test]
fn the_order_of_a_hash_table_is_seen_however_it_gets_out() {
    let source = r#"
        use std::collections::HashSet;
        pub fn a(v: Vec<u8>) -> Vec<u8> { v.into_iter().collect::<HashSet<_>>().into_iter().collect() }
        pub fn b(v: Vec<u8>) -> Vec<u8> { HashSet::<u8>::from_iter(v).into_iter().collect() }
        pub fn c(s: HashSet<u8>) -> Vec<u8> { Vec::from_iter(s) }
        pub fn d(s: HashSet<u8>) -> Vec<u8> { let mut v = vec![]; v.extend(s); v }
        pub fn e(s: HashSet<u8>) -> String { format!("{s:?}") }
        pub fn f(v: Vec<u8>) -> Vec<u8> { let mut s = HashSet::new(); v.into_iter().filter(|x| s.insert(*x)).collect() }"#;
    let run = Project::with_lib(source).run("draft demo").exits(0);
    run.says("drafted 1 of 6").prints("demo::f(v)");
}

#[test]
fn a_method_is_not_blamed_for_its_namesake() {
    let source = "
        pub struct Disk; impl Disk { pub fn size(&self) -> usize { std::fs::read(\"a\").unwrap().len() } }
        pub struct Text { pub text: String } impl Text { pub fn size(&self) -> usize { self.text.len() } }
        pub fn f(text: &Text) -> usize { text.size() }";
    Project::with_lib(source)
        .run("draft demo")
        .exits(0)
        .says("drafted 2 of 3");
}

#[test]
fn sizes_that_drive_allocations_loops_and_recursions_are_bounded() {
    let cases = [
        (
            "pub fn f(n: usize) -> usize { vec![0_u8; n * 2].len() }",
            "n <= 300",
        ),
        (
            "pub fn f(n: usize) -> usize { g(n + 1) } fn g(m: usize) -> usize { Vec::<u8>::with_capacity(m).len() }",
            "n <= 300",
        ),
        (
            "pub fn f(n: u64, m: u64) -> u64 { let mut s = 0; for a in 0..n { for b in 0..m { s += a * b } } s }",
            "m <= 40",
        ),
        ("pub fn f(n: u64) -> u64 { (1..=n).sum() }", "n <= 300"),
        (
            "pub fn f(mut n: u64) -> u64 { let mut s = 0; loop { if n == 0 { return s } n -= 1; s += 2 } }",
            "n <= 300",
        ),
        (
            "pub fn f(to: u32, step: u32) -> u32 { let mut at = 0; while at < to { at += step } at }",
            "step > 0",
        ),
        (
            "pub fn f(n: u64) -> u64 { if n < 2 { n } else { f(n - 1) + f(n - 2) } }",
            "n <= 16",
        ),
        (
            "pub fn f(width: usize) -> String { format!(\"{:width$}\", 1) }",
            "width <= 300",
        ),
        (
            "pub struct S { pub n: usize } pub fn f(s: &S) -> String { \"a\".repeat(s.n) }",
            "s.n <= 300",
        ),
        (
            "pub fn f(all: &[usize]) -> usize { all.iter().map(|&n| \"a\".repeat(n).len()).sum() }",
            "!all.iter().any(|&n| n > 40)",
        ),
    ];
    for (source, bound) in cases {
        let run = Project::with_lib(source).run("draft demo::f").exits(0);
        run.prints(&format!("#[assume({bound})]"));
    }
    let digits = "pub fn f(mut n: u64) -> u8 { let mut d = 0; while n > 0 { n /= 10; d += 1 } d }";
    let run = Project::with_lib(digits).run("draft demo").exits(0);
    assert!(!run.stdout.contains("#[assume"), "{}", run.stdout);
}
