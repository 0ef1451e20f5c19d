//! Textbook steps as exact stencils, and shorthands for asking the engine about them.

use ugks_verify::stability::amplification::Criterion::Spectrum;
use ugks_verify::stability::blocks::{Blocks, Offset};
use ugks_verify::stability::intervals::{Intervals, Scan};
use ugks_verify::stability::long_waves::{LongWave, LongWaves};
use ugks_verify::stability::noise::Noise;
use ugks_verify::stability::search::Search;
use ugks_verify::stability::stencil::StencilStep;
use ugks_verify::stability::step::Step;

/// The blocks with these coefficients: each has an offset, the component written and the one read.
pub fn assemble(dimension: usize, n: usize, entries: &[(Offset, usize, usize, f64)]) -> Blocks {
    let single = |&(offset, row, column, value): &(Offset, usize, usize, f64)| {
        let mut block = vec![0.0; n * n];
        block[row * n + column] = value;
        Blocks::new(dimension, n, vec![offset], block).unwrap()
    };
    let singles: Vec<Blocks> = entries.iter().map(single).collect();
    Blocks::combine(&singles.iter().map(|single| (1.0, single)).collect::<Vec<_>>())
}

pub fn on_a_line(n: usize, entries: &[(isize, usize, usize, f64)]) -> Blocks {
    let entries = entries.iter().map(|&(offset, row, column, value)| ([offset, 0, 0], row, column, value));
    assemble(1, n, &entries.collect::<Vec<_>>())
}

/// The step `first`, and then the step `second`.
pub fn compose(first: &Blocks, second: &Blocks) -> Blocks {
    let mut entries = Vec::new();
    for (outer, row, middle, left) in second.entries().filter(|entry| entry.3 != 0.0) {
        for (inner, _, column, right) in first.entries().filter(|entry| entry.1 == middle && entry.3 != 0.0) {
            entries.push(([0, 1, 2].map(|axis| outer[axis] + inner[axis]), row, column, left * right));
        }
    }
    assemble(first.dimension(), first.components(), &entries)
}

/// The Runge–Kutta step of this `order`, at most 4, for the linear right side `slope` times Δt.
pub fn runge_kutta(order: u32, slope: &Blocks) -> Blocks {
    let diagonal: Vec<_> = (0..slope.components()).map(|k| ([0; 3], k, k, 1.0)).collect();
    let identity = assemble(slope.dimension(), slope.components(), &diagonal);
    (1..=order).rev().fold(identity.clone(), |inner, stage| {
        Blocks::combine(&[(1.0, &identity), (1.0 / f64::from(stage), &compose(&inner, slope))])
    })
}

/// Forward Euler with central differences, at a Courant number and a diffusion number.
pub fn central(courant: f64, diffusion: f64) -> Blocks {
    let (left, right) = (diffusion + courant / 2.0, diffusion - courant / 2.0);
    on_a_line(1, &[(-1, 0, 0, left), (0, 0, 0, 1.0 - 2.0 * diffusion), (1, 0, 0, right)])
}

/// Fifth-order upwind differences, which is what WENO5 is near a constant.
pub fn fifth_order_upwind(order: u32, dt: f64) -> Blocks {
    let weights = (-3..).zip([2.0, -15.0, 60.0, -20.0, -30.0, 3.0]);
    let entries: Vec<_> = weights.map(|(offset, weight)| (offset, 0, 0, dt * weight / 60.0)).collect();
    runge_kutta(order, &on_a_line(1, &entries))
}

/// u_tt = u_xx on three levels: u, and the u before.
pub fn three_level_wave(courant: f64) -> Blocks {
    let square = courant * courant;
    on_a_line(
        2,
        &[(-1, 0, 0, square), (1, 0, 0, square), (0, 0, 0, 2.0 - 2.0 * square), (0, 0, 1, -1.0), (0, 1, 0, 1.0)],
    )
}

/// Leapfrog advection, with a difference whose symbol peaks at 1 at an irrational ξ/π.
pub fn leapfrog(dt: f64) -> Blocks {
    let cosine = 1.0 - 1.5f64.sqrt();
    let weight = dt / (2.0 * (1.0 - cosine * cosine).sqrt() * (4.0 - cosine));
    let difference = [(-2, -weight), (-1, 8.0 * weight), (1, -8.0 * weight), (2, weight)];
    let entries = difference.map(|(offset, value)| (offset, 0, 0, value));
    on_a_line(2, &[&entries[..], &[(0, 0, 1, 1.0), (0, 1, 0, 1.0)]].concat())
}

pub const STAGGERED_WEIGHTS: [f64; 4] = [1225.0 / 1024.0, -245.0 / 3072.0, 49.0 / 5120.0, -5.0 / 7168.0];

