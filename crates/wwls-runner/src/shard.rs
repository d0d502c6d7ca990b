//! One share of a plan, for one of many processes.

use std::str::FromStr;

use itertools::Itertools;
use wwls_metrics::Pairwise;

use crate::cache::Key;
use crate::visit::{Numbered, visit};
use crate::workload::Task;
use crate::{Context, Error, Plan, Result, matrices};

/// Share `index` of `count`, from 0.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let numbers =
            text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        let valid = numbers.filter(|(index, count)| index < count);
        valid
            .map(|(index, count)| Self { index, count })
            .ok_or("expected I/N with I from 0 to N − 1, such as 0/4")
    }
}

impl Shard {
    /// Parts are dealt out in turn, from a shard that depends on what they are parts of.
    fn owns(self, whole: &Key, part: usize) -> bool {
        (whole.number() + part) % self.count == self.index
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Stage {
    Matrices,
    Folds,
}

/// Does one share of the work into the cache, and returns what failed.
///
/// Without a stage, that is its blocks of every matrix, and then its folds wherever the other shards have
/// completed the matrices too.
pub fn run_shard(context: &Context, plan: &Plan, shard: Shard, stage: Option<Stage>) -> Result<Vec<String>> {
    if context.cache.is_none() {
        return Err(Error::Settings(
            "a shard leaves its work in the cache, so it cannot run without one".into(),
        ));
    }
    let (mut failures, mut waiting) = (Vec::new(), 0);
    let (_, unusable) = visit(context, plan, |workload, jobs| {
        let (dataset, mut complete) = (&workload.data.dataset, true);
        for metric in workload.metrics().iter().filter(|_| stage != Some(Stage::Folds)) {
            let (key, blocks) = (
                matrices::key(&workload.data.fingerprint, metric),
                0..Pairwise::block_count(dataset.graphs.len()),
            );
            let own = blocks.clone().filter(|&block| shard.owns(&key, block)).collect_vec();
            let needed =
                matrices::bytes_to_compute(dataset, metric, (8 * own.len() * dataset.graphs.len()) as u64);
            if let Err(cause) =
                context.require_memory(needed).and_then(|()| context.blocks(dataset, metric, &key, &own))
            {
                failures.push(format!("{}: {} matrix: {cause}", dataset.name, jobs[0].job.settings.method));
            }
            complete &= blocks.into_iter().all(|block| context.is_cached(&key, block));
        }
        if stage != Some(Stage::Matrices) && complete {
            let outcomes = workload.outcomes(context, |fold| shard.owns(&workload.tasks[0].key, fold));
            let failure = |(task, numbered): (&Task, &Numbered)| {
                Some(format!("{}: {}", numbered.job, outcomes[&task.key].as_ref().err()?))
            };
            failures.extend(workload.tasks.iter().zip(&jobs).filter_map(failure));
        } else if stage.is_none() {
            waiting += jobs.len();
        }
    });
    if waiting > 0 {
        context.observer.note(&format!(
            "{waiting} job(s) wait for other shards' blocks; run this shard again after them, or \
             leave its folds to the plain run"
        ));
    }
    failures.extend(unusable);
    failures.extend(context.cache_failure.lock().expect("no holder of the lock panics").clone());
    Ok(failures)
}
