//! Diagonal plus low rank, found again in dense stencil blocks.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};
use ugks_verify::gas::{GasModel, GasStep};
use ugks_verify::stability::amplification::Criterion;
use ugks_verify::stability::blocks::Blocks;
use ugks_verify::stability::intervals::Scan;
use ugks_verify::stability::long_waves::LongWaves;
use ugks_verify::stability::low_rank::LowRankStep;
use ugks_verify::stability::noise::Noise;
use ugks_verify::stability::search::Search;
use ugks_verify::stability::stencil::StencilStep;
use ugks_verify::stability::step::Step;
use ugks_verify::stability::waves::WaveVector;

use super::support::{cfl_limit, model};

fn gas(flags: &Value) -> GasModel {
    model(&[&json!({"quadrature": "uniform", "nodes": 30, "dc": 0.35, "centre": 0, "internal": 2, "a": 0.3}), flags])
}

/// The five blocks of a 1-D step, from its symbol on a ring of five cells.
fn blocks(model: &GasModel, cfl: f64) -> Blocks {
    let step = GasStep::new(&model.with_dt(cfl * model.dt_cfl()).unwrap());
    let waves = [0, 1, 2, 3, 4].map(|mode| TAU * f64::from(mode) / 5.0);
    let symbols = waves.map(|xi| step.symbol(Criterion::Norm, WaveVector::along_x(xi)));
    let (size, mut coefficients) = (step.components(), Vec::new());
    for offset in -2..=2 {
        let phases = waves.map(|xi| Complex64::cis(-xi * f64::from(offset)) / 5.0);
        let entry = |at: usize| {
            symbols.iter().zip(phases).map(|(symbol, phase)| (symbol[(at / size, at % size)] * phase).re).sum::<f64>()
        };
        coefficients.extend((0..size * size).map(entry));
    }
    Blocks::new(1, size, (-2..=2).map(|offset| [offset, 0, 0]).collect(), coefficients).unwrap()
}

/// The same step for a code that also stores three moments of its state, and relaxes towards them.
fn with_moments(model: &GasModel, blocks: &Blocks) -> Blocks {
    let (size, invariants) = (blocks.components(), model.gas().invariants());
    let (offsets, mut coefficients) = (blocks.iter().map(|(offset, _)| offset).collect(), Vec::new());
    let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
    for (_, block) in blocks.iter() {
        let moment_row = |e: &Vec<f64>| {
            (0..size).map(|column| (0..size).map(|row| e[row] * block[row * size + column]).sum()).collect()
        };
        for row in invariants.iter().map(moment_row).chain(block.chunks(size).map(<[f64]>::to_vec)) {
            let of_moments: Vec<f64> = invariants.iter().map(|e| dot(&row, e)).collect();
            let seen =
                |column: usize| invariants.iter().zip(&of_moments).map(|(e, weight)| weight * e[column]).sum::<f64>();
            coefficients.extend(of_moments.iter().copied().chain((0..size).map(|column| row[column] - seen(column))));
        }
    }
    Blocks::new(1, size + invariants.len(), offsets, coefficients).unwrap()
}

#[test]
fn a_recovered_step_reads_like_the_dense_one() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (scheme, ratio, cfl) in
        [("density", 1e-3, 0.5), ("ugks2", 10.0, 4.5), ("dugks", 100.0, 0.9), ("dugks-upwind", 1.0, 1e-3)]
    {
        let model = gas(&json!({"scheme": scheme, "ratio": ratio}));
        let exact = blocks(&model, cfl);
        let noisy = exact.map(|_, _, value| value * (1.0 + rng.random_range(-1e-9..1e-9)));
        for (blocks, noise) in [(with_moments(&model, &exact), 0.0), (exact, 0.0), (noisy, 1e-9)] {
            let case = format!("{scheme}, {} components, noise {noise}", blocks.components());
            let dense = StencilStep::new(blocks, &Noise::relative(noise));
            let Ok(fast) = LowRankStep::recover(dense.clone()) else { panic!("no factors: {case}") };
            assert!(fast.rank() <= 24, "rank {}: {case}", fast.rank());
            for (criterion, xi) in [(Criterion::Norm, 0.3), (Criterion::Spectrum, 0.0), (Criterion::Spectrum, 2.0)] {
                let xi = WaveVector::along_x(xi);
                let [found, expected] = [fast.measure(criterion, xi), dense.measure(criterion, xi)];
                assert!(
                    (found.value - expected.value).abs() <= found.uncertainty + expected.uncertainty,
                    "{found:?}, not {expected:?}: {case}"
                );
                assert!(found.uncertainty <= 1e3 * expected.uncertainty, "{found:?}, not {expected:?}: {case}");
                assert_eq!(fast.read(criterion, xi, 0.0).decision, dense.read(criterion, xi, 0.0).decision, "{case}");
            }
            let [found, expected] = [&fast as &dyn Step, &dense]
                .map(|step| LongWaves::weakest(&step.expansion(Criterion::Spectrum).unwrap()).waves);
            assert_eq!((found.len(), expected.len()), (3, 3), "{case}");
            for (found, expected) in found.iter().zip(&expected) {
                let uncertainty = found.diffusion_uncertainty + expected.diffusion_uncertainty;
                assert!(
                    (found.diffusion - expected.diffusion).abs() <= uncertainty,
                    "{found:?}, not {expected:?}: {case}"
                );
            }
        }
    }
}

#[test]
fn a_recovered_step_has_the_limit_of_its_scheme() {
    let model = gas(&json!({"scheme": "ugks2", "ratio": 10, "prandtl": 0.7}));
    let scan = Scan::new(Search::new(Criterion::Spectrum), vec![1.0, 2.0, 3.0, 4.0, 5.0]);
    let found = scan.run(&mut |cfl| {
        let step = LowRankStep::recover(StencilStep::new(blocks(&model, cfl), &Noise::default()));
        Ok(Box::new(step.expect("the blocks have low rank")))
    });
    let expected = cfl_limit(&model, Criterion::Spectrum, 0.0).0;
    approx::assert_relative_eq!(found.unwrap().limit.unwrap().dt, expected, max_relative = 1e-5);
}

#[test]
fn no_coefficient_is_left_out() {
    let exact = blocks(&gas(&json!({"scheme": "density"})), 0.9);
    let recover = |blocks: Blocks| LowRankStep::recover(StencilStep::new(blocks, &Noise::default())).ok();
    // A small coupling of neighbouring velocities has full rank.
    assert!(recover(exact.map(|row, column, value| if row == column + 1 { value + 1e-7 } else { value })).is_none());

    // One pair of coefficients adds to the rank, and makes the step grow.
    let spoiled =
        exact.map(|row, column, value| if [(7, 52), (52, 7)].contains(&(row, column)) { value + 0.3 } else { value });
    let expected =
        StencilStep::new(spoiled.clone(), &Noise::default()).measure(Criterion::Spectrum, WaveVector::ZERO).value;
    assert!(expected > 1.5);
    let found = recover(spoiled).unwrap().measure(Criterion::Spectrum, WaveVector::ZERO).value;
    approx::assert_relative_eq!(found, expected, max_relative = 1e-10);
}
