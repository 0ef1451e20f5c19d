//! The true limit of the time step beside the CFL step, for the paper's schemes.

use serde::Serialize;

use super::setting::{at_ratio, on_grid};
use crate::Result;
use crate::fourier::{Mechanism, Stability};
use crate::model::{SchemeKind, Settings};
use crate::numeric::parallel;
use crate::report::field::{Field, Samples, Tile, evenly, log_spaced};

/// A limit this close to the CFL step equals it, to the accuracy of the search.
const EQUAL: f64 = 1e-9;

/// The CFL step and the norm limit at a fixed Δt/τ.
#[derive(Serialize)]
pub(in crate::report) struct Limit {
    pub scheme: SchemeKind,
    pub a: f64,
    pub ratio: f64,
    pub dt_cfl: f64,
    pub dt_norm: f64,
    pub mechanism: Mechanism,
}

impl Limit {
    fn of(scheme: SchemeKind, a: f64, ratio: f64) -> Result<Self> {
        let model = at_ratio(scheme, a, ratio).model()?;
        let limit = Stability::of(&model)?.norm_limit();
        Ok(Self { scheme, a, ratio, dt_cfl: model.dt_cfl(), dt_norm: limit.dt, mechanism: limit.mechanism })
    }

    /// Every scheme, in each of twelve regimes.
    pub fn in_each_regime() -> Result<Vec<Self>> {
        let mut limits = Vec::new();
        for a in [0.05, 1.0, 20.0] {
            for ratio in [1e-3, 1.0, 1e2, 1e4] {
                for &scheme in SchemeKind::ALL {
                    limits.push(Self::of(scheme, a, ratio)?);
                }
            }
        }
        Ok(limits)
    }

    pub fn cfl_is_unsafe(&self) -> bool {
        self.dt_norm < self.dt_cfl * (1.0 - EQUAL)
    }
}

/// The true limit over the CFL step, for each scheme, over a/√θ and Δt/τ.
pub(in crate::report) struct Maps(pub Vec<(SchemeKind, Field)>);

impl Maps {
    pub fn compute() -> Result<Self> {
        let maps = SchemeKind::ALL.iter().map(|&scheme| Ok((scheme, Self::map(scheme)?)));
        maps.collect::<Result<_>>().map(Self)
    }

    fn map(scheme: SchemeKind) -> Result<Field> {
        let speeds = Samples::logarithmic(log_spaced(-2.0, 2.0, 49));
        let ratios = Samples::logarithmic(log_spaced(-3.0, 6.0, 37));
        Field::sample(speeds, ratios, &|a, ratio| {
            let limit = Limit::of(scheme, a, ratio)?;
            let value = limit.dt_norm / limit.dt_cfl;
            Ok(Tile { value, region: limit.mechanism.name(), hatched: limit.cfl_is_unsafe() })
        })
    }

    /// The least and the greatest value on a scheme's map.
    pub fn range(&self, scheme: SchemeKind) -> [f64; 2] {
        let map = self.0.iter().find(|(of, _)| *of == scheme);
        map.map_or([f64::NAN; 2], |(_, field)| field.range())
    }
}

/// The stable Δt of `corrected` at a = 1, against τ.
pub(in crate::report) struct StableRegion {
    pub dt_cfl: f64,
    /// Each τ, with its stable intervals.
    pub columns: Vec<(f64, Vec<[f64; 2]>)>,
}

impl StableRegion {
    pub fn compute() -> Result<Self> {
        let settings = on_grid(SchemeKind::Corrected, 1.0);
        let column = |&tau: &f64| {
            let model = Settings { tau: Some(tau), ..settings }.model()?;
            Ok((tau, Stability::of(&model)?.intervals()))
        };
        let columns = parallel::each(&evenly(0.3, 0.36, 81), &column).into_iter().collect::<Result<_>>()?;
        Ok(Self { dt_cfl: settings.model()?.dt_cfl(), columns })
    }

    /// The first and the last τ at which the stable steps are not one interval.
    pub fn split(&self) -> Option<[f64; 2]> {
        let split = self.columns.iter().filter(|(_, intervals)| intervals.len() > 1);
        let taus: Vec<f64> = split.map(|&(tau, _)| tau).collect();
        Some([*taus.first()?, *taus.last()?])
    }
}
