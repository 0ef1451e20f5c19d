//! Reports as HTML and Markdown, with their figures and data.

// `study` computes, and `plot` draws. `front`, `paper`, `gas`, `practice` and `own` put the results into the words of
// the text files beside them, which `page` reads and renders. `folder` writes the files.

mod bundle;
mod field;
mod figure;
mod folder;
mod front;
mod gas;
mod own;
mod page;
mod paper;
mod plot;
mod practice;
mod single_study;
mod study;
mod text;
mod verify;
mod whole;
mod write;

pub(crate) use bundle::{Bundle, Kind};
pub(crate) use field::evenly;
pub(crate) use own::audit::audit_report;
pub(crate) use own::margin::{MarginPage, StepCurve, WaveCurves};
pub(crate) use single_study::{study_figures, study_names};
pub(crate) use study::all::STAGES;
pub(crate) use study::amplification::against_wave_number;
pub(crate) use whole::paper_report;
pub use write::{write_audit_report, write_paper_report};
