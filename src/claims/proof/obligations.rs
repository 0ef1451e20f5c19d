//! What one claim's proof must show, and whether it does.

use std::collections::BTreeSet;

use super::premises::Equation;
use super::setting::Setting;
use super::{Certificate, Fact, Sign};
use crate::claims::hypothesis::Hypothesis;
use crate::claims::subject::Subject;
use crate::model::{SchemeKind, State};
use crate::numeric::{Polynomial, Scalar};
use crate::scheme::{Coefficients, Part};

/// A proof in progress. It speaks of cell 1 of a ring of three; `structure` shows that every cell
/// of every ring is like it.
pub(in crate::claims) struct Proof<'a> {
    pub scheme: &'a dyn Subject,
    setting: &'a Setting,
    hypotheses: &'a [Hypothesis],
    equations: Vec<(Equation, Polynomial)>,
    pub(super) record: Record,
}

/// What a proof has used and found.
#[derive(Clone, Default)]
pub(super) struct Record {
    pub parts: BTreeSet<Part>,
    pub equations: BTreeSet<Equation>,
    pub signs: BTreeSet<Sign>,
    pub facts: BTreeSet<Fact>,
    /// The obligations that were met, in words.
    pub shown: Vec<String>,
    /// The obligations that were not, each with what is left over.
    pub failed: Vec<(String, String)>,
}

impl<'a> Proof<'a> {
    /// A proof that may assume `hypotheses`, and no others.
    pub(super) fn new(scheme: &'a dyn Subject, setting: &'a Setting, hypotheses: &'a [Hypothesis]) -> Self {
        let ring = setting.ring(0, 3);
        let zeros =
            |equation: Equation| equation.zeros(&setting.model, &ring).into_iter().map(move |zero| (equation, zero));
        let granted = Equation::ALL.into_iter().filter(|equation| hypotheses.contains(&equation.granted_by()));
        Self { scheme, setting, hypotheses, equations: granted.flat_map(zeros).collect(), record: Record::default() }
    }

    pub fn kind(&self) -> SchemeKind {
        self.scheme.variant().kind
    }

