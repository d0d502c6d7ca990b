use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use wwls_graph::files;
use wwls_report::records::Records;
use wwls_report::{Report, Table};
use wwls_runner::{Context, Earlier, Method, Plan, Shard, Stage, format_bytes};

use super::{check_jobs, check_writable};
use crate::flags::choice;
use crate::{shipped, terminal};

/// Run the experiments of a TOML config, and write their records, tables, figures and report
#[derive(clap::Args)]
#[command(after_help = "Examples:
  wwls run configs/quick.toml
  wwls run configs/paper.toml --only MUTAG,BZR --set repeats=2 --out scratch
  wwls run configs/paper.toml --reuse results/paper
  wwls run configs/paper.toml --shard 0/4")]
pub struct Run {
    /// A TOML file; the shipped ones work as configs/NAME.toml from any folder
    config: PathBuf,
    /// [default: results/ and the config's name]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Override a key of every experiment, or title, noise.KEY or runtime.KEY
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Keep only the jobs on these datasets
    #[arg(long, value_name = "DATASET", value_delimiter = ',')]
    only: Vec<String>,
    /// Keep only the jobs of these methods
    #[arg(long, value_name = "METHOD", value_delimiter = ',', value_parser = choice::<Method>())]
    only_method: Vec<Method>,
    /// List the jobs, what is cached and the memory needed; compute nothing
    #[arg(long, conflicts_with = "shard")]
    dry_run: bool,
    /// Report the jobs that are finished so far, and name the others instead of computing them
    #[arg(long, conflicts_with_all = ["shard", "dry_run"])]
    cached_only: bool,
    /// Take the jobs that an earlier results folder has finished, where the data and settings are the same
    #[arg(long, value_name = "DIR", conflicts_with_all = ["shard", "dry_run"])]
    reuse: Option<PathBuf>,
    /// Do share I of N (I from 0) into the cache; a plain run then assembles the results
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Do only this stage of the shard
    #[arg(long, requires = "shard", value_parser = choice::<Stage>())]
    stage: Option<Stage>,
}

impl Run {
    pub fn execute(self, context: &mut Context) -> Result<()> {
        context.cached_only = self.cached_only;
        let mut plan = shipped::load(&self.config, &self.set)?.plan()?;
        plan.restrict(&self.only, &self.only_method);
        ensure!(
            !plan.jobs.is_empty() || (self.only.is_empty() && self.only_method.is_empty()),
            "--only and --only-method leave no job"
        );
        if self.dry_run {
            return forecast(context, &plan);
        } else if let Some(shard) = self.shard {
            return check_jobs(&wwls_runner::run_shard(context, &plan, shard, self.stage)?);
        }
        let out = self
            .out
            .unwrap_or_else(|| Path::new("results").join(self.config.file_stem().unwrap_or_default()));
        check_writable(&out.join("summary.csv"))?;
        let earlier = self.reuse.as_deref().map(Earlier::read).transpose()?.unwrap_or_default();
        let records = wwls_runner::run_reusing(context, &plan, &earlier);
        // A run with nothing to show must not replace an earlier one.
        if !(records.summary.is_empty() && records.noise.is_empty() && records.runtime.is_empty()) {
            publish(&records, &out, records.files())?;
            context.observer.note(&format!("\nWrote {}", out.join("report.html").display()));
        }
        check_jobs(&records.manifest.failures)
    }
}

/// Prints the report, and writes its files and `others` to `folder`.
pub fn publish(records: &Records, folder: &Path, others: Vec<(PathBuf, Vec<u8>)>) -> Result<()> {
    let report = Report::new(records);
    let printed = terminal::print(report.text());
    files::write_all(
        report.files().into_iter().chain(others).map(|(name, content)| (folder.join(name), content)),
    )?;
    printed
}

fn forecast(context: &Context, plan: &Plan) -> Result<()> {
    let (forecasts, failures) = wwls_runner::dry_run(context, plan);
    let header = [
        "Experiment",
        "Dataset",
        "Method",
        "Protocol",
        "Blocks cached",
        "Folds cached",
        "Memory",
        "Settings",
    ];
    let mut table = Table::new("", &format!("{}: {} job(s)", plan.title, forecasts.len()), header);
    for forecast in forecasts {
        let (job, [blocks, folds]) =
            (forecast.job, [forecast.blocks, forecast.folds].map(|(cached, all)| format!("{cached}/{all}")));
        let (method, protocol) = (job.settings.method.to_string(), job.settings.protocol.to_string());
        table.rows.push(vec![
            job.experiment,
            job.dataset,
            method,
            protocol,
            blocks,
            folds,
            format_bytes(forecast.bytes),
            job.settings.describe(),
        ]);
    }
    table.notes.push(
        "Values in braces are selected inside cross-validation. Memory is an estimate of the peak.".into(),
    );
    table.notes.extend(
        plan.uncached_parts().map(|part| format!("Also: the {part} experiment, which is never cached.")),
    );
    terminal::print(table.text())?;
    check_jobs(&failures)
}

/// Redraw the tables, figures and report of a results folder from its records
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wwls report results/paper")]
pub struct Redraw {
    /// A folder that `wwls run` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Redraw {
    pub fn execute(self) -> Result<()> {
        publish(&Records::read(&self.folder)?, &self.folder, Vec::new())
    }
}
