(** The quadratic form at the heart of the theorem on `density`. With t = sign - eta, it is

      Z(y) = Var y + w^2 (<|eta| y^2> - <eta y>^2) + 2 w <eta y> <t y>,

    and it is not negative if |eta| <= 1 and <eta> <t> >= 0. *)

Require Import Reals Lra List Ugks.Statements.
From Ugks.lemmas Require Import Means Inequalities Form.
Import ListNotations.
Open Scope R_scope.

Section SharpForm.
  Variables (m : parameters) (w : R) (y : nat -> R).
  Hypotheses (Hm : admissible m) (Hw : 0 <= w) (Hcfl : resolved m).

  Notation speed k := (sign m k * eta m k).
  Notation t k := (sign m k - eta m k).
  Notation A := (mean m (fun k => speed k * y k ^ 2)).
  Notation b := (mean m (fun k => speed k)).
  Notation j := (mean m (fun k => eta m k * y k)).
  Notation mean_t := (mean m (fun k => t k)).

  Definition sharp_form := variance m y + w ^ 2 * (A - j ^ 2) + 2 * w * j * mean m (fun k => t k * y k).

  Hypothesis Hsharp : 0 <= mean m (eta m) * mean_t.

  Lemma sign_squared rest : moment m (eta m :: sign m :: sign m :: rest) = moment m (eta m :: rest).
  Proof. apply mean_ext. intros k _. simpl. destruct (sign_cases m k) as [->|[->|[_ ->]]]; ring. Qed.

  Ltac in_moments := unfold sharp_form, variance; expand Hm [eta m; sign m; y]; rewrite ?sign_squared.

  Lemma speed_nonneg k : (k < nodes m)%nat -> 0 <= speed k.
  Proof. apply Hcfl. Qed.

  Lemma slack_nonneg k : (k < nodes m)%nat -> 0 <= 1 - speed k.
  Proof. intros Hk. specialize (Hcfl k Hk). lra. Qed.

  Lemma flux_bound : 0 <= b * A - j ^ 2.
  Proof. generalize (cauchy_schwarz m Hm _ (sign m) y speed_nonneg). in_moments. lra. Qed.

  Lemma mean_t_bound : 0 <= 1 - mean_t ^ 2.
  Proof.
    assert (small : 0 <= mean m (fun k => 1 - t k ^ 2)).
    { apply (mean_nonneg m _ Hm). intros k Hk. generalize (Hcfl k Hk).
      destruct (sign_cases m k) as [->|[->|[-> ->]]]; nra. }
    generalize small (variance_nonneg m Hm (fun k => t k)). in_moments. lra.
  Qed.

  (** If any velocity moves, Z is a sum of squares and of three Cauchy-Schwarz defects. *)
  Lemma sharp_form_moving : 0 < b -> 0 <= sharp_form.
  Proof.
    intros Hb.
    pose (centre := mean m (fun k => speed k * y k) / b). pose (shift := w * j / b).
    pose proof (weighted_square m Hm _ (fun k => y k - centre + shift * sign m k) slack_nonneg) as square.
    assert (resting : 0 <= mean m (fun k => (1 - sign m k ^ 2) * shift ^ 2)).
    { apply (weighted_square m Hm). intros k _. destruct (sign_cases m k) as [->|[->|[-> _]]]; lra. }
    pose proof (cauchy_schwarz m Hm _ (fun _ => 1) (fun k => y k - centre) slack_nonneg) as first.
    pose proof (cauchy_schwarz m Hm _ (fun k => 1 - w * mean_t * sign m k) y speed_nonneg) as second.
    pose proof (Rmult_le_pos _ _ (pow2_ge_0 w) (Rmult_le_pos _ _ mean_t_bound flux_bound)) as third.
    pose proof (Rmult_le_pos _ _ Hw (Rmult_le_pos _ _ (weighted_square m Hm _ y speed_nonneg) Hsharp)) as drift.
    cbv beta in *.
    lazymatch constr:((square, resting, first, second, third, drift)) with ?all =>
      lazymatch type of all with ((0 <= ?P) * (0 <= ?Q) * (0 <= ?D1) * (0 <= ?D2) * (0 <= ?D3) * (0 <= ?S))%type =>
        replace sharp_form with (b * (P + Q) + D1 + (D2 + D3 + 2 * S) * / b)
      end
    end.
    - pose proof (Rinv_0_lt_compat _ Hb).
      apply Rplus_le_le_0_compat; [apply Rplus_le_le_0_compat; [|exact first]|]; apply Rmult_le_pos; lra.
    - generalize Hb. unfold centre, shift. clear - Hm. in_moments. intros. field. lra.
  Qed.

  Theorem sharp_form_nonneg : 0 <= sharp_form.
  Proof.
    destruct (mean_nonneg m _ Hm speed_nonneg) as [Hb|Hb]; [now apply sharp_form_moving|].
    assert (at_rest : j = 0) by (generalize flux_bound; rewrite <- Hb; nra).
    pose proof (Rmult_le_pos _ _ (pow2_ge_0 w) (weighted_square m Hm _ y speed_nonneg)).
    pose proof (variance_nonneg m Hm y). unfold sharp_form. rewrite at_rest. lra.
  Qed.
End SharpForm.
