//! Heat maps, with lettered regions and one hatched region, so that colour is never the only cue.

use base64::prelude::{BASE64_STANDARD, Engine};
use maud::html;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::frame;
use super::canvas::{Area, Drawn, INK, PALE_ORANGE, WIDTH, font, svg};
use super::{Axis, Figure, cell};
use crate::Result;

const PLOT_HEIGHT: i32 = 720;

/// Light to dark blue: the lightness alone orders the values.
const RAMP: [[f64; 3]; 4] = [[247.0, 251.0, 255.0], [158.0, 202.0, 225.0], [49.0, 130.0, 189.0], [8.0, 48.0, 107.0]];

pub(in crate::report) struct Tile {
    pub value: f64,
    /// The region's name; its first letter labels it. Empty for none.
    pub region: &'static str,
    pub hatched: bool,
}

pub(in crate::report) struct HeatMap {
    /// Each axis with its samples, evenly spaced along it.
    pub x: (Axis, Vec<f64>),
    pub y: (Axis, Vec<f64>),
    /// The colour axis and its ends; values beyond them take the end's colour.
    pub colour: (Axis, [f64; 2]),
    /// What hatching means.
    pub hatching: &'static str,
    /// Whether the hatched region is one to avoid.
    pub warns: bool,
    /// Row by row, from the least y.
    pub tiles: Vec<Tile>,
}

impl HeatMap {
    pub fn figure(&self, name: &str, title: &str) -> Result<Figure> {
        let height = PLOT_HEIGHT + 44 * (self.regions().len() + 1).div_ceil(2) as i32 + 16;
        let svg = svg(title, height, |area| self.draw(area, height))?;
        let headings =
            [self.x.0.label, self.y.0.label, self.colour.0.label, self.hatching, "region"].map(str::to_owned).to_vec();
        let rows = self.places().map(|((i, j), tile)| {
            vec![
                cell(self.x.1[i]),
                cell(self.y.1[j]),
                cell(tile.value),
                tile.hatched.to_string(),
                tile.region.to_owned(),
            ]
        });
        Figure::new(name, title, svg, std::iter::once(headings).chain(rows))
    }

    fn places(&self) -> impl Iterator<Item = ((usize, usize), &Tile)> + Clone {
        let columns = self.x.1.len();
        self.tiles.iter().enumerate().map(move |(at, tile)| ((at % columns, at / columns), tile))
    }

    fn hatched_fill(&self) -> RGBColor {
        if self.warns { PALE_ORANGE } else { WHITE }
    }

    fn regions(&self) -> Vec<&'static str> {
        let names = self.tiles.iter().map(|tile| tile.region).filter(|name| !name.is_empty());
        names.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    fn draw(&self, area: &Area, height: i32) -> Drawn<String> {
        let (columns, rows) = (self.x.1.len(), self.y.1.len());
        // A sample is the centre of its tile.
        let [x, y] = [&self.x, &self.y]
            .map(|(axis, samples)| axis.spanning(samples.iter().copied(), 0.5 / (samples.len() - 1) as f64));
        let (across, down) = frame(area, &x, &y, [210, height - PLOT_HEIGHT], false)?.plotting_area().get_pixel_range();
        let corner = |i: usize, j: usize| {
            (across.start + (across.len() * i / columns) as i32, down.end - (down.len() * j / rows) as i32)
        };
        let mut borders = Vec::new();
        for ((i, j), tile) in self.places() {
            if tile.hatched && (i + columns * rows - j) % 2 == 0 {
                area.draw(&PathElement::new([corner(i, j), corner(i + 1, j + 1)], INK.mix(0.6).stroke_width(2)))?;
            }
            let neighbours = [(i + 1 < columns, 1, corner(i + 1, j)), (j + 1 < rows, columns, corner(i, j + 1))];
            for (_, step, start) in neighbours.into_iter().filter(|neighbour| neighbour.0) {
                let other = &self.tiles[j * columns + i + step];
                if other.hatched != tile.hatched || other.region != tile.region {
                    let width = if other.hatched == tile.hatched { 2 } else { 6 };
                    borders.push(([start, corner(i + 1, j + 1)], width));
                }
            }
        }
        // A white edge keeps a border visible on dark tiles.
        for (colour, extra) in [(WHITE, 4), (INK, 0)] {
            borders.iter().try_for_each(|(ends, width)| {
                area.draw(&PathElement::new(*ends, colour.stroke_width(width + extra)))
            })?;
        }
        for region in self.regions() {
            let (i, j) = self.heart_of(region);
            let (low, high) = (corner(i, j), corner(i + 1, j + 1));
            let centre = ((low.0 + high.0) / 2, (low.1 + high.1) / 2);
            area.draw(&Circle::new(centre, 21, WHITE.filled()))?;
            area.draw_text(&initial(region), &font(36, HPos::Center), centre)?;
        }
        self.draw_legend(area)?;

        let scale = self.colour.0.spanning(self.colour.1.into_iter(), 0.0);
        let bar = across.end + 24..across.end + 54;
        for tick in scale.ticks() {
            let y = down.end - (scale.fraction(tick) * down.len() as f64) as i32;
            area.draw_text(&scale.tick_label(tick), &font(33, HPos::Left), (bar.end + 8, y))?;
        }
        let upright = font(36, HPos::Center).transform(FontTransform::Rotate270);
        area.draw_text(scale.label, &upright, (WIDTH - 30, (down.start + down.end) / 2))?;
        let colour = |tile: &Tile| {
            if tile.hatched { self.hatched_fill().rgb().into() } else { ramp(scale.fraction(tile.value)) }
        };
        let map = raster(self.tiles.chunks(columns).rev().flatten().map(colour).collect(), columns, &across, &down)?;
        Ok(map + &raster((0..=100).rev().map(|step| ramp(f64::from(step) / 100.0)).collect(), 1, &bar, &down)?)
    }

