//! Witness files and `replay`.

use std::path::Path;

use ugks_verify::claims::{Case, ClaimId, Witness};
use ugks_verify::files::{parse_witness, read_witness, write_witness};
use ugks_verify::model::{Settings, State};

use crate::support::{Outcome, ugks_in};

/// Format 1, as released. Its ratio is |1 − 2·0.9|, upwinding's factor at ξ = π.
const STORED: &str = include_str!("../fixtures/witness-v1.json");

fn replay(text: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("w.json"), text).unwrap();
    ugks_in(folder.path(), "replay w.json --json")
}

#[test]
fn a_stored_witness_replays_and_is_written_back_unchanged() {
    let outcome = replay(STORED);
    assert_eq!(
        (outcome.code, &outcome.json()["reproduced"], &outcome.json()["refutes"]),
        (0, &true.into(), &false.into())
    );
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("copy.json");
    write_witness(&path, &parse_witness(Path::new("stored"), STORED.as_bytes()).unwrap()).unwrap();
    assert_eq!(std::fs::read_to_string(path).unwrap(), STORED);
}

#[test]
fn a_tampered_ratio_is_not_reproduced() {
    let outcome = replay(&STORED.replace("\"ratio\": 0.8", "\"ratio\": 0.800000001"));
    assert_eq!((outcome.code, &outcome.json()["reproduced"]), (3, &false.into()));
}

#[test]
fn growth_outside_the_hypotheses_refutes_nothing() {
    let too_long = replay(&STORED.replace("\"dt\": 0.6", "\"dt\": 1").replace("\"ratio\": 0.8", "\"ratio\": 2")).json();
    assert_eq!((&too_long["reproduced"], &too_long["refutes"]), (&true.into(), &false.into()));
    let with_defect = replay(&STORED.replace("\"f\":", "\"u\": [9, 9], \"f\":").replace("\"inf\"", "0")).json();
    assert!(with_defect["ratio"].as_f64().unwrap() > 1.0 && with_defect["refutes"] == false);
    let negative = replay(&STORED.replace("main-theorem", "positivity")).json();
    assert!(negative["unmet_hypotheses"][0].as_str().unwrap().contains("negative"));
    for claim in ["momentum-limit", "convergence-order"] {
        let text = STORED
            .replace("main-theorem", claim)
            .replace("density", "corrected")
            .replace("\"inf\"", "1")
            .replace("0.6", "0.1");
        assert!(replay(&text).json()["unmet_hypotheses"][0].as_str().unwrap().contains("Δt/τ is 0.1"));
    }
}

#[test]
fn a_separate_density_survives_the_file() {
    let params = Settings::default().params().unwrap();
    let (_, f) = State::equilibrium(params.grid().velocities(), vec![1.0 / 3.0]).into_parts();
    let scheme = params.model().scheme();
    let witness =
        Witness::observe(ClaimId::Constraint, &scheme, Case::new(params, State::from_parts(vec![0.1], f)).unwrap());
    let folder = tempfile::tempdir().unwrap();
    write_witness(&folder.path().join("w.json"), &witness).unwrap();
    assert_eq!(read_witness(&folder.path().join("w.json")).unwrap(), witness);
}

#[test]
fn a_byte_order_mark_and_utf16_are_read() {
    let utf16: Vec<u8> = format!("\u{feff}{STORED}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let parse = |bytes: &[u8]| parse_witness(Path::new("w"), bytes).unwrap();
    assert_eq!(parse(&utf16), parse(STORED.as_bytes()));
    assert_eq!(parse(format!("\u{feff}{STORED}").as_bytes()), parse(STORED.as_bytes()));
}

#[test]
fn broken_witnesses_are_refused_with_their_cause() {
    for (from, to, cause) in [
        ("\"format_version\": 1", "\"format_version\": 2", "format_version is 2"),
        ("[0.0,0.0,-1.0]", "[0.0,-1.0]", "row 2"),
        ("\"theta\": 1.0", "\"theta\": -1", "params.theta"),
        ("\"k\": 1", "\"k\": 99999999999", "params.k"),
        ("\"erf\"", "\"erff\"", "unknown field"),
        ("main-theorem", "rank-one", "does not apply"),
        ("\"f\":", "\"u\": [1], \"f\":", "u has 1 values"),
        ("\"erf\":", "\"modified\": \"mine\", \"erf\":", "\"mine\""),
        ("1.0]", "0.0]", "zero"),
        ("\n}", "", "w.json:"),
    ] {
        replay(&STORED.replace(from, to)).assert_refused(cause);
    }
}

#[test]
fn whole_numbers_may_have_a_point_and_names_any_letter_case() {
    let parse = |text: &str| parse_witness(Path::new("w"), text.as_bytes());
    let mut respelt = STORED.replace(": 1,", ": 1.0,");
    for name in ["main-theorem", "density", "matched", "standard", "inf"] {
        respelt = respelt.replace(name, &name.to_uppercase());
    }
    assert!(respelt.contains("\"k\": 1.0") && respelt.contains("\"format_version\": 1.0"));
    assert_eq!(parse(&respelt).unwrap(), parse(STORED).unwrap());
    replay(&STORED.replace("\"k\": 1", "\"k\": 1.5")).assert_refused("1.5 is not a count");
}
