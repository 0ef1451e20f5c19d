//! The maps of the true limit over the Mach number and Δt/τ.

use serde_json::{Value, json};

use crate::Result;
use crate::numeric::significant;
use crate::report::bundle::Records;
use crate::report::figure::Figure;
use crate::report::page::{Block, Prose};
use crate::report::plot::{Axis, HeatMap};
use crate::report::study::gas::limits::LINE;
use crate::report::study::gas::maps::{MachMap, TOLERANCE, waves};
use crate::report::text::Text;

fn collisions(map: &MachMap) -> &'static str {
    if map.is_bgk { "BGK" } else { "Shakhov" }
}

/// The maps of one dimension, among `all`, share their colours.
fn figure(map: &MachMap, all: &[MachMap]) -> Result<Figure> {
    let alike = all.iter().filter(|other| other.dimension == map.dimension);
    let ranges: Vec<f64> = alike.flat_map(|other| other.field.range()).collect();
    let heat_map = HeatMap {
        field: &map.field,
        x_label: "Mach number",
        y_label: "Δt/τ",
        colour: Axis::linear("largest stable CFL number").covering(&ranges),
        hatching: "unstable below CFL number 1",
        warns: true,
    };
    let (setting, preposition) = if map.dimension == 1 { (collisions(map), "with") } else { ("D2Q9", "on") };
    let name = format!("mach-map-{}-{}", map.scheme, setting.to_lowercase());
    heat_map.figure(&name, &format!("{} {preposition} {setting}", map.scheme))
}

pub(in crate::report) fn figures(maps: &[MachMap]) -> Result<Vec<Figure>> {
    maps.iter().map(|map| figure(map, maps)).collect()
}

pub(in crate::report) fn section(maps: &[MachMap], records: &mut Records) -> Result<Vec<Block>> {
    records.result("gas_maps", maps.iter().map(to_json).collect::<Value>());
    let mut blocks = Prose::new(include_str!("maps.txt"))
        .word("flags", LINE)
        .number("tolerance", TOLERANCE)
        .word("waves on a line", waves(1).len())
        .word("waves on a plane", waves(2).len())
        .read()?;
    let mut figures = Vec::new();
    for map in maps {
        figures.push(Figure { caption: caption(map)?, ..figure(map, maps)? });
    }
    blocks.push(Block::Figures(figures));
    Ok(blocks)
}

fn caption(map: &MachMap) -> Result<Text> {
    let [least_mach, greatest_mach, least_ratio] = map.unstable_reach().unwrap_or([f64::NAN; 3]);
    Prose::new(include_str!("map_caption.txt"))
        .word("scheme", map.scheme)
        .word("collisions", collisions(map))
        .fact("on a line", map.dimension == 1)
        .fact("unstable", map.unstable_reach().is_some())
        .word("least Mach", significant(least_mach, 3))
        .word("greatest Mach", significant(greatest_mach, 3))
        .word("least ratio", significant(least_ratio, 2))
        .read_text()
}

fn to_json(map: &MachMap) -> Value {
    let unstable =
        map.unstable_reach().map(|[least, greatest, ratio]| json!({ "mach": [least, greatest], "least_ratio": ratio }));
    json!({ "scheme": map.scheme, "collisions": collisions(map), "flags": map.flags.to_string(), "unstable": unstable })
}
