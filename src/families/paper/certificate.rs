//! What `margin --certify` adds to the output of `margin`.

use serde::Serialize;

use crate::families::answer::Outcome;
use crate::families::table::{Table, Tone};
use crate::fourier::{CertifiedLimit, Margin, certify_limit_near};
use crate::model::Model;
use crate::numeric::significant;

/// An enclosure of `dt_norm`, or why there is none.
pub(super) struct Certificate(Result<CertifiedLimit, String>);

/// The further fields of the JSON document.
#[derive(Serialize)]
pub(super) struct Fields {
    certified: Option<[f64; 2]>,
    verdict: &'static str,
    undecided_because: Option<String>,
    certificate: Option<CertifiedLimit>,
}

impl Certificate {
    pub fn new(model: &Model, margin: Option<&Margin>) -> Self {
        let estimate = margin.ok_or_else(|| "the quadrature is too poor for a limit to exist".to_owned());
        Self(estimate.and_then(|margin| certify_limit_near(model, margin.norm.dt)))
    }

    pub fn outcome(&self) -> Outcome {
        if self.0.is_ok() { Outcome::Holds } else { Outcome::Undecided }
    }

    pub fn fields(&self) -> Fields {
        let certificate = self.0.as_ref().ok().copied();
        Fields {
            certified: certificate.map(|limit| limit.enclosure),
            verdict: if certificate.is_some() { "certified" } else { "undecided" },
            undecided_because: self.0.as_ref().err().cloned(),
            certificate,
        }
    }

    pub fn add_rows(&self, table: &mut Table) {
        let label = (Tone::Plain, "in interval arithmetic");
        let limit = match &self.0 {
            Ok(limit) => limit,
            Err(reason) => return table.toned_row([label, (Tone::Doubtful, &format!("undecided: {reason}"))]),
        };
        // Every digit is shown, since rounding an end could move it across the limit.
        let [low, high] = limit.enclosure;
        table.toned_row([label, (Tone::Good, &format!("certified: the norm first grows in [{low:?}, {high:?}]"))]);
        table.row(["  up to the lower end", "no growth at any ξ, for any Δt"]);
        let (xi, growth) = (significant(limit.xi, 4), significant(limit.growth, 2));
        table.row(["  at the upper end", &format!("a mode at ξ = {xi} grows by about {growth} per step")]);
        if limit.mass_residual == 0.0 {
            table.row(["  quadrature", "the moments of this grid are exact"]);
        } else {
            let (residual, growth) = (significant(limit.mass_residual, 2), significant(limit.unnormalised_growth, 2));
            table.row(["  quadrature", &format!("ω is divided by Σ Δc ω, which is about {residual} from 1")]);
            table.row(["", &format!("undivided, a step up to the lower end grows by at most about {growth}")]);
        }
    }
}
