//! A worker process, and the pool of idle ones.
//!
//! A worker ends when its standard input closes, so none outlives a parent that is killed.

use std::io::{self, BufRead, BufReader, PipeReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;
use std::{mem, thread};

use cp_ir::protocol::{Query, Reply, WORKER_ARGUMENT};

/// Loading Z3 takes milliseconds, unless a virus scanner or a cold disk has its turn first.
const START_LIMIT: Duration = Duration::from_secs(60);
/// How many of the last lines that a worker printed are quoted in an error.
const QUOTED_LINES: usize = 3;

static PROGRAM: OnceLock<fn() -> Command> = OnceLock::new();
/// Starting a worker costs as much as many small specifications do.
static IDLE: Mutex<Vec<Worker>> = Mutex::new(Vec::new());

/// Says which program serves as this process's worker. Without one, conditions cannot be solved.
pub fn set_worker_program(program: fn() -> Command) {
    PROGRAM.get_or_init(|| program);
}

/// Ends the workers that wait for another specification.
pub fn stop_workers() {
    let workers = mem::take(&mut *idle());
    drop(workers);
}

pub(super) fn is_available() -> bool {
    PROGRAM.get().is_some()
}

fn idle() -> MutexGuard<'static, Vec<Worker>> {
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Dropping it kills the process.
pub(super) struct Worker {
    pub(super) process: Child,
    queries: Option<ChildStdin>,
    /// Replies, and at the end whatever else the worker printed last.
    replies: Receiver<Result<Reply, String>>,
}

pub(super) enum Silence {
    TimedOut,
    /// How, in words that follow the worker's name.
    Ended(String),
}

impl Worker {
    pub(super) fn acquire() -> Result<Worker, String> {
        loop {
            let Some(mut worker) = idle().pop() else {
                break;
            };
            if matches!(worker.process.try_wait(), Ok(None)) {
                return Ok(worker);
            }
        }
        let program = PROGRAM.get().ok_or("this build has no solver")?;
        Worker::start(program())
    }

    pub(super) fn release(self) {
        idle().push(self);
    }

    pub(super) fn start(command: Command) -> Result<Worker, String> {
        let program = format!("`{}`", command.get_program().display());
        let mut worker = Worker::spawn(command).map_err(|error| format!("{program}: {error}"))?;
        match worker.receive(START_LIMIT) {
            Ok(_) => Ok(worker),
            Err(Silence::TimedOut) => Err(format!("{program} was silent for {START_LIMIT:?}")),
            Err(Silence::Ended(how)) => Err(format!("{program} {how}")),
        }
    }

    /// Takes `command` by value, as it holds the pipe open.
    fn spawn(mut command: Command) -> io::Result<Worker> {
        let (output, output_end) = io::pipe()?;
        let (sender, replies) = mpsc::channel();
        thread::Builder::new().spawn(move || forward(output, &sender))?;
        let mut process = command
            .arg(WORKER_ARGUMENT)
            .stdin(Stdio::piped())
            .stdout(output_end.try_clone()?)
            .stderr(output_end)
            .spawn()?;
        Ok(Worker {
            queries: process.stdin.take(),
            process,
            replies,
        })
    }

    pub(super) fn ask(&mut self, query: &Query, limit: Duration) -> Result<Reply, Silence> {
        let mut line = serde_json::to_vec(query).expect("a query is plain data");
        line.push(b'\n');
        if let Some(queries) = &mut self.queries {
            // This fails if the worker has ended, which `receive` explains.
            let _ = queries.write_all(&line);
        }
        self.receive(limit)
    }

    fn receive(&mut self, limit: Duration) -> Result<Reply, Silence> {
        let printed = match self.replies.recv_timeout(limit) {
            Ok(Ok(reply)) => return Ok(reply),
            Err(RecvTimeoutError::Timeout) => return Err(Silence::TimedOut),
            Ok(Err(printed)) => printed,
            Err(RecvTimeoutError::Disconnected) => String::new(),
        };
        let mut how = match self.kill() {
            Ok(status) => format!("ended with {status}"),
            Err(_) => "ended".to_owned(),
        };
        if !printed.is_empty() {
            how = format!("{how}, saying \"{printed}\"");
        }
        Err(Silence::Ended(how))
    }

    fn kill(&mut self) -> io::Result<std::process::ExitStatus> {
        let _ = self.process.kill();
        self.process.wait()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.kill();
        // An editor may unload the macro next, so the thread that reads must be done.
        let _ = self.replies.recv_timeout(Duration::from_secs(1));
    }
}

fn forward(output: PipeReader, replies: &Sender<Result<Reply, String>>) {
    let mut printed: Vec<String> = Vec::new();
    for line in BufReader::new(output).split(b'\n').map_while(Result::ok) {
        if let Ok(reply) = serde_json::from_slice(&line) {
            let _ = replies.send(Ok(reply));
        } else {
            printed.push(String::from_utf8_lossy(&line).trim().to_owned());
            printed.drain(..printed.len().saturating_sub(QUOTED_LINES));
        }
    }
    let _ = replies.send(Err(printed.join(" ")));
}
