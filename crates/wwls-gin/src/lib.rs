//! The Graph Isomorphism Network (Xu et al., 2019), as TUDataset's baseline trains it.
//!
//! An [`Architecture`] makes a [`Network`], which learns from [`Batch`]es of graphs; [`train`] runs the whole
//! schedule. The backward pass is written out over faer's matrix product, which is several times faster
//! than a tensor library's on graphs this small: `benches/candle.rs` measures that.
//!
//! ```
//! use wwls_gin::{Architecture, Examples, train};
//! use wwls_graph::synthetic::{cycle, grid};
//!
//! let examples = Examples { graphs: &[cycle(6)?, grid(&[3, 3])?], classes: &[0, 1] };
//! let trained = train(examples, &[0, 1], &[0, 1], Architecture { layers: 1, width: 16 }, 50, 0);
//! assert_eq!(trained.network.count_correct(examples, &[0, 1]), trained.validated);
//! # Ok::<(), wwls_graph::Error>(())
//! ```

mod batch;
mod layers;
mod network;
mod training;

pub use batch::{Batch, Examples};
pub use network::{Architecture, BATCH_GRAPHS, Network};
pub use training::{Trained, train};
