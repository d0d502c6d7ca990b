//! Everything that defines one row of results, apart from the dataset.

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use wwls_gin::Architecture;
use wwls_graph::{Dataset, Labels, ReadOptions};
use wwls_metrics::{Fusion, MAX_DEPTH, MAX_HASHES, Metric, Scaling, Structure, Subtrees};
use wwls_svm::{Protocol, Solver, Spectrum};

use crate::{Error, Ingredient, Result, plus};

/// The most settings that one cross-validation selects from, and the most folds in one job.
const GRID_LIMIT: usize = 100_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[derive(strum::Display, strum::EnumString, strum::VariantNames)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Method {
    #[default]
    Wwls,
    Wwl,
    Wl,
    WlOa,
    WlPm,
    Gw,
    Gin,
    WwlsPlus,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[derive(strum::Display, strum::EnumString, strum::VariantNames)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Classifier {
    #[default]
    Svm,
    Knn,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[derive(strum::Display, strum::EnumString, strum::VariantNames)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Engine {
    #[default]
    Colours,
    Hash,
}

/// The values that cross-validation selects from. Before [`Settings::resolved`], an empty list asks for
/// the method's default; after it, the method has no use for that parameter.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Grid {
    pub depth: Vec<usize>,
    pub gamma: Vec<f64>,
    pub c: Vec<f64>,
    pub k: Vec<usize>,
    pub layers: Vec<usize>,
    pub width: Vec<usize>,
}

impl Grid {
    /// Each parameter's name, and its values between spaces.
    pub fn columns(&self) -> [(&'static str, String); 6] {
        let [depth, k, layers, width] =
            [&self.depth, &self.k, &self.layers, &self.width].map(|list| list.iter().join(" "));
        let [gamma, c] = [&self.gamma, &self.c].map(|list| list.iter().join(" "));
        [("depth", depth), ("gamma", gamma), ("c", c), ("k", k), ("layers", layers), ("width", width)]
    }
}

/// docs/configs.md describes each field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub method: Method,
    pub protocol: Protocol,
    pub seed: u64,
    pub repeats: usize,
    pub folds: usize,
    pub refit: bool,
    pub labels: Labels,
    pub edge_labels: bool,
    pub attributes: Option<Scaling>,
    pub attribute_weight: f64,
    pub subtrees: Engine,
    pub hashes: usize,
    pub structure: Structure,
    pub classifier: Classifier,
    /// `None` asks for the default of the method and protocol.
    pub spectrum: Option<Spectrum>,
    pub solver: Solver,
    pub epochs: usize,
    pub without: Option<Ingredient>,
    pub grid: Grid,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Wwls,
            protocol: Protocol::Holdout,
            seed: 0,
            repeats: 10,
            folds: 10,
            refit: true,
            labels: Labels::Auto,
            edge_labels: false,
            attributes: None,
            attribute_weight: 0.5,
            subtrees: Engine::Colours,
            hashes: 2,
            structure: Structure::Paths,
            classifier: Classifier::Svm,
            spectrum: None,
            solver: Solver::Smo,
            epochs: 200,
            without: None,
            grid: Grid::default(),
        }
    }
}

impl Settings {
    pub fn check(&self) -> Result<()> {
        let Self { method, grid, .. } = self;
        let positive = |values: &[f64]| values.iter().all(|&value| value > 0.0 && value <= 1e12);
        let sizes = [
            grid.depth.len(),
            grid.gamma.len(),
            grid.c.len(),
            grid.k.len(),
            grid.layers.len(),
            grid.width.len(),
        ];
        let size = sizes.iter().fold(1usize, |size, &values| size.saturating_mul(values.max(1)));
        let is_width =
            |width: &usize| (1..=4096).contains(width) && width.is_multiple_of(Architecture::WIDTH_STEP);
        let is_uniform = matches!(method, Method::Gin | Method::WwlsPlus);
        let rules = [
            (self.repeats > 0, "repeats must be at least 1"),
            (self.folds > 1, "folds must be at least 2"),
            (
                self.repeats.saturating_mul(self.folds) <= GRID_LIMIT,
                "repeats × folds is past the limit of 100,000",
            ),
            (size <= GRID_LIMIT, "the grid is past the limit of 100,000 settings"),
            (grid.depth.iter().all(|&depth| depth <= MAX_DEPTH), "depth is past the limit of 64"),
            (positive(&grid.gamma), "gamma must be above 0 and at most 1e12"),
            (positive(&grid.c), "c must be above 0 and at most 1e12"),
            (!grid.k.contains(&0), "k must be at least 1"),
            (
                grid.layers.iter().all(|layers| (1..=MAX_DEPTH).contains(layers)),
                "layers must be from 1 to 64",
            ),
            (grid.width.iter().all(is_width), "width must be a multiple of 16, up to 4096"),
            (self.epochs > 0, "epochs must be at least 1"),
            ((1..=MAX_HASHES).contains(&self.hashes), "hashes must be from 1 to 8"),
            ((0.0..=1.0).contains(&self.attribute_weight), "attribute_weight must be from 0 to 1"),
            (
                *method != Method::Gin || self.protocol == Protocol::Holdout,
                "gin runs under the holdout protocol only",
            ),
            (!is_uniform || self.classifier == Classifier::Svm, "gin and wwls-plus cannot use knn"),
            (
                !self.edge_labels || !matches!(method, Method::Gin | Method::Gw),
                "gin and gw cannot use edge labels",
            ),
            (
                self.attributes.is_none() || matches!(method, Method::Wwls | Method::Wwl | Method::WwlsPlus),
                "only wwls, wwl and wwls-plus can use attributes",
            ),
        ];
        rules
            .iter()
            .find(|(holds, _)| !holds)
            .map_or(Ok(()), |(_, rule)| Err(Error::Settings((*rule).into())))
    }

    /// What to read from a dataset's files, on top of `base`.
    pub fn read_options(&self, base: &ReadOptions) -> ReadOptions {
        ReadOptions { edge_labels: self.edge_labels, attributes: self.attributes.is_some(), ..base.clone() }
    }

    /// The paper's grid. It uses depth 1 for the social networks, which are its datasets without node labels.
    fn default_grid(&self, dataset: &Dataset) -> Grid {
        let (released, social) = (self.protocol == Protocol::Neighbour, dataset.node_labels.is_empty());
        let depth = match self.method {
            Method::Gin => {
                return Grid { layers: (1..=5).collect(), width: vec![32, 64, 128], ..Grid::default() };
            }
            Method::WwlsPlus => {
                let papers = Self::default().default_grid(dataset);
                return plus::default_grid(papers, self.without);
            }
            Method::Gw => vec![],
            Method::Wl | Method::WlOa | Method::WlPm => (1..=7).collect(),
            Method::Wwls | Method::Wwl if social => vec![1],
            Method::Wwls | Method::Wwl => vec![2, 3],
        };
        let gamma = match self.method {
            Method::Wl | Method::WlOa | Method::WlPm => vec![],
            _ if released => vec![0.1, 0.01],
            _ => vec![1e-4, 1e-3, 1e-2, 1e-1],
        };
        let c = if released { vec![10.0] } else { vec![1e-3, 1e-2, 1e-1, 1.0, 1e1, 1e2, 1e3] };
        match self.classifier {
            Classifier::Svm => Grid { depth, gamma, c, ..Grid::default() },
            Classifier::Knn => Grid { depth, k: vec![1, 3, 5, 7, 9], ..Grid::default() },
        }
    }

    fn default_spectrum(&self) -> Spectrum {
        let plain = self.protocol == Protocol::Neighbour || self.method == Method::WwlsPlus;
        if plain { Spectrum::None } else { Spectrum::Krein }
    }

    /// With the defaults for `dataset` filled in, and whatever the method ignores reset.
    pub fn resolved(&self, dataset: &Dataset) -> Self {
        fn fill<T: Clone>(given: &[T], default: Vec<T>) -> Vec<T> {
            if given.is_empty() || default.is_empty() { default } else { given.to_vec() }
        }
        let (given, default) = (&self.grid, self.default_grid(dataset));
        let grid = Grid {
            depth: fill(&given.depth, default.depth),
            gamma: fill(&given.gamma, default.gamma),
            c: fill(&given.c, default.c),
            k: fill(&given.k, default.k),
            layers: fill(&given.layers, default.layers),
            width: fill(&given.width, default.width),
        };
        let spectrum = self.spectrum.unwrap_or(self.default_spectrum());
        let only_for = |method| if self.method == method { self.clone() } else { Self::default() };
        Self {
            spectrum: (!grid.c.is_empty()).then_some(spectrum),
            subtrees: only_for(Method::Wwls).subtrees,
            attribute_weight: only_for(Method::Wwls).attribute_weight,
            structure: only_for(Method::Gw).structure,
            epochs: only_for(Method::Gin).epochs,
            without: only_for(Method::WwlsPlus).without,
            grid,
            ..self.clone()
        }
    }

    /// The method's one matrix at `depth`. GIN and `wwls-plus` have none.
    pub fn metric(&self, depth: usize, normalize: bool) -> Option<Metric> {
        Some(match (self.method, self.attributes) {
            (Method::Wwls, Some(scaling)) => {
                Metric::FusedWwls { depth, fusion: Fusion { weight: self.attribute_weight, scaling } }
            }
            (Method::Wwls, None) => match self.subtrees {
                Engine::Colours => Metric::wwls(depth),
                Engine::Hash => {
                    Metric::Wwls { depth, subtrees: Subtrees::Hash { hashes: self.hashes, seed: self.seed } }
                }
            },
            (Method::Wwl, Some(scaling)) => Metric::ContinuousWwl { depth, scaling },
            (Method::Wwl, None) => Metric::Wwl { depth },
            (Method::Wl, _) => Metric::Wl { depth, normalize },
            (Method::WlOa, _) => Metric::WlOa { depth, normalize },
            (Method::WlPm, _) => Metric::WlPm { depth, normalize },
            (Method::Gw, _) => Metric::gw(self.structure),
            (Method::Gin | Method::WwlsPlus, _) => return None,
        })
    }

    /// The settings without a column of their own that differ from their defaults, as `key=value`.
    pub fn options(&self) -> String {
        let with_columns =
            ["method", "protocol", "seed", "repeats", "folds", "labels", "classifier", "spectrum", "grid"];
        let [own, default] = [self, &Self::default()].map(|settings| serde_json::json!(settings));
        let changed = own
            .as_object()
            .into_iter()
            .flatten()
            .filter(|&(key, value)| !with_columns.contains(&key.as_str()) && default[key] != *value);
        changed.map(|(key, value)| format!("{key}={}", value.to_string().trim_matches('"'))).join(" ")
    }

    /// All but the method and protocol, with lists to select from in braces.
    pub fn describe(&self) -> String {
        let shown = |(name, values): (&str, String)| {
            if values.contains(' ') { format!("{name}={{{values}}}") } else { format!("{name}={values}") }
        };
        let spectrum = self.spectrum.map(|spectrum| spectrum.to_string()).unwrap_or_default();
        let general =
            [("seed", self.seed.to_string()), ("labels", self.labels.to_string()), ("spectrum", spectrum)];
        let columns = general.into_iter().chain(self.grid.columns()).filter(|(_, values)| !values.is_empty());
        columns.map(shown).chain([self.options()]).join(" ").trim_end().to_owned()
    }

    /// How resolved settings differ from the paper's repeats, grid and spectrum correction.
    pub(crate) fn note(&self, dataset: &Dataset) -> String {
        let size = ((self.repeats, self.folds) != (10, 10))
            .then(|| format!("{}×{} folds", self.repeats, self.folds));
        let columns = self.grid.columns().into_iter().zip(self.default_grid(dataset).columns());
        let grid = columns
            .filter(|(own, default)| own != default)
            .map(|((name, values), _)| format!("{name} {values}"));
        let spectrum = self.spectrum.filter(|&spectrum| spectrum != self.default_spectrum());
        size.into_iter().chain(grid).chain(spectrum.map(|spectrum| format!("spectrum {spectrum}"))).join("; ")
    }
}
