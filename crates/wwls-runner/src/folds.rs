//! One fold's outcome, and the records of a job's outcomes.

use wwls_gin::Examples;
use wwls_graph::Classes;
use wwls_report::records::{FORMAT, Fold, Summary};
use wwls_report::statistics::mean_and_deviation;
use wwls_svm::{Choice, Outcome, Protocol, Split};

use crate::recipe;
use crate::{Context, Error, Job, Method, Result, Settings};

/// Folds are numbered through the repeats.
pub fn split(classes: &[usize], settings: &Settings, number: usize) -> Result<Split> {
    Ok(Split::outer(classes, settings.folds, settings.seed, number / settings.folds)?
        .swap_remove(number % settings.folds))
}

/// Trains each architecture, and tests the one that validates best.
pub fn evaluate_network(
    examples: Examples,
    architectures: &[(usize, usize)],
    epochs: usize,
    split: &Split,
) -> Outcome {
    let inner = split.holdout(examples.classes);
    let train = |&size| {
        wwls_gin::train(examples, &inner.train, &inner.test, recipe::architecture(size), epochs, inner.seed)
    };
    let trained: Vec<_> = architectures.iter().map(train).collect();
    let choice = Choice::best(trained.iter().map(|trained| trained.validated).collect());
    Outcome {
        correct: trained[choice.setting].network.count_correct(examples, &split.test),
        tested: split.test.len(),
        choice,
    }
}

/// Refuses classes that cannot be learned, and warns of those that some folds will lack.
pub fn check_classes(context: &Context, name: &str, classes: &Classes, folds: usize) -> Result<()> {
    let mut sizes = vec![0; classes.names.len()];
    classes.of_graph.iter().for_each(|&class| sizes[class] += 1);
    if sizes.len() < 2 {
        return Err(Error::Settings(format!("{name}: all the graphs are of one class")));
    } else if sizes.len() > 2 && sizes.len() * 2 > classes.of_graph.len() {
        let cause = format!(
            "{} classes among {} graphs look like regression targets; distances still work",
            sizes.len(),
            classes.of_graph.len()
        );
        return Err(Error::Settings(format!("{name}: {cause}")));
    }
    let small = wwls_graph::text::some_of(
        classes.names.iter().zip(sizes).filter(|&(_, size)| size < folds).map(|(name, _)| name),
    );
    if !small.is_empty() {
        context.observer.warn(&format!(
            "{name}: some classes have fewer graphs than the {folds} folds ({small}), so not \
             every fold tests them"
        ));
    }
    Ok(())
}

/// Four decimals are far finer than any accuracy's noise, and keep the files readable.
fn rounded(percent: f64) -> f64 {
    (percent * 1e4).round() / 1e4
}

/// The records of job number `number`, whose settings are resolved.
pub fn records(number: usize, job: &Job, note: String, mut outcomes: Vec<Outcome>) -> (Summary, Vec<Fold>) {
    let settings = &job.settings;
    if settings.protocol == Protocol::BestSettingOnTest {
        Outcome::settle_on_one_setting(&mut outcomes);
    }
    let accuracies: Vec<f64> =
        outcomes.iter().map(|outcome| 100.0 * outcome.correct as f64 / outcome.tested as f64).collect();
    let repeat_means: Vec<f64> =
        accuracies.chunks(settings.folds).map(|repeat| mean_and_deviation(repeat).0).collect();
    let (mean, std) = mean_and_deviation(&repeat_means);
    let [depth, gamma, c, k, layers, width] = settings.grid.columns().map(|(_, values)| values);
    let summary = Summary {
        dataset: job.dataset.clone(),
        method: settings.method.to_string(),
        protocol: settings.protocol.to_string(),
        mean: rounded(mean),
        std: rounded(std),
        std_folds: rounded(mean_and_deviation(&accuracies).1),
        repeats: settings.repeats,
        folds: settings.folds,
        sees_test_data: settings.protocol.sees().unwrap_or(Summary::NO_TEST_DATA).into(),
        experiment: job.experiment.clone(),
        job: number,
        seed: settings.seed,
        labels: settings.labels.to_string(),
        classifier: if settings.method == Method::Gin {
            String::new()
        } else {
            settings.classifier.to_string()
        },
        spectrum: settings.spectrum.map(|spectrum| spectrum.to_string()).unwrap_or_default(),
        depth,
        gamma,
        c,
        k,
        layers,
        width,
        options: settings.options(),
        note,
        format: FORMAT,
    };
    let fold = |(index, outcome): (usize, &Outcome)| Fold {
        job: number,
        dataset: summary.dataset.clone(),
        method: summary.method.clone(),
        protocol: summary.protocol.clone(),
        repeat: index / settings.folds + 1,
        fold: index % settings.folds + 1,
        accuracy: rounded(accuracies[index]),
        correct: outcome.correct,
        tested: outcome.tested,
        sees_test_data: summary.sees_test_data.clone(),
        ..recipe::parameters(settings, outcome.choice.setting)
    };
    let folds = outcomes.iter().enumerate().map(fold).collect();
    (summary, folds)
}
