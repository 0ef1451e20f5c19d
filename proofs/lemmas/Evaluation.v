(** Tactics that work out a statement about an explicit case. *)

Require Import Reals Lra Lia List Ugks.Statements.
Open Scope R_scope.

Lemma by_sign_negative x p q r : x < 0 -> by_sign x p q r = p.
Proof. intros. unfold by_sign. repeat destruct Rlt_dec; lra. Qed.

Lemma by_sign_zero x p q r : x = 0 -> by_sign x p q r = q.
Proof. intros. unfold by_sign. repeat destruct Rlt_dec; lra. Qed.

Lemma by_sign_positive x p q r : 0 < x -> by_sign x p q r = r.
Proof. intros. unfold by_sign. repeat destruct Rlt_dec; lra. Qed.

(** Unfolds all but the arithmetic, and decides the sign of each velocity. *)
Ltac evaluate :=
  cbv -[Rplus Rminus Rmult Rdiv Ropp Rinv IZR Rle Rlt Rabs exp sqrt by_sign maxwellian];
  repeat match goal with |- context [by_sign ?x _ _ _] =>
    first [rewrite !(by_sign_negative x) by lra|rewrite !(by_sign_zero x) by lra|rewrite !(by_sign_positive x) by lra]
  end.

(** Goes through the indices below a bound of at most 3. *)
Ltac each_index :=
  let k := fresh in let bound := fresh in
  intros k bound; cbn in bound; destruct k as [|[|[|k]]]; try (exfalso; lia); clear bound.

(** Goes through an explicit list. *)
Ltac each_member := repeat apply Forall_cons; [..|apply Forall_nil].

Lemma quotient_le x y z : 0 < y -> x <= z * y -> x / y <= z.
Proof. intros Hy H. apply (Rmult_le_reg_r y _ _ Hy). now replace (x / y * y) with x by (field; lra). Qed.
