//! Jobs grouped so that shared work is done once: a matrix for all its jobs, a decomposition for all of a fold's.

use std::collections::HashMap;

use itertools::Itertools;
use ndarray::Array2;
use rayon::prelude::*;
use sha2::{Digest, Sha256};
use wwls_gin::{BATCH_GRAPHS, Examples};
use wwls_graph::{Classes, Dataset};
use wwls_metrics::Metric;
use wwls_svm::{Learner, Matrices, Outcome, Search, Spectra, Spectrum};

use crate::cache::{Key, Kind};
use crate::recipe::Recipe;
use crate::{Context, Result, Settings, folds, matrices};

/// The decompositions that one thread keeps for the other jobs of its fold.
const SPECTRA_BYTES: usize = 256 << 20;

/// The SHA-256 of a dataset's graphs as they were loaded, and that of its classes.
pub struct Identity {
    pub graphs: String,
    pub classes: String,
}

impl Identity {
    pub fn new(dataset: &Dataset, classes: &Classes) -> Self {
        let classes = Sha256::digest(classes.of_graph.iter().join(" "));
        Self { graphs: dataset.fingerprint(), classes: format!("{classes:x}") }
    }
}

/// A dataset as some jobs see it.
pub struct Data<'a> {
    /// With the labels that the jobs ask for, which `fingerprint` covers.
    pub dataset: Dataset,
    pub fingerprint: String,
    pub classes: &'a Classes,
    pub identity: &'a Identity,
}

/// Computes the folds of one job, or of several that differ only in name or repeats.
pub struct Task {
    pub settings: Settings,
    pub recipe: Recipe,
    pub key: Key,
}

impl Task {
    pub fn new(data: &Data, settings: &Settings) -> Self {
        let recipe = Recipe::new(settings);
        let key = Key::new(
            Kind::Folds,
            &(&data.fingerprint, &data.classes.of_graph, settings.seed, settings.folds, &recipe),
        );
        Self { settings: settings.clone(), recipe, key }
    }

    pub fn fold_count(&self) -> usize {
        self.settings.repeats * self.settings.folds
    }
}

/// Tasks of one method on one view of a dataset. Their matrices are in memory together.
pub struct Workload<'a> {
    pub data: &'a Data<'a>,
    pub tasks: Vec<Task>,
}

/// By key and fold number.
pub type Outcomes = HashMap<Key, std::result::Result<HashMap<usize, Outcome>, String>>;

/// Roughly the memory that all the threads need to train on `items` items.
pub fn training_bytes(items: usize, search: &Search) -> u64 {
    let squares = match &search.learner {
        Learner::Neighbours { .. } => 0,
        Learner::Svm { trainer, .. }
            if trainer.spectrum == Spectrum::None || search.kernels.iter().all(|kernel| kernel.definite) =>
        {
            2
        }
        Learner::Svm { .. } => 4,
    };
    squares * 8 * (items as u64).pow(2) * rayon::current_num_threads() as u64
}

fn metrics_of<'t>(tasks: impl Iterator<Item = &'t Task>) -> Vec<Metric> {
    let mut metrics = Vec::new();
    for metric in tasks.flat_map(|task| task.recipe.metrics()) {
        if !metrics.contains(metric) {
            metrics.push(*metric);
        }
    }
    metrics
}

