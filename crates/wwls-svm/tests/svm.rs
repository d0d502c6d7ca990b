//! The SVM against its oracles, and the protocols against leaks.

use itertools::{Itertools, iproduct};
use linfa::prelude::*;
use ndarray::{Array1, Array2, Axis, s};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::Deserialize;
use wwls_svm::{
    Choice, Error, Kernel, KreinSvm, Learner, Matrices, Outcome, Protocol, Search, Solver, Spectra, Spectrum,
    Split, Trainer,
};

/// Ours stops at libsvm's tolerance of 1e-3 on the gradient; the oracles were solved to 1e-9.
const TOLERANCE: f64 = 1e-2;

/// From scripts/fixtures.py. The first rows of `kernel` are the training items, some of them duplicates.
#[derive(Deserialize)]
struct Case {
    name: String,
    spectrum: Spectrum,
    c: f64,
    classes: Vec<usize>,
    kernel: Vec<Vec<f64>>,
    decisions: Vec<Vec<f64>>,
}

impl Case {
    fn all() -> Vec<Self> {
        serde_json::from_str(include_str!("fixtures/oracles.json")).unwrap()
    }

    fn decide(&self, spectrum: Spectrum, solver: Solver) -> Result<Array2<f64>, Error> {
        let rows =
            Array2::from_shape_vec((self.kernel.len(), self.classes.len()), self.kernel.concat()).unwrap();
        let training = Dataset::new(
            rows.slice(s![..self.classes.len(), ..]).to_owned(),
            Array1::from(self.classes.clone()),
        );
        Ok(KreinSvm::params()
            .c(self.c)
            .spectrum(spectrum)
            .solver(solver)
            .fit(&training)?
            .decision_values(rows.view()))
    }

    fn error(&self, spectrum: Spectrum, solver: Solver) -> f64 {
        self.decide(spectrum, solver)
            .unwrap()
            .iter()
            .zip_eq(self.decisions.concat())
            .map(|(a, b)| (a - b).abs())
            .fold(0.0, f64::max)
    }
}

#[test]
fn both_solvers_match_scikit_learn_and_numpy() {
    assert_eq!(Case::all().len(), 5);
    for (case, solver) in iproduct!(&Case::all(), [Solver::Smo, Solver::Linfa]) {
        let error = case.error(case.spectrum, solver);
        assert!(error < TOLERANCE, "{} by {solver}: {error}", case.name);
    }
}

#[test]
fn corrections_matter_on_indefinite_kernels_alone() {
    for case in Case::all() {
        if case.spectrum == Spectrum::None {
            assert_eq!(
                case.decide(Spectrum::Krein, Solver::Smo).unwrap(),
                case.decide(Spectrum::None, Solver::Smo).unwrap()
            );
        } else {
            assert!(case.error(Spectrum::None, Solver::Smo) > 10.0 * TOLERANCE, "{}", case.name);
            assert!(matches!(case.decide(Spectrum::None, Solver::Linfa), Err(Error::Indefinite)));
        }
    }
}

#[test]
fn bad_parameters_and_shapes_are_errors() {
    assert!(matches!(KreinSvm::params().c(0.0).check(), Err(Error::InvalidC(_))));
    let fit = |kernel: Array2<f64>| KreinSvm::params().fit(&Dataset::new(kernel, Array1::from(vec![0, 1])));
    assert!(matches!(fit(Array2::zeros((2, 3))), Err(Error::Shape { .. })));
    assert!(matches!(fit(Array2::from_elem((2, 2), f64::NAN)), Err(Error::NotFinite)));
    assert!(matches!(Split::outer(&[0, 1], 3, 0, 0), Err(Error::Folds { .. })));
}

/// Three overlapping classes under the maximum norm, whose kernels are indefinite. Every tenth item has a twin.
fn problem() -> (Array2<f64>, Vec<usize>) {
    let (mut rng, classes) = (ChaCha8Rng::seed_from_u64(5), (0..120).map(|item| item / 40).collect_vec());
    let mut points = classes
        .iter()
        .map(|&class| [(); 4].map(|()| rng.random::<f64>() + 0.25 * class as f64))
        .collect_vec();
    (0..120).step_by(10).for_each(|item| points[item] = points[item + 1]);
    (
        Array2::from_shape_fn((120, 120), |(i, j)| {
            (0..4).map(|k| (points[i][k] - points[j][k]).abs()).fold(0.0, f64::max)
        }),
        classes,
    )
}

fn search(protocol: Protocol, relative: bool) -> Search {
    let mut kernels = [0.01, 0.3, 10.0].map(|gamma| Kernel::single(0, Some(gamma), false));
    kernels.iter_mut().for_each(|kernel| kernel.terms[0].relative = relative);
    Search {
        kernels: kernels.into(),
        learner: Learner::Svm { trainer: Trainer::default(), costs: vec![0.1, 10.0, 1000.0] },
        protocol,
        refit: true,
    }
}

