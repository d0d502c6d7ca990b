//! Quoted numbers: the paper's tables, and the GIN-0 accuracies of Xu et al. (2019) that its Experiment 3 cites.

use std::sync::LazyLock;

use serde::Deserialize;
use wwls_graph::catalogue;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    Accuracy,
    Seconds,
    XuEtAl,
}

#[derive(Deserialize)]
pub struct Printed {
    source: Source,
    dataset: String,
    method: String,
    pub value: f64,
    pub std: f64,
}

pub fn printed(source: Source, dataset: &str, method: &str) -> Option<&'static Printed> {
    static ALL: LazyLock<Vec<Printed>> = LazyLock::new(|| {
        let rows = csv::Reader::from_reader(&include_bytes!("../data/printed.csv")[..]).into_deserialize();
        rows.collect::<Result<_, _>>().expect("printed.csv is valid")
    });
    ALL.iter().find(|row| row.source == source && row.dataset == dataset && row.method == method)
}

pub fn dataset_name(dataset: &str) -> &str {
    catalogue::find(dataset).map_or(dataset, |entry| &entry.paper_name)
}

pub fn method_name(method: &str) -> String {
    match method {
        "laplacian-aligned" => "Laplacian, aligned".into(),
        "laplacian-unaligned" => "Laplacian, unaligned".into(),
        "wwls-plus" => "WWLS-plus".into(),
        _ if method.ends_with("-matrix") => method.replace('-', " "),
        _ => method.to_uppercase(),
    }
}