impl Workload<'_> {
    pub fn metrics(&self) -> Vec<Metric> {
        metrics_of(self.tasks.iter())
    }

    /// Roughly the peak memory.
    pub fn bytes(&self) -> u64 {
        let (dataset, metrics) = (&self.data.dataset, self.metrics());
        let (values, statistics) = ((dataset.graphs.len() as u64).pow(2), dataset.statistics());
        let training = self.tasks.iter().map(|task| match &task.recipe {
            Recipe::Kernels { search, .. } => training_bytes(statistics.graphs, search),
            Recipe::Network { architectures, .. } => {
                let batch_nodes: usize =
                    dataset.graphs.iter().map(|graph| graph.node_count()).k_largest(BATCH_GRAPHS).sum();
                let units =
                    architectures.iter().map(|(layers, width)| (layers + 1) * width).max().unwrap_or(0);
                (16 * batch_nodes * units * rayon::current_num_threads()) as u64
            }
        });
        let computing =
            metrics.iter().map(|metric| matrices::bytes_to_compute(dataset, metric, values) - 8 * values);
        let graphs = (8 * statistics.edges + 12 * statistics.nodes) as u64;
        graphs + 8 * values * metrics.len() as u64 + training.chain(computing).max().unwrap_or(0)
    }

    /// The outcomes of the folds that `wanted` accepts, from the cache or computed into it.
    pub fn outcomes(&self, context: &Context, wanted: impl Fn(usize) -> bool) -> Outcomes {
        let mut outcomes = Outcomes::new();
        let mut missing: Vec<(usize, &Task)> = Vec::new();
        let longest_first = self.tasks.iter().sorted_by_key(|task| std::cmp::Reverse(task.fold_count()));
        for task in longest_first.unique_by(|task| &task.key) {
            let mut known = HashMap::new();
            for number in (0..task.fold_count()).filter(|&number| wanted(number)) {
                match context.recall(&task.key, number).and_then(|bytes| serde_json::from_slice(&bytes).ok())
                {
                    Some(outcome) => drop(known.insert(number, outcome)),
                    None => missing.push((number, task)),
                }
            }
            outcomes.insert(task.key.clone(), Ok(known));
        }
        if missing.is_empty() || context.cached_only {
            return outcomes;
        } else if let Err(error) = context.require_memory(self.bytes()) {
            outcomes.extend(missing.iter().map(|(_, task)| (task.key.clone(), Err(error.to_string()))));
            return outcomes;
        }

        let mut stored = Vec::new();
        for metric in metrics_of(missing.iter().map(|&(_, task)| task)) {
            match context.matrix_of(&self.data.dataset, &self.data.fingerprint, &metric) {
                Ok(matrix) => stored.push((metric, matrix)),
                Err(error) => {
                    let failed = missing.extract_if(.., |(_, task)| task.recipe.metrics().contains(&metric));
                    outcomes.extend(failed.map(|(_, task)| (task.key.clone(), Err(error.to_string()))));
                }
            }
        }
        for (task, number, result) in self.compute(context, missing, &stored) {
            match (result, outcomes.get_mut(&task.key)) {
                (Ok(outcome), Some(Ok(known))) => drop(known.insert(number, outcome)),
                (Err(error), Some(entry @ Ok(_))) => *entry = Err(error.to_string()),
                _ => {}
            }
        }
        outcomes
    }

    fn compute<'t>(
        &self,
        context: &Context,
        mut missing: Vec<(usize, &'t Task)>,
        stored: &[(Metric, Array2<f64>)],
    ) -> Vec<(&'t Task, usize, Result<Outcome>)> {
        let (dataset, classes) = (&self.data.dataset, &self.data.classes.of_graph);
        let matrices = Matrices::new(stored.iter().map(|(_, matrix)| matrix.view()))
            .expect("a dataset's matrices are finite and of one shape");
        let order = stored.iter().map(|&(metric, _)| metric).collect_vec();
        let tasks = missing.iter().map(|&(_, task)| task).unique_by(|task| &task.key);
        let recipes: HashMap<_, _> = tasks.map(|task| (&task.key, task.recipe.indexing(&order))).collect();
        let evaluate = |number: usize, task: &Task, spectra: &mut Spectra| -> Result<Outcome> {
            let split = folds::split(classes, &task.settings, number)?;
            let outcome = match &recipes[&task.key] {
                Recipe::Network { architectures, epochs } => folds::evaluate_network(
                    Examples { graphs: &dataset.graphs, classes },
                    architectures,
                    *epochs,
                    &split,
                ),
                Recipe::Kernels { search, .. } => search.evaluate(&matrices, classes, &split, spectra)?,
            };
            context.remember(&task.key, number, || serde_json::json!(outcome).to_string().into_bytes());
            Ok(outcome)
        };
        let split_of = |&(number, task): &(usize, &Task)| (number, task.settings.seed, task.settings.folds);
        missing.sort_by_key(split_of);
        let share = 1.0 / missing.len() as f64;
        let one_split = |parts: &[(usize, &'t Task)]| {
            let mut spectra = Spectra::with_budget(if parts.len() > 1 { SPECTRA_BYTES } else { 0 });
            let results =
                parts.iter().map(|&(number, task)| (task, number, evaluate(number, task, &mut spectra)));
            results.inspect(|_| context.observer.advance(share)).collect_vec()
        };
        // Threads take the splits in order, so an interrupted run leaves whole repeats behind.
        let splits = missing.chunk_by(|a, b| split_of(a) == split_of(b)).par_bridge();
        let task = format!("{}: {} folds", dataset.name, self.tasks[0].settings.method);
        let mut results: Vec<_> = context.during(&task, || splits.flat_map_iter(one_split).collect());
        results.sort_by_key(|&(_, number, _)| number);
        results
    }
}
