(** The tactic that shows a generated step to have the common form. It compares values, by [field],
    so the order in which the Rust code does its arithmetic does not matter. *)

Require Import Reals Lra List Ugks.Statements.
From Ugks.lemmas Require Import Sums Means Relaxation Form.
Open Scope R_scope.

Lemma by_sign_cases m k :
  (forall x y z, by_sign (c m k) x y z = x) \/ (forall x y z, by_sign (c m k) x y z = z)
  \/ c m k = 0 /\ (forall x y z, by_sign (c m k) x y z = y).
Proof. unfold by_sign. repeat destruct Rlt_dec; auto. do 2 right. split; [lra|easy]. Qed.

(** Closes an equation at the velocity [k], for each sign of c. *)
Ltac at_velocity Hm k Hk :=
  let case := fresh "case" in let rest := fresh "rest" in
  destruct (positive_weights _ Hm k Hk);
  unfold moved, interface, kept, eta; cbv beta;
  repeat match goal with |- context [mean ?m ?x] => generalize (mean m x); intro end;
  lazymatch type of Hm with admissible ?m =>
    unfold upwind, sign, scaled;
    destruct (by_sign_cases m k) as [case|[case|[rest case]]]; rewrite ?case, ?rest; field; repeat split; lra
  end.

(** Replaces each sum in the goal that equals the mean [known] by it. *)
Ltac recognise Hm interfaces known :=
  repeat match goal with |- context [sum ?n ?x] =>
    replace (sum n x) with known by
      (let k := fresh in let Hk := fresh in
       apply sum_ext; intros k Hk; unfold interface; interfaces; at_velocity Hm k Hk)
  end.

(** [inner l r] is the mean in the interface density between two cells. *)
Ltac match_form Hm inner :=
  let interfaces := (unfold by_momentum, by_upwinding) in
  pose proof (ratio_pos _ Hm);
  lazymatch goal with |- has_form ?X ?m ?w ?g =>
    let face l r :=
      (let known := eval cbv beta in (inner (scaled m l) (scaled m r)) in
       recognise Hm interfaces known; recognise Hm interfaces (flux m w g (scaled m l) (scaled m r))) in
    let prev := fresh "prev" in let here := fresh "here" in let next := fresh "next" in
    let k := fresh "k" in let Hk := fresh in
    intros prev here next;
    let new := eval hnf in (update X m prev here next) in
    change (update X m prev here next) with new; cbv zeta;
    split; [|intros k Hk; unfold scaled at 1]; cbn [u f]; face prev here; face here next;
    [ring || fail "The generated u is not that of the scheme in the theorem"
    |(unfold moved, interface; interfaces; at_velocity Hm k Hk)
       || fail "The generated f is not that of the scheme in the theorem"]
  end.

Ltac match_momentum_form Hm :=
  lazymatch goal with |- has_form _ ?m _ (by_momentum _ ?q _) =>
    match_form Hm (fun l r : nat -> R => mean m (fun k => c m k * ((l k + r k) / 2 - q / 2 * (r k - l k))))
  end.

Ltac match_upwind_form Hm :=
  lazymatch goal with |- has_form _ ?m _ _ => match_form Hm (fun l r => mean m (upwind m l r)) end.

Ltac match_norm Hm :=
  let k := fresh "k" in let Hk := fresh in
  intros k Hk; cbv -[Rplus Rminus Rmult Rdiv Ropp IZR by_sign c dc omega];
  at_velocity Hm k Hk || fail "The generated norm is not that of the theorem".

Ltac among_speeds Hcfl :=
  (eapply Rle_trans; [apply Req_le|exact (Forall_inv Hcfl)]; field; repeat split; lra)
  || among_speeds (Forall_inv_tail Hcfl).

(** Proves a bound x <= 1 that is one of the terms of the generated CFL condition [Hcfl]. *)
Ltac match_speed Hcfl := among_speeds Hcfl || fail "The generated CFL condition is not that of the theorem".
