(** Theorem B: central DUGKS is stable under the CFL condition. *)

Require Import Reals Lra FunctionalExtensionality Ugks.Statements.
From Ugks.gas Require Import States Expansion Faces Energy.
Import Gas.
Open Scope R_scope.

(** The distribution on the faces, before it relaxes. *)
Definition at_foot g M stored := let a := ratio g / 4 in
  let b := relax g ((1 - a) / (1 + 2 * a)) stored in mu_face M b +' Y_face g M b.

Definition dugks_step g M stored := let a := ratio g / 4 in
  relax g ((1 - 2 * a) / (1 + 2 * a)) stored +' 2 *' Y_cell g M (relax g (1 / (1 + a)) (at_foot g M stored)).

Definition is_dugks (X : scheme) := forall g M v, admissible g -> X g M v = dugks_step g M v.

Section Dugks.
  Variables (X : scheme) (g : gas) (M : mesh).
  Hypotheses (HX : is_dugks X) (Hg : admissible g) (HM : periodic M) (Hcfl : cfl 1 g).
  Let a := ratio g / 4.
  Let distribution stored := relax g (1 / (1 + 2 * a)) stored.
  Let face stored := let b := relax g (1 - a) (distribution stored) in relax g (1 / (1 + a)) (mu_face M b +' Y_face g M b).

  Lemma a_pos : 0 < a.
  Proof. unfold a. destruct Hg. lra. Qed.

  Lemma step_solves v : solves g M a (distribution v) (face v) (distribution (X g M v)).
  Proof.
    pose proof a_pos. pose proof (proj1 Hg) as orthonormal. unfold face, distribution. split.
    - apply relax_undo; [easy|field; lra].
    - rewrite (relax_undo g orthonormal (1 + 2 * a)), (relax_relax g orthonormal (1 - a) _ ((1 - a) / (1 + 2 * a))),
        (relax_relax g orthonormal (1 - 2 * a) _ ((1 - 2 * a) / (1 + 2 * a))), HX by (easy || (field; lra)).
      pointwise i k. unfold dugks_step, at_foot. fold a. unfold scale, sub, add. field.
  Qed.

  Lemma energy_is_E v : energy X g M v = E g M a (distribution v) (face v) (distribution (X g M v)).
  Proof. unfold energy. now rewrite !norm_as_dot. Qed.

  Theorem falls v : energy X g M (X g M v) <= energy X g M v.
  Proof. rewrite !energy_is_E. apply energy_falls; try apply Hg; auto using a_pos, step_solves. Qed.

  Theorem bounds v : 7 / 16 * squared_norm g M v <= energy X g M v <= (1 + 11 * ratio g / 4) * squared_norm g M v.
  Proof.
    pose proof a_pos. rewrite energy_is_E, norm_as_dot. replace (11 * ratio g / 4) with (11 * a) by (unfold a; field).
    assert (stored : relax g (1 + 2 * a) (distribution v) = v) by (apply relax_undo; [apply Hg|field; lra]).
    replace (dot g M v v) with (dot g M (relax g (1 + 2 * a) (distribution v)) (relax g (1 + 2 * a) (distribution v)))
      by now rewrite stored.
    split; [apply lower_bound|apply upper_bound]; try apply Hg; auto using step_solves.
  Qed.

  Theorem stability v n : squared_norm g M (after_steps n X g M v) <= 16 / 7 * (1 + 11 * ratio g / 4) * squared_norm g M v.
  Proof.
    assert (energy X g M (after_steps n X g M v) <= energy X g M v).
    { induction n as [|n IH]; [apply Rle_refl|]. eapply Rle_trans; [apply falls|exact IH]. }
    pose proof (bounds v). pose proof (bounds (after_steps n X g M v)). lra.
  Qed.
End Dugks.