    /// The tile of a region that lies farthest from other regions and from the edge.
    fn heart_of(&self, region: &str) -> (usize, usize) {
        let (inside, outside): (Vec<_>, Vec<_>) = self.places().partition(|(_, tile)| tile.region == region);
        let depth = |&(i, j): &(usize, usize)| {
            let edge = (i + 1).min(j + 1).min(self.x.1.len() - i).min(self.y.1.len() - j);
            outside
                .iter()
                .map(|((p, q), _)| i.abs_diff(*p).pow(2) + j.abs_diff(*q).pow(2))
                .fold(edge * edge, usize::min)
        };
        inside.into_iter().map(|(place, _)| place).max_by_key(depth).unwrap_or_default()
    }

    fn draw_legend(&self, area: &Area) -> Drawn {
        let place = |slot: i32| (90 + (WIDTH / 2 - 30) * (slot % 2), PLOT_HEIGHT + 44 * (slot / 2) + 30);
        let (x, y) = place(0);
        area.draw(&Rectangle::new([(x - 15, y - 15), (x + 15, y + 15)], self.hatched_fill().filled()))?;
        area.draw(&PathElement::new(
            [
                (x + 15, y - 15),
                (x - 15, y + 15),
                (x - 15, y - 15),
                (x + 15, y - 15),
                (x + 15, y + 15),
                (x - 15, y + 15),
            ],
            INK.stroke_width(2),
        ))?;
        let none = if self.tiles.iter().any(|tile| tile.hatched) { "" } else { " (nowhere)" };
        area.draw_text(&format!("{}{none}", self.hatching), &font(33, HPos::Left), (x + 32, y))?;
        for (region, (x, y)) in self.regions().into_iter().zip((1..).map(place)) {
            area.draw_text(&initial(region), &font(36, HPos::Center), (x, y))?;
            area.draw_text(&region.replace('-', " "), &font(33, HPos::Left), (x + 32, y))?;
        }
        Ok(())
    }
}

fn initial(region: &str) -> String {
    region.chars().take(1).flat_map(char::to_uppercase).collect()
}

fn ramp(fraction: f64) -> [u8; 3] {
    let position = fraction * (RAMP.len() - 1) as f64;
    let below = (position as usize).min(RAMP.len() - 2);
    [0, 1, 2]
        .map(|c| (RAMP[below][c] + (position - below as f64) * (RAMP[below + 1][c] - RAMP[below][c])).round() as u8)
}

/// An embedded PNG: thousands of SVG rectangles would weigh a hundred times as much.
fn raster(
    pixels: Vec<[u8; 3]>,
    columns: usize,
    across: &std::ops::Range<i32>,
    down: &std::ops::Range<i32>,
) -> Drawn<String> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, columns as u32, (pixels.len() / columns) as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header()?.write_image_data(pixels.as_flattened())?;
    let image = html! {
        image x=(across.start) y=(down.start) width=(across.len()) height=(down.len()) preserveAspectRatio="none"
            style="image-rendering:pixelated" href={ "data:image/png;base64," (BASE64_STANDARD.encode(bytes)) } {}
    };
    Ok(image.into_string())
}
