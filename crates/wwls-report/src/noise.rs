//! Experiment 1's figure, and numbers for its claim.

use itertools::Itertools;

use crate::figure::{self, Chart, Figure, Point, Series};
use crate::paper;
use crate::results::NoisePoint;
use crate::statistics::{mean_and_deviation, rank_correlation};
use crate::table::Table;

const IDEAL: &str = "laplacian-aligned";

pub struct Panel<'a> {
    pub title: String,
    pub graph: &'a str,
    /// By metric, then by seed: the normalised distance at each step.
    curves: Vec<(&'a str, Vec<Vec<f64>>)>,
}

impl<'a> Panel<'a> {
    pub fn all(points: &'a [NoisePoint]) -> Vec<Self> {
        let kinds = points.iter().map(|point| (&point.graph, &point.noise)).unique();
        kinds.map(|(graph, noise)| Self::new(graph, noise, points)).collect()
    }

    fn new(graph: &'a str, noise: &str, all: &'a [NoisePoint]) -> Self {
        let points = all.iter().filter(|point| point.graph == graph && point.noise == noise).collect_vec();
        let mut curves = Vec::new();
        for metric in points.iter().map(|point| point.metric.as_str()).unique() {
            let own = points.iter().filter(|point| point.metric == metric);
            let ordered = own.sorted_by_key(|point| (point.seed, point.step)).collect_vec();
            let by_seed = ordered.chunk_by(|a, b| a.seed == b.seed);
            curves.push((
                metric,
                by_seed.map(|curve| curve.iter().map(|point| point.normalized).collect()).collect(),
            ));
        }
        let change = if noise == "add" { "#2: added edges" } else { "#1: replaced edges" };
        Self { title: format!("{graph} graph, {change}"), graph, curves }
    }

    fn of(&self, metric: &str) -> &[Vec<f64>] {
        self.curves.iter().find(|(other, _)| *other == metric).map_or(&[], |(_, curves)| curves)
    }

    /// The RMS gap to the aligned Laplacian's curve: its mean and deviation over the seeds.
    pub fn gap(&self, metric: &str) -> (f64, f64) {
        let rms = |(curve, ideal): (&Vec<f64>, &Vec<f64>)| {
            (curve.iter().zip(ideal).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / curve.len() as f64).sqrt()
        };
        mean_and_deviation(&self.of(metric).iter().zip(self.of(IDEAL)).map(rms).collect_vec())
    }

    /// Likewise, the rank correlation with the step.
    pub fn correlation(&self, metric: &str) -> (f64, f64) {
        mean_and_deviation(&self.of(metric).iter().map(|curve| rank_correlation(curve)).collect_vec())
    }
}

pub fn table(panels: &[Panel]) -> Table {
    let header = ["Panel", "Metric", "RMS gap to the aligned Laplacian", "Rank correlation with the step"];
    let mut table = Table::new(
        "noise",
        "Each distance is followed as edge noise grows. Cells give the mean ± its deviation over seeds.",
        header,
    );
    let shown = |(mean, deviation): (f64, f64)| format!("{mean:.3} ± {deviation:.3}");
    for panel in panels {
        for (metric, _) in &panel.curves {
            let gap = shown(panel.gap(metric));
            let correlation = shown(panel.correlation(metric));
            table.rows.push(vec![panel.title.clone(), paper::method_name(metric), gap, correlation]);
        }
    }
    let seeds = panels[0].of(IDEAL).len();
    table.notes.push(format!("Each curve is divided by its own maximum. The number of seeds is {seeds}."));
    table
}

pub fn figure(panels: &[Panel]) -> Figure {
    let series = |(metric, curves): &(&str, Vec<Vec<f64>>)| {
        let point = |step: usize| {
            let (y, spread) =
                mean_and_deviation(&curves.iter().filter_map(|curve| curve.get(step).copied()).collect_vec());
            Point { x: step as f64, y, spread }
        };
        Series { label: paper::method_name(metric), points: (0..curves[0].len()).map(point).collect() }
    };
    let chart = |panel: &Panel| Chart {
        title: panel.title.clone(),
        series: panel.curves.iter().map(series).collect(),
        level: None,
    };
    let axes = figure::Axes {
        x: "Steps of noise",
        y: "Distance / its maximum",
        logarithmic: false,
        range: 0.0..=1.0,
    };
    let columns = panels.iter().map(|panel| panel.graph).unique().count();
    let caption = "Mean over seeds; bands are one deviation.";
    figure::lines("noise", &[caption.into()], &axes, &panels.iter().map(chart).collect_vec(), columns)
}
