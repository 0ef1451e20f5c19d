(** The theorem of each broken scheme is false, so no proof of it could be accepted. Each case meets
    every hypothesis, and its norm grows. *)

Require Import Reals Lra List Ugks.Statements.
From Ugks.lemmas Require Import Relaxation Evaluation.
From Ugks.generated.broken Require
  Consistent_Downwind Consistent_InterfaceSign Consistent_HeavyEquilibrium Consistent_LostDenominator
  Consistent_UnweightedNorm Corrected_MissingHalf Corrected_CflWithoutCMax Density_RestingLeft
  Dvm_Central Dvm_ExplicitCollisions.
Open Scope R_scope.

(** The velocities 0 and [direction] = 1 or -1, of which the second has the weight s^2. *)
Definition two_speeds direction s lambda ratio := {|
  nodes := 2; c k := if k =? 0 then 0 else direction; dc _ := 1; omega k := if k =? 0 then 1 - s ^ 2 else s ^ 2;
  a := direction * s ^ 2; s := s; E := 1; c_max := 1; dx := 1; dt := lambda; tau := lambda / ratio |}.

(** Data in the first cell only. *)
Definition pulse resting moving i :=
  if i =? 0 then {| u := resting + moving; f k := if k =? 0 then resting else moving |} else {| u := 0; f _ := 0 |}.

Definition fails (also : parameters -> Prop) X := exists m, admissible m /\ also m /\ cfl X m /\ ~ stable X m.

Ltac grows grid cells data :=
  assert (Hm : admissible grid) by (split; try each_index; evaluate; try apply Rabs_le; lra);
  exists grid; split; [exact Hm|]; split; [evaluate; auto; lra|]; split; [each_member; evaluate; lra|];
  intros stability; destruct (stability cells data) as [_ decay]; [each_index; evaluate; lra|];
  revert decay; apply Rlt_not_le, sqrt_lt_1_alt;
  generalize (W_range grid Hm); evaluate;
  match goal with |- 0 < ?w <= 1 /\ _ -> _ => generalize w end; intros w Hw;
  split; [nra|]; nra.

Theorem downwind : fails drifts_right Consistent_Downwind.recorded.
Proof. grows (two_speeds 1 (1 / 2) 1 (1 / 100)) 3%nat (pulse 0 1). Qed.

Theorem interface_sign : fails drifts_right Consistent_InterfaceSign.recorded.
Proof. grows (two_speeds 1 (1 / 2) 1 1000) 3%nat (pulse 3 1). Qed.

Theorem heavy_equilibrium : fails drifts_right Consistent_HeavyEquilibrium.recorded.
Proof. grows (two_speeds 1 (1 / 2) 1 1) 1%nat (pulse 3 1). Qed.

Theorem lost_denominator : fails drifts_right Consistent_LostDenominator.recorded.
Proof. grows (two_speeds 1 (1 / 2) 1 1) 1%nat (pulse 3 1). Qed.

Theorem unweighted_norm : fails drifts_right Consistent_UnweightedNorm.recorded.
Proof. grows (two_speeds 1 (1 / 2) 1 1) 1%nat (pulse 1 1). Qed.

Theorem missing_half : fails drifts_right Corrected_MissingHalf.recorded.
Proof. grows (two_speeds 1 (9 / 10) 1 1000) 3%nat (pulse 19 81). Qed.

Theorem cfl_without_c_max : fails drifts_right Corrected_CflWithoutCMax.recorded.
Proof. grows (two_speeds 1 (1 / 2) 2 (1 / 100)) 3%nat (pulse 0 1). Qed.

Theorem resting_left : fails sharp_condition Density_RestingLeft.recorded.
Proof. grows (two_speeds (-1) (1 / 2) 1 1000) 3%nat (pulse 3 1). Qed.

Theorem central : fails (fun _ => True) Dvm_Central.recorded.
Proof. grows (two_speeds 1 (1 / 2) 1 (1 / 100)) 3%nat (pulse 0 1). Qed.

Theorem explicit_collisions : fails (fun _ => True) Dvm_ExplicitCollisions.recorded.
Proof. grows (two_speeds 1 (1 / 2) 1 3) 1%nat (pulse 0 1). Qed.
