//! Worst data and transient growth, against stepping the data.

use approx::assert_relative_eq;
use ugks_verify::stability::amplification::Criterion::{Norm, Spectrum};
use ugks_verify::stability::amplification::Decision;
use ugks_verify::stability::search::Search;
use ugks_verify::stability::transient::Transient;
use ugks_verify::stability::worst::WorstWave;

use super::steps::*;

#[test]
fn stepping_the_worst_wave_gives_its_gain() {
    let rotation = on_a_line(2, &[(0, 0, 1, -4.0), (0, 1, 0, 1.0)]);
    for blocks in [rotation, staggered_elastic(3e-3), leapfrog(1.1), one_way(1.2), d2q9(0.503, [0.2, 0.1])] {
        for criterion in [Norm, Spectrum] {
            let step = exact(blocks.clone());
            let peak = Search::new(criterion).peak(&step);
            let wave = WorstWave::near(&step, criterion, &peak, None).unwrap();
            let before = [wave.real_part(), wave.imaginary_part()];
            let after = before.each_ref().map(|state| blocks.apply(state, wave.cells));
            let size = |parts: &[Vec<f64>; 2]| parts.iter().flatten().map(|value| value * value).sum::<f64>().sqrt();
            assert_relative_eq!(size(&after) / size(&before), wave.gain, max_relative = 1e-10);
            assert!(wave.gain - 1.0 >= 0.99 * (peak.size.value - 1.0) && wave.gain > 1.0, "{wave:?}");
        }
    }
}

#[test]
fn a_ring_has_only_its_own_waves() {
    // The diffusion number 0.51 grows only near ξ = π, which a ring of five cells does not hold.
    let decide = |cells| Search::new(Spectrum).decide(&exact(central(0.0, 0.51)).on_ring([Some(cells), None, None]));
    assert_eq!((decide(5).decision, decide(6).decision), (Decision::Stable, Decision::Unstable));
}

#[test]
fn transient_growth_is_bounded_unless_an_eigenvalue_is_defective() {
    let follow = |blocks| {
        let step = exact(blocks);
        Transient::of(&step, &Search::new(Spectrum).peak(&step), Search::new(Norm).peak(&step).xi)
    };
    // A quarter turn in coordinates stretched threefold.
    let turn = follow(on_a_line(2, &[(0, 0, 1, -3.0), (0, 1, 0, 1.0 / 3.0)]));
    assert_relative_eq!(turn.peak, 3.0, max_relative = 1e-12);
    assert_eq!((turn.reached, turn.still_rising), (1, false));
    let wave = follow(three_level_wave(0.5));
    assert!(wave.still_rising);
    assert_relative_eq!(wave.peak, 2.0 * wave.steps as f64, max_relative = 1e-3);
}
