//! What an audit found.

use std::fmt;

use serde::Serialize;

use crate::model::{SchemeKind, named_enum};
use crate::numeric::significant;

named_enum! {
    /// The outcome of an audit.
    #[derive(Default)]
    pub enum Verdict {
        /// Nothing was found, to the stated noise.
        Passed = "passed",
        /// The step is unstable, grows the norm that was asked for, or loses what it should conserve.
        Violation = "violation",
        /// The method does not apply, or the noise hides the answer.
        #[default]
        Undecided = "undecided",
    }
}

named_enum! {
    /// How a finding bears on the verdict, from least to most.
    pub enum Severity {
        /// A check was passed.
        Ok = "ok",
        /// A fact that does not bear on the verdict.
        Note = "note",
        /// A question was left open.
        Doubt = "doubt",
        /// A check was failed.
        Violation = "violation",
    }
}

named_enum! {
    /// The norm of an audit.
    #[derive(Default)]
    pub enum Norm {
        /// Σ f².
        #[default]
        Plain = "plain",
        /// Σ f²/w, with the weights given.
        Weighted = "weighted",
        /// The paper's Σ Δc f²/ω.
        Paper = "paper",
    }
}

/// One result in plain words.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What it is about, such as `norm` or `conservation`.
    pub topic: &'static str,
    /// How it bears on the verdict.
    pub severity: Severity,
    /// What was found.
    pub text: String,
}

/// The amplification of one step at a point of a curve.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Growth {
    /// The wave number ξ, or the time step.
    pub at: f64,
    /// The norm.
    pub norm: f64,
    /// The spectral radius.
    pub spectral_radius: f64,
}

/// How long waves of one conserved quantity move and spread.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Wave {
    /// The effective speed.
    pub speed: f64,
    /// The effective diffusion coefficient. If it is negative, long waves grow.
    pub diffusion: f64,
    /// How far noise may have moved the diffusion coefficient.
    pub diffusion_uncertainty: f64,
}

/// A single wave that the step amplifies most.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WorstData {
    /// The cells of its ring.
    pub cells: usize,
    /// Its wave number.
    pub xi: f64,
    /// The factor by which the recovered stencil multiplies its norm.
    pub predicted: f64,
    /// The factor by which the solver did, if there is a solver to run.
    pub observed: Option<f64>,
    /// Whether the solver's whole output was the one predicted.
    pub confirmed: Option<bool>,
    /// The state as the solver got it, cell by cell.
    #[serde(skip)]
    pub state: Vec<f64>,
    /// The norm of the factors is that of f/unit.
    #[serde(skip)]
    pub(super) units: Vec<f64>,
    /// How far noise may have moved the factors.
    #[serde(skip)]
    pub(super) error: f64,
}

/// The built-in scheme nearest to the solver, and the coefficient in which they differ most.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The scheme and its reading of erf, such as `printed-erf`.
    pub scheme: String,
    /// The coefficient takes this cell, counted from the one updated, …
    pub offset: isize,
    /// … and this velocity k, …
    pub from_k: isize,
    /// … to this one.
    pub to_k: isize,
    /// Its value in the solver.
    pub theirs: f64,
    /// Its value in the scheme.
    pub ours: f64,
}

