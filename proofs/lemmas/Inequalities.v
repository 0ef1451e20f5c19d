(** The variance, and the Cauchy-Schwarz inequality. *)

Require Import Reals Lra List Ugks.Statements Ugks.lemmas.Means.
Import ListNotations.
Open Scope R_scope.

Definition variance m x := mean m (fun k => x k ^ 2) - mean m x ^ 2.

Lemma discriminant p q r : 0 <= p -> (forall t, 0 <= p * t ^ 2 - 2 * q * t + r) -> q ^ 2 <= p * r.
Proof.
  intros [Hp|<-] H.
  - replace (p * r) with (q ^ 2 + p * (p * (q / p) ^ 2 - 2 * q * (q / p) + r)) by (field; lra).
    pose proof (Rmult_le_pos _ _ (Rlt_le _ _ Hp) (H (q / p))). lra.
  - destruct (Req_dec q 0) as [->|Hq]; [lra|].
    specialize (H ((r + 1) / (2 * q))).
    replace (2 * q * ((r + 1) / (2 * q))) with (r + 1) in H by now field. lra.
Qed.

Section Grid.
  Variable m : parameters.
  Hypothesis Hm : admissible m.

  Lemma weighted_square w x : (forall k, (k < nodes m)%nat -> 0 <= w k) -> 0 <= mean m (fun k => w k * x k ^ 2).
  Proof. intros Hw. apply (mean_nonneg m _ Hm). intros. apply Rmult_le_pos; auto using pow2_ge_0. Qed.

  Lemma cauchy_schwarz w x y : (forall k, (k < nodes m)%nat -> 0 <= w k) ->
    0 <= mean m (fun k => w k * x k ^ 2) * mean m (fun k => w k * y k ^ 2) - mean m (fun k => w k * x k * y k) ^ 2.
  Proof.
    intros Hw. apply Rge_le, Rge_minus, Rle_ge, discriminant; [now apply weighted_square|]. intros t.
    generalize (weighted_square w (fun k => t * x k - y k) Hw).
    expand Hm [w; x; y]. lra.
  Qed.

  Lemma variance_nonneg x : 0 <= variance m x.
  Proof.
    generalize (cauchy_schwarz (fun _ => 1) (fun _ => 1) x (fun _ _ => Rle_0_1)).
    unfold variance. expand Hm [x]. lra.
  Qed.
End Grid.
