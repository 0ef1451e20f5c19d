(** The generated step of `consistent`. *)

Require Import Reals Lra List Ugks.Statements.
From Ugks.lemmas Require Import Form Matching Entropy.
Require Import Ugks.generated.Consistent.
Open Scope R_scope.

Lemma form m : admissible m -> drifts_right m -> has_form recorded m (W m) (by_momentum m (E m) (a m)).
Proof. intros Hm (Ha & Hs & HE). match_momentum_form Hm. Qed.

Theorem stability m : admissible m -> drifts_right m -> cfl recorded m -> stable recorded m.
Proof.
  intros Hm Hdrift Hcfl. apply (form_is_stable _ _ _ _ Hm (form m Hm Hdrift)); [match_norm Hm|].
  destruct Hdrift as (Ha & Hs & HE). apply momentum_dissipative; [easy..| |]; match_speed Hcfl.
Qed.
