(** Stability by an entropy flux: `corrected`, `consistent` and `dvm`. The transported cell is a
    convex combination of two updates, and each loses a flux difference plus squares. *)

Require Import Reals Lra List Ugks.Statements.
From Ugks.lemmas Require Import Sums Means Inequalities Relaxation Form.
Import ListNotations.
Open Scope R_scope.

Section Entropy.
  Variable m : parameters.
  Hypothesis Hm : admissible m.

  (** [value l r] is a distribution at the face between two cells. *)
  Definition has_entropy_flux (value : (nat -> R) -> (nat -> R) -> nat -> R) :=
    exists Phi, forall l h r,
      energy m (fun k => h k - eta m k * (value h r k - value l h k)) <= energy m h - (Phi h r - Phi l h).

  Lemma upwind_entropy : resolved m -> has_entropy_flux (upwind m).
  Proof.
    intros Hcfl. exists (fun l r => mean m (fun k => eta m k * upwind m l r k ^ 2)). intros l h r.
    set (out := upwind m h r). set (into := upwind m l h).
    apply Rle_trans with (mean m (fun k => h k ^ 2 - eta m k * (out k ^ 2 - into k ^ 2))).
    - apply (mean_le m _ _ Hm). intros k Hk. specialize (Hcfl k Hk).
      assert (loss : 0 <= sign m k * eta m k * (1 - sign m k * eta m k) * (out k - into k) ^ 2).
      { apply Rmult_le_pos; [nra|apply pow2_ge_0]. }
      revert loss. unfold out, into, upwind. destruct (sign_cases m k) as [->|[->|[-> ->]]]; lra.
    - unfold energy. expand Hm [eta m; h; out; into]. lra.
  Qed.

  Lemma constant_entropy : has_entropy_flux (fun _ _ _ => 0).
  Proof. exists (fun _ _ => 0). intros l h r. unfold energy. expand Hm [eta m; h]. lra. Qed.

  Lemma momentum_entropy q sigma : 0 < q <= 1 -> 0 < sigma -> lambda m * s m ^ 2 <= q * sigma ->
    has_entropy_flux (fun l r _ => by_momentum m q sigma l r).
  Proof.
    intros Hq Hsigma Hcfl. pose proof (lambda_pos m Hm) as Hlambda.
    set (F h := moment m [c m; h]).
    set (star l r := (F l + F r) / 2 - q / 2 * (F r - F l)).
    exists (fun l r => lambda m / sigma * (star l r ^ 2 - (1 - q ^ 2) / 4 * (F r - F l) ^ 2)). intros l h r.
    assert (density : forall l r, by_momentum m q sigma l r = star l r / sigma).
    { intros x y. unfold by_momentum, star, F. expand Hm [c m; x; y]. field. lra. }
    assert (speed : moment m [c m; c m] = s m ^ 2) by exact (exact_energy m Hm).
    set (loss := lambda m * ((q * sigma - lambda m * s m ^ 2) * ((star h r - star l h) / sigma) ^ 2
                             + q * (1 - q ^ 2) * / (4 * sigma) * (F r - 2 * F h + F l) ^ 2)).
    assert (0 <= loss).
    { assert (0 < / (4 * sigma)) by (apply Rinv_0_lt_compat; lra).
      apply Rmult_le_pos, Rplus_le_le_0_compat; [lra|..]; apply Rmult_le_pos; try apply pow2_ge_0; [lra|].
      repeat apply Rmult_le_pos; nra. }
    apply Rle_trans with (energy m (fun k => h k - eta m k * (star h r / sigma - star l h / sigma)) + loss).
    - rewrite !density. lra.
    - apply Req_le. unfold energy, eta. expand Hm [c m; h]. rewrite speed. unfold loss, star, F. field. lra.
  Qed.

  Lemma relax_energy share x : 0 <= share <= 1 -> energy m (relax m share x) <= energy m x.
  Proof.
    intros Hshare. assert (loss : 0 <= (1 - share ^ 2) * variance m x).
    { apply Rmult_le_pos; [nra|now apply variance_nonneg]. }
    revert loss. unfold energy, relax, variance. expand Hm [x]. lra.
  Qed.

  Lemma energy_convex w x y z : 0 <= w <= 1 -> (forall k, z k = w * x k + (1 - w) * y k) ->
    energy m z <= w * energy m x + (1 - w) * energy m y.
  Proof.
    intros Hw Hz. unfold energy at 1. erewrite mean_ext by (intros; now rewrite Hz).
    assert (weight : 0 <= w * (1 - w)) by nra.
    generalize (weighted_square m Hm _ (fun k => x k - y k) (fun _ _ => weight)).
    unfold energy. expand Hm [x; y]. lra.
  Qed.

  Theorem entropy_dissipative w g :
    0 <= w <= 1 -> resolved m -> has_entropy_flux (fun l r _ => g l r) -> dissipative m w g.
  Proof.
    intros Hw Hcfl [Psi collided] n h. destruct (upwind_entropy Hcfl) as [Phi free].
    apply telescope with (flux := fun i j => w * Phi (h i) (h j) + (1 - w) * Psi (h i) (h j)). intros i.
    set (l := h (before n i)). set (r := h (after n i)).
    specialize (free l (h i) r). specialize (collided l (h i) r).
    eapply Rle_trans; [apply relax_energy; pose proof (kept_range m Hm); lra|].
    eapply Rle_trans.
    - apply (energy_convex w (fun k => h i k - eta m k * (upwind m (h i) r k - upwind m l (h i) k))
                             (fun k => h i k - eta m k * (g (h i) r - g l (h i)))); [easy|].
      intros k. unfold moved, interface. ring.
    - nra.
  Qed.

  Corollary momentum_dissipative sigma :
    0 < E m <= 1 -> 0 < sigma -> lambda m * c_max m <= 1 -> lambda m * s m ^ 2 / (sigma * E m) <= 1 ->
    dissipative m (W m) (by_momentum m (E m) sigma).
  Proof.
    intros HE Hsigma transport collisions. apply entropy_dissipative.
    - pose proof (W_range m Hm). lra.
    - now apply cfl_resolves.
    - apply momentum_entropy; [easy..|].
      replace (lambda m * s m ^ 2) with (lambda m * s m ^ 2 / (sigma * E m) * (sigma * E m)) by (field; lra).
      assert (0 < sigma * E m) by nra. nra.
  Qed.
End Entropy.
