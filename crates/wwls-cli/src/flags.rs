//! The flags that several commands share, and what they resolve to.

use std::path::PathBuf;
use std::str::FromStr;

use clap::Args;
use clap::builder::{FalseyValueParser, PossibleValuesParser, TypedValueParser};
use strum::VariantNames;
use wwls_graph::{Labels, ReadOptions, Store};
use wwls_metrics::{Scaling, Structure};
use wwls_runner::{Cache, Classifier, Context, Engine, Grid, Method, Settings};
use wwls_svm::{Protocol, Solver, Spectrum};

use crate::terminal::Progress;

/// Parses one of a library's enums, and lists its values in help and completions.
pub fn choice<T>() -> impl TypedValueParser<Value = T>
where
    T: VariantNames + FromStr<Err = strum::ParseError> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(T::VARIANTS).try_map(|name| name.parse::<T>())
}

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// Holds NAME/ or NAME.zip; may be read-only [default: wwls in the user's data folder]
    #[arg(long, global = true, env = "WWLS_DATA_DIR", value_name = "DIR", hide_env_values = true)]
    data_dir: Option<PathBuf>,
    /// Where NAME.zip is downloaded from
    #[arg(long, global = true, env = "WWLS_DATA_URL", value_name = "URL")]
    #[arg(default_value = Store::TU_SITE, hide_env_values = true)]
    data_url: String,
    /// Never download
    #[arg(long, global = true, env = "WWLS_OFFLINE", value_parser = FalseyValueParser::new(), hide_env_values = true)]
    offline: bool,
    /// Holds matrices and finished folds [default: wwls in the user's cache folder]
    #[arg(long, global = true, env = "WWLS_CACHE_DIR", value_name = "DIR", hide_env_values = true)]
    cache_dir: Option<PathBuf>,
    /// Neither read nor fill the cache
    #[arg(long, global = true)]
    pub no_cache: bool,
    /// Results do not depend on this [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(..=4096))]
    threads: Option<u16>,
    /// Refuse work that needs more [default: what is available]
    #[arg(long, global = true, value_name = "GB")]
    max_memory: Option<f64>,
    /// Show no progress, only warnings and errors
    #[arg(long, short, global = true)]
    quiet: bool,
    /// In GraphML, GML and JSON, the node attribute that is the label [default: label]
    #[arg(long, global = true, value_name = "NAME")]
    node_label: Option<String>,
    /// Likewise, the edge attribute that --edge-labels reads [default: label]
    #[arg(long, global = true, value_name = "NAME")]
    edge_label: Option<String>,
    /// Likewise, the node attributes that --attributes reads
    #[arg(long, global = true, value_name = "NAME", value_delimiter = ',')]
    node_attribute: Vec<String>,
    /// Likewise, the graph attribute that is the class [default: a CSV file, or class, label, target or y]
    #[arg(long, global = true, value_name = "NAME")]
    class_attribute: Option<String>,
}

impl Common {
    pub fn start_threads(&self) -> anyhow::Result<()> {
        Ok(rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0).into()).build_global()?)
    }

    pub fn context(&self) -> Context {
        let ours = |folder: Option<PathBuf>| folder.unwrap_or_else(std::env::temp_dir).join("wwls");
        let cache = self.cache_dir.clone().unwrap_or_else(|| ours(dirs::cache_dir()));
        // The second folder takes downloads if the first is read-only.
        let folders =
            vec![self.data_dir.clone().unwrap_or_else(|| ours(dirs::data_dir())), cache.join("datasets")];
        let mut context = Context::new(Store { folders, url: self.data_url.clone(), offline: self.offline });
        context.cache = (!self.no_cache).then(|| Cache::new(cache));
        context.memory_limit = self.max_memory.map(|gigabytes| (gigabytes * 1e9) as u64);
        context.observer = Box::new(Progress::new(self.quiet));
        context.read = ReadOptions {
            node_label: self.node_label.clone(),
            edge_label: self.edge_label.clone(),
            class: self.class_attribute.clone(),
            node_attributes: self.node_attribute.clone(),
            ..ReadOptions::default()
        };
        context
    }
}

