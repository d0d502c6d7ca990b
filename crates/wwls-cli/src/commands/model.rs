use std::path::PathBuf;

use anyhow::Result;
use wwls_graph::files;
use wwls_report::Table;
use wwls_runner::{Context, Model};

use super::check_writable;
use crate::flags::Learning;
use crate::terminal;

/// Select parameters, train on a whole dataset, and save the model
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  wwls train my-graphs/ --method wwls-plus --protocol nested --out model.json"
)]
pub struct Train {
    /// A TU name or a path
    dataset: String,
    /// The model file; it holds the training graphs too
    #[arg(long, value_name = "MODEL")]
    out: PathBuf,
    #[command(flatten)]
    learning: Learning,
}

impl Train {
    pub fn execute(self, context: &Context) -> Result<()> {
        check_writable(&self.out)?;
        let settings = self.learning.settings();
        let dataset = context.load(&self.dataset, &settings)?;
        let model = Model::train(context, &dataset, &settings)?;
        model.save(&self.out)?;
        terminal::print(format_args!(
            "Trained {} on {} graphs with {}\n",
            settings.method,
            dataset.graphs.len(),
            model.parameters
        ))
    }
}

/// Classify graphs with a saved model, to CSV
#[derive(clap::Args)]
#[command(after_help = "Example:
  wwls predict model.json new-graphs/ --out predictions.csv

There is a decision value for each pair of classes; a positive one favours the first of the pair.")]
pub struct Predict {
    /// A file that `wwls train` wrote
    model: PathBuf,
    /// A TU name or a path
    dataset: String,
    /// [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

impl Predict {
    pub fn execute(self, context: &Context) -> Result<()> {
        self.out.iter().try_for_each(|out| check_writable(out))?;
        let predictions = Model::load(&self.model)?.predict(context, &self.dataset)?;
        let mut table = Table::new("", "", ["graph", "class"]);
        table
            .header
            .extend(predictions.pairs.iter().map(|(first, second)| format!("decision_{first}_vs_{second}")));
        for ((number, class), decisions) in
            predictions.numbers.iter().zip(predictions.classes).zip(predictions.decisions.rows())
        {
            table.rows.push(
                [number.to_string(), class].into_iter().chain(decisions.iter().map(f64::to_string)).collect(),
            );
        }
        if !predictions.files.is_empty() {
            table.header.push("file".into());
            table.rows.iter_mut().zip(predictions.files).for_each(|(row, file)| row.push(file));
        }
        match &self.out {
            Some(out) => Ok(files::write(out, table.csv().as_bytes())?),
            None => terminal::print(table.csv()),
        }
    }
}
