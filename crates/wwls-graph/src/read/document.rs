//! What GraphML, GML and node-link JSON share: one graph a file, with named attributes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Archive, ReadOptions, classes, gml, graphml, node_link, warn_of_empty_graphs};
use crate::{Dataset, Error, Graph, Result, text};

pub(super) type Attributes = BTreeMap<String, String>;

#[derive(Default)]
pub(super) struct Document {
    pub attributes: Attributes,
    pub nodes: Vec<Item<String>>,
    pub edges: Vec<Item<[String; 2]>>,
    pub directed: bool,
}

/// A node with its id, or an edge with the ids of its ends.
pub(super) struct Item<Id> {
    pub id: Id,
    pub attributes: Attributes,
    pub line: usize,
}

impl Document {
    /// Adds a node whose `id` is among its attributes.
    pub fn add_node(&mut self, file: &Path, line: usize, mut attributes: Attributes) -> Result<()> {
        self.nodes.push(Item { id: take(file, line, &mut attributes, "id")?, attributes, line });
        Ok(())
    }

    /// Adds an edge whose `source` and `target` are among its attributes.
    pub fn add_edge(&mut self, file: &Path, line: usize, mut attributes: Attributes) -> Result<()> {
        let id = [take(file, line, &mut attributes, "source")?, take(file, line, &mut attributes, "target")?];
        self.edges.push(Item { id, attributes, line });
        Ok(())
    }
}

fn take(file: &Path, line: usize, attributes: &mut Attributes, key: &str) -> Result<String> {
    attributes.remove(key).ok_or_else(|| Error::line(file, line, format_args!("`{key}` is missing")))
}

type Parser = fn(&Path, &str) -> Result<Document>;

fn parser(file: &Path) -> Option<Parser> {
    match file.extension()?.to_str()?.to_lowercase().as_str() {
        "graphml" => Some(graphml::parse),
        "gml" => Some(gml::parse),
        "json" => Some(node_link::parse),
        _ => None,
    }
}

pub(super) fn is_document(file: &Path) -> bool {
    parser(file).is_some()
}

/// Orders `g2` before `g10`.
fn natural_key(file: &Path) -> Vec<(String, usize)> {
    let name = file.to_string_lossy();
    let runs = name
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
        .map(String::from_utf8_lossy);
    runs.map(|run| run.parse().map_or_else(|_| (run.to_string(), 0), |number| (String::new(), number)))
        .collect()
}

pub(super) fn read(archive: &mut Archive, options: &ReadOptions) -> Result<Dataset> {
    let members = archive.members().iter().filter_map(|member| Some((member.clone(), parser(member)?)));
    let mut documents = Vec::new();
    for (member, parse) in members.sorted_by_cached_key(|(member, _)| natural_key(member)) {
        let file = archive.path(&member);
        let document = parse(&file, &text::decode_to_string(&file, archive.open(&member)?)?)?;
        documents.push((file, document));
    }
    let named = if archive.members().len() == 1 { &documents[0].0 } else { archive.root() };
    let name = std::path::absolute(named)
        .unwrap_or_default()
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into();
    let mut dataset = Dataset { name, ..Dataset::default() };
    let node_label =
        options.node_label.as_deref().or_else(|| default_label(&documents, &mut dataset.warnings));
    if documents.iter().any(|(_, document)| document.directed) {
        dataset.warnings.push("directed edges are read as undirected".to_owned());
    }
    for (number, (file, document)) in (1..).zip(&documents) {
        let graph = build(file, document, node_label, options, &mut dataset)?;
        if graph.node_count() > 0 {
            dataset.graphs.push(graph);
            dataset.numbers.push(number);
            dataset.files.push(file.strip_prefix(archive.root()).unwrap_or(file).display().to_string());
        }
    }
    let targets = classes::read(archive, &documents, options)?;
    dataset.targets =
        targets.map(|targets| dataset.numbers.iter().map(|number| targets[number - 1].clone()).collect());
    warn_of_empty_graphs(&mut dataset, documents.len());
    Ok(dataset)
}

