//! From a folder, a zip or a single graph file to a [`Dataset`].

mod archive;
mod classes;
mod columns;
mod document;
mod edges;
mod gml;
mod graphml;
mod node_link;
mod tu;

use std::path::Path;

pub(crate) use archive::Archive;
pub use columns::read_labels;

use crate::{Dataset, Error, Result};

/// What to read besides the structure, the node labels and the classes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct ReadOptions {
    /// Read edge labels; it is an error if there are none.
    pub edge_labels: bool,
    /// Read continuous node attributes; it is an error if there are none.
    pub attributes: bool,
    /// In GraphML, GML and JSON, the node attribute that holds the label.
    pub node_label: Option<String>,
    /// Likewise, the edge attribute that holds the label.
    pub edge_label: Option<String>,
    /// Likewise, the graph attribute that holds the class.
    pub class: Option<String>,
    /// Likewise, the node attributes that hold continuous values.
    pub node_attributes: Vec<String>,
}

/// Reads a TU dataset or a set of GraphML, GML or node-link JSON files, from a folder, a zip or one file.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Dataset> {
    let mut archive = match path {
        _ if path.is_dir() => Archive::folder(path)?,
        _ if document::is_document(path) => Archive::single(path),
        _ if tu::is_part(path) => {
            return Err(Error::file(path, "this is one file of a TU dataset; give its folder"));
        }
        _ => Archive::zip(path, path)?,
    };
    read_archive(&mut archive, options)
}

pub(crate) fn read_archive(archive: &mut Archive, options: &ReadOptions) -> Result<Dataset> {
    let members = archive.members();
    let dataset = if members.iter().any(|member| tu::is_part(member)) {
        tu::read(archive, options)?
    } else if members.iter().any(|member| document::is_document(member)) {
        document::read(archive, options)?
    } else {
        let cause = "found neither a TU dataset (NAME_A.txt and NAME_graph_indicator.txt) nor .graphml, .gml or .json files";
        return Err(Error::file(archive.root(), cause));
    };
    if dataset.graphs.is_empty() {
        return Err(Error::file(archive.root(), "no graph has any nodes"));
    }
    Ok(dataset)
}

/// Warns of the graphs among the first `total` that are not in the dataset.
fn warn_of_empty_graphs(dataset: &mut Dataset, total: usize) {
    let count = total - dataset.graphs.len();
    if count > 0 {
        let numbers =
            crate::text::some_of((1..=total).filter(|number| dataset.numbers.binary_search(number).is_err()));
        let warning = format!(
            "left out {count} empty graph(s), with no nodes ({numbers}); the others keep their numbers"
        );
        dataset.warnings.push(warning);
    }
}
