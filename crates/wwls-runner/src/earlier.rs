//! An earlier results folder, whose finished jobs a run may take over instead of computing them.

use std::collections::HashMap;
use std::path::Path;

use serde::Deserialize;
use serde_json::json;
use wwls_report::records::{Fold, Origin, Records, Summary};

use crate::visit::Numbered;
use crate::workload::Identity;
use crate::{Context, Result, Settings};

/// The finished jobs of a results folder. Unlike the cache, that is small enough to commit and to carry
/// to another machine.
#[derive(Default)]
pub struct Earlier {
    jobs: Vec<Finished>,
}

pub(crate) struct Finished {
    settings: Settings,
    graphs: String,
    /// A manifest need not record them.
    classes: Option<String>,
    summary: Summary,
    folds: Vec<Fold>,
    pub origin: Origin,
}

/// What is needed of a manifest's resolved config.
#[derive(Deserialize)]
struct Resolved {
    jobs: Vec<Entry>,
    #[serde(default)]
    classes: HashMap<String, String>,
}

#[derive(Deserialize)]
struct Entry {
    job: usize,
    dataset: String,
    settings: serde_json::Value,
    origin: Option<Origin>,
}

impl Earlier {
    /// A job that lacks its summary or any of its folds does not count as finished.
    pub fn read(folder: &Path) -> Result<Self> {
        let Records { manifest, summary, folds, .. } = Records::read(folder)?;
        let Resolved { jobs, classes } = Resolved::deserialize(&manifest.config).map_err(|cause| {
            wwls_graph::Error::file(folder.join("manifest.json"), format_args!("config: {cause}"))
        })?;
        let finished = |entry: Entry| {
            // Settings that do not come back the same are not those of any job that this version can run.
            let settings =
                Settings::deserialize(&entry.settings).ok().filter(|read| json!(read) == entry.settings)?;
            let mut folds: Vec<Fold> = folds.iter().filter(|fold| fold.job == entry.job).cloned().collect();
            folds.sort_by_key(|fold| (fold.repeat, fold.fold));
            let places = itertools::iproduct!(1..=settings.repeats, 1..=settings.folds);
            places.eq(folds.iter().map(|fold| (fold.repeat, fold.fold))).then_some(Finished {
                graphs: manifest
                    .datasets
                    .iter()
                    .find(|record| record.name == entry.dataset)?
                    .fingerprint
                    .clone(),
                classes: classes.get(&entry.dataset).cloned(),
                summary: summary
                    .iter()
                    .find(|row| row.job == entry.job && row.dataset == entry.dataset)?
                    .clone(),
                origin: entry.origin.unwrap_or_else(|| manifest.origin()),
                settings,
                folds,
            })
        };
        Ok(Self { jobs: jobs.into_iter().filter_map(finished).collect() })
    }

    /// The job with the same data and settings, whatever its experiment and number were.
    pub(crate) fn find(&self, data: &Identity, Numbered { job, .. }: &Numbered) -> Option<&Finished> {
        self.jobs.iter().find(|earlier| {
            (&earlier.summary.dataset, &earlier.graphs, &earlier.settings)
                == (&job.dataset, &data.graphs, &job.settings)
                && earlier.classes.as_ref().is_none_or(|classes| *classes == data.classes)
        })
    }
}

impl Finished {
    /// Its records, as those of `numbered`.
    pub fn records(&self, Numbered { number, job, note }: &Numbered) -> (Summary, Vec<Fold>) {
        let summary = Summary {
            job: *number,
            experiment: job.experiment.clone(),
            note: note.clone(),
            ..self.summary.clone()
        };
        (summary, self.folds.iter().map(|fold| Fold { job: *number, ..fold.clone() }).collect())
    }

    /// Says how many jobs were taken over, and what could not be checked.
    pub fn announce(context: &Context, reused: &[(usize, &Self)]) {
        if !reused.is_empty() {
            context.observer.note(&format!("Reused {} finished job(s).", reused.len()));
        }
        if reused.iter().any(|(_, job)| job.classes.is_none()) {
            context.observer.warn(
                "the reused results do not record their datasets' classes, so only the graphs were compared",
            );
        }
        if let Some((_, job)) = reused.iter().find(|(_, job)| job.origin.version != env!("CARGO_PKG_VERSION"))
        {
            context
                .observer
                .warn(&format!("some reused results were computed by wwls {}", job.origin.version));
        }
    }
}
