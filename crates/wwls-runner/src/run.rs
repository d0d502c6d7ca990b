//! Carrying a plan out: whole, as one shard, or only on paper.

use std::str::FromStr;
use std::time::Instant;

use itertools::Itertools;
use wwls_metrics::Pairwise;
use wwls_report::records::{DatasetRecord, Manifest, Records, Timing};

use crate::config::Runtime;
use crate::workload::{Data, Task, Workload};
use crate::{Context, Error, Job, Plan, Result, Settings, folds, matrices};

/// A job with its settings resolved and its dataset named, and its place in the plan from 1.
struct Numbered {
    number: usize,
    job: Job,
    note: String,
}

fn describe(Job { experiment, dataset, settings }: &Job) -> String {
    format!("{experiment}: {dataset} {} {} ({})", settings.method, settings.protocol, settings.describe())
}

/// Loads one dataset at a time and visits its workloads, whose tasks match the jobs one for one.
/// Returns the datasets, and the jobs whose dataset could not be used.
fn visit(
    context: &Context,
    plan: &Plan,
    mut visitor: impl FnMut(&Workload, Vec<Numbered>),
) -> (Vec<DatasetRecord>, Vec<String>) {
    let (mut datasets, mut failures) = (Vec::<DatasetRecord>::new(), Vec::new());
    let source = |job: &Job| (job.dataset.clone(), job.settings.read_options(&context.read));
    for (name, options) in plan.jobs.iter().map(source).unique() {
        let jobs = (1..)
            .zip(&plan.jobs)
            .filter(|(_, job)| source(job) == (name.clone(), options.clone()))
            .collect_vec();
        let loaded = context.load_with(&name, &options).and_then(|mut dataset| {
            dataset.name = plan.name_of(&name);
            let classes = dataset.classes()?;
            folds::check_classes(
                context,
                &dataset.name,
                &classes,
                jobs.iter().map(|(_, job)| job.settings.folds).max().unwrap_or(0),
            )?;
            Ok((dataset, classes))
        });
        let (dataset, classes) = match loaded {
            Ok(loaded) => loaded,
            Err(error) => {
                failures.push(format!("{} job(s) on {name}: {error}", jobs.len()));
                continue;
            }
        };
        if datasets.iter().all(|known| known.name != dataset.name) {
            datasets.push(DatasetRecord {
                name: dataset.name.clone(),
                fingerprint: dataset.fingerprint(),
                statistics: dataset.statistics(),
            });
        }
        let resolve = |&(number, job): &(usize, &Job)| {
            let settings = job.settings.resolved(&dataset);
            Numbered {
                number,
                note: settings.note(&dataset),
                job: Job { dataset: dataset.name.clone(), settings, ..job.clone() },
            }
        };
        // Sweeping a setting that a method ignores gives it the same job several times.
        let mut jobs = jobs
            .iter()
            .map(resolve)
            .unique_by(|numbered| serde_json::json!(numbered.job).to_string())
            .collect_vec();
        while let Some((labels, method)) =
            jobs.first().map(|first| (first.job.settings.labels, first.job.settings.method))
        {
            let group = jobs
                .extract_if(.., |other| {
                    (other.job.settings.labels, other.job.settings.method) == (labels, method)
                })
                .collect_vec();
            let labelled = dataset.labelled(labels);
            let data =
                Data { fingerprint: labelled.fingerprint(), dataset: labelled, classes: classes.clone() };
            visitor(
                &Workload {
                    tasks: group.iter().map(|numbered| Task::new(&data, &numbered.job.settings)).collect(),
                    data: &data,
                },
                group,
            );
        }
    }
    (datasets, failures)
}

