//! The drawing surface, and the colours.

use maud::{PreEscaped, html};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::{Error, Result};

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Drawn<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Plotters rounds to whole units, so a drawing has two units to the displayed pixel.
pub(super) const WIDTH: i32 = 1120;

/// The Okabe–Ito colours, which readers with any common colour blindness can tell apart.
pub(super) const BLUE: RGBColor = RGBColor(0, 114, 178);
pub(super) const VERMILION: RGBColor = RGBColor(213, 94, 0);
pub(super) const PALETTE: [RGBColor; 5] = [VERMILION, BLUE, RGBColor(0, 158, 115), RGBColor(204, 121, 167), INK];
pub(super) const INK: RGBColor = RGBColor(27, 27, 27);
pub(super) const GREY: RGBColor = RGBColor(110, 110, 110);
pub(super) const FAINT: RGBColor = RGBColor(228, 228, 228);
pub(super) const PALE_BLUE: RGBColor = RGBColor(211, 232, 247);
pub(super) const PALE_ORANGE: RGBColor = RGBColor(249, 210, 182);

pub(super) fn font(size: i32, align: HPos) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&INK).pos(Pos::new(align, VPos::Center))
}

/// An SVG document under `title`. `draw` returns any SVG elements that belong beneath its drawing.
pub(super) fn svg(title: &str, height: i32, draw: impl FnOnce(&Area) -> Drawn<String>) -> Result<String> {
    let mut drawing = String::new();
    let paint = || -> Drawn<String> {
        let area = SVGBackend::with_string(&mut drawing, (WIDTH as u32, height as u32)).into_drawing_area();
        area.draw_text(title, &font(38, HPos::Center), (WIDTH / 2, 28))?;
        let beneath = draw(&area)?;
        area.present()?;
        Ok(beneath)
    };
    let beneath = paint().map_err(|error| Error::Failed(format!("cannot draw {title:?}: {error}")))?;
    // Plotters' own root element gives way to one that scales, and that screen readers can name.
    let elements = drawing.split_once('>').map_or("", |(_, rest)| rest.trim_end().trim_end_matches("</svg>"));
    let document = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(WIDTH / 2) height=(height / 2) viewBox={ "0 0 " (WIDTH) " " (height) }
            role="img" aria-label=(title) stroke-linejoin="round" {
            rect width=(WIDTH) height=(height) fill="#fff" {}
            (PreEscaped(beneath))
            (PreEscaped(elements))
        }
    };
    Ok(document.into_string() + "\n")
}
