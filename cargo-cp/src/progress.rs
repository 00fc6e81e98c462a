//! Shows on stderr what is taking long.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::{console, table};

const TICK: Duration = Duration::from_millis(500);

/// A log keeps every line, so it gets few.
const LOG_INTERVAL: Duration = Duration::from_secs(5);

/// Silent for quick work. Drop it before printing anything else.
pub struct Progress {
    stages: Stages,
    thread: Option<JoinHandle<()>>,
}

/// Tells a [`Progress`] how far the work has come, from any thread.
#[derive(Clone)]
pub struct Stages(Sender<Option<String>>);

impl Stages {
    pub fn enter(&self, stage: impl Into<String>) {
        let _ = self.0.send(Some(stage.into()));
    }
}

impl Progress {
    pub fn start(subject: &str) -> Self {
        let (sender, receiver) = mpsc::channel();
        let subject = subject.to_owned();
        let thread = thread::Builder::new().spawn(move || show(&subject, &receiver));
        Self {
            stages: Stages(sender),
            thread: thread.ok(),
        }
    }

    pub fn stages(&self) -> Stages {
        self.stages.clone()
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        let _ = self.stages.0.send(None);
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

fn show(subject: &str, stages: &Receiver<Option<String>>) {
    let width = console::width_of(io::stderr()).map(|width| width.saturating_sub(1));
    let start = Instant::now();
    let mut due = if width.is_some() { TICK } else { LOG_INTERVAL };
    let (mut stage, mut drawn) = (String::new(), 0);
    loop {
        match stages.recv_timeout(due.saturating_sub(start.elapsed())) {
            Ok(Some(next)) => stage = format!(": {next}"),
            Ok(None) | Err(RecvTimeoutError::Disconnected) => break,
            Err(RecvTimeoutError::Timeout) => {
                let line = format!(
                    "working on {subject}{stage} ({} s)",
                    start.elapsed().as_secs()
                );
                let _ = match width {
                    Some(width) => {
                        (due, drawn) = (due + TICK, width);
                        write!(io::stderr(), "\r{}", table::fit(&line, width))
                    }
                    None => {
                        due *= 2;
                        writeln!(io::stderr(), "{line}")
                    }
                };
            }
        }
    }
    if drawn > 0 {
        let _ = write!(io::stderr(), "\r{:drawn$}\r", "");
    }
}
