//! Records, and everything that is drawn from them.
//!
//! [`records::Records`] is what a run leaves behind. A [`Report`] turns them, and nothing else, into
//! [`Table`]s, [`Figure`]s and verdicts on the paper's claims, and writes those in every format.
//!
//! ```
//! use wwls_report::Report;
//! use wwls_report::records::{Records, Summary};
//!
//! let row = Summary { dataset: "mine".into(), method: "wwls".into(), mean: 80.0, ..Summary::default() };
//! let records = Records { summary: vec![row], ..Records::default() };
//! assert!(Report::new(&records).text().contains("80.00"));
//! ```

mod accuracy;
mod claims;
mod comparison;
pub mod escape;
mod experiment;
mod figure;
mod html;
mod noise;
mod paper;
pub mod records;
mod runtime;
pub mod statistics;
mod sweeps;
mod table;

use std::path::PathBuf;

use itertools::Itertools;

pub use experiment::test_data_warnings;
pub use figure::{Figure, Side, matching};
pub use table::Table;

use crate::experiment::Experiment;
use crate::records::Records;

struct Section {
    title: String,
    tables: Vec<Table>,
    /// Tables that the terminal leaves out.
    details: Vec<Table>,
    figures: Vec<Figure>,
}

pub struct Report<'a> {
    records: &'a Records,
    claims: Option<Table>,
    sections: Vec<Section>,
}

impl<'a> Report<'a> {
    pub fn new(records: &'a Records) -> Self {
        let (experiments, panels) = (Experiment::all(records), noise::Panel::all(&records.noise));
        let section = |experiment: &Experiment| Section {
            title: experiment.name.to_owned(),
            tables: accuracy::tables(experiment),
            details: [comparison::with_paper(experiment), comparison::between_methods(experiment)]
                .into_iter()
                .flatten()
                .collect(),
            figures: sweeps::figures(experiment),
        };
        let mut sections = experiments.iter().map(section).collect_vec();
        let simple = |title: &str, table, figures| Section {
            title: title.into(),
            tables: vec![table],
            details: Vec::new(),
            figures,
        };
        sections.extend(
            (!panels.is_empty())
                .then(|| simple("noise", noise::table(&panels), vec![noise::figure(&panels)])),
        );
        sections.extend(
            (!records.runtime.is_empty()).then(|| simple("runtime", runtime::table(records), Vec::new())),
        );
        Self { records, claims: claims::table(records, &experiments, &panels), sections }
    }

    /// The main tables, for a terminal.
    pub fn text(&self) -> String {
        self.sections.iter().flat_map(|section| &section.tables).map(Table::text).join("\n")
    }

    /// Every file that is drawn from the records, by its path within the results folder.
    pub fn files(&self) -> Vec<(PathBuf, Vec<u8>)> {
        let mut files = vec![("report.html".into(), html::page(self).into_bytes())];
        let mut taken = Vec::new();
        let mut stem = |folder: &str, name: &str| {
            let stem = format!("{folder}/{}", escape::slug(name));
            let earlier = taken.iter().filter(|&other| *other == stem).count();
            taken.push(stem.clone());
            PathBuf::from(if earlier == 0 { stem } else { format!("{stem}_{}", earlier + 1) })
        };
        for table in self
            .claims
            .iter()
            .chain(self.sections.iter().flat_map(|section| section.tables.iter().chain(&section.details)))
        {
            let (stem, forms) = (
                stem("tables", &table.name),
                [
                    ("txt", table.text()),
                    ("md", table.markdown()),
                    ("csv", table.csv()),
                    ("tex", table.latex()),
                ],
            );
            files.extend(forms.map(|(extension, text)| (stem.with_extension(extension), text.into_bytes())));
        }
        for figure in self.sections.iter().flat_map(|section| &section.figures) {
            let stem = stem("figures", &figure.name);
            files.extend([
                (stem.with_extension("svg"), figure.svg().into_bytes()),
                (stem.with_extension("png"), figure.png()),
            ]);
        }
        files
    }
}
