//! Damaged files must give a dataset or an error that names a file, and never a panic.
//! For a long fuzzing run, raise `PROPTEST_CASES` and set `PROPTEST_RNG_SEED`.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::documents::{WRITTEN, options};
use crate::{Files, fixture, read_at, toy, zipped};

const TOKENS: &[&str] = &[
    "",
    "\n",
    "\r",
    ",",
    ";",
    "\"",
    "[",
    "]",
    "<",
    "{",
    "0",
    "-1",
    "1.5",
    "1e999",
    "nan",
    "9999999",
    "18446744073709551616",
    "\u{feff}",
    "é",
    "\0",
    "#",
    "&#0;",
    "null",
];

fn edits() -> impl Strategy<Value = Vec<(Index, Index, usize, Vec<u8>)>> {
    let insertion = prop_oneof![select(TOKENS).prop_map(Vec::from), vec(any::<u8>(), 0..3)];
    vec((any::<Index>(), any::<Index>(), prop_oneof![0..3usize, 0..80usize], insertion), 1..4)
}

fn config() -> ProptestConfig {
    let default = ProptestConfig::default();
    let rng_seed = if default.rng_seed == RngSeed::Random { RngSeed::Fixed(3) } else { default.rng_seed };
    ProptestConfig { rng_seed, failure_persistence: None, ..default }
}

fn check(mut files: Files, target: &str, edits: Vec<(Index, Index, usize, Vec<u8>)>) {
    for (file, position, removed, inserted) in edits {
        let content = &mut file.get_mut(&mut files).1;
        let start = position.index(content.len() + 1);
        content.splice(start..content.len().min(start + removed), inserted);
    }
    match read_at(&files, target, &options()) {
        Err(message) => assert!(message.starts_with(std::env::temp_dir().to_str().unwrap()), "{message}"),
        Ok(dataset) => {
            assert!(dataset.targets.is_none_or(|targets| targets.len() == dataset.graphs.len()));
            assert!(
                dataset
                    .graphs
                    .iter()
                    .all(|graph| graph.node_count() > 0 && graph.edges().count() == graph.edge_count())
            );
        }
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn tu_files(edits in edits()) {
        check(toy(), "", edits);
    }

    #[test]
    fn zips(edits in edits()) {
        check(vec![("x.zip".into(), zipped(&toy()))], "x.zip", edits);
    }

    #[test]
    fn documents(name in select(&WRITTEN), edits in edits()) {
        check(vec![fixture(name)], "", edits);
    }
}
