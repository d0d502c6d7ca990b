//! The report as one page that needs no other file.

use std::path::PathBuf;

use itertools::Itertools;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::figure::Figure;
use crate::results::{Results, View};
use crate::section::Section;
use crate::stored::manifest::Config;
use crate::styled::StyledTable;
use crate::table::Table;

/// The name of the `meta` element that lists the report's files. Their names have no spaces or markup.
const FILE_LIST: &str = "wwls-files";
/// A table of more rows is folded away if a figure shows its numbers.
const LONG_TABLE: usize = 20;

/// The `files` that [`page`] was given.
pub fn listed_files(page: &str) -> Option<Vec<PathBuf>> {
    let (head, _) = page.split_once("</head>")?;
    let (_, rest) = head.split_once(&format!("<meta name=\"{FILE_LIST}\" content=\""))?;
    let (list, _) = rest.split_once('"')?;
    Some(list.split_whitespace().map(PathBuf::from).collect())
}

pub fn page(
    results: &Results,
    overview: Option<&Figure>,
    claims: Option<&StyledTable>,
    sections: &[Section],
    files: &[PathBuf],
) -> String {
    let warned = results.jobs.iter().filter(|job| !job.warnings.is_empty()).collect_vec();
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name=(FILE_LIST) content=(files.iter().map(|file| file.display()).join(" "));
                title { (results.title) }
                style { (PreEscaped(include_str!("../data/report.css"))) }
            }
            body {
                h1 { (results.title) }
                p {
                    "Every number is computed from this run's records, unless it is marked as quoted. "
                    "The paper is Fang, Huang, Su and Kasai, arXiv:2207.04216."
                }
                nav {
                    @for (index, section) in sections.iter().enumerate() {
                        a href={ "#section-" (index) } { (section.title) }
                    }
                    a href="#provenance" { "provenance" }
                }
                @if let Some(overview) = overview { figure { (PreEscaped(overview.svg())) } }
                @if !results.failures.is_empty() {
                    h2 { "jobs without a result" }
                    ul { @for failure in &results.failures { li { (failure) } } }
                }
                @if !warned.is_empty() {
                    h2 { "warnings" }
                    ul {
                        @for job in warned {
                            @for warning in &job.warnings {
                                li { "Job " (job.number) ", " (job.method()) " on " (job.dataset) ": " (warning) }
                            }
                        }
                    }
                }
                @if let Some(claims) = claims { div #claims { (claims.html()) } }
                @for (index, section) in sections.iter().enumerate() {
                    h2 id={ "section-" (index) } { (section.title) }
                    (contents(section))
                }
                (provenance(results))
            }
        }
    };
    page.into_string()
}

fn contents(section: &Section) -> Markup {
    let is_drawn = !section.figures.is_empty();
    html! {
        @for figure in &section.figures { figure { (PreEscaped(figure.svg())) } }
        @for styled in &section.tables {
            @if is_drawn && styled.table.rows.len() > LONG_TABLE { (folded(styled)) } @else { (styled.html()) }
        }
        @for styled in &section.details { (folded(styled)) }
    }
}

fn folded(styled: &StyledTable) -> Markup {
    html! { details { summary { "Table: " (styled.table.name) } (styled.html()) } }
}

fn provenance(results: &Results) -> Markup {
    let origins = results.jobs.iter().filter_map(|job| job.origin.as_ref());
    let earlier = origins.map(ToString::to_string).sorted().dedup_with_count();
    let computations = results.jobs.iter().filter_map(|job| job.computation.as_ref());
    let commits = computations.map(|computation| &computation.commit).sorted().dedup_with_count();
    html! {
        h2 #provenance { "provenance" }
        p { "Run by " (results.origin) ", with seed " (results.seed) "." }
        @for (jobs, origin) in earlier {
            p { (jobs) " job(s) were taken from earlier runs by " (origin) "." }
        }
        @for (jobs, commit) in commits {
            p { (jobs) " job(s) were computed at commit " code { (commit) } "." }
        }
        (StyledTable::from(views_table(results)).html())
        @for dataset in &results.datasets {
            @for view in &dataset.views {
                @if let Some(account) = &view.account {
                    details { summary { "What was read of " (dataset.name) " (" (parts(view)) ")" } pre { (account) } }
                }
            }
        }
        details { summary { "The resolved config" } pre { (format!("{:#}", serde_json::json!(Config::of(results)))) } }
    }
}

fn views_table(results: &Results) -> Table {
    let header =
        ["Name", "View", "Graphs", "Nodes", "Edges", "SHA-256 of the graphs", "SHA-256 of the targets"];
    let mut table = Table::new("", "These are the datasets as the jobs saw them.", header);
    for dataset in &results.datasets {
        for view in &dataset.views {
            table.rows.push(vec![
                dataset.name.clone(),
                parts(view).into(),
                dataset.statistics.graphs.to_string(),
                dataset.statistics.nodes.to_string(),
                dataset.statistics.edges.to_string(),
                view.graphs.clone(),
                view.targets.clone().unwrap_or_else(|| "not recorded".into()),
            ]);
        }
    }
    table
}

fn parts(view: &View) -> &'static str {
    match (view.edge_labels, view.attributes) {
        (false, false) => "plain",
        (true, false) => "with edge labels",
        (false, true) => "with attributes",
        (true, true) => "with edge labels and attributes",
    }
}
