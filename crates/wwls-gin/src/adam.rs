//! The Adam optimiser (Kingma and Ba, 2015), with PyTorch's defaults.

use crate::vectors::vectorised;

const MEAN_DECAY: f32 = 0.9;
const SQUARE_DECAY: f32 = 0.999;

/// Running means of each parameter's gradient and of its square.
pub struct Adam {
    means: Vec<f32>,
    squares: Vec<f32>,
    steps: i32,
}

impl Adam {
    /// The state before the first step.
    pub fn new(parameters: usize) -> Self {
        Self { means: vec![0.0; parameters], squares: vec![0.0; parameters], steps: 0 }
    }

    /// Moves `parameters` against `gradient`, at the learning rate `rate`.
    pub fn step(&mut self, parameters: &mut [f32], gradient: &[f32], rate: f32) {
        self.steps += 1;
        let step_size = rate / (1.0 - MEAN_DECAY.powi(self.steps));
        let square_bias = 1.0 - SQUARE_DECAY.powi(self.steps);
        let moments = self.means.iter_mut().zip(&mut self.squares);
        vectorised(
            #[inline(always)]
            move || {
                for ((parameter, &slope), (mean, square)) in parameters.iter_mut().zip(gradient).zip(moments)
                {
                    let new_mean = flushed(MEAN_DECAY * *mean + (1.0 - MEAN_DECAY) * slope);
                    let new_square = flushed(SQUARE_DECAY * *square + (1.0 - SQUARE_DECAY) * slope * slope);
                    *mean = new_mean;
                    *square = new_square;
                    *parameter -= step_size * new_mean / ((new_square / square_bias).sqrt() + 1e-8);
                }
            },
        );
    }
}

/// A dead unit's moments would otherwise decay into subnormal numbers, which are slow.
#[inline(always)]
fn flushed(value: f32) -> f32 {
    if value.abs() < 1e-30 { 0.0 } else { value }
}