    pub fn model(&self) -> &'a Coefficients<Polynomial> {
        &self.setting.model
    }

    /// S = sin²(ξ/2).
    pub fn sine_squared(&self) -> Polynomial {
        self.setting.sine_squared.clone()
    }

    /// Three cells of arbitrary data.
    pub fn ring(&self) -> State<Polynomial> {
        self.setting.ring(0, 3)
    }

    pub fn advance(&mut self, part: Part, state: &State<Polynomial>) -> State<Polynomial> {
        self.advance_with(self.model(), part, state)
    }

    pub fn advance_with(
        &mut self,
        m: &Coefficients<Polynomial>,
        part: Part,
        state: &State<Polynomial>,
    ) -> State<Polynomial> {
        self.record.parts.insert(part);
        self.scheme.advance(part, m, state)
    }

    /// The equilibrium g and the averaged distribution f* between two cells.
    pub fn interface(&mut self, left: &[Polynomial], right: &[Polynomial]) -> [Vec<Polynomial>; 2] {
        self.record.parts.insert(Part::Step);
        self.scheme.interface(self.model(), left, right)
    }

    /// Three cells after `part`, from `f` in the middle one and nothing beside it.
    pub fn response(&mut self, part: Part, f: &[Polynomial]) -> State<Polynomial> {
        let empty = vec![Polynomial::integer(0); f.len()];
        self.advance(part, &State::constrained(&self.model().velocities, [&empty, f, &empty].concat()))
    }

    /// One cell's share of the square of the norm that the scheme claims.
    pub fn energy(&self, f: &[Polynomial]) -> Polynomial {
        self.model().integrate(|k, v| f[k].squared() * self.scheme.claimed_norm_weight(v) / &v.dc)
    }

    /// Shows that a quantity whose `old` values become `new` in the middle cell follows a scalar
    /// scheme with the impulse `response`, and returns that scheme's |factor|² in terms of S.
    pub fn squared_factor(&mut self, response: [Polynomial; 3], old: [Polynomial; 3], new: Polynomial) -> Polynomial {
        let ([to_left, stays, to_right], [left, centre, right]) = (response, old);
        self.identity("the quantity evolves on its own", new, left * &to_right + centre * &stays + right * &to_left);
        let sine = self.sine_squared();
        let cosine = Polynomial::integer(1) - &sine;
        // cos ξ = (1 − S) − S and sin²ξ = 4S(1 − S).
        let real = stays + (to_left.clone() + &to_right) * (cosine.clone() - &sine);
        real.squared() + (to_left - to_right).squared() * Polynomial::integer(4) * sine * cosine
    }

    /// Certificates for the shares W and 1 − W. Those of `dvm` are 1 and 0, which shows that it
    /// needs no lemma on interface collisions.
    pub fn share_certificates(&self) -> [Certificate; 2] {
        match self.kind() {
            SchemeKind::Dvm => [1, 0].map(Certificate::constant),
            _ => [Sign::Free, Sign::Collided].map(Certificate::from),
        }
    }

    pub fn trust(&mut self, fact: Fact) {
        self.record.facts.insert(fact);
    }

    pub fn identity(&mut self, statement: &str, left: Polynomial, right: Polynomial) {
        self.settle(statement.to_owned(), left - right);
    }

    pub fn identities(&mut self, statement: &str, left: &[Polynomial], right: &[Polynomial]) {
        assert_eq!(left.len(), right.len(), "a scheme must keep the shape of the state");
        for (left, right) in left.iter().zip(right) {
            self.identity(statement, left.clone(), right.clone());
        }
    }

    /// Shows `quantity` ≥ 0: the certificate must multiply out to exactly its `value`.
    pub fn non_negative(&mut self, quantity: &str, value: Polynomial, certificate: impl Into<Certificate>) {
        let certificate = certificate.into();
        let statement = format!("{quantity} ≥ 0, since it equals {certificate}");
        self.record.signs.extend(certificate.premises());
        let premise = |sign: Sign| {
            let granted =
                !matches!(sign, Sign::TransportCfl | Sign::InterfaceCfl) || self.hypotheses.contains(&Hypothesis::Cfl);
            sign.value(self.scheme, self.model(), &self.setting.sine_squared).filter(|_| granted)
        };
        match certificate.expand(self.model(), premise) {
            Some(expanded) => self.settle(statement, value - expanded),
            None => self.record.failed.push((statement, "a CFL term that is not among the hypotheses".to_owned())),
        }
    }

    /// Records whether `difference` vanishes under the equations, and which of them that takes.
    fn settle(&mut self, statement: String, difference: Polynomial) {
        let reduced = |without: Option<Equation>| {
            let usable = self.equations.iter().filter(|(equation, _)| Some(*equation) != without);
            usable.fold(difference.clone(), |rest, (_, zero)| rest.modulo(zero))
        };
        let (leftover, record) = (reduced(None), &mut self.record);
        if !leftover.is_zero() {
            if record.failed.iter().all(|(failed, _)| *failed != statement) {
                record.failed.push((statement, leftover.to_string()));
            }
            return;
        }
        record.equations.extend(Equation::ALL.into_iter().filter(|&equation| !reduced(Some(equation)).is_zero()));
        if !record.shown.contains(&statement) {
            record.shown.push(statement);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Variant;

    /// Whether `certificate` shows 1 − λ|c| ≥ 0 for the positive velocities.
    fn accepted(certificate: Certificate) -> bool {
        accepted_under(&[Hypothesis::Cfl], certificate)
    }

    fn accepted_under(hypotheses: &[Hypothesis], certificate: Certificate) -> bool {
        let (scheme, setting) = (Variant::new(SchemeKind::Dvm), Setting::generic());
        let mut proof = Proof::new(&scheme, &setting, hypotheses);
        let slack = Polynomial::integer(1) - setting.model.velocities[2].speed() * &setting.model.lambda;
        proof.non_negative("the slack", slack, certificate);
        proof.record.failed.is_empty()
    }

    #[test]
    fn a_tampered_certificate_is_rejected() {
        let room = |k| Certificate::from(Sign::Lambda) * Sign::BelowFastest(k);
        assert!(accepted(room(2) + Sign::TransportCfl));
        assert!(!accepted_under(&[], room(2) + Sign::TransportCfl), "a hypothesis that the claim lacks");
        assert!(!accepted(room(2)), "a term dropped");
        assert!(!accepted(room(2) * Certificate::constant(2) + Sign::TransportCfl), "a coefficient changed");
        assert!(!accepted(room(0) + Sign::TransportCfl), "another velocity's premise");
        assert!(!accepted(room(7) + Sign::TransportCfl), "no velocity's premise");
        assert!(!accepted(room(2) + Sign::InterfaceCfl), "a premise that this scheme lacks");
        assert!(!accepted(room(2) + Sign::TransportCfl + Certificate::square(Polynomial::fraction(1, 1_000_000_000))));
    }
}
