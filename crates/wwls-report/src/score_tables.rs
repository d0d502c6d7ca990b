//! Tables of scores in the paper's shape: a column for each dataset, and a row for each method.

use std::collections::HashMap;

use itertools::Itertools;
use wwls::options::keys;
use wwls_graph::Statistics;

use crate::experiment::Experiment;
use crate::paper::{self, Printed};
use crate::row::Row;
use crate::scores;
use crate::styled::{Style, StyledTable};
use crate::table::Table;

const DATASETS_PER_TABLE: usize = 5;
const DASH: &str = "–";

/// A row of the tables, with a cell for each dataset that has one.
struct Line<'a> {
    label: String,
    cells: HashMap<&'a str, Cell<'a>>,
}

#[derive(Clone, Copy)]
enum Cell<'a> {
    Computed(Row<'a>),
    Quoted(&'static Printed),
}

impl Line<'_> {
    /// Over all the `datasets`, if it has a score on each.
    fn mean(&self, datasets: &[&str]) -> Option<f64> {
        let mean = |dataset: &&str| match self.cells.get(dataset)? {
            Cell::Computed(row) => Some(row.mean()).filter(|mean| !mean.is_nan()),
            Cell::Quoted(printed) => Some(printed.value),
        };
        let total: f64 = datasets.iter().map(mean).sum::<Option<f64>>()?;
        Some(total / datasets.len() as f64)
    }
}

/// Numbered notes, in order of first use.
#[derive(Default)]
struct Footnotes(Vec<String>);

impl Footnotes {
    /// What follows a cell to refer to `note`.
    fn mark(&mut self, note: String) -> String {
        if !self.0.contains(&note) {
            self.0.push(note.clone());
        }
        format!(" [{}]", self.0.iter().take_while(|other| **other != note).count() + 1)
    }

    fn lines(self) -> Vec<String> {
        (1..).zip(self.0).map(|(number, note)| format!("[{number}] {note}")).collect()
    }
}

pub fn tables(experiment: &Experiment) -> Vec<StyledTable> {
    let datasets = experiment.datasets();
    let quoted = quoted_lines(experiment);
    let quoted_rows = quoted.len();
    let lines = computed_lines(experiment).into_iter().chain(quoted).collect_vec();
    let parts = datasets.len().div_ceil(DATASETS_PER_TABLE);
    let mut tables = Vec::new();
    for (part, shown) in (1..).zip(datasets.chunks(DATASETS_PER_TABLE)) {
        let name = if parts > 1 { format!("{} {part}", experiment.name) } else { experiment.name.clone() };
        let mut table = table(experiment, &name, &caption(experiment, part, parts), &lines, shown);
        let mut columns = shown.chunks(1).collect_vec();
        // Errors on different datasets are in different units.
        if parts > 1 && part == parts && !experiment.score.is_error() {
            add_means(&mut table, &lines, &datasets, scores::decimals(experiment.score, []));
            columns.push(&datasets);
        }
        let first_line = table.rows.len() - lines.len();
        let computed = &lines[..lines.len() - quoted_rows];
        let mut styles = HashMap::new();
        for (column, datasets) in (1..).zip(columns) {
            for line in best_lines(experiment, computed, datasets) {
                styles.insert((first_line + line, column), Style::Best);
            }
        }
        if table.rows.iter().flatten().any(|cell| cell == DASH) {
            let note =
                "A dash is a cell that was not run or, in a quoted row, one that the paper leaves empty.";
            table.notes.push(note.into());
        }
        table.notes.extend(shown.iter().filter_map(|dataset| experiment.source_note(dataset)));
        table.notes.extend(experiment.warnings());
        tables.push(StyledTable { table, styles, quoted_rows });
    }
    tables
}

fn caption(experiment: &Experiment, part: usize, parts: usize) -> String {
    let name = &experiment.name;
    let subject = if parts > 1 {
        format!("Part {part} of {parts} of the {name} experiment gives")
    } else if *name == experiment.score.to_string() {
        "Cells give".into()
    } else {
        format!("The {name} experiment gives")
    };
    let mut content = format!("the mean {}", scores::name_and_unit(experiment.score));
    if experiment.rows.iter().any(|row| row.deviation().is_some()) {
        content += &format!(" ± its deviation over {}", experiment.deviation_unit());
    }
    let mut protocols = experiment.rows.iter().map(|row| row.job.setting(&keys::PROTOCOL)).unique();
    format!("{subject} {content}, under {}.", protocols.join(" or "))
}

/// The positions of the lines with the best mean over `datasets`. A line without a rival is not the best.
fn best_lines(experiment: &Experiment, lines: &[Line], datasets: &[&str]) -> Vec<usize> {
    let sign = if experiment.score.is_error() { -1.0 } else { 1.0 };
    let merit = |(position, line): (usize, &Line)| Some((position, sign * line.mean(datasets)?));
    let merits = lines.iter().enumerate().filter_map(merit).collect_vec();
    if merits.len() < 2 {
        return Vec::new();
    }
    let best = merits.into_iter().max_set_by(|a, b| a.1.total_cmp(&b.1));
    best.into_iter().map(|(position, _)| position).collect()
}

