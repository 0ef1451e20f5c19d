//! The kinetic model reproduces advection–diffusion.

use super::prelude::*;

pub(super) static CLAIM: Claim = Claim {
    place: Some(cite!("Section 2.2, "["CEfirst"])),
    hypotheses: &[Hypothesis::Quadrature],
    prove: Some(prove),
    ..Claim::new(
        "With the scheme's equilibrium, f = (u − τ(c − a)∂ₓu)·ω has density u and flux a·u − (θτ/2)·∂ₓu.",
        measure,
    )
};

fn measure(trial: &Trial) -> Measurement {
    let (m, grid) = (&trial.model, trial.params.grid());
    let g = trial.advance(Part::CellCollision, &State::equilibrium(&m.velocities, vec![1.0]));
    let thermal = grid.theta().sqrt();
    // The coefficient of −τ·∂ₓu, over √θ.
    let slope: Vec<f64> = g.f().iter().zip(grid.offsets()).map(|(g, offset)| g * offset / thermal).collect();
    let errors = [
        m.density(g.f()) - 1.0,
        m.density(&slope),
        (m.momentum(g.f()) - m.a) / m.s,
        (m.momentum(&slope) - 0.5 * thermal) / m.s,
    ];
    trial.relative("the error in the moments of the expansion", largest(errors.map(f64::abs)))
}

fn prove(proof: &mut Proof) {
    let m = proof.model();
    let (u, slope) = (Polynomial::symbol("u"), Polynomial::symbol("τ∂u"));
    let g = proof.advance(Part::CellCollision, &State::equilibrium(&m.velocities, vec![Polynomial::integer(1)]));
    let expansion = m.velocities.iter().zip(g.f()).map(|(v, g)| (u.clone() - (v.c.clone() - &m.a) * &slope) * g);
    let f: Vec<_> = expansion.collect();
    let half_theta = m.s.squared() - m.a.squared();
    proof.identity("the expansion has density u", m.density(&f), u.clone());
    proof.identity("its flux is a·u − (θτ/2)·∂ₓu", m.momentum(&f), m.a.clone() * u - half_theta * slope);
}
