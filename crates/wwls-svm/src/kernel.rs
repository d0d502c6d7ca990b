//! Kernels as recipes over stored matrices.

use std::sync::{Arc, Mutex, OnceLock};

use itertools::Itertools;
use ndarray::{Array2, ArrayView2, CowArray, Ix2};
use serde::{Deserialize, Serialize};

use crate::{Error, Result, eigen};

/// Rows of a block are padded with zeros to a multiple of this, the widest vector of `f64`.
pub(crate) const PADDING: usize = 8;
/// Eigenvalues within this fraction of the largest kernel value are rounding error, and count as zero.
const RELATIVE_TOLERANCE: f64 = 1e-10;
/// The training items from which a median distance is taken.
const MEDIAN_SAMPLE: usize = 512;

/// A weighted sum of terms, perhaps with factors.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Kernel {
    pub terms: Vec<Term>,
    /// Positive semi-definite by construction, so that no spectrum needs looking at.
    pub definite: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Term {
    /// An index into the [`Matrices`].
    pub matrix: usize,
    pub weight: f64,
    /// The term is exp(−γ · distance), or without γ the matrix itself.
    pub gamma: Option<f64>,
    /// γ is still to be divided by the median distance between training items.
    pub relative: bool,
    /// The term multiplies the sum of those before it, instead of adding to it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub multiplies: bool,
}

impl Kernel {
    /// exp(−γ · matrix), the paper's Eq. 9, or without γ the matrix itself.
    pub fn single(matrix: usize, gamma: Option<f64>, definite: bool) -> Self {
        Self {
            terms: vec![Term { matrix, weight: 1.0, gamma, relative: false, multiplies: false }],
            definite,
        }
    }

    /// The kernel with its scales taken from the items `train`, and from no others.
    pub fn fitted(&self, matrices: &Matrices, train: &[usize]) -> Self {
        let fit = |&term: &Term| match term.gamma.filter(|_| term.relative) {
            Some(gamma) => {
                Term { gamma: Some(gamma / matrices.median(term.matrix, train)), relative: false, ..term }
            }
            None => term,
        };
        Self { terms: self.terms.iter().map(fit).collect(), ..*self }
    }
}

/// Distances or similarities, all of one shape. Columns are items that can be trained on; rows are the
/// same items or, for prediction alone, new ones.
pub struct Matrices<'a> {
    matrices: Vec<CowArray<'a, f64, Ix2>>,
    certificates: Mutex<Vec<(Kernel, Arc<OnceLock<bool>>)>>,
}

impl<'a> Matrices<'a> {
    pub fn new(matrices: impl IntoIterator<Item = ArrayView2<'a, f64>>) -> Result<Self> {
        let in_row_order = |matrix: ArrayView2<'a, f64>| match matrix.is_standard_layout() {
            true => CowArray::from(matrix),
            false => CowArray::from(matrix.as_standard_layout().into_owned()),
        };
        let matrices = matrices.into_iter().map(in_row_order).collect_vec();
        if let Some(odd) = matrices.iter().find(|matrix| matrix.dim() != matrices[0].dim()) {
            return Err(Error::Shape { items: matrices[0].ncols(), found: odd.dim() });
        } else if !matrices.iter().all(|matrix| matrix.iter().all(|value| value.is_finite())) {
            return Err(Error::NotFinite);
        }
        Ok(Self { matrices, certificates: Mutex::default() })
    }

    pub(crate) fn row(&self, matrix: usize, item: usize) -> &[f64] {
        self.matrices[matrix].row(item).to_slice().expect("rows are contiguous")
    }

    /// The median of the positive distances within an evenly spaced sample of `items`, or 1 if there are none.
    fn median(&self, matrix: usize, items: &[usize]) -> f64 {
        let sample = items.iter().step_by(items.len().div_ceil(MEDIAN_SAMPLE).max(1)).collect_vec();
        let pairs = sample.into_iter().tuple_combinations().map(|(&a, &b)| self.matrices[matrix][(a, b)]);
        let mut distances = pairs.filter(|&distance| distance > 0.0).collect_vec();
        let middle = distances.len() / 2;
        if distances.is_empty() { 1.0 } else { *distances.select_nth_unstable_by(middle, f64::total_cmp).1 }
    }

    /// The kernel's values between `rows` and `columns`, with each row padded.
    pub(crate) fn block(&self, kernel: &Kernel, rows: &[usize], columns: &[usize]) -> Array2<f64> {
        let mut block = Array2::zeros((rows.len(), columns.len().next_multiple_of(PADDING)));
        let mut values = vec![0.0; columns.len()];
        for (mut sums, &row) in block.rows_mut().into_iter().zip(rows) {
            let sums = sums.as_slice_mut().expect("rows are contiguous");
            for term in &kernel.terms {
                let source = self.row(term.matrix, row);
                values.iter_mut().zip(columns).for_each(|(value, &column)| *value = source[column]);
                pulp::Arch::new().dispatch(AddTerm { term, values: &values, sums });
            }
        }
        block
    }

    /// Whether the kernel cannot tell two items apart by their values against `items`.
    pub(crate) fn are_twins(&self, kernel: &Kernel, a: usize, b: usize, items: &[usize]) -> bool {
        kernel.terms.iter().all(|term| {
            let (of_a, of_b) = (self.row(term.matrix, a), self.row(term.matrix, b));
            items.iter().all(|&item| of_a[item] == of_b[item])
        })
    }

    /// Whether the kernel on all the items is semi-definite, and with it the kernel of every training set.
    ///
    /// This looks at test items, but only spares the search for eigenvalues that are not there.
    pub(crate) fn is_definite(&self, kernel: &Kernel) -> bool {
        if kernel.definite {
            return true;
        }
        let certificate = {
            let mut known = self.certificates.lock().expect("no holder of the lock panics");
            let position = known.iter().position(|(other, _)| other == kernel).unwrap_or_else(|| {
                known.push((kernel.clone(), Arc::default()));
                known.len() - 1
            });
            Arc::clone(&known[position].1)
        };
        *certificate.get_or_init(|| {
            let all = (0..self.matrices[0].ncols()).collect_vec();
            let mut whole = self.block(kernel, &all, &all);
            // The smallest diagonal value gives a tolerance that no training set's is below.
            let scale = whole.diag().fold(f64::INFINITY, |least, &value| least.min(value));
            eigen::is_definite(eigen::square_mut(&mut whole), RELATIVE_TOLERANCE * scale.max(0.0))
        })
    }
}

