//! Seeded, stratified splits. They depend on the classes and the seed alone, so all methods share them.

use rand::seq::SliceRandom;
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{Error, Result};

/// Items in ascending order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Split {
    pub train: Vec<usize>,
    pub test: Vec<usize>,
    /// Seeds whatever is random inside this split.
    pub seed: u64,
}

impl Split {
    /// The folds of one repeat of cross-validation.
    pub fn outer(classes: &[usize], folds: usize, seed: u64, repeat: usize) -> Result<Vec<Self>> {
        if !(2..=classes.len()).contains(&folds) {
            return Err(Error::Folds { folds, items: classes.len() });
        }
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(repeat as u64);
        Ok(stratify((0..classes.len()).collect(), classes, folds, rng))
    }

    /// Trains on everything.
    pub fn whole(items: usize, seed: u64) -> Self {
        Self { train: (0..items).collect(), test: Vec::new(), seed }
    }

    /// Folds of the training items. Their `test` items are for validation.
    pub fn inner(&self, classes: &[usize], folds: usize) -> Vec<Self> {
        stratify(self.train.clone(), classes, folds, ChaCha8Rng::seed_from_u64(self.seed))
    }

    /// A tenth of the training items set aside for validation.
    pub fn holdout(&self, classes: &[usize]) -> Self {
        self.inner(classes, 10).swap_remove(0)
    }
}

/// Deals out the items class by class, so that folds differ by at most one item of any class.
fn stratify(items: Vec<usize>, classes: &[usize], folds: usize, mut rng: ChaCha8Rng) -> Vec<Split> {
    let mut deck = items.clone();
    deck.shuffle(&mut rng);
    deck.sort_by_key(|&item| classes[item]);
    let mut fold_of = vec![0; classes.len()];
    deck.iter().zip((0..folds).cycle()).for_each(|(&item, fold)| fold_of[item] = fold);
    let split = |fold| {
        let (test, train) = items.iter().partition(|&&item| fold_of[item] == fold);
        Split { train, test, seed: rng.next_u64() }
    };
    (0..folds).map(split).collect()
}
