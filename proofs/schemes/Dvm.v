(** The generated step of `dvm`. *)

Require Import Reals Lra List Ugks.Statements.
From Ugks.lemmas Require Import Form Matching Entropy.
Require Import Ugks.generated.Dvm.
Open Scope R_scope.

Lemma form m : admissible m -> has_form recorded m 1 (fun _ _ => 0).
Proof. intros Hm. match_upwind_form Hm. Qed.

Theorem stability m : admissible m -> cfl recorded m -> stable recorded m.
Proof.
  intros Hm Hcfl. apply (form_is_stable _ _ _ _ Hm (form m Hm)); [match_norm Hm|].
  apply (entropy_dissipative m Hm); [lra| |now apply constant_entropy].
  apply (cfl_resolves m Hm). match_speed Hcfl.
Qed.
