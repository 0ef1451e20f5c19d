//! The audit of a step that is the same in every cell: from probing it to the findings on its stencil.

use super::findings::growth::{self, Peaks};
use super::findings::subject::{Progress, Subject, Terms};
use super::findings::worst::{self, Witness};
use super::findings::{
    components, conservation, curves, equilibrium, gas_matching, long_waves, matching, probing, time_steps, transient,
};
use super::marching;
use super::options::Options;
use super::probe::about::Drift;
use super::probe::diagnosis::Unfit;
use super::probe::family::{self, Family};
use super::probe::measured::Measured;
use super::probe::recovery::{Probe, probe};
use super::probe::solver::Solver;
use super::result::{Audit, Norm, Severity};
use crate::Result;
use crate::stability::blocks::Blocks;
use crate::stability::reading::Decision;

pub(super) fn judge_solver(
    audit: &mut Audit,
    solver: &mut Solver,
    options: &Options,
    progress: Progress,
) -> Result<()> {
    let top = match probe(solver, options, options.dt)? {
        Probe::Stencil(top) => top,
        Probe::Unfit(unfit) => return judge_unfit(audit, solver, options, &unfit),
    };
    let terms = Terms::new(options, &top.measured, progress);
    let measured = if options.scan {
        let middle = match family::middle(solver, options, &top)? {
            Probe::Stencil(middle) => middle.measured.blocks,
            Probe::Unfit(unfit) => return judge_unfit(audit, solver, options, &unfit),
        };
        let mut family = Family::new(solver, options, &top, middle)?;
        audit.dt = time_steps::judge(audit, &mut family, &terms)?;
        // The same coefficients and errors as in the scan, so that the findings agree with it.
        family.at(audit.dt)?
    } else {
        top.measured.clone()
    };
    probing::describe_stencil(audit, &top, options);
    probing::describe_linear_range(audit, solver);
    let drift = Drift::of(solver, &top.layout.shape, audit.dt)?;
    let witness = Witness { solver, tolerance: top.accuracy.tolerance };
    judge_step(audit, &Subject::new(measured, &terms), &terms, Some(witness), drift.as_ref())
}

pub(super) fn judge_blocks(audit: &mut Audit, blocks: Blocks, options: &Options, progress: Progress) -> Result<()> {
    let reach = probing::record_reach(audit, &blocks);
    audit.add("stencil", Severity::Note, reach);
    let measured = Measured::exact(blocks);
    let terms = Terms::new(options, &measured, progress);
    judge_step(audit, &Subject::new(measured, &terms), &terms, None, None)
}

fn judge_unfit(audit: &mut Audit, solver: &mut Solver, options: &Options, unfit: &Unfit) -> Result<()> {
    if unfit.limited {
        audit.linear = false;
        return marching::judge(audit, solver, options);
    }
    probing::describe_unfit(audit, unfit);
    Ok(())
}

fn judge_step(
    audit: &mut Audit,
    subject: &Subject,
    terms: &Terms,
    witness: Option<Witness>,
    drift: Option<&Drift>,
) -> Result<()> {
    let options = terms.options;
    audit.norm_kind = terms.norm;
    if let Some(shortfall) = options.model.as_ref().and_then(|model| model.grid().shortfall()) {
        audit.add("quadrature", Severity::Note, shortfall);
    }

    if let Some(rank) = subject.rank() {
        let text = format!("the blocks are diagonal plus rank {rank}, in every coefficient and on fresh data");
        audit.add("structure", Severity::Note, text);
    }

    let peaks = Peaks::of(subject, terms);
    if peaks.stability != Decision::Stable {
        time_steps::withdraw(audit, terms, Some(audit.dt));
    }
    growth::judge(audit, &peaks, terms);
    curves::record(audit, subject.step(), &peaks);
    transient::judge(audit, subject, &peaks, terms);
    long_waves::judge(audit, subject.for_long_waves(), terms);
    growth::judge_noise(audit, subject, &peaks, terms);
    let confirmed = worst::judge(audit, subject, &peaks, terms, witness)?;

    let first_side_finding = audit.findings.len();
    let conserved = conservation::judge(audit, subject, options);
    equilibrium::judge(audit, subject, terms, conserved, drift);
    components::judge(audit, subject);
    if options.stability_only {
        soften(audit, first_side_finding, Severity::Note);
    }
    if let Some(model) = &options.model {
        let grows = peaks.unstable() || peaks.contraction == Decision::Unstable;
        let is_of_second_order = gas_matching::match_in_papers_model(audit, subject, model);
        if !is_of_second_order {
            matching::judge(audit, subject, model, grows && terms.norm == Norm::Paper)?;
        }
    }
    if let Some(model) = &options.gas {
        gas_matching::judge(audit, subject, model);
    }
    if !confirmed {
        // A stencil that the solver has contradicted shows nothing, either way.
        time_steps::withdraw(audit, terms, None);
        soften(audit, 0, Severity::Doubt);
    }
    Ok(())
}

/// Makes the findings from `first` on no graver than `most`.
fn soften(audit: &mut Audit, first: usize, most: Severity) {
    for finding in &mut audit.findings[first..] {
        finding.severity = finding.severity.min(most);
    }
}
