use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use wwls_gin::{Architecture, Examples, Network, train};
use wwls_graph::{Graph, synthetic};

/// Sparse and dense random graphs with random labels, so that only structure tells the classes apart.
fn two_densities(count: usize, rng: &mut ChaCha8Rng) -> (Vec<Graph>, Vec<usize>) {
    let example = |index: usize| {
        let graph = synthetic::random(10 + index % 3, [0.15, 0.6][index % 2], rng).unwrap();
        let labels = (0..graph.node_count()).map(|_| rng.random_range(0..3)).collect();
        (graph.with_labels(labels), index % 2)
    };
    (0..count).map(example).unzip()
}

#[test]
fn the_gradient_matches_finite_differences() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let (graphs, classes) = two_densities(4, rng);
    let examples = Examples { graphs: &graphs, classes: &classes };
    let (mut network, batch) =
        (Network::new(examples, Architecture { layers: 2, width: 16 }, rng), examples.batch(&[0, 1, 2, 3]));
    network.parameters.iter_mut().for_each(|parameter| *parameter += 0.4 * (rng.random::<f32>() - 0.5));
    let kept: Vec<bool> = (0..4 * 16).map(|_| rng.random()).collect();
    let (loss, gradient) = network.learn(&batch, &kept);
    assert!(gradient.iter().filter(|slope| slope.abs() > 1e-3).count() > gradient.len() / 3);
    for (index, slope) in gradient.iter().enumerate() {
        let [up, down, near_up, near_down] = [2e-3, -2e-3, 3e-4, -3e-4].map(|step| {
            let mut moved = network.clone();
            moved.parameters[index] += step;
            (moved.learn(&batch, &kept).0 - loss) / step
        });
        // Central differences cancel curvature; a one-sided one steps away from a ReLU's kink.
        let errors = [up.midpoint(down), near_up.midpoint(near_down), near_up, near_down]
            .map(|estimate| (estimate - slope).abs());
        assert!(
            errors.iter().any(|&error| error < 3e-4 + 0.02 * slope.abs()),
            "parameter {index}: slope {slope}, errors {errors:?}"
        );
    }
}

#[test]
fn it_learns_structure_and_one_seed_gives_one_network() {
    let (graphs, classes) = two_densities(140, &mut ChaCha8Rng::seed_from_u64(1));
    let (examples, items) = (Examples { graphs: &graphs, classes: &classes }, Vec::from_iter(0..140));
    let run = |seed| {
        train(examples, &items[..80], &items[80..100], Architecture { layers: 2, width: 16 }, 40, seed)
            .network
    };
    assert!(run(0).count_correct(examples, &items[100..]) >= 38);
    assert_eq!(run(0).parameters, run(0).parameters);
    assert_ne!(run(0).parameters, run(1).parameters);
}

#[test]
fn it_can_memorise_arbitrary_classes() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    let (graphs, classes) =
        (two_densities(24, rng).0, (0..24).map(|_| rng.random_range(0..3)).collect::<Vec<usize>>());
    let (examples, items) =
        (Examples { graphs: &graphs, classes: &classes }, Vec::from_iter(0..24).repeat(16));
    assert_eq!(
        train(examples, &items, &items[..24], Architecture { layers: 3, width: 32 }, 200, 0).validated,
        24
    );
}
