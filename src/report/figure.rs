//! A figure: an SVG drawing, the data behind it, and how to make it again.

use super::text::Text;
use crate::numeric::significant;
use crate::{Error, Result};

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
    pub fn new(name: &str, title: &str, svg: String, headings: &[&str], rows: Vec<Vec<String>>) -> Result<Self> {
        let failed = |error: &dyn std::error::Error| Error::Failed(format!("cannot tabulate {name}: {error}"));
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(headings).map_err(|error| failed(&error))?;
        for row in rows {
            writer.write_record(row).map_err(|error| failed(&error))?;
        }
        let bytes = writer.into_inner().map_err(|error| failed(&error))?;
        Ok(Self {
            name: name.to_owned(),
            title: title.to_owned(),
            svg,
            csv: String::from_utf8_lossy(&bytes).into_owned(),
            caption: Text::default(),
            command: String::new(),
        })
    }

    pub fn path(&self, extension: &str) -> String {
        format!("figures/{}.{extension}", self.name)
    }

    /// The caption, followed by the data and the command.
    pub fn full_caption(&self) -> Text {
        (self.caption.clone())
            .then(Text::plain(" Data: "))
            .then(Text::file(self.path("csv")))
            .then(Text::plain(". Command: "))
            .then(Text::code(&self.command))
    }
}

/// A number in a CSV file, short of the digits that differ from one processor to the next.
pub(super) fn csv_number(value: f64) -> String {
    significant(value, 10)
}
