//! Clocks for the experiments, and what their readings come to.

use std::time::Instant;

use anyhow::Result;

use super::Effort;

/// Time counts as linear in size while its exponent stays below this.
pub(super) const LINEAR: f64 = 1.3;

/// A result, and the milliseconds that it took.
pub(super) fn once<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let start = Instant::now();
    let result = work()?;
    Ok((result, start.elapsed().as_secs_f64() * 1e3))
}

/// The least milliseconds of several runs: the shorter they are, the more.
pub(super) fn least<T>(effort: Effort, work: impl Fn() -> Result<T>) -> Result<f64> {
    let (mut least, mut total, mut runs) = (f64::INFINITY, 0.0, 0);
    while runs < effort.pick(1, 2) || total < effort.pick(5.0, 150.0) {
        let (_, milliseconds) = once(|| work().map(std::hint::black_box))?;
        least = least.min(milliseconds);
        total += milliseconds.max(0.01);
        runs += 1;
    }
    Ok(least)
}

/// The `k` for which time is closest to a multiple of `size^k`, by least squares on logarithms.
pub(super) fn exponent(points: &[(f64, f64)]) -> f64 {
    let mean = points.iter().map(|(size, _)| size.ln()).sum::<f64>() / points.len() as f64;
    let covariance: f64 = points.iter().map(|(size, time)| (size.ln() - mean) * time.ln()).sum();
    covariance / points.iter().map(|(size, _)| (size.ln() - mean).powi(2)).sum::<f64>()
}

#[test]
fn the_exponent_of_a_square_is_two() {
    assert!((exponent(&[(1.0, 3.0), (2.0, 12.0), (10.0, 300.0)]) - 2.0).abs() < 1e-9);
}
