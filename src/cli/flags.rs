//! The flags that several commands share.

use std::fmt::Debug;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::output;
use crate::model::{CflRange, ErfReading, Quadrature, SchemeKind, Settings, Variant};

/// A parser for one of `values`, which lists them in help and completions.
pub(super) fn one_of<T>(values: &[T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Copy + Send + Sync + FromStr<Err: Debug + std::error::Error + Send + Sync> + 'static,
{
    PossibleValuesParser::new(values.iter().map(|&value| name(value))).try_map(|text| text.parse::<T>())
}

/// The scheme, its reading and the kind of grid.
#[derive(clap::Args, Clone, Copy, Debug, Default, PartialEq)]
#[command(next_help_heading = "Model", about = None, long_about = None)]
pub(super) struct SchemeFlags {
    /// The scheme [default: corrected]
    #[arg(long, value_parser = one_of(SchemeKind::ALL, SchemeKind::name))]
    pub scheme: Option<SchemeKind>,
    /// For `printed`: the usual erf, or the paper's without 2/√π [default: standard]
    #[arg(long, value_parser = one_of(ErfReading::ALL, ErfReading::name))]
    pub erf: Option<ErfReading>,
    /// For `printed`: whether the CFL condition runs over −K..K or −2K..2K [default: k]
    #[arg(long, value_name = "RANGE", value_parser = one_of(CflRange::ALL, CflRange::name))]
    pub cfl_range: Option<CflRange>,
    /// The kind of velocity grid [default: uniform]
    #[arg(long, value_name = "KIND", value_parser = one_of(Quadrature::ALL, Quadrature::name))]
    pub quadrature: Option<Quadrature>,
}

impl SchemeFlags {
    pub fn settings(&self) -> Settings {
        let scheme = Variant {
            kind: self.scheme.unwrap_or_default(),
            erf: self.erf.unwrap_or_default(),
            cfl_range: self.cfl_range.unwrap_or_default(),
        };
        Settings { quadrature: self.quadrature, ..Settings::new(scheme) }
    }
}

/// Every model flag but the time step.
#[derive(clap::Args, Clone, Copy, Debug, Default, PartialEq)]
#[command(next_help_heading = "Model", about = None, long_about = None)]
pub(super) struct ModelFlags {
    #[command(flatten)]
    pub scheme: SchemeFlags,
    /// Advection velocity a [default: 1]
    #[arg(long, allow_hyphen_values = true)]
    pub a: Option<f64>,
    /// Temperature θ [default: 1]
    #[arg(long, allow_hyphen_values = true)]
    pub theta: Option<f64>,
    /// The grid has 2K + 1 velocities [default: 16]
    #[arg(long, allow_hyphen_values = true)]
    pub k: Option<usize>,
    /// Velocity spacing Δc [default: 6√θ/K]
    #[arg(long, allow_hyphen_values = true)]
    pub dc: Option<f64>,
    /// Cell width Δx [default: 1]
    #[arg(long, allow_hyphen_values = true)]
    pub dx: Option<f64>,
    /// Collision time τ, from 0 to inf
    #[arg(long, allow_hyphen_values = true, conflicts_with = "ratio")]
    pub tau: Option<f64>,
    /// Δt/τ, held fixed, from 0 to inf [default: 1]
    #[arg(long, allow_hyphen_values = true)]
    pub ratio: Option<f64>,
}

impl ModelFlags {
    pub fn settings(&self) -> Settings {
        let Self { a, theta, k, mut dc, dx, tau, ratio, .. } = *self;
        if self.scheme.quadrature == Some(Quadrature::GaussHermite) && dc.take().is_some() {
            output::warning("--dc is ignored: a Gauss–Hermite grid sets its own spacing");
        }
        Settings { a, theta, k, dc, dx, tau, ratio, ..self.scheme.settings() }
    }
}

/// The model flags with the time step.
#[derive(clap::Args, Clone, Copy, Debug, Default, PartialEq)]
#[command(next_help_heading = "Model", about = None, long_about = None)]
pub(super) struct StepFlags {
    #[command(flatten)]
    pub model: ModelFlags,
    /// Time step Δt
    #[arg(long, allow_hyphen_values = true, conflicts_with = "cfl")]
    pub dt: Option<f64>,
    /// Time step as a multiple of the scheme's CFL step [default: 1]
    #[arg(long, allow_hyphen_values = true)]
    pub cfl: Option<f64>,
}

impl StepFlags {
    pub fn settings(&self) -> Settings {
        Settings { dt: self.dt, cfl: self.cfl, ..self.model.settings() }
    }
}
