//! An earlier results folder, whose finished jobs a run may take over instead of computing them.

use std::collections::HashMap;
use std::path::Path;

use itertools::{Itertools, iproduct};
use serde::Deserialize;
use serde_json::json;
use wwls_report::records::{Fold, Origin, Records, Summary};
use wwls_report::statistics::mean_and_deviation;

use crate::visit::Numbered;
use crate::workload::Identity;
use crate::{Observer, Result, Settings};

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
    /// A job counts as finished if it has all its folds, and a summary with their mean.
    pub fn read(folder: &Path) -> Result<Self> {
        let records = Records::read(folder)?;
        let Records { manifest, summary, .. } = &records;
        let Resolved { jobs, classes } = Resolved::deserialize(&manifest.config).map_err(|cause| {
            wwls_graph::Error::file(folder.join("manifest.json"), format_args!("config: {cause}"))
        })?;
        let finished = |entry: Entry| {
            // Settings that do not come back the same are not those of any job that this version can run.
            let settings =
                Settings::deserialize(&entry.settings).ok().filter(|read| json!(read) == entry.settings)?;
            let dataset = manifest.datasets.iter().find(|record| record.name == entry.dataset)?;
            let row = summary.iter().find(|row| row.job == entry.job && row.dataset == entry.dataset)?;
            Some(Finished {
                settings,
                graphs: dataset.fingerprint.clone(),
                classes: classes.get(&entry.dataset).cloned(),
                summary: row.clone(),
                folds: records.folds_of(row).cloned().collect(),
                origin: entry.origin.unwrap_or_else(|| manifest.origin()),
            })
        };
        Ok(Self { jobs: jobs.into_iter().filter_map(finished).filter(Finished::is_whole).collect() })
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
    fn is_whole(&self) -> bool {
        /// Above what rounding the records to four decimals can cause.
        const ROUNDING: f64 = 1e-3;
        let places = iproduct!(1..=self.settings.repeats, 1..=self.settings.folds);
        let (mean, _) = mean_and_deviation(&self.folds.iter().map(|fold| fold.accuracy).collect_vec());
        places.eq(self.folds.iter().map(|fold| (fold.repeat, fold.fold)))
            && (mean - self.summary.mean).abs() < ROUNDING
    }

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
    pub fn announce(observer: &dyn Observer, reused: &[(usize, &Self)]) {
        if !reused.is_empty() {
            observer.note(&format!("Reused {} finished job(s).", reused.len()));
        }
        if reused.iter().any(|(_, job)| job.classes.is_none()) {
            observer.warn(
                "the reused results do not record their datasets' classes, so only the graphs were \
                 compared",
            );
        }
        if let Some((_, job)) = reused.iter().find(|(_, job)| job.origin.version != env!("CARGO_PKG_VERSION"))
        {
            observer.warn(&format!("some reused results were computed by wwls {}", job.origin.version));
        }
    }
}
