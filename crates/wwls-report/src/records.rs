//! What a run leaves behind. Everything else in a results folder is drawn from these.

use std::fmt;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wwls_graph::text::{self, Table};
use wwls_graph::{Error, Result, Statistics};

use crate::escape::csv_text;

/// The version of a results folder, and of a `summary.csv` on its own.
pub const FORMAT: u32 = 1;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Records {
    pub manifest: Manifest,
    pub summary: Vec<Summary>,
    pub folds: Vec<Fold>,
    pub runtime: Vec<Timing>,
    pub noise: Vec<NoisePoint>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    pub version: String,
    pub title: String,
    pub seed: u64,
    pub machine: Machine,
    pub datasets: Vec<DatasetRecord>,
    /// Each job that gave no result, and why.
    pub failures: Vec<String>,
    /// With every default filled in and every sweep expanded.
    pub config: serde_json::Value,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Machine {
    pub cpu: String,
    pub os: String,
    pub threads: usize,
}

/// What computed a result. In the manifest's config, a job has one if it was taken from an earlier run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub version: String,
    pub machine: Machine,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DatasetRecord {
    pub name: String,
    pub fingerprint: String,
    #[serde(flatten)]
    pub statistics: Statistics,
}

/// One job. Accuracies are in percent. A setting lists, between spaces, the values that cross-validation
/// selected from, and is empty if the method has no use for it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    #[serde(with = "csv_text")]
    pub dataset: String,
    pub method: String,
    pub protocol: String,
    pub mean: f64,
    /// The deviation of the repeats' means, as in the paper.
    pub std: f64,
    /// The deviation of all the folds.
    pub std_folds: f64,
    pub repeats: usize,
    pub folds: usize,
    pub sees_test_data: String,
    #[serde(with = "csv_text")]
    pub experiment: String,
    pub job: usize,
    pub seed: u64,
    pub labels: String,
    pub classifier: String,
    pub spectrum: String,
    pub depth: String,
    pub gamma: String,
    pub c: String,
    pub k: String,
    pub layers: String,
    pub width: String,
    /// Any other settings that differ from their defaults, as `key=value`.
    pub options: String,
    /// How the repeats, the grid or the spectrum correction differ from the paper's.
    pub note: String,
    pub format: u32,
}

/// One fold of the job with the same number, and the parameters chosen for it. Counts start at 1.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Fold {
    pub job: usize,
    #[serde(with = "csv_text")]
    pub dataset: String,
    pub method: String,
    pub protocol: String,
    pub repeat: usize,
    pub fold: usize,
    pub accuracy: f64,
    pub correct: usize,
    pub tested: usize,
    pub depth: Option<usize>,
    pub gamma: Option<f64>,
    pub c: Option<f64>,
    pub k: Option<usize>,
    pub layers: Option<usize>,
    pub width: Option<usize>,
    pub sees_test_data: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    #[serde(with = "csv_text")]
    pub dataset: String,
    pub method: String,
    pub depth: usize,
    pub threads: usize,
    pub seconds: f64,
}

/// A point of one seed's curve in Experiment 1.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct NoisePoint {
    pub graph: String,
    pub noise: String,
    pub metric: String,
    pub seed: u64,
    pub step: usize,
    pub distance: f64,
    /// Divided by the curve's maximum.
    pub normalized: f64,
}

impl Manifest {
    /// That of everything but the reused jobs.
    pub fn origin(&self) -> Origin {
        Origin { version: self.version.clone(), machine: self.machine.clone() }
    }

    /// That of each reused job.
    pub(crate) fn earlier_origins(&self) -> impl Iterator<Item = Origin> {
        let jobs = self.config["jobs"].as_array().into_iter().flatten();
        jobs.filter_map(|job| Origin::deserialize(&job["origin"]).ok())
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Machine { cpu, os, threads } = &self.machine;
        write!(f, "wwls {} on {threads} thread(s) of {cpu} ({os})", self.version)
    }
}

impl Summary {
    pub const NO_TEST_DATA: &str = "no";

