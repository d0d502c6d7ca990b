//! The few statistics that reports use.

use itertools::Itertools;
use statrs::distribution::{ContinuousCDF, StudentsT};

/// The deviation divides by n, as NumPy's does.
pub fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    (mean, (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64).sqrt())
}

/// The two-sided p-value of the corrected resampled t-test (Nadeau and Bengio, 2003), from the paired
/// differences of repeated `folds`-fold cross-validation. The correction allows for overlapping training sets.
pub fn corrected_t_test(differences: &[f64], folds: usize) -> Option<f64> {
    let (count, (mean, deviation)) = (differences.len() as f64, mean_and_deviation(differences));
    let distribution = StudentsT::new(0.0, 1.0, count - 1.0).ok()?;
    let variance = deviation.powi(2) * count / (count - 1.0) * (1.0 / count + 1.0 / (folds as f64 - 1.0));
    let t = mean.abs() / variance.sqrt();
    Some(if t.is_finite() { 2.0 * distribution.sf(t) } else { f64::from(mean == 0.0) })
}

/// Spearman's correlation of `values` with their positions; ties share a rank. Zero if all are equal.
pub fn rank_correlation(values: &[f64]) -> f64 {
    let order = (0..values.len()).sorted_by(|&a, &b| values[a].total_cmp(&values[b])).collect_vec();
    let (mut ranks, mut next) = (vec![0.0; values.len()], 0.0);
    for tied in order.chunk_by(|&a, &b| values[a] == values[b]) {
        tied.iter().for_each(|&position| ranks[position] = next + (tied.len() - 1) as f64 / 2.0);
        next += tied.len() as f64;
    }
    let (middle, spread) = mean_and_deviation(&ranks);
    let covariance = ranks
        .iter()
        .enumerate()
        .map(|(position, rank)| (position as f64 - middle) * (rank - middle))
        .sum::<f64>()
        / next;
    if spread > 0.0 { covariance / (spread * ((next * next - 1.0) / 12.0).sqrt()) } else { 0.0 }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_t_test_matches_a_closed_form() {
        // Mean 2 and variance 1 give t = 2 / √(1/3 + 1/2); with two degrees of freedom, p = 1 − t / √(2 + t²).
        let t = 2.0 / (5.0f64 / 6.0).sqrt();
        assert!(
            (super::corrected_t_test(&[1.0, 2.0, 3.0], 3).unwrap() - (1.0 - t / (2.0 + t * t).sqrt())).abs()
                < 1e-9
        );
        assert_eq!(super::corrected_t_test(&[0.0; 10], 10), Some(1.0));
    }

    #[test]
    fn ranks_allow_for_ties() {
        assert!((super::rank_correlation(&[9.0, 4.0, 1.0]) + 1.0).abs() < 1e-12);
        assert!((super::rank_correlation(&[0.0, 1.0, 1.0]) - 0.75f64.sqrt()).abs() < 1e-12);
    }
}
