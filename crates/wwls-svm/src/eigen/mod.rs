//! The negative eigenpairs of a symmetric matrix, at a fraction of the cost of all of them.
//!
//! The usual reduction to tridiagonal form waits on memory. Here matrix products first reduce the matrix
//! to a [`band`], which is small enough to be [`chase`]d down to a [`tridiagonal`] in cache. Only the
//! negative eigenpairs of that are computed and carried back.

mod band;
mod chase;
mod product;
mod reflect;
mod tridiagonal;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::{Mat, MatMut, Par, Side};
use ndarray::Array2;

use crate::{Error, Result};

/// The diagonals below the main one that the first reduction leaves.
const BAND: usize = 32;

pub struct Eigenpairs {
    /// In ascending order.
    pub values: Vec<f64>,
    /// Orthonormal columns.
    pub vectors: Mat<f64>,
}

/// A symmetric block without its padding, as faer's type.
pub fn square_mut(block: &mut Array2<f64>) -> MatMut<'_, f64> {
    let (size, stride) = block.dim();
    MatMut::from_column_major_slice_mut(block.as_slice_mut().expect("blocks are contiguous"), stride, size)
        .subrows_mut(0, size)
}

/// Copies the lower triangle over the upper, tile by tile to stay in cache.
pub fn mirror_lower(mut matrix: MatMut<f64>) {
    const TILE: usize = 16;
    let size = matrix.nrows();
    for start in (0..size).step_by(TILE) {
        for row in start..size {
            for column in start..row.min(start + TILE) {
                matrix[(column, row)] = matrix[(row, column)];
            }
        }
    }
}

/// Whether no eigenvalue is below −`tolerance`, by a Cholesky factorisation that overwrites `matrix`.
pub fn is_definite(mut matrix: MatMut<f64>, tolerance: f64) -> bool {
    (0..matrix.nrows()).for_each(|i| matrix[(i, i)] += tolerance);
    let mut memory =
        MemBuffer::new(cholesky_in_place_scratch::<f64>(matrix.nrows(), Par::Seq, Default::default()));
    cholesky_in_place(matrix, Default::default(), Par::Seq, MemStack::new(&mut memory), Default::default())
        .is_ok()
}

/// The eigenpairs below −`tolerance` of the symmetric matrix with the given entries.
pub fn negative_pairs(
    size: usize,
    entry: impl Fn(usize, usize) -> f64,
    tolerance: f64,
) -> Result<Eigenpairs> {
    let mut storage = vec![0.0; size * size];
    let fill = |storage: &mut [f64], size: usize| {
        for (column, values) in storage.chunks_exact_mut(size.max(1)).take(size).enumerate() {
            values.iter_mut().enumerate().skip(column).for_each(|(row, value)| *value = entry(row, column));
        }
    };
    // An indefinite kernel mostly shows it in a corner already, which is far cheaper to factorise.
    let mut corner_is_definite = |size: usize| {
        fill(&mut storage, size);
        is_definite(MatMut::from_column_major_slice_mut(&mut storage[..size * size], size, size), tolerance)
    };
    if corner_is_definite(size / 4) && corner_is_definite(size) {
        return Ok(Eigenpairs { values: Vec::new(), vectors: Mat::zeros(size, 0) });
    }
    fill(&mut storage, size);
    let mut matrix = MatMut::from_column_major_slice_mut(&mut storage, size, size);
    let first = band::reduce(matrix.as_mut());
    let (tridiagonal, second) = chase::reduce(matrix.as_ref());
    let Some(mut pairs) = tridiagonal.pairs_below(tolerance) else {
        return plain_negative_pairs(size, entry, tolerance);
    };
    second.carry_back(&mut pairs.vectors);
    first.carry_back(&mut pairs.vectors);
    Ok(pairs)
}

/// The same from a full decomposition, should inverse iteration ever fail its residual check.
fn plain_negative_pairs(
    size: usize,
    entry: impl Fn(usize, usize) -> f64,
    tolerance: f64,
) -> Result<Eigenpairs> {
    let eigen =
        Mat::from_fn(size, size, entry).self_adjoint_eigen(Side::Lower).map_err(|_| Error::Eigenvalues)?;
    let values: Vec<f64> =
        eigen.S().column_vector().iter().copied().take_while(|&value| value < -tolerance).collect();
    Ok(Eigenpairs { vectors: eigen.U().subcols(0, values.len()).to_owned(), values })
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    /// Compares what the SVM uses: the projector on the negative space, and the negative part.
    fn assert_agrees(matrix: &Mat<f64>, at_least: usize) {
        let entry = |i, j| matrix[(i, j)];
        let [fast, plain] = [
            negative_pairs(matrix.nrows(), entry, 1e-10),
            plain_negative_pairs(matrix.nrows(), entry, 1e-10),
        ]
        .map(Result::unwrap);
        assert_eq!(fast.values.len(), plain.values.len());
        assert!(fast.values.len() >= at_least);
        for power in [0, 1] {
            let part = |Eigenpairs { values, vectors }: &Eigenpairs| {
                Mat::from_fn(vectors.nrows(), values.len(), |i, k| vectors[(i, k)] * values[k].powi(power))
                    * vectors.transpose()
            };
            assert!((part(&fast) - part(&plain)).norm_max() < 1e-7, "size {}", matrix.nrows());
        }
    }

    #[test]
    fn the_fast_path_agrees_with_a_full_decomposition() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(3);
        for size in [1, 2, 3, 17, BAND, BAND + 1, BAND + 2, 2 * BAND + 1, 150, 301] {
            let random = Mat::from_fn(size, size, |_, _| rng.random::<f64>() - 0.5);
            assert_agrees(&(&random + random.transpose()), size / 4);
            // A graded spectrum with duplicate rows, as exp(−γ D) has for a small γ.
            let distance = |i: usize, j: usize| {
                (0..size.min(5)).map(|k| (random[(i / 2, k)] - random[(j / 2, k)]).abs()).fold(0.0, f64::max)
            };
            assert_agrees(
                &Mat::from_fn(size, size, |i, j| (-1e-3 * distance(i, j)).exp()),
                usize::from(size > 100),
            );
            // One eigenvalue many times over.
            assert_agrees(&Mat::from_fn(size, size, |i, j| f64::from(i != j)), size - 1);
        }
    }
}