/// The attribute `label`, if the nodes have one.
fn default_label(documents: &[(PathBuf, Document)], warnings: &mut Vec<String>) -> Option<&'static str> {
    let nodes = documents.iter().flat_map(|(_, document)| &document.nodes);
    let names = nodes.flat_map(|node| node.attributes.keys()).unique().sorted().collect_vec();
    // NetworkX writes each node's name as its GML label, which says nothing of its type.
    let holds_names = |(file, document): &(PathBuf, Document)| {
        file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gml"))
            && document.nodes.iter().map(|node| node.attributes.get("label")).all_unique()
    };
    if names.iter().any(|name| *name == "label") && !documents.iter().all(holds_names) {
        return Some("label");
    } else if !names.is_empty() {
        warnings.push(format!(
            "the nodes count as unlabelled; --node-label NAME picks one of: {}",
            text::some_of(names)
        ));
    }
    None
}

fn value<'a, Id>(file: &Path, item: &'a Item<Id>, kind: &str, name: &str) -> Result<&'a str> {
    item.attributes.get(name).map(String::as_str).ok_or_else(|| {
        let present = text::some_of(item.attributes.keys());
        Error::line(file, item.line, format_args!("this {kind} has no attribute `{name}`; it has: {present}"))
    })
}

fn build(
    file: &Path,
    document: &Document,
    node_label: Option<&str>,
    options: &ReadOptions,
    dataset: &mut Dataset,
) -> Result<Graph> {
    let mut positions = FxHashMap::default();
    for (node, position) in document.nodes.iter().zip(0u32..) {
        if positions.insert(&node.id, position).is_some() {
            return Err(Error::line(
                file,
                node.line,
                format_args!("node {} is listed twice", text::excerpt(&node.id)),
            ));
        }
    }
    let ends = |edge: &Item<[String; 2]>| {
        let missing = |id| {
            Error::line(
                file,
                edge.line,
                format_args!("the edge ends at {}, which is no node", text::excerpt(id)),
            )
        };
        let [a, b] = edge.id.each_ref().map(|id| positions.get(id).copied().ok_or_else(|| missing(id)));
        let (a, b) = (a?, b?);
        Ok((a.min(b), a.max(b)))
    };
    let edges: Vec<_> = document.edges.iter().map(ends).collect::<Result<_>>()?;
    let mut graph = Graph::new(document.nodes.len(), &edges);

    if let Some(name) = node_label {
        let label =
            |node| Ok(dataset.node_labels.intern(&text::canonical_label(value(file, node, "node", name)?)));
        graph = graph.with_labels(document.nodes.iter().map(label).collect::<Result<_>>()?);
    }
    if options.edge_labels {
        let name = options.edge_label.as_deref().unwrap_or("label");
        let mut labels = FxHashMap::default();
        for (edge, ends) in document.edges.iter().zip(edges) {
            let label = dataset.edge_labels.intern(&text::canonical_label(value(file, edge, "edge", name)?));
            if labels.insert(ends, label).is_some_and(|earlier| earlier != label) {
                return Err(Error::line(file, edge.line, "this edge is listed earlier with another label"));
            }
        }
        graph = graph.with_edge_labels(|a, b| labels[&(a, b)]);
    }
    if options.attributes {
        if options.node_attributes.is_empty() {
            return Err(Error::file(file, "name the continuous attributes with --node-attribute"));
        }
        let number = |(node, name): (&Item<String>, &String)| {
            let number = text::number(value(file, node, "node", name)?).filter(|number| number.abs() < 1e100);
            number
                .ok_or_else(|| Error::line(file, node.line, format_args!("`{name}` is not a finite number")))
        };
        let cells = document.nodes.iter().cartesian_product(&options.node_attributes);
        graph = graph.with_attributes(cells.map(number).collect::<Result<_>>()?);
    }
    Ok(graph)
}
