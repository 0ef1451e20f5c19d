//! Numbers for people to read.

/// `value` to `digits` significant digits without trailing zeros, like C's `%g`.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits.saturating_sub(1));
    let rounded = scientific.parse().ok().filter(|x: &f64| x.is_finite()).unwrap_or(value);
    if rounded == 0.0 {
        "0".to_owned()
    } else if (1e-4..1e6).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

#[cfg(test)]
mod tests {
    use super::significant;

    #[test]
    fn rounds_and_switches_to_exponents() {
        assert_eq!(significant(1.498_426, 4), "1.498");
        assert_eq!(significant(0.5, 6), "0.5");
        assert_eq!(significant(-1.25e-9, 6), "-1.25e-9");
        assert_eq!(significant(f64::INFINITY, 3), "inf");
    }
}
