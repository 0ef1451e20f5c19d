(** The form that all five steps have in the variable h = f/omega, and what follows from it.
    Nothing here is assumed of a generated step: [has_form] is proved for each in schemes/. *)

Require Import Reals Lra List Ugks.Statements.
From Ugks.lemmas Require Import Sums Means Inequalities Relaxation.
Import ListNotations.
Open Scope R_scope.

Definition scaled m (U : cell) k := f U k / omega m k.
Definition eta m k := lambda m * c m k.
Definition sign m k := by_sign (c m k) (-1) 0 1.
Definition upwind m (l r : nat -> R) k := (1 + sign m k) / 2 * l k + (1 - sign m k) / 2 * r k.
Definition relax m share (x : nat -> R) k := share * x k + (1 - share) * mean m x.

(** The interface densities: from the momentum, and from the upwind distribution. *)
Definition by_momentum m q sigma (l r : nat -> R) :=
  mean m (fun k => c m k * ((l k + r k) / 2 - q / 2 * (r k - l k))) / sigma.
Definition by_upwinding m l r := mean m (upwind m l r).

Section Form.
  (** [w] is the share of free transport in the flux, and [g] the interface density. *)
  Variables (X : scheme) (m : parameters) (w : R) (g : (nat -> R) -> (nat -> R) -> R).

  Definition interface l r k := w * upwind m l r k + (1 - w) * g l r.
  Definition flux l r := mean m (fun k => c m k * interface l r k).
  Definition moved l h r k := h k - eta m k * (interface h r k - interface l h k).

  Definition has_form := forall prev here next,
    let new := update X m prev here next in
    let l := scaled m prev in let h := scaled m here in let r := scaled m next in
    u new = u here - lambda m * (flux h r - flux l h)
    /\ forall k, (k < nodes m)%nat -> scaled m new k = kept m * moved l h r k + (1 - kept m) * u new.

  Definition has_weighted_norm := forall k, (k < nodes m)%nat -> norm_weight X m k = dc m k / omega m k.

  Definition energy h := mean m (fun k => h k ^ 2).

  Definition dissipative := forall n (h : nat -> nat -> R),
    sum n (fun i => energy (relax m (kept m) (moved (h (before n i)) (h i) (h (after n i)))))
    <= sum n (fun i => energy (h i)).

  Hypothesis Hm : admissible m.

  Lemma density_is_mean U : sum (nodes m) (fun k => dc m k * f U k) = mean m (scaled m U).
  Proof. apply sum_ext. intros k Hk. destruct (positive_weights m Hm k Hk). unfold scaled. field. lra. Qed.

  Lemma norm_is_energy n U : has_weighted_norm -> norm X m n U = sqrt (dx m * sum n (fun i => energy (scaled m (U i)))).
  Proof.
    intros Hnorm. unfold norm. do 2 f_equal. apply sum_ext. intros i _. apply sum_ext. intros k Hk.
    destruct (positive_weights m Hm k Hk). rewrite Hnorm by easy. unfold scaled. field. lra.
  Qed.

  Lemma root_le x y : x <= y -> sqrt (dx m * x) <= sqrt (dx m * y).
  Proof. intros. apply sqrt_le_1_alt, Rmult_le_compat_l; [apply Rlt_le, Hm|easy]. Qed.

  Lemma norm_bounds_density n U : has_weighted_norm -> constrained m n U -> density_norm m n U <= norm X m n U.
  Proof.
    intros Hnorm HU. rewrite norm_is_energy by easy. apply root_le, sum_le. intros i Hi.
    rewrite (HU i Hi), density_is_mean.
    pose proof (variance_nonneg m Hm (scaled m (U i))). unfold variance, energy in *. lra.
  Qed.

  Hypothesis Hform : has_form.

  (** Under the constraint, the new cell is the transported one, relaxed towards its own mean. *)
  Lemma new_cell_is_relaxed prev here next : u here = mean m (scaled m here) ->
    let new := update X m prev here next in
    let x := moved (scaled m prev) (scaled m here) (scaled m next) in
    u new = mean m x /\ forall k, (k < nodes m)%nat -> scaled m new k = relax m (kept m) x k.
  Proof.
    intros constraint new x. destruct (Hform prev here next) as [Hu Hf].
    assert (mass : u new = mean m x).
    { unfold new, x. rewrite Hu, constraint. unfold flux, moved, eta.
      expand Hm [c m; scaled m here; interface (scaled m prev) (scaled m here);
                 interface (scaled m here) (scaled m next)]. ring. }
    split; [easy|]. intros k Hk. unfold relax. rewrite <- mass. now apply Hf.
  Qed.

  Theorem form_keeps_constraint : keeps_constraint X m.
  Proof.
    intros n U HU i Hi. specialize (HU i Hi). rewrite density_is_mean in *.
    edestruct new_cell_is_relaxed as [Hu Hf]; [exact HU|].
    unfold step. rewrite Hu, (mean_ext _ _ _ Hf).
    set (x := moved _ _ _). unfold relax. expand Hm [x]. ring.
  Qed.

  Theorem form_is_stable : has_weighted_norm -> dissipative -> stable X m.
  Proof.
    intros Hnorm decay n U HU. split; [now apply norm_bounds_density, form_keeps_constraint|].
    rewrite !norm_is_energy by easy. apply root_le.
    eapply Rle_trans; [|apply decay]. apply Req_le, sum_ext. intros i Hi.
    specialize (HU i Hi). rewrite density_is_mean in HU.
    apply mean_ext. intros k Hk. f_equal. now apply new_cell_is_relaxed.
  Qed.
End Form.

(** ** The CFL condition on c_max *)

Definition resolved m := forall k, (k < nodes m)%nat -> 0 <= sign m k * eta m k <= 1.

Lemma sign_cases m k : sign m k = -1 \/ sign m k = 1 \/ sign m k = 0 /\ eta m k = 0.
Proof.
  unfold sign, eta, by_sign. repeat destruct Rlt_dec; auto.
  replace (c m k) with 0 by lra. lra.
Qed.

Lemma cfl_resolves m : admissible m -> lambda m * c_max m <= 1 -> resolved m.
Proof.
  intros Hm Hcfl k Hk. pose proof (lambda_pos m Hm). generalize (bounded_speeds m Hm k Hk).
  unfold sign, eta, by_sign, Rabs. destruct Rcase_abs; repeat destruct Rlt_dec; nra.
Qed.
