//! The ledger: each claim for each scheme.

use serde_json::json;

use super::{Section, listed};
use crate::Result;
use crate::claims::{CheckOptions, ClaimId, Entry, Verdict, Witness, check};
use crate::files::witness_file_name;
use crate::model::{SchemeKind, Variant};
use crate::report::page::{Block, Text};

/// Every claim checked for every scheme and reading.
pub(in crate::report) struct Ledgers {
    pub seed: u64,
    pub by_scheme: Vec<(Variant, Vec<Entry>)>,
}

pub(super) fn witness_path(witness: &Witness) -> String {
    format!("witnesses/{}", witness_file_name(witness))
}

impl Ledgers {
    pub fn compute(seed: u64) -> Result<Self> {
        use rayon::prelude::*;
        let options = CheckOptions { claims: ClaimId::ALL.to_vec(), seed, ..CheckOptions::default() };
        let by_scheme = Variant::all().into_par_iter().map(|scheme| Ok((scheme, check(&scheme, &options)?)));
        Ok(Self { seed, by_scheme: by_scheme.collect::<Result<_>>()? })
    }

    pub fn of(&self, kind: SchemeKind) -> &[Entry] {
        let found = self.by_scheme.iter().find(|(scheme, _)| *scheme == Variant::new(kind));
        &found.expect("every scheme is checked").1
    }

    pub fn entry(&self, kind: SchemeKind, claim: ClaimId) -> &Entry {
        self.of(kind).iter().find(|entry| entry.claim == claim).expect("every claim is checked")
    }

    /// The entries of `claim` under each reading of a scheme.
    pub fn readings(&self, kind: SchemeKind, claim: ClaimId) -> impl Iterator<Item = &Entry> {
        let ledgers = self.by_scheme.iter().filter(move |(scheme, _)| scheme.kind == kind);
        ledgers.flat_map(|(_, ledger)| ledger).filter(move |entry| entry.claim == claim)
    }

    /// The schemes whose verdict on `claim` is `verdict`.
    pub fn schemes_with(&self, claim: ClaimId, verdict: Verdict) -> Vec<SchemeKind> {
        SchemeKind::ALL.iter().copied().filter(|&kind| self.entry(kind, claim).verdict == verdict).collect()
    }

    pub fn section(&self) -> Section {
        let cell = |claim, kind| {
            let mut verdicts: Vec<Verdict> = self.readings(kind, claim).map(|entry| entry.verdict).collect();
            verdicts.dedup();
            verdicts
                .into_iter()
                .map(Text::verdict)
                .reduce(|all, next| all.then(Text::plain(" / ")).then(next))
                .unwrap_or_default()
        };
        let rows = ClaimId::ALL.iter().map(|&claim| {
            let name = Text::code(claim).then(Text::plain(if claim.place().is_some() { "" } else { " †" }));
            std::iter::once(name).chain(SchemeKind::ALL.iter().map(|&kind| cell(claim, kind))).collect()
        });
        let headings = std::iter::once("Claim".to_owned()).chain(SchemeKind::ALL.iter().map(|kind| listed([kind])));
        let sampled = self.entry(SchemeKind::Density, ClaimId::MainTheorem);
        let blocks = vec![
            Block::Heading("The ledger"),
            Block::text(r"With $s = \sqrt{a^2 + \theta/2}$, $E = \operatorname{erf}(a/\sqrt{\theta})$ and $r = \Delta t/\tau$, the paper's theorem says:"),
            Block::Formula(r"\max\left(\max_k {\lvert c_k \rvert}, \frac{s}{E}\right) \frac{\Delta t}{\Delta x} \le 1 \implies \lVert U^{n+1} \rVert \le \lVert U^n \rVert"),
            Block::text(
                r"in the norm $\lVert U \rVert^2 = \sum_{i,k} \Delta x \, \Delta c \, f_{k,i}^2 / \omega_k$. The schemes differ in the density of the equilibrium between two cells:",
            ),
            Block::list([
                r"`printed` is the paper to the letter: the momentum of $\tfrac12 (f_i + f_{i+1}) - \tfrac{q}{2} (f_{i+1} - f_i)$ with $q = 2E$, divided by $s$. It is checked under four readings (two of erf, two of the range in the CFL condition); one verdict below means that all four agree.",
                r"`corrected` has $q = E$, as the paper's appendix does.",
                r"`consistent` is `corrected` with the momentum divided by $\sigma = a$ in place of $\sigma = s$; its CFL condition has $s^2/(aE)$.",
                r"`density` takes the density of the upwind distribution, as UGKS codes usually do. `dvm` has no such equilibrium. The CFL condition of both has $\max_k {\lvert c_k \rvert}$ alone.",
            ].map(str::to_owned)),
            Block::table(headings, rows),
            Block::text(format!(
                "† Not claimed by the paper. **Proved** means in exact arithmetic, for every K and all parameters within the hypotheses. \
                 **Refuted** means that a witness meets every hypothesis. **Tested** is sampling only; for the theorem on `density`: {}. \
                 Narrower grids have a section of their own below. `report.json` has the scope of every entry.",
                sampled.scope
            )),
        ];
        let ledgers = self.by_scheme.iter().map(|(scheme, ledger)| {
            let claims = ledger
                .iter()
                .map(|entry| entry.to_json(scheme.kind, entry.witness.as_ref().map(witness_path).as_deref()));
            json!({ "scheme": scheme.to_string(), "claims": claims.collect::<Vec<_>>() })
        });
        Section::of(blocks).with_result("ledgers", ledgers.collect())
    }
}