/// The size below which an eigenvalue of `block` counts as zero.
pub(crate) fn tolerance(block: &Array2<f64>) -> f64 {
    let largest = |largest: f64, value: &f64| largest.max(value.abs());
    let diagonal = block.diag().fold(0.0, largest);
    RELATIVE_TOLERANCE * if diagonal > 0.0 { diagonal } else { block.fold(f64::MIN_POSITIVE.sqrt(), largest) }
}

struct AddTerm<'a> {
    term: &'a Term,
    values: &'a [f64],
    sums: &'a mut [f64],
}

impl pulp::WithSimd for AddTerm<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        let Term { weight, gamma, multiplies, .. } = *self.term;
        let pairs = self.sums.iter_mut().zip(self.values);
        let combine = |sum: f64, term: f64| if multiplies { sum * term } else { sum + term };
        if let Some(gamma) = gamma {
            for (sum, value) in pairs {
                *sum = combine(*sum, weight * exp(-gamma * value));
            }
        } else {
            for (sum, value) in pairs {
                *sum = combine(*sum, weight * value);
            }
        }
    }
}

/// eˣ to within two units in the last place. Unlike the platform's, it vectorises, and gives the same
/// bits everywhere. Below e⁻²⁰⁰ it gives that, since subnormal products would slow everything after.
#[inline(always)]
fn exp(x: f64) -> f64 {
    /// Adding this leaves the nearest integer in the low bits.
    const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
    /// ln 2 in two parts, the first short enough to multiply exactly.
    const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
    const TAYLOR: [f64; 14] = {
        let (mut terms, mut k) = ([1.0; 14], 1);
        while k < terms.len() {
            terms[k] = terms[k - 1] / k as f64;
            k += 1;
        }
        terms
    };
    let x = x.clamp(-200.0, 700.0);
    let rounded = x * std::f64::consts::LOG2_E + ROUNDER;
    let rest = x - (rounded - ROUNDER) * LN_2[0] - (rounded - ROUNDER) * LN_2[1];
    // Even and odd powers form two chains, which halves the latency.
    let (square, mut even, mut odd) = (rest * rest, TAYLOR[12], TAYLOR[13]);
    for k in [10, 8, 6, 4, 2] {
        (even, odd) = (even * square + TAYLOR[k], odd * square + TAYLOR[k + 1]);
    }
    (1.0 + (rest + square * (even + rest * odd))) * f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52)
}

#[cfg(test)]
mod tests {
    #[test]
    fn exp_matches_the_standard_library() {
        assert_eq!(super::exp(0.0), 1.0);
        for x in (-20_000..2_000).flat_map(|step| [1e-2, 1e-7].map(|scale| f64::from(step) * scale)) {
            assert!((super::exp(x) / x.exp() - 1.0).abs() <= 2.0 * f64::EPSILON, "at {x}");
        }
    }
}
