//! One kernel's path along C: SMO alone, and with the negative eigenpairs.

use criterion::{Criterion, criterion_group, criterion_main};
use ndarray::Array2;
use rand::{Rng, SeedableRng};
use wwls_svm::{Kernel, Matrices, Spectra, Spectrum, Trainer};

const ITEMS: usize = 800;

fn training(criterion: &mut Criterion) {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(0);
    let points: Vec<[f64; 8]> = (0..ITEMS).map(|_| rng.random()).collect();
    let classes: Vec<usize> =
        points.iter().map(|point| usize::from(point[0] + rng.random::<f64>() > 1.0)).collect();
    // The maximum norm makes the kernel indefinite.
    let distances = Array2::from_shape_fn((ITEMS, ITEMS), |(i, j)| {
        (0..8).map(|k| (points[i][k] - points[j][k]).abs()).fold(0.0, f64::max)
    });
    let (matrices, kernel, all) = (
        Matrices::new([distances.view()]).unwrap(),
        Kernel::single(0, Some(0.1), false),
        Vec::from_iter(0..ITEMS),
    );
    for spectrum in [Spectrum::None, Spectrum::Krein] {
        let trainer = Trainer { spectrum, ..Trainer::default() };
        let fit = || {
            trainer.fit(&matrices, &kernel, &all, &classes, &[0.1, 1.0, 10.0, 100.0], &mut Spectra::default())
        };
        criterion.bench_function(&format!("path/{spectrum}"), |b| b.iter(fit));
    }
}

criterion_group!(benches, training);
criterion_main!(benches);
