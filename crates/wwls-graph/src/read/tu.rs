//! The TU format: `NAME_A.txt`, `NAME_graph_indicator.txt` and optional files beside them.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::columns::{self, LabelColumn};
use super::edges::{self, Membership, Row};
use super::{Archive, ReadOptions, warn_of_empty_graphs};
use crate::{Dataset, Error, Graph, Result, text};

/// What comes before `_part.txt` in the name of `file`, in any letter case.
fn prefix<'a>(file: &'a Path, part: &str) -> Option<&'a str> {
    let (path, suffix) = (file.to_str()?, format!("_{part}.txt"));
    let (prefix, end) = path.split_at_checked(path.len().checked_sub(suffix.len())?)?;
    end.eq_ignore_ascii_case(&suffix).then_some(prefix)
}

pub(super) fn is_part(file: &Path) -> bool {
    prefix(file, "A").or_else(|| prefix(file, "graph_indicator")).is_some()
}

struct Parts<'a> {
    archive: &'a mut Archive,
    /// The folder and dataset name that the files share.
    stem: String,
}

impl<'a> Parts<'a> {
    fn find(archive: &'a mut Archive) -> Result<Self> {
        let stems = archive
            .members()
            .iter()
            .filter_map(|file| prefix(file, "A").or_else(|| prefix(file, "graph_indicator")));
        // The shallowest wins: PyG keeps a cleaned copy in `raw_cleaned` and its own in `raw`.
        let stems = stems
            .unique_by(|stem| stem.to_lowercase())
            .min_set_by_key(|stem| (stem.matches('/').count(), !stem.contains("raw/")));
        match stems[..] {
            [stem] => Ok(Self { stem: stem.to_owned(), archive }),
            _ => Err(Error::file(
                archive.root(),
                format_args!("it holds several datasets ({}); give one", text::some_of(stems)),
            )),
        }
    }

    fn member(&self, part: &str) -> Option<PathBuf> {
        let is_match = |file: &&PathBuf| {
            prefix(file, part).is_some_and(|stem| stem.to_lowercase() == self.stem.to_lowercase())
        };
        self.archive.members().iter().find(is_match).cloned()
    }

    /// Hands a part's name and content to `parse`.
    fn read<T>(
        &mut self,
        part: &str,
        parse: impl FnOnce(&Path, &mut dyn std::io::Read) -> Result<T>,
    ) -> Result<T> {
        let member = self.member(part).unwrap_or_else(|| format!("{}_{part}.txt", self.stem).into());
        parse(&self.archive.path(&member), &mut self.archive.open(&member)?)
    }

    fn labels(&mut self, part: &str) -> Result<LabelColumn> {
        self.read(part, |file, source| LabelColumn::read(file, source))
    }
}

pub(super) fn read(archive: &mut Archive, options: &ReadOptions) -> Result<Dataset> {
    let mut parts = Parts::find(archive)?;
    let nodes = Membership::new(
        &parts.read("graph_indicator", |file, source| columns::read_indicator(file, source))?,
    );
    let name = parts.stem.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
    let mut dataset = Dataset { name, numbers: nodes.numbers.clone(), ..Dataset::default() };

    let mut rows = Vec::new();
    let keep = |row| rows.extend(options.edge_labels.then_some(row));
    let edges = parts.read("A", |file, source| edges::read(file, source, &nodes, keep))?;
    dataset.graphs =
        edges.into_iter().zip(&nodes.sizes).map(|(edges, &size)| Graph::new(size, &edges)).collect();

    if parts.member("node_labels").is_some() {
        let (labels, names) =
            parts.labels("node_labels")?.expect(nodes.places.len(), "nodes in the graph indicator")?;
        dataset.graphs = dataset
            .graphs
            .into_iter()
            .zip(by_graph(&labels, &nodes))
            .map(|(g, l)| g.with_labels(l))
            .collect();
        dataset.node_labels = names;
    }
    if options.attributes {
        let values = parts.read("node_attributes", |file, source| {
            columns::read_attributes(file, source, nodes.places.len())
        })?;
        dataset.graphs = dataset
            .graphs
            .into_iter()
            .zip(by_graph(&values, &nodes))
            .map(|(g, a)| g.with_attributes(a))
            .collect();
    }
    if options.edge_labels {
        label_edges(&mut parts, &rows, &mut dataset)?;
    }

    let mut total = nodes.numbers.last().copied().unwrap_or(0);
    if parts.member("graph_labels").is_some() {
        let column = parts.labels("graph_labels")?;
        // Surplus labels may belong to empty graphs at the end, but only if the dataset has others.
        if nodes.numbers.len() < total {
            total = total.max(column.certain_rows().unwrap_or(0));
        }
        let targets = column.expect_names(total, "graphs in the graph indicator")?;
        dataset.targets = Some(nodes.numbers.iter().map(|number| targets[number - 1].clone()).collect());
    }
    warn_of_empty_graphs(&mut dataset, total);
    Ok(dataset)
}

/// Deals out rows of equal width, one for each node of the files, to the graphs.
fn by_graph<T: Copy>(values: &[T], nodes: &Membership) -> Vec<Vec<T>> {
    let width = values.len().checked_div(nodes.places.len()).unwrap_or(0).max(1);
    let mut graphs = vec![Vec::new(); nodes.sizes.len()];
    for (row, &(graph, _)) in values.chunks(width).zip(&nodes.places) {
        graphs[graph as usize].extend_from_slice(row);
    }
    graphs
}

fn label_edges(parts: &mut Parts, rows: &[Row], dataset: &mut Dataset) -> Result<()> {
    let (labels, names) = parts.labels("edge_labels")?.expect(rows.len(), "rows in the edge file")?;
    let mut label_of = FxHashMap::default();
    for (index, (&row, &label)) in rows.iter().zip(&labels).enumerate() {
        if label_of.insert(row, label).is_some_and(|earlier| earlier != label) {
            let cause =
                format!("label {} differs from an earlier label of the same undirected edge", index + 1);
            return parts.read("edge_labels", |file, _| Err(Error::file(file, cause)));
        }
    }
    let graphs = std::mem::take(&mut dataset.graphs).into_iter().zip(0..);
    dataset.graphs =
        graphs.map(|(graph, index)| graph.with_edge_labels(|a, b| label_of[&(index, (a, b))])).collect();
    dataset.edge_labels = names;
    Ok(())
}
