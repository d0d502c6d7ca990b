//! From a config to records.
//!
//! A [`Config`] is what the user typed. It becomes a [`Plan`] of [`Job`]s, each a dataset with checked
//! [`Settings`], before any work starts. [`run()`] carries a plan out within a [`Context`], which knows where
//! datasets and the [`Cache`] are, and returns the records that `wwls-report` draws. [`Model`] is one
//! trained classifier in a file.
//!
//! ```
//! use wwls_runner::{Config, Context, run};
//!
//! let source = "[[experiment]]\ndatasets = 'MUTAG'\nmethods = 'wl'\nrepeats = 1\n";
//! let plan = Config::load_from(&|_| Ok(source.into()), "example.toml".as_ref(), &[])?.plan()?;
//! let records = run(&Context::offline("data"), &plan);
//! assert_eq!(records.folds.len(), 10);
//! # Ok::<(), wwls_runner::Error>(())
//! ```

mod cache;
pub mod check;
mod config;
mod context;
mod earlier;
mod folds;
mod forecast;
mod matrices;
pub mod matrix_file;
mod model;
mod noise;
mod own_matrix;
mod plan;
mod plus;
mod recipe;
mod run;
mod runtime;
mod settings;
mod shard;
mod visit;
mod workload;

pub use cache::{Cache, CacheUsage};
pub use config::{Check, Config};
pub use context::{Context, Observer, format_bytes};
pub use earlier::Earlier;
pub use forecast::{Forecast, dry_run};
pub use model::{Model, Predictions};
pub use own_matrix::evaluate_matrix;
pub use plan::{Job, Plan};
pub use plus::Ingredient;
pub use run::{run, run_reusing};
pub use settings::{Classifier, Engine, Grid, Method, Settings};
pub use shard::{Shard, Stage, run_shard};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    Input(#[from] wwls_graph::Error),
    #[error(transparent)]
    Metric(#[from] wwls_metrics::Error),
    #[error(transparent)]
    Svm(#[from] wwls_svm::Error),
    #[error("{0}")]
    Settings(String),
    #[error("this needs about {} of memory, but only {} is available", format_bytes(*needed), format_bytes(*available))]
    Memory { needed: u64, available: u64 },
}
