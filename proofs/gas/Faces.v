(** The operators mu and Y of Theorem B, between the cells and the faces of a 1-D mesh. The value on
    a face is kept in the cell below it. *)

Require Import Reals Lra FunctionalExtensionality Ugks.Statements Ugks.gas.States.
Import Gas.
Open Scope R_scope.

Definition mu_face M (b : state) : state := fun i k => (b i k + b (next M 0 i) k) / 2.
Definition mu_cell M (phi : state) : state := fun i k => (phi i k + phi (previous M 0 i) k) / 2.
Definition Y_face g M (b : state) : state := fun i k => - lambda g * c g 0 k * (b (next M 0 i) k - b i k) / 2.
Definition Y_cell g M (phi : state) : state := fun i k => - lambda g * c g 0 k * (phi i k - phi (previous M 0 i) k) / 2.

Section Faces.
  Variables (g : gas) (M : mesh).
  Hypothesis HM : periodic M.
  Notation "<< x , y >>" := (dot g M x y).
  Notation nu k := (lambda g * c g 0 k).

  (** x and y differ by a flux through the faces, which sums to 0. *)
  Lemma balance (flux x y : state) :
    everywhere g M (fun i k => x i k <= y i k + flux i k - flux (previous M 0 i) k) -> total g M x <= total g M y.
  Proof.
    intros H. apply (Rplus_le_reg_r (total g M flux)). rewrite <- (total_shift_back g M 0 flux HM) at 1.
    rewrite !total_plus. apply total_le. intros i k Hi Hk. specialize (H i k Hi Hk). unfold add. lra.
  Qed.

  Lemma exact_balance (flux x y : state) :
    everywhere g M (fun i k => x i k = y i k + flux i k - flux (previous M 0 i) k) -> total g M x = total g M y.
  Proof.
    intros H. apply Rle_antisym; [apply (balance flux)|apply (balance (-1 *' flux))];
      intros i k Hi Hk; specialize (H i k Hi Hk); unfold scale; lra.
  Qed.

  Ltac in_cell :=
    let i := fresh "i" in let Hi := fresh in let undo := fresh in
    intros i k Hi Hk; destruct (HM 0%nat i Hi) as (_ & _ & _ & undo);
    unfold add, sub, scale, mu_face, mu_cell, Y_face, Y_cell; rewrite ?undo.

  Lemma mu_symmetric b phi : << phi, mu_face M b >> = << mu_cell M phi, b >>.
  Proof. apply (exact_balance (fun i k => phi i k * b (next M 0 i) k / 2)). in_cell. field. Qed.

  Lemma Y_skew b phi : << phi, Y_face g M b >> + << Y_cell g M phi, b >> = 0.
  Proof.
    unfold dot. rewrite total_plus, <- (total_zero g M).
    apply (exact_balance (fun i k => - nu k * phi i k * b (next M 0 i) k / 2)). in_cell. field.
  Qed.

  Lemma mu_Y_skew x y : << Y_cell g M x, mu_cell M y >> + << Y_cell g M y, mu_cell M x >> = 0.
  Proof.
    unfold dot. rewrite total_plus, <- (total_zero g M).
    apply (exact_balance (fun i k => - nu k * x i k * y i k / 2)). in_cell. field.
  Qed.

  Lemma mu_Y_orthogonal b : << mu_face M b, Y_face g M b >> = 0.
  Proof.
    rewrite <- (total_zero g M). apply (exact_balance (fun i k => - nu k * b (next M 0 i) k ^ 2 / 4)). in_cell. field.
  Qed.

  (** mu commutes with Y, so (mu + Y) x is known for x = phi - mu b. *)
  Lemma mu_commutes_with_Y b phi :
    let x := phi -' mu_face M b in let y := Y_cell g M phi +' mu_cell M (phi -' (mu_face M b +' Y_face g M b)) in
    << mu_cell M x +' Y_cell g M x, mu_cell M x +' Y_cell g M x >> = << y, y >>.
  Proof. apply total_ext. in_cell. field. Qed.

  Lemma mu_commutes_with_Q phi : mu_cell M (Q g phi) = Q g (mu_cell M phi).
  Proof.
    pointwise i k. unfold Q at 2.
    rewrite (P_linear g (1 / 2) (1 / 2) phi (fun i => phi (previous M 0 i))) by (intros; unfold mu_cell; field).
    change (P g (fun i => phi (previous M 0 i)) i k) with (P g phi (previous M 0 i) k). unfold mu_cell, Q. field.
  Qed.

  Hypothesis Hlambda : 0 < lambda g.
  Hypothesis Hcfl : cfl 1 g.

  Lemma cfl_square k x : (k < components g)%nat -> 0 <= (1 - nu k ^ 2) * x ^ 2.
  Proof.
    intros Hk. apply Rmult_le_pos; [|apply pow2_ge_0]. generalize (Hcfl k Hk). unfold cfl_number. cbn [sum].
    rewrite Rpow_mult_distr, <- (pow2_abs (c g 0 k)). pose proof (Rabs_pos (c g 0 k)).
    assert (0 <= lambda g * Rabs (c g 0 k)) by nra. rewrite <- Rpow_mult_distr. nra.
  Qed.

  (** N(x) >= 0. *)
  Lemma contraction_to_cells x : << mu_cell M x, mu_cell M x >> + << Y_cell g M x, Y_cell g M x >> <= << x, x >>.
  Proof.
    unfold dot. rewrite total_plus. apply (balance (fun i k => - x i k ^ 2 / 2)). in_cell.
    pose proof (cfl_square k (x i k - x (previous M 0 i) k) Hk). lra.
  Qed.

  Lemma contraction_to_faces b : << mu_face M b +' Y_face g M b, mu_face M b +' Y_face g M b >> <= << b, b >>.
  Proof.
    apply (balance (fun i k => (1 - nu k) * b (next M 0 i) k ^ 2 / 2)). in_cell.
    pose proof (cfl_square k (b (next M 0 i) k - b i k) Hk). lra.
  Qed.
End Faces.
