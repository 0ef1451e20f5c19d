(** The weights that depend on r = dt/tau. *)

Require Import Reals Lra Ugks.Statements.
Open Scope R_scope.

Lemma lambda_pos m : admissible m -> 0 < lambda m.
Proof. intros Hm. apply Rdiv_lt_0_compat; apply Hm. Qed.

Lemma ratio_pos m : admissible m -> 0 < ratio m.
Proof. intros Hm. apply Rdiv_lt_0_compat; apply Hm. Qed.

Lemma ratio_times_W m : 0 < ratio m -> ratio m * W m = 1 - exp (- ratio m).
Proof. intros. unfold W. field. lra. Qed.

(** Both bounds are 1 + x <= exp x, at x = r and at x = -r. *)
Lemma W_bounds m : 0 < ratio m -> 1 / (1 + ratio m) <= W m <= 1.
Proof.
  intros Hr. pose proof (ratio_times_W m Hr) as HW. set (r := ratio m) in *. split.
  - assert (inverse : exp r * exp (- r) = 1) by now rewrite <- exp_plus, Rplus_opp_r, exp_0.
    assert ((1 + r) * exp (- r) <= 1) by (pose proof (exp_ineq1_le r); pose proof (exp_pos (- r)); nra).
    apply Rmult_le_reg_l with (r * (1 + r)); [nra|].
    replace (r * (1 + r) * (1 / (1 + r))) with r by (field; lra). nra.
  - pose proof (exp_ineq1_le (- r)). nra.
Qed.

Lemma W_range m : admissible m -> 0 < W m <= 1 /\ 1 <= W m * (1 + ratio m) /\ ratio m * W m < 1.
Proof.
  intros Hm. pose proof (ratio_pos m Hm) as Hr. pose proof (W_bounds m Hr).
  assert (1 / (1 + ratio m) * (1 + ratio m) = 1) by (field; lra).
  rewrite ratio_times_W by easy. pose proof (exp_pos (- ratio m)). nra.
Qed.

(** The share of the transported distribution that the collisions in a cell leave. *)
Definition kept m := 1 / (1 + ratio m).

Lemma kept_range m : admissible m -> 0 < kept m <= 1.
Proof.
  intros Hm. pose proof (ratio_pos m Hm).
  assert (kept m * (1 + ratio m) = 1) by (unfold kept; field; lra). nra.
Qed.
