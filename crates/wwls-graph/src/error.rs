use std::fmt::Display;
use std::path::Path;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{file}:{line}: {cause}")]
    Line { file: String, line: usize, cause: String },
    #[error("{file}: {cause}")]
    File { file: String, cause: String },
    #[error("{name}: {cause}")]
    Dataset { name: String, cause: String },
    #[error("{0}")]
    Synthetic(String),
}

impl Error {
    pub fn line(file: impl AsRef<Path>, line: usize, cause: impl Display) -> Self {
        Self::Line { file: file.as_ref().display().to_string(), line, cause: cause.to_string() }
    }

    pub fn file(file: impl AsRef<Path>, cause: impl Display) -> Self {
        Self::File { file: file.as_ref().display().to_string(), cause: cause.to_string() }
    }

    pub(crate) fn dataset(name: &str, cause: impl Display) -> Self {
        Self::Dataset { name: name.to_owned(), cause: cause.to_string() }
    }
}
