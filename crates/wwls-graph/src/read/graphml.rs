//! GraphML.

use std::path::Path;

use roxmltree::{Node, ParsingOptions};

use super::document::{Attributes, Document, Item};
use crate::{Error, Result, limits, text};

pub(super) fn parse(file: &Path, source: &str) -> Result<Document> {
    check_nesting(file, source)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let xml = roxmltree::Document::parse_with_options(source.trim_start(), options).map_err(|cause| {
        let blank = text::line_at(source, source.len() - source.trim_start().len()) - 1;
        Error::line(file, blank + cause.pos().row as usize, cause)
    })?;
    let (line_of, indent) = (text::line_finder(source), source.len() - source.trim_start().len());
    let line = |element: Node| line_of(indent + element.range().start);
    let required = |element: Node, name: &str| {
        let missing = || {
            Error::line(file, line(element), format_args!("<{}> lacks `{name}`", element.tag_name().name()))
        };
        element.attribute(name).map(str::to_owned).ok_or_else(missing)
    };

    let graphs: Vec<_> = xml.descendants().filter(|element| element.has_tag_name("graph")).collect();
    let graph = match graphs[..] {
        [graph] => graph,
        [] => return Err(Error::line(file, 1, "there is no <graph> element")),
        [_, second, ..] => {
            return Err(Error::line(
                file,
                line(second),
                "a second <graph>; put each graph in a file of its own",
            ));
        }
    };
    let keys: Vec<_> = xml.root_element().children().filter(|element| element.has_tag_name("key")).collect();
    let mut document = Document {
        attributes: attributes(graph, &keys),
        directed: graph.attribute("edgedefault") == Some("directed"),
        ..Document::default()
    };
    for element in graph.children() {
        let line = line(element);
        match element.tag_name().name() {
            "node" => document.nodes.push(Item {
                id: required(element, "id")?,
                attributes: attributes(element, &keys),
                line,
            }),
            "edge" => {
                let id = [required(element, "source")?, required(element, "target")?];
                document.edges.push(Item { id, attributes: attributes(element, &keys), line });
            }
            "hyperedge" => return Err(Error::line(file, line, "hyperedges are not supported")),
            _ => {}
        }
    }
    Ok(document)
}

/// The XML parser recurses, so deep nesting would overflow the stack.
fn check_nesting(file: &Path, source: &str) -> Result<()> {
    let mut depth = 0usize;
    for (offset, _) in source.match_indices('<') {
        let tag = source[offset + 1..].split(['<', '>']).next().unwrap_or_default();
        match tag.chars().next() {
            Some('/') => depth = depth.saturating_sub(1),
            Some('!' | '?') => {}
            _ => depth += usize::from(!tag.ends_with('/')),
        }
        if depth > limits::NESTING {
            return Err(Error::line(file, text::line_at(source, offset), "elements are nested too deeply"));
        }
    }
    Ok(())
}

/// The element's `<data>` by attribute name, with the defaults that `keys` declare.
fn attributes(element: Node, keys: &[Node]) -> Attributes {
    let value = |key: &Node| {
        let applies =
            key.attribute("for").is_none_or(|kind| kind == "all" || kind == element.tag_name().name());
        let own = element
            .children()
            .find(|data| data.has_tag_name("data") && data.attribute("key") == key.attribute("id"));
        let holder = own.or_else(|| key.children().find(|child| applies && child.has_tag_name("default")))?;
        let value = holder.text().unwrap_or_default().trim();
        let value = if key.attribute("attr.type") == Some("boolean") {
            value.to_lowercase()
        } else {
            value.to_owned()
        };
        Some((key.attribute("attr.name").or(key.attribute("id"))?.to_owned(), value))
    };
    keys.iter().filter_map(value).collect()
}
