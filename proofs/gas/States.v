(** States as a vector space with an inner product, in which P is an orthogonal projection. *)

Require Import Reals Lra FunctionalExtensionality Ugks.Statements Ugks.lemmas.Sums.
Import Gas.
Open Scope R_scope.

Definition add (x y : state) : state := fun i k => x i k + y i k.
Definition sub (x y : state) : state := fun i k => x i k - y i k.
Definition scale s (x : state) : state := fun i k => s * x i k.

Infix "+'" := add (at level 50, left associativity).
Infix "-'" := sub (at level 50, left associativity).
Infix "*'" := scale (at level 40, left associativity).

Ltac pointwise i k := extensionality i; extensionality k.

Definition total g M (x : state) := sum (cells M) (fun i => sum (components g) (x i)).
Definition dot g M (x y : state) := total g M (fun i k => x i k * y i k).

Section Totals.
  Variables (g : gas) (M : mesh).
  Definition everywhere (claim : nat -> nat -> Prop) := forall i k, (i < cells M)%nat -> (k < components g)%nat -> claim i k.

  Lemma total_le x y : everywhere (fun i k => x i k <= y i k) -> total g M x <= total g M y.
  Proof. intros H. apply sum_le. intros i Hi. apply sum_le. auto. Qed.

  Lemma total_ext x y : everywhere (fun i k => x i k = y i k) -> total g M x = total g M y.
  Proof. intros H. apply sum_ext. intros i Hi. apply sum_ext. auto. Qed.

  Lemma total_linear s t x y : total g M (fun i k => s * x i k + t * y i k) = s * total g M x + t * total g M y.
  Proof. unfold total. rewrite <- sum_linear. apply sum_ext. intros. apply sum_linear. Qed.

  Lemma total_plus x y : total g M x + total g M y = total g M (x +' y).
  Proof. unfold total. rewrite <- sum_plus. apply sum_ext. intros. symmetry. apply sum_plus. Qed.

  Lemma total_zero : total g M (fun _ _ => 0) = 0.
  Proof. unfold total. rewrite sum_zero. apply sum_zero. Qed.

  Lemma dot_comm x y : dot g M x y = dot g M y x.
  Proof. apply total_ext. intros i k _ _. ring. Qed.

  Lemma dot_linear s t x y z w : (forall i k, z i k = s * x i k + t * y i k) -> dot g M z w = s * dot g M x w + t * dot g M y w.
  Proof. intros H. unfold dot. rewrite <- total_linear. apply total_ext. intros i k _ _. rewrite H. ring. Qed.

  Lemma square_nonneg x : 0 <= dot g M x x.
  Proof. rewrite <- total_zero. apply total_le. intros i k _ _. nra. Qed.

  Lemma norm_as_dot x : squared_norm g M x = dot g M x x.
  Proof. apply total_ext. intros i k _ _. ring. Qed.

  (** What leaves one cell enters the next. *)
  Lemma total_shift axis (x : state) : periodic M -> total g M (fun i => x (next M axis i)) = total g M x.
  Proof. intros HM. apply (sum_permute _ _ (previous M axis) (fun i => sum _ (x i))), HM. Qed.

  Lemma total_shift_back axis (x : state) : periodic M -> total g M (fun i => x (previous M axis i)) = total g M x.
  Proof. intros HM. apply (sum_permute _ _ (next M axis) (fun i => sum _ (x i))). intros i Hi. now destruct (HM axis i Hi). Qed.
End Totals.

Section Projection.
  Variable g : gas.

  Lemma P_ext x y i k : (forall l, (l < components g)%nat -> x i l = y i l) -> P g x i k = P g y i k.
  Proof. intros H. apply sum_ext. intros j _. f_equal. apply sum_ext. intros l Hl. now rewrite H. Qed.

  Lemma P_linear s t x y z i k : (forall l, z i l = s * x i l + t * y i l) -> P g z i k = s * P g x i k + t * P g y i k.
  Proof.
    intros H. unfold P. rewrite <- sum_linear. apply sum_ext. intros j _.
    rewrite <- !Rmult_assoc, <- Rmult_plus_distr_r, <- sum_linear. f_equal. apply sum_ext. intros l _. rewrite H. ring.
  Qed.

  Let moment (x : state) i j := sum (components g) (fun l => invariant g j l * x i l).

  Lemma test_P x i w : sum (components g) (fun k => w k * P g x i k)
    = sum (invariants g) (fun j => moment x i j * sum (components g) (fun k => w k * invariant g j k)).
  Proof.
    erewrite sum_ext by (intros; symmetry; apply sum_scale). rewrite sum_swap. apply sum_ext. intros j _.
    rewrite <- sum_scale. apply sum_ext. intros. unfold moment. ring.
  Qed.

  Lemma P_symmetric M x y : dot g M x (P g y) = dot g M y (P g x).
  Proof.
    apply sum_ext. intros i _. rewrite !test_P. apply sum_ext. intros j _.
    rewrite Rmult_comm. f_equal; apply sum_ext; intros; ring.
  Qed.

  Hypothesis Hg : orthonormal g.

  Lemma P_P x i k : P g (P g x) i k = P g x i k.
  Proof.
    apply sum_ext. intros j Hj. f_equal. rewrite test_P. fold (moment x i j). rewrite <- (sum_single _ j _ Hj).
    apply sum_ext. intros j' Hj'. rewrite Hg by easy. destruct (j =? j'); ring.
  Qed.

  Lemma P_Q x i k : P g (Q g x) i k = 0.
  Proof. rewrite (P_linear 1 (-1) x (P g x)), P_P by (intros; unfold Q; ring). ring. Qed.

  Lemma P_relax s x i k : P g (relax g s x) i k = P g x i k.
  Proof. rewrite (P_linear 1 s (P g x) (Q g x)), P_P, P_Q by (intros; unfold relax; ring). ring. Qed.

  Lemma relax_relax s t u x : s * t = u -> relax g s (relax g t x) = relax g u x.
  Proof. intros <-. pointwise i k. unfold relax at 1, Q. rewrite P_relax. unfold relax, Q. ring. Qed.

  Lemma relax_undo s t x : s * t = 1 -> relax g s (relax g t x) = x.
  Proof. intros H. rewrite (relax_relax _ _ _ _ H). pointwise i k. unfold relax, Q. ring. Qed.

  Lemma dot_parts M x y : dot g M x y = dot g M (P g x) (P g y) + dot g M (Q g x) (Q g y).
  Proof.
    assert (orthogonal : forall x y, dot g M (Q g x) (P g y) = 0).
    { intros. rewrite P_symmetric, <- (total_zero g M). apply total_ext. intros i k _ _. rewrite P_Q. ring. }
    assert (parts : forall x y, dot g M x y = 1 * dot g M (P g x) y + 1 * dot g M (Q g x) y).
    { intros. apply dot_linear. intros. unfold Q. ring. }
    rewrite parts, !(dot_comm _ _ _ y), !(parts y), orthogonal, (dot_comm _ _ (P g y) (Q g x)), orthogonal.
    rewrite (dot_comm _ _ (P g y)), (dot_comm _ _ (Q g y)). ring.
  Qed.
End Projection.
