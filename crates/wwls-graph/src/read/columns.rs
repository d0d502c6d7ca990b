//! The TU files that hold one row for each node, edge or graph.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::{Error, Result, Vocabulary, limits, text};

/// A positive whole number, perhaps written `1.0`.
pub(super) fn identifier(field: &str, what: &str) -> std::result::Result<usize, String> {
    // `1.000` may be a thousand, as spreadsheets in many countries write it.
    let grouped = field
        .split_once(['.', ','])
        .is_some_and(|(whole, rest)| whole.len() <= 3 && rest.len() == 3 && rest != "000");
    match text::number(field).filter(|value| value.fract() == 0.0 && !grouped) {
        Some(0.0) => Err(format!("{what} 0: TU files count from 1, so add 1 to every {what}")),
        Some(value) if value > 0.0 => Ok(value as usize),
        _ => Err(format!("expected a {what} (a whole number from 1), found {}", text::excerpt(field))),
    }
}

/// Streams the rows of a numeric file, passing over blank lines and a heading.
fn for_each_row(
    file: &Path,
    source: impl Read,
    mut visit: impl FnMut(&str) -> std::result::Result<(), String>,
) -> Result<usize> {
    let (mut first, mut last_line) = (true, 1);
    text::for_each_line(file, source, |number, line| match text::content(line)? {
        Some(row) if !(std::mem::take(&mut first) && text::is_heading(row)) => {
            last_line = number;
            visit(row)
        }
        _ => Ok(()),
    })?;
    Ok(last_line)
}

/// The graph number of each node.
pub(super) fn read_indicator(file: &Path, source: impl Read) -> Result<Vec<u32>> {
    let mut graphs: Vec<u32> = Vec::new();
    let mut previous = String::new();
    for_each_row(file, source, |row| {
        if graphs.len() == limits::NODES {
            return Err(format!("more nodes than the limit of {}", limits::NODES));
        } else if row == previous {
            graphs.push(graphs[graphs.len() - 1]);
            return Ok(());
        }
        let number = match text::fields(row).collect::<Vec<_>>()[..] {
            [field] => identifier(field, "graph id")?,
            _ => return Err(format!("expected one graph id, found {}", text::excerpt(row))),
        };
        if number > limits::GRAPHS {
            return Err(format!(
                "graph id {} is past the limit of {} graphs",
                text::excerpt(row),
                limits::GRAPHS
            ));
        }
        graphs.push(number as u32);
        row.clone_into(&mut previous);
        Ok(())
    })?;
    Ok(graphs)
}

/// The attributes of `nodes` nodes, row after row.
pub(super) fn read_attributes(file: &Path, source: impl Read, nodes: usize) -> Result<Vec<f64>> {
    let (mut values, mut width, mut rows) = (Vec::new(), None, 0);
    let last_line = for_each_row(file, source, |row| {
        let start = values.len();
        for field in text::fields(row) {
            let value = text::number(field).filter(|value| value.abs() < 1e100);
            values.push(
                value.ok_or_else(|| format!("expected a finite number, found {}", text::excerpt(field)))?,
            );
        }
        rows += 1;
        match (*width.get_or_insert(values.len() - start), values.len() - start) {
            (expected, found) if expected != found => {
                Err(format!("{found} values, but the first row has {expected}"))
            }
            _ => Ok(()),
        }
    })?;
    if rows != nodes {
        return Err(Error::line(file, last_line, format_args!("{rows} rows, but there are {nodes} nodes")));
    }
    Ok(values)
}

fn is_numeric(name: &str) -> bool {
    text::fields(name).all(|field| text::number(field).is_some_and(f64::is_finite))
}

/// Labels of any kind: numbers, several columns of them, or text.
pub(super) struct LabelColumn {
    file: PathBuf,
    /// One index into `names` for each row.
    rows: Vec<u32>,
    names: Vocabulary,
    /// The line on which each name first appears.
    first_lines: Vec<usize>,
    last_line: usize,
}

impl LabelColumn {
    pub fn read(file: &Path, source: impl Read) -> Result<Self> {
        let (mut rows, mut names, mut first_lines, mut last_line) =
            (Vec::new(), Vocabulary::default(), Vec::new(), 1);
        text::for_each_line(file, source, |number, line| {
            if let Some(row) = text::content(line)? {
                rows.push(names.intern(&text::canonical_label(row)));
                first_lines.resize(names.names().len(), number);
                last_line = number;
            }
            Ok(())
        })?;
        Ok(Self { file: file.to_owned(), rows, names, first_lines, last_line })
    }

    /// The number of labels, unless only an expected count could tell whether the first row is one.
    pub fn certain_rows(&self) -> Option<usize> {
        match self.may_have_heading() {
            true => self.has_numbers_below().then(|| self.rows.len() - 1),
            false => Some(self.rows.len()),
        }
    }

    fn has_numbers_below(&self) -> bool {
        self.names.names().len() > 1 && self.names.names()[1..].iter().all(|name| is_numeric(name))
    }

    fn may_have_heading(&self) -> bool {
        self.names.names().first().is_some_and(|first| text::is_heading(first))
            && !self.rows[1..].contains(&0)
    }

    /// The labels of `count` things, which `counted` describes, and their names.
    pub fn expect(self, count: usize, counted: &str) -> Result<(Vec<u32>, Vocabulary)> {
        let names = self.names.names();
        // Above text, only the count tells a heading from a label that occurs once.

        let skipped = usize::from(
            self.may_have_heading() && (self.rows.len() == count + 1 || self.has_numbers_below()),
        );
        let (rows, names) = (&self.rows[skipped..], &names[skipped..]);
        if rows.len() != count {
            let cause = format!("{} labels, but there are {count} {counted}", rows.len());
            return Err(Error::line(&self.file, self.last_line, cause));
        }
        // In a column of numbers, a lone word or a row of another width is damage, not a label.
        let shape = |name: &String| is_numeric(name).then(|| name.split(',').count());
        let shapes: Vec<_> = names.iter().map(shape).collect();
        let numeric_rows = rows.iter().filter(|&&row| shapes[row as usize - skipped].is_some()).count();
        if let Some(usual) =
            shapes.iter().find(|shape| shape.is_some()).filter(|_| numeric_rows * 10 > count * 9)
            && let Some(odd) = shapes.iter().position(|shape| shape != usual)
        {
            let (width, found) = (usual.unwrap_or(1), text::excerpt(&names[odd]));
            let cause = format!("expected {width} number(s) as on the other lines, found {found}");
            return Err(Error::line(&self.file, self.first_lines[odd + skipped], cause));
        }
        Ok((rows.iter().map(|row| row - skipped as u32).collect(), names.iter().collect()))
    }

    pub fn expect_names(self, count: usize, counted: &str) -> Result<Vec<String>> {
        let (rows, vocabulary) = self.expect(count, counted)?;
        Ok(rows.iter().map(|&row| vocabulary.names()[row as usize].clone()).collect())
    }
}

/// Reads one label a line for `count` things, which `counted` describes in messages.
pub fn read_labels(path: &Path, count: usize, counted: &str) -> Result<Vec<String>> {
    LabelColumn::read(path, text::open(path)?)?.expect_names(count, counted)
}
