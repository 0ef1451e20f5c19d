(** The mean <x> over the equilibrium, and the tactic [expand], which writes the mean of a
    polynomial in terms of moments. *)

Require Import Reals Lra List Ugks.Statements Ugks.lemmas.Sums.
Import ListNotations.
Open Scope R_scope.

Definition mean m (x : nat -> R) := sum (nodes m) (fun k => dc m k * omega m k * x k).

Lemma mean_ext m x y : (forall k, (k < nodes m)%nat -> x k = y k) -> mean m x = mean m y.
Proof. intros H. apply sum_ext. intros k Hk. now rewrite H. Qed.

Lemma mean_linear m t x y : mean m (fun k => t * x k + y k) = t * mean m x + mean m y.
Proof. unfold mean. rewrite <- sum_scale, <- sum_plus. apply sum_ext. intros. ring. Qed.

Lemma mean_zero m : mean m (fun _ => 0) = 0.
Proof. unfold mean. induction (nodes m); simpl; lra. Qed.

Lemma mean_le m x y : admissible m -> (forall k, (k < nodes m)%nat -> x k <= y k) -> mean m x <= mean m y.
Proof.
  intros Hm H. apply sum_le. intros k Hk. destruct (positive_weights m Hm k Hk).
  apply Rmult_le_compat_l; [nra|auto].
Qed.

Lemma mean_nonneg m x : admissible m -> (forall k, (k < nodes m)%nat -> 0 <= x k) -> 0 <= mean m x.
Proof. intros. rewrite <- (mean_zero m). now apply mean_le. Qed.

(** [moment m [x; y; y]] is <x y^2>. *)
Definition product (factors : list (nat -> R)) k := fold_right (fun x rest => x k * rest) 1 factors.
Definition moment m factors := mean m (product factors).

Lemma moment_nil m : admissible m -> moment m [] = 1.
Proof. intros Hm. rewrite <- (exact_mass m Hm). apply sum_ext. intros. apply Rmult_1_r. Qed.

(** A formula in numbered functions of the velocity is multiplied out into a list of terms, each a
    coefficient and the sorted numbers of its factors. *)
Inductive formula := Const (t : R) | Atom (i : nat) | Plus (x y : formula) | Times (x y : formula) | Opp (x : formula).

Fixpoint insert i (sorted : list nat) :=
  match sorted with [] => [i] | j :: rest => if i <=? j then i :: sorted else j :: insert i rest end.

Definition times (x y : R * list nat) := (fst x * fst y, fold_right insert (snd y) (snd x)).

Fixpoint terms x : list (R * list nat) :=
  match x with
  | Const t => [(t, [])]
  | Atom i => [(1, [i])]
  | Plus x y => terms x ++ terms y
  | Times x y => flat_map (fun term => map (times term) (terms y)) (terms x)
  | Opp x => map (times (-1, [])) (terms x)
  end.

Section Expansion.
  Variable atoms : list (nat -> R).

  Definition atom i := nth i atoms (fun _ => 0).

  Fixpoint value x k :=
    match x with
    | Const t => t
    | Atom i => atom i k
    | Plus x y => value x k + value y k
    | Times x y => value x k * value y k
    | Opp x => - value x k
    end.

  Fixpoint combination (monomial : list (nat -> R) -> R) (terms : list (R * list nat)) :=
    match terms with
    | [] => 0
    | term :: rest => fst term * monomial (map atom (snd term)) + combination monomial rest
    end.

  Notation total terms k := (combination (fun factors => product factors k) terms).

  Lemma product_merge k x y :
    product (map atom (fold_right insert y x)) k = product (map atom x) k * product (map atom y) k.
  Proof.
    assert (one : forall i l, product (map atom (insert i l)) k = atom i k * product (map atom l) k).
    { induction l as [|j l IH]; simpl; [|destruct (i <=? j); simpl; rewrite ?IH]; ring. }
    induction x as [|i x IH]; simpl; rewrite ?one, ?IH; ring.
  Qed.

  Lemma total_app k x y : total (x ++ y) k = total x k + total y k.
  Proof. induction x; simpl; lra. Qed.

  Lemma total_times k term y : total (map (times term) y) k = total [term] k * total y k.
  Proof. induction y as [|first y IH]; simpl; rewrite ?IH, ?product_merge; simpl; ring. Qed.

  Lemma total_terms k x : value x k = total (terms x) k.
  Proof.
    induction x as [t|i|x IHx y IHy|x IHx y IHy|x IHx]; simpl; rewrite ?IHx, ?IHy; try ring.
    - now rewrite total_app.
    - clear. induction (terms x) as [|term rest IH]; simpl; rewrite ?total_app, ?total_times, <- ?IH; simpl; ring.
    - rewrite total_times. simpl. ring.
  Qed.

  Lemma expansion m x : mean m (value x) = combination (moment m) (terms x).
  Proof.
    rewrite (mean_ext m _ _ (fun k _ => total_terms k x)).
    induction (terms x) as [|term rest IH]; simpl; [apply mean_zero|]. now rewrite mean_linear, IH.
  Qed.
End Expansion.

Ltac place x atoms :=
  lazymatch atoms with x :: _ => constr:(O) | _ :: ?rest => let i := place x rest in constr:(S i) end.

Ltac quote atoms g :=
  lazymatch g with
  | fun _ => ?t => constr:(Const t)
  | fun k => @?x k + @?y k => let x := quote atoms x in let y := quote atoms y in constr:(Plus x y)
  | fun k => @?x k - @?y k => let x := quote atoms x in let y := quote atoms y in constr:(Plus x (Opp y))
  | fun k => @?x k * @?y k => let x := quote atoms x in let y := quote atoms y in constr:(Times x y)
  | fun k => @?x k / ?t => let x := quote atoms x in constr:(Times x (Const (/ t)))
  | fun k => @?x k ^ 2 => let x := quote atoms x in constr:(Times x (Times x (Const 1)))
  | fun k => ?x k => let i := place x atoms in constr:(Atom i)
  | _ => let i := place g atoms in constr:(Atom i)
  end.

(** Replaces every mean in the goal by moments of [atoms]. [Hm] says that the grid is admissible. *)
Ltac expand Hm atoms :=
  repeat lazymatch goal with |- context [mean ?m ?g] =>
    let x := quote atoms g in
    rewrite (expansion atoms m x : mean m g = _);
    cbv [combination terms times insert atom app map flat_map fold_right nth fst snd Nat.leb]
  end;
  rewrite ?(moment_nil _ Hm).
