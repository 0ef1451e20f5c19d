//! Writes one of the paper's schemes in Coq's language.

use super::printing::{Binding, Definition, Text};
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