fn computed_lines<'a>(experiment: &Experiment<'a>) -> Vec<Line<'a>> {
    group(
        experiment
            .rows
            .iter()
            .map(|&row| (experiment.label(row, &[]), row.dataset(), Some(Cell::Computed(row)))),
    )
}

fn quoted_lines<'a>(experiment: &Experiment<'a>) -> Vec<Line<'a>> {
    group(experiment.rows.iter().map(|&row| {
        let method = paper::method_name(paper::counterpart(&row.job.method()));
        (format!("{method} (paper, quoted)"), row.dataset(), experiment.printed(row).map(Cell::Quoted))
    }))
}

/// A line for each label that has a cell, in order of first appearance. A dataset keeps its first cell.
fn group<'a>(cells: impl Iterator<Item = (String, &'a str, Option<Cell<'a>>)>) -> Vec<Line<'a>> {
    let mut lines = Vec::new();
    let mut positions = HashMap::new();
    for (label, dataset, cell) in cells {
        let position = *positions.entry(label.clone()).or_insert_with(|| {
            lines.push(Line { label, cells: HashMap::new() });
            lines.len() - 1
        });
        if let Some(cell) = cell {
            lines[position].cells.entry(dataset).or_insert(cell);
        }
    }
    lines.retain(|line| !line.cells.is_empty());
    lines
}

fn table(experiment: &Experiment, name: &str, title: &str, lines: &[Line], datasets: &[&str]) -> Table {
    let header = ["Method"].into_iter().chain(datasets.iter().map(|dataset| paper::dataset_name(dataset)));
    let mut table = Table::new(name, title, header);
    table.rows = statistics_rows(experiment, datasets);
    let decimals = datasets.iter().map(|dataset| experiment.decimals(dataset)).collect_vec();
    let mut footnotes = Footnotes::default();
    for line in lines {
        let mut texts = vec![line.label.clone()];
        for (dataset, &decimals) in datasets.iter().zip(&decimals) {
            texts.push(match line.cells.get(dataset) {
                Some(&Cell::Computed(row)) => {
                    row.mean_and_deviation(decimals) + &marks(experiment, row, &mut footnotes)
                }
                Some(Cell::Quoted(printed)) => printed.to_string(),
                None => DASH.into(),
            });
        }
        table.rows.push(texts);
    }
    table.notes = footnotes.lines();
    table
}

fn marks(experiment: &Experiment, row: Row, footnotes: &mut Footnotes) -> String {
    let mut marks = String::new();
    let departure = experiment.departure(row);
    if !departure.is_empty() {
        marks += &footnotes.mark(format!("Run with {departure}."));
    }
    let undefined = row.outcome.undefined_folds();
    if undefined > 0 {
        let score = scores::name(experiment.score);
        let all = row.outcome.folds.len();
        marks += &footnotes.mark(format!(
            "The {score} is undefined on {undefined} of the {all} folds, which the mean leaves out."
        ));
    }
    marks
}

/// None, unless all the `datasets` have statistics.
fn statistics_rows(experiment: &Experiment, datasets: &[&str]) -> Vec<Vec<String>> {
    let statistics: Option<Vec<_>> = datasets.iter().map(|dataset| experiment.statistics(dataset)).collect();
    let Some(statistics) = statistics else { return Vec::new() };
    let row = |label: &str, value: fn(&Statistics) -> String| {
        [label.to_owned()].into_iter().chain(statistics.iter().map(value)).collect_vec()
    };
    let mut rows = vec![row("Graphs", |counts| counts.graphs.to_string())];
    if experiment.score.is_for_classes() {
        rows.push(row("Classes", |counts| counts.classes.to_string()));
    }
    rows.push(row("Mean nodes", |counts| format!("{:.2}", counts.nodes as f64 / counts.graphs as f64)));
    rows.push(row("Edges per node", |counts| format!("{:.2}", counts.edges as f64 / counts.nodes as f64)));
    rows
}

/// The `lines` are the table's last rows.
fn add_means(table: &mut Table, lines: &[Line], datasets: &[&str], decimals: usize) {
    table.header.push(format!("Mean of {}", datasets.len()));
    let first_line = table.rows.len() - lines.len();
    let (statistics, scores) = table.rows.split_at_mut(first_line);
    for row in statistics {
        row.push(String::new());
    }
    for (row, line) in scores.iter_mut().zip(lines) {
        row.push(line.mean(datasets).map_or(DASH.into(), |mean| format!("{mean:.decimals$}")));
    }
}
