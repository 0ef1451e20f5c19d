//! The search for growth of `density` within λ·c_max ≤ 1, on each family of grids.

use crate::Result;
use crate::claims::{Hunt, HuntResult};
use crate::model::{Quadrature, SchemeKind, Settings};
use crate::scheme::Part;

pub(in crate::report) const CASES: u64 = 60_000;

pub(in crate::report) struct FamilyHunt {
    /// The end of its witness's file name.
    pub id: &'static str,
    pub family: &'static str,
    pub result: HuntResult,
}

pub(in crate::report) fn on_each_family(seed: u64) -> Result<Vec<FamilyHunt>> {
    let any = Settings::new(SchemeKind::Density);
    let on = |quadrature, k| Settings { quadrature: Some(quadrature), k, ..any };
    let families = [
        ("uniform", "uniform grids", on(Quadrature::Uniform, None)),
        ("gauss-hermite", "Gauss–Hermite grids", on(Quadrature::GaussHermite, None)),
        ("gauss-hermite-3", "the 3-point Gauss–Hermite grid", on(Quadrature::GaussHermite, Some(1))),
        ("at-rest", "all grids at a = 0", Settings { a: Some(0.0), ..any }),
        ("matched-3", "3-point matched grids", on(Quadrature::Matched, Some(1))),
        ("matched-5", "5-point matched grids", on(Quadrature::Matched, Some(2))),
    ];
    let mut hunts = Vec::new();
    for (id, family, pins) in families {
        let hunt = Hunt { parts: vec![Part::Step], pins, seed, cases: CASES };
        let results = hunt.run(&any.scheme, &|| false, &mut |_| Ok(()))?;
        hunts.extend(results.into_iter().map(|result| FamilyHunt { id, family, result }));
    }
    Ok(hunts)
}