/// What a method sees of the graphs.
#[derive(Args)]
pub struct View {
    /// Node labels; auto takes the dataset's own, or degrees if it has none
    #[arg(long, default_value_t, value_parser = choice::<Labels>())]
    labels: Labels,
    /// Put edge labels inside the WL subtrees
    #[arg(long)]
    edge_labels: bool,
}

impl View {
    pub fn settings(&self) -> Settings {
        Settings { labels: self.labels, edge_labels: self.edge_labels, ..Settings::default() }
    }
}

/// How graphs are compared.
#[derive(Args)]
pub struct Comparing {
    #[command(flatten)]
    view: View,
    /// Use continuous node attributes, scaled this way
    #[arg(long, value_name = "SCALING", num_args = 0..=1, default_missing_value = "asinh")]
    #[arg(value_parser = choice::<Scaling>())]
    attributes: Option<Scaling>,
    /// The attributes' share of WWLS's ground cost
    #[arg(long, value_name = "SHARE", default_value_t = Settings::default().attribute_weight)]
    attribute_weight: f64,
    /// How WWLS tells subtrees apart; hash is the paper's Algorithm 1
    #[arg(long, value_name = "ENGINE", default_value_t, value_parser = choice::<Engine>())]
    subtrees: Engine,
    /// Hashes for each subtree under --subtrees hash
    #[arg(long, value_name = "K", default_value_t = Settings::default().hashes)]
    hashes: usize,
    /// What Gromov-Wasserstein compares; path-rows is the released code's variant
    #[arg(long, default_value_t, value_parser = choice::<Structure>())]
    structure: Structure,
    /// Seeds the splits, the hashes and GIN
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

impl Comparing {
    pub fn settings(&self, method: Method) -> Settings {
        let Self { attributes, attribute_weight, subtrees, hashes, structure, seed, .. } = *self;
        Settings {
            method,
            attributes,
            attribute_weight,
            subtrees,
            hashes,
            structure,
            seed,
            ..self.view.settings()
        }
    }
}

/// How a classifier is selected. The lists default to the paper's grid for the method.
#[derive(Args)]
pub struct Learning {
    /// On your own graphs, try wwls-plus under the nested protocol first
    #[arg(long, default_value_t, value_parser = choice::<Method>())]
    method: Method,
    /// What validates the grid; only holdout and nested see nothing of the test data
    #[arg(long, default_value_t, value_parser = choice::<Protocol>())]
    protocol: Protocol,
    /// WL depths to select from, between commas
    #[arg(long, value_name = "H", value_delimiter = ',')]
    depth: Vec<usize>,
    /// Values of γ to select from
    #[arg(long, value_delimiter = ',')]
    gamma: Vec<f64>,
    /// Values of C to select from
    #[arg(long, value_delimiter = ',')]
    c: Vec<f64>,
    /// What to do about negative eigenvalues [default: krein; none for neighbour and wwls-plus]
    #[arg(long, value_parser = choice::<Spectrum>())]
    spectrum: Option<Spectrum>,
    /// Our own SMO, or linfa-svm for small data
    #[arg(long, default_value_t, value_parser = choice::<Solver>())]
    solver: Solver,
    #[command(flatten)]
    comparing: Comparing,
}

impl Learning {
    pub fn settings(&self) -> Settings {
        let grid = Grid {
            depth: self.depth.clone(),
            gamma: self.gamma.clone(),
            c: self.c.clone(),
            ..Grid::default()
        };
        let Self { protocol, spectrum, solver, .. } = *self;
        Settings {
            protocol,
            spectrum,
            solver,
            grid,
            classifier: Classifier::Svm,
            ..self.comparing.settings(self.method)
        }
    }
}
