//! One property for each claim: it holds as repaired, on cases that proptest draws and shrinks.

use proptest::prelude::*;
use ugks_verify::claims::{Case, ClaimId, Witness};
use ugks_verify::model::SchemeKind::{self, Consistent, Corrected, Density, Dvm, Printed};
use ugks_verify::model::{Quadrature, Settings, State};

use crate::support::{decades, seeded};

const ALL: &[SchemeKind] = &[Printed, Corrected, Consistent, Density, Dvm];
const REPAIRED: &[SchemeKind] = &[Corrected, Consistent, Density, Dvm];
const STABLE: &[SchemeKind] = &[Corrected, Consistent, Dvm];
const WITH_A_WAVE: &[SchemeKind] = &[Printed, Corrected, Consistent];
const PROVED_WAVE: &[SchemeKind] = &[Corrected, Consistent];

fn any_ratio() -> impl Strategy<Value = f64> {
    prop_oneof![6 => decades(-9.0..12.0), 1 => decades(-300.0..-200.0), 1 => Just(0.0), 1 => Just(f64::INFINITY)]
}

/// Cases within the theorem's hypotheses, with data from `least` to 1 in the norm's coordinates.
fn cases(kinds: &'static [SchemeKind], ratio: impl Strategy<Value = f64>, least: f64) -> impl Strategy<Value = Case> {
    // The kind, K and K·Δc/√θ. A matched grid's least reach is below 1 for every K.
    let grid = prop_oneof![
        (Just(Quadrature::Uniform), 12..18_usize, Just(6.0)),
        (Just(Quadrature::Matched), 1..6_usize, decades(0.0..1.0)),
        (Just(Quadrature::Matched), Just(1), 0.71..1.0),
        (Just(Quadrature::GaussHermite), 1..9_usize, Just(6.0)),
    ];
    let scales = (decades(-3.0..3.0), decades(-12.0..12.0), decades(-6.0..6.0));
    let step = (ratio, prop_oneof![Just(1.0), 0.01..1.0]);
    let data = (1..8_usize, prop::collection::vec(prop_oneof![3 => least..1.0, 1 => Just(0.0)], 7 * 35));
    (prop::sample::select(kinds), grid, scales, step, data).prop_map(
        |(kind, (quadrature, k, reach), (mach, theta, dx), (ratio, cfl), (cells, mut values))| {
            let mut settings = Settings::new(kind);
            (settings.quadrature, settings.k, settings.dx) = (Some(quadrature), Some(k), Some(dx));
            (settings.a, settings.theta) = (Some(mach * theta.sqrt()), Some(theta));
            settings.dc = Some(reach * theta.sqrt() / k as f64);
            (settings.ratio, settings.cfl) = (Some(ratio), Some(cfl));
            let params = settings.params().unwrap();
            let scales = params.grid().norm_scales();
            values[k] = 1.0;
            let f = values.iter().zip(scales.iter().cycle()).take(cells * scales.len()).map(|(x, scale)| x / scale);
            let state = State::constrained(params.grid().velocities(), f.collect());
            Case::new(params, state).unwrap()
        },
    )
}

/// The case with its step shortened, if need be, to λa² ≤ a⟨sgn c⟩.
fn within_the_sharp_condition(case: Case) -> Case {
    let (params, grid) = (case.params(), case.params().grid());
    let mirrored = grid.velocities().iter().zip(grid.velocities().iter().rev());
    let mean_sign: f64 = mirrored.map(|(v, image)| 0.5 * v.mass() * f64::from(v.sign as i32 + image.sign as i32)).sum();
    let longest = params.model().dx() * mean_sign / grid.a();
    Case::new(params.model().with_dt(params.dt().min(longest)).unwrap(), case.state().clone()).unwrap()
}

fn assert_holds(claim: ClaimId, case: Case) -> Result<(), TestCaseError> {
    let scheme = case.params().model().scheme();
    let replay = Witness::observe(claim, &scheme, case).replay(&scheme).unwrap();
    prop_assert!(replay.unmet.is_empty(), "{:?}", replay.unmet);
    prop_assert!(replay.measurement.holds(), "{}", replay.measurement);
    Ok(())
}

macro_rules! properties {
    ($($name:ident: $claim:ident on $cases:expr;)+) => {
        proptest! {
            #![proptest_config(seeded(128))]
            $(#[test] fn $name(case in $cases) { assert_holds(ClaimId::$claim, case)?; })+
        }

        #[test]
        fn every_claim_has_its_property() {
            let names: Vec<_> = ClaimId::ALL.iter().map(|claim| claim.name().replace('-', "_")).collect();
            assert_eq!(names, [$(stringify!($name)),+]);
            assert_eq!(ClaimId::ALL, [$(ClaimId::$claim),+]);
        }
    };
}

properties! {
    chapman_enskog: ChapmanEnskog on cases(ALL, any_ratio(), -1.0);
    flux_average: FluxAverage on cases(&[Printed, Corrected, Consistent, Density], any_ratio(), -1.0);
    constraint: Constraint on cases(ALL, any_ratio(), -1.0);
    convex_split: ConvexSplit on cases(REPAIRED, any_ratio(), -1.0);
    free_transport: FreeTransport on cases(ALL, any_ratio(), -1.0);
    rank_one: RankOne on cases(WITH_A_WAVE, any_ratio(), -1.0);
    riemann_orthogonality: RiemannOrthogonality on cases(WITH_A_WAVE, any_ratio(), -1.0);
    riemann_invariants: RiemannInvariants on cases(WITH_A_WAVE, any_ratio(), -1.0);
    interface_collision: InterfaceCollision on cases(PROVED_WAVE, any_ratio(), -1.0);
    cell_collision: CellCollision on cases(STABLE, any_ratio(), -1.0);
    upwind_factor: UpwindFactor on cases(ALL, any_ratio(), -1.0);
    kinetic_factor: KineticFactor on cases(PROVED_WAVE, any_ratio(), -1.0);
    momentum_limit: MomentumLimit on cases(PROVED_WAVE, Just(f64::INFINITY), -1.0);
    main_theorem: MainTheorem on cases(STABLE, any_ratio(), -1.0);
    macro_bound: MacroBound on cases(STABLE, any_ratio(), -1.0);
    mass: Mass on cases(ALL, any_ratio(), -1.0);
    hydrodynamic_speed: HydrodynamicSpeed on cases(&[Consistent, Density, Dvm], any_ratio(), -1.0);
    convergence_order: ConvergenceOrder on cases(ALL, decades(-4.0..-1.3), -1.0);
    positivity: Positivity on cases(&[Dvm], any_ratio(), 0.0);
    sharp_condition: SharpCondition on cases(&[Density], any_ratio(), -1.0).prop_map(within_the_sharp_condition);
    entropy_identity: EntropyIdentity on cases(STABLE, any_ratio(), -1.0);
}

#[test]
fn a_claim_assumes_all_that_its_supports_assume() {
    for &claim in ClaimId::ALL {
        for support in claim.rests_on() {
            let assumed = |hypothesis| claim.hypotheses().contains(hypothesis);
            assert!(support.hypotheses().iter().all(assumed), "{claim} rests on {support}");
        }
    }
}
