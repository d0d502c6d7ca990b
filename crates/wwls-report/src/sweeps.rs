//! Figures of accuracy against the numeric settings that an experiment reports side by side.

use itertools::Itertools;

use crate::Figure;
use crate::experiment::{Experiment, setting};
use crate::figure::{self, Axes, Chart, Map, Point, Series};
use crate::paper::{self, Source};
use crate::records::Summary;

/// Panels in one figure, and lines in one panel; more could not be read.
const MOST_PANELS: usize = 12;
const MOST_LINES: usize = 12;

fn value(row: &Summary, axis: &str) -> Option<f64> {
    setting(row, axis).parse().ok()
}

fn axis_title(axis: &str) -> &str {
    match axis {
        "depth" => "WL iterations h",
        "gamma" => "γ",
        "c" => "C",
        other => other,
    }
}

pub fn figures(experiment: &Experiment) -> Vec<Figure> {
    let axes = experiment.axes();
    let has_map = axes.contains(&"gamma") && axes.contains(&"c");
    let maps = if has_map { heat_maps(experiment) } else { Vec::new() };
    maps.into_iter().chain(axes.iter().flat_map(|axis| line_plots(experiment, axis))).collect()
}

fn line_plots(experiment: &Experiment, axis: &str) -> Vec<Figure> {
    let mut charts = Vec::new();
    for dataset in experiment.datasets() {
        let point = |row: &Summary| {
            Some((
                experiment.label(row, &[axis]),
                Point { x: value(row, axis)?, y: row.mean, spread: row.std },
            ))
        };
        let points = experiment.on(dataset).into_iter().filter_map(point).collect_vec();
        let series = |label: &String| {
            let own = points.iter().filter(|(other, _)| other == label).map(|&(_, point)| point);
            Series { label: label.clone(), points: own.sorted_by(|a, b| a.x.total_cmp(&b.x)).collect() }
        };
        // Like these protocols, GIN's published values are maxima with no separate test set.
        let is_experiment_3 = axis == "depth"
            && experiment.is_papers(dataset)
            && experiment.rows.iter().all(|row| row.protocol.ends_with("on-test"));
        let level = paper::printed(Source::XuEtAl, dataset, "gin")
            .filter(|_| is_experiment_3)
            .map(|gin| ("GIN (Xu et al., quoted)", gin.value));
        for labels in points.iter().map(|(label, _)| label).unique().collect_vec().chunks(MOST_LINES) {
            charts.push(Chart {
                title: paper::dataset_name(dataset).into(),
                series: labels.iter().copied().map(series).collect(),
                level,
            });
        }
    }
    let axes = Axes {
        x: axis_title(axis),
        y: "Accuracy (%)",
        logarithmic: matches!(axis, "gamma" | "c"),
        ceiling: 100.0,
    };
    let caption = [vec!["Bands are one deviation over the repeats.".into()], experiment.warnings()].concat();
    let name =
        if experiment.name == axis { axis.to_owned() } else { format!("{} by {axis}", experiment.name) };
    charts
        .chunks(MOST_PANELS)
        .map(|charts| figure::lines(&name, &caption, axes, charts, charts.len().min(4)))
        .collect()
}

fn heat_maps(experiment: &Experiment) -> Vec<Figure> {
    let cell = |row: &&Summary| {
        let title =
            format!("{}: {}", paper::dataset_name(&row.dataset), experiment.label(row, &["gamma", "c"]));
        Some((title, (value(row, "c")?, value(row, "gamma")?, row.mean)))
    };
    let cells = experiment.rows.iter().filter_map(cell).collect_vec();
    let map = |title: &String| Map {
        title: title.clone(),
        cells: cells.iter().filter(|(other, _)| other == title).map(|&(_, cell)| cell).collect(),
    };
    let maps = cells.iter().map(|(title, _)| title).unique().map(map).collect_vec();
    let caption = [
        vec!["Test accuracy (%), lighter where higher. The best cell is an optimistic estimate.".into()],
        experiment.warnings(),
    ]
    .concat();
    maps.chunks(MOST_PANELS)
        .map(|maps| figure::heat_maps(&format!("{} heat map", experiment.name), &caption, ("C", "γ"), maps))
        .collect()
}
