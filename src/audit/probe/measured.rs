//! A stencil together with what is known of its error.

use crate::audit::options::Options;
use crate::stability::blocks::Blocks;
use crate::stability::noise::Noise;
use crate::stability::reading::rounding;
use crate::stability::stencil::StencilStep;

/// Balanced scales that have more than this times the error of the norm's were set by noise.
const MAX_ERROR_OF_BALANCING: f64 = 100.0;

/// A bound on the norm of the symbol's error, for components that are relative to `scales`.
#[derive(Clone, Debug)]
pub(crate) struct Bound {
    pub scales: Vec<f64>,
    pub error: f64,
}

/// A linear step in the solver's own variables.
#[derive(Clone, Debug)]
pub(crate) struct Measured {
    pub blocks: Blocks,
    /// The first is in the scales of the probes. There is none for coefficients that were given.
    pub bounds: Vec<Bound>,
    /// The cells along each axis that the stencil wraps around: only the waves that fit them are known.
    pub ring: [Option<usize>; 3],
}

impl Measured {
    pub fn exact(blocks: Blocks) -> Self {
        Self { blocks, bounds: Vec::new(), ring: [None; 3] }
    }

    pub fn wraps(&self) -> bool {
        self.ring.iter().any(Option::is_some)
    }

    /// The step as the engine takes it, with the norm of f/unit.
    pub fn into_step(self, options: &Options, units: &[f64]) -> StencilStep {
        // Units in which a coupling is tiny have no more error than balanced ones, but they hide a defect.
        let probed_scales = match &self.bounds[..] {
            [probed, normed] if options.model.is_none() => {
                let floor = normed.error + rounding(options.components);
                (probed.error <= MAX_ERROR_OF_BALANCING * floor).then(|| probed.scales.clone())
            }
            _ => None,
        };
        let mut noise = Noise::relative(options.noise);
        for Bound { scales, error } in self.bounds {
            noise = noise.with_trial(scales, error);
        }
        let step = match probed_scales {
            Some(scales) => StencilStep::in_coordinates(self.blocks, &noise, &scales),
            None => StencilStep::new(self.blocks, &noise),
        };
        step.with_norm(units).on_ring(self.ring)
    }
}
