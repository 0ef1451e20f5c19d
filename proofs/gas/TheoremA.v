(** Theorem A: `split` does not increase the norm unless its transport does. *)

Require Import Reals Lra Ugks.Statements.
From Ugks.lemmas Require Import Sums Relaxation.
From Ugks.gas Require Import States Expansion Upwind.
Import Gas.
Open Scope R_scope.

Lemma collided_range r : 0 < r -> 0 <= 1 - W r /\ (1 - W r) * (1 + r) <= r.
Proof.
  intros Hr. set (m := Build_parameters 0 (fun _ => 0) (fun _ => 0) (fun _ => 0) 0 0 0 0 0 r 1).
  assert (same : Statements.ratio m = r) by (cbv -[Rdiv IZR]; field).
  generalize (W_bounds m). unfold Statements.W. rewrite same. fold (W r). intros H. specialize (H Hr).
  assert (1 / (1 + r) * (1 + r) = 1) by (field; lra). nra.
Qed.

(** The identity of the proof, where t is what the transport makes of what the cells send. *)
Lemma collisions_dissipate g M r v t : orthonormal g -> 0 < r ->
  squared_norm g M (relax g (1 / (1 + r)) (t +' (1 - W r) *' Q g v)) + squared_norm g M (relax g (W r) v)
  <= squared_norm g M t + squared_norm g M v.
Proof.
  intros Hg Hr. rewrite !norm_as_dot. destruct (collided_range r Hr) as [HV HVr].
  set (V := 1 - W r) in *. set (v' := relax g (1 / (1 + r)) _). set (gap := Q g v -' (1 + r) / 2 *' Q g v').
  assert (0 <= r ^ 2 + 2 * r - V * (1 + r) ^ 2 / 2) by nra.
  apply (le_by_gap (2 * V * dot g M gap gap + (r ^ 2 + 2 * r - V * (1 + r) ^ 2 / 2) * dot g M (Q g v') (Q g v'))).
  - subst gap v' V. expand Hg. field. lra.
  - nonnegative.
Qed.

Theorem any_transport g n volume T r :
  let norm v := sum n (fun i => volume i * square_in_cell g v i) in
  orthonormal g -> (forall i, (i < n)%nat -> 0 <= volume i /\ 0 < r i) ->
  (forall v, norm (T v) <= norm v) -> forall v, norm (split_with g T r v) <= norm v.
Proof.
  intros norm Hg Hcells HT v. set (sent i := relax g (W (r i)) v i). specialize (HT sent).
  enough (norm (split_with g T r v) + norm sent <= norm (T sent) + norm v) by lra.
  unfold norm. rewrite <- !sum_plus. apply sum_le. intros i Hi. destruct (Hcells i Hi) as [Hvolume Hr].
  rewrite <- !Rmult_plus_distr_l. apply Rmult_le_compat_l; [easy|].
  (* Collisions are local, so the cell may stand alone. *)
  pose proof (collisions_dissipate g (ring 1) (r i) (fun _ => v i) (fun _ => T sent i) Hg Hr) as alone.
  unfold squared_norm in alone. cbn [cells ring sum] in alone. rewrite !Rplus_0_l in alone. exact alone.
Qed.

Definition is_split dim (X : scheme) := forall g M v i k, admissible g -> periodic M -> (i < cells M)%nat ->
  X g M v i k = split_with g (upwind dim g M) (fun _ => ratio g) v i k.

Lemma split_norm dim X g M v : is_split dim X -> admissible g -> periodic M ->
  squared_norm g M (X g M v) = squared_norm g M (split_with g (upwind dim g M) (fun _ => ratio g) v).
Proof. intros HX Hg HM. apply total_ext. intros i k Hi _. now rewrite HX. Qed.

Theorem split_keeps_norm dim X : is_split dim X -> forall g M, admissible g -> periodic M -> cfl dim g -> keeps_norm X g M.
Proof.
  intros HX g M Hg HM Hcfl v. rewrite (split_norm dim) by easy. destruct Hg as (Hg & Hlambda & Hr).
  assert (unit : forall x, squared_norm g M x = sum (cells M) (fun i => 1 * square_in_cell g x i)).
  { intros. now rewrite sum_scale, Rmult_1_l. }
  rewrite !unit. apply (any_transport g (cells M) (fun _ => 1)); [easy|intros; lra|].
  intros x. rewrite <- !unit. now apply upwind_keeps_norm.
Qed.
