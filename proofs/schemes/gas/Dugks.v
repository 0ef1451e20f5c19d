(** The generated step of `dugks` in one dimension. *)

From Ugks.gas Require Import TheoremB Matching.
Require Import Ugks.generated.gas.Dugks.

Lemma form : is_dugks recorded.
Proof. match_dugks recorded. Qed.