    /// The settings that can be compared side by side, by column name.
    pub fn settings(&self) -> [(&'static str, String); 11] {
        let Self { labels, classifier, spectrum, depth, gamma, c, k, layers, width, options, .. } =
            self.clone();
        [
            ("seed", self.seed.to_string()),
            ("labels", labels),
            ("classifier", classifier),
            ("spectrum", spectrum),
            ("depth", depth),
            ("gamma", gamma),
            ("c", c),
            ("k", k),
            ("layers", layers),
            ("width", width),
            ("options", options),
        ]
    }
}

impl Records {
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join("manifest.json");
        let manifest: Manifest = read_versioned_json(&path, FORMAT)?;
        let optional = |section: &str| !manifest.config[section].is_null();
        Ok(Self {
            summary: read_csv(&folder.join("summary.csv"))?,
            folds: read_csv(&folder.join("folds.csv"))?,
            runtime: if optional("runtime") { read_csv(&folder.join("runtime.csv"))? } else { Vec::new() },
            noise: if optional("noise") { read_csv(&folder.join("noise.csv"))? } else { Vec::new() },
            manifest,
        })
    }

    /// The records' own files, by name.
    pub fn files(&self) -> Vec<(PathBuf, Vec<u8>)> {
        let mut files =
            vec![("summary.csv".into(), to_csv(&self.summary)), ("folds.csv".into(), to_csv(&self.folds))];
        let has = |section: &str| !self.manifest.config[section].is_null();
        files.extend(has("runtime").then(|| ("runtime.csv".into(), to_csv(&self.runtime))));
        files.extend(has("noise").then(|| ("noise.csv".into(), to_csv(&self.noise))));
        let manifest = serde_json::to_string_pretty(&self.manifest).expect("a manifest is plain data") + "\n";
        files.push(("manifest.json".into(), manifest.into_bytes()));
        files
    }

    /// The folds of a job, by repeat and fold.
    pub fn folds_of(&self, row: &Summary) -> impl Iterator<Item = &Fold> {
        self.folds.iter().filter(|fold| fold.job == row.job).sorted_by_key(|fold| (fold.repeat, fold.fold))
    }

    pub(crate) fn accuracies(&self, row: &Summary) -> Vec<f64> {
        self.folds_of(row).map(|fold| fold.accuracy).collect()
    }
}

/// Reads a JSON object whose `format` is at most `newest`.
pub fn read_versioned_json<T: DeserializeOwned>(path: &Path, newest: u32) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }
    let source = text::read_to_string(path)?;
    let located = |cause: serde_json::Error| Error::line(path, cause.line(), cause);
    check_format(path, serde_json::from_str::<Versioned>(&source).map_err(located)?.format, newest)?;
    serde_json::from_str(&source).map_err(located)
}

pub fn check_format(path: &Path, found: u32, newest: u32) -> Result<()> {
    if (1..=newest).contains(&found) {
        return Ok(());
    }
    Err(Error::file(
        path,
        format_args!("its format is version {found}, but this wwls reads up to {newest}; upgrade wwls"),
    ))
}

/// With a header, even if there are no rows.
pub fn to_csv<T: Serialize + Default>(rows: &[T]) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let placeholder = rows.is_empty().then(T::default);
    rows.iter().chain(&placeholder).for_each(|row| writer.serialize(row).expect("a record is flat"));
    let bytes = writer.into_inner().expect("memory takes any write");
    bytes
        .split_inclusive(|&byte| byte == b'\n')
        .take(if rows.is_empty() { 1 } else { usize::MAX })
        .flatten()
        .copied()
        .collect()
}

fn read_csv<T: DeserializeOwned>(path: &Path) -> Result<Vec<T>> {
    let table = Table::read(path)?;
    let parse = |(line, row): &(usize, csv::StringRecord)| {
        row.deserialize(Some(&table.header)).map_err(|error| match error.kind() {
            csv::ErrorKind::Deserialize { err, .. } => {
                let column = err.field().and_then(|field| table.header.get(field as usize));
                Error::line(
                    path,
                    *line,
                    format_args!(
                        "{}{}",
                        column.map_or_else(String::new, |name| format!("{name}: ")),
                        err.kind()
                    ),
                )
            }
            _ => Error::line(path, *line, error),
        })
    };
    table.rows.iter().map(parse).collect()
}
