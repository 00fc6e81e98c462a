//! What becomes of a worker that is too slow, too large or killed.

use std::process::Command;

use cp_ir::term::{Domain, Range};
use cp_ir::value::IntType;

use super::worker::Worker;
use super::*;

/// No two positive cubes add up to a cube, which no solver can prove.
fn ask_fermat(client: &mut Client) -> String {
    let mut terms = Terms::default();
    let range = Range::new(1, Range::of(IntType::U32).high);
    let variables = [(); 3].map(|()| terms.declare(Domain::Integer(range)));
    let [a, b, c] = variables.map(|variable| {
        let side = terms.make(Op::Variable(variable), Vec::new());
        let square = terms.make(Op::Multiply, vec![side, side]);
        terms.make(Op::Multiply, vec![square, side])
    });
    let sum = terms.make(Op::Add, vec![a, b]);
    let fact = terms.make(Op::Equal, vec![sum, c]);
    match decide(&terms, &[fact], &variables, None, client) {
        Ok(_) => panic!("Z3 decided it"),
        Err(Unknown(reason)) => reason,
    }
}

/// A client whose worker is running, and the worker's process id.
fn started(timeout: Duration) -> (Client, u32) {
    set_worker_program(cp_worker::command);
    let (mut client, worker) = (
        Client::new(timeout),
        Worker::start(cp_worker::command()).unwrap(),
    );
    let id = worker.process.id();
    client.worker = Some((worker, Default::default()));
    (client, id)
}

#[cfg(unix)]
fn signal(name: &str, process: u32) -> bool {
    let script = format!("kill -{name} {process} 2>/dev/null");
    Command::new("sh")
        .args(["-c", &script])
        .status()
        .unwrap()
        .success()
}

#[test]
#[cfg(unix)]
fn a_worker_that_never_answers_is_killed() {
    let (mut client, id) = started(Duration::from_millis(200));
    assert!(signal("STOP", id));
    assert_eq!(ask_fermat(&mut client), "no answer within 200ms");
    assert!(!signal("0", id) && client.worker.is_none());
}

#[test]
#[cfg(unix)]
fn a_crash_is_a_reason() {
    let (mut client, id) = started(Duration::from_secs(60));
    assert!(signal("KILL", id));
    assert_eq!(ask_fermat(&mut client), "Z3 ended with signal: 9 (SIGKILL)");
}

#[test]
fn the_memory_limit_ends_the_worker() {
    let (mut client, _) = started(Duration::from_secs(60));
    client.memory_megabytes = 1;
    assert_eq!(ask_fermat(&mut client), "no answer within 1 MB of memory");
    assert!(client.worker.is_none());
}

#[test]
#[cfg(unix)]
fn a_worker_that_cannot_start_is_quoted() {
    let mut broken = Command::new("sh");
    broken.args(["-c", "echo libz3.so: not found >&2; exit 127"]);
    let reason = Worker::start(broken).err().unwrap();
    assert_eq!(
        reason,
        "`sh` ended with exit status: 127, saying \"libz3.so: not found\""
    );
    let reason = Worker::start(Command::new("/no/worker")).err().unwrap();
    assert!(reason.starts_with("`/no/worker`: No such file"), "{reason}");
}
