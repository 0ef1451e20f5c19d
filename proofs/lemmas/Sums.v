(** Finite sums, and sums around a ring. *)

Require Import Reals Lra Lia Ugks.Statements.
Open Scope R_scope.

Lemma sum_le n x y : (forall k, (k < n)%nat -> x k <= y k) -> sum n x <= sum n y.
Proof.
  induction n as [|n IH]; intros H; simpl; [lra|].
  apply Rplus_le_compat; auto.
Qed.

Lemma sum_ext n x y : (forall k, (k < n)%nat -> x k = y k) -> sum n x = sum n y.
Proof. intros H. apply Rle_antisym; apply sum_le; intros k Hk; rewrite (H k Hk); lra. Qed.

Lemma sum_plus n x y : sum n (fun k => x k + y k) = sum n x + sum n y.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale n t x : sum n (fun k => t * x k) = t * sum n x.
Proof. induction n as [|n IH]; simpl; rewrite ?IH; ring. Qed.

Lemma sum_first n x : sum (S n) x = x O + sum n (fun k => x (S k)).
Proof. induction n; simpl in *; lra. Qed.

Definition before (n i : nat) := (i + n - 1) mod n.
Definition after (n i : nat) := (i + 1) mod n.

Lemma before_after n i : (i < n)%nat -> before n (after n i) = i.
Proof.
  intros Hi. unfold before, after.
  rewrite <- Nat.add_sub_assoc, Nat.add_mod_idemp_l by lia.
  replace (i + 1 + (n - 1))%nat with (i + 1 * n)%nat by lia.
  rewrite Nat.mod_add by lia. now apply Nat.mod_small.
Qed.

Lemma sum_rotate n x : sum n (fun i => x (after n i)) = sum n x.
Proof.
  destruct n as [|n]; [reflexivity|].
  rewrite (sum_first n x). cbn [sum]. unfold after.
  rewrite Nat.add_1_r, Nat.mod_same, Rplus_comm by lia. f_equal.
  apply sum_ext. intros k Hk. now rewrite Nat.add_1_r, Nat.mod_small by lia.
Qed.

(** What leaves one cell enters the next. *)
Lemma telescope n (flux : nat -> nat -> R) new old :
  (forall i, new i <= old i - (flux i (after n i) - flux (before n i) i)) -> sum n new <= sum n old.
Proof.
  intros balance.
  assert (cancel : sum n (fun i => flux (before n i) i) = sum n (fun i => flux i (after n i))).
  { rewrite <- sum_rotate. apply sum_ext. intros i Hi. now rewrite before_after. }
  assert (total : sum n (fun i => new i + flux i (after n i)) <= sum n (fun i => old i + flux (before n i) i)).
  { apply sum_le. intros i _. specialize (balance i). lra. }
  rewrite !sum_plus in total. lra.
Qed.

Lemma sum_zero n : sum n (fun _ => 0) = 0.
Proof. induction n; simpl; lra. Qed.

Lemma sum_nonneg n x : (forall k, (k < n)%nat -> 0 <= x k) -> 0 <= sum n x.
Proof. intros H. rewrite <- (sum_zero n). now apply sum_le. Qed.

Lemma sum_linear n s t x y : sum n (fun k => s * x k + t * y k) = s * sum n x + t * sum n y.
Proof. now rewrite sum_plus, !sum_scale. Qed.

Lemma sum_swap n n' (x : nat -> nat -> R) : sum n (fun i => sum n' (x i)) = sum n' (fun k => sum n (fun i => x i k)).
Proof. induction n as [|n IH]; simpl; [now rewrite sum_zero|now rewrite sum_plus, IH]. Qed.

Lemma sum_single n j x : (j < n)%nat -> sum n (fun k => if j =? k then x k else 0) = x j.
Proof.
  induction n as [|n IH]; [lia|]. intros Hj. simpl. destruct (Nat.eqb_spec j n) as [->|].
  - rewrite (sum_ext n _ (fun _ => 0)), sum_zero; [lra|]. intros k Hk. destruct (Nat.eqb_spec n k); [lia|easy].
  - rewrite IH by lia. lra.
Qed.

Lemma sum_permute n (there back : nat -> nat) x :
  (forall i, (i < n)%nat -> (there i < n)%nat /\ (back i < n)%nat /\ back (there i) = i /\ there (back i) = i) ->
  sum n (fun i => x (there i)) = sum n x.
Proof.
  intros H. transitivity (sum n (fun i => sum n (fun j => if there i =? j then x j else 0))).
  - apply sum_ext. intros i Hi. rewrite sum_single; [easy|now apply H].
  - rewrite sum_swap. apply sum_ext. intros j Hj. rewrite <- (sum_single n (back j) (fun _ => x j)) at 1 by now apply H.
    apply sum_ext. intros i Hi. destruct (H i Hi) as (_ & _ & undo & _), (H j Hj) as (_ & _ & _ & redo).
    destruct (Nat.eqb_spec (there i) j), (Nat.eqb_spec (back j) i); congruence.
Qed.
