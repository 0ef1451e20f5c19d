(* Recorded from the Rust step of: consistent with the fault interface-sign. Do not edit; docs/trust.md says how to regenerate. *)

Require Import Reals List Ugks.Statements.
Open Scope R_scope.

Definition new_cell (m : parameters) (prev here next : cell) : cell :=
  let sum0 := sum (nodes m) (fun k =>
    ((f here k + f next k) * (1 / 2) - (f next k - f here k) * (E m * (1 / 2))) * c m k * dc m k) in
  let sum1 := sum (nodes m) (fun k =>
    c m k * ((- (sum0 / a m)) * omega m k * (1 - W m) + by_sign (c m k) (f next k) ((f here k + f next k) * (1 / 2)) (f here k) * W m) * dc m k) in
  let sum2 := sum (nodes m) (fun k =>
    ((f prev k + f here k) * (1 / 2) - (f here k - f prev k) * (E m * (1 / 2))) * c m k * dc m k) in
  let sum3 := sum (nodes m) (fun k =>
    c m k * ((- (sum2 / a m)) * omega m k * (1 - W m) + by_sign (c m k) (f here k) ((f prev k + f here k) * (1 / 2)) (f prev k) * W m) * dc m k) in
  {| u := u here - (sum1 - sum3) * lambda m;
     f k := (f here k - c m k * lambda m * ((- (sum0 / a m)) * omega m k * (1 - W m) + by_sign (c m k) (f next k) ((f here k + f next k) * (1 / 2)) (f here k) * W m - ((- (sum2 / a m)) * omega m k * (1 - W m) + by_sign (c m k) (f here k) ((f prev k + f here k) * (1 / 2)) (f prev k) * W m))) * (1 / (1 + ratio m)) + (u here - (sum1 - sum3) * lambda m) * omega m k * (ratio m / (1 + ratio m)) |}.

Definition speeds (m : parameters) : list R :=
  c_max m :: s m / a m * s m / E m :: nil.

Definition weight (m : parameters) (k : nat) : R :=
  dc m k / omega m k.

Definition recorded : scheme := {| update := new_cell; cfl_speeds := speeds; norm_weight := weight |}.