fn choose_and_train(
    search: &Search,
    distances: &Array2<f64>,
    classes: &[usize],
    split: &Split,
) -> (Choice, Kernel, KreinSvm) {
    let (matrices, spectra) = (Matrices::new([distances.view()]).unwrap(), &mut Spectra::default());
    let choice = search.evaluate(&matrices, classes, split, spectra).unwrap().choice;
    let (kernel, Learner::Svm { trainer, costs }) = search.setting(choice.setting, &matrices, split) else {
        unreachable!()
    };
    let model = trainer.fit(&matrices, &kernel, &split.train, classes, &costs, spectra).unwrap().remove(0);
    (choice, kernel, model)
}

#[test]
fn each_protocol_sees_exactly_the_test_data_that_it_admits_to() {
    let (distances, classes) = problem();
    let split = &Split::outer(&classes, 5, 0, 0).unwrap()[0];
    let (mut other_rows, mut other_classes) = (distances.clone(), classes.clone());
    for (&item, other) in iproduct!(&split.test, 0..120).filter(|&(&item, other)| item != other) {
        let value = ((item * other) % 17) as f64;
        (other_rows[(item, other)], other_rows[(other, item)], other_classes[item]) =
            (value, value, (classes[item] + 1) % 3);
    }
    let expectations = [
        (Protocol::Holdout, false, false),
        (Protocol::Nested, false, false),
        (Protocol::Neighbour, true, false),
        (Protocol::BestOnTest, true, true),
    ];
    for ((protocol, sees_rows, sees_labels), relative) in iproduct!(expectations, [false, true]) {
        let run =
            |distances, classes| choose_and_train(&search(protocol, relative), distances, classes, split);
        let original = run(&distances, &classes);
        assert_eq!(
            (run(&other_rows, &classes) != original, run(&distances, &other_classes) != original),
            (sees_rows, sees_labels),
            "{protocol}"
        );
        assert_eq!(protocol.sees().is_some(), sees_rows);
    }
}

#[test]
fn warm_starts_merged_twins_and_remembered_spectra_agree_with_plain_fits() {
    let (distances, classes) = problem();
    let (matrices, all) = (Matrices::new([distances.view()]).unwrap(), (0..120).collect_vec());
    let (kernel, costs) = (Kernel::single(0, Some(0.5), false), [10.0, 0.1, 1.0]);
    let fit = |solver, costs: &[f64], spectra: &mut _| {
        Trainer { solver, ..Trainer::default() }
            .fit(&matrices, &kernel, &all, &classes, costs, spectra)
            .unwrap()
    };
    let mut remembered = Spectra::with_budget(1 << 20);
    let path = fit(Solver::Smo, &costs, &mut remembered);
    assert_eq!(path, fit(Solver::Smo, &costs, &mut remembered));
    for (model, c) in path.iter().zip(costs) {
        let plain = fit(Solver::Linfa, &[c], &mut Spectra::default()).remove(0);
        let difference =
            model.decide(&matrices, &kernel, &all, &all) - plain.decide(&matrices, &kernel, &all, &all);
        assert!(difference.iter().all(|value| value.abs() < TOLERANCE), "C = {c}");
    }
}

#[test]
fn folds_are_stratified_partitions_that_differ_between_repeats() {
    let classes = (0..103).map(|item| if item < 4 { 2 } else { item % 2 }).collect_vec();
    let folds = Split::outer(&classes, 10, 3, 1).unwrap();
    assert!(folds.iter().flat_map(|fold| fold.test.clone()).sorted().eq(0..103));
    assert!(folds.iter().all(|fold| fold.train.iter().merge(&fold.test).copied().eq(0..103)));
    for class in 0..3 {
        let (fewest, most) = folds
            .iter()
            .map(|fold| fold.test.iter().filter(|&&item| classes[item] == class).count())
            .minmax()
            .into_option()
            .unwrap();
        assert!(most - fewest <= 1);
    }
    assert_eq!(folds, Split::outer(&classes, 10, 3, 1).unwrap());
    assert_ne!(folds, Split::outer(&classes, 10, 3, 2).unwrap());
}

#[test]
fn nearest_neighbours_vote() {
    let line = Array1::from(vec![0.0, 1.0, 1.5, 2.0, 0.2f64]);
    let distances = (&line - &line.view().insert_axis(Axis(1))).mapv(f64::abs);
    let search = Search {
        learner: Learner::Neighbours { counts: vec![1, 2, 3] },
        ..search(Protocol::BestOnTest, false)
    };
    let split = Split { train: vec![0, 1, 2, 3], test: vec![4], seed: 0 };
    let outcome = search
        .evaluate(
            &Matrices::new([distances.view()]).unwrap(),
            &[0, 1, 1, 1, 0],
            &split,
            &mut Spectra::default(),
        )
        .unwrap();
    assert_eq!(outcome.choice.scores[..3], [1, 1, 0]);
}

#[test]
fn one_setting_for_all_folds_is_the_best_on_average() {
    let mut folds = [vec![9, 8, 1], vec![1, 8, 9]].map(|scores| Outcome {
        choice: Choice::best(scores),
        correct: 9,
        tested: 10,
    });
    Outcome::settle_on_one_setting(&mut folds);
    assert!(folds.iter().all(|fold| (fold.choice.setting, fold.correct) == (1, 8)));
}
