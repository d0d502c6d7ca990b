//! TUDataset's schedule: Adam from 0.01, halved when validation accuracy stalls.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::network::BATCH_GRAPHS;
use crate::{Architecture, Examples, Network};

const FIRST_RATE: f32 = 0.01;
const LAST_RATE: f32 = 1e-6;
/// Epochs without a new best that are let pass before the rate is halved.
const PATIENCE: usize = 5;

pub struct Trained {
    /// As it was after the first epoch with the best validation accuracy.
    pub network: Network,
    /// The validation graphs that it gets right.
    pub validated: usize,
}

/// Trains on the items `train` for at most `epochs` epochs. One seed gives one result.
pub fn train(
    examples: Examples,
    train: &[usize],
    validation: &[usize],
    architecture: Architecture,
    epochs: usize,
    seed: u64,
) -> Trained {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut network = Network::new(examples, architecture, &mut rng);
    let mut adam = Adam { moments: vec![(0.0, 0.0); network.parameters.len()], steps: 0 };
    let (mut order, mut rate, mut stalled, mut best) = (train.to_vec(), FIRST_RATE, 0, None::<Trained>);
    for _ in 0..epochs {
        order.shuffle(&mut rng);
        for items in order.chunks(BATCH_GRAPHS) {
            let kept: Vec<bool> = (0..items.len() * architecture.width).map(|_| rng.random()).collect();
            let (_, gradient) = network.learn(&examples.batch(items), &kept);
            adam.step(&mut network.parameters, &gradient, rate);
        }
        let validated = network.count_correct(examples, validation);
        stalled += 1;
        if best.as_ref().is_none_or(|best| validated > best.validated) {
            (best, stalled) = (Some(Trained { network: network.clone(), validated }), 0);
        } else if stalled > PATIENCE {
            (rate, stalled) = (rate / 2.0, 0);
        }
        if rate < LAST_RATE {
            break;
        }
    }
    best.unwrap_or_else(|| Trained { validated: network.count_correct(examples, validation), network })
}

struct Adam {
    moments: Vec<(f32, f32)>,
    steps: i32,
}

impl Adam {
    fn step(&mut self, parameters: &mut [f32], gradient: &[f32], rate: f32) {
        const DECAYS: (f32, f32) = (0.9, 0.999);
        self.steps += 1;
        let warm = (1.0 - DECAYS.0.powi(self.steps), 1.0 - DECAYS.1.powi(self.steps));
        // A dead unit's moments would otherwise decay into subnormal numbers, which are slow.
        let flushed = |value: f32| if value.abs() < 1e-30 { 0.0 } else { value };
        for ((parameter, slope), (mean, square)) in parameters.iter_mut().zip(gradient).zip(&mut self.moments)
        {
            *mean = flushed(DECAYS.0 * *mean + (1.0 - DECAYS.0) * slope);
            *square = flushed(DECAYS.1 * *square + (1.0 - DECAYS.1) * slope * slope);
            *parameter -= rate / warm.0 * *mean / ((*square / warm.1).sqrt() + 1e-8);
        }
    }
}
