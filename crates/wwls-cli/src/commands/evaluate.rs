use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use wwls_graph::{Classes, files};
use wwls_report::Report;
use wwls_report::records::Records;
use wwls_runner::{Classifier, Context, Job, Plan, Settings, matrix_file};

use super::{check_jobs, check_writable};
use crate::flags::{Learning, choice};
use crate::terminal;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum MatrixKind {
    Distance,
    Kernel,
}

/// Cross-validate one method on one dataset, or on a matrix of your own
#[derive(clap::Args)]
#[command(after_help = "Examples:
  wwls evaluate MUTAG --method wl-oa --json
  wwls evaluate my-graphs/ --method wwls-plus --protocol nested
  wwls evaluate --matrix distances.npy --classes classes.txt")]
pub struct Evaluate {
    /// A TU name or a path
    #[arg(required_unless_present = "matrix")]
    dataset: Option<String>,
    /// A square distance or kernel matrix, as .npy or .csv
    #[arg(long, value_name = "FILE", requires = "classes", conflicts_with_all = ["dataset", "method", "depth"])]
    matrix: Option<PathBuf>,
    /// The class of each row of the matrix, one a line
    #[arg(long, value_name = "FILE", requires = "matrix")]
    classes: Option<PathBuf>,
    /// [default: distance if the diagonal is zero, otherwise kernel]
    #[arg(long, value_name = "KIND", requires = "matrix")]
    matrix_kind: Option<MatrixKind>,
    /// Repeats of the cross-validation
    #[arg(long, default_value_t = Settings::default().repeats)]
    repeats: usize,
    /// Folds in each repeat
    #[arg(long, default_value_t = Settings::default().folds)]
    folds: usize,
    /// Under holdout, test the validated model instead of training again on the whole fold
    #[arg(long)]
    no_refit: bool,
    /// An SVM, or k nearest neighbours
    #[arg(long, default_value_t, value_parser = choice::<Classifier>())]
    classifier: Classifier,
    /// Numbers of neighbours to select from
    #[arg(long, value_delimiter = ',')]
    k: Vec<usize>,
    /// GIN's numbers of layers to select from
    #[arg(long, value_delimiter = ',')]
    layers: Vec<usize>,
    /// GIN's widths to select from
    #[arg(long, value_delimiter = ',')]
    width: Vec<usize>,
    /// Print one JSON object instead of a table
    #[arg(long)]
    json: bool,
    /// Also write summary.csv, folds.csv and manifest.json here
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    learning: Learning,
}

impl Evaluate {
    pub fn execute(self, context: &Context) -> Result<()> {
        let Self { repeats, folds, classifier, .. } = self;
        let mut settings =
            Settings { repeats, folds, classifier, refit: !self.no_refit, ..self.learning.settings() };
        (settings.grid.k, settings.grid.layers, settings.grid.width) = (self.k, self.layers, self.width);
        settings.check()?;
        self.out.iter().try_for_each(|out| check_writable(&out.join("summary.csv")))?;
        let job = Job { experiment: "evaluate".into(), dataset: self.dataset.unwrap_or_default(), settings };
        let records = match self.matrix.zip(self.classes) {
            Some((matrix, classes)) => evaluate_matrix(context, job, &matrix, &classes, self.matrix_kind)?,
            None => wwls_runner::run(context, &Plan::new("evaluate".into(), job.settings.seed, vec![job])),
        };
        check_jobs(&records.manifest.failures)?;
        if let Some(out) = &self.out {
            files::write_all(records.files().into_iter().map(|(name, content)| (out.join(name), content)))?;
        }
        if !self.json {
            return terminal::print(Report::new(&records).text());
        }
        let mut object = serde_json::json!(records.summary[0]);
        // Serialising guards the name for CSV, which JSON has no need of.
        object["dataset"] = records.summary[0].dataset.clone().into();
        terminal::print(format_args!("{object}\n"))
    }
}

fn evaluate_matrix(
    context: &Context,
    job: Job,
    path: &Path,
    classes: &Path,
    kind: Option<MatrixKind>,
) -> Result<Records> {
    let matrix = matrix_file::read(path)?;
    let targets = wwls_graph::read_labels(classes, matrix.nrows(), "rows in the matrix")?;
    let classes = Classes::new(&targets).map_err(|cause| anyhow!("{}: {cause}", classes.display()))?;
    let is_kernel =
        kind.map_or_else(|| !matrix_file::has_zero_diagonal(&matrix), |kind| kind == MatrixKind::Kernel);
    ensure!(
        is_kernel || !matrix_file::has_negative_values(&matrix),
        "{}: a distance cannot be negative; if this is a kernel, pass --matrix-kind kernel",
        path.display()
    );
    let job = Job { dataset: path.file_name().unwrap_or_default().to_string_lossy().into(), ..job };
    Ok(wwls_runner::evaluate_matrix(context, &job, &matrix, is_kernel, &classes)?)
}
