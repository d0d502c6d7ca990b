//! Text as people save it. Every reader in the workspace decodes, splits and trims through here.

use std::borrow::Cow;
use std::fs::File;
use std::io::{Cursor, ErrorKind, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use itertools::Itertools;

use crate::{Error, Result, limits};

/// Turns UTF-16 into UTF-8 and drops a byte-order mark; other bytes pass unchanged.
fn decoded<'a>(mut source: impl Read + 'a) -> std::io::Result<impl Read + 'a> {
    let mut head = Vec::new();
    source.by_ref().take(2).read_to_end(&mut head)?;
    let unmarked = match head[..] {
        [1..=255, 0] => Some(UTF_16LE),
        [0, 1..=255] => Some(UTF_16BE),
        _ => None,
    };
    let source = Cursor::new(head).chain(source);
    Ok(DecodeReaderBytesBuilder::new().encoding(unmarked).utf8_passthru(true).strip_bom(true).build(source))
}

/// Streams the lines of `source` to `visit`, numbered from 1 and without their LF, CRLF or CR.
///
/// An error from `visit` is a cause, to which this adds the file and line.
pub fn for_each_line(
    file: &Path,
    source: impl Read,
    mut visit: impl FnMut(usize, &[u8]) -> std::result::Result<(), String>,
) -> Result<()> {
    let mut source = decoded(source).map_err(|cause| Error::file(file, cause))?;
    let mut buffer = vec![0; 1 << 16];
    let (mut filled, mut number, mut after_return) = (0, 0, false);
    loop {
        let count = match source.read(&mut buffer[filled..]) {
            Ok(count) => count,
            Err(cause) if cause.kind() == ErrorKind::Interrupted => continue,
            Err(cause) => return Err(Error::line(file, number + 1, format_args!("cannot read: {cause}"))),
        };
        if count == 0 && filled == 0 {
            return Ok(());
        } else if count == 0 {
            return visit(number + 1, &buffer[..filled])
                .map_err(|cause| Error::line(file, number + 1, cause));
        }
        let mut start = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', &buffer[filled..filled + count]).map(|end| filled + end)
        {
            if !(after_return && start == end && buffer[end] == b'\n') {
                number += 1;
                visit(number, &buffer[start..end]).map_err(|cause| Error::line(file, number, cause))?;
            }
            after_return = buffer[end] == b'\r';
            start = end + 1;
        }
        buffer.copy_within(start..filled + count, 0);
        filled = filled + count - start;
        if filled >= limits::LINE_BYTES {
            return Err(Error::line(file, number + 1, "the line is longer than the limit of 16 MiB"));
        } else if filled == buffer.len() {
            buffer.resize(2 * filled, 0);
        }
    }
}

pub fn open(path: &Path) -> Result<File> {
    File::open(path).map_err(|cause| Error::file(path, format_args!("cannot open: {cause}")))
}

/// The whole of a text file, with LF line ends.
pub fn read_to_string(path: &Path) -> Result<String> {
    decode_to_string(path, open(path)?)
}

pub(crate) fn decode_to_string(file: &Path, source: impl Read) -> Result<String> {
    let mut bytes = Vec::new();
    decoded(source)
        .and_then(|mut source| source.read_to_end(&mut bytes))
        .map_err(|cause| Error::file(file, cause))?;
    let text = utf8(&bytes).map_err(|cause| {
        let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        Error::line(file, line_at(valid, valid.len()), cause)
    })?;
    Ok(text.trim_end_matches(END_OF_FILE).replace("\r\n", "\n").replace('\r', "\n"))
}

/// The mark that DOS tools leave at the end of a file.
const END_OF_FILE: char = '\u{1a}';

/// Finds the lines of many offsets in one text.
pub(crate) fn line_finder(text: &str) -> impl Fn(usize) -> usize + use<> {
    let ends: Vec<usize> = memchr::memchr_iter(b'\n', text.as_bytes()).collect();
    move |offset| 1 + ends.partition_point(|&end| end < offset)
}

/// The line, from 1, that holds byte `offset` of `text`.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

fn utf8(bytes: &[u8]) -> std::result::Result<&str, String> {
    str::from_utf8(bytes).map_err(|_| "this is neither UTF-8 nor UTF-16; save the file as UTF-8".to_owned())
}

/// The content of a line; `None` if it is blank, an empty spreadsheet row, a `sep=` hint or a comment.
pub fn content(line: &[u8]) -> std::result::Result<Option<&str>, String> {
    let line = utf8(line)?.trim_matches(is_padding);
    // A spreadsheet's `#REF!` is damage, not a comment.
    let is_comment = line.starts_with("# ") || line.bytes().all(|byte| byte == b'#');
    let empty = line.chars().all(|c| is_separator(c) || c == '"') || is_comment || line.starts_with("sep=");
    Ok((!empty).then_some(line))
}

fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | END_OF_FILE)
}

fn is_separator(c: char) -> bool {
    is_padding(c) || matches!(c, ',' | ';' | '|')
}

