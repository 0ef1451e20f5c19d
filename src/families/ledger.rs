//! Verdicts on claims, as `check`, `hunt` and `replay` show them.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::Path;
use std::str::FromStr;

use serde::Serialize;
use serde_json::{Value, json};

use super::answer::{Answer, Outcome, joined};
use super::family::CheckRequest;
use super::table::{Table, Tone};
use crate::claims::{BrokenLink, Entry, ProofSummary, Verdict};
use crate::{Error, Result};

/// A witness of any family.
pub(super) trait Counterexample {
    fn file_name(&self) -> String;
    fn save(&self, path: &Path) -> Result<()>;
    /// What was observed, and then in which case.
    fn evidence(&self) -> Vec<String>;
}

/// The claims of these names.
pub(super) fn claims_named<Id: FromStr<Err = Error>>(names: &[String]) -> Result<Vec<Id>> {
    let refuse = |error| Error::parameter("claim", format!("must be a claim about this model: {error}"));
    names.iter().map(|name| name.parse().map_err(refuse)).collect()
}

fn add_claim(table: &mut Table, claim: &str, verdict: Verdict, evidence: &[String]) {
    let tone = Outcome::of(verdict).map_or(Tone::Plain, Outcome::tone);
    table.toned_row([(Tone::Plain, claim), (tone, verdict.name()), (Tone::Plain, &evidence[0])]);
    evidence[1..].iter().for_each(|line| table.row(["", "", line]));
}

/// Saves the witnesses of `check`, and lists its verdicts. `statement` gives a claim, and its place in the paper.
pub(super) fn checked<Id: Copy + Display + Serialize, W: Counterexample>(
    scheme: String,
    entries: &[Entry<Id, W>],
    statement: &dyn Fn(Id) -> (String, Option<String>),
    request: &CheckRequest,
) -> Result<Answer> {
    let mut table = Table::with_headings(["claim", "verdict", "evidence"]);
    let (mut notes, mut trusted, mut claims) = (Notes::default(), BTreeSet::new(), Vec::new());
    for entry in entries {
        let saved = entry.witness.as_ref().map(|witness| save(witness, request.witness_dir)).transpose()?;
        let (statement, place) = statement(entry.claim);
        let mut evidence = match (entry.verdict, &entry.witness, entry.closest) {
            (_, Some(witness), _) => witness.evidence(),
            (Verdict::NotApplicable, ..) => vec![entry.scope.clone()],
            (Verdict::Tested, _, Some(closest)) => {
                vec![format!("note {}; at worst {closest}", notes.number_of(&entry.scope))]
            }
            _ => vec![format!("note {}", notes.number_of(&entry.scope))],
        };
        evidence.extend(saved.iter().map(|path| format!("witness: {path}")));
        if request.verbose {
            evidence.push(format!("statement: {statement}"));
            evidence.extend(place.map(|place| format!("in the paper: {place}")));
            evidence.extend(entry.proof.iter().flat_map(details));
        }
        add_claim(&mut table, &entry.claim.to_string(), entry.verdict, &evidence);
        trusted.extend(
            entry.proof.iter().filter(|_| entry.verdict == Verdict::Proved).flat_map(|proof| proof.trusts.clone()),
        );
        claims.push(entry.to_json(&statement, saved.as_deref()));
    }
    table.row([""]);
    notes.0.iter().zip(1..).for_each(|(scope, number)| table.row([format!("Note {number}: {scope}.")]));
    if !trusted.is_empty() {
        table.row([format!("The proofs take on trust: {}.", Vec::from_iter(trusted).join("; "))]);
    }
    let outcome = Outcome::worst_of(entries.iter().map(|entry| entry.verdict));
    Ok(Answer { table, json: json!({ "scheme": scheme, "seed": request.seed, "claims": claims }), outcome })
}

/// Saves a witness under its own name, and gives its path.
pub(super) fn save(witness: &impl Counterexample, folder: &Path) -> Result<String> {
    let path = folder.join(witness.file_name());
    witness.save(&path).map(|()| path.display().to_string())
}

