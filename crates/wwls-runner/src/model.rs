//! A trained classifier in one file, with the graphs that new ones are compared to.

use std::path::Path;

use itertools::Itertools;
use ndarray::Array2;
use serde::{Deserialize, Serialize};
use wwls_graph::{Dataset, Error as InputError, Graph, ReadOptions, Vocabulary, files};
use wwls_metrics::Metric;
use wwls_report::records::read_versioned_json;
use wwls_svm::{Kernel, KreinSvm, Learner, Matrices, Spectra, Split};

use crate::recipe::{self, Recipe};
use crate::{Context, Error, Result, Settings, folds, workload};

const FORMAT: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Model {
    format: u32,
    /// The name of the training set.
    pub dataset: String,
    pub settings: Settings,
    /// The chosen parameters, for people to read.
    pub parameters: String,
    pub classes: Vec<String>,
    /// The attribute names that the training files were read with.
    read: ReadOptions,
    metrics: Vec<Metric>,
    /// Its terms index `metrics`, and its scales are fitted.
    kernel: Kernel,
    svm: KreinSvm,
    node_labels: Vec<String>,
    edge_labels: Vec<String>,
    graphs: Vec<StoredGraph>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct StoredGraph {
    labels: Vec<u32>,
    edges: Vec<(u32, u32)>,
    edge_labels: Vec<u32>,
    attributes: Vec<f64>,
}

pub struct Predictions {
    /// Each graph's number in its files.
    pub numbers: Vec<usize>,
    /// Each graph's file, if it has one to itself.
    pub files: Vec<String>,
    pub classes: Vec<String>,
    /// The two classes of each column of `decisions`. A positive value favours the first.
    pub pairs: Vec<(String, String)>,
    pub decisions: Array2<f64>,
}

impl StoredGraph {
    fn new(graph: &Graph) -> Self {
        Self {
            labels: graph.labels().to_vec(),
            edges: graph.edges().collect(),
            edge_labels: graph.edges().filter_map(|(a, b)| graph.edge_label(a, b)).collect(),
            attributes: graph.attributes().to_vec(),
        }
    }

    fn is_valid(&self, model: &Model) -> bool {
        let below = |labels: &[u32], count: usize| labels.iter().all(|&label| (label as usize) < count);
        !self.labels.is_empty()
            && below(&self.labels, model.node_labels.len().max(1))
            && below(&self.edge_labels, model.edge_labels.len())
            && self.edges.is_sorted()
            && self.edges.iter().all(|&(a, b)| a < b && (b as usize) < self.labels.len())
            && [0, self.edges.len()].contains(&self.edge_labels.len())
            && self.attributes.len().is_multiple_of(self.labels.len())
    }

    fn graph(&self) -> Graph {
        let graph = Graph::new(self.labels.len(), &self.edges)
            .with_labels(self.labels.clone())
            .with_attributes(self.attributes.clone());
        if self.edge_labels.is_empty() {
            return graph;
        }
        graph.with_edge_labels(|a, b| self.edge_labels[self.edges.partition_point(|&edge| edge < (a, b))])
    }
}

impl Model {
    /// Selects parameters within `dataset` under the protocol of `settings`, then trains on all of it.
    pub fn train(context: &Context, dataset: &Dataset, settings: &Settings) -> Result<Self> {
        settings.check()?;
        let (settings, classes) = (settings.resolved(dataset), dataset.classes()?);
        folds::check_classes(context, &dataset.name, &classes, 0)?;
        let unsupported =
            || Error::Settings("a model is an SVM; gin and knn can be evaluated but not saved".into());
        let Recipe::Kernels { metrics, search } = Recipe::new(&settings) else { return Err(unsupported()) };
        if settings.protocol.sees().is_some() {
            return Err(Error::Settings(
                "training has no test set; use the holdout or nested protocol".into(),
            ));
        }
        let (labelled, count) = (dataset.labelled(settings.labels), dataset.graphs.len());
        context.require_memory(
            workload::training_bytes(count, &search) + 8 * (count * count * metrics.len()) as u64,
        )?;
        let stored: Vec<_> =
            metrics.iter().map(|metric| context.matrix(&labelled, metric)).collect::<Result<_>>()?;
        let (matrices, all) =
            (Matrices::new(stored.iter().map(Array2::view))?, Split::whole(count, settings.seed));

        let select = || search.select(&matrices, &classes.of_graph, &all, &mut Spectra::default());
        let choice = context.during(&format!("{}: selecting parameters", dataset.name), select)?;
        let (mut kernel, Learner::Svm { trainer, costs }) = search.setting(choice.setting, &matrices, &all)
        else {
            return Err(unsupported());
        };
        let svm = trainer
            .fit(&matrices, &kernel, &all.train, &classes.of_graph, &costs, &mut Spectra::default())?
            .remove(0);
        let metrics = kernel
            .terms
            .iter_mut()
            .enumerate()
            .map(|(index, term)| metrics[std::mem::replace(&mut term.matrix, index)])
            .collect();
        let chosen = recipe::parameters(&settings, choice.setting);
        let parameters =
            [("depth", chosen.depth.map(|depth| depth as f64)), ("gamma", chosen.gamma), ("c", chosen.c)];
        Ok(Self {
            format: FORMAT,
            dataset: dataset.name.clone(),
            parameters: parameters
                .iter()
                .filter_map(|(name, value)| Some(format!("{name} {}", (*value)?)))
                .join(", "),
            classes: classes.names,
            read: settings.read_options(&context.read),
            settings,
            metrics,
            kernel,
            svm,
            node_labels: dataset.node_labels.names().to_vec(),
            edge_labels: dataset.edge_labels.names().to_vec(),
            graphs: dataset.graphs.iter().map(StoredGraph::new).collect(),
        })
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        Ok(files::write(path, &serde_json::to_vec(self).expect("a model is plain data"))?)
    }

    pub fn load(path: &Path) -> Result<Self> {
        let model: Self = read_versioned_json(path, FORMAT)?;
        let Self { svm, classes, graphs, metrics, kernel, .. } = &model;
        let is_whole = !graphs.is_empty()
            && !metrics.is_empty()
            && graphs.iter().all(|graph| graph.is_valid(&model))
            && model.node_labels.iter().all_unique()
            && model.edge_labels.iter().all_unique()
            && kernel.terms.iter().all(|term| term.matrix < metrics.len())
            && !classes.is_empty()
            && svm.classes.iter().copied().eq(0..classes.len())
            && svm.machines.iter().map(|machine| machine.pair).eq((0..classes.len()).tuple_combinations())
            && svm
                .machines
                .iter()
                .flat_map(|machine| &machine.support)
                .all(|&(position, _)| position < graphs.len());
        if is_whole {
            Ok(model)
        } else {
            Err(InputError::file(path, "the model is damaged: its parts do not fit together").into())
        }
    }

    /// Classifies `dataset`, a name or a path. Attribute names that `context` lacks are those of training.
    pub fn predict(&self, context: &Context, dataset: &str) -> Result<Predictions> {
        let given = context.read.clone();
        let options = ReadOptions {
            node_label: given.node_label.or(self.read.node_label.clone()),
            edge_label: given.edge_label.or(self.read.edge_label.clone()),
            node_attributes: if given.node_attributes.is_empty() {
                self.read.node_attributes.clone()
            } else {
                given.node_attributes
            },
            class: None,
            ..self.read.clone()
        };
        let new = context.load_with(dataset, &options)?;
        let training = Dataset {
            node_labels: self.node_labels.iter().collect::<Vocabulary>(),
            edge_labels: self.edge_labels.iter().collect::<Vocabulary>(),
            ..Dataset::new(&self.dataset, self.graphs.iter().map(StoredGraph::graph).collect())
        };
        // Colouring both sets together gives unseen labels and colours their own identities.
        let (both, known) = (training.followed_by(&new, self.settings.labels)?, self.graphs.len());
        let rectangles: Vec<_> = self
            .metrics
            .iter()
            .map(|metric| context.rectangle(&both, known, metric))
            .collect::<Result<_>>()?;
        let matrices = Matrices::new(rectangles.iter().map(Array2::t))?;
        let decisions = self.svm.decide(
            &matrices,
            &self.kernel,
            &(0..known).collect_vec(),
            &(0..new.graphs.len()).collect_vec(),
        );
        let name = |class: usize| self.classes[class].clone();
        Ok(Predictions {
            numbers: new.numbers,
            files: new.files,
            classes: decisions.rows().into_iter().map(|row| name(self.svm.vote(row))).collect(),
            pairs: self
                .svm
                .machines
                .iter()
                .map(|machine| (name(machine.pair.0), name(machine.pair.1)))
                .collect(),
            decisions,
        })
    }
}