/// Runs everything. A job that fails is named in the manifest's `failures`, and the others finish.
pub fn run(context: &Context, plan: &Plan) -> Records {
    let (mut records, mut failures, mut resolved) = (Records::default(), Vec::new(), Vec::new());
    let (datasets, unusable) = visit(context, plan, |workload, jobs| {
        let outcomes = workload.outcomes(context, |_| true);
        for (task, Numbered { number, job, note }) in workload.tasks.iter().zip(jobs) {
            match &outcomes[&task.key] {
                Ok(known) => {
                    let (summary, folds) = folds::records(
                        number,
                        &job,
                        note,
                        (0..task.fold_count()).map(|fold| known[&fold].clone()).collect(),
                    );
                    records.summary.push(summary);
                    records.folds.extend(folds);
                }
                Err(cause) => failures.push(format!("{}: {cause}", describe(&job))),
            }
            resolved.push((number, job));
        }
    });
    failures.extend(unusable);
    records.summary.sort_by_key(|row| row.job);
    records.folds.sort_by_key(|fold| fold.job);
    resolved.sort_by_key(|&(number, _)| number);

    for (runtime, dataset) in plan
        .runtime
        .iter()
        .flat_map(|runtime| runtime.datasets.0.iter().map(move |dataset| (runtime, dataset)))
    {
        match time(context, runtime, dataset, plan.name_of(dataset)) {
            Ok(timings) => records.runtime.extend(timings),
            Err(cause) => failures.push(format!("runtime: {dataset}: {cause}")),
        }
    }
    if let Some(noise) = &plan.noise {
        records.noise = noise.curves(context, &mut failures);
    }
    records.manifest = Manifest { datasets, failures, ..plan.manifest(&resolved) };
    records
}

/// From loaded graphs to the whole matrix, without the cache: the median of three runs.
fn time(context: &Context, runtime: &Runtime, source: &str, name: String) -> Result<Vec<Timing>> {
    let dataset = context.load(source, &Settings::default())?;
    let mut timings = Vec::new();
    for &method in &runtime.methods.0 {
        let settings = Settings { method, ..Settings::default() }.resolved(&dataset);
        let depth = runtime.depth.or(settings.grid.depth.first().copied()).unwrap_or(0);
        let (metric, labelled) = (
            settings.metric(depth, true).expect("the config was checked"),
            dataset.labelled(settings.labels),
        );
        context.require_memory(matrices::bytes_to_compute(
            &labelled,
            &metric,
            (labelled.graphs.len() as u64).pow(2),
        ))?;
        let once = |_| {
            let start = Instant::now();
            Pairwise::new(&labelled.graphs, &metric)?.matrix()?;
            Ok(start.elapsed())
        };
        let mut times = context
            .during(&format!("{name}: timing {method}"), || (0..3).map(once).collect::<Result<Vec<_>>>())?;
        times.sort();
        let (threads, seconds) = (rayon::current_num_threads(), times[1].as_micros() as f64 / 1e6);
        timings.push(Timing { dataset: name.clone(), method: method.to_string(), depth, threads, seconds });
    }
    Ok(timings)
}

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
    fn owns(self, whole: &crate::cache::Key, part: usize) -> bool {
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
                context.require_memory(needed).and_then(|()| context.blocks(dataset, metric, &own))
            {
                failures.push(format!("{}: {} matrix: {cause}", dataset.name, jobs[0].job.settings.method));
            }
            complete &= blocks.into_iter().all(|block| context.is_cached(&key, block));
        }
        if stage != Some(Stage::Matrices) && complete {
            let outcomes = workload.outcomes(context, |fold| shard.owns(&workload.tasks[0].key, fold));
            let failure = |(task, numbered): (&Task, &Numbered)| {
                Some(format!("{}: {}", describe(&numbered.job), outcomes[&task.key].as_ref().err()?))
            };
            failures.extend(workload.tasks.iter().zip(&jobs).filter_map(failure));
        } else if stage.is_none() {
            waiting += jobs.len();
        }
    });
    if waiting > 0 {
        context.observer.note(&format!("{waiting} job(s) wait for other shards' blocks; run this shard again after them, or leave its folds to the plain run"));
    }
    failures.extend(unusable);
    failures.extend(context.cache_failure.lock().expect("no holder of the lock panics").clone());
    Ok(failures)
}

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
