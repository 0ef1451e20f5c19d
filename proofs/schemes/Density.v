(** The generated step of `density`. *)

Require Import Reals Lra List Ugks.Statements.
From Ugks.lemmas Require Import Form Matching Duality.
Require Import Ugks.generated.Density.
Open Scope R_scope.

Lemma form m : admissible m -> has_form recorded m (W m) (by_upwinding m).
Proof. intros Hm. match_upwind_form Hm. Qed.

Theorem stability m : admissible m -> cfl recorded m -> sharp_condition m -> stable recorded m.
Proof.
  intros Hm Hcfl Hsharp. apply (form_is_stable _ _ _ _ Hm (form m Hm)); [match_norm Hm|].
  apply (upwinding_dissipative m Hm); [|easy].
  apply (cfl_resolves m Hm). match_speed Hcfl.
Qed.
