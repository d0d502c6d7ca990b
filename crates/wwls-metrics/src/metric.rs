//! The list of metrics. A new one is a module that implements [`Measure`], and a variant here.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use wwls_graph::Graph;

use crate::attributes::Attributed;
use crate::gromov::Gromov;
use crate::histograms::{Comparison, Histograms};
use crate::size::Sizes;
use crate::subtrees::Wwls;
use crate::{Error, MAX_DEPTH, Result, Scaling, Structure, pyramid};

/// A distance or a kernel. Those built on WL colours use the graphs' edge labels, if they have any.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "name", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Metric {
    /// The paper's distance: exact transport under the L1 distance between counts of complete subtrees.
    Wwls { depth: usize, subtrees: Subtrees },
    /// WWLS with continuous attributes mixed into the ground cost.
    FusedWwls { depth: usize, fusion: Fusion },
    /// Categorical Wasserstein WL (Togninalli et al., 2019).
    Wwl { depth: usize },
    /// Wasserstein WL on continuous attributes.
    ContinuousWwl { depth: usize, scaling: Scaling },
    /// Gromov-Wasserstein on shortest paths.
    Gw { structure: Structure, iterations: usize },
    /// The difference of the logarithms of the node counts, which transport between distributions ignores.
    Size,
    /// The WL subtree kernel.
    Wl { depth: usize, normalize: bool },
    /// The WL optimal assignment kernel.
    WlOa { depth: usize, normalize: bool },
    /// The WL pyramid match kernel.
    WlPm { depth: usize, normalize: bool },
}

/// How WWLS tells subtrees apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Subtrees {
    /// By WL colour: polynomial in the depth, and free of collisions.
    #[default]
    Colours,
    /// The paper's Algorithm 1, with this many polynomial hashes for each subtree.
    Hash { hashes: usize, seed: u64 },
}

/// The ground cost (1 − `weight`) · subtree distance + `weight` · attribute distance.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fusion {
    pub weight: f64,
    pub scaling: Scaling,
}

/// A metric, prepared for a list of *items*: graphs, or groups of graphs that it cannot tell apart.
pub(crate) trait Measure: Send + Sync {
    /// The values between `item` and each of `others`.
    fn row(&self, item: usize, others: Range<usize>) -> Result<Vec<f64>>;

    /// Whether all the values computed so far are final.
    fn has_converged(&self) -> bool {
        true
    }

    /// What a user should know about the rows computed so far.
    fn remark(&self) -> Option<String> {
        None
    }
}

/// Which graphs become items, and in what order.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Grouping {
    AsGiven,
    /// Whatever is fastest.
    Merged,
}

pub(crate) struct Prepared {
    pub measure: Box<dyn Measure>,
    pub item_of_graph: Vec<usize>,
}

impl Prepared {
    pub fn unmerged(measure: impl Measure + 'static, graphs: usize) -> Self {
        Self { measure: Box::new(measure), item_of_graph: (0..graphs).collect() }
    }
}

impl Grouping {
    /// One graph for each item, in ascending order of `rank`, and each graph's item. Equal keys share one.
    pub fn items<K: std::hash::Hash + Eq>(
        self,
        keys: &[K],
        rank: impl Fn(&K) -> usize,
    ) -> (Vec<usize>, Vec<usize>) {
        if self == Self::AsGiven {
            return ((0..keys.len()).collect(), (0..keys.len()).collect());
        }
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_by_key(|&graph| rank(&keys[graph]));
        let (mut known, mut items, mut item_of_graph) =
            (rustc_hash::FxHashMap::default(), Vec::new(), vec![0; keys.len()]);
        for graph in order {
            item_of_graph[graph] = *known.entry(&keys[graph]).or_insert_with(|| {
                items.push(graph);
                items.len() - 1
            });
        }
        (items, item_of_graph)
    }
}

impl Metric {
    pub fn wwls(depth: usize) -> Self {
        Self::Wwls { depth, subtrees: Subtrees::Colours }
    }

    /// Gromov-Wasserstein with POT's limit on iterations.
    pub fn gw(structure: Structure) -> Self {
        Self::Gw { structure, iterations: 10_000 }
    }

    pub fn depth(&self) -> Option<usize> {
        match *self {
            Self::Gw { .. } | Self::Size => None,
            Self::Wwls { depth, .. }
            | Self::FusedWwls { depth, .. }
            | Self::Wwl { depth }
            | Self::ContinuousWwl { depth, .. }
            | Self::Wl { depth, .. }
            | Self::WlOa { depth, .. }
            | Self::WlPm { depth, .. } => Some(depth),
        }
    }

    /// Whether the values are similarities rather than distances.
    pub fn is_kernel(&self) -> bool {
        matches!(self, Self::Wl { .. } | Self::WlOa { .. } | Self::WlPm { .. })
    }

    /// Whether the kernel, or exp(−γ · distance) for every γ, is positive semi-definite by construction.
    pub fn is_definite(&self) -> bool {
        self.is_kernel() || matches!(self, Self::Wwl { .. } | Self::Size)
    }

    /// Roughly the most memory that one thread needs for one pair of graphs of `nodes` nodes.
    pub fn pair_bytes(&self, nodes: usize) -> u64 {
        let matrices = match self {
            Self::Wl { .. } | Self::WlOa { .. } | Self::Wwl { .. } | Self::Size => 0,
            Self::Gw { .. } => 10,
            _ => 4,
        };
        matrices * 8 * (nodes as u64).pow(2)
    }

    pub(crate) fn prepare(&self, graphs: &[Graph], grouping: Grouping) -> Result<Prepared> {
        if let Some(depth) = self.depth().filter(|&depth| depth > MAX_DEPTH) {
            return Err(Error::Depth(depth));
        } else if graphs.iter().any(|graph| graph.node_count() == 0) {
            return Err(Error::EmptyGraph);
        }
        let count = graphs.len();
        let colours = |depth, comparison, normalize| {
            Histograms::of_colours(graphs, depth, comparison, normalize, grouping)
        };
        Ok(match *self {
            Self::Wwls { depth, subtrees } => Wwls::new(graphs, depth, subtrees)?.grouped(grouping),
            Self::FusedWwls { depth, fusion } => {
                Prepared::unmerged(Attributed::fused(graphs, depth, fusion)?, count)
            }
            Self::ContinuousWwl { depth, scaling } => {
                Prepared::unmerged(Attributed::new(graphs, depth, scaling)?, count)
            }
            Self::Gw { structure, iterations } => {
                Prepared::unmerged(Gromov::new(graphs, structure, iterations), count)
            }
            Self::Size => Prepared::unmerged(Sizes::new(graphs), count),
            Self::Wwl { depth } => colours(depth, Comparison::Variation, false),
            Self::Wl { depth, normalize } => colours(depth, Comparison::Product, normalize),
            Self::WlOa { depth, normalize } => colours(depth, Comparison::Intersection, normalize),
            Self::WlPm { depth, normalize } => {
                Prepared::unmerged(pyramid::histograms(graphs, depth, normalize)?, count)
            }
        })
    }
}
