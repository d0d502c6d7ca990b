//! One module for each command or family of commands: its flags, and what it prints.

pub mod cache;
pub mod check;
pub mod datasets;
pub mod evaluate;
pub mod explain;
pub mod matrix;
pub mod model;
pub mod run;

use std::path::Path;

use wwls_graph::files::Staged;

/// Finds out before the work, not after it, that a result cannot be written.
fn check_writable(path: &Path) -> anyhow::Result<()> {
    Ok(Staged::new(path, |_| Ok(())).map(drop)?)
}

/// Fails with all of `failures`, if there are any.
fn check_jobs(failures: &[String]) -> anyhow::Result<()> {
    match failures {
        [] => Ok(()),
        [only] => anyhow::bail!("{only}"),
        _ => anyhow::bail!("{} failures:\n- {}", failures.len(), failures.join("\n- ")),
    }
}
