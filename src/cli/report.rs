//! The `report` command, and what `--report` shares with it.

use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use serde_json::json;

use super::{interrupt, output, progress};
use crate::Result;
use crate::families::Outcome;
use crate::report::{Bundle, Kind, STAGES, paper_report, study_figures, study_names};

/// Check the paper, run every study, and write the report
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ugks-verify report                              writes reports/: open index.html or README.md
  ugks-verify report --figures accuracy --out a   one study's figures and their data
  ugks-verify report --verify                     exits 1 if reports/ disagrees with what is computed now")]
pub(super) struct Args {
    /// The folder of the report; other files in it are left alone
    #[arg(long, value_name = "DIR", default_value = "reports")]
    out: PathBuf,
    /// Seed of the searches
    #[arg(long, value_name = "N", default_value_t = 0, allow_hyphen_values = true)]
    seed: u64,
    /// Compute the figures of this study only
    #[arg(long, value_name = "STUDY", value_parser = PossibleValuesParser::new(study_names()))]
    figures: Option<String>,
    /// Write nothing; compare the folder with what is computed now
    #[arg(long)]
    verify: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

pub(super) fn execute(args: &Args) -> Result<Outcome> {
    if !args.verify && args.figures.is_none() {
        Kind::Paper.require_room(&args.out)?;
    }
    let (bundle, conclusion) = compute(args)?;
    let disagreements = if args.verify { bundle.disagreements(&args.out) } else { Vec::new() };
    if !args.verify {
        publish(&bundle, &args.out)?;
    }
    let paths: Vec<String> = bundle.paths().map(|path| args.out.join(path).display().to_string()).collect();
    if args.json {
        output::print_json(&json!({ "conclusion": conclusion, "files": paths, "disagreements": disagreements }))?;
    } else {
        let folder = args.out.display();
        let front_page = args.out.join("index.html");
        let text = match conclusion {
            _ if !disagreements.is_empty() => {
                format!("{folder} disagrees with what is computed now:\n{}", disagreements.join("\n"))
            }
            _ if args.verify => format!("{folder} agrees with what is computed now."),
            Some(conclusion) => {
                format!("{conclusion}\nThe report is {}, beside README.md and report.json.", front_page.display())
            }
            None => paths.join("\n"),
        };
        output::print(&(text + "\n"))?;
    }
    Ok(if disagreements.is_empty() { Outcome::Holds } else { Outcome::Violation })
}

fn compute(args: &Args) -> Result<(Bundle, Option<String>)> {
    if let Some(study) = &args.figures {
        let _timer = progress::timer();
        return Ok((study_figures(study, args.seed)?, None));
    }
    let bar = progress::bar(STAGES);
    bar.enable_steady_tick(std::time::Duration::from_millis(250));
    let (bundle, conclusion) = paper_report(args.seed, &|stage| {
        bar.inc(u64::from(!bar.message().is_empty()));
        bar.set_message(stage);
    })?;
    Ok((bundle, Some(conclusion)))
}

/// Publishes a report. An interrupt waits, so that it cannot land between two files.
pub(super) fn publish(bundle: &Bundle, folder: &Path) -> Result<()> {
    interrupt::deferring_interrupts(|| bundle.publish(folder))
}

/// The command line of this run, quoted for a shell.
pub(super) fn command_line() -> String {
    let arguments: Vec<String> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    format!("ugks-verify {}", shell_words::join(arguments))
}
