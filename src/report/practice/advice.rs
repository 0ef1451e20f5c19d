//! The advice on time steps, in short on the front page and at the head of its own part.

use crate::Result;
use crate::report::page::{Block, Prose};
use crate::report::study::gas::limits::{GasLimits, Limit};
use crate::report::study::gas::pitfalls::Pitfall;
use crate::report::text::rounded_down;
use crate::scheme::gas::GasScheme;

/// From this Δt/τ on, the flow counts as a continuum.
const CONTINUUM: f64 = 10.0;

/// Gives `prose` the words and facts that the advice rests on. Limits are rounded down.
pub(in crate::report) fn supply(prose: &mut Prose, limits: &GasLimits, pitfalls: &[Pitfall]) {
    let on_a_line = |chosen: &dyn Fn(&Limit) -> bool| limits.bgk.least(chosen).min(limits.shakhov.least(chosen));
    let on_d2q9 = |scheme: GasScheme| limits.d2q9.least(&|limit| limit.scheme == scheme);
    let upwind_on_d2q9 = on_d2q9(GasScheme::Ugks2).min(on_d2q9(GasScheme::DugksUpwind));
    prose
        .word("least on a line", rounded_down(on_a_line(&|_| true), 1))
        .number("continuum", CONTINUUM)
        .word("least in a continuum", rounded_down(on_a_line(&|limit| limit.ratio >= CONTINUUM), 1))
        .word("upwind on D2Q9", rounded_down(upwind_on_d2q9, 1))
        .word("dugks on D2Q9", rounded_down(on_d2q9(GasScheme::Dugks), 1))
        .word("pitfalls", pitfalls.iter().filter(|pitfall| pitfall.is_confirmed()).count());
    for pitfall in pitfalls {
        prose.fact(pitfall.id, pitfall.is_confirmed());
    }
}

pub(in crate::report) fn section(limits: &GasLimits, pitfalls: &[Pitfall]) -> Result<Vec<Block>> {
    let mut prose = Prose::new(include_str!("advice.txt"));
    supply(&mut prose, limits, pitfalls);
    prose.read()
}
