use anyhow::{Context as _, Result};
use wwls_report::Table;
use wwls_runner::{Context, format_bytes};

use crate::terminal;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Action {
    #[value(alias = "info")]
    Show,
    Clear,
}

/// Show or clear the cache of matrices and finished folds
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  wwls cache\n  wwls cache clear")]
pub struct Cache {
    /// Clearing leaves downloaded datasets, and any files of your own, in place
    #[arg(default_value = "show")]
    action: Action,
}

impl Cache {
    pub fn execute(self, context: &Context) -> Result<()> {
        let cache = context.cache.as_ref().context("--no-cache leaves no cache to show or clear")?;
        if self.action == Action::Clear {
            cache.clear()?;
        }
        let mut table = Table::new(
            "",
            &cache.root().display().to_string(),
            ["Kind", "Matrices or jobs", "Blocks or folds", "Size"],
        );
        for usage in cache.usage() {
            table.rows.push(vec![
                usage.kind,
                usage.items.to_string(),
                usage.entries.to_string(),
                format_bytes(usage.bytes),
            ]);
        }
        terminal::print(table.text())
    }
}
