(* Recorded from the Rust step of: dugks, in 1-D. Do not edit; docs/trust.md says how to regenerate. *)

Require Import Reals Ugks.Statements.
Import Gas.
Open Scope R_scope.

Definition recorded : scheme := fun g M v =>
  let state0 := fun i k =>
    v i k in
  let state1 := fun i k =>
    (v i k - P g state0 i k) * ((1 + ratio g / (-4)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-4)) / (1 + 0 / 2)) in
  let state2 := fun i k =>
    (state1 (next M 0%nat i) k + ((v i k - P g state0 i k) * ((1 + ratio g / (-4)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-4)) / (1 + 0 / 2)))) * (1 / 2) - c g 0%nat k * (state1 (next M 0%nat i) k - ((v i k - P g state0 i k) * ((1 + ratio g / (-4)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-4)) / (1 + 0 / 2)))) * (1 / 2) * lambda g in
  let state3 := fun i k =>
    c g 0%nat k * (((state1 (next M 0%nat i) k + ((v i k - P g state0 i k) * ((1 + ratio g / (-4)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-4)) / (1 + 0 / 2)))) * (1 / 2) - c g 0%nat k * (state1 (next M 0%nat i) k - ((v i k - P g state0 i k) * ((1 + ratio g / (-4)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-4)) / (1 + 0 / 2)))) * (1 / 2) * lambda g - P g state2 i k) * (1 / (1 + ratio g / 4)) + P g state2 i k * (1 / (1 + 0 / 4))) in
  fun i k => (v i k - P g state0 i k) * ((1 + ratio g / (-2)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-2)) / (1 + 0 / 2)) - (c g 0%nat k * (((state1 (next M 0%nat i) k + ((v i k - P g state0 i k) * ((1 + ratio g / (-4)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-4)) / (1 + 0 / 2)))) * (1 / 2) - c g 0%nat k * (state1 (next M 0%nat i) k - ((v i k - P g state0 i k) * ((1 + ratio g / (-4)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-4)) / (1 + 0 / 2)))) * (1 / 2) * lambda g - P g state2 i k) * (1 / (1 + ratio g / 4)) + P g state2 i k * (1 / (1 + 0 / 4))) - state3 (previous M 0%nat i) k) * lambda g.
