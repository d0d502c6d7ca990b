//! The runtime experiment.

use std::time::{Duration, Instant};

use itertools::izip;
use serde::{Deserialize, Serialize};
use wwls::options::{Options, keys};
use wwls::{Dataset, Engine, GraphMetric, Settings};
use wwls_metrics::SolvedWwl;
use wwls_report::results::Timing;

use crate::context::Context;
use crate::data;
use crate::error::{Error, Result};
use crate::many::Many;

/// A round times each method once. Short times are noisy, so cheap datasets get more rounds.
const LEAST_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 31;
const ENOUGH_TIME: Duration = Duration::from_secs(10);

/// The `[runtime]` table.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Runtime {
    pub datasets: Many<String>,
    methods: Many<String>,
    /// By default the least of the method's grid.
    depth: Option<usize>,
}

impl Runtime {
    pub fn check(&self) -> Result<()> {
        for method in &self.methods.0 {
            self.metric(method, true)
                .map_err(|cause| Error::Settings(format!("methods of [runtime]: {cause}")))?;
        }
        Ok(())
    }

    /// The depth to record, and the matrix to time.
    fn metric(&self, method: &str, has_node_labels: bool) -> Result<(usize, Box<dyn GraphMetric>)> {
        if method == "wwl-solver" {
            let (depth, _) = self.metric("wwl", has_node_labels)?;
            return Ok((depth, Box::new(SolvedWwl::new(depth))));
        }
        let mut options = Options::new();
        options.set(&keys::METHOD, method.into())?;
        let settings = Settings::from_options(&options)?;
        let depths = settings.record(has_node_labels)?.get(&keys::DEPTH).unwrap_or_default();
        let depth = self.depth.or(depths.first().copied()).unwrap_or(0);
        Ok((depth, Box::new(settings.metric(depth)?.0)))
    }

    /// A dataset that cannot be timed is added to `failures`.
    pub fn timings(
        &self,
        context: &Context,
        name_of: impl Fn(&str) -> String,
        failures: &mut Vec<String>,
    ) -> Vec<Timing> {
        let mut timings = Vec::new();
        for source in &self.datasets.0 {
            let timed = data::load_graphs(context, source, &Options::new()).and_then(|loaded| {
                let dataset = Dataset { name: name_of(source), ..loaded.dataset };
                context.during(&format!("{}: timing", dataset.name), || self.time(context, &dataset))
            });
            match timed {
                Ok(own) => timings.extend(own),
                Err(cause) => failures.push(format!("runtime: {source}: {cause}")),
            }
        }
        timings
    }

    /// From loaded graphs to each method's whole matrix, without the cache.
    fn time(&self, context: &Context, dataset: &Dataset) -> Result<Vec<Timing>> {
        let methods = &self.methods.0;
        let metrics = methods
            .iter()
            .map(|method| self.metric(method, !dataset.node_labels.is_empty()))
            .collect::<Result<Vec<_>>>()?;
        let engine =
            Engine::new().with_memory_limit(context.memory_limit.unwrap_or_else(wwls::available_memory));
        let medians = medians_in_turns(&metrics, |(_, metric)| {
            let start = Instant::now();
            engine.matrix(dataset, &**metric)?;
            Ok(start.elapsed())
        })?;
        let timings = izip!(methods, &metrics, medians).map(|(method, (depth, _), median)| Timing {
            dataset: dataset.name.clone(),
            method: method.clone(),
            depth: *depth,
            threads: rayon::current_num_threads(),
            seconds: median.as_micros() as f64 / 1e6,
        });
        Ok(timings.collect())
    }
}

/// The rivals take turns, so that a slow spell of the machine falls on all of them alike.
fn medians_in_turns<T>(rivals: &[T], mut time: impl FnMut(&T) -> Result<Duration>) -> Result<Vec<Duration>> {
    let mut times = vec![Vec::new(); rivals.len()];
    let mut spent = Duration::ZERO;
    for round in 0..MOST_ROUNDS {
        if round >= LEAST_ROUNDS && spent >= ENOUGH_TIME {
            break;
        }
        for (rival, own) in rivals.iter().zip(&mut times) {
            let taken = time(rival)?;
            own.push(taken);
            spent += taken;
        }
    }
    Ok(times.into_iter().map(median).collect())
}

fn median(mut times: Vec<Duration>) -> Duration {
    times.sort();
    (times[(times.len() - 1) / 2] + times[times.len() / 2]) / 2
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_spell_does_not_change_the_medians_of_short_times() {
        let mut calls = 0;
        let medians = medians_in_turns(&[2, 3], |&milliseconds| {
            calls += 1;
            let slowdown = if calls <= 20 { 5 } else { 1 };
            Ok(Duration::from_millis(milliseconds * slowdown))
        });
        assert_eq!(medians.unwrap(), [2, 3].map(Duration::from_millis));
    }

    #[test]
    fn long_times_are_taken_three_times_in_turns() {
        let mut order = Vec::new();
        let medians = medians_in_turns(&[60, 90], |&seconds| {
            order.push(seconds);
            Ok(Duration::from_secs(seconds))
        });
        assert_eq!(medians.unwrap(), [60, 90].map(Duration::from_secs));
        assert_eq!(order, [60, 90, 60, 90, 60, 90]);
    }
}
