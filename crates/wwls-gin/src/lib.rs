//! The Graph Isomorphism Network (Xu et al., 2019), as TUDataset's baseline trains it.
//!
//! A [`Training`] prepares a dataset, and trains a [`Network`] of any [`Architecture`] on it. After `k` layers a
//! node's state depends only on its Weisfeiler-Lehman colour of round `k`, so a batch needs one row for each
//! colour: see [`Rows`]. The backward pass is written out over faer's matrix product, which is several times
//! faster than a tensor library's on graphs this small: `benches/candle.rs` measures that.
//!
//! ```
//! use wwls_gin::{Architecture, Examples, Rows, Training};
//! use wwls_graph::synthetic::{cycle, grid};
//!
//! let examples = Examples { graphs: &[cycle(6)?, grid(&[3, 3])?], classes: &[0, 1] };
//! let architecture = Architecture { layers: 1, width: 16 };
//! let training = Training::new(examples, Rows::Colours, architecture.layers);
//! let trained = training.train(&[0, 1], &[0, 1], architecture, 50, 0, &|| false);
//! assert_eq!(training.predict(&trained.network, &[0, 1]), [0, 1]);
//! # Ok::<(), wwls_graph::Error>(())
//! ```

#![deny(missing_docs)]

mod adam;
mod batch;
mod colours;
mod layers;
mod layout;
mod network;
mod training;
mod vectors;

pub use batch::{Batch, Examples};
pub use network::{Architecture, BATCH_GRAPHS, Network};
pub use training::{Rows, Trained, Training, train};
