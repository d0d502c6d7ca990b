//! Going through a plan one dataset at a time, with its jobs resolved and grouped.

use itertools::Itertools;
use wwls_graph::{Classes, Dataset};
use wwls_report::records::DatasetRecord;

use crate::workload::{Data, Identity, Task, Workload};
use crate::{Context, Job, Plan, Result, folds};

/// A job with its settings resolved and its dataset named, and its place in the plan from 1.
pub struct Numbered {
    pub number: usize,
    pub job: Job,
    pub note: String,
}

impl Numbered {
    fn new(number: usize, job: &Job, dataset: &Dataset) -> Self {
        let settings = job.settings.resolved(dataset);
        let note = settings.note(dataset);
        Self { number, note, job: Job { dataset: dataset.name.clone(), settings, ..job.clone() } }
    }
}

/// Visits each workload, whose tasks match the jobs one for one. Returns the datasets, and the jobs
/// whose dataset could not be used.
pub fn visit(
    context: &Context,
    plan: &Plan,
    mut visitor: impl FnMut(Workload, Vec<Numbered>),
) -> (Vec<DatasetRecord>, Vec<String>) {
    let (mut records, mut failures) = (Vec::new(), Vec::new());
    let source_of = |job: &Job| (job.dataset.clone(), job.settings.read_options(&context.read));
    for source in plan.jobs.iter().map(source_of).unique() {
        let jobs = (1..).zip(&plan.jobs).filter(|(_, job)| source_of(job) == source).collect_vec();
        match load(context, plan, &jobs) {
            Ok((dataset, classes)) => {
                let identity = Identity::new(&dataset, &classes);
                let (fingerprint, statistics) = (identity.graphs.clone(), dataset.statistics());
                records.push(DatasetRecord { name: dataset.name.clone(), fingerprint, statistics });
                visit_dataset(&dataset, &classes, &identity, &jobs, &mut visitor);
            }
            Err(error) => failures.push(format!("{} job(s) on {}: {error}", jobs.len(), source.0)),
        }
    }
    (records.into_iter().unique_by(|record| record.name.clone()).collect(), failures)
}

/// Loads the dataset that `jobs` share.
fn load(context: &Context, plan: &Plan, jobs: &[(usize, &Job)]) -> Result<(Dataset, Classes)> {
    let Job { dataset: source, settings, .. } = jobs[0].1;
    let dataset = Dataset { name: plan.name_of(source), ..context.load(source, settings)? };
    let most_folds = jobs.iter().map(|(_, job)| job.settings.folds).max().unwrap_or(0);
    let classes = dataset.classes()?;
    folds::check_classes(context, &dataset.name, &classes, most_folds)?;
    Ok((dataset, classes))
}

fn visit_dataset(
    dataset: &Dataset,
    classes: &Classes,
    identity: &Identity,
    jobs: &[(usize, &Job)],
    visitor: &mut impl FnMut(Workload, Vec<Numbered>),
) {
    let resolved = jobs.iter().map(|&(number, job)| Numbered::new(number, job, dataset));
    // Sweeping a setting that a method ignores gives it the same job several times.
    let mut jobs = resolved.unique_by(|each| serde_json::json!(each.job).to_string()).collect_vec();
    let kind = |each: &Numbered| (each.job.settings.labels, each.job.settings.method);
    while let Some(first @ (labels, _)) = jobs.first().map(kind) {
        let group = jobs.extract_if(.., |other| kind(other) == first).collect_vec();
        let dataset = dataset.labelled(labels);
        let data = Data { fingerprint: dataset.fingerprint(), dataset, classes, identity };
        let tasks = group.iter().map(|each| Task::new(&data, &each.job.settings)).collect();
        visitor(Workload { data: &data, tasks }, group);
    }
}
