//! Exact optimal transport.
//!
//! Masses and costs are integers, so an optimum is exact and the same on every machine. A [`Solver`]
//! takes a dense cost matrix and returns a [`Plan`] with its dual certificate. An [`Anchor`] is the fast
//! path for one [`Cloud`] of sparse count vectors against many others under the L1 distance. Both run
//! one network simplex, in the narrowest integers that a computed bound allows.
//! [`gromov_wasserstein`] is built on the solver.
//!
//! ```
//! let costs = ndarray::array![[0, 3], [2, 1]];
//! let plan = wwls_transport::Solver::default().solve(&[2, 1], &[1, 2], costs.view())?;
//! assert_eq!(plan.cost, 4);
//! # Ok::<(), wwls_transport::Error>(())
//! ```

mod cloud;
mod dense;
mod gromov;
mod lanes;
mod simplex;

pub use cloud::{Anchor, Cloud};
pub use dense::{Flow, Plan, Solver};
pub use gromov::{Coupling, gromov_wasserstein};
pub use lanes::Vectors;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("the cost matrix is {found:?}, but the masses need {expected:?}")]
    Shape { expected: (usize, usize), found: (usize, usize) },
    #[error("each side needs at least one mass, and every mass must be positive")]
    NoMass,
    #[error("the supply totals {supply}, but the demand totals {demand}")]
    Unbalanced { supply: u128, demand: u128 },
    #[error("a cost is not finite")]
    NotFinite,
    #[error("the problem needs more than 128 bits")]
    TooLarge,
}
