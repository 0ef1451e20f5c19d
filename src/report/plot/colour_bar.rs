//! The colours of a heat map, and the bar that explains them.

use std::ops::Range;

use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{Markup, html};
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::canvas::{Area, Drawn, INK, WIDTH, font};
use crate::numeric::significant;

/// Light to dark blue: the lightness alone orders the values.
const RAMP: [[f64; 3]; 4] = [[247.0, 251.0, 255.0], [158.0, 202.0, 225.0], [49.0, 130.0, 189.0], [8.0, 48.0, 107.0]];

/// Two labels nearer than this would touch.
const LABEL_HEIGHT: i32 = 40;

/// A part of the drawing.
pub(super) struct Window {
    pub across: Range<i32>,
    pub down: Range<i32>,
}

/// The colour that lies a `fraction` of the way from the least value to the greatest.
pub(super) fn colour(fraction: f64) -> [u8; 3] {
    let position = fraction * (RAMP.len() - 1) as f64;
    let below = (position as usize).min(RAMP.len() - 2);
    let (low, high, beyond) = (RAMP[below], RAMP[below + 1], position - below as f64);
    [0, 1, 2].map(|channel| (low[channel] + beyond * (high[channel] - low[channel])).round() as u8)
}

/// Draws the bar to the right of `map`, and returns its image. Both ends are labelled.
pub(super) fn colour_bar(area: &Area, scale: &Axis, map: &Window) -> Drawn<Markup> {
    let bar = Window { across: map.across.end + 24..map.across.end + 54, down: map.down.clone() };
    let height = |value| bar.down.end - (scale.fraction(value) * bar.down.len() as f64) as i32;
    let ends = [scale.at_fraction(0.0), scale.at_fraction(1.0)];
    let digits = (3..8).find(|&digits| significant(ends[0], digits - 1) != significant(ends[1], digits - 1));
    let mut labels = ends.map(|end| (height(end), end_label(end, digits.unwrap_or(8)))).to_vec();
    for tick in scale.ticks() {
        if ends.iter().all(|&end| (height(end) - height(tick)).abs() >= LABEL_HEIGHT) {
            labels.push((height(tick), scale.tick_label(tick)));
        }
    }
    for (y, label) in labels {
        area.draw(&PathElement::new([(bar.across.end - 10, y), (bar.across.end, y)], INK.stroke_width(2)))?;
        area.draw_text(&label, &font(31, HPos::Left), (bar.across.end + 10, y))?;
    }
    let upright = font(36, HPos::Center).transform(FontTransform::Rotate270);
    area.draw_text(&scale.label, &upright, (WIDTH - 26, (bar.down.start + bar.down.end) / 2))?;
    let shades: Vec<[u8; 3]> = (0..=100).rev().map(|step| colour(f64::from(step) / 100.0)).collect();
    raster(&shades, 1, &bar)
}

/// Short enough to stand beside the bar.
fn end_label(value: f64, digits: usize) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        ..1e-2 => format!("{value:.0e}"),
        1e3..1e4 => significant(value, digits.max(4)),
        _ => significant(value, digits),
    }
}

/// An embedded PNG: thousands of SVG rectangles would weigh a hundred times as much.
pub(super) fn raster(pixels: &[[u8; 3]], columns: usize, window: &Window) -> Drawn<Markup> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, columns as u32, (pixels.len() / columns) as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header()?.write_image_data(pixels.as_flattened())?;
    Ok(html! {
        image x=(window.across.start) y=(window.down.start) width=(window.across.len()) height=(window.down.len())
            preserveAspectRatio="none" href={ "data:image/png;base64," (BASE64_STANDARD.encode(bytes)) } {}
    })
}
