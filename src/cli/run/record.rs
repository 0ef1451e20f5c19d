//! Following the norm and the mass of a run.

use std::io::{self, Write};

use serde::Serialize;

use crate::cli::progress;
use crate::families::{Setup, Stepper, Table};
use crate::numeric::{largest, significant};

/// Once the norm is this many decades below its peak, the rounding errors of earlier steps may
/// outweigh what is left, and a step's ratio says nothing about the scheme.
const NOISE_DECADES: f64 = 12.0;

/// What a run found. JSON has null for a number that is not finite.
#[derive(Default, Serialize)]
pub(super) struct Record {
    scheme: String,
    cells: usize,
    velocities: usize,
    steps: u64,
    dt: f64,
    cfl: f64,
    time: f64,
    norm_initial: f64,
    norm_final: f64,
    log10_norm_initial: f64,
    log10_norm_final: f64,
    max_step_ratio: Option<f64>,
    steps_in_noise: u64,
    pub overflow_step: Option<u64>,
    mass_drift: f64,
}

impl Record {
    /// The record of a run that has yet to start.
    pub fn new(simulation: &dyn Stepper, steps: u64) -> Self {
        let Setup { scheme, cells, velocities, dt, dt_cfl } = simulation.setup();
        Self { scheme, cells, velocities, steps, dt, cfl: dt / dt_cfl, time: steps as f64 * dt, ..Self::default() }
    }

    pub fn simulate(&mut self, simulation: &mut dyn Stepper, mut history: Option<&mut dyn Write>) -> io::Result<()> {
        (self.norm_initial, self.log10_norm_initial) = (simulation.norm(), simulation.log10_norm());
        let bar = progress::bar(self.steps);
        // The bar reads the clock, which on a small ring costs as much as a step.
        let steps_per_tick = (1_u64 << 20).div_ceil((self.cells * self.velocities) as u64);
        let mut peak = self.log10_norm_initial;
        for step in 0..=self.steps {
            let decades = simulation.log10_norm();
            let ratio = if step == 0 { None } else { simulation.step() };
            peak = peak.max(decades);
            match ratio {
                Some(_) if decades < peak - NOISE_DECADES => self.steps_in_noise += 1,
                Some(ratio) => self.max_step_ratio = Some(largest([ratio, self.max_step_ratio.unwrap_or(0.0)])),
                None => {}
            }
            if simulation.norm().is_infinite() {
                self.overflow_step.get_or_insert(step);
            }
            if let Some(out) = &mut history {
                write_history(out, step, self.dt, ratio, simulation)?;
            }
            if step.is_multiple_of(steps_per_tick) {
                bar.set_position(step);
            }
        }
        (self.norm_final, self.log10_norm_final) = (simulation.norm(), simulation.log10_norm());
        self.mass_drift = simulation.mass_drift();
        Ok(())
    }

    pub fn table(&self) -> Table {
        let mut table = Table::default();
        let (dt, cfl) = (significant(self.dt, 6), significant(self.cfl, 6));
        table.row(["scheme", &self.scheme]);
        table.row(["cells × velocities", &format!("{} × {}", self.cells, self.velocities)]);
        let time = significant(self.time, 6);
        table.row(["steps", &format!("{} of Δt = {dt} (CFL number {cfl}), to t = {time}", self.steps)]);
        table.row(["initial norm", &norm_text(self.norm_initial, self.log10_norm_initial)]);
        table.row(["final norm", &norm_text(self.norm_final, self.log10_norm_final)]);
        table.row(["largest step ratio", &self.ratio_text()]);
        if self.steps_in_noise > 0 {
            let note = format!(
                "{} steps, which began with the norm below 1e-{NOISE_DECADES} of its peak",
                self.steps_in_noise
            );
            table.row(["left out of that ratio", &note]);
        }
        let drift = self.mass_drift.is_finite().then(|| significant(self.mass_drift, 3));
        table.row(["relative mass drift", drift.as_deref().unwrap_or("outside the range of double precision")]);
        table
    }

    fn ratio_text(&self) -> String {
        // A sum over the velocities for the step and another for the norm, and 16 ε for their terms.
        let rounding = (2 * self.velocities + 16) as f64 * f64::EPSILON;
        match self.max_step_ratio {
            None if self.steps == 0 => "none: no step was taken".to_owned(),
            None => "none: the state is zero".to_owned(),
            Some(ratio) if ratio <= 1.0 + rounding => format!("{} (no growth beyond rounding)", significant(ratio, 15)),
            Some(ratio) => format!("{} (the norm grew)", significant(ratio, 15)),
        }
    }
}

/// The norm, or its logarithm where `f64` cannot hold it.
fn norm_text(norm: f64, decades: f64) -> String {
    if norm.is_normal() || !decades.is_finite() {
        significant(norm, 15)
    } else {
        format!("10^{decades:.4}, outside the range of double precision")
    }
}

/// A cell is empty where its number is undefined or out of range.
fn write_history(
    out: &mut dyn Write,
    step: u64,
    dt: f64,
    ratio: Option<f64>,
    simulation: &dyn Stepper,
) -> io::Result<()> {
    if step == 0 {
        writeln!(out, "step,time,norm,ratio,mass")?;
    }
    write!(out, "{step}")?;
    for value in [Some(step as f64 * dt), Some(simulation.norm()), ratio, Some(simulation.mass())] {
        match value.filter(|value| value.is_finite()) {
            Some(value) => write!(out, ",{value:?}")?,
            None => write!(out, ",")?,
        }
    }
    writeln!(out)
}
