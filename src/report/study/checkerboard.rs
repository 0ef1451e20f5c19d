//! The counterexample that can be checked by hand: f = (−1)ⁱ ω, as τ → 0.

use super::setting::{Curve, on_grid};
use crate::Result;
use crate::claims::{Case, ClaimId, Witness, certify_witness};
use crate::model::recipe::Interface;
use crate::model::{SchemeKind, Settings, State, Variant};
use crate::scheme::Scheme;

/// One step on the checkerboard, by hand and by the code.
pub(in crate::report) struct Checkerboard {
    pub scheme: Variant,
    pub erf: f64,
    pub cfl_number: f64,
    /// |1 − 2λq·a²/s|, which is exact as τ → 0.
    pub by_hand: f64,
    /// What the running step multiplies the norm by.
    pub observed: f64,
    /// Whether interval arithmetic confirms the hypotheses and the growth.
    pub certified: bool,
    pub witness: Witness,
}

impl Checkerboard {
    /// The four readings of `printed`, and then `corrected`, all on one case.
    pub fn all() -> Result<Vec<Self>> {
        let readings = Variant::all().into_iter().filter(|scheme| scheme.kind.recipe().as_printed);
        readings.chain([Variant::new(SchemeKind::Corrected)]).map(Self::of).collect()
    }

    fn of(scheme: Variant) -> Result<Self> {
        // Powers of two, so that the CFL condition is met exactly even where the CFL number is 1.
        let settings = Settings { dt: Some(1.0 / 32.0), tau: Some(1e-8), ..on_grid(scheme, 20.0) };
        let params = settings.params()?;
        let (model, grid) = (params.model(), params.grid());
        let erf = model.erf();
        let upwinding = match scheme.kind.recipe().interface {
            Interface::Momentum { upwinding, .. } => f64::from(upwinding.multiple_of_erf()) * erf,
            _ => f64::NAN,
        };
        let factor = 1.0 - 2.0 * params.lambda() * upwinding * grid.a().powi(2) / grid.rms_speed();
        let cfl_number = params.dt() / model.dt_cfl();

        let f = State::equilibrium(grid.velocities(), vec![1.0, -1.0]).into_parts().1;
        let state = State::constrained(grid.velocities(), f);
        let witness = Witness::observe(ClaimId::MainTheorem, &scheme, Case::new(params, state)?);
        Ok(Self {
            scheme,
            erf,
            cfl_number,
            by_hand: factor.abs(),
            observed: witness.ratio.unwrap_or(f64::NAN),
            certified: certify_witness(&witness).certified,
            witness,
        })
    }

    /// The norm after each of `steps` steps, over the norm at the start.
    pub fn history(&self, steps: u32) -> Curve {
        let (params, start) = (self.witness.case.params(), self.witness.case.state());
        let coefficients = self.scheme.coefficients(params);
        let mut state = start.clone();
        let mut history = Vec::new();
        for step in 0..=steps {
            history.push((f64::from(step), state.norm(params.model()) / start.norm(params.model())));
            state = self.scheme.step(&coefficients, &state);
        }
        history
    }
}
