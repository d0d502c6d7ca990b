//! The rows of the summary that share an experiment's name, and what tells them apart.

use itertools::Itertools;
use wwls_graph::catalogue;

use crate::paper::{self, Printed, Source};
use crate::records::{Records, Summary};

/// The settings that an axis can show.
const NUMERIC: [&str; 6] = ["depth", "gamma", "c", "k", "layers", "width"];

pub struct Experiment<'a> {
    pub records: &'a Records,
    pub name: &'a str,
    pub rows: Vec<&'a Summary>,
    /// The settings that are reported side by side.
    varying: Vec<&'static str>,
    has_one_protocol: bool,
}

pub fn setting(row: &Summary, name: &str) -> String {
    row.settings().into_iter().find(|(other, _)| *other == name).map(|(_, value)| value).unwrap_or_default()
}

/// What each protocol among `rows` that is not clean sees of the test data.
pub fn test_data_warnings<'a>(rows: impl IntoIterator<Item = &'a Summary>) -> Vec<String> {
    let unclean =
        rows.into_iter().filter(|row| ![Summary::NO_TEST_DATA, ""].contains(&row.sees_test_data.as_str()));
    unclean
        .map(|row| format!("The {} protocol sees {}.", row.protocol, row.sees_test_data))
        .unique()
        .collect()
}

impl<'a> Experiment<'a> {
    pub fn all(records: &'a Records) -> Vec<Self> {
        let experiment = |name: &'a String| {
            let rows = records.summary.iter().filter(|row| row.experiment == *name).collect_vec();
            let siblings = rows.iter().into_group_map_by(|row| {
                (&row.dataset, &row.method, &row.protocol, &row.classifier, &row.options)
            });
            let differs = |name: &str| {
                siblings.values().any(|rows| !rows.iter().map(|row| setting(row, name)).all_equal())
            };
            let varying = Summary::default()
                .settings()
                .map(|(name, _)| name)
                .into_iter()
                .filter(|name| differs(name))
                .collect();
            Self {
                records,
                name,
                has_one_protocol: rows.iter().map(|row| &row.protocol).all_equal(),
                varying,
                rows,
            }
        };
        records.summary.iter().map(|row| &row.experiment).unique().map(experiment).collect()
    }

    pub fn datasets(&self) -> Vec<&'a str> {
        let place = |name: &&str| {
            catalogue::entries().iter().position(|entry| entry.name == *name).unwrap_or(usize::MAX)
        };
        self.rows.iter().map(|row| row.dataset.as_str()).unique().sorted_by_key(place).collect()
    }

    pub fn on(&self, dataset: &str) -> Vec<&'a Summary> {
        self.rows.iter().copied().filter(|row| row.dataset == dataset).collect()
    }

    /// The numeric settings that are reported side by side.
    pub fn axes(&self) -> Vec<&'static str> {
        let is_single = |name: &str| self.rows.iter().all(|row| !setting(row, name).contains(' '));
        NUMERIC.into_iter().filter(|name| self.varying.contains(name) && is_single(name)).collect()
    }

    /// The method, and whatever else but `omitted` tells the row from others on its dataset.
    pub fn label(&self, row: &Summary, omitted: &[&str]) -> String {
        let shown = |(name, value): (&str, String)| match (name, value.as_str()) {
            (_, "") => None,
            ("options", _) | ("classifier", "knn") => Some(value),
            ("labels", "degree" | "constant") => Some(format!("{value} labels")),
            _ => {
                (self.varying.contains(&name) && !omitted.contains(&name)).then(|| format!("{name}={value}"))
            }
        };
        let protocol = (!self.has_one_protocol).then(|| row.protocol.clone());
        [paper::method_name(&row.method)]
            .into_iter()
            .chain(protocol)
            .chain(row.settings().into_iter().filter_map(shown))
            .join(", ")
    }

    /// How the row departs from the paper's repeats and grid, apart from what is reported side by side.
    pub fn departure(&self, row: &Summary) -> String {
        row.note
            .split("; ")
            .filter(|part| !self.varying.contains(&part.split(' ').next().unwrap_or_default()))
            .join("; ")
    }

    pub fn warnings(&self) -> Vec<String> {
        test_data_warnings(self.rows.iter().copied())
    }

    /// Whether `dataset` is the paper's dataset of that name, as far as its statistics tell.
    pub fn is_papers(&self, dataset: &str) -> bool {
        let statistics = self
            .records
            .manifest
            .datasets
            .iter()
            .find(|record| record.name == dataset)
            .map(|record| record.statistics);
        catalogue::find(dataset).is_some_and(|entry| Some(entry.statistics) == statistics)
    }

    /// The printed accuracy that the row is an attempt at. For `wwls-plus`, that is WWLS's.
    pub fn printed(&self, row: &Summary) -> Option<&'static Printed> {
        let as_in_paper = self.axes().is_empty()
            && row.options.is_empty()
            && row.labels == "auto"
            && row.classifier != "knn";
        let comparable = as_in_paper && !row.protocol.ends_with("on-test") && self.is_papers(&row.dataset);
        paper::printed(Source::Accuracy, &row.dataset, row.method.trim_end_matches("-plus"))
            .filter(|_| comparable)
    }
}
