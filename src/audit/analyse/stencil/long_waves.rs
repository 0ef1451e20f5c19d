//! The speeds and the diffusion of long waves, in the user's units.

use crate::audit::figures::Wave;
use crate::audit::options::Options;
use crate::audit::result::{Audit, Severity};
use crate::audit::word::vector;
use crate::numeric::{largest, significant};
use crate::stability::amplification::Criterion;
use crate::stability::long_waves::{LongWave, LongWaves};
use crate::stability::step::Step;
use crate::stability::waves::WaveVector;

/// More waves than this are not listed one by one. A gas in three dimensions has five.
const MAX_LISTED: usize = 6;

/// Whether long waves grow in some direction, and that counts. Their growth per step is as small as
/// one likes, so it does not with `--growth`.
pub(super) fn grow(step: &dyn Step, options: &Options) -> bool {
    let slack = options.quadrature_slack();
    let weakest = || step.expansion(Criterion::Spectrum).as_ref().map(LongWaves::weakest);
    options.growth == 0.0 && weakest().is_some_and(|weakest| has_negative_diffusion(&weakest, slack))
}

fn has_negative_diffusion(long_waves: &LongWaves, slack: f64) -> bool {
    long_waves.waves.iter().any(|wave| wave.diffusion < -wave.diffusion_uncertainty - slack)
}

/// Gives the waves along the first axis, or along a direction in which they grow.
pub(super) fn judge(audit: &mut Audit, step: &dyn Step, options: &Options) {
    let Some(expansion) = step.expansion(Criterion::Spectrum) else { return };
    let weakest = LongWaves::weakest(&expansion);
    let grows = has_negative_diffusion(&weakest, options.quadrature_slack());
    let shown = if grows { weakest } else { LongWaves::along(&expansion, WaveVector::along_x(1.0)) };
    if shown.waves.is_empty() {
        return;
    }
    let direction = shown.direction.0[..options.dimension].to_vec();
    audit.waves = shown.waves.iter().map(|wave| in_units(wave, options.cell_width(), audit.dt)).collect();

    let mut text = describe(&audit.waves);
    if options.dimension > 1 {
        text = format!("along {}: {text}", vector(&direction, 3));
    }
    audit.wave_direction = Some(direction);
    if let Some(model) = &options.model {
        let diffusion = 0.5 * model.grid().theta() * model.collisions().tau(audit.dt);
        text += &format!(
            "; the model has a = {} and θτ/2 = {}",
            significant(model.grid().a(), 6),
            significant(diffusion, 6)
        );
    }
    if grows {
        text += ": a negative diffusion makes all long waves grow";
    }
    let counts = grows && options.growth == 0.0;
    audit.add("long waves", if counts { Severity::Violation } else { Severity::Note }, text);
}

/// From cells and steps to the units of `dx` and `dt`.
fn in_units(wave: &LongWave, dx: f64, dt: f64) -> Wave {
    let speed_unit = dx / dt;
    let diffusion_unit = dx * speed_unit;
    Wave {
        speed: wave.speed * speed_unit,
        speed_uncertainty: wave.speed_uncertainty * speed_unit,
        diffusion: wave.diffusion * diffusion_unit,
        diffusion_uncertainty: wave.diffusion_uncertainty * diffusion_unit,
    }
}

fn describe(waves: &[Wave]) -> String {
    let shown = |value: f64, uncertainty: f64| significant(if value.abs() <= uncertainty { 0.0 } else { value }, 6);
    let one = |wave: &Wave| {
        let speed = shown(wave.speed, wave.speed_uncertainty);
        let error = significant(wave.diffusion_uncertainty, 2);
        format!("speed {speed}, diffusion {} ± {error}", shown(wave.diffusion, wave.diffusion_uncertainty))
    };
    let list = match waves.iter().min_by(|x, y| x.diffusion.total_cmp(&y.diffusion)) {
        Some(weakest) if waves.len() > MAX_LISTED => {
            format!("{} waves, the least damped with {}", waves.len(), one(weakest))
        }
        _ => waves.iter().map(one).collect::<Vec<_>>().join("; "),
    };
    let in_speed = significant(largest(waves.iter().map(|wave| wave.speed_uncertainty)), 2);
    format!("{list} (speed ± {in_speed})")
}
