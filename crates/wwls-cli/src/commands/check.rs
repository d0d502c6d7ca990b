use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context as _, Result};
use wwls_graph::files;
use wwls_report::Table;
use wwls_report::records::to_csv;
use wwls_runner::check::{Baseline, junit};

use super::{check_jobs, check_writable};
use crate::flags::Common;
use crate::{shipped, terminal};

/// Recompute a config without the cache, and compare its accuracies with a baseline
#[derive(clap::Args)]
#[command(after_help = "Examples:
  wwls check configs/ci.toml --junit report.xml
  wwls check configs/ci.toml --bless

Exits with 1 if a number has moved in either direction, or if a row is missing on either side.")]
pub struct Check {
    /// A TOML file
    config: PathBuf,
    /// A summary.csv [default: `baseline` in the config's check table]
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Record the results as the baseline
    #[arg(long, conflicts_with = "junit")]
    bless: bool,
    /// Write a JUnit report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Override a key of every experiment, or check.KEY
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

impl Check {
    pub fn execute(self, mut common: Common) -> Result<ExitCode> {
        common.no_cache = true;
        let config = shipped::load(&self.config, &self.set)?;
        let (check, plan) = (config.check()?, config.plan()?.accuracies_only());
        anyhow::ensure!(
            !plan.jobs.is_empty(),
            "{}: there is no [[experiment]] to check",
            self.config.display()
        );
        let path = self
            .baseline
            .or(check.baseline.clone())
            .context("no baseline: pass --baseline, or set `baseline` under [check]")?;
        if self.bless {
            check_writable(&path)?;
            let records = wwls_runner::run(&common.context(), &plan);
            check_jobs(&records.manifest.failures)?;
            files::write(&path, &to_csv(&records.summary))?;
            terminal::print(format_args!(
                "Recorded {} row(s) in {}\n",
                records.summary.len(),
                path.display()
            ))?;
            return Ok(ExitCode::SUCCESS);
        }

        anyhow::ensure!(
            path.exists(),
            "{}: no such baseline; --bless records one, and `wwls init` writes the shipped ones",
            path.display()
        );
        let baseline = Baseline::read(&path)?;
        let records = wwls_runner::run(&common.context(), &plan);
        let comparisons = baseline.compare(&records.summary, &check);
        let differing = comparisons.iter().filter(|comparison| !comparison.passed).count();
        let mut table = Table::new("", "", ["Status", "Row", "Accuracy"]);
        table.rows = comparisons
            .iter()
            .map(|row| {
                vec![if row.passed { "ok" } else { "DIFFERS" }.into(), row.name.clone(), row.detail.clone()]
            })
            .collect();
        let tolerances = format!("mean {}, std {}", check.mean_tolerance, check.std_tolerance);
        table.notes.push(format!(
            "{differing} of {} row(s) differ from {} (tolerances: {tolerances}).",
            comparisons.len(),
            path.display()
        ));
        table.notes.extend(wwls_report::test_data_warnings(&records.summary));
        terminal::print(table.text())?;
        if let Some(report) = &self.junit {
            files::write(report, junit(&plan.title, &comparisons, &records.manifest.failures).as_bytes())?;
        }
        check_jobs(&records.manifest.failures)?;
        Ok(ExitCode::from(u8::from(differing > 0)))
    }
}
