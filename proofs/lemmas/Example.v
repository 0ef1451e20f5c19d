(** The example of Statements.v meets the hypotheses that do not depend on a scheme. *)

Require Import Reals Lra Ugks.Statements Ugks.lemmas.Evaluation.
Open Scope R_scope.

Lemma maxwellian_pos x : 0 < maxwellian x.
Proof. apply Rdiv_lt_0_compat; [apply exp_pos|]. apply sqrt_lt_R0. pose proof PI_RGT_0. lra. Qed.

Ltac weights_cancel := evaluate; field; repeat split; apply Rgt_not_eq, maxwellian_pos.

Lemma example_admissible E c_max : 148 <= c_max -> admissible (example E c_max).
Proof.
  intros Hc. split; [evaluate; lra| | |weights_cancel..].
  - each_index; (split; [apply Rdiv_lt_0_compat; [evaluate; lra|]|]; apply maxwellian_pos).
  - each_index; evaluate; apply Rabs_le; lra.
Qed.

Lemma example_constrained E c_max : let m := example E c_max in constrained m 2 (sawtooth m).
Proof. intros m. each_index; weights_cancel. Qed.

Lemma example_sharp E c_max : sharp_condition (example E c_max).
Proof. unfold sharp_condition. replace (sum _ _) with 1 by weights_cancel. evaluate. lra. Qed.
