//! Whether one step grows the norm, and whether it is unstable.

use super::long_waves::LongWaves;
use super::operator::{MAX_NOISE, Step};
use super::result::factor;
use super::spectrum::{self, Scan};
use super::{Audit, Growth, Norm, Options, Severity, Wave, transient};
use crate::numeric::significant;

pub(super) struct Stability {
    pub norm: Scan,
    pub radius: Scan,
    pub long_waves: LongWaves,
    radius_uncertainty: f64,
    pub norm_grows: bool,
    pub unstable: bool,
}

impl Stability {
    /// Growth counts if it exceeds the step's error and `slack`. NaN counts as growth.
    pub fn of(step: &Step, slack: f64) -> Self {
        let (norm, long_waves) = (spectrum::norms(&step.normed), LongWaves::of(&step.plain, slack));
        let operator = step.for_eigenvalues();
        let may_grow = step.norm_is_drowned() || exceeds_one(norm.peak, operator.error);
        let radius = spectrum::spectral_radii(operator, may_grow);
        // An eigenvalue as large as the norm is well conditioned; any other may not be.
        let normal = !step.norm_is_drowned() && norm.peak <= radius.peak + operator.error;
        let radius_uncertainty = if may_grow && !normal && exceeds_one(radius.peak, operator.error) {
            spectrum::radius_uncertainty(operator, radius.xi)
        } else {
            operator.error
        };
        let unstable = long_waves.grow(slack) || (may_grow && exceeds_one(radius.peak, radius_uncertainty + slack));
        let norm_grows = unstable || exceeds_one(norm.peak, step.normed.error + slack);
        Self { norm, radius, long_waves, radius_uncertainty, norm_grows, unstable }
    }

    /// [`norm_grows`](Self::norm_grows) without the cost of eigenvalues.
    pub fn norm_grows(step: &Step, slack: f64) -> bool {
        if step.norm_is_drowned() {
            return Self::of(step, slack).norm_grows;
        }
        exceeds_one(spectrum::norms(&step.normed).peak, step.normed.error + slack)
            || LongWaves::of(&step.plain, slack).grow(slack)
    }

    /// Records the figures and their findings.
    pub fn judge(&self, audit: &mut Audit, step: &Step, options: &Options) {
        let operator = &step.normed;
        (audit.norm, audit.norm_xi) = (Some(self.norm.peak), Some(self.norm.xi));
        (audit.spectral_radius, audit.spectral_xi) = (Some(self.radius.peak), Some(self.radius.xi));
        audit.spectral_uncertainty = Some(self.radius_uncertainty);
        let points = spectrum::wave_numbers(operator).into_iter().zip(self.norm.values.iter().zip(&self.radius.values));
        audit.xi_curve = points.map(|(at, (&norm, &spectral_radius))| Growth { at, norm, spectral_radius }).collect();
        if self.norm.peak.is_nan() || self.radius.peak.is_nan() {
            return audit.add("spectral radius", Severity::Doubt, "the eigenvalues could not be computed");
        }
        self.judge_norm(audit, operator.error, options);
        self.judge_radius(audit, options);
        if self.norm_grows && self.norm.peak > self.radius.peak.max(1.0) + operator.error {
            transient::judge(audit, operator, self);
        }
        self.judge_long_waves(audit, options);
    }

    fn judge_norm(&self, audit: &mut Audit, error: f64, options: &Options) {
        let name = match options.norm() {
            Norm::Plain => "the plain norm Σ f²",
            Norm::Weighted => "the weighted norm Σ f²/w",
            Norm::Paper => "the paper's norm Σ Δc f²/ω",
        };
        let growth =
            format!("{}, at ξ = {}: one step grows {name}", factor(self.norm.peak), significant(self.norm.xi, 4));
        let (severity, text) = if !exceeds_one(self.norm.peak, error) {
            let norm = significant(self.norm.peak.min(1.0), 7);
            if error > MAX_NOISE {
                (Severity::Doubt, format!("the noise hides whether a step grows {name}"))
            } else if self.unstable {
                (Severity::Note, format!("{norm}: any growth of {name} in one step is below the noise"))
            } else {
                (Severity::Ok, format!("{norm}: no step grows {name}"))
            }
        } else if !self.norm_grows {
            (Severity::Doubt, format!("{growth}, but by no more than the quadrature's error explains"))
        } else if self.unstable {
            (Severity::Violation, growth)
        } else if options.norm() == Norm::Plain {
            let why = "The step is not normal in this norm, which is no instability; --weights chooses another";
            (Severity::Note, format!("{growth}. {why}"))
        } else {
            (Severity::Violation, format!("{growth}, although no eigenvalue does"))
        };
        audit.add("norm", severity, text);
    }

