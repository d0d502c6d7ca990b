//! From a dense symmetric matrix to a band, a panel of columns at a time.

use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::{Accum, Mat, MatMut, Par};
use pulp::{Arch, Simd, WithSimd};

use super::BAND;
use super::product::symmetric_product;
use super::reflect::{annihilate, reflect};

/// For each panel, V and V T, where its reflections together are I − V T Vᵀ on the last rows.
pub struct Reflections(Vec<(Mat<f64>, Mat<f64>)>);

/// Leaves a band with the same eigenvalues in the lower triangle, which is all that it reads.
pub fn reduce(mut matrix: MatMut<f64>) -> Reflections {
    use BlockStructure::{Rectangular, TriangularLower};
    let mut panels = Vec::new();
    for start in (BAND..matrix.nrows().saturating_sub(1)).step_by(BAND) {
        let size = matrix.nrows() - start;
        let (panel, mut rest) =
            matrix.as_mut().submatrix_mut(start, start - BAND, size, size + BAND).split_at_col_mut(BAND);
        let v = Arch::new().dispatch(Triangularise(panel));
        // T is the inverse of the unit upper triangle of VᵀV.
        let mut t = Mat::identity(BAND, BAND);
        (v.transpose() * &v).solve_unit_upper_triangular_in_place(&mut t);
        let vt = &v * t;

        // With W = A V T and Z = W − ½ V (V T)ᵀ W, the reflected matrix is A − V Zᵀ − Z Vᵀ.
        let mut z = symmetric_product(rest.as_ref(), &vt);
        let inner = vt.transpose() * &z;
        matmul(&mut z, Accum::Add, &v, &inner, -0.5, Par::Seq);
        let vzv = faer::concat![[v, z, v]];
        let (left, right) = (vzv.subcols(0, 2 * BAND), vzv.subcols(BAND, 2 * BAND));
        triangular::matmul(
            rest.as_mut(),
            TriangularLower,
            Accum::Add,
            left,
            Rectangular,
            right.transpose(),
            Rectangular,
            -1.0,
            Par::Seq,
        );
        panels.push((v, vt));
    }
    Reflections(panels)
}

impl Reflections {
    /// Turns eigenvectors of the band into eigenvectors of the matrix.
    pub fn carry_back(&self, vectors: &mut Mat<f64>) {
        for (v, vt) in self.0.iter().rev() {
            let rows = vectors.subrows_mut(vectors.nrows() - v.nrows(), v.nrows());
            let weights = v.transpose() * rows.as_ref();
            matmul(rows, Accum::Add, vt, &weights, -1.0, Par::Seq);
        }
    }
}

/// A QR factorisation that leaves R in the panel and returns the reflections' vectors.
struct Triangularise<'a>(MatMut<'a, f64>);

impl WithSimd for Triangularise<'_> {
    type Output = Mat<f64>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Mat<f64> {
        let mut vectors = Mat::zeros(self.0.nrows(), BAND);
        for (j, column) in self.0.col_iter_mut().enumerate() {
            let column = column.try_as_col_major_mut().expect("columns are contiguous").as_slice_mut();
            for k in 0..j.min(column.len()) {
                reflect(simd, &mut column[k..], &vectors.col_as_slice(k)[k..]);
            }
            if j < column.len() {
                annihilate(simd, &mut column[j..], &mut vectors.col_as_slice_mut(j)[j..]);
            }
        }
        vectors
    }
}
