(** * What Coq checks

    Every statement, and every definition in it, stands here; only the real numbers come from
    elsewhere. Main.v proves [theorems], at the end of this file, for the five schemes in
    generated/, which are recorded from the Rust reference step. *)

Require Import Reals List.
Import ListNotations.
Open Scope R_scope.

(** x 0 + ... + x (n - 1). *)
Fixpoint sum (n : nat) (x : nat -> R) : R := match n with O => 0 | S k => sum k x + x k end.

Definition by_sign (x if_negative if_zero if_positive : R) : R :=
  if Rlt_dec x 0 then if_negative else if Rlt_dec 0 x then if_positive else if_zero.

(** The velocities are any list c 0, ..., c (nodes - 1), with quadrature weights dc and equilibrium
    omega. In the paper, s^2 = a^2 + theta/2 and E = erf (a / sqrt theta). *)
Record parameters := {
  nodes : nat; c : nat -> R; dc : nat -> R; omega : nat -> R;
  a : R; s : R; E : R; c_max : R; dx : R; dt : R; tau : R }.

Definition lambda m := dt m / dx m.
Definition ratio m := dt m / tau m.
Definition W m := (1 - exp (- ratio m)) / ratio m.

(** A density, and a value of the distribution for each velocity. *)
Record cell := { u : R; f : nat -> R }.

(** What is generated for a scheme: the new cell from the previous, the present and the next one;
    the speeds of its CFL condition; and the weights of its norm. *)
Record scheme := {
  update : parameters -> cell -> cell -> cell -> cell;
  cfl_speeds : parameters -> list R;
  norm_weight : parameters -> nat -> R }.

(** ** A ring of n cells U 0, ..., U (n - 1) *)

Definition step X m (n : nat) (U : nat -> cell) (i : nat) : cell :=
  update X m (U ((i + n - 1) mod n)) (U i) (U ((i + 1) mod n)).

Definition norm X m n U :=
  sqrt (dx m * sum n (fun i => sum (nodes m) (fun k => norm_weight X m k * f (U i) k ^ 2))).

Definition density_norm m n U := sqrt (dx m * sum n (fun i => u (U i) ^ 2)).

(** ** Hypotheses *)

Record admissible m : Prop := {
  positive_steps : 0 < dx m /\ 0 < dt m /\ 0 < tau m;
  positive_weights : forall k, (k < nodes m)%nat -> 0 < dc m k /\ 0 < omega m k;
  bounded_speeds : forall k, (k < nodes m)%nat -> Rabs (c m k) <= c_max m;
  exact_mass : sum (nodes m) (fun k => dc m k * omega m k) = 1;
  exact_momentum : sum (nodes m) (fun k => dc m k * omega m k * c m k) = a m;
  exact_energy : sum (nodes m) (fun k => dc m k * omega m k * c m k ^ 2) = s m ^ 2 }.

Definition constrained m n U :=
  forall i, (i < n)%nat -> u (U i) = sum (nodes m) (fun k => dc m k * f (U i) k).

Definition cfl X m := Forall (fun speed => lambda m * speed <= 1) (cfl_speeds X m).

(** For the schemes that divide by a, s or E. *)
Definition drifts_right m := 0 < a m /\ 0 < s m /\ 0 < E m <= 1.

Definition sharp_condition m :=
  lambda m * a m ^ 2 <= a m * sum (nodes m) (fun k => dc m k * omega m k * by_sign (c m k) (-1) 0 1).

(** ** Conclusions *)

Definition keeps_constraint X m :=
  forall n U, constrained m n U -> constrained m n (step X m n U).

Definition stable X m := forall n U, constrained m n U ->
  density_norm m n (step X m n U) <= norm X m n (step X m n U) <= norm X m n U.

