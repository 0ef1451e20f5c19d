//! Figures: an SVG drawing, the data behind it, and how to make it again.

mod axis;
mod canvas;
mod chart;
mod graph;
mod heat_map;
mod matrix;

use super::page::Text;
use crate::{Error, Result};
pub(super) use axis::{Axis, evenly, log_spaced};
pub(super) use chart::{Chart, Series};
pub(super) use graph::proof_graph;
pub(super) use heat_map::{HeatMap, Tile};
pub(super) use matrix::detection_matrix;

pub(super) struct Figure {
    /// The stem of its files.
    pub name: String,
    pub title: String,
    pub svg: String,
    pub csv: String,
    pub caption: Text,
    /// The command that makes it.
    pub command: String,
}

impl Figure {
    fn new(name: &str, title: &str, svg: String, table: impl IntoIterator<Item = Vec<String>>) -> Result<Self> {
        let failed = |error: &dyn std::error::Error| Error::Failed(format!("cannot tabulate {name}: {error}"));
        let mut writer = csv::Writer::from_writer(Vec::new());
        table.into_iter().try_for_each(|row| writer.write_record(row)).map_err(|error| failed(&error))?;
        let csv = String::from_utf8_lossy(&writer.into_inner().map_err(|error| failed(&error))?).into_owned();
        Ok(Self {
            name: name.to_owned(),
            title: title.to_owned(),
            svg,
            csv,
            caption: Text::default(),
            command: String::new(),
        })
    }

    pub fn with_caption(self, marked: impl AsRef<str>) -> Self {
        Self { caption: Text::marked(marked), ..self }
    }

    pub fn path(&self, extension: &str) -> String {
        format!("figures/{}.{extension}", self.name)
    }

    /// The caption, followed by the data and the command.
    pub fn full_caption(&self) -> Text {
        let source = [
            Text::plain(" Data: "),
            Text::file(self.path("csv")),
            Text::plain(". Command: "),
            Text::code(&self.command),
        ];
        source.into_iter().fold(self.caption.clone(), Text::then)
    }
}

/// A number in a CSV file, short of the digits that differ from one processor to the next.
fn cell(value: f64) -> String {
    crate::numeric::significant(value, 10)
}
