(** The theorems of Statements.v for a gas hold for the generated schemes. *)

Require Import List Ugks.Statements.
From Ugks.gas Require Import Upwind TheoremA TheoremB Sawtooth Example.
From Ugks.generated.gas Require Split1 Split2 Split3 Dugks.
From Ugks.schemes.gas Require Split1 Split2 Split3 Dugks.
Import ListNotations.

Lemma each_split dim X : In (dim, X) [(1, Split1.recorded); (2, Split2.recorded); (3, Split3.recorded)] -> is_split dim X.
Proof. intros [[= <- <-]|[[= <- <-]|[[= <- <-]|[]]]]; [exact Split1.form|exact Split2.form|exact Split3.form]. Qed.

Theorem all_theorems : Gas.theorems Split1.recorded Split2.recorded Split3.recorded Dugks.recorded.
Proof.
  split.
  - intros dim X HX. now apply split_keeps_norm, each_split.
  - intros dim X HX. now apply split_beyond_cfl, each_split.
  - exact any_transport.
  - exact upwind_keeps_norm.
  - exact each_split.
  - intros. now apply (falls _ _ _ Dugks.form).
  - intros. now apply (bounds _ _ _ Dugks.form).
  - intros. now apply (stability _ _ _ Dugks.form).
  - exact (dugks_beyond_cfl _ Dugks.form).
  - exact example_meets_hypotheses.
Qed.
