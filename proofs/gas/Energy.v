(** The energy of Theorem B falls, and is equivalent to the norm, for any states that solve the
    equations of DUGKS. *)

Require Import Reals Lra FunctionalExtensionality Ugks.Statements.
From Ugks.gas Require Import States Expansion Faces.
Import Gas.
Open Scope R_scope.

Section Energy.
  Variables (g : gas) (M : mesh) (a : R).
  Hypotheses (Hg : orthonormal g) (HM : periodic M) (Hlambda : 0 < lambda g) (Hcfl : cfl 1 g) (Ha : 0 < a).
  Notation "<< x , y >>" := (dot g M x y).
  Notation whole x := << x, x >>.
  Notation rest x := << Q g x, Q g x >>.
  Notation mu := (mu_cell M).
  Notation Y := (Y_cell g M).

  (** (I + K) phi = (mu + Y)(I - K) v, and (I + 2K) v' = (I - 2K) v + 2 Y phi. *)
  Definition solves v phi v' :=
    relax g (1 + a) phi = mu_face M (relax g (1 - a) v) +' Y_face g M (relax g (1 - a) v)
    /\ Y phi = 1 / 2 *' (relax g (1 + 2 * a) v' -' relax g (1 - 2 * a) v).

  Definition E v phi v' :=
    whole v + a * (1 + 2 * a) * rest v
    + a * (whole phi - whole (Y phi) + whole (1 / 2 *' (v' -' v)) + a * rest phi + 2 * a ^ 2 * rest v'
           + 2 * a * rest (1 / 2 *' (v' +' v))).

  Lemma mu_shrinks x : whole (mu x) <= whole x.
  Proof. pose proof (contraction_to_cells g M HM Hlambda Hcfl x). pose proof (square_nonneg g M (Y x)). lra. Qed.

  Lemma mu_shrinks_rest x : 0 <= rest x - rest (mu x).
  Proof. rewrite <- mu_commutes_with_Q. pose proof (mu_shrinks (Q g x)). lra. Qed.

  (** The equation on the faces, tested with any x. *)
  Lemma tested v phi v' x : solves v phi v' -> << x, relax g (1 + a) phi >> = << mu x -' Y x, relax g (1 - a) v >>.
  Proof.
    intros [-> _]. generalize (relax g (1 - a) v). intros b.
    generalize (mu_symmetric g M HM b x) (Y_skew g M HM b x). expand Hg. lra.
  Qed.

  (** N(x) >= 0 for x = phi - mu b, with Y removed. *)
  Lemma first_remainder v phi v' : solves v phi v' -> let b := relax g (1 - a) v in
    0 <= - << Y phi, b >> - a * (rest phi - << Q g (mu phi), b >>) - whole (Y phi -' a *' Q g (mu phi)).
  Proof.
    intros [faces _] b. fold b in faces. clearbody b. set (x := phi -' mu_face M b).
    assert (N : whole (mu x +' Y x) <= whole x).
    { generalize (contraction_to_cells g M HM Hlambda Hcfl x) (mu_Y_skew g M HM x x). expand Hg. lra. }
    unfold x in N at 1 2 3 4. rewrite (mu_commutes_with_Y g M HM), <- faces in N.
    replace (Y phi +' _) with (Y phi -' a *' Q g (mu phi)) in N.
    2: { rewrite <- mu_commutes_with_Q. pointwise i k. unfold add, sub, scale, mu_cell, relax, Q. field. }
    assert (Hx : << x, relax g (1 + a) phi >> = << x, mu_face M b +' Y_face g M b >>) by now rewrite faces.
    generalize (mu_symmetric g M HM b (a *' Q g phi)).
    replace (mu (a *' Q g phi)) with (a *' Q g (mu phi)).
    2: { rewrite <- mu_commutes_with_Q. pointwise i k. unfold scale, mu_cell. field. }
    generalize N Hx (mu_Y_orthogonal g M HM b) (Y_skew g M HM b phi). unfold x. expand Hg. lra.
  Qed.

  Theorem energy_falls v phi v' phi' v'' : solves v phi v' -> solves v' phi' v'' -> E v' phi' v'' <= E v phi v'.
  Proof.
    intros first second.
    pose (sigma := 1 / 2 *' (v' +' v)). pose (d := 1 / 2 *' (v' -' v)). pose (d' := 1 / 2 *' (v'' -' v')).
    pose (h := 1 / 4 *' (v'' -' v)). pose (delta := 1 / 2 *' (phi' -' phi)).
    pose (mu_delta := 1 / 2 *' (mu phi' -' mu phi)). pose (Y_delta := 1 / 2 *' (Y phi' -' Y phi)).
    assert (Hmu : mu delta = mu_delta) by (pointwise i k; unfold delta, mu_delta, scale, sub, mu_cell; field).
    assert (HY : Y delta = Y_delta) by (pointwise i k; unfold delta, Y_delta, scale, sub, Y_cell; field).
    assert (N_delta : 0 <= whole delta - whole mu_delta - whole Y_delta).
    { rewrite <- Hmu, <- HY. pose proof (contraction_to_cells g M HM Hlambda Hcfl delta). lra. }
    pose proof (first_remainder _ _ _ first) as N_x. cbv zeta in N_x.
    pose proof (mu_shrinks_rest delta) as D_delta. rewrite Hmu in D_delta.
    pose proof (mu_shrinks_rest phi) as D_phi.
    pose (R2 := (<< phi', relax g (1 + a) phi' >> - << mu phi' -' Y phi', relax g (1 - a) v' >>
                 - (<< phi', relax g (1 + a) phi >> - << mu phi' -' Y phi', relax g (1 - a) v >>)) / 2).
    assert (HR2 : R2 = 0) by (unfold R2; rewrite (tested _ _ _ _ first), (tested _ _ _ _ second); field).
    pose (R3 := << Y phi, mu phi >> + << Y phi', mu phi >> + << Y phi, mu phi' >> - << Y phi', mu phi' >>).
    assert (HR3 : R3 = 0).
    { generalize (mu_Y_skew g M HM phi phi) (mu_Y_skew g M HM phi phi') (mu_Y_skew g M HM phi' phi'). unfold R3. lra. }
    match type of N_x with 0 <= ?N => apply (le_by_gap (4 * (
      N + a * (whole delta - whole mu_delta - whole Y_delta) + a * whole (h -' mu_delta)
      + a ^ 2 * (2 * rest h + rest (d' -' mu_delta) + (rest delta - rest mu_delta))
      + a * ((1 + a) * (rest sigma + rest (sigma -' 1 / 2 *' mu phi)) + rest (d -' 1 / 2 *' mu phi)
             + (rest phi - rest (mu phi)) + (1 / 2 + 3 / 4 * a) * rest (mu phi))
      + - a * (R2 + R3 / 2)))) end.
    - unfold E, R2, R3, Y_delta, mu_delta, delta, h, d', d, sigma. rewrite (proj2 first), (proj2 second).
      expand Hg. field.
    - rewrite HR2, HR3. replace (- a * _) with 0 by field. nonnegative.
  Qed.

  Section Bounds.
    Variables v phi v' : state.
    Hypothesis step : solves v phi v'.
    Notation U2 := (whole (relax g (1 + 2 * a) v)).

    Lemma Y_shrinks : whole (Y phi) <= whole phi.
    Proof. pose proof (contraction_to_cells g M HM Hlambda Hcfl phi). pose proof (square_nonneg g M (mu phi)). lra. Qed.

    Theorem lower_bound : 7 / 16 * U2 <= E v phi v'.
    Proof.
      assert (0 <= whole phi - whole (Y phi)) by (pose proof Y_shrinks; lra).
      apply Rle_trans with (whole v + a * (1 + 2 * a) * rest v).
      - destruct (parts_nonneg g M v). apply (le_by_gap (9 / 16 * dot_P g M v v + (3 - 2 * a) ^ 2 * (1 / 16) * dot_Q g M v v)).
        + expand Hg. field.
        + nonnegative.
      - rewrite <- (Rplus_0_r (_ + _)). apply Rplus_le_compat_l. nonnegative.
    Qed.

    Lemma face_bound : whole phi + a * rest phi <= U2.
    Proof.
      apply Rle_trans with (whole (relax g (1 + a) phi)); [expand Hg; destruct (parts_nonneg g M phi); nra|].
      rewrite (proj1 step). eapply Rle_trans; [now apply contraction_to_faces|]. apply relax_monotone; [easy|nra].
    Qed.

    (** If (I + 2K) x = s psi + w with both norms at most U, then x is bounded by (1 + s) U. *)
    Lemma driven_bound s x w : 0 < s -> whole w <= U2 ->
      whole (relax g (1 + 2 * a) x) = whole (s *' Y phi +' w) -> whole (relax g (1 + 2 * a) x) <= (1 + s) ^ 2 * U2.
    Proof.
      intros Hs Hw ->. assert (Hpsi : whole (Y phi) <= U2).
      { pose proof Y_shrinks. pose proof face_bound. pose proof (square_nonneg g M (Q g phi)). nra. }
      revert Hw Hpsi. generalize U2 (Y phi). intros U psi Hw Hpsi.
      apply (le_by_gap (s * whole (psi -' w) + (1 + s) * (s * (U - whole psi) + (U - whole w)))).
      - expand Hg. ring.
      - nonnegative.
    Qed.

    Lemma by_parts x : whole x <= whole (relax g (1 + 2 * a) x)
      /\ 4 * a ^ 2 * rest x <= whole (relax g (1 + 2 * a) x) /\ 8 * a * rest x <= whole (relax g (1 + 2 * a) x).
    Proof.
      expand Hg. destruct (parts_nonneg g M x) as [HP HQ].
      pose proof (Rmult_le_pos _ _ (pow2_ge_0 (1 - 2 * a)) HQ). assert (0 <= a * dot_Q g M x x) by nra. nra.
    Qed.

    Theorem upper_bound : E v phi v' <= (1 + 11 * a) * U2.
    Proof.
      destruct (by_parts v) as (Hv & HKv & _).
      assert (Hd : whole (1 / 2 *' (v' -' v)) <= (1 + 1) ^ 2 * U2).
      { eapply Rle_trans; [apply by_parts|]. apply (driven_bound 1 _ (-2 * a *' Q g v)); [lra| |].
        - eapply Rle_trans; [|exact HKv]. expand Hg. lra.
        - rewrite (proj2 step). expand Hg. field. }
      assert (Hnew : 4 * a ^ 2 * rest v' <= (1 + 2) ^ 2 * U2).
      { eapply Rle_trans; [apply by_parts|]. apply (driven_bound 2 _ (relax g (1 - 2 * a) v)); [lra| |].
        - apply relax_monotone; [easy|nra].
        - rewrite (proj2 step). expand Hg. field. }
      assert (Hsigma : 8 * a * rest (1 / 2 *' (v' +' v)) <= (1 + 1) ^ 2 * U2).
      { eapply Rle_trans; [apply by_parts|]. apply (driven_bound 1 _ v); [lra|easy|].
        rewrite (proj2 step). expand Hg. field. }
      assert (first_terms : whole v + a * (1 + 2 * a) * rest v <= U2).
      { expand Hg. destruct (parts_nonneg g M v). assert (0 <= a * dot_Q g M v v) by nra. nra. }
      unfold E. rewrite Rmult_plus_distr_r, Rmult_1_l, (Rmult_comm 11), (Rmult_assoc a 11).
      apply Rplus_le_compat; [easy|]. apply Rmult_le_compat_l; [lra|].
      pose proof face_bound. pose proof (square_nonneg g M (Y phi)).
      pose proof (square_nonneg g M (relax g (1 + 2 * a) v)). lra.
    Qed.
  End Bounds.
End Energy.
