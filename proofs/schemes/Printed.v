(** The generated step of `printed`, and the counterexample to the printed theorem. *)

Require Import Reals Lra List Ugks.Statements.
From Ugks.lemmas Require Import Relaxation Form Matching Evaluation Example Gaussian.
Require Import Ugks.generated.Printed.
Open Scope R_scope.

Lemma form m : admissible m -> 0 < s m -> has_form recorded m (W m) (by_momentum m (2 * E m) (s m)).
Proof. intros Hm Hs. match_momentum_form Hm. Qed.

Section Growth.
  Variables erf fastest : R.
  Hypotheses (Herf : 4 / 5 <= erf) (Hfastest : 148 <= fastest <= 175).

  Let m := example erf fastest.
  Let Hm : admissible m := example_admissible erf fastest (proj1 Hfastest).

  (** One step multiplies the sawtooth's density by this. *)
  Let factor := 1 - 2 / 175 * (W m * 121 + (1 - W m) * 2 * erf * 121 ^ 2 / 122).

  Lemma new_density : forall i, (i < 2)%nat -> u (step recorded m 2 (sawtooth m) i) = (-1) ^ i * factor.
  Proof. each_index; weights_cancel. Qed.

  Lemma factor_bound : factor < -1.
  Proof.
    destruct (W_range m Hm) as (HW & _ & small). replace (ratio m) with 1000 in small by (evaluate; field).
    unfold factor. nra.
  Qed.

  Lemma example_meets_cfl : cfl recorded m.
  Proof.
    each_member; evaluate; [lra|].
    assert (122 / erf <= 175) by (apply quotient_le; lra). lra.
  Qed.

  (** The new density alone has a larger norm than the old distribution. *)
  Lemma example_grows : norm recorded m 2 (step recorded m 2 (sawtooth m)) > norm recorded m 2 (sawtooth m).
  Proof.
    apply Rlt_le_trans with (density_norm m 2 (step recorded m 2 (sawtooth m))).
    - unfold norm, density_norm. replace (sum 2 _) with 2 at 1 by weights_cancel.
      cbn [sum]. rewrite !new_density by auto. change (dx m) with 175.
      apply sqrt_lt_1_alt. pose proof factor_bound. nra.
    - apply (norm_bounds_density _ _ Hm); [easy|].
      eapply (form_keeps_constraint _ _ _ _ Hm), example_constrained. apply (form m Hm). evaluate. lra.
  Qed.
End Growth.

Theorem counterexample : in_every_reading (fun m =>
  admissible m /\ 0 < E m /\ cfl recorded m /\ constrained m 2 (sawtooth m)
  /\ norm recorded m 2 (step recorded m 2 (sawtooth m)) > norm recorded m 2 (sawtooth m)).
Proof.
  assert (far : 2 <= 121 / sqrt 486).
  { assert (0 < sqrt 486) by (apply sqrt_lt_R0; lra). assert (sqrt 486 * sqrt 486 = 486) by (apply sqrt_sqrt; lra).
    assert (121 / sqrt 486 * sqrt 486 = 121) by (field; lra). assert (sqrt 486 <= 23) by nra. nra. }
  assert (integral : Riemann_integrable gaussian 0 (121 / sqrt 486)) by (apply gaussian_integrable; lra).
  exists integral. intros factor fastest Hfactor Hrange. fold gaussian.
  assert (Herf : 4 / 5 <= factor * RiemannInt integral).
  { pose proof (gaussian_integral_bound _ integral far). pose proof erf_factor_bound. destruct Hfactor; subst; nra. }
  assert (Hfastest : 148 <= fastest <= 175) by lra.
  split; [now apply example_admissible|]. split; [cbn [E example]; lra|].
  split; [now apply example_meets_cfl|]. split; [apply example_constrained|now apply example_grows].
Qed.
