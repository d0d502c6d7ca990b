//! Carrying a whole plan out.

use wwls_report::records::{Manifest, Records};

use crate::visit::{Numbered, visit};
use crate::{Context, Plan, folds};

/// Runs everything. A job that fails is named in the manifest's `failures`, and the others finish.
pub fn run(context: &Context, plan: &Plan) -> Records {
    let (mut records, mut failures, mut resolved) = (Records::default(), Vec::new(), Vec::new());
    let (datasets, unusable) = visit(context, plan, |workload, jobs| {
        let outcomes = workload.outcomes(context, |_| true);
        for (task, Numbered { number, job, note }) in workload.tasks.iter().zip(jobs) {
            match &outcomes[&task.key] {
                Ok(known) if !(0..task.fold_count()).all(|fold| known.contains_key(&fold)) => {
                    failures.push(format!("{job}: not run to the end; {} folds are cached", known.len()));
                }
                Ok(known) => {
                    let own = (0..task.fold_count()).map(|fold| known[&fold].clone()).collect();
                    let (summary, folds) = folds::records(number, &job, note, own);
                    records.summary.push(summary);
                    records.folds.extend(folds);
                }
                Err(cause) => failures.push(format!("{job}: {cause}")),
            }
            resolved.push((number, job));
        }
    });
    failures.extend(unusable);
    records.summary.sort_by_key(|row| row.job);
    records.folds.sort_by_key(|fold| fold.job);
    resolved.sort_by_key(|&(number, _)| number);

    if let Some(runtime) = &plan.runtime {
        records.runtime = runtime.timings(context, plan, &mut failures);
    }
    if let Some(noise) = &plan.noise {
        records.noise = noise.curves(context, &mut failures);
    }
    records.manifest = Manifest { datasets, failures, ..plan.manifest(&resolved) };
    records
}
