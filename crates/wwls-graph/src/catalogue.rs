//! The paper's ten datasets: their spellings, sizes and checksums.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use crate::Statistics;

#[derive(Debug, Deserialize)]
pub struct Entry {
    /// As on the TU site.
    pub name: String,
    pub paper_name: String,
    pub statistics: Statistics,
    /// By file name.
    pub sha256: BTreeMap<String, String>,
}

pub fn entries() -> &'static [Entry] {
    #[derive(Deserialize)]
    struct Catalogue {
        dataset: Vec<Entry>,
    }
    static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| {
        toml::from_str(include_str!("../datasets/catalogue.toml")).expect("the catalogue is valid")
    });
    &CATALOGUE.dataset
}

/// Finds a dataset by either spelling, ignoring case and the difference between `-` and `_`.
pub fn find(name: &str) -> Option<&'static Entry> {
    entries().iter().find(|entry| same_name(&entry.name, name) || same_name(&entry.paper_name, name))
}

pub(crate) fn same_name(a: &str, b: &str) -> bool {
    a.replace('-', "_").eq_ignore_ascii_case(&b.replace('-', "_"))
}

macro_rules! embedded {
    ($($file:literal),*) => { &[$(($file, include_bytes!(concat!("../datasets/MUTAG/", $file)))),*] };
}

pub(crate) const MUTAG: &[(&str, &[u8])] = embedded![
    "MUTAG_A.txt",
    "MUTAG_edge_labels.txt",
    "MUTAG_graph_indicator.txt",
    "MUTAG_graph_labels.txt",
    "MUTAG_node_labels.txt"
];
