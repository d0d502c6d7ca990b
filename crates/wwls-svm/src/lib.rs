//! Classification from precomputed distances and kernels. Knows nothing of graphs.
//!
//! [`Matrices`] holds distances or similarities between all the items, and a [`Kernel`] says how to turn
//! them into kernel values, which are only ever formed for one training set at a time. [`KreinSvm`] is the
//! classifier, with linfa's traits. A [`Search`] picks a kernel and a C for a [`Split`] under a [`Protocol`].
//!
//! ```
//! use linfa::prelude::*;
//! use ndarray::array;
//! use wwls_svm::KreinSvm;
//!
//! let kernel = array![[1.0, 0.9, 0.1], [0.9, 1.0, 0.2], [0.1, 0.2, 1.0]];
//! let model = KreinSvm::params().c(10.0).fit(&Dataset::new(kernel, array![0, 0, 1]))?;
//! assert_eq!(model.predict(&array![[0.0, 0.1, 0.8]]), array![1]);
//! # Ok::<(), wwls_svm::Error>(())
//! ```

mod eigen;
mod kernel;
mod model;
mod neighbours;
mod params;
mod search;
mod smo;
mod spectrum;
mod splits;
mod training;

pub use kernel::{Kernel, Matrices, Term};
pub use model::{KreinSvm, Machine};
pub use params::{KreinSvmParams, KreinSvmValidParams};
pub use search::{Choice, Learner, Outcome, Protocol, Search};
pub use spectrum::{Spectra, Spectrum};
pub use splits::Split;
pub use training::{Solver, Trainer};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("C must be positive and finite, not {0}")]
    InvalidC(f64),
    #[error("a kernel for {items} items must be {items} × {items}, not {found:?}")]
    Shape { items: usize, found: (usize, usize) },
    #[error("the kernel has a value that is not finite")]
    NotFinite,
    #[error("cannot make {folds} folds of {items} items")]
    Folds { folds: usize, items: usize },
    #[error("the grid is empty")]
    EmptyGrid,
    #[error("the SVM did not converge in {iterations} iterations at C = {c}")]
    NotConverged { iterations: usize, c: f64 },
    #[error("an eigendecomposition did not converge")]
    Eigenvalues,
    #[error("linfa-svm cannot solve an indefinite kernel uncorrected; use spectrum krein or clip")]
    Indefinite,
    #[error(transparent)]
    LinfaSvm(#[from] linfa_svm::SvmError),
    #[error(transparent)]
    Linfa(#[from] linfa::Error),
}
