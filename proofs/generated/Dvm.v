(* Recorded from the Rust step of: dvm. Do not edit; docs/trust.md says how to regenerate. *)

Require Import Reals List Ugks.Statements.
Open Scope R_scope.

Definition new_cell (m : parameters) (prev here next : cell) : cell :=
  let sum0 := sum (nodes m) (fun k =>
    c m k * (0 * omega m k * 0 + by_sign (c m k) (f next k) ((f here k + f next k) * (1 / 2)) (f here k) * 1) * dc m k) in
  let sum1 := sum (nodes m) (fun k =>
    c m k * (0 * omega m k * 0 + by_sign (c m k) (f here k) ((f prev k + f here k) * (1 / 2)) (f prev k) * 1) * dc m k) in
  {| u := u here - (sum0 - sum1) * lambda m;
     f k := (f here k - c m k * lambda m * (0 * omega m k * 0 + by_sign (c m k) (f next k) ((f here k + f next k) * (1 / 2)) (f here k) * 1 - (0 * omega m k * 0 + by_sign (c m k) (f here k) ((f prev k + f here k) * (1 / 2)) (f prev k) * 1))) * (1 / (1 + ratio m)) + (u here - (sum0 - sum1) * lambda m) * omega m k * (ratio m / (1 + ratio m)) |}.

Definition speeds (m : parameters) : list R :=
  c_max m :: nil.

Definition weight (m : parameters) (k : nat) : R :=
  dc m k / omega m k.

Definition recorded : scheme := {| update := new_cell; cfl_speeds := speeds; norm_weight := weight |}.
