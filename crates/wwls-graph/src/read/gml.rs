//! GML: keys, each followed by a number, a string or a bracketed list of the same.
//!
//! The grammar is this small, and no maintained crate reads it with line numbers.

use std::path::Path;

use super::document::{Attributes, Document};
use crate::{Error, Result, limits, text};

struct Entry<'a> {
    key: &'a str,
    line: usize,
    value: Value<'a>,
}

enum Value<'a> {
    Scalar(&'a str),
    List(Vec<Entry<'a>>),
}

struct Tokens<'a> {
    file: &'a Path,
    rest: &'a str,
    line: usize,
}

impl<'a> Tokens<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += taken.matches('\n').count();
        self.rest = rest;
        taken
    }

    fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::line(self.file, self.line, cause)
    }

    fn next(&mut self) -> Result<Option<&'a str>> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let length = match self.rest.chars().next() {
                None => return Ok(None),
                Some('#') => {
                    self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
                    continue;
                }
                Some('[' | ']') => 1,
                Some('"') => {
                    2 + self.rest[1..].find('"').ok_or_else(|| self.error("this string never ends"))?
                }
                Some(_) => self
                    .rest
                    .find(|c: char| c.is_whitespace() || "[]\"".contains(c))
                    .unwrap_or(self.rest.len()),
            };
            return Ok(Some(self.take(length)));
        }
    }

    fn list(&mut self, depth: usize) -> Result<Vec<Entry<'a>>> {
        let mut entries = Vec::new();
        loop {
            let key = match self.next()? {
                None if depth == 0 => return Ok(entries),
                Some("]") if depth > 0 => return Ok(entries),
                None => return Err(self.error("the file ends inside a list")),
                Some(key) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key,
                Some(other) => {
                    return Err(self.error(format_args!("expected a key, found {}", text::excerpt(other))));
                }
            };
            let line = self.line;
            let value = match self.next()? {
                Some("[") if depth == limits::NESTING => {
                    return Err(self.error("lists are nested too deeply"));
                }
                Some("[") => Value::List(self.list(depth + 1)?),
                Some("]") | None => {
                    return Err(self.error(format_args!("{} has no value", text::excerpt(key))));
                }
                Some(scalar) => Value::Scalar(scalar.trim_matches('"')),
            };
            entries.push(Entry { key, line, value });
        }
    }
}

/// The scalars of a list. NetworkX writes a vector by repeating its key.
fn scalars(entries: &[Entry]) -> Attributes {
    let mut attributes = Attributes::new();
    for entry in entries {
        if let Value::Scalar(value) = entry.value {
            let value = html_escape::decode_html_entities(value);
            attributes
                .entry(entry.key.to_owned())
                .and_modify(|all| *all += &format!(",{value}"))
                .or_insert_with(|| value.into());
        }
    }
    attributes
}

fn lists<'a>(entries: &'a [Entry], key: &'a str) -> impl Iterator<Item = (usize, &'a [Entry<'a>])> {
    entries.iter().filter_map(move |entry| match &entry.value {
        Value::List(list) if entry.key.eq_ignore_ascii_case(key) => Some((entry.line, &list[..])),
        _ => None,
    })
}

pub(super) fn parse(file: &Path, source: &str) -> Result<Document> {
    let top = Tokens { file, rest: source, line: 1 }.list(0)?;
    let graph = match lists(&top, "graph").collect::<Vec<_>>()[..] {
        [(_, graph)] => graph,
        [] => return Err(Error::line(file, 1, "there is no `graph [ … ]`")),
        [_, (line, _), ..] => {
            return Err(Error::line(file, line, "a second graph; put each graph in a file of its own"));
        }
    };
    let mut document = Document { attributes: scalars(graph), ..Document::default() };
    document.directed = document.attributes.remove("directed").is_some_and(|flag| flag == "1");
    for (line, node) in lists(graph, "node") {
        document.add_node(file, line, scalars(node))?;
    }
    for (line, edge) in lists(graph, "edge") {
        document.add_edge(file, line, scalars(edge))?;
    }
    Ok(document)
}
