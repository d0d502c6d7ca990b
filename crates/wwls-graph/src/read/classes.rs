//! The classes of graphs that each have a file of their own.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::document::{Document, is_document};
use super::{Archive, ReadOptions};
use crate::text::{self, Table};
use crate::{Error, Result};

const CLASS_NAMES: [&str; 4] = ["class", "label", "target", "y"];

/// The classes, from the chosen graph attribute, else a CSV file, else an attribute with a usual name.
pub(super) fn read(
    archive: &mut Archive,
    documents: &[(PathBuf, Document)],
    options: &ReadOptions,
) -> Result<Option<Vec<String>>> {
    let is_csv =
        |member: &&PathBuf| member.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
    let tables =
        archive.members().iter().filter(is_csv).min_set_by_key(|member| !member.ends_with("classes.csv"));
    let usual = || {
        CLASS_NAMES.into_iter().find(|name| documents.iter().any(|(_, d)| d.attributes.contains_key(*name)))
    };
    let name = match (options.class.as_deref(), &tables[..]) {
        (Some(name), _) => Some(name),
        (None, []) => usual(),
        (None, &[member]) => {
            let (member, file) = (member.clone(), archive.path(member));
            let table = Table::parse(&file, &text::decode_to_string(&file, archive.open(&member)?)?)?;
            return from_table(&file, table, documents).map(Some);
        }
        _ => {
            return Err(Error::file(
                archive.root(),
                "it holds several CSV files; name the one with the classes classes.csv",
            ));
        }
    };
    let Some(name) = name else { return Ok(None) };
    let class = |(file, document): &(PathBuf, Document)| match document.attributes.get(name) {
        Some(class) => Ok(text::canonical_label(class).into_owned()),
        None => Err(Error::file(file, format_args!("the graph has no attribute `{name}` to give its class"))),
    };
    documents.iter().map(class).collect::<Result<_>>().map(Some)
}

/// Reads rows of a file name, with or without its extension, and a class. The header is optional.
fn from_table(file: &Path, mut table: Table, documents: &[(PathBuf, Document)]) -> Result<Vec<String>> {
    let key = |name: &Path| {
        let name = if is_document(name) { name.file_stem() } else { name.file_name() };
        name.unwrap_or_default().to_string_lossy().to_lowercase()
    };
    let keys = documents.iter().map(|(file, _)| key(file)).collect_vec();
    if let Some(twice) = keys.iter().duplicates().next() {
        return Err(Error::file(
            file,
            format_args!("several graph files are named {twice}, so its rows are ambiguous"),
        ));
    }
    let name_column = table.column(&["file", "filename", "graph", "name", "id"]).unwrap_or(0);
    let class_column = table.column(&CLASS_NAMES).unwrap_or(usize::from(name_column == 0));
    if table.header.get(0).is_some_and(|first| keys.contains(&key(Path::new(first)))) {
        table.rows.insert(0, (1, table.first_row));
    }
    let mut classes = FxHashMap::default();
    for (line, row) in &table.rows {
        let cell = |column| row.get(column).filter(|cell: &&str| !cell.is_empty());
        let (name, class) = cell(name_column)
            .zip(cell(class_column))
            .ok_or_else(|| Error::line(file, *line, "expected a file name and a class"))?;
        let class = text::canonical_label(class);
        if classes.insert(key(Path::new(name)), class.clone()).is_some_and(|earlier| earlier != class) {
            return Err(Error::line(
                file,
                *line,
                format_args!("{name} has another class on an earlier line"),
            ));
        }
    }
    let class = |key| {
        classes
            .get(key)
            .map(ToString::to_string)
            .ok_or_else(|| Error::file(file, format_args!("no row gives the class of {key}")))
    };
    keys.iter().map(class).collect()
}
