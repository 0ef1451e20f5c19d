//! A program that is started once and answers requests on its standard input and output.
//!
//! One thread feeds it and another drains it. So it may write before it has read all, or never read
//! at all, and the audit still keeps its time limit.

use std::fs::File;
use std::io::{ErrorKind, Read, Write};
use std::process::{ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use super::answer::Answer;
use super::clock::{Clock, POLL, TimeLimit};
use super::command_line::{CommandLine, Fillings, real};
use super::process::{Attempt, Folder, Process, crashed, fault, file_size, not_started, require_room};
use super::quotation;
use crate::audit::solver::{Failure, Fault, Request};
use crate::files::{bytes_of_values, write_rows};

/// How long a program has to end once its input has.
const GRACE: Duration = Duration::from_secs(5);

/// Standard error is emptied between requests when it is longer than this.
const KEPT_STDERR: u64 = 1 << 20;

/// The program, if it is running. It is started afresh for other values of its parameters, and after a failure, since
/// the audit may go on with gentler data.
pub(super) struct Service {
    components: usize,
    is_binary: bool,
    running: Option<(Server, Fillings)>,
    /// A failure that spoils earlier answers too: values that came unasked may have been taken for part of one.
    out_of_step: Option<Failure>,
}

impl Service {
    pub fn new(components: usize, is_binary: bool) -> Self {
        Self { components, is_binary, running: None, out_of_step: None }
    }

    pub fn step(
        &mut self,
        command: &CommandLine,
        parameters: Fillings,
        request: &Request,
        limit: TimeLimit,
    ) -> Attempt<Vec<f64>> {
        if self.running.as_ref().is_some_and(|(_, started_with)| *started_with != parameters) {
            self.stop(limit)?;
        }
        let mut server = match self.running.take() {
            Some((server, _)) => server,
            None => Server::start(command.filled(&parameters), Answer::new(self.components, self.is_binary))?,
        };
        server.send(self.encode(request));
        match server.receive(request.shape.iter().product(), limit) {
            Ok(state) => {
                self.running = Some((server, parameters));
                Ok(state)
            }
            Err(failure) => {
                let failure = server.last_words(failure);
                self.out_of_step = (failure.fault == Fault::Unusable).then(|| failure.clone());
                Err(failure)
            }
        }
    }

    fn encode(&self, request: &Request) -> Vec<u8> {
        let axes: Vec<String> = request.shape.iter().map(usize::to_string).collect();
        let mut bytes = format!("{} {}\n", real(request.dt), axes.join(" ")).into_bytes();
        match self.is_binary {
            true => bytes_of_values(request.state, &mut bytes),
            // Writing to memory cannot fail.
            false => _ = write_rows(&mut bytes, request.state, self.components, " "),
        }
        bytes
    }

    /// Closes the program's input, and returns what was wrong with the way it ended.
    pub fn finish(mut self, limit: TimeLimit) -> Attempt<Option<String>> {
        self.out_of_step.take().map_or_else(|| self.stop(limit), Err)
    }

    fn stop(&mut self, limit: TimeLimit) -> Attempt<Option<String>> {
        let Some((mut server, _)) = self.running.take() else { return Ok(None) };
        server.requests = None;
        let grace = TimeLimit { each: limit.each.min(GRACE), has_answered: true, ..limit };
        let mut clock = Clock::start(grace, server.process.child.id());
        let failure = loop {
            match server.listen(&mut clock) {
                _ if server.answer.has_begun() => break fault(Fault::Unusable, server.answer.surplus(0)),
                Ok(Some(status)) if status.success() => return Ok(None),
                Ok(Some(status)) => break crashed(status),
                Ok(None) if clock.has_run_out() => {
                    break fault(Fault::Shape, "did not end, and was stopped".to_owned());
                }
                Ok(None) => {}
                Err(failure) => break failure,
            }
        };
        let failure = server.last_words(failure);
        if failure.fault == Fault::Unusable { Err(failure) } else { Ok(Some(failure.message)) }
    }
}

struct Server {
    process: Process,
    folder: Folder,
    /// Dropping this ends the program's input.
    requests: Option<Sender<Vec<u8>>>,
    output: Receiver<Vec<u8>>,
    has_closed_output: bool,
    exit: Option<ExitStatus>,
    answer: Answer,
}

impl Server {
    fn start(mut command: Command, answer: Answer) -> Attempt<Self> {
        let folder = Folder::new()?;
        let mut process = Process::start(command.stdin(Stdio::piped()).stdout(Stdio::piped()), &folder)?;
        let pipes = process.child.stdin.take().zip(process.child.stdout.take());
        let (stdin, stdout) = pipes.ok_or_else(|| not_started(ErrorKind::BrokenPipe.into()))?;
        let (requests, output) = (Some(feed(stdin).map_err(not_started)?), drain(stdout).map_err(not_started)?);
        Ok(Self { process, folder, requests, output, has_closed_output: false, exit: None, answer })
    }

    fn send(&self, request: Vec<u8>) {
        if file_size(&self.folder.stderr()) > KEPT_STDERR {
            let _ = File::create(self.folder.stderr());
        }
        // A program that has stopped reading shows in its answer.
        let _ = self.requests.as_ref().map(|requests| requests.send(request));
    }

    /// The answer for so many cells.
    fn receive(&mut self, cells: usize, limit: TimeLimit) -> Attempt<Vec<f64>> {
        let mut clock = Clock::start(limit, self.process.child.id());
        loop {
            let exit = self.listen(&mut clock)?;
            let (is_late, is_idle) = (clock.has_run_out(), clock.is_idle());
            if let Some(state) = self.answer.take(cells, is_late || is_idle)? {
                return Ok(state);
            }
            let so_far = || self.answer.so_far(cells);
            let stalled = |message: String| {
                Err(fault(if limit.has_answered { Fault::Shape } else { Fault::NeverAnswered }, message))
            };
            return match exit {
                Some(status) if !status.success() => Err(crashed(status)),
                Some(_) => Err(fault(
                    Fault::Crash,
                    format!("ended, but with --serve it must answer requests until its input ends; {}", so_far()),
                )),
                None if !is_late && !is_idle => continue,
                None if self.has_closed_output => stalled("closed its standard output".to_owned()),
                None if self.has_closed_input(is_late) => {
                    stalled("closed its standard input, on which the requests come".to_owned())
                }
                None if is_idle && self.answer.has_begun() => {
                    stalled(format!("stopped in the middle of its answer: {}", so_far()))
                }
                None if is_late => Err(clock.timed_out(&format!("; {}", so_far()))),
                None => continue,
            };
        }
    }

    /// A write must fail to show it, and only a program that will not be asked again may be sent a `needless_line`.
    fn has_closed_input(&self, needless_line: bool) -> bool {
        if needless_line {
            self.send(b"\n".to_vec());
            thread::sleep(5 * POLL);
        }
        self.requests.as_ref().is_some_and(|requests| requests.send(Vec::new()).is_err())
    }

    /// Waits a moment for output. Gives the exit status once the program has ended and all its output has come.
    fn listen(&mut self, clock: &mut Clock) -> Attempt<Option<ExitStatus>> {
        // What a program wrote just before it ended may still be on its way.
        match self.output.recv_timeout(if self.exit.is_some() { 25 * POLL } else { POLL }) {
            Ok(chunk) => {
                clock.note_output();
                self.answer.push(&chunk)?;
                require_room(self.answer.size())?;
            }
            Err(_) if self.exit.is_some() => return Ok(self.exit),
            Err(cause) => {
                self.has_closed_output = cause == RecvTimeoutError::Disconnected;
                self.exit = self.process.wait(if self.has_closed_output { POLL } else { Duration::ZERO })?;
                require_room(file_size(&self.folder.stderr()))?;
            }
        }
        Ok(None)
    }

    /// Ends the program, and quotes it.
    fn last_words(self, failure: Failure) -> Failure {
        drop(self.process);
        quotation::with_remarks(failure, &self.folder, &self.answer.remarks)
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
