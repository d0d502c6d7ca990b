//! From a band to a tridiagonal matrix, by chasing bulges (Schwarz; Bischof, Lang and Sun).
//!
//! Sweep s clears column s. Its reflection spills into the block below the diagonal, whose first column
//! the next reflection clears, and so on down the band.

use aligned_vec::avec;
use faer::{Mat, MatRef};
use pulp::{Arch, Simd, WithSimd};

use super::BAND;
use super::reflect::{add_scaled, annihilate, dot, reflect};
use super::tridiagonal::Tridiagonal;

type Vector = [f64; BAND];

/// By sweep, then down the band: reflection k of sweep s acts on the rows from s + 1 + k · BAND.
pub struct Reflections(Vec<Vec<Vector>>);

/// The diagonals from BAND above the main one to 2 · BAND below, with zeros past the matrix's end so
/// that every block is whole.
struct Band {
    size: usize,
    values: Vec<f64>,
}

impl Band {
    #[inline(always)]
    fn at(&mut self, row: usize, column: usize) -> &mut f64 {
        &mut self.values[BAND + row + column * 3 * BAND]
    }

    #[inline(always)]
    fn column(&mut self, row: usize, column: usize) -> &mut Vector {
        self.values[BAND + row + column * 3 * BAND..].first_chunk_mut().expect("the band is padded")
    }

    /// The product of `vector` and the block whose corner is at (`row`, `start`).
    #[inline(always)]
    fn times<S: Simd>(&mut self, simd: S, row: usize, start: usize, vector: &Vector) -> Vector {
        let mut product = [0.0; BAND];
        for (j, &factor) in vector.iter().enumerate() {
            add_scaled(simd, &mut product, factor, self.column(row, start + j));
        }
        product
    }

    #[inline(always)]
    fn reflect_diagonal_block<S: Simd>(&mut self, simd: S, start: usize, vector: &Vector) {
        // The block has moved down by one since the last sweep, so its last column is stale.
        let last = start + BAND - 1;
        for i in start..last {
            *self.at(i, last) = *self.at(last, i);
        }
        let mut product = self.times(simd, start, start, vector);
        let excess = dot(simd, &product, vector);
        add_scaled(simd, &mut product, -0.5 * excess, vector);
        for j in 0..BAND {
            let mut column = *self.column(start, start + j);
            add_scaled(simd, &mut column, -product[j], vector);
            add_scaled(simd, &mut column, -vector[j], &product);
            *self.column(start, start + j) = column;
        }
    }

    /// Reflects the block under the diagonal one from the right, then clears its first column from the left.
    #[inline(always)]
    fn pass_bulge_on<S: Simd>(&mut self, simd: S, start: usize, vector: &Vector) -> Vector {
        let (product, mut next) = (self.times(simd, start + BAND, start, vector), [0.0; BAND]);
        add_scaled(simd, self.column(start + BAND, start), -vector[0], &product);
        annihilate(simd, self.column(start + BAND, start), &mut next);
        for (j, &factor) in vector.iter().enumerate().skip(1) {
            let mut column = *self.column(start + BAND, start + j);
            add_scaled(simd, &mut column, -factor, &product);
            reflect(simd, &mut column, &next);
            *self.column(start + BAND, start + j) = column;
        }
        next
    }
}

impl WithSimd for &mut Band {
    type Output = Reflections;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Reflections {
        let mut sweeps = Vec::new();
        for sweep in 0..self.size.saturating_sub(2) {
            let (mut vector, mut vectors) =
                ([0.0; BAND], Vec::with_capacity((self.size - sweep).div_ceil(BAND)));
            annihilate(simd, self.column(sweep + 1, sweep), &mut vector);
            for start in (sweep + 1..self.size).step_by(BAND) {
                vectors.push(vector);
                self.reflect_diagonal_block(simd, start, &vector);
                vector = self.pass_bulge_on(simd, start, &vector);
            }
            sweeps.push(vectors);
        }
        Reflections(sweeps)
    }
}

/// Reads the band from the lower triangle of `matrix`.
pub fn reduce(matrix: MatRef<f64>) -> (Tridiagonal, Reflections) {
    let size = matrix.nrows();
    let mut band = Band { size, values: vec![0.0; (size + 2 * BAND) * (3 * BAND + 1)] };
    for column in 0..size {
        for row in column..size.min(column + BAND + 1) {
            *band.at(row, column) = matrix[(row, column)];
            *band.at(column, row) = matrix[(row, column)];
        }
    }
    let reflections = Arch::new().dispatch(&mut band);
    let (diagonal, beside) = (0..size).map(|i| (*band.at(i, i), *band.at(i + 1, i))).unzip();
    (Tridiagonal { diagonal, beside }, reflections)
}

impl Reflections {
    /// Turns eigenvectors of the tridiagonal into eigenvectors of the band.
    pub fn carry_back(&self, vectors: &mut Mat<f64>) {
        let mut first = 0;
        while first < vectors.ncols() {
            first += match vectors.ncols() - first {
                ..=16 => self.carry_strip::<16>(vectors, first),
                _ => self.carry_strip::<32>(vectors, first),
            };
        }
    }

    /// Carries up to `WIDTH` vectors back side by side, and returns how many.
    fn carry_strip<const WIDTH: usize>(&self, vectors: &mut Mat<f64>, first: usize) -> usize {
        let count = WIDTH.min(vectors.ncols() - first);
        let mut rows = avec![[0.0; WIDTH]; vectors.nrows() + BAND];
        for k in 0..count {
            rows.iter_mut().zip(vectors.col_as_slice(first + k)).for_each(|(row, &value)| row[k] = value);
        }
        Arch::new().dispatch(Strip { reflections: self, rows: &mut rows });
        for k in 0..count {
            rows.iter().zip(vectors.col_as_slice_mut(first + k)).for_each(|(row, value)| *value = row[k]);
        }
        count
    }
}

struct Strip<'a, const WIDTH: usize> {
    reflections: &'a Reflections,
    rows: &'a mut [[f64; WIDTH]],
}

impl<const WIDTH: usize> WithSimd for Strip<'_, WIDTH> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        /// Sweeps taken down the band together, so that their rows stay in cache.
        const GROUP: usize = 16;
        for (group, sweeps) in self.reflections.0.chunks(GROUP).enumerate().rev() {
            for step in 0..sweeps[0].len() {
                for (sweep, vectors) in sweeps.iter().enumerate().rev() {
                    let Some(vector) = vectors.get(step) else { continue };
                    let rows = &mut self.rows[group * GROUP + sweep + 1 + step * BAND..][..BAND];
                    let mut weights = [0.0; WIDTH];
                    for (row, &factor) in rows.iter().zip(vector) {
                        add_scaled(simd, &mut weights, -factor, row);
                    }
                    for (row, &factor) in rows.iter_mut().zip(vector) {
                        add_scaled(simd, row, factor, &weights);
                    }
                }
            }
        }
    }
}
