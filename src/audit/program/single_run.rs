//! Starting the program for one step. Its input and output are files, so no full pipe can stall it.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Stdio;
use std::time::{Duration, Instant};

use super::command_line::{CommandLine, Request};
use super::process::{Attempt, Folder, MAX_OUTPUT, POLL, Process};
use super::process::{file_size, not_started, timed_out, too_much_output};
use crate::files::read_rows;
use crate::{Error, Result};

const INPUT: &str = "in.txt";
const OUTPUT: &str = "out.txt";
const STDOUT: &str = "stdout";

pub(super) fn step(command: &CommandLine, request: &Request, time_limit: Duration) -> Result<Attempt<Vec<f64>>> {
    let folder = Folder::new()?;
    let input = folder.file(INPUT);
    let write_input = || {
        let mut out = BufWriter::new(File::create(&input)?);
        request.write_state(&mut out)?;
        out.flush()
    };
    write_input().map_err(|source| Error::io(&input, source))?;
    let answer = run(command, request, &folder, time_limit).and_then(|()| read(command, request, &folder));
    Ok(answer.map_err(|problem| folder.quoting_stderr(&problem)))
}

fn run(command: &CommandLine, request: &Request, folder: &Folder, time_limit: Duration) -> Attempt<()> {
    let [input, output, stdout] = [INPUT, OUTPUT, STDOUT].map(|name| folder.file(name));
    let mut filled = command.filled(request, &input, &output);
    let stdin = if command.mentions("{in}") { Stdio::null() } else { File::open(&input).map_err(not_started)?.into() };
    filled.stdin(stdin).stdout(File::create(&stdout).map_err(not_started)?);

    let mut process = Process::start(&mut filled, folder)?;
    let start = Instant::now();
    loop {
        let status = process.wait(POLL)?;
        if [&output, &stdout, &folder.stderr()].into_iter().any(|path| file_size(path) > MAX_OUTPUT) {
            return Err(too_much_output());
        }
        match status {
            Some(status) if status.success() => return Ok(()),
            Some(status) => return Err(format!("failed ({status})")),
            None if start.elapsed() >= time_limit => return Err(timed_out(time_limit)),
            None => {}
        }
    }
}

fn read(command: &CommandLine, request: &Request, folder: &Folder) -> Attempt<Vec<f64>> {
    let (name, places) = if command.mentions("{out}") {
        // numpy.save adds its own ending to the name that it is given.
        ("{out}", vec![folder.file(OUTPUT), folder.file(OUTPUT).with_added_extension("npy")])
    } else {
        ("standard output", vec![folder.file(STDOUT)])
    };
    let written = places.iter().find(|path| path.is_file() && file_size(path) > 0);
    let path = written.ok_or_else(|| format!("wrote no output to {name}"))?;
    let file = File::open(path).map_err(|cause| format!("wrote output that cannot be opened: {cause}"))?;
    let rows = read_rows(Path::new(name), file, request.cells(), request.components);
    rows.map_err(|error| format!("wrote unusable output: {error}"))
}
