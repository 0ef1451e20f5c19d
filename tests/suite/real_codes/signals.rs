//! A signal to the audit leaves neither the program nor its files behind.

use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// Whether `condition` comes true within half a minute.
fn soon(condition: impl Fn() -> bool) -> bool {
    (0..3000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        condition()
    })
}

/// Starts the audit of a program that hangs, and returns it with the id of that program's child, which has left
/// the process group.
fn start_hanging(folder: &Path, launcher: &[&str], flags: &[&str]) -> (Child, String) {
    std::fs::write(folder.join("step"), "setsid sleep 600 & echo $! > id; mv id child; wait").unwrap();
    std::fs::create_dir(folder.join("temporary")).unwrap();
    let audit = Command::new(launcher[0])
        .args(&launcher[1..])
        .args([env!("CARGO_BIN_EXE_ugks-verify"), "audit", "--exec", "sh step", "--components", "1"])
        .args(flags)
        .current_dir(folder)
        .env("TMPDIR", folder.join("temporary"))
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    assert!(soon(|| folder.join("child").exists()));
    (audit, std::fs::read_to_string(folder.join("child")).unwrap().trim().to_owned())
}

fn send(signal: &str, process: &Child) {
    let kill = format!("kill -s {signal} {}", process.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

#[test]
fn a_signal_ends_the_program_and_removes_its_folder() {
    for signal in ["INT", "TERM", "HUP"] {
        for flags in [&[][..], &["--serve"]] {
            let folder = tempfile::tempdir().unwrap();
            // The tests themselves may be running under nohup.
            let (mut audit, child) = start_hanging(folder.path(), &["env", "--default-signal"], flags);
            let folders = || std::fs::read_dir(folder.path().join("temporary")).unwrap().count();
            assert_eq!(folders(), 1);
            send(signal, &audit);
            assert_eq!(audit.wait().unwrap().code(), Some(130));
            assert_eq!(folders(), 0);
            let status = || std::fs::read_to_string(format!("/proc/{child}/stat"));
            assert!(soon(|| status().map_or(true, |status| status.contains(") Z"))));
        }
    }
}

#[test]
fn under_nohup_a_hangup_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (mut audit, _) = start_hanging(folder.path(), &["nohup"], &["--timeout", "2"]);
    send("HUP", &audit);
    assert_eq!(audit.wait().unwrap().code(), Some(2));
}

#[test]
fn time_spent_suspended_is_no_timeout() {
    let folder = tempfile::tempdir().unwrap();
    let script = "[ -e woken ] || { kill -s STOP $PPID; sleep 3; touch woken; kill -s CONT $PPID; sleep 0.2; }; cat";
    std::fs::write(folder.path().join("step"), script).unwrap();
    let outcome = crate::support::ugks_in(folder.path(), "audit --exec 'sh step' --components 1 --timeout 2");
    assert!(outcome.stdout.contains("returns its input"), "{}", outcome.stderr);
}
