//! Distances and kernels between graphs.
//!
//! A [`Metric`] names one, with its parameters. [`Pairwise`] prepares it for a list of graphs and computes
//! their matrix, whole or in blocks; [`between`] computes the rectangle between two lists. [`explain()`]
//! takes one WWLS distance apart.
//!
//! ```
//! use wwls_graph::Graph;
//! use wwls_metrics::{Metric, Pairwise};
//!
//! let path = Graph::new(3, &[(0, 1), (1, 2)]);
//! let triangle = Graph::new(3, &[(0, 1), (1, 2), (0, 2)]);
//! let distances = Pairwise::new(&[path, triangle], &Metric::wwls(1))?.matrix()?;
//! assert_eq!(distances[(0, 1)], 2.0);
//! # Ok::<(), wwls_metrics::Error>(())
//! ```

mod attributes;
mod colours;
mod explain;
mod gromov;
mod hashing;
mod histograms;
mod laplacian;
mod metric;
mod pairwise;
mod pyramid;
mod size;
mod subtrees;

pub use attributes::Scaling;
pub use explain::{Explanation, Match, Part, explain};
pub use gromov::Structure;
pub use hashing::{CollisionBounds, MAX_HASHES};
pub use laplacian::laplacian_distance;
pub use metric::{Fusion, Metric, Subtrees};
pub use pairwise::{Pairwise, between};

/// The most WL rounds that any method runs.
pub const MAX_DEPTH: usize = 64;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("depth {0} is past the limit of {MAX_DEPTH}")]
    Depth(usize),
    #[error("at depth {0} a WL subtree has more than 2^64 nodes; use a smaller depth")]
    Overflow(usize),
    #[error(
        "the trees are too large to unfold: {nodes:.1e} nodes, against a limit of {limit:.0e}; use a \
         smaller depth, or the default subtree engine"
    )]
    TooLargeToUnfold { nodes: f64, limit: f64 },
    #[error("a graph has no nodes")]
    EmptyGraph,
    #[error("{0}")]
    Unsupported(&'static str),
    #[error("an eigendecomposition did not converge")]
    Eigenvalues,
    #[error(transparent)]
    Transport(#[from] wwls_transport::Error),
}
