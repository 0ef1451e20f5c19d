(** A lower bound on erf, from its integral. *)

Require Import Reals Lra.
Open Scope R_scope.

Definition gaussian t := exp (- t ^ 2).

Lemma gaussian_integrable x y : x <= y -> Riemann_integrable gaussian x y.
Proof. intros. apply continuity_implies_RiemannInt; [easy|]. intros. unfold gaussian. reg. Qed.

Definition minorant t := (1 - t ^ 2 * / 4) ^ 4.

Lemma minorant_below t : 0 < t < 2 -> minorant t <= gaussian t.
Proof.
  intros Ht. replace (gaussian t) with (exp (- t ^ 2 / 4) ^ 4).
  - apply pow_incr. pose proof (exp_ineq1_le (- t ^ 2 / 4)). nra.
  - set (x := - t ^ 2 / 4). simpl. rewrite Rmult_1_r, <- !exp_plus. unfold gaussian, x. f_equal. field.
Qed.

Lemma minorant_integral : exists integral : Riemann_integrable minorant 0 2, RiemannInt integral = 256 / 315.
Proof.
  pose (F t := t - t ^ 3 * / 3 + t ^ 5 * (3 / 40) - t ^ 7 * / 112 + t ^ 9 * / 2304).
  assert (slope : forall t, derivable_pt_lim F t (minorant t)).
  { intros t. eapply eq_ind; [apply derivable_pt_lim_plus|].
    - apply derivable_pt_lim_minus; [apply derivable_pt_lim_plus; [apply derivable_pt_lim_minus|]|];
        [apply derivable_pt_lim_id|apply derivable_pt_lim_scal_right, derivable_pt_lim_pow..].
    - apply derivable_pt_lim_scal_right, derivable_pt_lim_pow.
    - unfold minorant. simpl. field. }
  pose (smooth t := exist _ _ (slope t) : derivable_pt F t).
  assert (continuous : continuity minorant) by (unfold minorant; reg).
  assert (integral : Riemann_integrable minorant 0 2) by (apply continuity_implies_RiemannInt; [lra|auto]).
  exists integral. etransitivity; [exact (FTC_Riemann (@mkC1 F smooth continuous) integral)|].
  simpl. unfold F. field.
Qed.

Lemma gaussian_integral_bound x (integral : Riemann_integrable gaussian 0 x) : 2 <= x -> 4 / 5 <= RiemannInt integral.
Proof.
  intros Hx. assert (H2 : 0 <= 2) by lra. destruct minorant_integral as [lower value].
  pose (head := gaussian_integrable 0 2 H2). pose (tail := gaussian_integrable 2 x Hx).
  rewrite <- (RiemannInt_P26 head tail integral).
  pose proof (RiemannInt_P19 lower head H2 minorant_below).
  pose proof (RiemannInt_P19 (RiemannInt_P14 2 x 0) tail Hx (fun t _ => Rlt_le _ _ (exp_pos _))) as positive.
  rewrite RiemannInt_P15 in positive. lra.
Qed.

Lemma erf_factor_bound : 1 <= 2 / sqrt PI.
Proof.
  pose proof (sqrt_lt_R0 _ PI_RGT_0). pose proof (sqrt_sqrt _ (Rlt_le _ _ PI_RGT_0)). pose proof PI_4.
  assert (sqrt PI <= 2) by nra. assert (2 / sqrt PI * sqrt PI = 2) by (field; lra). nra.
Qed.
