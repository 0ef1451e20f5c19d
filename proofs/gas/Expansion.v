(** The tactic [expand], which multiplies out inner products of linear combinations, separately for
    the P parts and the Q parts. What is left is an identity between polynomials. *)

Require Import Reals Lra FunctionalExtensionality Ugks.Statements Ugks.gas.States.
Import Gas.
Open Scope R_scope.

Inductive term :=
  Atom (x : state) | Add (s t : term) | Sub (s t : term) | Scale (c : R) (t : term) | Relax (c : R) (t : term) | Rest (t : term).

Fixpoint value g t : state :=
  match t with
  | Atom x => x
  | Add s t => value g s +' value g t
  | Sub s t => value g s -' value g t
  | Scale c t => c *' value g t
  | Relax c t => relax g c (value g t)
  | Rest t => Q g (value g t)
  end.

(** [leaf p q x] is linear in x, and weighs its P part by p and its Q part by q. *)
Fixpoint distribute (leaf : R -> R -> state -> R) p q t : R :=
  match t with
  | Atom x => leaf p q x
  | Add s t => distribute leaf p q s + distribute leaf p q t
  | Sub s t => distribute leaf p q s - distribute leaf p q t
  | Scale c t => c * distribute leaf p q t
  | Relax c t => distribute leaf p (c * q) t
  | Rest t => distribute leaf 0 q t
  end.

Definition dot_P g M x y := dot g M (P g x) (P g y).
Definition dot_Q g M x y := dot g M (Q g x) (Q g y).

Section Expansion.
  Variables (g : gas) (M : mesh).
  Hypothesis Hg : orthonormal g.
  Let weighed p q x y := p * dot_P g M x y + q * dot_Q g M x y.

  Lemma weighed_linear s t x y z w p q : (forall i k, z i k = s * x i k + t * y i k) ->
    weighed p q z w = s * weighed p q x w + t * weighed p q y w.
  Proof.
    intros H. unfold weighed, dot_P, dot_Q.
    rewrite (dot_linear g M s t (P g x) (P g y) (P g z)), (dot_linear g M s t (Q g x) (Q g y) (Q g z)); [ring|..];
      intros; unfold Q; rewrite (P_linear g s t x y z), ?H by auto; ring.
  Qed.

  Lemma weighed_parts s t x z w p q : (forall i k, P g z i k = s * P g x i k /\ Q g z i k = t * Q g x i k) ->
    weighed p q z w = weighed (s * p) (t * q) x w.
  Proof.
    intros H. unfold weighed, dot_P, dot_Q.
    rewrite (dot_linear g M s 0 (P g x) x (P g z)), (dot_linear g M t 0 (Q g x) x (Q g z)); [ring|..];
      intros i k; destruct (H i k); lra.
  Qed.

  Lemma distribute_left leaf w t : (forall p q x, leaf p q x = weighed p q x w) ->
    forall p q, distribute leaf p q t = weighed p q (value g t) w.
  Proof.
    intros H. induction t as [x|s IHs t IH|s IHs t IH|c t IH|c t IH|t IH]; intros p q; simpl; rewrite ?IHs, ?IH; symmetry.
    - now rewrite H.
    - rewrite (weighed_linear 1 1 (value g s) (value g t)); [ring|intros; unfold add; ring].
    - rewrite (weighed_linear 1 (-1) (value g s) (value g t)); [ring|intros; unfold sub; ring].
    - rewrite (weighed_linear c 0 (value g t) w); [ring|intros; unfold scale; ring].
    - rewrite (weighed_parts 1 c (value g t)), Rmult_1_l; [easy|].
      intros. unfold Q. rewrite P_relax by easy. unfold relax, Q. split; ring.
    - rewrite (weighed_parts 0 1 (value g t)), Rmult_0_l, Rmult_1_l; [easy|].
      intros. unfold Q at 2. rewrite P_Q by easy. split; ring.
  Qed.

  Lemma dot_P_comm x y : dot_P g M x y = dot_P g M y x.
  Proof. apply dot_comm. Qed.

  Lemma dot_Q_comm x y : dot_Q g M x y = dot_Q g M y x.
  Proof. apply dot_comm. Qed.

  Lemma expansion s t : dot g M (value g s) (value g t)
    = distribute (fun p q x => distribute (fun p q y => p * dot_P g M y x + q * dot_Q g M y x) p q t) 1 1 s.
  Proof.
    rewrite (distribute_left _ (value g t)).
    - rewrite (dot_parts g Hg). unfold weighed, dot_P, dot_Q. ring.
    - intros. rewrite (distribute_left _ x) by easy. unfold weighed. now rewrite dot_P_comm, dot_Q_comm.
  Qed.

  Lemma parts_nonneg x : 0 <= dot_P g M x x /\ 0 <= dot_Q g M x x.
  Proof. split; apply square_nonneg. Qed.
End Expansion.

Ltac reify x :=
  lazymatch x with
  | ?x +' ?y => let s := reify x in let t := reify y in constr:(Add s t)
  | ?x -' ?y => let s := reify x in let t := reify y in constr:(Sub s t)
  | ?c *' ?x => let t := reify x in constr:(Scale c t)
  | relax _ ?c ?x => let t := reify x in constr:(Relax c t)
  | Q _ ?x => let t := reify x in constr:(Rest t)
  | _ => constr:(Atom x)
  end.

Ltac expand Hg :=
  repeat match goal with |- context [dot ?g ?M ?x ?y] =>
    let s := reify x in let t := reify y in rewrite (expansion g M Hg s t : dot g M x y = _)
  end;
  cbv [distribute];
  repeat match goal with |- context [dot_P ?g ?M ?x ?y] =>
    tryif constr_eq x y then fail else
    lazymatch goal with |- context [dot_P g M y x] => rewrite (dot_P_comm g M y x), (dot_Q_comm g M y x) end
  end.

(** Proves x <= y from a proof that y - x, written in another way, is not negative. *)
Lemma le_by_gap gap x y : y - x = gap -> 0 <= gap -> x <= y.
Proof. lra. Qed.

(** Proves that a sum of products of squares and of hypotheses is not negative. *)
Ltac nonnegative :=
  first [assumption | apply square_nonneg | apply pow2_ge_0
        | apply Rplus_le_le_0_compat; nonnegative | apply Rmult_le_pos; nonnegative | lra].

Section Relaxed.
  Variables (g : gas) (M : mesh).
  Hypothesis Hg : orthonormal g.

  Lemma relax_monotone s t x : s ^ 2 <= t ^ 2 -> dot g M (relax g s x) (relax g s x) <= dot g M (relax g t x) (relax g t x).
  Proof. intros. set (y := x). clearbody y. expand Hg. destruct (parts_nonneg g M y). nra. Qed.
End Relaxed.
