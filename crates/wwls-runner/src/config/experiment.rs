//! One `[[experiment]]`, and its expansion into jobs.

use serde::Deserialize;
use wwls_graph::Labels;
use wwls_metrics::{Scaling, Structure};
use wwls_svm::{Protocol, Solver, Spectrum};

use super::values::Many;
use crate::{Classifier, Engine, Error, Grid, Ingredient, Job, Method, Result, Settings};

const JOB_LIMIT: usize = 100_000;

/// Several values of a key here are reported side by side; those in `select` compete inside cross-validation.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Experiment {
    name: Option<String>,
    #[serde(alias = "dataset")]
    datasets: Many<String>,
    #[serde(alias = "method")]
    methods: Many<Method>,
    #[serde(alias = "protocols")]
    protocol: Many<Protocol>,
    #[serde(alias = "seeds")]
    seed: Many<u64>,
    repeats: Option<usize>,
    folds: Option<usize>,
    refit: Many<bool>,
    labels: Many<Labels>,
    edge_labels: Many<bool>,
    attributes: Many<Attributes>,
    attribute_weight: Many<f64>,
    subtrees: Many<Engine>,
    hashes: Many<usize>,
    structure: Many<Structure>,
    classifier: Many<Classifier>,
    spectrum: Many<Spectrum>,
    solver: Many<Solver>,
    epochs: Many<usize>,
    without: Many<Ingredient>,
    depth: Many<usize>,
    gamma: Many<f64>,
    #[serde(alias = "C")]
    c: Many<f64>,
    k: Many<usize>,
    layers: Many<usize>,
    width: Many<usize>,
    select: Select,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Select {
    depth: Many<usize>,
    gamma: Many<f64>,
    #[serde(alias = "C")]
    c: Many<f64>,
    k: Many<usize>,
    layers: Many<usize>,
    width: Many<usize>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Attributes {
    None,
    Raw,
    Asinh,
}

/// Multiplies `jobs` by `values`, if there are any.
fn sweep<T: Clone>(jobs: &mut Vec<Job>, values: &Many<T>, set: impl Fn(&mut Job, T)) -> Result<()> {
    if jobs.len().saturating_mul(values.0.len()) > JOB_LIMIT {
        return Err(Error::Settings("the sweep is past the limit of 100,000 jobs".into()));
    }
    let with = |job: &Job, value: &T| {
        let mut job = job.clone();
        set(&mut job, value.clone());
        job
    };
    if !values.0.is_empty() {
        *jobs = jobs.iter().flat_map(|job| values.0.iter().map(|value| with(job, value))).collect();
    }
    Ok(())
}

impl Experiment {
    pub fn jobs(&self, seed: u64) -> Result<Vec<Job>> {
        if self.datasets.0.is_empty() {
            return Err(Error::Settings("an experiment needs `datasets`".into()));
        }
        let Select { depth, gamma, c, k, layers, width } = self.select.clone();
        let grid = Grid { depth: depth.0, gamma: gamma.0, c: c.0, k: k.0, layers: layers.0, width: width.0 };
        let default = Settings::default();
        let (repeats, folds) = (self.repeats.unwrap_or(default.repeats), self.folds.unwrap_or(default.folds));
        let settings = Settings { seed, repeats, folds, grid, ..default };
        settings.check()?;
        let mut all = vec![Job {
            experiment: self.name.clone().unwrap_or("accuracy".into()),
            dataset: String::new(),
            settings,
        }];
        let jobs = &mut all;

        sweep(jobs, &self.datasets, |job, dataset| job.dataset = dataset)?;
        sweep(jobs, &self.methods, |job, method| job.settings.method = method)?;
        sweep(jobs, &self.spectrum, |job, spectrum| job.settings.spectrum = Some(spectrum))?;
        sweep(jobs, &self.without, |job, ingredient| {
            job.settings.without = Some(ingredient).filter(|&left| left != Ingredient::Nothing)
        })?;
        sweep(jobs, &self.attributes, |job, attributes| {
            job.settings.attributes = match attributes {
                Attributes::None => None,
                Attributes::Raw => Some(Scaling::Raw),
                Attributes::Asinh => Some(Scaling::Asinh),
            }
        })?;
        macro_rules! plain {
            ($($key:ident),*) => {$( sweep(jobs, &self.$key, |job, value| job.settings.$key = value)?; )*};
        }
        plain!(
            protocol,
            seed,
            refit,
            labels,
            edge_labels,
            attribute_weight,
            subtrees,
            hashes,
            structure,
            classifier,
            solver,
            epochs
        );
        macro_rules! fixed_in_grid {
            ($($key:ident),*) => {$(
                if !self.$key.0.is_empty() && !self.select.$key.0.is_empty() {
                    let cause = concat!("`", stringify!($key), "` is both reported side by side and in `select`; keep one");
                    return Err(Error::Settings(cause.into()));
                }
                sweep(jobs, &self.$key, |job, value| job.settings.grid.$key = vec![value])?;
            )*};
        }
        fixed_in_grid!(depth, gamma, c, k, layers, width);
        all.iter().try_for_each(|job| job.settings.check())?;
        Ok(all)
    }
}
