//! A running program and its temporary folder, neither of which outlives the audit.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use wait_timeout::ChildExt;

use crate::numeric::significant;
use crate::{Error, Result};

/// The most that one step may write to any of its outputs.
pub(super) const MAX_OUTPUT: u64 = 256 << 20;

/// How often a program that is waited for is looked at.
pub(super) const POLL: Duration = Duration::from_millis(20);

/// The bytes and the lines of standard error that a failure quotes.
const TAIL_BYTES: u64 = 1200;
const TAIL_LINES: usize = 8;

/// A value, or what the program did wrong, as the rest of a sentence that starts with its name.
pub(super) type Attempt<T> = std::result::Result<T, String>;

/// What [`abandon`] has to clear away. Each is made and removed under this lock, so none is missed.
struct Traces {
    groups: Vec<u32>,
    folders: Vec<PathBuf>,
}

static TRACES: Mutex<Traces> = Mutex::new(Traces { groups: Vec::new(), folders: Vec::new() });

fn traces() -> MutexGuard<'static, Traces> {
    TRACES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the program, removes its files and exits. A program has a process group of its own, which
/// no signal to the audit reaches.
pub(crate) fn abandon(code: i32) -> ! {
    let traces = traces();
    traces.groups.iter().copied().for_each(end_group);
    for folder in &traces.folders {
        // A file may yet be created while the folder is being emptied.
        for _ in 0..10 {
            if fs::remove_dir_all(folder).is_ok() {
                break;
            }
            std::thread::sleep(POLL);
        }
    }
    std::process::exit(code)
}

/// A temporary folder, removed when dropped.
pub(super) struct Folder(PathBuf);

impl Folder {
    pub fn new() -> Result<Self> {
        let mut traces = traces();
        let folder = tempfile::Builder::new().prefix("ugks-audit-").tempdir();
        let path = folder.map_err(|source| Error::io(&std::env::temp_dir(), source))?.keep();
        traces.folders.push(path.clone());
        Ok(Self(path))
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    /// Where standard error goes. Being a file, it cannot fill up and stall the program.
    pub fn stderr(&self) -> PathBuf {
        self.file("stderr")
    }

    /// `problem`, followed by the last lines of standard error.
    pub fn quoting_stderr(&self, problem: &str) -> String {
        let read_tail = || -> io::Result<Vec<u8>> {
            let mut file = File::open(self.stderr())?;
            let start = file.metadata()?.len().saturating_sub(TAIL_BYTES);
            file.seek(SeekFrom::Start(start))?;
            let mut bytes = Vec::new();
            file.take(TAIL_BYTES).read_to_end(&mut bytes)?;
            Ok(bytes)
        };
        let bytes = read_tail().unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        let lines: Vec<&str> = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).collect();
        match &lines[lines.len().saturating_sub(TAIL_LINES)..] {
            [] => problem.to_owned(),
            last => format!("{problem}; its standard error ends: {}", last.join(" | ")),
        }
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let mut traces = traces();
        let _ = fs::remove_dir_all(&self.0);
        traces.folders.retain(|folder| *folder != self.0);
    }
}

/// A program, which is ended when dropped, with all the processes that it started.
pub(super) struct Process {
    pub child: Child,
}

impl Process {
    pub fn start(command: &mut Command, folder: &Folder) -> Attempt<Self> {
        let stderr = File::options().create(true).append(true).open(folder.stderr());
        command.stderr(stderr.map_err(not_started)?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let mut traces = traces();
        let child = command.spawn().map_err(not_started)?;
        traces.groups.push(child.id());
        Ok(Self { child })
    }

    /// The exit status, if the program ends within `patience`.
    pub fn wait(&mut self, patience: Duration) -> Attempt<Option<ExitStatus>> {
        self.child.wait_timeout(patience).map_err(|cause| format!("was lost: {cause}"))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let mut traces = traces();
        let id = self.child.id();
        end_group(id);
        let _ = self.child.kill();
        let _ = self.child.wait();
        traces.groups.retain(|&group| group != id);
    }
}

#[cfg(unix)]
fn end_group(id: u32) {
    // It fails only if nothing is left to end.
    let _ = nix::sys::signal::killpg(nix::unistd::Pid::from_raw(id.cast_signed()), nix::sys::signal::SIGKILL);
}

#[cfg(not(unix))]
fn end_group(_: u32) {}

/// The length of a file, or 0 if there is none.
pub(super) fn file_size(path: &std::path::Path) -> u64 {
    fs::metadata(path).map_or(0, |found| found.len())
}

pub(super) fn not_started(cause: io::Error) -> String {
    format!("could not be started: {cause}")
}

pub(super) fn too_much_output() -> String {
    format!("wrote more than the limit of {} MiB", MAX_OUTPUT >> 20)
}

pub(super) fn timed_out(time_limit: Duration) -> String {
    format!("timed out after {} s and was stopped (see --timeout)", significant(time_limit.as_secs_f64(), 6))
}
