//! A seeded search over flows and grids for growth at CFL numbers up to 1.

use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::growing_mode::GrowingMode;
use super::growth::Growth;
use super::limit::step::GasStep;
use super::witness::GasWitness;
use crate::model::Quadrature;
use crate::model::gas::Conserved;
use crate::numeric::parallel;
use crate::scheme::gas::{GasParams, GasSettings};
use crate::stability::amplification::{Criterion, Decision};
use crate::stability::search::Search;
use crate::{Error, Result};

/// Cases are judged in batches of this size, whatever the number of threads.
const BATCH: u64 = 8;

/// A case is drawn again up to this often, if its parameters do not go together.
const DRAWS: usize = 200;

/// The most velocities along an axis, in one, two and three dimensions.
const MOST_NODES: [usize; 3] = [32, 8, 4];

/// A search for eigenvalues that grow.
///
/// What describes a code is never varied: the scheme, the model, the dimension, the Prandtl number and
/// the tie. What describes a run is drawn, unless it is pinned: the grid, γ, the flow, Δt/τ and Δt.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GasHunt {
    /// The parameters that are given.
    pub pins: GasSettings,
    /// The seed, on which alone the cases depend.
    pub seed: u64,
    /// The most cases.
    pub cases: u64,
}

/// One kind of instability, as it was first found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instability {
    /// The released name of [`mode`](Self::mode).
    #[doc(hidden)]
    pub culprit: GrowingMode,
    /// The wave that time stepping has confirmed.
    pub witness: GasWitness,
}

impl Instability {
    /// What grows.
    pub fn mode(&self) -> &GrowingMode {
        &self.culprit
    }
}

/// What a hunt found.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct GasHuntResult {
    /// The cases that were judged.
    pub cases: u64,
    /// Those in which an eigenvalue grows.
    pub unstable: u64,
    /// Those that could not be decided.
    pub undecided: u64,
    /// Those whose pins left only grids that miss the Maxwellian.
    pub on_poor_grids: u64,
    /// A witness for each kind of wave that grows.
    pub catches: Vec<Instability>,
}

impl GasHunt {
    /// A hunt through `cases` cases with the seed 0.
    pub fn new(pins: GasSettings, cases: u64) -> Self {
        Self { pins, seed: 0, cases }
    }

    /// Hunts until the cases are used up or `stop` says so, and hands each instability to `found` at once.
    ///
    /// # Errors
    /// The pins admit no case, or `found` fails.
    pub fn run(
        &self,
        stop: &dyn Fn() -> bool,
        found: &mut dyn FnMut(&Instability) -> Result<()>,
    ) -> Result<GasHuntResult> {
        let mut result = GasHuntResult::default();
        while result.cases < self.cases && (result.cases == 0 || !stop()) {
            let batch = result.cases..self.cases.min(result.cases + BATCH);
            let cases = batch.map(|index| self.case(index)).collect::<Result<Vec<GasParams>>>()?;
            let is_poor = |case: &&GasParams| case.gas().grid().shortfall().is_some();
            result.on_poor_grids += cases.iter().filter(is_poor).count() as u64;
            for (decision, growth) in parallel::map(cases.len(), &|index| judge(&cases[index])) {
                result.cases += 1;
                result.unstable += u64::from(decision == Decision::Unstable);
                result.undecided += u64::from(decision == Decision::Undecided);
                if let Some(instability) = growth.and_then(|growth| result.new_instability(&growth)) {
                    found(&instability)?;
                    result.catches.push(instability);
                }
            }
        }
        Ok(result)
    }

    /// The case of this index. A grid that is drawn must hold the Maxwellian.
    pub(crate) fn case(&self, index: u64) -> Result<GasParams> {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(index);
        let mut fallback = Err(Error::parameter("dt", "exceeds the CFL step on every grid that was drawn"));
        for _ in 0..DRAWS {
            match self.draw(&mut rng).params() {
                Ok(params) if self.pins.dt.is_some() && params.cfl() > 1.0 => {}
                Ok(params) if params.gas().grid().shortfall().is_none() => return Ok(params),
                poor => fallback = fallback.or(poor),
            }
        }
        fallback
    }

    fn draw(&self, rng: &mut ChaCha8Rng) -> GasSettings {
        let mut case = self.pins.clone();
        if case.a.is_none() && case.mach.is_none() {
            case.mach = Some(match rng.random_range(0..6) {
                0 => 0.0,
                1 | 2 => rng.random_range(-0.3..0.3),
                _ => rng.random_range(-1.5..1.5),
            });
        }
        if case.model.unwrap_or_default() == Conserved::Gas && case.internal.is_none() && case.gamma.is_none() {
            case.internal = [0.0, 1.0, 2.0, 3.0].choose(rng).copied();
        }
        if case.velocities.is_none() {
            draw_grid(&mut case, rng);
        }
        if case.tau.is_none() && case.ratio.is_none() {
            case.ratio = Some(10_f64.powf(rng.random_range(-3.0..6.0)));
        }
        if case.dt.is_none() && case.cfl.is_none() {
            case.cfl = Some(rng.random_range(0.1..1.5_f64).min(1.0));
        }
        case
    }
}

fn draw_grid(case: &mut GasSettings, rng: &mut ChaCha8Rng) {
    let is_uniform = case.dc.is_some() || rng.random_bool(0.5);
    case.quadrature.get_or_insert(if is_uniform { Quadrature::Uniform } else { Quadrature::GaussHermite });
    let dim = case.dim.unwrap_or(1).clamp(1, 3);
    let nodes = *case.nodes.get_or_insert(rng.random_range(3..=MOST_NODES[dim - 1]));
    let width = rng.random_range(4.0..12.0) * case.theta.unwrap_or(1.0).sqrt();
    case.dc.get_or_insert(width / (nodes as f64 - 1.0));
    if rng.random_bool(0.7) {
        case.centre.get_or_insert(0.0);
    }
}

fn judge(params: &GasParams) -> (Decision, Option<(Growth, GrowingMode)>) {
    let step = GasStep::new(params);
    let outcome = Search::new(Criterion::Spectrum).decide(&step);
    let cause = outcome.cause.filter(|_| outcome.decision == Decision::Unstable);
    let growth = cause.and_then(|cause| Growth::from_cause(params, &step, cause));
    (outcome.decision, growth.and_then(|growth| growth.mode().map(|mode| (growth, mode))))
}

impl GasHuntResult {
    /// The fastest growth of a case, with its witness, if it is of a new kind.
    fn new_instability(&self, (first_seen, mode): &(Growth, GrowingMode)) -> Option<Instability> {
        let is_new = |mode: &GrowingMode| self.catches.iter().all(|instability| instability.mode().kind != mode.kind);
        if !is_new(mode) {
            return None;
        }
        let fastest = Growth::fastest(&first_seen.params).and_then(|growth| Some((growth.mode()?, growth)));
        let (mode, growth) = fastest.filter(|(mode, _)| is_new(mode)).unwrap_or((mode.clone(), first_seen.clone()));
        Some(Instability { culprit: mode, witness: growth.witness().ok()? })
    }
}
