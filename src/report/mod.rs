//! Studies, plots, Markdown and HTML.

mod audit_page;
mod folder;
mod margin_page;
mod page;
mod paper_page;
mod plot;
mod study;
mod verify;

pub(crate) use audit_page::audit_report;
pub(crate) use folder::{Bundle, Kind};
pub(crate) use margin_page::margin_report;
pub(crate) use paper_page::{STAGES, paper_report, study_figures, study_names};
