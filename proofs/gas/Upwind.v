(** Under the CFL condition, upwind transport is a convex combination of shifts. *)

Require Import Reals Lra Ugks.Statements Ugks.lemmas.Sums Ugks.gas.States.
Import Gas.
Open Scope R_scope.

Lemma weighted_mean_square n w y t : (forall j, 0 <= w j) ->
  0 <= sum n (fun j => w j * y j ^ 2) - 2 * t * sum n (fun j => w j * y j) + t ^ 2 * sum n w.
Proof.
  intros Hw. induction n as [|n IH]; cbn [sum]; [lra|].
  pose proof (Rmult_le_pos _ _ (Hw n) (pow2_ge_0 (y n - t))). lra.
Qed.

(** Jensen's inequality for the square, with the weight 1 - sum w left on x. *)
Lemma jensen n w x y : (forall j, 0 <= w j) -> sum n w <= 1 ->
  (x - sum n (fun j => w j * (x - y j))) ^ 2 <= x ^ 2 + sum n (fun j => w j * y j ^ 2 - w j * x ^ 2).
Proof.
  intros Hw Hsum.
  rewrite (sum_ext n (fun j => w j * (x - y j)) (fun j => x * w j + -1 * (w j * y j))) by (intros; ring).
  rewrite (sum_ext n (fun j => _ - _) (fun j => 1 * (w j * y j ^ 2) + - x ^ 2 * w j)) by (intros; ring).
  rewrite !sum_linear. set (mean := x - _).
  pose proof (weighted_mean_square n w y mean Hw).
  assert (0 <= (1 - sum n w) * (x - mean) ^ 2) by (apply Rmult_le_pos; [lra|apply pow2_ge_0]).
  unfold mean in *. lra.
Qed.

Theorem upwind_keeps_norm dim g M : 0 < lambda g -> periodic M -> cfl dim g -> keeps_norm (upwind dim) g M.
Proof.
  intros Hlambda HM Hcfl v. unfold squared_norm, square_in_cell. rewrite !(sum_swap (cells M)).
  apply sum_le. intros k Hk.
  set (w axis := lambda g * Rabs (c g axis k)).
  set (upstream i axis := if Rlt_dec (c g axis k) 0 then next M axis i else previous M axis i).
  apply Rle_trans with
    (sum (cells M) (fun i => v i k ^ 2 + sum dim (fun axis => w axis * v (upstream i axis) k ^ 2 - w axis * v i k ^ 2))).
  - apply sum_le. intros i _. eapply Rle_trans; [|apply (jensen dim w (v i k) (fun axis => v (upstream i axis) k))].
    + apply Req_le. unfold upwind. rewrite <- sum_scale. do 2 f_equal. apply sum_ext. intros. unfold w, upstream. ring.
    + intros. apply Rmult_le_pos; [lra|apply Rabs_pos].
    + unfold w. rewrite sum_scale. now apply Hcfl.
  - rewrite sum_plus, sum_swap, (sum_ext dim _ (fun _ => 0)), sum_zero; [lra|]. intros axis _.
    rewrite (sum_ext _ _ (fun i => w axis * v (upstream i axis) k ^ 2 + - w axis * v i k ^ 2)), sum_linear by (intros; ring).
    replace (sum _ (fun i => v (upstream i axis) k ^ 2)) with (sum (cells M) (fun i => v i k ^ 2)); [ring|].
    symmetry. unfold upstream. destruct Rlt_dec.
    + apply (sum_permute _ _ (previous M axis) (fun i => v i k ^ 2)), HM.
    + apply (sum_permute _ _ (next M axis) (fun i => v i k ^ 2)). intros i Hi. now destruct (HM axis i Hi).
Qed.
