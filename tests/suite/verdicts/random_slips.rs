//! Hundreds of schemes with random slips: what a narrow check calls proved, no wider search refutes.

use std::collections::BTreeMap;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ugks_verify::claims::{Case, CheckOptions, ClaimId, Verdict, Witness, check};
use ugks_verify::model::{Quadrature, SchemeKind, Settings, State};
use ugks_verify::scheme::CflSpeeds;

use super::slipped::{Slip, Slipped, Where, mild_pins};

const SCHEMES: u64 = 200;

fn pick<T: Copy>(random: &mut ChaCha8Rng, choices: &[T]) -> T {
    choices[random.random_range(0..choices.len())]
}

fn any_slip(random: &mut ChaCha8Rng) -> Slip {
    let factor = pick(random, &[(1, 2), (999, 1000), (1_000_001, 1_000_000), (11, 10), (2, 1)]);
    let share = pick(random, &[(1, 1_000_000), (1, 4), (1, 2), (1, 1), (5, 4)]);
    let block = pick(random, &[4, 8, 32, 64, 128]);
    let only = pick(random, &[Where::Always, Where::MachAbove(10.0), Where::RatioAbove(1e3), Where::KAbove(32)]);
    let coefficient =
        Slip::Coefficient { which: random.random_range(0..5), factor: pick(random, &[0.5, 1.001, 2.0]), only };
    let repaired = random.random();
    #[rustfmt::skip]
    let slips = [
        coefficient, coefficient, Slip::FourTermErf,
        Slip::TransportSpeed(factor), Slip::InterfaceSpeed(factor), Slip::CflRelaxedByCollisions,
        Slip::CflTightenedByCollisions, Slip::CflSummed, Slip::CflOfTheWidth, Slip::CflHalvedPast(block),
        Slip::NormScale(factor), Slip::FirstWeight { repaired }, Slip::Tiles(block), Slip::Equilibrium(factor),
        Slip::Downwind(share), Slip::Upwinding(share), Slip::FreeShare(share), Slip::FluxBlock(block),
        Slip::StepIgnoresFlux, Slip::Leak(share), Slip::Fromm, Slip::IdleTransport,
    ];
    pick(random, &slips)
}

/// A case at the scheme's own CFL step, on a ring or a grid larger than any block above.
fn large_case(scheme: &Slipped, claim: ClaimId, random: &mut ChaCha8Rng) -> Option<Case> {
    let (k, cells) = pick(random, &[(1, 300), (2, 129), (70, 2)]);
    let mut settings = Settings::new(scheme.kind);
    (settings.quadrature, settings.k) = (Some(Quadrature::Matched), Some(k));
    settings.a = Some(pick(random, &[0.05, 0.6, 20.0]));
    settings.ratio =
        Some(if claim == ClaimId::MomentumLimit { f64::INFINITY } else { pick(random, &[1e-3, 1.0, 1e6]) });
    settings.dt = Some(1.0 / CflSpeeds::of(scheme, &settings.model().ok()?).binding());
    let params = settings.params().ok()?;
    // A spike where tiles begin, or the shortest wave, each with a random shape across the velocities.
    let scales = params.grid().norm_scales();
    let shape: Vec<f64> = scales.iter().map(|scale| random.random_range(-1.0..1.0) / scale).collect();
    let spike: bool = random.random();
    let height = |cell: usize| if spike { f64::from(cell == 0) } else { [1.0, -1.0][cell % 2] };
    let f = (0..cells).flat_map(|cell| shape.iter().map(move |f| f * height(cell))).collect();
    let state = State::constrained(params.grid().velocities(), f);
    Case::new(params, state).ok()
}

/// What refutes `claim` on long rings, on large grids, or in any regime without pins.
fn wider_search(scheme: &Slipped, claim: ClaimId, random: &mut ChaCha8Rng) -> Option<Witness> {
    let mut options = CheckOptions::default();
    (options.claims, options.seed, options.cases) = (vec![claim], random.random(), 120);
    let found = check(scheme, &options).unwrap().remove(0).witness;
    let large =
        (0..6).filter_map(|_| large_case(scheme, claim, random)).map(|case| Witness::observe(claim, scheme, case));
    found.into_iter().chain(large).find(|witness| witness.replay(scheme).unwrap().refutes())
}

#[test]
fn no_wider_search_refutes_what_is_proved() {
    let unprovable = [ClaimId::ConvergenceOrder, ClaimId::Positivity];
    let mut counts = BTreeMap::<Verdict, u64>::new();
    for number in 0..SCHEMES {
        let random = &mut ChaCha8Rng::seed_from_u64(number);
        let kind = pick(random, SchemeKind::ALL);
        let slips: Vec<Slip> = (0..random.random_range(1..=2)).map(|_| any_slip(random)).collect();
        let scheme = Slipped::new(kind, slips);
        let mut claims = ClaimId::ALL.to_vec();
        claims.retain(|claim| claim.applies_to(kind) && !unprovable.contains(claim));
        let claim = pick(random, &claims);

        let verdict = scheme.ledger(&[claim], mild_pins(), 2)[0].verdict;
        *counts.entry(verdict).or_default() += 1;
        if verdict == Verdict::Proved {
            let witness = wider_search(&scheme, claim, random);
            assert!(
                witness.is_none(),
                "{claim} is proved for {scheme:?}, but {:?}",
                witness.map(|found| found.finding)
            );
        }
    }
    // The property must not hold for want of proofs, nor for want of faults.
    for verdict in [Verdict::Proved, Verdict::Tested, Verdict::Refuted] {
        assert!(counts[&verdict] >= SCHEMES / 10, "{counts:?}");
    }
}
