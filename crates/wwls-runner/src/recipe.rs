//! Resolved settings, as the libraries take them.

use itertools::Itertools;
use serde::Serialize;
use wwls_gin::Architecture;
use wwls_metrics::Metric;
use wwls_report::records::Fold;
use wwls_svm::{Kernel, Learner, Protocol, Search, Trainer};

use crate::{Classifier, Method, Settings, plus};

/// All that decides a fold's outcome besides the data and the split, and so its key in the cache.
#[derive(Clone, Debug, Serialize)]
pub enum Recipe {
    /// The kernels' terms index `metrics`.
    Kernels {
        metrics: Vec<Metric>,
        search: Search,
    },
    Network {
        architectures: Vec<(usize, usize)>,
        epochs: usize,
    },
}

/// The values of a parameter, or one `None` if there is no such parameter.
fn each<T: Copy>(values: &[T]) -> Vec<Option<T>> {
    if values.is_empty() { vec![None] } else { values.iter().copied().map(Some).collect() }
}

impl Recipe {
    pub fn new(settings: &Settings) -> Self {
        let grid = &settings.grid;
        let (metrics, kernels) = match settings.method {
            Method::Gin => {
                let architectures =
                    grid.layers.iter().copied().cartesian_product(grid.width.iter().copied()).collect();
                return Self::Network { architectures, epochs: settings.epochs };
            }
            Method::WwlsPlus => plus::kernels(settings),
            _ => {
                let metrics = each(&grid.depth)
                    .into_iter()
                    .filter_map(|depth| settings.metric(depth.unwrap_or(0), true))
                    .collect_vec();
                // Nearest neighbours have no γ, but a term without one would be read as a similarity.
                let kernel = |((index, metric), gamma): ((usize, &Metric), Option<f64>)| {
                    Kernel::single(
                        index,
                        (!metric.is_kernel()).then(|| gamma.unwrap_or(1.0)),
                        metric.is_definite(),
                    )
                };
                let kernels =
                    metrics.iter().enumerate().cartesian_product(each(&grid.gamma)).map(kernel).collect();
                (metrics, kernels)
            }
        };
        let trainer = Trainer { spectrum: settings.spectrum.unwrap_or_default(), solver: settings.solver };
        let learner = match settings.classifier {
            Classifier::Svm => Learner::Svm { trainer, costs: grid.c.clone() },
            Classifier::Knn => Learner::Neighbours { counts: grid.k.clone() },
        };
        // The two readings of Experiment 3 score the same grid in each fold.
        let protocol = if settings.protocol == Protocol::BestSettingOnTest {
            Protocol::BestOnTest
        } else {
            settings.protocol
        };
        Self::Kernels { metrics, search: Search { kernels, learner, protocol, refit: settings.refit } }
    }

    /// The same recipe with its terms indexing `order`, which must hold all its metrics.
    pub fn indexing(&self, order: &[Metric]) -> Self {
        let mut recipe = self.clone();
        if let Self::Kernels { metrics, search } = &mut recipe {
            for term in search.kernels.iter_mut().flat_map(|kernel| &mut kernel.terms) {
                let metric = &metrics[term.matrix];
                term.matrix = order.iter().position(|other| other == metric).expect("the metric is there");
            }
            *metrics = order.to_vec();
        }
        recipe
    }

    pub fn metrics(&self) -> &[Metric] {
        match self {
            Self::Kernels { metrics, .. } => metrics,
            Self::Network { .. } => &[],
        }
    }
}

pub fn architecture((layers, width): (usize, usize)) -> Architecture {
    Architecture { layers, width }
}

/// A record with the parameters of setting number `setting`, and nothing else.
pub fn parameters(settings: &Settings, mut setting: usize) -> Fold {
    fn take<T: Copy>(setting: &mut usize, values: &[T]) -> Option<T> {
        let value = values.get(setting.checked_rem(values.len())?).copied();
        *setting /= values.len();
        value
    }
    let (grid, rest) = (&settings.grid, &mut setting);
    // From the parameter that varies fastest.
    Fold {
        width: take(rest, &grid.width),
        layers: take(rest, &grid.layers),
        k: take(rest, &grid.k),
        c: take(rest, &grid.c),
        gamma: take(rest, &grid.gamma),
        depth: take(rest, &grid.depth)
            .filter(|_| settings.method != Method::WwlsPlus || plus::selects_depth(settings)),
        ..Fold::default()
    }
}
