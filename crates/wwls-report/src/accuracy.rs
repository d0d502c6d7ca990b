//! Accuracy tables in the paper's shape: a column for each dataset, and a row for each method.

use itertools::Itertools;
use wwls_graph::Statistics;

use crate::experiment::Experiment;
use crate::records::Summary;
use crate::{Table, paper};

/// Ends the label of every row that was not computed here.
pub const QUOTED: &str = "(paper, quoted)";
const DATASETS_PER_TABLE: usize = 5;

/// With one repeat there is no deviation.
pub fn mean_and_spread(row: &Summary) -> String {
    if row.repeats > 1 { format!("{:.2} ± {:.2}", row.mean, row.std) } else { format!("{:.2}", row.mean) }
}

/// A row of the tables, with a mean and its text for each dataset that has one.
struct Line<'a> {
    label: String,
    cells: Vec<Option<Cell<'a>>>,
}

struct Cell<'a> {
    mean: f64,
    text: String,
    row: Option<&'a Summary>,
}

fn lines<'a>(experiment: &Experiment<'a>, datasets: &[&str]) -> Vec<Line<'a>> {
    let labelled = experiment.rows.iter().map(|&row| (experiment.label(row, &[]), row)).collect_vec();
    let by_place = labelled
        .iter()
        .rev()
        .map(|(label, row)| ((label, row.dataset.as_str()), *row))
        .collect::<std::collections::HashMap<_, _>>();
    let computed = |label: &String| {
        let cell = |dataset| {
            by_place.get(&(label, dataset)).map(|&row| Cell {
                mean: row.mean,
                text: mean_and_spread(row),
                row: Some(row),
            })
        };
        Line { label: label.clone(), cells: datasets.iter().copied().map(cell).collect() }
    };
    let quoted = |method: &str| {
        let cell = |dataset: &&str| {
            let mut attempts = experiment
                .on(dataset)
                .into_iter()
                .filter(|row| row.method.trim_end_matches("-plus") == method);
            let printed = attempts.find_map(|row| experiment.printed(row))?;
            Some(Cell {
                mean: printed.value,
                text: format!("{:.2} ± {:.2}", printed.value, printed.std),
                row: None,
            })
        };
        Line {
            label: format!("{} {QUOTED}", paper::method_name(method)),
            cells: datasets.iter().map(cell).collect(),
        }
    };
    let methods = experiment.rows.iter().map(|row| row.method.trim_end_matches("-plus")).unique();
    let quoted = methods.map(quoted).filter(|line| line.cells.iter().any(Option::is_some));
    labelled.iter().map(|(label, _)| label).unique().map(computed).chain(quoted).collect()
}

fn statistics_rows(experiment: &Experiment, datasets: &[&str]) -> Vec<Vec<String>> {
    let known = &experiment.records.manifest.datasets;
    let row = |label: &str, value: fn(Statistics) -> String| {
        let cells = datasets.iter().map(|name| {
            known.iter().find(|record| record.name == *name).map(|record| value(record.statistics))
        });
        [Some(label.to_owned())].into_iter().chain(cells).collect::<Option<Vec<_>>>()
    };
    let rows = [
        row("Graphs", |counts| counts.graphs.to_string()),
        row("Classes", |counts| counts.classes.to_string()),
        row("Mean nodes", |counts| format!("{:.2}", counts.nodes as f64 / counts.graphs as f64)),
        row("Edges per node", |counts| format!("{:.2}", counts.edges as f64 / counts.nodes as f64)),
    ];
    rows.into_iter().flatten().collect()
}

pub fn tables(experiment: &Experiment) -> Vec<Table> {
    let datasets = experiment.datasets();
    let (lines, parts) = (lines(experiment, &datasets), datasets.len().div_ceil(DATASETS_PER_TABLE));
    let protocols = experiment.rows.iter().map(|row| &row.protocol).unique().join(", ");
    let table = |(part, shown): (usize, &[&str])| {
        let name =
            if parts > 1 { format!("{} {}", experiment.name, part + 1) } else { experiment.name.to_owned() };
        let title = format!("{name}: accuracy in percent, mean ± deviation over repeats ({protocols})");
        let mut table = Table::new(
            &name,
            &title,
            ["Method"].into_iter().chain(shown.iter().map(|name| paper::dataset_name(name))),
        );
        table.rows = statistics_rows(experiment, shown);
        let has_mean = parts > 1 && part + 1 == parts;
        if has_mean {
            table.header.push(format!("Mean of {}", datasets.len()));
            table.rows.iter_mut().for_each(|row| row.push(String::new()));
        }
        let mut departures = Vec::new();
        let mut marked = |cell: &Cell| match cell
            .row
            .map(|row| experiment.departure(row))
            .filter(|departure| !departure.is_empty())
        {
            None => cell.text.clone(),
            Some(departure) => {
                let position =
                    departures.iter().position(|other| *other == departure).unwrap_or(departures.len());
                departures.extend((position == departures.len()).then_some(departure));
                format!("{} [{}]", cell.text, position + 1)
            }
        };
        for Line { label, cells } in &lines {
            let mut row = vec![label.clone()];
            row.extend(
                cells[part * DATASETS_PER_TABLE..][..shown.len()]
                    .iter()
                    .map(|cell| cell.as_ref().map_or("–".into(), &mut marked)),
            );
            let total: Option<f64> = cells.iter().map(|cell| cell.as_ref().map(|cell| cell.mean)).sum();
            row.extend(
                has_mean.then(|| {
                    total.map_or("–".into(), |total| format!("{:.2}", total / cells.len() as f64))
                }),
            );
            table.rows.push(row);
        }
        table.notes = (1..)
            .zip(departures)
            .map(|(mark, departure)| format!("[{mark}] Run with {departure}."))
            .collect();
        if table.rows.iter().flatten().any(|cell| cell == "–") {
            table.notes.push(
                "A dash is a cell that was not run or, in a quoted row, one that the paper leaves empty."
                    .into(),
            );
        }
        table.notes.extend(experiment.warnings());
        table
    };
    datasets.chunks(DATASETS_PER_TABLE).enumerate().map(table).collect()
}
