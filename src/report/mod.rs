//! Studies, plots, Markdown and HTML.
//!
//! `study` computes, and `plot` draws. `front`, `paper`, `practice` and `own` put the results into the
//! words of the text files beside them, which `page` reads and renders. `folder` writes the files.

mod bundle;
mod field;
mod figure;
mod folder;
mod front;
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

pub(crate) use bundle::{Bundle, Kind};
pub(crate) use own::audit::audit_report;
pub(crate) use own::gas_margin::gas_margin_report;
pub(crate) use own::margin::margin_report;
pub(crate) use single_study::{study_figures, study_names};
pub(crate) use study::all::STAGES;
pub(crate) use whole::paper_report;
