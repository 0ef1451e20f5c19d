//! Heat maps, with lettered regions and one hatched region, so that colour is never the only cue.

use maud::{Markup, html};
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::{Axis, frame};
use super::canvas::{Area, Drawn, WIDTH, font, svg};
use super::colour_bar::{Window, colour, colour_bar, raster};
use crate::Result;
use crate::report::field::{Field, Outline, Samples};
use crate::report::figure::{Figure, csv_number};

const PLOT_HEIGHT: i32 = 720;
const LEGEND_ROW: i32 = 44;

/// The columns and rows of the image, which a viewer enlarges smoothly.
const PIXELS: (usize, usize) = (120, 90);

/// Grey, where a value is not a number.
const NO_VALUE: [u8; 3] = [150; 3];

pub(in crate::report) struct HeatMap<'a> {
    pub field: &'a Field,
    pub x_label: &'static str,
    pub y_label: &'static str,
    /// The colour axis. It is stretched over all of the field's values.
    pub colour: Axis,
    /// What hatching means.
    pub hatching: &'static str,
    /// Whether the hatched region is one to avoid.
    pub warns: bool,
}

/// Where the values of x and y lie in the drawing.
struct Plane {
    x: Axis,
    y: Axis,
    window: Window,
}

impl HeatMap<'_> {
    pub fn figure(&self, name: &str, title: &str) -> Result<Figure> {
        let legend_rows = (self.field.regions.len() + 1).div_ceil(2) as i32;
        let height = PLOT_HEIGHT + LEGEND_ROW * legend_rows + 16;
        let svg = svg(title, height, |area| self.draw(area, name, height))?;
        let headings = [self.x_label, self.y_label, &self.colour.label, self.hatching, "region"];
        let rows = self.field.places().map(|((x, y), tile)| {
            vec![csv_number(x), csv_number(y), csv_number(tile.value), tile.hatched.to_string(), tile.region.to_owned()]
        });
        Figure::new(name, title, svg, &headings, rows.collect())
    }

    fn draw(&self, area: &Area, name: &str, height: i32) -> Drawn<String> {
        let field = self.field;
        let (x, y) = (axis(self.x_label, &field.x), axis(self.y_label, &field.y));
        let (across, down) = frame(area, &x, &y, [230, height - PLOT_HEIGHT], false)?.plotting_area().get_pixel_range();
        let plane = Plane { x, y, window: Window { across, down } };
        let scale = self.colour.spanning(field.tiles.iter().map(|tile| tile.value), 0.0);
        for &region in field.regions.keys() {
            let (x, y) = self.heart_of(region, &plane);
            area.draw(&Circle::new((x as i32, y as i32), 21, WHITE.filled()))?;
            area.draw_text(&initial(region), &font(36, HPos::Center), (x as i32, y as i32))?;
        }
        self.draw_legend(area)?;

        // Several maps stand in one HTML page, so each names its pattern after itself.
        let pattern = format!("hatching-{name}");
        let hatching = format!("url(#{pattern})");
        let swatch = legend_place(0);
        let beneath = html! {
            pattern id=(pattern) width="16" height="16" patternUnits="userSpaceOnUse" patternTransform="rotate(45)" {
                rect width="16" height="16" fill=(if self.warns { "#f9a15c" } else { "#fff" }) opacity="0.6" {}
                rect width="2" height="16" fill="#1b1b1b" opacity="0.6" {}
            }
            (raster(&self.pixels(&plane, &scale), PIXELS.0, &plane.window)?)
            (colour_bar(area, &scale, &plane.window)?)
            path d=(plane.area(&field.hatched)) fill=(hatching) fill-rule="evenodd" {}
            (border(&field.regions.values().map(|region| plane.line(region)).collect::<String>(), 2))
            (border(&plane.line(&field.hatched), 4))
            rect x=(swatch.0 - 15) y=(swatch.1 - 15) width="30" height="30" fill=(hatching) stroke="#1b1b1b" stroke-width="2" {}
        };
        Ok(beneath.into_string())
    }

    /// The colours between the samples, row by row from the top.
    fn pixels(&self, plane: &Plane, scale: &Axis) -> Vec<[u8; 3]> {
        let shade = |node| scale.fraction(self.field.tile(node).value);
        let mix = |low: f64, high: f64, fraction: f64| low + fraction * (high - low);
        let centre = |pixel: usize, count: usize| (pixel as f64 + 0.5) / count as f64;
        let mut pixels = Vec::new();
        for line in (0..PIXELS.1).rev() {
            let (row, up) = self.field.y.locate(plane.y.at_fraction(centre(line, PIXELS.1)));
            for pixel in 0..PIXELS.0 {
                let (column, right) = self.field.x.locate(plane.x.at_fraction(centre(pixel, PIXELS.0)));
                let along = |row| mix(shade((column, row)), shade((column + 1, row)), right);
                let fraction = mix(along(row), along(row + 1), up);
                pixels.push(if fraction.is_nan() { NO_VALUE } else { colour(fraction) });
            }
        }
        pixels
    }

    /// The sample of a region that lies farthest from other regions and from the frame.
    fn heart_of(&self, region: &str, plane: &Plane) -> (f64, f64) {
        let Window { across, down } = &plane.window;
        let border: Vec<(f64, f64)> = self.field.regions[region].iter().flatten().map(|&at| plane.point(at)).collect();
        let depth =
            |&(x, y): &(f64, f64)| border.iter().map(|(p, q)| (x - p).hypot(y - q)).fold(f64::INFINITY, f64::min);
        let inside = self.field.places().filter(|(_, tile)| tile.region == region).map(|(at, _)| plane.point(at));
        let (x, y) = inside.max_by(|one, other| depth(one).total_cmp(&depth(other))).unwrap_or_default();
        let within =
            |value: f64, ends: &std::ops::Range<i32>| value.clamp(f64::from(ends.start + 22), f64::from(ends.end - 22));
        (within(x, across), within(y, down))
    }

    fn draw_legend(&self, area: &Area) -> Drawn {
        let (x, y) = legend_place(0);
        let nowhere = if self.field.hatched.is_empty() { " (nowhere)" } else { "" };
        area.draw_text(&format!("{}{nowhere}", self.hatching), &font(33, HPos::Left), (x + 32, y))?;
        for (slot, region) in (1..).zip(self.field.regions.keys()) {
            let (x, y) = legend_place(slot);
            area.draw_text(&initial(region), &font(36, HPos::Center), (x, y))?;
            area.draw_text(&region.replace('-', " "), &font(33, HPos::Left), (x + 32, y))?;
        }
        Ok(())
    }
}

