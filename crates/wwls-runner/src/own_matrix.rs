//! Cross-validation on a matrix that comes from elsewhere.

use ndarray::Array2;
use rayon::prelude::*;
use wwls_graph::{Classes, Dataset};
use wwls_report::records::Records;
use wwls_svm::{Matrices, Spectra};

use crate::folds::{check_classes, records, split};
use crate::recipe::Recipe;
use crate::{Context, Job, Method, Plan, Result, Settings};

/// Runs the protocol of `job` on someone's own distances or, if `is_kernel`, similarities.
pub fn evaluate_matrix(
    context: &Context,
    job: &Job,
    matrix: &Array2<f64>,
    is_kernel: bool,
    classes: &Classes,
) -> Result<Records> {
    // One depth of a distance or of a kernel method has the grid that a lone matrix needs.
    let mut settings =
        Settings { method: if is_kernel { Method::Wl } else { Method::Wwls }, ..job.settings.clone() };
    settings.check()?;
    settings = settings.resolved(&Dataset::default());
    settings.grid.depth.clear();
    let Recipe::Kernels { mut search, .. } = Recipe::new(&settings) else {
        unreachable!("both methods have kernels")
    };
    search.kernels.iter_mut().for_each(|kernel| kernel.definite = false);
    check_classes(context, &job.dataset, classes, settings.folds)?;
    context.require_memory(crate::workload::training_bytes(matrix.nrows(), &search))?;

    let (matrices, count) = (Matrices::new([matrix.view()])?, settings.repeats * settings.folds);
    let evaluate = |number| {
        let outcome = search.evaluate(
            &matrices,
            &classes.of_graph,
            &split(&classes.of_graph, &settings, number)?,
            &mut Spectra::default(),
        )?;
        context.observer.advance(1.0 / count as f64);
        Ok(outcome)
    };
    let outcomes = context.during(&format!("{}: folds", job.dataset), || {
        (0..count).into_par_iter().with_max_len(1).map(evaluate).collect::<Result<_>>()
    })?;
    let job = Job { settings, ..job.clone() };
    let (mut summary, mut folds) = records(1, &job, String::new(), outcomes);
    summary.method = if is_kernel { "kernel-matrix" } else { "distance-matrix" }.into();
    folds.iter_mut().for_each(|fold| fold.method.clone_from(&summary.method));
    let mut manifest = Plan::new(job.experiment.clone(), job.settings.seed, Vec::new()).manifest(&[(1, job)]);
    manifest.config["jobs"][0]["settings"]["method"] = summary.method.clone().into();
    Ok(Records { manifest, summary: vec![summary], folds, ..Records::default() })
}
