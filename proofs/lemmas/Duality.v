(** Stability of `density`. Let x be the transported cell, and y be x relaxed twice. The new energy
    is then both <x y> and <y^2> + N Var y, with N = r^2 + 2r. Summing <x y> by parts moves the
    transport onto y, and leaves one inequality at each face. *)

Require Import Reals Lra List Ugks.Statements.
From Ugks.lemmas Require Import Sums Means Inequalities Relaxation Form SharpForm.
Import ListNotations.
Open Scope R_scope.

Section Duality.
  Variable m : parameters.
  Hypotheses (Hm : admissible m) (Hcfl : resolved m) (Hsharp : sharp_condition m).

  Let N := ratio m ^ 2 + 2 * ratio m.
  Let star := interface m (W m) (by_upwinding m).
  Let carried y := mean m (fun k => eta m k * y k ^ 2).
  Let adjoint (l r : nat -> R) k :=
    W m * eta m k * (r k - l k) + (1 - W m) * mean m (fun k => eta m k * (r k - l k)).

  Lemma drift_condition : 0 <= mean m (eta m) * mean m (fun k => sign m k - eta m k).
  Proof.
    pose proof (lambda_pos m Hm).
    assert (slack : 0 <= lambda m * (mean m (c m) * mean m (sign m) - lambda m * mean m (c m) ^ 2)).
    { rewrite (exact_momentum m Hm : mean m (c m) = a m). apply Rmult_le_pos; [lra|].
      apply Rge_le, Rge_minus, Rle_ge, Hsharp. }
    revert slack. unfold eta. expand Hm [c m; sign m]. lra.
  Qed.

  Lemma face_inequality l r :
    mean m (fun k => 2 * upwind m l r k * adjoint l r k + adjoint l r k ^ 2)
    <= N / 2 * (variance m l + variance m r) + carried r - carried l.
  Proof.
    destruct (W_range m Hm) as (HW & HWr & _). pose proof (ratio_pos m Hm) as Hr.
    pose (V := 1 - W m).
    pose (spread := variance m (fun k => l k + r k + W m * eta m k * (r k - l k))).
    pose (Z := sharp_form m (W m) (fun k => r k - l k)).
    pose (diffusion := mean m (fun k => (sign m k - eta m k) * eta m k * (r k - l k) ^ 2)).
    assert (0 <= V * (spread + Z)).
    { apply Rmult_le_pos, Rplus_le_le_0_compat; [unfold V; lra|now apply variance_nonneg|].
      apply sharp_form_nonneg; auto using drift_condition. lra. }
    assert (0 <= W m ^ 2 * (1 + W m) * diffusion).
    { apply Rmult_le_pos; [nra|]. apply (weighted_square m Hm). intros k Hk. generalize (Hcfl k Hk).
      destruct (sign_cases m k) as [->|[->|[-> ->]]]; nra. }
    assert (0 <= (N * W m - 2 * V) * (variance m l + variance m r)).
    { apply Rmult_le_pos; [unfold N, V; nra|]. apply Rplus_le_le_0_compat; now apply variance_nonneg. }
    apply Rge_le, Rminus_ge, Rle_ge, Rmult_le_reg_l with (2 * W m); [lra|].
    apply Rle_trans with (V * (spread + Z) + W m ^ 2 * (1 + W m) * diffusion
                          + (N * W m - 2 * V) * (variance m l + variance m r)); [lra|].
    apply Req_le. unfold V, spread, Z, diffusion, sharp_form, variance, carried, adjoint, upwind.
    expand Hm [eta m; sign m; l; r]. field.
  Qed.

  (** What a cell with data h and y gives to its right face, and takes from its left one. *)
  Let given (h y face : nat -> R) :=
    mean m (fun k => 2 * eta m k * y k * face k + (1 + sign m k) / 2 * (h k - y k) ^ 2)
    + N / 2 * variance m y - carried y.
  Let taken (h y face : nat -> R) :=
    mean m (fun k => 2 * eta m k * y k * face k - (1 - sign m k) / 2 * (h k - y k) ^ 2)
    - N / 2 * variance m y - carried y.

  Lemma face_loses hl hr yl yr : taken hr yr (star hl hr) <= given hl yl (star hl hr).
  Proof.
    assert (squares : 0 <= mean m (fun k => (1 + sign m k) / 2 * (hl k - yl k - adjoint yl yr k) ^ 2)
                           + mean m (fun k => (1 - sign m k) / 2 * (hr k - yr k - adjoint yl yr k) ^ 2)).
    { apply Rplus_le_le_0_compat; apply (weighted_square m Hm); intros k _; pose proof (sign_cases m k); lra. }
    generalize squares (face_inequality yl yr).
    unfold taken, given, star, interface, by_upwinding, adjoint, upwind.
    generalize (variance m yl) (variance m yr) (carried yl) (carried yr).
    expand Hm [eta m; sign m; hl; hr; yl; yr]. intros. lra.
  Qed.

  Lemma cell_balance h into out :
    let x k := h k - eta m k * (out k - into k) in
    let y := relax m (kept m ^ 2) x in
    energy m (relax m (kept m) x) = energy m h - given h y out + taken h y into.
  Proof.
    intros x y. pose proof (ratio_pos m Hm).
    transitivity (2 * mean m (fun k => x k * y k) - energy m y - N * variance m y).
    - clearbody x. unfold y, N, energy, variance, relax. expand Hm [x]. unfold kept. field. lra.
    - clearbody y. unfold x, given, taken, energy, carried, variance.
      expand Hm [eta m; sign m; h; y; into; out]. field.
  Qed.

  Theorem upwinding_dissipative : dissipative m (W m) (by_upwinding m).
  Proof.
    intros n h.
    pose (y i := relax m (kept m ^ 2) (moved m (W m) (by_upwinding m) (h (before n i)) (h i) (h (after n i)))).
    apply telescope with (flux := fun i j => given (h i) (y i) (star (h i) (h j))). intros i.
    pose proof (face_loses (h (before n i)) (h i) (y (before n i)) (y i)) as loss.
    eapply Rle_trans; [apply Req_le, (cell_balance (h i) (star (h (before n i)) (h i)) (star (h i) (h (after n i))))|].
    change (relax m (kept m ^ 2) _) with (y i). lra.
  Qed.
End Duality.