impl Plane {
    fn point(&self, (x, y): (f64, f64)) -> (f64, f64) {
        let Window { across, down } = &self.window;
        let right = self.x.fraction(x) * across.len() as f64;
        let up = self.y.fraction(y) * down.len() as f64;
        (f64::from(across.start) + right, f64::from(down.end) - up)
    }

    /// An SVG path round each polygon.
    fn area(&self, outline: &Outline) -> String {
        self.path(outline, &|_, _| true)
    }

    /// The same without what runs along the frame, where the map ends and the region does not.
    fn line(&self, outline: &Outline) -> String {
        let on_one_edge = |axis: &Axis, from: f64, to: f64| from == to && [0.0, 1.0].contains(&axis.fraction(from));
        self.path(outline, &|from, to| !on_one_edge(&self.x, from.0, to.0) && !on_one_edge(&self.y, from.1, to.1))
    }

    fn path(&self, outline: &Outline, is_drawn: &dyn Fn((f64, f64), (f64, f64)) -> bool) -> String {
        let mut path = String::new();
        for polygon in outline {
            let mut previous = None;
            for &corner in polygon.iter().chain(polygon.first()) {
                let verb = if previous.is_some_and(|previous| is_drawn(previous, corner)) { 'L' } else { 'M' };
                let (x, y) = self.point(corner);
                path += &format!("{verb}{x:.1} {y:.1}");
                previous = Some(corner);
            }
        }
        path
    }
}

fn axis(label: &'static str, samples: &Samples) -> Axis {
    let axis = if samples.logarithmic { Axis::log(label) } else { Axis::linear(label) };
    axis.spanning(samples.values.iter().copied(), 0.0)
}

/// A white edge keeps a border visible on dark colours.
fn border(path: &str, width: u32) -> Markup {
    html! {
        path d=(path) fill="none" stroke="#fff" stroke-width=(width + 3) {}
        path d=(path) fill="none" stroke="#1b1b1b" stroke-width=(width) {}
    }
}

fn legend_place(slot: i32) -> (i32, i32) {
    (90 + (WIDTH / 2 - 30) * (slot % 2), PLOT_HEIGHT + LEGEND_ROW * (slot / 2) + 30)
}

fn initial(region: &str) -> String {
    region.chars().take(1).flat_map(char::to_uppercase).collect()
}
