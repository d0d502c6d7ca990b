//! Matrices in `.npy` and CSV files.

use std::io::{self, BufReader, Write};
use std::path::Path;

use itertools::Itertools;
use ndarray::{Array2, ShapeBuilder, s};
use npyz::{NpyFile, WriterBuilder};
use wwls_graph::files::Staged;
use wwls_graph::{Error, Result, text};

/// Differences up to this share of the largest value are rounding, as in float32.
const ROUNDING: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Npy,
    Csv,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "npy" => Ok(Self::Npy),
            "csv" | "tsv" | "txt" => Ok(Self::Csv),
            _ => Err(Error::file(path, "a matrix file must end in .npy or .csv")),
        }
    }
}

/// Little-endian float64 in C order, or plain rows of numbers that read back exactly.
pub fn write(path: &Path, matrix: &Array2<f64>) -> Result<()> {
    let format = Format::of(path)?;
    let fill = |out: &mut dyn Write| {
        if format == Format::Csv {
            let separator =
                if path.extension().is_some_and(|extension| extension == "tsv") { "\t" } else { "," };
            return matrix
                .rows()
                .into_iter()
                .try_for_each(|row| writeln!(out, "{}", row.iter().format(separator)));
        }
        // A large buffer of a known type lets the many small writes be inlined.
        let out = io::BufWriter::with_capacity(1 << 20, out);
        let dtype = npyz::DType::Plain("<f8".parse().expect("a valid type"));
        let shape = [matrix.nrows() as u64, matrix.ncols() as u64];
        let mut writer =
            npyz::WriteOptions::<f64>::new().dtype(dtype).shape(&shape).writer(out).begin_nd()?;
        writer.extend(matrix.iter().copied())?;
        writer.finish()
    };
    Staged::new(path, fill)?.commit()
}

/// Reads a square, symmetric matrix of finite numbers.
pub fn read(path: &Path) -> Result<Array2<f64>> {
    let (mut matrix, lines) = match Format::of(path)? {
        Format::Npy => (read_npy(path).map_err(|cause| Error::file(path, cause))?, Vec::new()),
        Format::Csv => read_csv(path)?,
    };
    let at = |row: usize, cause: String| {
        lines.get(row).map_or_else(|| Error::file(path, &cause), |&line| Error::line(path, line, &cause))
    };
    let (rows, columns) = matrix.dim();
    if rows != columns || rows == 0 {
        return Err(Error::file(
            path,
            format_args!("the matrix must be square, but its shape is {rows} × {columns}"),
        ));
    } else if let Some(((i, j), value)) = matrix.indexed_iter().find(|(_, value)| !value.is_finite()) {
        return Err(at(i, format!("row {}, column {} is {value}; every value must be finite", i + 1, j + 1)));
    }
    let tolerance = noise_floor(&matrix);
    for (j, i) in (0..rows).tuple_combinations() {
        let (below, above) = (matrix[(i, j)], matrix[(j, i)]);
        if (below - above).abs() > tolerance {
            return Err(at(
                i,
                format!(
                    "the matrix is not symmetric: row {}, column {} is {below}, but its mirror image is {above}",
                    i + 1,
                    j + 1
                ),
            ));
        }
        (matrix[(i, j)], matrix[(j, i)]) = (below.midpoint(above), below.midpoint(above));
    }
    Ok(matrix)
}

/// The size below which a value is rounding error.
fn noise_floor(matrix: &Array2<f64>) -> f64 {
    ROUNDING * matrix.fold(0.0, |largest: f64, value| largest.max(value.abs()))
}

/// Whether the diagonal is zero, as a distance's is.
pub fn has_zero_diagonal(matrix: &Array2<f64>) -> bool {
    let floor = noise_floor(matrix);
    matrix.diag().iter().all(|value| value.abs() <= floor)
}

pub fn has_negative_values(matrix: &Array2<f64>) -> bool {
    let floor = noise_floor(matrix);
    matrix.iter().any(|&value| value < -floor)
}

fn read_npy(path: &Path) -> io::Result<Array2<f64>> {
    let file = std::fs::File::open(path)?;
    let length = file.metadata()?.len();
    let mut npy = NpyFile::new(BufReader::new(file))
        .map_err(|cause| io::Error::other(format!("this is not a .npy file ({cause})")))?;
    let &[rows, columns] = npy.shape() else {
        return Err(io::Error::other(format!(
            "the matrix must be square, but its shape is {:?}",
            npy.shape()
        )));
    };
    let size = npy.dtype().num_bytes().unwrap_or(1) as u64;
    if rows.saturating_mul(columns).saturating_mul(size) > length {
        return Err(io::Error::other(format!(
            "the file is truncated: it is too short for {rows} × {columns} values"
        )));
    }
    let shape = (rows as usize, columns as usize).set_f(npy.order() == npyz::Order::Fortran);
    macro_rules! try_types {
        ($($type:ty),*) => {$(
            npy = match npy.try_data::<$type>() {
                Ok(values) => {
                    let values = values.map_ok(|value| value as f64).collect::<io::Result<_>>()?;
                    return Array2::from_shape_vec(shape, values).map_err(io::Error::other);
                }
                Err(npy) => npy,
            };
        )*};
    }
    try_types!(f64, f32, i64, i32, i16, i8, u64, u32, u16, u8);
    Err(io::Error::other(format!("its type is {}; save it as float64", npy.dtype().descr())))
}

/// Also returns each row's line. A header row and an index column, as pandas and R write them, are dropped.
fn read_csv(path: &Path) -> Result<(Array2<f64>, Vec<usize>)> {
    let (mut rows, mut named): (Vec<(usize, Vec<f64>)>, bool) = Default::default();
    text::for_each_line(path, text::open(path)?, |line, bytes| {
        let Some(content) = text::content(bytes)? else { return Ok(()) };
        if rows.is_empty() && text::is_heading(content) {
            named = true;
            return Ok(());
        }
        let fields = text::fields(content)
            .enumerate()
            .skip_while(|&(_, field)| named && text::number(field).is_none());
        let parse = |(column, field): (usize, &str)| {
            text::number(field)
                .ok_or_else(|| format!("column {} is {}, not a number", column + 1, text::excerpt(field)))
        };
        rows.push((line, fields.map(parse).collect::<std::result::Result<_, _>>()?));
        Ok(())
    })?;
    let width = rows.get(1).or(rows.first()).map_or(0, |(_, row)| row.len());
    let counts_up = |values: &[f64]| {
        values.len() > 1 && values[0] <= 1.0 && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
    };
    if rows.first().is_some_and(|(_, first)| first.len() + 1 == rows.len() && counts_up(first)) {
        rows.remove(0);
    }
    if let Some((line, row)) = rows.iter().find(|(_, row)| row.len() != width) {
        return Err(Error::line(
            path,
            *line,
            format_args!(
                "this row has {} values, but others have {width}; an empty cell is not allowed",
                row.len()
            ),
        ));
    }
    let mut matrix = Array2::from_shape_fn((rows.len(), width), |(i, j)| rows[i].1[j]);
    if width == rows.len() + 1 && counts_up(&matrix.column(0).to_vec()) {
        matrix = matrix.slice(s![.., 1..]).to_owned();
    }
    Ok((matrix, rows.iter().map(|&(line, _)| line).collect()))
}
