(* Recorded from the Rust step of: dugks-upwind, in 1-D. Do not edit; docs/trust.md says how to regenerate. *)

Require Import Reals Ugks.Statements.
Import Gas.
Open Scope R_scope.

Definition recorded : scheme := fun g M v =>
  let state0 := fun i k =>
    v i k in
  let state1 := fun i k =>
    (v i k - P g state0 i k) * ((1 + ratio g / (-4)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-4)) / (1 + 0 / 2)) in
  let state2 := fun i k =>
    (v i k - P g state0 i k) * ((1 + ratio g / (-4)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-4)) / (1 + 0 / 2)) - (state1 (next M 0%nat i) k - state1 (previous M 0%nat i) k) * (1 / 2) * (1 / 2) in
  let state3 := fun i k =>
    lower_share g 0%nat k * ((v i k - P g state0 i k) * ((1 + ratio g / (-4)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-4)) / (1 + 0 / 2))) + (1 - lower_share g 0%nat k) * state1 (next M 0%nat i) k in
  let state4 := fun i k =>
    lower_share g 0%nat k * ((v i k - P g state0 i k) * ((1 + ratio g / (-4)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-4)) / (1 + 0 / 2)) + (state1 (next M 0%nat i) k - state1 (previous M 0%nat i) k) * (1 / 2) * (1 / 2)) + (1 - lower_share g 0%nat k) * state2 (next M 0%nat i) k - c g 0%nat k * ((state3 (next M 0%nat i) k - state3 (previous M 0%nat i) k) * (1 / 2)) * (1 / 2) * lambda g in
  let state5 := fun i k =>
    c g 0%nat k * ((lower_share g 0%nat k * ((v i k - P g state0 i k) * ((1 + ratio g / (-4)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-4)) / (1 + 0 / 2)) + (state1 (next M 0%nat i) k - state1 (previous M 0%nat i) k) * (1 / 2) * (1 / 2)) + (1 - lower_share g 0%nat k) * state2 (next M 0%nat i) k - c g 0%nat k * ((state3 (next M 0%nat i) k - state3 (previous M 0%nat i) k) * (1 / 2)) * (1 / 2) * lambda g - P g state4 i k) * (1 / (1 + ratio g / 4)) + P g state4 i k * (1 / (1 + 0 / 4))) in
  fun i k => (v i k - P g state0 i k) * ((1 + ratio g / (-2)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-2)) / (1 + 0 / 2)) - (c g 0%nat k * ((lower_share g 0%nat k * ((v i k - P g state0 i k) * ((1 + ratio g / (-4)) / (1 + ratio g / 2)) + P g state0 i k * ((1 + 0 / (-4)) / (1 + 0 / 2)) + (state1 (next M 0%nat i) k - state1 (previous M 0%nat i) k) * (1 / 2) * (1 / 2)) + (1 - lower_share g 0%nat k) * state2 (next M 0%nat i) k - c g 0%nat k * ((state3 (next M 0%nat i) k - state3 (previous M 0%nat i) k) * (1 / 2)) * (1 / 2) * lambda g - P g state4 i k) * (1 / (1 + ratio g / 4)) + P g state4 i k * (1 / (1 + 0 / 4))) - state5 (previous M 0%nat i) k) * lambda g.
