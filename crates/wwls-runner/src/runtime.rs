//! The runtime experiment.

use std::time::Instant;

use serde::{Deserialize, Serialize};
use wwls_metrics::Pairwise;
use wwls_report::records::Timing;

use crate::config::Many;
use crate::{Context, Method, Plan, Result, Settings, matrices};

/// The `[runtime]` table.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Runtime {
    pub datasets: Many<String>,
    pub methods: Many<Method>,
    /// By default the least of the method's grid.
    pub depth: Option<usize>,
}

impl Runtime {
    /// A dataset that cannot be timed is added to `failures`.
    pub fn timings(&self, context: &Context, plan: &Plan, failures: &mut Vec<String>) -> Vec<Timing> {
        let mut timings = Vec::new();
        for dataset in &self.datasets.0 {
            match self.time(context, dataset, plan.name_of(dataset)) {
                Ok(own) => timings.extend(own),
                Err(cause) => failures.push(format!("runtime: {dataset}: {cause}")),
            }
        }
        timings
    }

    /// From loaded graphs to the whole matrix, without the cache: the median of three runs.
    fn time(&self, context: &Context, source: &str, name: String) -> Result<Vec<Timing>> {
        let dataset = context.load(source, &Settings::default())?;
        let mut timings = Vec::new();
        for &method in &self.methods.0 {
            let settings = Settings { method, ..Settings::default() }.resolved(&dataset);
            let depth = self.depth.or(settings.grid.depth.first().copied()).unwrap_or(0);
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
            let mut times = context.during(&format!("{name}: timing {method}"), || {
                (0..3).map(once).collect::<Result<Vec<_>>>()
            })?;
            times.sort();
            let (threads, seconds) = (rayon::current_num_threads(), times[1].as_micros() as f64 / 1e6);
            timings.push(Timing {
                dataset: name.clone(),
                method: method.to_string(),
                depth,
                threads,
                seconds,
            });
        }
        Ok(timings)
    }
}