/// Everything that an audit found. A figure that could not be measured is `None` or empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Audit {
    /// The outcome.
    pub verdict: Verdict,
    /// The outcome in a sentence.
    pub summary: String,
    /// The results in plain words.
    pub findings: Vec<Finding>,
    /// The number of values in a cell.
    pub components: usize,
    /// The time step of the figures. In a scan it is the worst one, or else the largest.
    pub dt: f64,
    /// How often the solver was run.
    pub runs: usize,
    /// Whether the step, or with `local` its response to small disturbances, is linear.
    pub linear: bool,
    /// Whether the step treats every cell alike.
    pub translation_invariant: bool,
    /// Whether the verdict holds only near one uniform state.
    pub local: bool,
    /// The first and the last offset of the cells that the step reads.
    pub stencil_offsets: Option<[isize; 2]>,
    /// How far noise and rounding may have moved the norm.
    pub noise: Option<f64>,
    /// Which norm was used.
    pub norm_kind: Norm,
    /// The most that one step multiplies the norm by.
    pub norm: Option<f64>,
    /// The wave number at which it does.
    pub norm_xi: Option<f64>,
    /// The largest spectral radius: the growth a step in the long run.
    pub spectral_radius: Option<f64>,
    /// How far noise and rounding may have moved it.
    pub spectral_uncertainty: Option<f64>,
    /// The wave number that has it.
    pub spectral_xi: Option<f64>,
    /// Where the norm exceeds the spectral radius of a stable step: the most that many steps multiply the norm by.
    pub transient_growth: Option<f64>,
    /// A basis of the sums that the step conserves, each as a coefficient for every component.
    pub conserved_sums: Vec<Vec<f64>>,
    /// Whether a constant equilibrium stays put.
    pub equilibrium_preserved: Option<bool>,
    /// The long waves, one for each conserved sum.
    pub waves: Vec<Wave>,
    /// The data whose norm one step multiplies most.
    pub worst_data: Option<WorstData>,
    /// The eigenvector that grows fastest, where that is other data.
    pub unstable_mode: Option<WorstData>,
    /// The built-in scheme that the solver equals to within its noise.
    pub matches: Option<SchemeKind>,
    /// The nearest built-in scheme.
    pub nearest: Option<Comparison>,
    /// In a scan, the time steps at which the norm does not grow.
    pub stable_intervals: Option<Vec<[f64; 2]>>,
    /// In a scan, the time steps at which the spectral radius is at most 1.
    pub spectral_intervals: Option<Vec<[f64; 2]>>,
    /// Where the norm first grows as the time step rises from 0, if it does in the scan.
    pub dt_norm: Option<f64>,
    /// Where the spectral radius first exceeds 1, if it does in the scan.
    pub dt_spectral: Option<f64>,
    /// Amplification against ξ.
    pub xi_curve: Vec<Growth>,
    /// Where norm and spectral radius differ: a number of steps, and the most they multiply the norm by.
    pub transient_curve: Vec<(u64, f64)>,
    /// In a scan, the largest amplification against the time step.
    pub dt_curve: Vec<Growth>,
}

impl Audit {
    pub(super) fn add(&mut self, topic: &'static str, severity: Severity, text: impl Into<String>) {
        self.findings.push(Finding { topic, severity, text: text.into() });
    }

    /// Draws the verdict from the gravest findings.
    pub(super) fn conclude(mut self) -> Self {
        let gravest = self.findings.iter().map(|finding| finding.severity).max();
        let cited = self.findings.iter().filter(|finding| Some(finding.severity) == gravest);
        let mut topics: Vec<&str> = cited.map(|finding| finding.topic).collect();
        topics.dedup();
        let (topics, noise) = (topics.join(", "), significant(self.spectral_uncertainty.unwrap_or(f64::NAN), 2));
        (self.verdict, self.summary) = match gravest {
            Some(Severity::Violation) => (Verdict::Violation, format!("The step fails on: {topics}.")),
            Some(Severity::Doubt) | None => (Verdict::Undecided, format!("The audit cannot decide; see: {topics}.")),
            Some(_) => (Verdict::Passed, format!("No instability of more than about {noise} a step was found.")),
        };
        if self.verdict == Verdict::Passed && self.transient_growth.is_some() {
            self.summary += " The plain norm can grow for a while, because the step is not normal in it.";
        }
        if self.local {
            self.summary += " The verdict is local: it holds for small disturbances of the given state only.";
        }
        self
    }
}

/// The findings, a line each, and the verdict.
impl fmt::Display for Audit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Finding { topic, severity, text } in &self.findings {
            writeln!(out, "{topic:<17}{severity:<11}{text}")?;
        }
        write!(out, "{:<17}{:<11}{}", "verdict", self.verdict, self.summary)
    }
}

/// A growth factor, written so that a small excess over 1 shows.
pub(super) fn factor(value: f64) -> String {
    if value > 1.0 && value < 1.0001 { format!("1 + {}", significant(value - 1.0, 3)) } else { significant(value, 7) }
}
