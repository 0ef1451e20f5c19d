//! Every claim, checked for every scheme and reading.

use crate::Result;
use crate::claims::{CheckOptions, ClaimId, Entry, Verdict, Witness, check};
use crate::model::{Quadrature, SchemeKind, Settings, Variant};
use crate::numeric::parallel;

pub(in crate::report) struct Ledgers {
    pub by_scheme: Vec<(Variant, Vec<Entry>)>,
    /// A witness against the printed theorem on a grid whose moments are exact.
    pub on_exact_grid: Option<Witness>,
}

impl Ledgers {
    pub fn compute(seed: u64) -> Result<Self> {
        let options = CheckOptions { claims: ClaimId::ALL.to_vec(), seed, ..CheckOptions::default() };
        let ledger = |&scheme: &Variant| Ok((scheme, check(&scheme, &options)?));
        let by_scheme = parallel::each(&Variant::all(), &ledger).into_iter().collect::<Result<_>>()?;

        let pins = Settings { quadrature: Some(Quadrature::Matched), k: Some(1), ..Settings::default() };
        let options = CheckOptions { claims: vec![ClaimId::MainTheorem], pins, ..options };
        let entries = check(&Variant::new(SchemeKind::Printed), &options)?;
        Ok(Self { by_scheme, on_exact_grid: entries.into_iter().find_map(|entry| entry.witness) })
    }

    /// The ledger of a scheme under its default reading.
    pub fn of(&self, kind: SchemeKind) -> &[Entry] {
        let found = self.by_scheme.iter().find(|(scheme, _)| *scheme == Variant::new(kind));
        &found.expect("every scheme is checked").1
    }

    pub fn entry(&self, kind: SchemeKind, claim: ClaimId) -> &Entry {
        self.of(kind).iter().find(|entry| entry.claim == claim).expect("every claim is checked")
    }

    pub fn verdict(&self, kind: SchemeKind, claim: ClaimId) -> Verdict {
        self.entry(kind, claim).verdict
    }

    /// The verdicts on `claim` under each reading of a scheme.
    pub fn readings(&self, kind: SchemeKind, claim: ClaimId) -> Vec<Verdict> {
        let ledgers = self.by_scheme.iter().filter(|(scheme, _)| scheme.kind == kind);
        let entries = ledgers.flat_map(|(_, ledger)| ledger).filter(|entry| entry.claim == claim);
        entries.map(|entry| entry.verdict).collect()
    }

    /// The schemes whose verdict on `claim` is `verdict`.
    pub fn schemes_with(&self, claim: ClaimId, verdict: Verdict) -> Vec<SchemeKind> {
        SchemeKind::ALL.iter().copied().filter(|&kind| self.verdict(kind, claim) == verdict).collect()
    }

    /// How many of the paper's claims have this verdict for a scheme.
    pub fn count(&self, kind: SchemeKind, verdict: Verdict) -> usize {
        ClaimId::of_paper().into_iter().filter(|&claim| self.verdict(kind, claim) == verdict).count()
    }

    pub fn witnesses(&self) -> impl Iterator<Item = &Witness> {
        self.by_scheme.iter().flat_map(|(_, ledger)| ledger).filter_map(|entry| entry.witness.as_ref())
    }
}
