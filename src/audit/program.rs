//! Running someone else's program for one step, with no shell and under a time limit.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use wait_timeout::ChildExt;

use crate::files::{read_rows, write_rows};
use crate::numeric::significant;
use crate::{Error, Result};

/// The most that one run may write to any of its outputs.
const MAX_OUTPUT: u64 = 256 << 20;

/// The bytes and the lines of standard error that a failure quotes.
const TAIL: (u64, usize) = (1200, 8);

/// The run in progress and its folder, for [`abandon`].
static RUNNING: Mutex<Option<(u32, PathBuf)>> = Mutex::new(None);

/// A command with the placeholders `{in}`, `{out}`, `{dt}` and `{cells}`.
pub(crate) struct Program {
    words: Vec<String>,
    components: usize,
    time_limit: Duration,
}

/// The files of one run. Its output goes to files too, so no full pipe can stall it.
struct Files {
    folder: PathBuf,
    input: PathBuf,
    output: PathBuf,
    stdout: PathBuf,
    stderr: PathBuf,
}

impl Program {
    pub fn new(command: &str, components: usize, time_limit: Duration) -> Result<Self> {
        let words = shell_words::split(command).map_err(|_| Error::parameter("exec", "has an unclosed quote"))?;
        if words.is_empty() {
            return Err(Error::parameter("exec", "names no program"));
        }
        Ok(Self { words, components, time_limit })
    }

    pub fn mentions(&self, placeholder: &str) -> bool {
        self.words.iter().any(|word| word.contains(placeholder))
    }

    /// A word that a shell would have acted on, and that the program gets as it stands.
    pub fn shell_syntax(&self) -> Option<&str> {
        self.words.iter().map(String::as_str).find(|word| ["<", ">", ">>", "2>", "2>&1", "|", "&&", ";"].contains(word))
    }

    pub fn step(&self, state: &[f64], dt: f64) -> Result<Vec<f64>> {
        let folder = tempfile::Builder::new().prefix("ugks-audit-").tempdir();
        let folder = folder.map_err(|source| Error::io(&std::env::temp_dir(), source))?;
        let [input, output, stdout, stderr] =
            ["in.txt", "out.txt", "stdout", "stderr"].map(|name| folder.path().join(name));
        let files = Files { folder: folder.path().to_owned(), input, output, stdout, stderr };
        let write = || {
            let mut out = BufWriter::new(File::create(&files.input)?);
            write_rows(&mut out, state, self.components, " ")?;
            out.flush()
        };
        write().map_err(|source| Error::io(&files.input, source))?;
        let cells = state.len() / self.components;
        self.run(&files, cells, dt).and_then(|()| self.read(&files, cells)).map_err(|problem| {
            let (program, dt) = (&self.words[0], significant(dt, 6));
            let context = if self.mentions("{dt}") { format!(" at Δt = {dt}") } else { String::new() };
            Error::Failed(format!("{program}, given {cells} cells{context}, {problem}{}", tail(&files.stderr)))
        })
    }

    fn run(&self, files: &Files, cells: usize, dt: f64) -> std::result::Result<(), String> {
        let mut child = self.start(files, cells, dt).map_err(|cause| format!("could not be started: {cause}"))?;
        let outcome = self.wait(&mut child, files);
        // The processes that it started end with it.
        let mut running = running();
        end_group(child.id());
        let _ = child.kill();
        let _ = child.wait();
        *running = None;
        match outcome? {
            status if status.success() => Ok(()),
            status => Err(format!("failed ({status})")),
        }
    }

    fn start(&self, files: &Files, cells: usize, dt: f64) -> io::Result<Child> {
        let (input, output) = (files.input.to_string_lossy(), files.output.to_string_lossy());
        let fill = |word: &String| {
            let word = word.replace("{dt}", &format!("{dt:?}")).replace("{cells}", &cells.to_string());
            word.replace("{in}", &input).replace("{out}", &output)
        };
        let mut command = Command::new(&self.words[0]);
        command.args(self.words[1..].iter().map(fill));
        command.stdin(if self.mentions("{in}") { Stdio::null() } else { File::open(&files.input)?.into() });
        command.stdout(File::create(&files.stdout)?).stderr(File::create(&files.stderr)?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut running = running();
        let child = command.spawn()?;
        *running = Some((child.id(), files.folder.clone()));
        Ok(child)
    }

    fn wait(&self, child: &mut Child, files: &Files) -> std::result::Result<ExitStatus, String> {
        let start = Instant::now();
        loop {
            let status = child.wait_timeout(Duration::from_millis(20)).map_err(|cause| format!("was lost: {cause}"))?;
            let size = |path: &PathBuf| fs::metadata(path).map_or(0, |found| found.len());
            if [&files.output, &files.stdout, &files.stderr].into_iter().any(|path| size(path) > MAX_OUTPUT) {
                return Err(format!("wrote more than the limit of {} MiB", MAX_OUTPUT >> 20));
            }
            if let Some(status) = status {
                return Ok(status);
            }
            if start.elapsed() >= self.time_limit {
                let seconds = significant(self.time_limit.as_secs_f64(), 6);
                return Err(format!("timed out after {seconds} s and was stopped (see --timeout)"));
            }
        }
    }

    fn read(&self, files: &Files, cells: usize) -> std::result::Result<Vec<f64>, String> {
        // numpy.save adds its own ending to the name that it is given.
        let (name, places) = match self.mentions("{out}") {
            true => ("{out}", vec![files.output.clone(), files.output.with_added_extension("npy")]),
            false => ("standard output", vec![files.stdout.clone()]),
        };
        let written = |path: &&PathBuf| fs::metadata(path).is_ok_and(|found| found.is_file() && found.len() > 0);
        let path = places.iter().find(written).ok_or_else(|| format!("wrote no output to {name}"))?;
        let file = File::open(path).map_err(|cause| format!("wrote output that cannot be opened: {cause}"))?;
        read_rows(Path::new(name), file, cells, self.components)
            .map_err(|error| format!("wrote unusable output: {error}"))
    }
}

/// Ends the run in progress, removes its files and exits. A run has a process group of its own,
/// which the terminal's interrupt does not reach.
pub(crate) fn abandon(code: i32) -> ! {
    let running = running();
    if let Some((id, folder)) = &*running {
        end_group(*id);
        let _ = fs::remove_dir_all(folder);
    }
    std::process::exit(code)
}

fn running() -> MutexGuard<'static, Option<(u32, PathBuf)>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
fn end_group(id: u32) {
    // It fails only if nothing is left to end.
    let _ = nix::sys::signal::killpg(nix::unistd::Pid::from_raw(id.cast_signed()), nix::sys::signal::SIGKILL);
}

#[cfg(not(unix))]
fn end_group(_: u32) {}

/// The last lines of a file, on one line, as the end of a sentence.
fn tail(path: &Path) -> String {
    let read = || -> io::Result<Vec<u8>> {
        let (mut file, mut bytes) = (File::open(path)?, Vec::new());
        file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL.0)))?;
        file.take(TAIL.0).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    let bytes = read().unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    let lines: Vec<&str> = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).collect();
    match &lines[lines.len().saturating_sub(TAIL.1)..] {
        [] => String::new(),
        last => format!("; its standard error ends: {}", last.join(" | ")),
    }
}
