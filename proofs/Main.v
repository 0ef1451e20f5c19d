(** The theorems of Statements.v hold for the generated schemes. *)

Require Import Reals Lra List Ugks.Statements.
From Ugks.lemmas Require Import Relaxation Form Evaluation Example.
From Ugks.generated Require Printed Corrected Consistent Density Dvm.
From Ugks.schemes Require Printed Corrected Consistent Density Dvm.
Open Scope R_scope.

Theorem all_theorems :
  theorems Printed.recorded Corrected.recorded Consistent.recorded Density.recorded Dvm.recorded.
Proof.
  split.
  - exact W_bounds.
  - repeat split. now each_member.
  - intros m Hm. split; [intros Hdrift|]; repeat split; eapply (form_keeps_constraint _ _ _ _ Hm).
    + apply (Printed.form m Hm), Hdrift.
    + now apply Corrected.form.
    + now apply Consistent.form.
    + now apply Density.form.
    + now apply Dvm.form.
  - exact Corrected.stability.
  - exact Consistent.stability.
  - exact Dvm.stability.
  - exact Density.stability.
  - split; [apply example_admissible; lra|]. split; [evaluate; lra|].
    split; [apply example_sharp|]. split; [apply example_constrained|].
    repeat split; each_member; evaluate; lra.
  - exact Printed.counterexample.
Qed.
