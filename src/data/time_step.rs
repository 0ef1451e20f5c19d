//! The step at a given CFL number, under a condition that may itself depend on the step.

/// The largest λ·c_max that is taken where a condition allows any step.
const MAX_COURANT: f64 = 1e6;

/// The least λ·c_max that a model takes.
const MIN_COURANT: f64 = 1e-100;

/// A λ at which λ·`speed`(λ) reaches `cfl` from below, or a very long one if it stays below.
pub(crate) fn lambda_at(cfl: f64, c_max: f64, speed: &dyn Fn(f64) -> f64) -> f64 {
    let longest = MAX_COURANT * cfl.max(1.0) / c_max;
    let first_speed = speed(cfl / c_max);
    let guess = (cfl / first_speed).min(longest);
    if speed(guess) == first_speed {
        return guess;
    }
    let allowed = |lambda: f64| lambda * speed(lambda) <= cfl;
    if allowed(longest) {
        return longest;
    }
    // Positive numbers are ordered as their bits are, so this bisects down to neighbouring ones.
    let (mut inside, mut outside) = ((MIN_COURANT / c_max).to_bits(), longest.to_bits());
    while outside - inside > 1 {
        let middle = inside.midpoint(outside);
        if allowed(f64::from_bits(middle)) {
            inside = middle;
        } else {
            outside = middle;
        }
    }
    f64::from_bits(inside)
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    #[test]
    fn a_speed_that_depends_on_the_step_is_solved_for() {
        assert_eq!(lambda_at(0.5, 4.0, &|_| 4.0), 0.125);
        // 4λ ≤ 1 + 2λ, and then 4λ ≤ 1 + 5λ, which every step meets.
        assert_relative_eq!(lambda_at(1.0, 4.0, &|lambda| 4.0 / (1.0 + 2.0 * lambda)), 0.5, max_relative = 1e-15);
        assert_eq!(lambda_at(1.0, 4.0, &|lambda| 4.0 / (1.0 + 5.0 * lambda)), MAX_COURANT / 4.0);
    }
}
