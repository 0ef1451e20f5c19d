//! The search near the CFL boundary.

use crate::support::{ugks, ugks_in};

#[test]
fn printed_is_refuted_under_each_reading() {
    for (seed, reading) in ["", "--erf printed", "--cfl-range 2k", "--erf printed --cfl-range 2k"].iter().enumerate() {
        let folder = tempfile::tempdir().unwrap();
        let outcome = ugks_in(
            folder.path(),
            &format!("hunt --scheme printed {reading} --claim main-theorem --seed {seed} --cases 20000 --json"),
        );
        assert_eq!(outcome.code, 1);
        let path = outcome.json()["violations"][0]["witness"].as_str().unwrap().to_owned();
        assert_eq!(ugks_in(folder.path(), &format!("replay {path} --json")).json()["refutes"], true);
    }
}

#[test]
fn sound_schemes_raise_no_alarm_and_show_their_closest_approach() {
    for scheme in ["corrected", "consistent"] {
        let outcome = ugks(&format!("hunt --scheme {scheme} --cases 30000 --json"));
        let found = outcome.json();
        assert_eq!((outcome.code, found["violations"].as_array().unwrap().len()), (0, 0));
        assert!(found["cases"].as_u64().unwrap() >= 30000);
        assert!((found["claims"][0]["closest"]["ratio"].as_f64().unwrap() - 1.0).abs() < 1e-9);
    }
}

#[test]
fn density_grows_on_a_narrow_three_point_grid() {
    let outcome = ugks("hunt --scheme density --claim main-theorem --quadrature matched --k 1 --cases 100000 --json");
    assert!(outcome.json()["violations"][0]["ratio"].as_f64().unwrap() > 1.001);
}

#[test]
fn the_hunt_stays_inside_the_hypotheses() {
    let outcome = ugks("hunt --cfl 3 --json");
    assert_eq!((outcome.code, outcome.json()["claims"][0]["verdict"].as_str()), (3, Some("hypothesis-unmet")));
    ugks("hunt --seconds -1").assert_refused("--seconds");
    ugks("hunt --a -1").assert_refused("--a");
}

#[cfg(unix)]
#[test]
fn an_interrupted_hunt_keeps_its_witnesses_and_reports() {
    use std::process::{Command, Stdio};
    let folder = tempfile::tempdir().unwrap();
    let mut child = crate::support::command(folder.path(), "hunt --scheme printed --seconds 100 --json")
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let witness = folder.path().join("witnesses/printed-main-theorem.json");
    while !witness.exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    assert!(Command::new("sh").args(["-c", "kill -INT $0", &child.id().to_string()]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    let summary: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), &summary["interrupted"]), (Some(1), &serde_json::Value::Bool(true)));
    assert_eq!(ugks_in(folder.path(), "replay witnesses/printed-main-theorem.json").code, 0);
}
