//! Which checker catches which fault.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::{Area, BLUE, Drawn, FAINT, VERMILION, WIDTH, font, svg};
use crate::Result;
use crate::claims::{ClaimId, Detection};
use crate::report::figure::Figure;

const CORNER: (i32, i32) = (410, 400);
const ROW: i32 = 36;

pub(in crate::report) fn detection_matrix(name: &str, title: &str, detections: &[Detection]) -> Result<Figure> {
    let svg = svg(title, CORNER.1 + ROW * detections.len() as i32 + 60, |area| {
        draw(area, detections).map(|()| String::new())
    })?;
    let rows = detections.iter().flat_map(|found| {
        ClaimId::ALL.iter().map(|claim| {
            let [refuted, unproved] =
                [&found.refuted, &found.unproved].map(|claims| claims.contains(claim).to_string());
            vec![found.fault.to_string(), claim.to_string(), refuted, unproved]
        })
    });
    Figure::new(name, title, svg, &["fault", "claim", "refuted", "proof fails"], rows.collect())
}

fn draw(area: &Area, detections: &[Detection]) -> Drawn {
    let pitch = (WIDTH - CORNER.0) / ClaimId::ALL.len() as i32;
    let columns = (0..).map(|column| CORNER.0 + pitch * column).zip(ClaimId::ALL);
    let bottom = CORNER.1 + ROW * detections.len() as i32;
    let dot = |at| Circle::new(at, 9, VERMILION.filled());
    let square = |(x, y)| Rectangle::new([(x - 14, y - 14), (x + 14, y + 14)], BLUE.stroke_width(2));
    for (x, claim) in columns.clone() {
        area.draw(&PathElement::new([(x, CORNER.1 - 18), (x, bottom - 18)], FAINT.stroke_width(2)))?;
        area.draw_text(claim.name(), &font(32, HPos::Left).transform(FontTransform::Rotate270), (x, CORNER.1 - 26))?;
    }
    for (y, found) in (0..).map(|row| CORNER.1 + ROW * row).zip(detections) {
        area.draw(&PathElement::new([(CORNER.0 - 18, y), (WIDTH - 24, y)], FAINT.stroke_width(2)))?;
        area.draw_text(found.fault.name(), &font(32, HPos::Right), (CORNER.0 - 26, y))?;
        for (x, claim) in columns.clone() {
            if found.unproved.contains(claim) {
                area.draw(&square((x, y)))?;
            }
            if found.refuted.contains(claim) {
                area.draw(&dot((x, y)))?;
            }
        }
    }
    area.draw(&dot((CORNER.0, bottom + 28)))?;
    area.draw_text("refuted by a witness", &font(32, HPos::Left), (CORNER.0 + 26, bottom + 28))?;
    area.draw(&square((CORNER.0 + 400, bottom + 28)))?;
    area.draw_text("the proof fails", &font(32, HPos::Left), (CORNER.0 + 426, bottom + 28))?;
    Ok(())
}
