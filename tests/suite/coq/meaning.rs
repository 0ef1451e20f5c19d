//! The generated text, read by Coq's rules of precedence and evaluated, gives the numbers of the
//! running step, on grids and rings larger than those it was recorded on.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ugks_verify::coq::source;
use ugks_verify::model::{Params, SchemeKind, Settings, State, Variant};
use ugks_verify::scheme::{Coefficients, Scheme};

const CELLS: usize = 11;

/// The values of the names in a generated file.
struct Scope<'a> {
    params: &'a Params,
    m: Coefficients<f64>,
    state: &'a State,
    cell: usize,
    sums: Vec<f64>,
}

impl Scope<'_> {
    /// The text between `start` and `end`, at the velocity `k`.
    fn value(&self, text: &str, [start, end]: [&str; 2], k: usize) -> f64 {
        let formula = text.split_once(start).unwrap().1.split_once(end).unwrap().0;
        let spaced = formula.replace('(', " ( ").replace(')', " ) ");
        let mut reader = Reader { scope: self, k, unread: spaced.split_whitespace().rev().collect() };
        let value = reader.sum();
        assert!(reader.unread.is_empty(), "{formula}");
        value
    }

    fn neighbour(&self, name: &str) -> usize {
        let place = ["prev", "here", "next"].iter().position(|known| *known == name).unwrap();
        (self.cell + CELLS + place - 1) % CELLS
    }
}

struct Reader<'a> {
    scope: &'a Scope<'a>,
    k: usize,
    /// Words, the next one last.
    unread: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    fn word(&mut self) -> &'a str {
        self.unread.pop().unwrap()
    }

    fn operator(&mut self, among: [&str; 2]) -> Option<&'a str> {
        self.unread.pop_if(|word| among.contains(word))
    }

    fn sum(&mut self) -> f64 {
        let mut value = self.product();
        while let Some(operator) = self.operator(["+", "-"]) {
            value += if operator == "+" { self.product() } else { -self.product() };
        }
        value
    }

    fn product(&mut self) -> f64 {
        let mut value = self.application();
        while let Some(operator) = self.operator(["*", "/"]) {
            value = if operator == "*" { value * self.application() } else { value / self.application() };
        }
        value
    }

    fn application(&mut self) -> f64 {
        let Scope { params, m, state, .. } = self.scope;
        let name = self.word();
        match name {
            "-" => -self.application(),
            "by_sign" => {
                let [c, negative, zero, positive] = [(); 4].map(|()| self.atom());
                [negative, zero, positive][usize::from(c >= 0.0) + usize::from(c > 0.0)]
            }
            "u" => state.u()[self.scope.neighbour(self.word())],
            "f" | "c" | "dc" | "omega" => {
                let (argument, v) = (self.word(), &m.velocities[self.k]);
                assert_eq!(self.word(), "k");
                match name {
                    "c" => v.c,
                    "dc" => v.dc,
                    "omega" => v.omega,
                    _ => state.row(self.scope.neighbour(argument))[self.k],
                }
            }
            _ if self.unread.pop_if(|word| *word == "m").is_some() => match name {
                "a" => m.a,
                "s" => m.s,
                "E" => m.erf,
                "c_max" => m.c_max,
                "lambda" => params.lambda(),
                "ratio" => params.ratio(),
                "W" => (1.0 - (-params.ratio()).exp()) / params.ratio(),
                _ => panic!("{name} is no parameter"),
            },
            _ => {
                self.unread.push(name);
                self.atom()
            }
        }
    }

    fn atom(&mut self) -> f64 {
        let word = self.word();
        if word == "(" {
            let value = self.sum();
            assert_eq!(self.word(), ")");
            return value;
        }
        match word.strip_prefix("sum") {
            Some(number) => self.scope.sums[number.parse::<usize>().unwrap()],
            None => word.parse().unwrap(),
        }
    }
}

/// The largest difference between the generated `text` and what `scheme` computes, in units of the
/// rounding that two sums over the velocities allow.
fn mismatch(text: &str, scheme: Variant) -> f64 {
    let mut settings = Settings::new(scheme);
    // Four velocities are negative, one is zero and twelve are positive.
    (settings.a, settings.k, settings.dc, settings.ratio) = (Some(1.0), Some(8), Some(0.25), Some(0.7));
    let params = settings.params().unwrap();
    let m = scheme.coefficients(&params);
    let nodes = m.velocities.len();

    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut draw = |count: usize| (0..count).map(|_| rng.random_range(-1.0..1.0)).collect::<Vec<f64>>();
    let state = State::from_parts(draw(CELLS), draw(CELLS * nodes));
    let after = scheme.step(&m, &state);

    let mut pairs = Vec::new();
    for cell in 0..CELLS {
        let mut scope = Scope { params: &params, m: m.clone(), state: &state, cell, sums: Vec::new() };
        for binding in text.split("let sum").skip(1) {
            let terms = (0..nodes).map(|k| scope.value(binding, [":= sum (nodes m) (fun k =>", ") in\n"], k));
            scope.sums.push(terms.sum());
        }
        pairs.push((scope.value(text, ["{| u :=", ";"], 0), after.u()[cell]));
        for (k, v) in m.velocities.iter().enumerate() {
            pairs.push((scope.value(text, ["f k :=", "|}"], k), after.row(cell)[k]));
            pairs.push((scope.value(text, ["(k : nat) : R :=", "."], k) / scheme.norm_weight(v), 1.0));
        }
        let speeds = scheme.cfl_speeds(&m);
        pairs.push((scope.value(text, ["list R :=", "::"], 0), speeds.transport));
        pairs.extend(speeds.interface.map(|speed| (scope.value(text, ["::", "::"], 0), speed)));
    }
    let rounding = 4.0 * (nodes + 16) as f64 * f64::EPSILON;
    pairs.iter().map(|(read, run)| (read - run).abs() / rounding).max_by(f64::total_cmp).unwrap()
}

#[test]
fn the_generated_text_computes_the_running_step() {
    for scheme in Variant::all() {
        let mismatch = mismatch(&source(&scheme).unwrap(), scheme);
        assert!(mismatch <= 1.0, "{scheme}: {mismatch}");
    }
}

#[test]
fn a_text_that_lacks_a_bracket_or_is_another_schemes_does_not() {
    let [printed, corrected] = [SchemeKind::Printed, SchemeKind::Corrected].map(Variant::new);
    let text = source(&corrected).unwrap();
    assert!(mismatch(&text, printed) > 1e6);
    assert!(mismatch(&text.replace("(1 - W m)", "1 - W m"), corrected) > 1e6);
}
