//! `wwls-plus`: one recipe for any dataset, built on the paper's distance.
//!
//! With each distance divided by its median over the training graphs, the kernel is
//!
//! mean over h of exp(−γ · WWLS_h) × exp(−γ/10 · |ln nodes − ln nodes′|).
//!
//! Averaging the depths leaves less to select on small data, the medians let one γ grid fit every depth,
//! and the last factor restores the graph size that transport between distributions discards.

use serde::{Deserialize, Serialize};
use wwls_metrics::Metric;
use wwls_svm::{Kernel, Term};

use crate::{Grid, Settings};

/// The shares of γ that size gets, and that structure gets beside continuous attributes.
const SIZE_SHARE: f64 = 0.1;
const STRUCTURE_SHARE: f64 = 0.25;

/// What an ablation leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Ingredient {
    Nothing,
    /// The size factor.
    Size,
    /// The mean over depths; one depth is selected instead.
    Averaging,
    /// The medians; γ and C come from the paper's grid instead.
    Scaling,
}

/// `papers` is the grid of `wwls` for the same dataset.
pub fn default_grid(papers: Grid, without: Option<Ingredient>) -> Grid {
    let depth = (1..=papers.depth.iter().copied().max().unwrap_or(1)).collect();
    match without {
        Some(Ingredient::Scaling) => Grid { depth, ..papers },
        _ => Grid { depth, gamma: vec![0.25, 0.5, 1.0, 2.0, 4.0], c: vec![0.5, 2.0, 8.0, 32.0], ..papers },
    }
}

pub fn selects_depth(settings: &Settings) -> bool {
    settings.without == Some(Ingredient::Averaging)
}

/// The matrices, and a kernel over them for each γ (and first for each depth, if that is selected).
pub fn kernels(settings: &Settings) -> (Vec<Metric>, Vec<Kernel>) {
    let (grid, mut metrics, mut kernels) = (&settings.grid, Vec::new(), Vec::new());
    let relative = settings.without != Some(Ingredient::Scaling);
    let mut term = |metric: Metric, weight: f64, gamma: f64, multiplies: bool| {
        let matrix = metrics.iter().position(|&other| other == metric).unwrap_or(metrics.len());
        metrics.extend((matrix == metrics.len()).then_some(metric));
        Term { matrix, weight, gamma: Some(gamma), relative, multiplies }
    };
    for depths in grid.depth.chunks(if selects_depth(settings) { 1 } else { grid.depth.len() }) {
        for &gamma in &grid.gamma {
            let (weight, depth) = (1.0 / depths.len() as f64, depths[depths.len() / 2]);
            let mut terms = match settings.attributes {
                None => depths.iter().map(|&depth| term(Metric::wwls(depth), weight, gamma, false)).collect(),
                // Attributes lead and structure refines them, both at the middle depth.
                Some(scaling) => vec![
                    term(Metric::ContinuousWwl { depth, scaling }, 1.0, gamma, false),
                    term(Metric::wwls(depth), 1.0, gamma * STRUCTURE_SHARE, true),
                ],
            };
            if settings.without != Some(Ingredient::Size) {
                terms.push(term(Metric::Size, 1.0, gamma * SIZE_SHARE, true));
            }
            kernels.push(Kernel { terms, definite: false });
        }
    }
    (metrics, kernels)
}
