//! A proof runs the step on one symbol that stands for all cells and components. Here the formula that this gives
//! is compared with the step on real grids, exactly, at a random point modulo a prime.

use super::terms::{AnyGrid, data, symbolic_coefficients};
use crate::data::Random;
use crate::model::gas::Projector;
use crate::numeric::{Letter, Operator, Point, Polynomial, Residue, Scalar, Word};
use crate::scheme::gas::{Field, GAS_NUMBERS, GasCoefficients, GasSubject, Mesh, Space};

/// Grids of up to so many cells are all compared, and as many seeded ones with more components.
const GRIDS: usize = 64;

/// The first size at which the step is not its own formula, in words.
pub(super) fn flaw(subject: GasSubject, dim: usize, seed: u64) -> Option<String> {
    let formula = subject.step(&symbolic_coefficients(dim), &AnyGrid, &data("v")).values.remove(0);
    let random = &mut Random::new(seed, "gas sizes", 0);
    let mut sizes: Vec<(Vec<usize>, usize)> = Vec::new();
    for cells in 1..=GRIDS {
        sizes.push(((0..dim).map(|axis| if axis == cells % dim { cells } else { 1 }).collect(), 1 + cells % 4));
        sizes.push(((0..dim).map(|_| 1 + random.below(4)).collect(), 1 + random.below(256 >> (2 * dim - 2))));
    }
    let (shape, components) =
        sizes.into_iter().find(|(shape, components)| !agrees(subject, &formula, shape, *components, random))?;
    Some(format!("the step is another formula on {shape:?} cells with {components} components"))
}

fn agrees(subject: GasSubject, formula: &Operator, shape: &[usize], components: usize, random: &mut Random) -> bool {
    let invariants = random.below(components.min(5) + 1);
    let mut draw = |count: usize| -> Vec<Residue> { (0..count).map(|_| random.residue()).collect() };
    let numbers = draw(GAS_NUMBERS.len());
    let number = |name: &str| numbers[GAS_NUMBERS.iter().take_while(|known| **known != name).count()];
    let diagonals: Vec<_> = shape.iter().map(|_| (draw(components), draw(components))).collect();
    let pairs = (0..invariants).map(|_| draw(components)).map(|vector| (vector.clone(), vector));
    let projection = Projector::exactly(pairs.collect(), &Projector::default());
    let m = GasCoefficients::arbitrary(shape.len(), &number, &|axis| diagonals[axis].clone(), projection);
    let (mesh, v) = (Mesh::periodic(shape), Field::new(components, draw(shape.iter().product::<usize>() * components)));

    let mut point = Point::default();
    GAS_NUMBERS.iter().for_each(|name| point.set(&Polynomial::symbol(name), vec![number(name)]));
    for (quotient, parts) in Operator::quotients() {
        point.set(&quotient, vec![Residue::integer(parts) / (Residue::integer(parts) + m.ratio)]);
    }
    let Some(terms) = formula.terms() else { return false };
    let terms = terms.iter().map(|(word, factor)| apply(word, &m, &mesh, v.clone()) * &point.evaluate(factor, 1)[0]);
    terms.reduce(|sum, term| sum + term) == Some(subject.step(&m, &mesh, &v))
}

fn apply(word: &Word, m: &GasCoefficients<Residue>, mesh: &Mesh, mut x: Field<Residue>) -> Field<Residue> {
    for letter in word.letters.iter().rev() {
        x = match *letter {
            Letter::Velocity(axis) => x.times_each(&m.velocities[axis]),
            Letter::LowerShare(axis) => x.times_each(&m.lower_shares[axis]),
            Letter::Projection => m.maxwellian(&x),
            Letter::Data(_) => x,
        };
    }
    for (axis, power) in word.shift.into_iter().enumerate() {
        for _ in 0..power.abs() {
            x = if power > 0 { mesh.next(&x, axis) } else { mesh.previous(&x, axis) };
        }
    }
    x
}
