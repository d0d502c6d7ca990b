use rand::SeedableRng;
use wwls_graph::Graph;
use wwls_graph::synthetic::{self, Noise};

#[test]
fn each_step_changes_exactly_one_edge() {
    let rng = &mut rand_chacha::ChaCha8Rng::seed_from_u64(0);
    let starts = [synthetic::grid(&[5, 5, 2]).unwrap(), synthetic::cycle(50).unwrap()];
    assert_eq!(starts.each_ref().map(Graph::edge_count), [105, 50]);
    let only_in = |a: &Graph, b: &Graph| {
        a.edges().filter(|edge| b.edges().all(|other| other != *edge)).collect::<Vec<_>>()
    };
    for (mut graph, noise) in starts.into_iter().zip([Noise::Replace, Noise::Add]) {
        for _ in 0..50 {
            let next = noise.apply(&graph, rng).unwrap();
            match (noise, &only_in(&graph, &next)[..], &only_in(&next, &graph)[..]) {
                (Noise::Add, [], [_]) => {}
                (Noise::Replace, [(a, b)], [(c, d)]) => assert!([c, d].contains(&a) || [c, d].contains(&b)),
                other => panic!("{other:?}"),
            }
            graph = next;
        }
    }
}

#[test]
fn impossible_noise_is_an_error() {
    let rng = &mut rand_chacha::ChaCha8Rng::seed_from_u64(0);
    let [empty, complete] = [0.0, 1.0].map(|probability| synthetic::random(5, probability, rng).unwrap());
    for (noise, graph, cause) in [
        (Noise::Add, &complete, "is complete"),
        (Noise::Replace, &complete, "is complete"),
        (Noise::Replace, &empty, "has none"),
    ] {
        crate::assert_fails(noise.apply(graph, rng).map_err(|error| error.to_string()), cause);
    }
}
