//! The report as one page that needs no other file.

use itertools::Itertools;
use maud::{DOCTYPE, PreEscaped, html};

use crate::{Report, Table};

pub fn page(report: &Report) -> String {
    let manifest = &report.records.manifest;
    let mut datasets =
        Table::new("", "Datasets", ["Name", "Graphs", "Nodes", "Edges", "SHA-256 of the graphs"]);
    for record in &manifest.datasets {
        let counts = [record.statistics.graphs, record.statistics.nodes, record.statistics.edges]
            .map(|count| count.to_string());
        datasets.rows.push(
            [record.name.clone()].into_iter().chain(counts).chain([record.fingerprint.clone()]).collect(),
        );
    }
    let earlier = manifest.earlier_origins().map(|origin| origin.to_string()).sorted().dedup_with_count();
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (manifest.title) }
                style { (PreEscaped(include_str!("../data/report.css"))) }
            }
            body {
                h1 { (manifest.title) }
                p {
                    "Every number is computed from this run's records, unless it is marked as quoted. "
                    "The paper is Fang, Huang, Su and Kasai, arXiv:2207.04216."
                }
                nav {
                    @for (index, section) in report.sections.iter().enumerate() {
                        a href={ "#section-" (index) } { (section.title) }
                    }
                    a href="#provenance" { "provenance" }
                }
                @if !manifest.failures.is_empty() {
                    h2 { "jobs without a result" }
                    ul { @for failure in &manifest.failures { li { (failure) } } }
                }
                @if let Some(claims) = &report.claims { (claims.html()) }
                @for (index, section) in report.sections.iter().enumerate() {
                    h2 id={ "section-" (index) } { (section.title) }
                    @for figure in &section.figures { figure { (PreEscaped(figure.svg())) } }
                    @for table in &section.tables { (table.html()) }
                    @for table in &section.details { details { summary { (table.title) } (table.html()) } }
                }
                h2 #provenance { "provenance" }
                p { "Run by " (manifest.origin()) ", with seed " (manifest.seed) "." }
                @for (jobs, origin) in earlier {
                    p { (jobs) " job(s) were taken from earlier runs by " (origin) "." }
                }
                (datasets.html())
                details { summary { "The resolved config" } pre { (format!("{:#}", manifest.config)) } }
            }
        }
    };
    page.into_string()
}
