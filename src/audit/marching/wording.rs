//! What the marches showed, in findings and figures.

use super::arena::Arena;
use super::bracket::{Campaign, Limit};
use super::figures::Marched;
use super::march::{Fate, March};
use super::replay::Replay;
use crate::Result;
use crate::audit::figures::WorstData;
use crate::audit::findings::words::factor;
use crate::audit::options::Options;
use crate::audit::probe::solver::Solver;
use crate::audit::result::{Audit, Severity};
use crate::numeric::significant;

pub(super) fn report(audit: &mut Audit, campaign: Campaign, limit: Option<Limit>) -> Result<()> {
    let least_growing = campaign.least_growing();
    let Campaign { solver, arena, options, mut marches, .. } = campaign;
    let tried = marches.len();
    let by_rate =
        |x: &usize, y: &usize| marches[*x].rate().unwrap_or(0.0).total_cmp(&marches[*y].rate().unwrap_or(0.0));
    // The first march is that of the largest time step. It is described unless another grew faster.
    let march = marches.swap_remove((0..tried).rev().max_by(by_rate).unwrap_or(0));
    let mut figures = Marched {
        shape: arena.grid.shape().to_vec(),
        steps: march.steps,
        amplitude: arena.amplitude,
        growth: march.rate().map(f64::exp),
        hidden_growth: hidden_growth(arena, march.steps) + options.growth,
        bracket: None,
        disturbances: march.disturbances.clone(),
    };
    audit.dt = march.dt;
    let (severity, text) = match march.fate {
        Fate::Failed(error) => return Err(error),
        _ => describe(audit, solver, arena, options, &march),
    };
    if let Some(limit) = limit {
        figures.bracket = least_growing.map(|growing| [limit.bounded, growing]);
        let hidden = significant(hidden_growth(arena, super::march::FULL), 2);
        let method = format!("by {tried} marches, in which growth of less than about {hidden} a step could hide");
        let (least, text) = describe_limit(audit, options, &limit, least_growing);
        audit.add("time steps", if least_growing.is_some() { severity } else { least }, format!("{text} ({method})"));
        let which = if march.dt == options.dt { "largest" } else { "worst" };
        let dt = significant(march.dt, 6);
        audit.add("time step", Severity::Note, format!("what follows is for the {which}, Δt = {dt}"));
    }
    audit.add("marching", severity, text);
    audit.marched = Some(figures);
    Ok(())
}

/// A mode starts with a share of about 1/√values of rough data. It shows once it is well above them.
fn hidden_growth(arena: &Arena, steps: usize) -> f64 {
    let needed = 4.0 * (arena.grid.values() as f64).sqrt();
    (needed.ln() / steps as f64).exp_m1()
}

fn describe(
    audit: &mut Audit,
    solver: &mut Solver,
    arena: &Arena,
    options: &Options,
    march: &March,
) -> (Severity, String) {
    let (steps, cells) = (march.steps, arena.grid.name());
    match &march.fate {
        Fate::Grows { mode, rate } => {
            let replay = Replay::of(solver, arena, march, &mode.data, *rate, options.growth);
            let ending = if replay.failed { ", and then it failed" } else { "" };
            let text = format!(
                "on {cells} cells the disturbance \"{}\" takes a shape that grows {} times a step; \
                 fed its own output from those data, the program multiplied them by {} in {} steps{ending}",
                mode.name,
                factor(rate.exp()),
                factor(replay.factor),
                replay.steps,
            );
            let observed = replay.factor.powf(1.0 / replay.steps as f64);
            let Replay { state, confirmed, .. } = replay;
            audit.worst_data =
                Some(WorstData::of_state(state, arena.grid.shape(), rate.exp(), Some(observed), Some(confirmed)));
            if confirmed {
                (Severity::Violation, text)
            } else {
                (Severity::Doubt, text + ", which does not bear that out")
            }
        }
        Fate::RunsAway { factor } => {
            let growth = march.rate().map_or(f64::NAN, f64::exp);
            audit.worst_data =
                Some(WorstData::of_state(arena.base.clone(), arena.grid.shape(), growth, Some(growth), Some(true)));
            let factor = significant(*factor, 3);
            let text =
                format!("the given state itself explodes: in {steps} steps its change a step grew {factor}-fold");
            (Severity::Violation, text)
        }
        Fate::Rising { name, factor } => {
            let text = format!(
                "after {steps} steps on {cells} cells the disturbance \"{name}\" is still rising, {}-fold in the \
                 last half: too slowly to call it an explosion, too fast to call it bounded",
                significant(*factor, 3)
            );
            (Severity::Doubt, text)
        }
        Fate::GrowsInside { rate } => {
            let text = format!(
                "disturbances stayed bounded for {steps} steps on {cells} cells, but away from the walls a sawtooth \
                 grows {} times a step: on a finer grid it may explode",
                factor(rate.exp())
            );
            (Severity::Doubt, text)
        }
        Fate::Failed(error) => (Severity::Doubt, error.to_string()),
        Fate::Bounded => {
            let curves = march.disturbances.iter().flat_map(|disturbance| &disturbance.curve);
            let peak = significant(curves.map(|point| point.1).fold(1.0, f64::max), 3);
            let count = march.disturbances.len();
            let hidden = significant(hidden_growth(arena, steps) + options.growth, 2);
            let outcome = if options.growth > 0.0 { "grew no faster than allowed" } else { "stayed bounded" };
            let text = format!(
                "{count} smooth, rough and adversarial disturbances, marched for up to {steps} steps on {cells} cells, \
                 {outcome} (at most {peak} times their start); growth of less than about {hidden} a step could hide"
            );
            (Severity::Ok, text)
        }
    }
}

/// Records the intervals. The severity holds unless growth was shown.
fn describe_limit(audit: &mut Audit, options: &Options, limit: &Limit, growing: Option<f64>) -> (Severity, String) {
    let safe = if limit.fades { 0.0 } else { limit.bounded };
    let is_whole_range = safe == options.dt;
    audit.dt_spectral = (!is_whole_range).then_some(safe);
    audit.spectral_intervals = Some(if safe > 0.0 { vec![[0.0, safe]] } else { vec![] });
    audit.undecided_intervals = Some(if is_whole_range { vec![] } else { vec![[safe, growing.unwrap_or(options.dt)]] });

    let bounded = significant(limit.bounded, 6);
    let below = if limit.fades {
        format!(
            "below Δt = {bounded} growth is too slow to see, but it only fades, so no time step is known to be stable"
        )
    } else if safe > 0.0 {
        format!("disturbances stay bounded for Δt up to {bounded}")
    } else {
        "no time step was found at which disturbances stay bounded".to_owned()
    };
    match growing {
        Some(dt) => (Severity::Doubt, format!("{below}; they grow at {}", significant(dt, 6))),
        None if is_whole_range => (Severity::Ok, below),
        None => (Severity::Doubt, format!("{below}; above that the marches do not decide")),
    }
}
