//! Each result against the paper's, and methods against each other.

use crate::Table;
use crate::accuracy::mean_and_spread;
use crate::experiment::Experiment;
use crate::paper::{self, Printed};
use crate::records::{Records, Summary};
use crate::statistics::{corrected_t_test, mean_and_deviation};

pub const SIGNIFICANCE: f64 = 0.05;

pub fn is_within_spread(row: &Summary, printed: &Printed) -> bool {
    (row.mean - printed.value).abs() <= row.std.hypot(printed.std)
}

pub fn with_paper(experiment: &Experiment) -> Option<Table> {
    let header =
        ["Dataset", "Method", "Computed", "Paper (quoted)", "Difference", "Within spread", "Run with"];
    let name = format!("{} against the paper", experiment.name);
    let mut table = Table::new(&name, &name, header);
    for row in experiment.datasets().into_iter().flat_map(|dataset| experiment.on(dataset)) {
        let Some(printed) = experiment.printed(row) else { continue };
        table.rows.push(vec![
            paper::dataset_name(&row.dataset).into(),
            experiment.label(row, &[]),
            mean_and_spread(row),
            format!("{:.2} ± {:.2}", printed.value, printed.std),
            format!("{:+.2}", row.mean - printed.value),
            if is_within_spread(row, printed) { "yes" } else { "no" }.into(),
            experiment.departure(row),
        ]);
    }
    table.notes.push(
        "A difference is within the spread if it is at most the root of the sum of the two squared \
         deviations."
            .into(),
    );
    table.notes.extend(experiment.warnings());
    (!table.rows.is_empty()).then_some(table)
}

/// The shared folds of two jobs, the mean of `a` less `b` on them, and its p-value.
pub fn paired(records: &Records, a: &Summary, b: &Summary) -> Option<(usize, f64, f64)> {
    if (a.seed, a.folds) != (b.seed, b.folds) {
        return None;
    }
    let differences: Vec<f64> =
        records.accuracies(a).iter().zip(records.accuracies(b)).map(|(a, b)| a - b).collect();
    Some((differences.len(), mean_and_deviation(&differences).0, corrected_t_test(&differences, a.folds)?))
}

pub fn between_methods(experiment: &Experiment) -> Option<Table> {
    let name = format!("{} t-tests", experiment.name);
    let mut table =
        Table::new(&name, &name, ["Dataset", "A", "B", "Shared folds", "A minus B", "p", "Significant"]);
    for dataset in experiment.datasets().into_iter().filter(|_| experiment.axes().is_empty()) {
        let rows = experiment.on(dataset);
        for other in &rows[1..] {
            let Some((folds, difference, p)) = paired(experiment.records, rows[0], other) else { continue };
            let names = [
                paper::dataset_name(dataset).into(),
                experiment.label(rows[0], &[]),
                experiment.label(other, &[]),
            ];
            let numbers = [
                folds.to_string(),
                format!("{difference:+.2}"),
                format!("{p:.3}"),
                if p < SIGNIFICANCE { "yes" } else { "no" }.into(),
            ];
            table.rows.push([&names[..], &numbers].concat());
        }
    }
    table.notes.push(format!(
        "Corrected resampled t-test (Nadeau and Bengio, 2003): two-sided, at {SIGNIFICANCE}, with \
         no allowance for the number of tests."
    ));
    table.notes.extend(experiment.warnings());
    (!table.rows.is_empty()).then_some(table)
}
