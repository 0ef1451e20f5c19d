//! Checking, hunting and replaying the claims of the paper.

use std::cell::Cell;
use std::path::Path;

use serde_json::json;

use crate::claims::{CheckOptions, ClaimId, Hunt, HuntResult, Witness, certify_witness, check_with_progress};
use crate::families::answer::{Answer, joined};
use crate::families::family::{CheckRequest, HuntRequest};
use crate::families::ledger::{self, Counterexample, HuntedClaim, Replayed};
use crate::families::table::Table;
use crate::model::Settings;
use crate::numeric::significant;
use crate::scheme::Part;
use crate::{Result, files};

impl Counterexample for Witness {
    fn file_name(&self) -> String {
        files::witness_file_name(self)
    }

    fn save(&self, path: &Path) -> Result<()> {
        files::write_witness(path, self)
    }

    fn evidence(&self) -> Vec<String> {
        vec![self.finding.clone(), format!("at {}", self.case)]
    }
}

pub(super) fn check(pins: Settings, request: &CheckRequest) -> Result<Answer> {
    let named: Vec<ClaimId> = ledger::claims_named(request.claims)?;
    let is_chosen = |id: &ClaimId| request.all || named.contains(id) || (named.is_empty() && id.place().is_some());
    let claims = ClaimId::ALL.iter().copied().filter(is_chosen).collect();
    let options = CheckOptions { claims, pins, seed: request.seed, cases: request.cases };
    let done = Cell::new(0.0);
    let entries = check_with_progress(&pins.scheme, &options, &|_| {
        done.set(done.get() + 1.0 / options.claims.len() as f64);
        (request.progress)(done.get());
    })?;
    let statement =
        |claim: ClaimId| (claim.statement(pins.scheme.kind).to_string(), claim.place().map(|place| place.to_string()));
    ledger::checked(pins.scheme.to_string(), &entries, &statement, request)
}

pub(super) fn hunt(pins: Settings, request: &HuntRequest) -> Result<Answer> {
    let named: Vec<ClaimId> = ledger::claims_named(request.claims)?;
    let parts = Part::ALL.iter().copied().filter(|&part| named.is_empty() || named.contains(&ClaimId::for_part(part)));
    let hunt = Hunt { parts: parts.collect(), pins, seed: request.seed, cases: request.cases };
    let found = hunt.run(&pins.scheme, request.stop, &mut |witness| {
        (request.announce)(format!("refuted {}", witness.claim));
        ledger::save(witness, request.witness_dir).map(drop)
    })?;

    let path = |witness: &Witness| request.witness_dir.join(witness.file_name()).display().to_string();
    let violation =
        |witness: &Witness| json!({ "claim": witness.claim, "witness": path(witness), "ratio": witness.ratio });
    let violations = found.iter().filter_map(|claim| claim.witness.as_ref()).map(violation).collect();
    let summary = |HuntResult { claim, verdict, scope, cases, closest, witness, .. }| {
        let evidence = match (&witness, &closest) {
            (Some(witness), _) => [witness.evidence(), vec![format!("witness: {}", path(witness))]].concat(),
            (None, Some((seen, case))) => {
                vec![scope.clone(), format!("closest approach: {seen}"), format!("at {case}")]
            }
            (None, None) => vec![scope.clone()],
        };
        let (seen, case) = closest.map(|(seen, case)| (seen, case.to_string())).unzip();
        let own_fields = json!({ "closest": seen, "closest_case": case });
        HuntedClaim { name: claim.name(), verdict, scope, cases, evidence, own_fields }
    };
    let head = json!({ "scheme": pins.scheme.to_string(), "seed": request.seed });
    Ok(ledger::hunted(head, found.into_iter().map(summary).collect(), violations))
}

pub(in crate::families) fn replay(witness: &Witness) -> Result<Answer> {
    let replay = witness.replay(&witness.case.params().model().scheme())?;
    let certification = certify_witness(witness);
    let mut table = Table::default();
    table.row(["claim", &format!("{} for {}", witness.claim, witness.scheme)]);
    table.row(["case", &witness.case.to_string()]);
    for (label, ratio) in [("recorded ratio", witness.ratio), ("ratio", replay.measurement.ratio)] {
        ratio.into_iter().for_each(|ratio| table.row([label, &significant(ratio, 15)]));
    }
    table.row(["observed", &replay.measurement.to_string()]);
    table.row(["hypotheses", &if replay.unmet.is_empty() { "all met".to_owned() } else { replay.unmet.join("; ") }]);
    let json = json!({
        "claim": witness.claim,
        "scheme": witness.scheme,
        "ratio": replay.measurement.ratio,
        "recorded_ratio": witness.ratio,
        "unmet_hypotheses": replay.unmet,
        "measurement": replay.measurement,
    });
    let enclosures = &[
        ("CFL number", certification.cfl_enclosure),
        ("quadrature residual", certification.residual_bound.map(|bound| [0.0, bound])),
        ("ratio", certification.ratio_enclosure),
        ("ratio, matched grid", certification.matched_ratio_enclosure),
    ];
    let obstacle = certification.obstacle.as_deref();
    let replayed = Replayed { reproduced: replay.reproduced, refutes: replay.refutes(), obstacle, enclosures };
    Ok(replayed.answer(table, joined(json, json!(certification))))
}
