use std::path::PathBuf;

use anyhow::{Context as _, Result, ensure};
use itertools::Itertools;
use wwls_graph::{Dataset, files};
use wwls_metrics::Metric;
use wwls_runner::matrix_file::{self, Format};
use wwls_runner::{Context, Method};

use super::check_writable;
use crate::flags::{Comparing, choice};

#[derive(clap::Args)]
struct Matrix {
    /// A TU name or a path
    dataset: String,
    /// A .npy or .csv file; graphs are in file order
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// WL iterations
    #[arg(long, value_name = "H", default_value_t = 2)]
    depth: usize,
    /// Take the columns from this dataset; labels are matched by value
    #[arg(long, value_name = "DATASET")]
    against: Option<String>,
    #[command(flatten)]
    comparing: Comparing,
}

impl Matrix {
    fn metric(&self, method: Method, normalize: bool) -> Result<Metric> {
        let settings = self.comparing.settings(method);
        settings.check()?;
        settings.metric(self.depth, normalize).with_context(|| format!("{method} has no one matrix"))
    }

    /// Writes `finish` of each value.
    fn write(&self, context: &Context, metric: &Metric, finish: impl Fn(f64) -> f64) -> Result<()> {
        Format::of(&self.out)?;
        check_writable(&self.out)?;
        let settings = self.comparing.settings(Method::default());
        let rows = context.load(&self.dataset, &settings)?;
        let columns = self.against.as_ref().map(|other| context.load(other, &settings)).transpose()?;
        let mut matrix = match &columns {
            Some(columns) => {
                context.rectangle(&rows.followed_by(columns, settings.labels)?, rows.graphs.len(), metric)?
            }
            None => context.matrix(&rows.labelled(settings.labels), metric)?,
        };
        matrix.mapv_inplace(finish);
        matrix_file::write(&self.out, &matrix)?;
        self.write_numbers(context, &rows, "rows")?;
        columns.iter().try_for_each(|columns| self.write_numbers(context, columns, "columns"))?;
        context.observer.note(&format!(
            "Wrote {} × {} values to {}",
            matrix.nrows(),
            matrix.ncols(),
            self.out.display()
        ));
        Ok(())
    }

    /// Where empty graphs were left out, position and graph number part ways.
    fn write_numbers(&self, context: &Context, dataset: &Dataset, side: &str) -> Result<()> {
        if dataset.numbers.last() != Some(&dataset.numbers.len()) {
            let path = self.out.with_extension(format!("{side}.txt"));
            files::write(&path, (dataset.numbers.iter().join("\n") + "\n").as_bytes())?;
            context.observer.note(&format!("Wrote the graph numbers of the {side} to {}", path.display()));
        }
        Ok(())
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum DistanceName {
    Wwls,
    Wwl,
    Gw,
}

/// Write the distances between graphs
#[derive(clap::Args)]
#[command(after_help = "Examples:
  wwls distance MUTAG --metric wwls --depth 2 --out mutag.npy
  wwls distance new-graphs/ --against MUTAG --out new.csv")]
pub struct Distance {
    /// The paper's distance, Wasserstein WL, or Gromov-Wasserstein
    #[arg(long, default_value = "wwls")]
    metric: DistanceName,
    /// The most iterations of Gromov-Wasserstein for one pair [default: 10000]
    #[arg(long, value_name = "N")]
    iterations: Option<usize>,
    #[command(flatten)]
    matrix: Matrix,
}

impl Distance {
    pub fn execute(self, context: &Context) -> Result<()> {
        let method = match self.metric {
            DistanceName::Wwls => Method::Wwls,
            DistanceName::Wwl => Method::Wwl,
            DistanceName::Gw => Method::Gw,
        };
        let mut metric = self.matrix.metric(method, false)?;
        if let (Metric::Gw { iterations, .. }, Some(limit)) = (&mut metric, self.iterations) {
            *iterations = limit;
        }
        self.matrix.write(context, &metric, |distance| distance)
    }
}

/// Write a kernel matrix
#[derive(clap::Args)]
#[command(after_help = "Examples:
  wwls kernel MUTAG --method wl-oa --depth 3 --out oa.npy
  wwls kernel MUTAG --method wwls --gamma 0.01 --out wwls.csv")]
pub struct Kernel {
    /// wl, wl-oa and wl-pm are kernels; wwls, wwl and gw give exp(−γ · distance)
    #[arg(long, default_value_t, value_parser = choice::<Method>(), hide_possible_values = true)]
    method: Method,
    /// The γ of a distance's kernel
    #[arg(long, default_value_t = 0.1)]
    gamma: f64,
    /// Write raw values instead of cosines
    #[arg(long)]
    no_normalize: bool,
    #[command(flatten)]
    matrix: Matrix,
}

impl Kernel {
    pub fn execute(self, context: &Context) -> Result<()> {
        ensure!(self.gamma > 0.0 && self.gamma.is_finite(), "--gamma must be positive and finite");
        let metric = self.matrix.metric(self.method, !self.no_normalize)?;
        match metric.is_kernel() {
            true => self.matrix.write(context, &metric, |similarity| similarity),
            false => self.matrix.write(context, &metric, |distance| (-self.gamma * distance).exp()),
        }
    }
}
