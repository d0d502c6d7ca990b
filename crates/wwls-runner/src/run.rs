//! Carrying a whole plan out.

use std::collections::BTreeMap;

use serde_json::json;
use wwls_report::records::{Fold, Manifest, Records, Summary};

use crate::earlier::Finished;
use crate::visit::{Numbered, visit};
use crate::workload::{Outcomes, Task};
use crate::{Context, Earlier, Plan, folds};

/// Runs everything. A job that fails is named in the manifest's `failures`, and the others finish.
pub fn run(context: &Context, plan: &Plan) -> Records {
    run_reusing(context, plan, &Earlier::default())
}

/// As [`run()`], but the jobs that `earlier` has finished are taken from it. The manifest gives their origin.
pub fn run_reusing(context: &Context, plan: &Plan, earlier: &Earlier) -> Records {
    let (mut results, mut failures, mut resolved, mut reused) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut classes = BTreeMap::new();
    let (datasets, unusable) = visit(context, plan, |mut workload, jobs| {
        let identity = workload.data.identity;
        classes.insert(jobs[0].job.dataset.clone(), identity.classes.clone());
        let mut pending = Vec::new();
        for (task, numbered) in std::mem::take(&mut workload.tasks).into_iter().zip(&jobs) {
            if let Some(finished) = earlier.find(identity, numbered) {
                results.push(finished.records(numbered));
                reused.push((numbered.number, finished));
            } else {
                workload.tasks.push(task);
                pending.push(numbered);
            }
        }
        let outcomes = workload.outcomes(context, |_| true);
        for (task, numbered) in workload.tasks.iter().zip(pending) {
            match computed(&outcomes, task, numbered) {
                Ok(records) => results.push(records),
                Err(cause) => failures.push(format!("{}: {cause}", numbered.job)),
            }
        }
        resolved.extend(jobs.into_iter().map(|Numbered { number, job, .. }| (number, job)));
    });
    Finished::announce(&*context.observer, &reused);
    failures.extend(unusable);
    results.sort_by_key(|(summary, _)| summary.job);
    resolved.sort_by_key(|&(number, _)| number);
    let (summary, folds): (Vec<_>, Vec<_>) = results.into_iter().unzip();

    let runtime =
        plan.runtime.iter().flat_map(|runtime| runtime.timings(context, plan, &mut failures)).collect();
    let noise = plan.noise.iter().flat_map(|noise| noise.curves(context, &mut failures)).collect();
    let mut manifest = Manifest { datasets, failures, ..plan.manifest(&resolved) };
    manifest.config["classes"] = json!(classes);
    for (number, finished) in reused {
        let position = resolved.partition_point(|&(other, _)| other < number);
        manifest.config["jobs"][position]["origin"] = json!(finished.origin);
    }
    Records { manifest, summary, folds: folds.concat(), runtime, noise }
}

fn computed(outcomes: &Outcomes, task: &Task, numbered: &Numbered) -> Result<(Summary, Vec<Fold>), String> {
    let known = outcomes[&task.key].as_ref()?;
    let own: Option<_> = (0..task.fold_count()).map(|fold| known.get(&fold).cloned()).collect();
    let own = own.ok_or_else(|| format!("not run to the end; {} folds are cached", known.len()))?;
    Ok(folds::records(numbered.number, &numbered.job, numbered.note.clone(), own))
}
