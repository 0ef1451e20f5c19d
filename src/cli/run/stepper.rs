//! What `run` asks of a simulation, whichever its model.

use crate::gas::GasSimulation;
use crate::scheme::Simulation;

/// The methods of the same names on [`Simulation`] and [`GasSimulation`].
pub(super) trait Stepper {
    fn step(&mut self) -> Option<f64>;
    fn norm(&self) -> f64;
    fn log10_norm(&self) -> f64;
    fn mass(&self) -> f64;
    fn mass_drift(&self) -> f64;
}

impl Stepper for Simulation {
    fn step(&mut self) -> Option<f64> {
        self.step()
    }

    fn norm(&self) -> f64 {
        self.norm()
    }

    fn log10_norm(&self) -> f64 {
        self.log10_norm()
    }

    fn mass(&self) -> f64 {
        self.mass()
    }

    fn mass_drift(&self) -> f64 {
        self.mass_drift()
    }
}

impl Stepper for GasSimulation {
    fn step(&mut self) -> Option<f64> {
        self.step()
    }

    fn norm(&self) -> f64 {
        self.norm()
    }

    fn log10_norm(&self) -> f64 {
        self.log10_norm()
    }

    fn mass(&self) -> f64 {
        self.totals()[0]
    }

    fn mass_drift(&self) -> f64 {
        self.mass_drift()
    }
}
