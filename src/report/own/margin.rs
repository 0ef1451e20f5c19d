//! The report on a user's own time-step margin, for any model.

use std::f64::consts::PI;

use serde_json::Value;

use crate::Result;
use crate::numeric::largest;
use crate::report::bundle::{Bundle, Kind, Records};
use crate::report::field::{Field, Samples, Tile, evenly};
use crate::report::figure::Figure;
use crate::report::page::{Block, Prose};
use crate::report::plot::{Axis, Chart, HeatMap, Series};
use crate::report::study::setting::Curve;
use crate::report::text::Text;

/// At a wave vector of the plane, the spectral radius and whether that is growth.
type RadiusInThePlane = dyn Fn(f64, f64) -> (f64, bool) + Sync;

/// What a model has to say and to draw of its margin. The words are marked-up text of ours.
pub(crate) struct MarginPage {
    pub scheme: String,
    pub answer: String,
    /// What the answer holds for.
    pub scope: String,
    pub against_the_step: Option<StepCurve>,
    pub against_the_wave_number: Vec<WaveCurves>,
    pub plane: Option<Box<RadiusInThePlane>>,
    /// The content of a witness file.
    pub witness: Option<String>,
}

/// Growth against the time step.
pub(crate) struct StepCurve {
    pub quantity: &'static str,
    pub name: &'static str,
    pub curve: Curve,
    pub stable: Vec<[f64; 2]>,
    pub dt_cfl: f64,
    pub caption: String,
}

/// Growth against the wave number.
pub(crate) struct WaveCurves {
    /// The stem of the figure's files.
    pub name: &'static str,
    pub title: &'static str,
    pub quantity: &'static str,
    pub curves: Vec<(&'static str, Curve)>,
    pub caption: String,
}

impl MarginPage {
    /// `summary` is the table that `margin` prints, and `results` its JSON.
    pub fn into_report(self, summary: Vec<Vec<String>>, results: Value, command: &str) -> Result<Bundle> {
        let by_step = self.against_the_step.into_iter().map(StepCurve::figure);
        let by_wave = self.against_the_wave_number.into_iter().map(WaveCurves::figure);
        let figures = by_step.chain(by_wave).chain(self.plane.as_deref().map(over_the_plane));
        let rows = summary
            .iter()
            .filter(|row| row.len() > 1)
            .map(|row| row.iter().map(|cell| Text::plain(cell.trim())).collect());
        let blocks = Prose::new(include_str!("margin.txt"))
            .word("answer", self.answer)
            .word("scope", self.scope)
            .block("summary", Block::table(["Quantity", "Result"], rows))
            .fact("has witness", self.witness.is_some())
            .block("figures", Block::Figures(figures.collect::<Result<_>>()?))
            .read()?;
        let mut records = Records::of(results);
        self.witness.into_iter().for_each(|content| records.attach("witness.json", content));
        Bundle::of_page(
            Kind::Margin,
            &format!("Stability margin of the {} scheme", self.scheme),
            blocks,
            records,
            command,
        )
    }
}

impl StepCurve {
    fn figure(self) -> Result<Figure> {
        let last = largest(self.curve.iter().map(|&(dt, _)| dt));
        let sizes = self.curve.iter().map(|&(_, size)| size);
        let (bottom, top) = (sizes.clone().fold(0.99, f64::min), sizes.fold(1.01, f64::max));
        let stable = self.stable.iter().map(|&[from, to]| [(from.min(last), bottom), (to.min(last), top)]);
        let mut series = Vec::from_iter((!self.stable.is_empty()).then(|| Series::region("stable", stable)));
        series.push(Series::reference("the CFL step", [(self.dt_cfl, bottom), (self.dt_cfl, top)]));
        series.push(Series::curve(self.name, self.curve));
        let chart = Chart { x: Axis::linear("Δt"), y: Axis::linear(self.quantity), series };
        Ok(Figure {
            caption: Text::marked(self.caption),
            ..chart.figure("time-steps", "Growth against the time step")?
        })
    }
}

impl WaveCurves {
    fn figure(self) -> Result<Figure> {
        let last = largest(self.curves.iter().flat_map(|(_, curve)| curve).map(|&(xi, _)| xi));
        let mut series: Vec<Series> = self.curves.into_iter().map(|(name, curve)| Series::curve(name, curve)).collect();
        series.push(Series::level("no growth", &[0.0, last], 1.0));
        let chart = Chart { x: Axis::linear("|ξ| = wave number × Δx"), y: Axis::linear(self.quantity), series };
        Ok(Figure { caption: Text::marked(self.caption), ..chart.figure(self.name, self.title)? })
    }
}

fn over_the_plane(radius_at: &(dyn Fn(f64, f64) -> (f64, bool) + Sync)) -> Result<Figure> {
    let axis = Samples::linear(evenly(-PI, PI, 41));
    let field = &Field::sample(axis.clone(), axis, &|x, y| {
        let (value, hatched) = radius_at(x, y);
        Ok(Tile { value, region: "", hatched })
    })?;
    let colour = Axis::linear("spectral radius");
    let map = HeatMap { field, x_label: "ξx", y_label: "ξy", colour, hatching: "grows", warns: true };
    let figure = map.figure("plane-spectral-radius", "The spectral radius over wave vectors")?;
    Ok(Figure { caption: Text::plain("At the chosen step."), ..figure })
}