/// The fields of a line of numbers, between commas, semicolons, bars, tabs or spaces.
///
/// Beside semicolons or tabs, a comma between two digits is a decimal comma.
pub fn fields(line: &str) -> impl Iterator<Item = &str> {
    let decimal_commas = line.trim_end_matches(is_separator).contains([';', '\t'])
        && line.split(',').skip(1).all(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    line.split(move |c| is_separator(c) && !(decimal_commas && c == ','))
        .map(|field| field.trim_matches(['"', '\'']))
        .filter(|field| !field.is_empty())
}

/// A real number, perhaps with a decimal comma or a typographic minus. NaN and infinity are numbers here.
pub fn number(field: &str) -> Option<f64> {
    field.parse().ok().or_else(|| field.replace(',', ".").replace('−', "-").parse().ok())
}

/// Whether the line is a row of column names: words, with no number and no mark of a missing one.
pub fn is_heading(line: &str) -> bool {
    let is_missing = |field: &str| {
        ["n/a", "#n/a", "na", "null"].contains(&field.to_lowercase().as_str()) || field.ends_with('!')
    };
    line.contains(char::is_alphabetic)
        && fields(line).all(|field| number(field).is_none() && !is_missing(field))
}

/// One spelling for each label value, so that `1`, `1.0` and `"1"` match.
pub fn canonical_label(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_digit()) && (text.len() == 1 || !text.starts_with('0')) {
        return text.into();
    }
    let canonical = |field: &str| match field.parse::<i128>() {
        Ok(integer) => Some(integer.to_string()),
        // Adding zero turns -0 into 0.
        Err(_) => number(field).filter(|value| value.is_finite()).map(|value| (value + 0.0).to_string()),
    };
    match fields(text).map(canonical).collect::<Option<Vec<_>>>() {
        Some(numbers) if !numbers.is_empty() => numbers.join(",").into(),
        _ => {
            let text = text.trim_matches(is_separator);
            match text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
                Some(quoted) => quoted.trim().replace("\"\"", "\"").into(),
                None => text.into(),
            }
        }
    }
}

/// The start of `text`, quoted, for an error message.
pub fn excerpt(text: &str) -> String {
    let mut start: String = text.chars().take(40).collect();
    if start.len() < text.len() {
        start.push('…');
    }
    format!("{start:?}")
}

/// "; did you mean …?" for the nearest of `known`, or nothing if none is near.
pub fn suggestion<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let likeness = |name: &str| strsim::jaro_winkler(&typed.to_lowercase(), &name.to_lowercase());
    let nearest = known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    nearest
        .filter(|name| likeness(name) > 0.7)
        .map_or_else(String::new, |name| format!("; did you mean `{name}`?"))
}

/// The first few of `items`, for a message.
pub fn some_of(items: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    let mut items = items.into_iter();
    let first = items.by_ref().take(8).join(", ");
    if items.next().is_some() { first + ", …" } else { first }
}

/// A CSV file with a header row, whatever its encoding and delimiter.
pub struct Table {
    /// In lower case.
    pub header: csv::StringRecord,
    /// The header as written, for files that turn out to have none.
    pub first_row: csv::StringRecord,
    /// Each row that is not empty, with its line.
    pub rows: Vec<(usize, csv::StringRecord)>,
}

impl Table {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(path, &read_to_string(path)?)
    }

    pub fn parse(file: &Path, text: &str) -> Result<Self> {
        let is_preamble = |line: &&str| content(line.as_bytes()) == Ok(None);
        let start: usize = text.split_inclusive('\n').take_while(is_preamble).map(str::len).sum();
        let (skipped, body) = (line_at(text, start) - 1, &text[start..]);
        let first = body.lines().next().ok_or_else(|| Error::file(file, "the file is empty"))?;
        let delimiter =
            ['|', '\t', ';', ','].into_iter().max_by_key(|&c| first.matches(c).count()).unwrap_or(',');
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(delimiter as u8).has_headers(false).flexible(true).trim(csv::Trim::All);
        let mut rows = Vec::new();
        for record in builder.from_reader(body.as_bytes()).records() {
            let record = record.map_err(|cause| Error::file(file, cause))?;
            let record_line = record.position().map_or(0, |position| {
                let blank =
                    body[position.byte() as usize..].bytes().take_while(|&byte| byte == b'\n').count();
                position.line() as usize + blank
            });
            let cells: csv::StringRecord = record.iter().map(|cell| cell.trim_matches(is_padding)).collect();
            if cells.iter().any(|cell| !cell.is_empty()) {
                rows.push((skipped + record_line, cells));
            }
        }
        let mut rows = rows.into_iter();
        let (_, first_row) = rows.next().ok_or_else(|| Error::file(file, "the file is empty"))?;
        Ok(Self {
            header: first_row.iter().map(str::to_lowercase).collect(),
            first_row,
            rows: rows.collect(),
        })
    }

    /// The index of the first column that has one of `names`.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.header.iter().position(|column| column == *name))
    }
}
