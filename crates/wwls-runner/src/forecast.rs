//! A plan on paper: what it would take, and what is done already.

use wwls_metrics::Pairwise;

use crate::visit::{Numbered, visit};
use crate::{Context, Job, Plan, matrices};

/// What a job would take. Counts are (cached, all).
#[derive(Clone, Debug)]
pub struct Forecast {
    pub job: Job,
    pub blocks: (usize, usize),
    pub folds: (usize, usize),
    /// Peak memory, shared with the jobs that run together with it.
    pub bytes: u64,
}

/// Loads the datasets but computes nothing. Also returns the jobs whose dataset cannot be used.
pub fn dry_run(context: &Context, plan: &Plan) -> (Vec<Forecast>, Vec<String>) {
    let mut forecasts = Vec::new();
    let (_, failures) = visit(context, plan, |workload, jobs| {
        let (bytes, blocks) = (workload.bytes(), Pairwise::block_count(workload.data.dataset.graphs.len()));
        let cached = |key, parts| (0..parts).filter(|&part| context.is_cached(&key, part)).count();
        for (task, Numbered { job, .. }) in workload.tasks.iter().zip(jobs) {
            let metrics = task.recipe.metrics();
            let known = metrics
                .iter()
                .map(|metric| cached(matrices::key(&workload.data.fingerprint, metric), blocks))
                .sum();
            let folds = (cached(task.key.clone(), task.fold_count()), task.fold_count());
            forecasts.push(Forecast { job, blocks: (known, blocks * metrics.len()), folds, bytes });
        }
    });
    (forecasts, failures)
}