/// Scopes are long and often shared, so each is printed once, as a note.
#[derive(Default)]
struct Notes<'a>(Vec<&'a str>);

impl<'a> Notes<'a> {
    fn number_of(&mut self, scope: &'a str) -> usize {
        if !self.0.contains(&scope) {
            self.0.push(scope);
        }
        1 + self.0.iter().take_while(|&&known| known != scope).count()
    }
}

fn details<Id: Display>(proof: &ProofSummary<Id>) -> Vec<String> {
    let mut details: Vec<String> = proof.steps.iter().map(|step| format!("shown: {step}")).collect();
    for BrokenLink { claim, step, leftover, .. } in &proof.broken_links {
        details.push(format!("broken in {claim}: {step}; left over: {leftover}"));
    }
    details.extend(proof.gaps.iter().map(|gap| format!("no proof, since {gap}")));
    if proof.is_complete() {
        let needs = if proof.needs.is_empty() { "no hypothesis".to_owned() } else { proof.needs.join("; ") };
        details.push(format!("needs: {needs}"));
    }
    details
}

/// What `hunt` has found of one claim.
pub(super) struct HuntedClaim {
    pub name: &'static str,
    pub verdict: Verdict,
    pub scope: String,
    pub cases: u64,
    pub evidence: Vec<String>,
    /// The fields that only this family has.
    pub own_fields: Value,
}

/// `head` has the fields of the whole hunt.
pub(super) fn hunted(head: Value, claims: Vec<HuntedClaim>, violations: Vec<Value>) -> Answer {
    let mut table = Table::with_headings(["claim", "verdict", "evidence"]);
    claims.iter().for_each(|claim| add_claim(&mut table, claim.name, claim.verdict, &claim.evidence));
    let outcome = Outcome::worst_of(claims.iter().map(|claim| claim.verdict));
    let cases: u64 = claims.iter().map(|claim| claim.cases).sum();
    let fields = |HuntedClaim { name, verdict, scope, cases, own_fields, .. }| {
        joined(json!({ "id": name, "verdict": verdict, "scope": scope, "cases": cases }), own_fields)
    };
    let claims: Vec<Value> = claims.into_iter().map(fields).collect();
    Answer { table, json: joined(head, json!({ "cases": cases, "violations": violations, "claims": claims })), outcome }
}

/// What `replay` has found.
pub(super) struct Replayed<'a> {
    pub reproduced: bool,
    pub refutes: bool,
    /// Why it is not certified.
    pub obstacle: Option<&'a str>,
    pub enclosures: &'a [(&'a str, Option<[f64; 2]>)],
}

impl Replayed<'_> {
    /// Adds the verdicts to the `table` and the `json` that describe the witness.
    pub fn answer(&self, mut table: Table, json: Value) -> Answer {
        let Self { reproduced, refutes, obstacle, enclosures } = *self;
        let outcome = if reproduced { Outcome::Holds } else { Outcome::Undecided };
        table.graded_row("reproduced", outcome.tone(), if reproduced { "yes" } else { "no" });
        table.row(["refutes the claim", if refutes { "yes" } else { "no" }]);
        match obstacle {
            None => table.graded_row("certified", Tone::Good, "yes, in interval arithmetic"),
            Some(obstacle) => table.graded_row("certified", Tone::Doubtful, &format!("no: {obstacle}")),
        }
        for (label, [low, high]) in enclosures.iter().filter_map(|&(label, enclosure)| Some((label, enclosure?))) {
            let range = if low == high { format!("exactly {low:?}") } else { format!("in [{low:?}, {high:?}]") };
            table.row([format!("  {label}"), range]);
        }
        let verdicts = json!({
            "reproduced": reproduced, "refutes": refutes, "certified": obstacle.is_none(), "not_certified_because": obstacle,
        });
        Answer { table, json: joined(json, verdicts), outcome }
    }
}
