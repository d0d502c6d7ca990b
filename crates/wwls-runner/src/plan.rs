//! What a config resolves to.

use std::fmt;
use std::path::Path;

use itertools::Itertools;
use serde::Serialize;
use serde_json::json;
use wwls_graph::catalogue;
use wwls_report::records::{FORMAT, Manifest};

use crate::Settings;
use crate::noise::NoiseSettings;
use crate::runtime::Runtime;

/// One row of results.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Job {
    pub experiment: String,
    /// A name or a path.
    pub dataset: String,
    pub settings: Settings,
}

impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { experiment, dataset, settings } = self;
        write!(
            f,
            "{experiment}: {dataset} {} {} ({})",
            settings.method,
            settings.protocol,
            settings.describe()
        )
    }
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub title: String,
    pub seed: u64,
    pub jobs: Vec<Job>,
    pub(crate) noise: Option<NoiseSettings>,
    pub(crate) runtime: Option<Runtime>,
}

impl Plan {
    pub fn new(title: String, seed: u64, jobs: Vec<Job>) -> Self {
        Self { title, seed, jobs, noise: None, runtime: None }
    }

    /// Drops what is not about one of `datasets`, or not by one of `methods`. An empty list keeps all.
    pub fn restrict(&mut self, datasets: &[String], methods: &[crate::Method]) {
        let wanted = |dataset: &String| {
            datasets.is_empty() || datasets.iter().any(|other| short_name(other) == short_name(dataset))
        };
        self.jobs.retain(|job| {
            wanted(&job.dataset) && (methods.is_empty() || methods.contains(&job.settings.method))
        });
        self.runtime.iter_mut().for_each(|runtime| runtime.datasets.0.retain(wanted));
    }

    /// The names of what the plan runs besides its jobs.
    pub fn uncached_parts(&self) -> impl Iterator<Item = &'static str> + use<> {
        [self.noise.as_ref().map(|_| "noise"), self.runtime.as_ref().map(|_| "runtime")].into_iter().flatten()
    }

    /// Drops everything but the accuracies.
    pub fn accuracies_only(self) -> Self {
        Self { noise: None, runtime: None, ..self }
    }

    /// A manifest without datasets or failures, given the resolved jobs by number.
    pub(crate) fn manifest(&self, jobs: &[(usize, Job)]) -> Manifest {
        let entry = |(number, job): &(usize, Job)| {
            json!({
                "job": number,
                "experiment": job.experiment,
                "dataset": job.dataset,
                "settings": job.settings,
            })
        };
        Manifest {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").into(),
            title: self.title.clone(),
            seed: self.seed,
            machine: crate::context::machine(),
            config: json!({ "jobs": jobs.iter().map(entry).collect_vec(), "noise": self.noise, "runtime": self.runtime }),
            ..Manifest::default()
        }
    }

    /// What results call `dataset`: its short name, unless another dataset of the plan has the same.
    pub(crate) fn name_of(&self, dataset: &str) -> String {
        let namesakes = self
            .jobs
            .iter()
            .map(|job| &job.dataset)
            .dedup()
            .filter(|other| short_name(other) == short_name(dataset));
        let is_shared = namesakes.map(|other| Path::new(other).canonicalize().ok()).unique().count() > 1;
        if is_shared && Path::new(dataset).exists() { dataset.to_owned() } else { short_name(dataset) }
    }
}

/// The TU name, or the last meaningful part of a path.
fn short_name(dataset: &str) -> String {
    let path = Path::new(dataset).canonicalize().unwrap_or_else(|_| dataset.into());
    let path = if path.ends_with("raw") { path.parent().unwrap_or(&path) } else { &path };
    let name = if path.is_dir() { path.file_name() } else { path.file_stem() };
    let name = name.map_or(dataset.into(), |name| name.to_string_lossy());
    catalogue::find(&name).map_or_else(|| name.into(), |entry| entry.name.clone())
}
