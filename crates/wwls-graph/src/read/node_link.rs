//! NetworkX's node-link JSON.

use std::path::Path;

use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::document::{Attributes, Document};
use crate::{Error, Result, text};

/// Nodes and edges stay raw, since their place in the source gives their line.
#[derive(Deserialize)]
#[serde(expecting = "a node-link object with `nodes` and `edges`")]
struct NodeLink<'a> {
    #[serde(default)]
    directed: bool,
    #[serde(default)]
    graph: Map<String, Value>,
    #[serde(borrow)]
    nodes: Vec<&'a RawValue>,
    #[serde(borrow, alias = "links")]
    edges: Vec<&'a RawValue>,
}

fn attributes(object: Map<String, Value>) -> Attributes {
    let text = |value| match value {
        Value::Null => None,
        Value::String(text) => Some(text),
        Value::Number(number) => Some(text::canonical_label(&number.to_string()).into_owned()),
        other => Some(other.to_string()),
    };
    object.into_iter().filter_map(|(name, value)| Some((name, text(value)?))).collect()
}

pub(super) fn parse(file: &Path, source: &str) -> Result<Document> {
    let json: NodeLink =
        serde_json::from_str(source).map_err(|cause| Error::line(file, cause.line(), cause))?;
    let line_of = text::line_finder(source);
    let object = |raw: &RawValue| {
        let line = line_of(raw.get().as_ptr().addr() - source.as_ptr().addr());
        let object =
            serde_json::from_str(raw.get()).map_err(|_| Error::line(file, line, "expected an object"))?;
        Ok::<_, Error>((attributes(object), line))
    };
    let mut document =
        Document { attributes: attributes(json.graph), directed: json.directed, ..Document::default() };
    for node in json.nodes {
        object(node).and_then(|(attributes, line)| document.add_node(file, line, attributes))?;
    }
    for edge in json.edges {
        object(edge).and_then(|(attributes, line)| document.add_edge(file, line, attributes))?;
    }
    Ok(document)
}
