//! Matrices of a metric, computed in parallel.

use ndarray::Array2;
use rayon::prelude::*;
use wwls_graph::Graph;

use crate::metric::{Grouping, Prepared};
use crate::{Metric, Result};

/// Told the share of the whole matrix that has just been finished.
type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// A metric that is ready to compare a list of graphs with each other.
///
/// Only the lower triangle over distinct graphs is computed. Its rows are dealt out in turn to *blocks*,
/// which therefore cost about the same, and which can be computed anywhere and in any order.
pub struct Pairwise {
    prepared: Prepared,
    items: usize,
}

impl Pairwise {
    pub fn new(graphs: &[Graph], metric: &Metric) -> Result<Self> {
        let prepared = metric.prepare(graphs, Grouping::Merged)?;
        Ok(Self { items: prepared.item_of_graph.iter().max().map_or(0, |last| last + 1), prepared })
    }

    /// The number of blocks in any matrix of `graphs` graphs.
    pub fn block_count(graphs: usize) -> usize {
        graphs.div_ceil(16)
    }

    fn blocks(&self) -> usize {
        Self::block_count(self.prepared.item_of_graph.len())
    }

    fn rows(&self, block: usize) -> impl Iterator<Item = usize> {
        (block..self.items).step_by(self.blocks())
    }

    /// The number of values in a block.
    pub fn block_len(&self, block: usize) -> usize {
        self.rows(block).map(|row| row + 1).sum()
    }

    pub fn block(&self, block: usize, progress: Progress) -> Result<Vec<f64>> {
        let share = 1.0 / (self.blocks() * self.block_len(block)) as f64;
        let row = |row| {
            self.prepared.measure.row(row, 0..row + 1).inspect(|values| progress(share * values.len() as f64))
        };
        let rows: Vec<usize> = self.rows(block).collect();
        Ok(rows.into_par_iter().with_max_len(1).map(row).collect::<Result<Vec<_>>>()?.concat())
    }

    /// The symmetric matrix, in the order of the graphs.
    ///
    /// # Panics
    /// Unless `blocks` are all the blocks, in order.
    pub fn assemble(&self, blocks: &[Vec<f64>]) -> Array2<f64> {
        /// Rows filled together, so that reading down the triangle's columns stays in cache.
        const BAND: usize = 16;
        let mut rows: Vec<&[f64]> = vec![&[]; self.items];
        for (block, mut values) in blocks.iter().map(Vec::as_slice).enumerate() {
            for row in self.rows(block) {
                (rows[row], values) = values.split_at(row + 1);
            }
        }
        let items = &self.prepared.item_of_graph;
        let mut matrix = vec![0.0; items.len() * items.len()];
        matrix.par_chunks_mut(BAND * items.len().max(1)).zip(items.par_chunks(BAND)).for_each(
            |(band, band_items)| {
                for (tile, tile_items) in items.chunks(4 * BAND).enumerate() {
                    for (row, &a) in band.chunks_exact_mut(items.len()).zip(band_items) {
                        for (value, &b) in row[tile * 4 * BAND..].iter_mut().zip(tile_items) {
                            *value = rows[a.max(b)][a.min(b)];
                        }
                    }
                }
            },
        );
        Array2::from_shape_vec((items.len(), items.len()), matrix).expect("the length matches")
    }

    pub fn matrix(&self) -> Result<Array2<f64>> {
        let blocks = (0..self.blocks()).into_par_iter().map(|block| self.block(block, &|_| ()));
        Ok(self.assemble(&blocks.collect::<Result<Vec<_>>>()?))
    }

    /// False once any value has been cut short by a limit on iterations.
    pub fn has_converged(&self) -> bool {
        self.prepared.measure.has_converged()
    }

    /// Collision bounds of the hash engine, or pairs on which Gromov-Wasserstein did not converge.
    pub fn remark(&self) -> Option<String> {
        self.prepared.measure.remark()
    }
}

/// The values between the graphs before `split` (rows) and the rest (columns), with any remark on them.
pub fn between(
    graphs: &[Graph],
    split: usize,
    metric: &Metric,
    progress: Progress,
) -> Result<(Array2<f64>, Option<String>)> {
    let measure = metric.prepare(graphs, Grouping::AsGiven)?.measure;
    let row = |row| measure.row(row, split..graphs.len()).inspect(|_| progress(1.0 / split as f64));
    let values = (0..split).into_par_iter().map(row).collect::<Result<Vec<_>>>()?.concat();
    Ok((
        Array2::from_shape_vec((split, graphs.len() - split), values).expect("the length matches"),
        measure.remark(),
    ))
}
