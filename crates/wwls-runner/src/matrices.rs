//! Matrices through the cache, block by block.

use ndarray::Array2;
use rayon::prelude::*;
use wwls_graph::Dataset;
use wwls_metrics::{Metric, Pairwise};

use crate::cache::{Key, Kind};
use crate::{Context, Result};

pub fn key(fingerprint: &str, metric: &Metric) -> Key {
    Key::new(Kind::Matrices, &(fingerprint, metric))
}

/// Roughly the memory needed while computing `values` values, the result included.
pub fn bytes_to_compute(dataset: &Dataset, metric: &Metric, values: u64) -> u64 {
    let sizes = dataset.graphs.iter().map(|graph| graph.node_count());
    let solving = metric.pair_bytes(sizes.clone().max().unwrap_or(0)) * rayon::current_num_threads() as u64;
    let structures: u64 = if matches!(metric, Metric::Gw { .. }) {
        sizes.map(|nodes| 8 * (nodes as u64).pow(2)).sum()
    } else {
        0
    };
    12 * values + solving + structures
}

fn task(dataset: &Dataset, metric: &Metric) -> String {
    let depth = metric.depth().map_or_else(String::new, |depth| format!(" at depth {depth}"));
    format!(
        "{}: {} matrix{depth}",
        dataset.name,
        serde_json::json!(metric)["name"].as_str().unwrap_or_default()
    )
}

impl Context {
    /// The matrix of a labelled dataset.
    pub fn matrix(&self, dataset: &Dataset, metric: &Metric) -> Result<Array2<f64>> {
        // Only the cache needs the fingerprint, which takes a pass over the whole dataset.
        let fingerprint = self.cache.as_ref().map_or_else(String::new, |_| dataset.fingerprint());
        self.matrix_of(dataset, &fingerprint, metric)
    }

    pub(crate) fn matrix_of(
        &self,
        dataset: &Dataset,
        fingerprint: &str,
        metric: &Metric,
    ) -> Result<Array2<f64>> {
        self.require_memory(bytes_to_compute(dataset, metric, (dataset.graphs.len() as u64).pow(2)))?;
        let all: Vec<usize> = (0..Pairwise::block_count(dataset.graphs.len())).collect();
        let (pairwise, blocks) = self.blocks(dataset, metric, &key(fingerprint, metric), &all)?;
        Ok(pairwise.assemble(&blocks))
    }

    /// The values between the graphs before `split` and the rest. They are not cached.
    pub fn rectangle(&self, both: &Dataset, split: usize, metric: &Metric) -> Result<Array2<f64>> {
        self.require_memory(bytes_to_compute(both, metric, (split * (both.graphs.len() - split)) as u64))?;
        let compute =
            || wwls_metrics::between(&both.graphs, split, metric, &|share| self.observer.advance(share));
        let (matrix, remark) = self.during(&task(both, metric), compute)?;
        remark.iter().for_each(|remark| self.observer.warn(remark));
        Ok(matrix)
    }

    /// The blocks `wanted`, from the cache or computed into it.
    pub(crate) fn blocks(
        &self,
        dataset: &Dataset,
        metric: &Metric,
        key: &Key,
        wanted: &[usize],
    ) -> Result<(Pairwise, Vec<Vec<f64>>)> {
        let (pairwise, blocks) = self.during(&task(dataset, metric), || -> Result<_> {
            let pairwise = Pairwise::new(&dataset.graphs, metric)?;
            let recall = |&block: &usize| {
                let bytes =
                    self.recall(key, block).filter(|bytes| bytes.len() == 8 * pairwise.block_len(block))?;
                Some(bytes.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect())
            };
            let cached: Vec<Option<Vec<f64>>> = wanted.par_iter().map(recall).collect();
            let missing = cached.iter().filter(|block| block.is_none()).count() as f64
                / Pairwise::block_count(dataset.graphs.len()) as f64;
            let compute = |block: usize| {
                let values = pairwise.block(block, &|share| self.observer.advance(share / missing))?;
                // An unconverged value is not kept, so that its warning comes again.
                if pairwise.has_converged() {
                    self.remember(key, block, || {
                        values.iter().flat_map(|value| value.to_le_bytes()).collect()
                    });
                }
                Ok(values)
            };
            let blocks = cached
                .into_par_iter()
                .zip(wanted)
                .with_max_len(1)
                .map(|(cached, &block)| cached.map_or_else(|| compute(block), Ok));
            let blocks = blocks.collect::<Result<_>>()?;
            Ok((pairwise, blocks))
        })?;
        pairwise.remark().iter().for_each(|remark| self.observer.warn(remark));
        Ok((pairwise, blocks))
    }
}