/// Velocity and stress in rock, in SI units: 2500 kg/m³, 3000 m/s and cells of 10 m.
pub fn staggered_elastic(dt: f64) -> Blocks {
    let update = |row: usize, factor: f64| {
        let shift = row as isize;
        let mut entries = vec![(0, 0, 0, 1.0), (0, 1, 1, 1.0)];
        for (k, weight) in (0..).zip(STAGGERED_WEIGHTS) {
            entries.push((k + 1 - shift, row, 1 - row, factor * weight));
            entries.push((-k - shift, row, 1 - row, -factor * weight));
        }
        on_a_line(2, &entries)
    };
    compose(&update(0, dt / 25_000.0), &update(1, dt * 2500.0 * 9e6 / 10.0))
}

/// Central advection by Adams–Bashforth 2, damped by 0.1: u, and the tendency before.
pub fn adams_bashforth(dt: f64, speed_over_dx: f64) -> Blocks {
    let half = 0.5 * speed_over_dx;
    let tendency = [(-1, 1, 0, half), (1, 1, 0, -half), (-1, 0, 0, 1.6 * dt * half), (1, 0, 0, -1.6 * dt * half)];
    on_a_line(2, &[&tendency[..], &[(0, 0, 0, 1.0), (0, 0, 1, -0.6 * dt)]].concat())
}

/// iψ_t = −ψ_xx by the classical Runge–Kutta method, on the real and the imaginary part.
pub fn schroedinger(dt: f64) -> Blocks {
    let laplacian = [(-1, dt), (0, -2.0 * dt), (1, dt)];
    let entries = laplacian.map(|(offset, value)| [(offset, 0, 1, -value), (offset, 1, 0, value)]);
    runge_kutta(4, &on_a_line(2, entries.as_flattened()))
}

/// Upwind advection of u, which feeds a second quantity that runs the other way and never feeds back.
pub fn one_way(dt: f64) -> Blocks {
    let fed = [(0, 1, 1, 1.0 - 0.5 * dt), (1, 1, 1, 0.5 * dt), (0, 1, 0, dt), (-1, 1, 0, -dt)];
    on_a_line(2, &[&fed[..], &[(0, 0, 0, 1.0 - dt), (-1, 0, 0, dt)]].concat())
}

/// The links of D2Q9, the second component running fastest.
pub fn links() -> Vec<[f64; 2]> {
    (0..9).map(|k| [f64::from(k / 3 - 1), f64::from(k % 3 - 1)]).collect()
}

/// Lattice Boltzmann with BGK collisions, linearised about the velocity `flow`.
pub fn d2q9(tau: f64, flow: [f64; 2]) -> Blocks {
    let dot = |a: [f64; 2], b: [f64; 2]| a[0] * b[0] + a[1] * b[1];
    let mut entries = Vec::new();
    for (row, &to) in links().iter().enumerate() {
        let weight = 4.0 / 9.0 / 4f64.powf(dot(to, to));
        for (column, &from) in links().iter().enumerate() {
            let by_density = 1.0 - 4.5 * dot(to, flow).powi(2) + 1.5 * dot(flow, flow);
            let by_momentum = 3.0 * dot(to, from) + 9.0 * dot(to, flow) * dot(to, from) - 3.0 * dot(flow, from);
            let value = f64::from(row == column) * (1.0 - 1.0 / tau) + weight * (by_density + by_momentum) / tau;
            entries.push(([-from[0] as isize, -from[1] as isize, 0], row, column, value));
        }
    }
    assemble(2, 9, &entries)
}

pub fn exact(blocks: Blocks) -> StencilStep {
    StencilStep::new(blocks, &Noise::default())
}

pub fn scan_with(search: Search, noise: f64, dt_max: f64, family: &dyn Fn(f64) -> Blocks) -> Intervals {
    let scan = Scan::new(search, Scan::samples_up_to(dt_max));
    scan.run(&mut |dt| Ok(Box::new(StencilStep::new(family(dt), &Noise::relative(noise))))).unwrap()
}

pub fn scan(dt_max: f64, family: &dyn Fn(f64) -> Blocks) -> Intervals {
    scan_with(Search::new(Spectrum), 0.0, dt_max, family)
}

pub fn limit(dt_max: f64, family: &dyn Fn(f64) -> Blocks) -> f64 {
    scan(dt_max, family).limit.map_or(f64::INFINITY, |limit| limit.dt)
}

pub fn long_waves(step: &StencilStep) -> Vec<LongWave> {
    LongWaves::weakest(&step.expansion(Spectrum).unwrap()).waves
}