    fn judge_radius(&self, audit: &mut Audit, options: &Options) {
        let (Scan { xi, peak, .. }, uncertainty) = (&self.radius, self.radius_uncertainty);
        let place = format!("{}, at ξ = {}", factor(*peak), significant(*xi, 4));
        let (severity, text) = if self.unstable && exceeds_one(*peak, uncertainty + options.quadrature_slack()) {
            let doubling = significant((2f64.ln() / peak.ln()).ceil(), 3);
            (Severity::Violation, format!("{place}: unstable, this wave has doubled by step {doubling}"))
        } else if self.unstable {
            (Severity::Note, "1 to within the noise, but see the long waves".to_owned())
        } else if exceeds_one(*peak, uncertainty) && exceeds_one(self.norm.peak, uncertainty) {
            (Severity::Doubt, format!("{place}: no more above 1 than the quadrature's error explains"))
        } else if uncertainty > MAX_NOISE && *peak > 1.0 {
            (Severity::Doubt, format!("{place}, but the noise can move it by {}", significant(uncertainty, 2)))
        } else {
            let (radius, uncertainty) = (significant(peak.min(1.0), 7), significant(uncertainty, 2));
            (Severity::Ok, format!("{radius}: no eigenvalue grows, to within {uncertainty}"))
        };
        audit.add("spectral radius", severity, text);
    }

    fn judge_long_waves(&self, audit: &mut Audit, options: &Options) {
        let (dx, dt) = (options.cell_width(), audit.dt);
        let in_units = |wave: &Wave| Wave {
            speed: wave.speed * dx / dt,
            speed_uncertainty: wave.speed_uncertainty * dx / dt,
            diffusion: wave.diffusion * dx * dx / dt,
            diffusion_uncertainty: wave.diffusion_uncertainty * dx * dx / dt,
        };
        audit.waves = self.long_waves.waves.iter().map(in_units).collect();
        let Some(weakest) = self.long_waves.weakest().map(in_units) else { return };
        let describe = |wave: &Wave| {
            let diffusion = if wave.diffusion.abs() <= wave.diffusion_uncertainty { 0.0 } else { wave.diffusion };
            let still = wave.speed.abs() * dx <= wave.diffusion_uncertainty;
            let speed = if still { 0.0 } else { wave.speed };
            format!("speed {}, diffusion {}", significant(speed, 6), significant(diffusion, 6))
        };
        let mut text = match audit.waves.len() {
            ..=3 => audit.waves.iter().map(describe).collect::<Vec<_>>().join("; "),
            count => format!("{count} waves, the least damped with {}", describe(&weakest)),
        };
        text += &format!(" (± {})", significant(weakest.diffusion_uncertainty, 1));
        if let Some(model) = &options.model {
            let (a, diffusion) = (model.grid().a(), 0.5 * model.grid().theta() * model.collisions().tau(dt));
            text += &format!("; the model has a = {} and θτ/2 = {}", significant(a, 6), significant(diffusion, 6));
        }
        if self.long_waves.grow(options.quadrature_slack()) {
            audit.add("long waves", Severity::Violation, text + ": a negative diffusion makes all long waves grow");
        } else {
            audit.add("long waves", Severity::Note, text);
        }
    }
}

fn exceeds_one(value: f64, tolerance: f64) -> bool {
    value > 1.0 + tolerance || value.is_nan()
}
