//! Fresh results against a baseline, which is a `summary.csv`.

use std::fmt::Write;
use std::path::Path;

use itertools::Itertools;
use wwls_graph::text::{self, Table};
use wwls_graph::{Error, Result};
use wwls_report::escape::{csv_text, xml};
use wwls_report::records::{FORMAT, Summary, check_format};

use crate::Check;

/// Summaries hold four decimals, so a difference this far past a tolerance is only its binary form.
const SLACK: f64 = 1e-9;

pub struct Baseline {
    /// The columns that tell its rows apart.
    columns: Vec<&'static str>,
    rows: Vec<BaselineRow>,
}

struct BaselineRow {
    identity: Vec<String>,
    mean: f64,
    std: f64,
}

/// One row of the results or the baseline.
pub struct Comparison {
    pub name: String,
    pub detail: String,
    pub passed: bool,
}

fn identity(row: &Summary) -> Vec<(&'static str, String)> {
    let Summary { dataset, method, protocol, experiment, repeats, folds, .. } = row.clone();
    let named =
        [("dataset", dataset), ("method", method), ("protocol", protocol), ("experiment", experiment)];
    named
        .into_iter()
        .chain([("repeats", repeats.to_string()), ("folds", folds.to_string())])
        .chain(row.settings())
        .collect()
}

/// Allows for what a spreadsheet does to a cell.
fn same(a: &str, b: &str) -> bool {
    a == b || text::canonical_label(a).eq_ignore_ascii_case(&text::canonical_label(b))
}

impl Baseline {
    /// Only `dataset`, `method`, `protocol`, `mean` and `std` are required.
    pub fn read(path: &Path) -> Result<Self> {
        let table = Table::read(path)?;
        let required = |name: &str| {
            table
                .column(&[name])
                .ok_or_else(|| Error::line(path, 1, format_args!("the column `{name}` is missing")))
        };
        ["dataset", "method", "protocol"].into_iter().try_for_each(|name| required(name).map(drop))?;
        let (mean, std) = (required("mean")?, required("std")?);
        let present = identity(&Summary::default())
            .into_iter()
            .filter_map(|(name, _)| Some((name, table.column(&[name])?)));
        let (columns, positions): (Vec<_>, Vec<_>) = present.unzip();
        let parse = |(line, row): &(usize, csv::StringRecord)| {
            let cell = |column: usize| row.get(column).unwrap_or_default();
            let number = |column: usize| {
                let cause = || {
                    format!(
                        "{} is {}, not a finite number",
                        &table.header[column],
                        text::excerpt(cell(column))
                    )
                };
                text::number(cell(column))
                    .filter(|value| value.is_finite())
                    .ok_or_else(|| Error::line(path, *line, cause()))
            };
            table
                .column(&["format"])
                .map_or(Ok(()), |column| check_format(path, number(column)? as u32, FORMAT))?;
            let identity =
                positions.iter().map(|&column| csv_text::unguard(cell(column)).to_owned()).collect();
            Ok(BaselineRow { identity, mean: number(mean)?, std: number(std)? })
        };
        Ok(Self { columns, rows: table.rows.iter().map(parse).collect::<Result<_>>()? })
    }

    /// A row fails if it has moved either way, or if only one side has it.
    pub fn compare(&self, results: &[Summary], check: &Check) -> Vec<Comparison> {
        let mut unmatched = self.rows.iter().collect_vec();

        let identity_of = |row| {
            identity(row)
                .into_iter()
                .filter(|(name, _)| self.columns.contains(name))
                .map(|(_, value)| value)
                .collect_vec()
        };
        let all = results
            .iter()
            .map(identity_of)
            .chain(self.rows.iter().map(|row| row.identity.clone()))
            .collect_vec();
        let mut comparisons = Vec::new();
        for (row, own) in results.iter().zip(&all) {
            let position =
                unmatched.iter().position(|other| other.identity.iter().zip(own).all(|(a, b)| same(a, b)));
            let (passed, detail) = position.map(|position| unmatched.remove(position)).map_or_else(
                || (false, format!("missing from the baseline; now {} ± {}", row.mean, row.std)),
                |old| {
                    let (mean, std) = (row.mean - old.mean, row.std - old.std);
                    let passed = mean.abs() <= check.mean_tolerance + SLACK
                        && std.abs() <= check.std_tolerance + SLACK;
                    (
                        passed,
                        format!(
                            "{} ± {}, baseline {} ± {} (mean {mean:+.4}, std {std:+.4})",
                            row.mean, row.std, old.mean, old.std
                        ),
                    )
                },
            );
            comparisons.push(Comparison { name: self.name(own, &all), detail, passed });
        }
        let missing = |old: &BaselineRow| {
            let detail = format!("missing from the results; baseline {} ± {}", old.mean, old.std);
            Comparison { name: self.name(&old.identity, &all), detail, passed: false }
        };
        comparisons.into_iter().chain(unmatched.into_iter().map(missing)).collect()
    }

    /// Dataset, method and protocol, and whatever tells a row from the others that share those.
    fn name(&self, identity: &[String], all: &[Vec<String>]) -> String {
        let varies = |&column: &usize| {
            all.iter().any(|other| other[..3] == identity[..3] && !same(&other[column], &identity[column]))
        };
        let details = (3..identity.len()).filter(varies).filter(|&column| !identity[column].is_empty());
        identity[..3]
            .iter()
            .cloned()
            .chain(details.map(|column| format!("{}={}", self.columns[column], identity[column])))
            .join(" ")
    }
}

/// A JUnit report, with a test case for each comparison and an error for each job that failed.
pub fn junit(title: &str, comparisons: &[Comparison], errors: &[String]) -> String {
    let (title, failures) = (xml(title), comparisons.iter().filter(|comparison| !comparison.passed).count());
    let mut report = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n\
         <testsuite name=\"{title}\" tests=\"{}\" failures=\"{failures}\" errors=\"{}\">\n",
        comparisons.len() + errors.len(),
        errors.len()
    );
    let compared =
        comparisons.iter().map(|row| (&row.name, (!row.passed).then_some(("failure", &row.detail))));
    for (name, problem) in compared.chain(errors.iter().map(|error| (error, Some(("error", error))))) {
        let problem = problem
            .map_or_else(String::new, |(tag, message)| format!("<{tag} message=\"{}\"/>", xml(message)));
        let _ =
            writeln!(report, "  <testcase classname=\"{title}\" name=\"{}\">{problem}</testcase>", xml(name));
    }
    report + "</testsuite>\n</testsuites>\n"
}