(** ** An example: the paper's Maxwellian at a = 121 and theta = 486, on three Gauss-Hermite nodes *)

Definition maxwellian x := exp (- (x - 121) ^ 2 / 486) / sqrt (486 * PI).

Definition example E c_max := let c k := 121 + (INR k - 1) * 27 in {|
  nodes := 3; c := c; omega k := maxwellian (c k);
  dc k := (if k =? 1 then 2 / 3 else 1 / 6) / maxwellian (c k);
  a := 121; s := 122; E := E; c_max := c_max; dx := 175; dt := 1; tau := 1 / 1000 |}.

Definition sawtooth m (i : nat) := {| u := (-1) ^ i; f k := (-1) ^ i * omega m k |}.

(** The paper's four readings: erf with or without its factor 2 / sqrt PI, and the largest speed
    over the indices -K..K or -2K..2K. *)
Definition in_every_reading (claim : parameters -> Prop) :=
  exists integral : Riemann_integrable (fun t => exp (- t ^ 2)) 0 (121 / sqrt 486),
  forall factor c_max, factor = 2 / sqrt PI \/ factor = 1 -> c_max = 148 \/ c_max = 175 ->
  claim (example (factor * RiemannInt integral) c_max).

(** ** The theorems *)

Record theorems (printed corrected consistent density dvm : scheme) : Prop := {
  (** W = (1 − exp(−r))/r lies between 1/(1 + r) and 1 for every r = Δt/τ > 0. *)
  bounds_on_W : forall m, 0 < ratio m -> 1 / (1 + ratio m) <= W m <= 1;

  (** The norm that the code states is the paper's, and its CFL speeds are c_max, with s/E for
      `printed` and `corrected` and s²/(aE) for `consistent`. *)
  norm_and_speeds : forall m,
    Forall (fun X => forall k, norm_weight X m k = dc m k / omega m k) [printed; corrected; consistent; density; dvm]
    /\ cfl_speeds printed m = [c_max m; s m / E m] /\ cfl_speeds corrected m = [c_max m; s m / E m]
    /\ cfl_speeds consistent m = [c_max m; s m / a m * s m / E m]
    /\ cfl_speeds density m = [c_max m] /\ cfl_speeds dvm m = [c_max m];

  (** Each of the five schemes keeps the constraint u = Σ Δc f, at any time step. *)
  constraint_is_kept : forall m, admissible m ->
    (drifts_right m ->
       keeps_constraint printed m /\ keeps_constraint corrected m /\ keeps_constraint consistent m)
    /\ keeps_constraint density m /\ keeps_constraint dvm m;

  (** Under its CFL condition, `corrected` does not increase the weighted norm, which bounds ‖u‖. *)
  corrected_is_stable : forall m, admissible m -> drifts_right m -> cfl corrected m -> stable corrected m;

  (** Under its CFL condition, `consistent` does not increase the weighted norm, which bounds ‖u‖. *)
  consistent_is_stable : forall m, admissible m -> drifts_right m -> cfl consistent m -> stable consistent m;

  (** Under its CFL condition, `dvm` does not increase the weighted norm, which bounds ‖u‖. *)
  dvm_is_stable : forall m, admissible m -> cfl dvm m -> stable dvm m;

  (** Under its CFL condition and λa² ≤ a⟨sgn c⟩, `density` does not increase the weighted norm,
      which bounds ‖u‖. *)
  density_is_stable : forall m, admissible m -> cfl density m -> sharp_condition m -> stable density m;

  (** One explicit case meets all these hypotheses at once, so they do not contradict each other. *)
  hypotheses_can_be_met : let m := example (9 / 10) 148 in
    admissible m /\ drifts_right m /\ sharp_condition m /\ constrained m 2 (sawtooth m)
    /\ cfl corrected m /\ cfl consistent m /\ cfl density m /\ cfl dvm m;

  (** The theorem as printed is false: in each of its four readings, with the true erf, an explicit
      case meets its hypotheses, and one step of `printed` increases the weighted norm. *)
  printed_theorem_is_false : in_every_reading (fun m =>
    admissible m /\ 0 < E m /\ cfl printed m /\ constrained m 2 (sawtooth m)
    /\ norm printed m 2 (step printed m 2 (sawtooth m)) > norm printed m 2 (sawtooth m)) }.
