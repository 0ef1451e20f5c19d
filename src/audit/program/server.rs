//! A program that is started once and answers requests on its standard input and output.
//!
//! One thread feeds it and another drains it. So it may write before it has read all, or never read
//! at all, and the audit still keeps its time limit.

use std::fs::File;
use std::io::{ErrorKind, Read, Write};
use std::path::Path;
use std::process::{ChildStdin, ChildStdout, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::answer::Answer;
use super::command_line::{CommandLine, Request};
use super::process::{Attempt, Folder, MAX_OUTPUT, POLL, Process};
use super::process::{file_size, not_started, timed_out, too_much_output};
use crate::Result;
use crate::files::read_rows;

/// How long a program has to end once its input has.
const GRACE: Duration = Duration::from_secs(5);

/// Standard error is emptied between requests when it is longer than this.
const KEPT_STDERR: u64 = 1 << 20;

const SURPLUS: &str = "wrote more rows than it was given, so its answers cannot be told apart; \
                       send other numbers to standard error";

/// The program, if it is running. After a failure it is started afresh, since the audit may go on
/// with gentler data.
#[derive(Default)]
pub(super) struct Service {
    running: Option<(Server, Folder)>,
    /// Whether rows ever came unasked. They may have been taken for part of an answer.
    out_of_step: bool,
}

impl Service {
    pub fn step(&mut self, command: &CommandLine, request: &Request, limit: Duration) -> Result<Attempt<Vec<f64>>> {
        if self.out_of_step {
            return Ok(Err(SURPLUS.to_owned()));
        }
        let (mut server, folder) = match self.running.take() {
            Some(running) => running,
            None => {
                let folder = Folder::new()?;
                match Server::start(command, &folder) {
                    Ok(server) => (server, folder),
                    Err(problem) => return Ok(Err(problem)),
                }
            }
        };
        match server.ask(request, &folder, limit) {
            Ok(state) => {
                self.running = Some((server, folder));
                Ok(Ok(state))
            }
            Err(problem) => {
                drop(server);
                self.out_of_step = problem == SURPLUS;
                Ok(Err(folder.quoting_stderr(&problem)))
            }
        }
    }

    /// Closes the program's input, and returns what was wrong with the way it ended.
    pub fn finish(&mut self, time_limit: Duration) -> Attempt<Option<String>> {
        let mut complaint = None;
        if let Some((mut server, folder)) = self.running.take() {
            complaint = server.close(&folder, time_limit.min(GRACE)).err();
            self.out_of_step = server.answer.rows() > 0;
            drop(server);
            complaint = complaint.map(|complaint| folder.quoting_stderr(&complaint));
        }
        if self.out_of_step { Err(SURPLUS.to_owned()) } else { Ok(complaint) }
    }
}

struct Server {
    process: Process,
    /// Dropping this ends the program's input.
    requests: Option<Sender<Vec<u8>>>,
    output: Receiver<Vec<u8>>,
    answer: Answer,
}

/// Why listening to the program stopped.
enum Heard {
    Rows,
    Exit(std::process::ExitStatus),
    Nothing,
}

impl Server {
    fn start(command: &CommandLine, folder: &Folder) -> Attempt<Self> {
        let mut process = Process::start(command.as_written().stdin(Stdio::piped()).stdout(Stdio::piped()), folder)?;
        let pipes = process.child.stdin.take().zip(process.child.stdout.take());
        let (stdin, stdout) = pipes.ok_or_else(|| not_started(ErrorKind::BrokenPipe.into()))?;
        let requests = feed(stdin).map_err(not_started)?;
        let output = drain(stdout).map_err(not_started)?;
        Ok(Self { process, requests: Some(requests), output, answer: Answer::default() })
    }

    fn ask(&mut self, request: &Request, folder: &Folder, time_limit: Duration) -> Attempt<Vec<f64>> {
        if file_size(&folder.stderr()) > KEPT_STDERR {
            let _ = File::create(folder.stderr());
        }
        self.send(request);
        let cells = request.cells();
        let heard = self.listen(cells, folder, time_limit)?;
        let rows = self.answer.rows();
        let ignored = self.answer.ignored.as_ref().map(|line| format!(" ({line:?} is no row of numbers)"));
        let progress = format!("having written {rows} of {cells} rows{}", ignored.unwrap_or_default());
        match heard {
            Heard::Rows if rows > cells => Err(SURPLUS.to_owned()),
            Heard::Rows => {
                let table = self.answer.take_table();
                let state = read_rows(Path::new("standard output"), table.as_slice(), cells, request.components);
                state.map_err(|error| format!("wrote unusable output: {error}"))
            }
            Heard::Exit(status) if status.success() => {
                Err(format!("ended, {progress}; with --serve it must answer requests until its input ends"))
            }
            Heard::Exit(status) => Err(format!("failed ({status})")),
            Heard::Nothing => {
                Err(format!("{}, {progress}; it must flush its output after each answer", timed_out(time_limit)))
            }
        }
    }

    fn send(&self, request: &Request) {
        let axes: Vec<String> = request.axes.iter().map(usize::to_string).collect();
        let mut text = format!("{:?} {}\n", request.dt, axes.join(" ")).into_bytes();
        // Writing to memory cannot fail, and a program that has stopped reading shows in its answer.
        let _ = request.write_state(&mut text);
        let _ = self.requests.as_ref().map(|requests| requests.send(text));
    }

    /// Collects output until it has so many rows, the program ends, or the time is up.
    fn listen(&mut self, rows: usize, folder: &Folder, time_limit: Duration) -> Attempt<Heard> {
        let start = Instant::now();
        let mut exit = None;
        while self.answer.rows() < rows {
            if self.answer.size().max(file_size(&folder.stderr())) > MAX_OUTPUT {
                return Err(too_much_output());
            }
            if start.elapsed() >= time_limit {
                return Ok(exit.map_or(Heard::Nothing, Heard::Exit));
            }
            // What a program wrote just before it ended may still be on its way.
            let patience = if exit.is_some() { 25 * POLL } else { POLL };
            match (self.output.recv_timeout(patience), exit) {
                (Ok(chunk), _) => self.answer.push(&chunk),
                (Err(_), Some(status)) => return Ok(Heard::Exit(status)),
                (Err(RecvTimeoutError::Timeout), None) => exit = self.process.wait(Duration::ZERO)?,
                (Err(RecvTimeoutError::Disconnected), None) => exit = self.process.wait(POLL)?,
            }
        }
        Ok(Heard::Rows)
    }

    fn close(&mut self, folder: &Folder, grace: Duration) -> Attempt<()> {
        self.requests = None;
        match self.listen(1, folder, grace)? {
            Heard::Exit(status) if !status.success() => Err(format!("failed ({status})")),
            Heard::Exit(_) | Heard::Rows => Ok(()),
            Heard::Nothing => Err("did not end, and was stopped".to_owned()),
        }
    }
}

/// Writes all that is sent to the program's input, and closes it when the sender is dropped.
fn feed(mut stdin: ChildStdin) -> std::io::Result<Sender<Vec<u8>>> {
    let (sender, requests) = mpsc::channel::<Vec<u8>>();
    thread::Builder::new().spawn(move || requests.iter().try_for_each(|request| stdin.write_all(&request)))?;
    Ok(sender)
}

/// Passes on the program's output as it comes.
fn drain(mut stdout: ChildStdout) -> std::io::Result<Receiver<Vec<u8>>> {
    let (sender, output) = mpsc::sync_channel(64);
    thread::Builder::new().spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        loop {
            match stdout.read(&mut buffer) {
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
                Ok(0) | Err(_) => break,
                Ok(count) if sender.send(buffer[..count].to_vec()).is_err() => break,
                Ok(_) => {}
            }
        }
    })?;
    Ok(output)
}
