//! Bytes to valid cases, crowded about the places where a step is delicate.

use std::f64::consts::{PI, TAU};

use ugks_verify::fourier::{CflTerm, Stability, Symbol};
use ugks_verify::model::{Model, Params, Quadrature, Settings, State, Variant};
use ugks_verify::scheme::Part;

/// The bytes that are left. Past their end they read as zeros.
pub struct Input<'a>(pub &'a [u8]);

impl Input<'_> {
    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[usize::from(self.byte()) % choices.len()]
    }

    pub fn count(&mut self, most: usize) -> usize {
        1 + usize::from(self.byte()) % most
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * f64::from(u16::from_be_bytes([self.byte(), self.byte()])) / f64::from(u16::MAX)
    }

    pub fn decades(&mut self, low: f64, high: f64) -> f64 {
        10f64.powf(self.between(low, high))
    }

    /// A relative distance from one ulp to five percent.
    pub fn distance(&mut self) -> f64 {
        let (ulps, far) = (self.count(8) as f64 * f64::EPSILON, self.decades(-15.0, -1.3));
        let percent = self.decades(-3.0, -1.3);
        self.pick(&[ulps, far, percent])
    }

    /// 1, or a [distance](Self::distance) to either side of it.
    fn nudge(&mut self) -> f64 {
        1.0 + self.pick(&[0.0, -1.0, 1.0, -1.0]) * self.distance()
    }

    /// One of `schemes`, on a grid that meets the quadrature hypothesis.
    pub fn model(&mut self, schemes: &[Variant]) -> Option<Model> {
        let mut settings = Settings::new(self.pick(schemes));
        let (thermal, dx) = (self.decades(-6.0, 6.0), self.decades(-6.0, 6.0));
        let (thermal, dx) = self.pick(&[(1.0, 1.0), (thermal, dx)]);
        let (quadrature, k, place) = (self.pick(Quadrature::ALL), self.count(8), self.between(0.0, 1.0));
        let (k, reach) = match quadrature {
            Quadrature::Uniform => (k + 11, 6.0 + 0.5 * place * (k - 1) as f64),
            _ => (k, 1.1 * 20f64.powf(place)),
        };
        (settings.quadrature, settings.k, settings.dc) = (Some(quadrature), Some(k), Some(reach * thermal / k as f64));
        (settings.theta, settings.dx) = (Some(thermal * thermal), Some(dx));
        settings.a = Some(self.velocity(settings, thermal)?);

        let ratios = [self.decades(-2.0, 2.0), self.decades(-9.0, 12.0), self.decades(-300.0, 300.0)];
        let ratio = self.pick(&[ratios[0], ratios[0], ratios[1], ratios[1], ratios[2], 0.0, f64::INFINITY]);
        // The limits at fixed τ cost a hundred times as much, and would take all the fuzzer's time.
        if self.byte() == 1 && k <= 2 {
            settings.tau = Some(dx / thermal / ratio);
        } else {
            settings.ratio = Some(ratio);
        }
        settings.model().ok().filter(|model| model.grid().is_accurate())
    }

    /// Any a; or one at which a velocity is 0, or the two CFL terms are equal, give or take a nudge.
    fn velocity(&mut self, mut settings: Settings, thermal: f64) -> Option<f64> {
        let any_sign = !settings.scheme.kind.uses_momentum();
        let sign = self.pick(if any_sign { &[1.0, -1.0] } else { &[1.0] });
        let mut model = |a| {
            settings.a = Some(a);
            settings.model().ok()
        };
        let a = match self.byte() % 5 {
            0 | 1 => thermal * self.decades(-3.0, 3.0),
            2 => thermal * self.decades(-7.5, 7.5),
            3 if !any_sign => {
                let (mut low, mut high) = (1e-3 * thermal, 2.0 * thermal);
                for _ in 0..60 {
                    let middle = 0.5 * (low + high);
                    *(if CflTerm::binding(&model(middle)?) == CflTerm::Interface { &mut low } else { &mut high }) =
                        middle;
                }
                high
            }
            _ => {
                let model = model(thermal)?;
                self.pick(&model.grid().offsets()[model.grid().k() + usize::from(!any_sign)..])
            }
        };
        Some(sign * a * self.nudge())
    }

    /// A step about the paper's limit, or about an end of a stable interval.
    pub fn step(&mut self, model: &Model, stability: impl FnOnce() -> Stability) -> Option<Params> {
        let limit = if self.pick(&[true, false]) {
            model.dt_cfl()
        } else {
            self.pick(&stability().intervals().as_flattened()[1..])
        };
        model.with_dt(limit * self.nudge()).ok()
    }

    pub fn xi(&mut self) -> f64 {
        let choices = [self.between(-TAU, TAU), self.decades(-12.0, 0.0), PI * self.nudge(), 0.0];
        self.pick(&choices)
    }

    /// Data with u = Σ Δc f, of a size from 1e-140 to 1e140.
    pub fn state(&mut self, params: &Params, part: Part, cells: usize) -> State {
        let (velocities, scales) = (params.grid().velocities(), params.grid().norm_scales());
        let extreme = self.decades(-140.0, 140.0);
        let (amplitude, kind, departure) = (self.pick(&[1.0, extreme]), self.byte() % 4, self.decades(-12.0, 0.0));
        let mut f = match kind {
            0 => Symbol::new(params, part).worst_data(cells).unwrap().state.into_parts().1,
            _ => State::equilibrium(velocities, (0..cells).map(|cell| self.value(cell)).collect()).into_parts().1,
        };
        for (index, (f, scale)) in f.iter_mut().zip(scales.iter().cycle()).enumerate() {
            // Noise has the same norm at every velocity, so most of it lies in the tails.
            *f = amplitude
                * match kind {
                    2 => *f + departure * self.value(index) / scale,
                    3 => self.value(index) / scale,
                    _ => *f,
                };
        }
        State::constrained(velocities, f)
    }

    /// A number from −1 to 1. Zero bytes give alternating signs, and the first is never 0.
    fn value(&mut self, index: usize) -> f64 {
        let sign = if index.is_multiple_of(2) { 1.0 } else { -1.0 };
        sign * (1.0 - f64::from(self.byte()) / if index == 0 { 127.5 } else { 128.0 })
    }
}
