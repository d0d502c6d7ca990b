//! The configs inside the binary.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use include_dir::{Dir, File, include_dir};
use wwls_graph::{files, text};
use wwls_runner::{Config, Context};

static CONFIGS: Dir = include_dir!("$CARGO_MANIFEST_DIR/configs");

fn all_files(folder: &'static Dir) -> Vec<&'static File<'static>> {
    folder.files().chain(folder.dirs().flat_map(all_files)).collect()
}

/// Loads a config. If there is no such file, `configs/NAME.toml` is the shipped one.
pub fn load(path: &Path, overrides: &[String]) -> Result<Config> {
    let read = |path: &Path| match path
        .strip_prefix("configs")
        .ok()
        .and_then(|name| CONFIGS.get_file(name)?.contents_utf8())
    {
        Some(shipped) if !path.exists() => Ok(shipped.to_owned()),
        _ => text::read_to_string(path),
    };
    Ok(Config::load_from(&read, path, overrides)?)
}

/// Write the shipped configs to a configs folder
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wwls init && wwls check configs/ci.toml")]
pub struct Init {
    /// Where to make the configs folder
    #[arg(default_value = ".")]
    folder: PathBuf,
    /// Replace files that differ
    #[arg(long)]
    force: bool,
}

impl Init {
    pub fn execute(self, context: &Context) -> Result<()> {
        let folder = self.folder.join("configs");
        let shipped: Vec<_> =
            all_files(&CONFIGS).into_iter().map(|file| (folder.join(file.path()), file.contents())).collect();
        for (path, content) in &shipped {
            let is_edited = std::fs::read(path).is_ok_and(|present| present != *content);
            ensure!(
                self.force || !is_edited,
                "{} differs from the shipped file, so nothing was written; --force replaces it",
                path.display()
            );
        }
        files::write_all(shipped)?;
        context.observer.note(&format!("Wrote {}", folder.display()));
        Ok(())
    }
}
