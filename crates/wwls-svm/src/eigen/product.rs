//! A symmetric matrix times a narrow one. A general product would pack the large matrix twice to use it
//! little; this reads each stored tile once, and uses it for its mirror image too.

use aligned_vec::avec;
use faer::{Mat, MatRef};
use pulp::{Arch, Simd, WithSimd};

use super::BAND;

const TILE: usize = 36;
/// Rows of the result held in registers, two vectors wide.
const ROWS: usize = 6;

type Tile = [[f64; TILE]; TILE];
type Rows = [[f64; BAND]; TILE];

/// `matrix · narrow`, from the lower triangle of `matrix`. `narrow` has [`BAND`] columns.
pub fn symmetric_product(matrix: MatRef<f64>, narrow: &Mat<f64>) -> Mat<f64> {
    let mut input = avec![[0.0; BAND]; matrix.nrows().next_multiple_of(TILE)];
    let mut output = input.clone();
    for k in 0..BAND {
        input.iter_mut().zip(narrow.col_as_slice(k)).for_each(|(row, &value)| row[k] = value);
    }
    Arch::new().dispatch(Product { matrix, input: input.as_chunks().0, output: output.as_chunks_mut().0 });
    MatRef::from_row_major_slice(output[..matrix.nrows()].as_flattened(), matrix.nrows(), BAND).to_owned()
}

struct Product<'a> {
    matrix: MatRef<'a, f64>,
    input: &'a [Rows],
    output: &'a mut [Rows],
}

impl WithSimd for Product<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let mut tile: Tile = [[0.0; TILE]; TILE];
        for across in 0..self.input.len() {
            for down in across..self.input.len() {
                let columns = self.matrix.get(down * TILE.., across * TILE..).col_iter();
                for (copy, column) in tile.iter_mut().zip(columns) {
                    let column = column.try_as_col_major().expect("columns are contiguous").as_slice();
                    match column.first_chunk() {
                        Some(whole) => *copy = *whole,
                        None => *copy = std::array::from_fn(|i| column.get(i).copied().unwrap_or(0.0)),
                    }
                }
                if down == across {
                    (0..TILE).for_each(|j| (0..j).for_each(|i| tile[j][i] = tile[i][j]));
                } else {
                    accumulate::<S, false>(simd, &mut self.output[down], &tile, &self.input[across]);
                }
                accumulate::<S, true>(simd, &mut self.output[across], &tile, &self.input[down]);
            }
        }
    }
}

/// `output += tile · input`, where `tile` lists columns, or rows if `MIRRORED`.
#[inline(always)]
fn accumulate<S: Simd, const MIRRORED: bool>(simd: S, output: &mut Rows, tile: &Tile, input: &Rows) {
    for (group, output) in output.as_chunks_mut::<ROWS>().0.iter_mut().enumerate() {
        for pair in 0..BAND / (2 * S::F64_LANES) {
            let mut sums = [[simd.splat_f64s(0.0); 2]; ROWS];
            for (k, input) in input.iter().enumerate() {
                let input = S::as_simd_f64s(input).0.as_chunks::<2>().0[pair];
                for (i, sums) in sums.iter_mut().enumerate() {
                    let factor = simd.splat_f64s(if MIRRORED {
                        tile[group * ROWS + i][k]
                    } else {
                        tile[k][group * ROWS + i]
                    });
                    *sums = [
                        simd.mul_add_e_f64s(factor, input[0], sums[0]),
                        simd.mul_add_e_f64s(factor, input[1], sums[1]),
                    ];
                }
            }
            for (output, sums) in output.iter_mut().zip(sums) {
                let output = &mut S::as_mut_simd_f64s(output).0.as_chunks_mut::<2>().0[pair];
                *output = [simd.add_f64s(output[0], sums[0]), simd.add_f64s(output[1], sums[1])];
            }
        }
    }
}
