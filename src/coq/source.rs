//! Writes a recorded scheme in Coq's language.

use super::expression::{Expression, Index, Node, Operator};
use super::recording::Recording;
use crate::scheme::Scheme;
use crate::{Error, Result};

/// The step, CFL speeds and norm weight of `scheme`, as a Coq file that defines a `scheme` in the
/// sense of `proofs/Statements.v`.
///
/// ```
/// use ugks_verify::model::{SchemeKind, Variant};
///
/// let source = ugks_verify::coq::source(&Variant::new(SchemeKind::Corrected))?;
/// assert!(source.contains("c_max m :: s m / E m :: nil"));
/// # Ok::<(), ugks_verify::Error>(())
/// ```
///
/// # Errors
/// The step is not one three-point stencil, or does not treat all velocities of one sign, and all
/// sizes of grid, alike.
pub fn source(scheme: &impl Scheme) -> Result<String> {
    let name = scheme.name();
    let source = Recording::of(scheme).and_then(|recording| file(&name, &recording));
    source.map_err(|reason| Error::Failed(format!("{name} cannot be written in Coq: {reason}")))
}

type Text = std::result::Result<String, &'static str>;

fn file(name: &str, recording: &Recording) -> Text {
    // Nothing in the name may end the comment that it stands in.
    let name = name.replace(['*', '"'], " ");

    let mut update = Definition::default();
    let u = update.term(&recording.u, Binding::Sum)?;
    let f = update.term(&recording.f, Binding::Sum)?;
    let update = update.ending_in(&format!("{{| u := {u};\n     f k := {f} |}}"));

    let mut speeds = Definition::default();
    let mut list = String::new();
    for speed in &recording.cfl_speeds {
        list += &format!("{} :: ", speeds.term(speed, Binding::Sum)?);
    }
    let speeds = speeds.ending_in(&format!("{list}nil"));

    let mut weight = Definition::default();
    let value = weight.term(&recording.norm_weight, Binding::Sum)?;
    let weight = weight.ending_in(&value);

    Ok(format!(
        "(* Recorded from the Rust step of: {name}. Do not edit; docs/trust.md says how to regenerate. *)

Require Import Reals List Ugks.Statements.
Open Scope R_scope.

Definition new_cell (m : parameters) (prev here next : cell) : cell :=
{update}

Definition speeds (m : parameters) : list R :=
{speeds}

Definition weight (m : parameters) (k : nat) : R :=
{weight}

Definition recorded : scheme := {{| update := new_cell; cfl_speeds := speeds; norm_weight := weight |}}.
"
    ))
}

/// How tightly a term holds together in Coq's grammar, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Application,
    Atom,
}

/// The body of one definition. Each sum over velocities is written once, and named.
#[derive(Default)]
struct Definition {
    summands: Vec<String>,
}

impl Definition {
    /// `expression`, in brackets unless it binds as tightly as its place `needs`.
    fn term(&mut self, expression: &Expression, needs: Binding) -> Text {
        let (text, binding) = match expression.node() {
            Node::Integer(value) if *value < 0 => (format!("({value})"), Binding::Atom),
            Node::Integer(value) => (value.to_string(), Binding::Atom),
            Node::Symbol(name) => (name.clone(), Binding::Application),
            Node::Indexed(name, Index::Any) => (format!("{name} k"), Binding::Application),
            Node::Indexed(_, Index::At { .. }) => return Err("it combines velocities other than through `integrate`"),
            Node::IrregularSum => return Err("a sum does not treat all velocities of one sign alike"),
            Node::Negative(x) => (format!("(- {})", self.term(x, Binding::Application)?), Binding::Atom),
            Node::Binary(operator, x, y) => {
                let (sign, binding, tighter) = match operator {
                    Operator::Add => ('+', Binding::Sum, Binding::Product),
                    Operator::Sub => ('-', Binding::Sum, Binding::Product),
                    Operator::Mul => ('*', Binding::Product, Binding::Application),
                    Operator::Div => ('/', Binding::Product, Binding::Application),
                };
                (format!("{} {sign} {}", self.term(x, binding)?, self.term(y, tighter)?), binding)
            }
            Node::BySign(cases) => {
                let mut text = "by_sign (c m k)".to_owned();
                for case in cases {
                    text += &format!(" {}", self.term(case, Binding::Atom)?);
                }
                (text, Binding::Application)
            }
            Node::Sum(summand) => {
                let summand = self.term(summand, Binding::Sum)?;
                (format!("sum{}", self.number_of(summand)), Binding::Atom)
            }
        };
        Ok(if binding < needs { format!("({text})") } else { text })
    }

    fn number_of(&mut self, summand: String) -> usize {
        self.summands.iter().position(|known| *known == summand).unwrap_or_else(|| {
            self.summands.push(summand);
            self.summands.len() - 1
        })
    }

    fn ending_in(self, value: &str) -> String {
        let mut text = String::new();
        for (number, summand) in self.summands.iter().enumerate() {
            text += &format!("  let sum{number} := sum (nodes m) (fun k =>\n    {summand}) in\n");
        }
        format!("{text}  {value}.")
    }
}
