//! One view of files on disk, in a zip or in the binary. Zips are streamed and never unpacked, so an
//! entry's name cannot lead anywhere.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Component, Path, PathBuf};

use zip::ZipArchive;

use crate::{Error, Result, limits, text};

/// Deep enough for PyG's `ROOT/NAME/raw/`.
const FOLDER_DEPTH: usize = 2;

pub(crate) struct Archive {
    root: PathBuf,
    /// Relative to `root`, in ascending order.
    members: Vec<PathBuf>,
    storage: Storage,
}

enum Storage {
    Disk,
    /// With the index of each member's entry.
    Zip(ZipArchive<BufReader<File>>, Vec<usize>),
    Embedded(&'static [(&'static str, &'static [u8])]),
}

impl Archive {
    pub fn folder(root: &Path) -> Result<Self> {
        let mut members = Vec::new();
        let mut pending = vec![PathBuf::new()];
        while let Some(folder) = pending.pop() {
            let path = root.join(&folder);
            let failed = |cause| Error::file(&path, cause);
            for entry in path.read_dir().map_err(failed)? {
                let member = folder.join(entry.map_err(failed)?.file_name());
                if is_clutter(&member) {
                    continue;
                } else if !root.join(&member).is_dir() {
                    members.push(member);
                } else if member.components().count() <= FOLDER_DEPTH {
                    pending.push(member);
                }
            }
        }
        members.sort();
        Ok(Self { root: root.to_owned(), members, storage: Storage::Disk })
    }

    pub fn single(path: &Path) -> Self {
        let root = path.parent().unwrap_or(Path::new("")).to_owned();
        Self {
            root,
            members: path.file_name().map(PathBuf::from).into_iter().collect(),
            storage: Storage::Disk,
        }
    }

    /// Messages call the zip `shown_as`.
    pub fn zip(path: &Path, shown_as: &Path) -> Result<Self> {
        let zip = ZipArchive::new(BufReader::new(text::open(path)?)).map_err(|cause| {
            let mut head = Vec::new();
            let _ = File::open(path).and_then(|file| file.take(512).read_to_end(&mut head));
            let cause = match String::from_utf8_lossy(&head).trim_start_matches(['\u{feff}', ' ', '\r', '\n'])
            {
                "" => "the file is empty, not a zip".to_owned(),
                start if start.starts_with('<') => {
                    "this is an HTML page, not a zip; download it again".to_owned()
                }
                start if start.starts_with("PK") => format!("the zip is truncated or damaged ({cause})"),
                _ => "this is not a zip, a folder, or a .graphml, .gml or .json file".to_owned(),
            };
            Error::file(shown_as, cause)
        })?;
        let mut entries = Vec::new();
        for (index, name) in (0..zip.len()).filter_map(|index| Some((index, zip.name_for_index(index)?))) {
            let member = PathBuf::from(name.replace('\\', "/"));
            if member.components().any(|part| !matches!(part, Component::Normal(_) | Component::CurDir)) {
                return Err(Error::file(shown_as, format_args!("the entry {name:?} points outside the zip")));
            } else if !name.ends_with(['/', '\\']) && !is_clutter(&member) {
                entries.push((member, index));
            }
        }
        entries.sort();
        let (members, indices) = entries.into_iter().unzip();
        Ok(Self { root: shown_as.to_owned(), members, storage: Storage::Zip(zip, indices) })
    }

    /// `files` are in ascending order of name.
    pub fn embedded(name: &str, files: &'static [(&'static str, &'static [u8])]) -> Self {
        let members = files.iter().map(|(name, _)| name.into()).collect();
        Self { root: name.into(), members, storage: Storage::Embedded(files) }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn members(&self) -> &[PathBuf] {
        &self.members
    }

    /// How messages name `member`.
    pub fn path(&self, member: &Path) -> PathBuf {
        self.root.join(member)
    }

    pub fn open(&mut self, member: &Path) -> Result<Box<dyn Read + '_>> {
        let path = self.path(member);
        let position =
            self.members.binary_search(&member.to_owned()).map_err(|_| Error::file(&path, "no such file"))?;
        Ok(match &mut self.storage {
            Storage::Disk => Box::new(text::open(&path)?),
            Storage::Embedded(files) => Box::new(files[position].1),
            Storage::Zip(zip, indices) => {
                let entry = zip.by_index(indices[position]).map_err(|cause| Error::file(&path, cause))?;
                let size = entry.size();
                if size > limits::UNZIPPED_BYTES {
                    return Err(Error::file(
                        &path,
                        format_args!("it unzips to {size} bytes, past the limit of 16 GiB"),
                    ));
                }
                Box::new(Declared { entry, remaining: size })
            }
        })
    }
}

/// Holds a zip entry to the size that it declares.
struct Declared<R> {
    entry: R,
    remaining: u64,
}

impl<R: Read> Read for Declared<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.entry.read(buffer)?;
        let too_long = || std::io::Error::other("the zip entry is longer than it declares");
        self.remaining = self.remaining.checked_sub(count as u64).ok_or_else(too_long)?;
        Ok(count)
    }
}

/// Hidden files, and what macOS adds to a zip.
fn is_clutter(member: &Path) -> bool {
    member.components().any(|part| match part {
        Component::Normal(name) => name == "__MACOSX" || name.as_encoded_bytes().starts_with(b"."),
        _ => false,
    })
}
