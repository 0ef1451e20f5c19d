//! Reports through the command line. The whole report on the paper is checked by `.ci/run`.

use std::fs;

use crate::support::{command, ugks, ugks_in};

#[test]
fn a_margin_report_has_its_page_figures_and_data_and_leaves_other_files() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    fs::write(folder.path().join("notes.txt"), "mine").unwrap();
    assert_eq!(ugks_in(folder.path(), "margin --k 12 --tau 0.33 --report .").code, 0);
    assert!(read("index.html").contains("Δt ≈ 0.37453") && read("index.html").contains("<math"));
    assert!(read("README.md").contains("](figures/time-steps.svg)"));
    assert!(read("figures/time-steps.csv").contains("stable,0.6553222"));
    let results: serde_json::Value = serde_json::from_str(&read("report.json")).unwrap();
    assert_eq!(results["stable_intervals"].as_array().unwrap().len(), 2);

    // With so poor a grid there is no margin, and the old figure of it must go.
    assert_eq!(ugks_in(folder.path(), "margin --k 2 --report .").code, 0);
    assert!(read("index.html").contains("too poor") && !folder.path().join("figures/time-steps.svg").exists());
    assert_eq!(read("notes.txt"), "mine");
}

#[test]
fn a_strangers_file_is_never_replaced() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("README.md"), "mine").unwrap();
    for arguments in ["report --out .", "margin --report .", "audit --stencil none.csv --components 1 --report ."] {
        ugks_in(folder.path(), arguments).assert_refused("README.md");
    }
    ugks_in(folder.path(), "report --out README.md/below").assert_refused("not a folder");
    assert_eq!(fs::read_to_string(folder.path().join("README.md")).unwrap(), "mine");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn an_audit_report_escapes_the_users_names() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("<img src=x>.txt"), "1.2 -0.2 0\n").unwrap();
    assert_eq!(ugks_in(folder.path(), "audit --stencil '<img src=x>.txt' --components 1 --report out").code, 1);
    let page = fs::read_to_string(folder.path().join("out/index.html")).unwrap();
    assert!(page.contains("Verdict: violation") && page.contains("&lt;img src=x&gt;.txt") && !page.contains("<img"));
}

#[test]
fn verify_accepts_fresh_figures_and_rejects_an_altered_one() {
    let folder = tempfile::tempdir().unwrap();
    let run = |more: &str| ugks_in(folder.path(), &format!("report --figures amplification {more}"));
    assert_eq!((run("").code, run("--verify").code), (0, 0));
    let data = folder.path().join("reports/figures/two-limits.csv");
    fs::write(&data, fs::read_to_string(&data).unwrap().replacen("norm limit,1,", "norm limit,1.001,", 1)).unwrap();
    let outcome = run("--verify");
    assert!(outcome.code == 1 && outcome.stdout.contains("two-limits.csv"), "{}", outcome.stdout);
}

#[test]
fn check_gives_the_committed_ledger() {
    let stored: serde_json::Value = serde_json::from_str(include_str!("../../reports/report.json")).unwrap();
    for scheme in ["printed", "corrected"] {
        let ledger = stored["ledgers"].as_array().unwrap().iter().find(|ledger| ledger["scheme"] == scheme).unwrap();
        let fresh = ugks(&format!("check --scheme {scheme} --all --json")).json();
        for (at, entry) in ledger["claims"].as_array().unwrap().iter().enumerate() {
            for field in ["id", "verdict", "scope", "witness", "cases", "proof"] {
                assert_eq!(fresh["claims"][at][field], entry[field], "{scheme}: {field} of {}", entry["id"]);
            }
        }
    }
}

#[test]
fn every_committed_witness_still_refutes_its_claim() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("reports/witnesses");
    for entry in fs::read_dir(&folder).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let replay = ugks_in(&folder, &format!("replay {name} --json")).json();
        assert!(replay["reproduced"] == true && replay["refutes"] == true, "{name}");
        assert_eq!(replay["certified"], replay["ratio"].is_number(), "{name}");
    }
    let exact = ugks_in(&folder, "replay printed-main-theorem-exact-grid.json --json").json();
    assert_eq!(exact["residual_bound"], 0.0);
}

#[test]
fn every_command_has_examples_and_completions() {
    let completions = ugks("completions bash").stdout;
    for name in ["report", "check", "replay", "run", "gain", "margin", "sweep", "hunt", "audit", "completions"] {
        assert!(ugks(&format!("{name} --help")).stdout.contains(&format!("  ugks-verify {name}")), "{name}");
        assert!(completions.contains(name));
    }
}

#[test]
fn a_closed_pipe_keeps_the_exit_code_and_prints_no_error() {
    for (arguments, code) in
        [("check --scheme printed --claim convex-split --cases 20", 1), ("margin --json", 0), ("--help", 0)]
    {
        let (folder, (reader, writer)) = (tempfile::tempdir().unwrap(), std::io::pipe().unwrap());
        drop(reader);
        let output = command(folder.path(), arguments).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(code), &b""[..]), "{arguments}");
    }
}
