(** The tactics that show a generated step to be the scheme of a theorem. They compare values, by
    [field], so the order in which the Rust code does its arithmetic does not matter. *)

Require Export Reals.
Require Import Lra FunctionalExtensionality Ugks.Statements.
From Ugks.gas Require Import States Faces TheoremA TheoremB.
Import Gas.
Open Scope R_scope.

(** Where the goal projects something other than the data [v], shows by [same] that it is [known]. *)
Ltac recognise v known same :=
  repeat match goal with |- context [P ?g ?x ?cell ?component] =>
    lazymatch x with fun _ => _ =>
      first [change (P g x) with (P g v) | rewrite (P_ext g x known cell component) by (intros ? _; same)]
    end
  end.

Ltac each_sign :=
  unfold lower_share, by_sign, Rabs;
  repeat match goal with |- context [Rlt_dec (c ?g ?axis ?k) 0] =>
    generalize (c g axis k);
    let speed := fresh "speed" in
    intros speed; destruct (Rlt_dec speed 0), (Rlt_dec 0 speed), (Rcase_abs speed); try (exfalso; lra);
    try (assert (speed = 0) by lra; subst speed)
  end.

Ltac match_split recorded :=
  lazymatch goal with |- is_split ?dim _ =>
    intros g M v i k (_ & _ & Hr) HM Hi;
    pose (moved := upwind dim g M (relax g (W (ratio g)) v) +' (1 - W (ratio g)) *' Q g v);
    change (split_with _ _ _ _ i k) with (relax g (1 / (1 + ratio g)) moved i k);
    unfold recorded;
    assert (undo : forall axis, next M axis (previous M axis i) = i) by (intros; now apply HM);
    let same := (unfold moved, add, scale, upwind, relax, Q; cbn [sum]; rewrite ?undo; each_sign; field; lra) in
    (recognise v moved same; unfold relax, Q; generalize (P g moved i k); intros equilibrium; same)
      || fail "The generated step is not split"
  end.

Ltac match_dugks recorded :=
  let i := fresh "i" in let k := fresh "k" in
  intros g M v (_ & _ & Hr); pointwise i k; unfold recorded, dugks_step;
  let same := (unfold at_foot, add, scale, mu_face, Y_face, Y_cell, relax, Q; field; lra) in
  (recognise v (at_foot g M v) same; unfold add, scale, Y_cell, relax, Q;
   generalize (P g (at_foot g M v) i k) (P g (at_foot g M v) (previous M 0 i) k); intros above below; same)
    || fail "The generated step is not central DUGKS".
