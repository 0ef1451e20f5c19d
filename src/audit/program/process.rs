//! A running program and its temporary folder, neither of which outlives the audit.

use std::fs::{self, File};
use std::io;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use wait_timeout::ChildExt;

use super::descendants;
use crate::audit::solver::{Failure, Fault};

/// The most that one step may write to any of its outputs.
const MAX_OUTPUT: u64 = 256 << 20;

/// A value, or what the program did wrong, as the rest of a sentence that starts with its name.
pub(super) type Attempt<T> = Result<T, Failure>;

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
    descendants::end_all(std::process::id());
    traces.groups.iter().copied().for_each(descendants::end_group);
    for folder in &traces.folders {
        // A file may yet be created while the folder is being emptied.
        for _ in 0..10 {
            if fs::remove_dir_all(folder).is_ok() {
                break;
            }
            std::thread::sleep(Duration::from_millis(20));
        }
    }
    std::process::exit(code)
}

/// A temporary folder, removed when dropped.
pub(super) struct Folder(PathBuf);

impl Folder {
    pub fn new() -> Attempt<Self> {
        let mut traces = traces();
        let folder = tempfile::Builder::new().prefix("ugks-audit-").tempdir();
        let path = folder.map_err(not_started)?.keep();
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

    pub fn stdout(&self) -> PathBuf {
        self.file("stdout")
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
        descendants::adopt_orphans();
        let child = command.spawn().map_err(not_started)?;
        traces.groups.push(child.id());
        Ok(Self { child })
    }

    /// The exit status, if the program ends within `patience`.
    pub fn wait(&mut self, patience: Duration) -> Attempt<Option<ExitStatus>> {
        self.child.wait_timeout(patience).map_err(|cause| fault(Fault::Unusable, format!("was lost: {cause}")))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let mut traces = traces();
        let id = self.child.id();
        if !matches!(self.child.try_wait(), Ok(Some(_))) {
            descendants::end_all(id);
        }
        descendants::end_group(id);
        let _ = self.child.kill();
        let _ = self.child.wait();
        traces.groups.retain(|&group| group != id);
    }
}

/// The length of a file, or 0 if there is none.
pub(super) fn file_size(path: &std::path::Path) -> u64 {
    fs::metadata(path).map_or(0, |found| found.len())
}

pub(super) fn fault(fault: Fault, message: String) -> Failure {
    Failure { fault, message }
}

pub(super) fn not_started(cause: io::Error) -> Failure {
    fault(Fault::Unusable, format!("could not be started: {cause}"))
}

pub(super) fn crashed(status: ExitStatus) -> Failure {
    fault(Fault::Crash, format!("failed ({status})"))
}

pub(super) fn require_room(bytes: u64) -> Attempt<()> {
    let refusal = || fault(Fault::Unusable, format!("wrote more than the limit of {} MiB", MAX_OUTPUT >> 20));
    if bytes <= MAX_OUTPUT { Ok(()) } else { Err(refusal()) }
}
