//! Starting the program for one step. Its input and output are files, so no full pipe can stall it.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::clock::{Clock, POLL, TimeLimit};
use super::command_line::{CommandLine, Fillings, real};
use super::process::{Attempt, Folder, Process, crashed, fault, file_size, not_started, require_room};
use super::quotation;
use crate::audit::options::RESERVED_NAMES;
use crate::audit::solver::{Fault, Request};
use crate::files::{read_rows, write_rows};

const INPUT: &str = "in.txt";
const OUTPUT: &str = "out.txt";

pub(super) fn step(
    command: &CommandLine,
    mut fillings: Fillings,
    request: &Request,
    components: usize,
    time_limit: TimeLimit,
) -> Attempt<Vec<f64>> {
    let folder = Folder::new()?;
    let (input, cells) = (folder.file(INPUT), request.state.len() / components);
    let write_input = || {
        let mut out = BufWriter::new(File::create(&input)?);
        write_rows(&mut out, request.state, components, " ")?;
        out.flush()
    };
    write_input().map_err(not_started)?;

    // An axis that the grid lacks has one cell.
    let [nx, ny, nz] = [0, 1, 2].map(|axis| request.shape.get(axis).unwrap_or(&1).to_string());
    let [in_path, out_path] = [INPUT, OUTPUT].map(|name| folder.file(name).to_string_lossy().into_owned());
    fillings.extend(RESERVED_NAMES.map(String::from).into_iter().zip([
        real(request.dt),
        cells.to_string(),
        nx,
        ny,
        nz,
        in_path,
        out_path,
    ]));
    let stdin = if command.mentions("in") { Stdio::null() } else { File::open(&input).map_err(not_started)?.into() };
    let answer = run(command.filled(&fillings).stdin(stdin), &folder, time_limit)
        .and_then(|_| read(command, cells, components, &folder));
    answer.map_err(|failure| quotation::of_files(failure, &folder))
}

/// Runs `command` to its end, and gives the file of its standard output.
pub(super) fn run(command: &mut Command, folder: &Folder, time_limit: TimeLimit) -> Attempt<PathBuf> {
    let mut process = Process::start(command.stdout(File::create(folder.stdout()).map_err(not_started)?), folder)?;
    let mut clock = Clock::start(time_limit, process.child.id());
    loop {
        let status = process.wait(POLL)?;
        [folder.file(OUTPUT), folder.stdout(), folder.stderr()]
            .iter()
            .try_for_each(|path| require_room(file_size(path)))?;
        match status {
            Some(status) if status.success() => return Ok(folder.stdout()),
            Some(status) => return Err(crashed(status)),
            None if clock.has_run_out() => return Err(clock.timed_out("")),
            None => {}
        }
    }
}

fn read(command: &CommandLine, cells: usize, components: usize, folder: &Folder) -> Attempt<Vec<f64>> {
    let (name, places) = if command.mentions("out") {
        // numpy.save adds its own ending to the name that it is given.
        ("{out}", vec![folder.file(OUTPUT), folder.file(OUTPUT).with_added_extension("npy")])
    } else {
        ("standard output", vec![folder.stdout()])
    };
    let written = places.iter().find(|path| path.is_file() && file_size(path) > 0);
    let path = written.ok_or_else(|| fault(Fault::Crash, format!("wrote no output to {name}")))?;
    let file = File::open(path)
        .map_err(|cause| fault(Fault::Unusable, format!("wrote output that cannot be opened: {cause}")))?;
    // Unreadable output may be NaN as well as a table of another size.
    read_rows(Path::new(name), file, cells, components)
        .map_err(|error| fault(Fault::Crash, format!("wrote unusable output: {error}")))
}
