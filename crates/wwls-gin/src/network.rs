//! The network: its parameters, and the passes forwards and back.

use std::ops::Range;

use rand::Rng;

use crate::batch::{Batch, Examples};
use crate::layers::{Linear, Moments, Norm, STRIP, add_scaled};
use crate::layout::Layout;
use crate::vectors::vectorised;

/// The graphs in one step of training.
pub const BATCH_GRAPHS: usize = 64;
const RELU: f32 = 0.0;
const IDENTITY: f32 = f32::NEG_INFINITY;

/// The size of a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Architecture {
    /// At least 1.
    pub layers: usize,
    /// A positive multiple of [`Architecture::WIDTH_STEP`].
    pub width: usize,
}

impl Architecture {
    /// Every width is a multiple of this.
    pub const WIDTH_STEP: usize = STRIP;
}

/// Aggregation with a learned ε, then Linear, ReLU, Linear, ReLU and batch normalisation.
#[derive(Clone, Debug)]
struct Convolution {
    epsilon: usize,
    first: Linear,
    second: Linear,
    norm: Norm,
    running: Moments,
}

/// Convolutions, mean pooling, and a two-layer head with dropout.
#[derive(Clone, Debug)]
pub struct Network {
    /// In the order of use; for a convolution: ε, two weight matrices each with its bias, scale, shift.
    pub parameters: Vec<f32>,
    width: usize,
    convolutions: Vec<Convolution>,
    hidden: Linear,
    output: Linear,
}

/// What the backward pass needs of a convolution.
struct Trace {
    projected: Vec<f32>,
    first: Vec<f32>,
    second: Vec<f32>,
    moments: Moments,
    output: Vec<f32>,
}

/// What the backward pass needs of the whole forward one.
struct Pass {
    traces: Vec<Trace>,
    pooled: Vec<f32>,
    hidden: Vec<f32>,
    logits: Vec<f32>,
}

impl Network {
    /// A network for the labels and classes of `examples`, initialised as PyTorch would.
    ///
    /// # Panics
    /// If the architecture breaks the rules on its fields.
    pub fn new(examples: Examples, Architecture { layers, width }: Architecture, rng: &mut impl Rng) -> Self {
        assert!(layers > 0 && width > 0 && width.is_multiple_of(STRIP));
        let labels = examples
            .graphs
            .iter()
            .flat_map(|graph| graph.labels())
            .max()
            .map_or(1, |&last| last as usize + 1);
        let classes = examples.classes.iter().max().map_or(1, |last| last + 1);
        let mut parameters = Vec::new();
        let mut draw = |count: usize, centre: f32, spread: f32| {
            parameters.extend((0..count).map(|_| centre + spread * (2.0 * rng.random::<f32>() - 1.0)));
            parameters.len() - count..parameters.len()
        };
        let linear = |draw: &mut dyn FnMut(usize, f32, f32) -> _, inputs: usize, outputs: usize| {
            let spread = (inputs as f32).sqrt().recip();
            Linear { weights: draw(inputs * outputs, 0.0, spread), bias: draw(outputs, 0.0, spread) }
        };
        let convolution = |layer| Convolution {
            epsilon: draw(1, 0.0, 0.0).start,
            first: linear(&mut draw, if layer == 0 { labels } else { width }, width),
            second: linear(&mut draw, width, width),
            norm: Norm { scale: draw(width, 1.0, 0.0), shift: draw(width, 0.0, 0.0) },
            running: Moments { mean: vec![0.0; width], variance: vec![1.0; width] },
        };
        let convolutions = (0..layers).map(convolution).collect();
        let hidden = linear(&mut draw, width, width);
        let output = linear(&mut draw, width, classes);
        Self { parameters, width, convolutions, hidden, output }
    }

    /// How many of the examples at the positions `items` it gives their own class.
    pub fn count_correct(&self, examples: Examples, items: &[usize]) -> usize {
        let mut correct = 0;
        for items in items.chunks(BATCH_GRAPHS) {
            let batch = examples.batch(items);
            correct += self.correct_in(&Layout::new(&batch, self.layers(), []), &batch.classes);
        }
        correct
    }

    /// The mean cross-entropy in training mode, and its gradient. Also moves the running moments.
    ///
    /// `kept` says for each graph's hidden units whether they survive dropout.
    pub fn learn(&mut self, batch: &Batch, kept: &[bool]) -> (f32, Vec<f32>) {
        self.learn_from(&Layout::new(batch, self.layers(), []), &batch.classes, kept)
    }

    /// The number of convolutions.
    pub(crate) fn layers(&self) -> usize {
        self.convolutions.len()
    }

    /// Each graph's score for each class, by the running moments and without dropout.
    pub(crate) fn logits(&self, layout: &Layout) -> Vec<Vec<f32>> {
        let pass = vectorised(
            #[inline(always)]
            || self.forward(layout, None),
        );
        pass.logits.chunks(self.output.bias.len()).map(<[f32]>::to_vec).collect()
    }

    /// The class with the largest logit, the first on a tie.
    pub(crate) fn best_class(logits: &[f32]) -> usize {
        (0..logits.len()).rev().max_by(|&a, &b| logits[a].total_cmp(&logits[b])).unwrap_or(0)
    }

    /// How many graphs of a batch it gives their own class.
    pub(crate) fn correct_in(&self, layout: &Layout, classes: &[usize]) -> usize {
        let logits = self.logits(layout);
        logits.iter().zip(classes).filter(|&(logits, &class)| Self::best_class(logits) == class).count()
    }

    /// [`Network::learn`] on any layout of the batch.
    pub(crate) fn learn_from(
        &mut self,
        layout: &Layout,
        classes: &[usize],
        kept: &[bool],
    ) -> (f32, Vec<f32>) {
        vectorised(
            #[inline(always)]
            || {
                let mut pass = self.forward(layout, Some(kept));
                for (layer, trace) in self.convolutions.iter_mut().zip(&pass.traces) {
                    layer.running.follow(&trace.moments, layout.nodes as f32);
                }
                let loss = cross_entropy(&mut pass.logits, classes);
                (loss, self.backward(layout, pass))
            },
        )
    }

    /// Where the first layer's weights for a label are.
    fn embedding(&self, label: usize) -> Range<usize> {
        let start = self.convolutions[0].first.weights.start + label * self.width;
        start..start + self.width
    }

    /// In training mode if `kept` is given.
    #[inline(always)]
    fn forward(&self, layout: &Layout, kept: Option<&[bool]>) -> Pass {
        let parameters = &self.parameters[..];
        let width = self.width;
        let mut traces: Vec<Trace> = Vec::new();
        for (index, layer) in self.convolutions.iter().enumerate() {
            // Aggregation commutes with the first product, which for one-hot labels is a lookup.
            let projected = match traces.last() {
                Some(below) => layer.first.multiply(parameters, &below.output),
                None => {
                    let rows = layout.labels.iter().map(|&label| &parameters[self.embedding(label)]);
                    rows.collect::<Vec<_>>().concat()
                }
            };
            let sums = layout.level(index).aggregate(&projected, width, 1.0 + parameters[layer.epsilon]);
            let first = layer.first.activate(parameters, sums, RELU);
            let second = layer.second.activate(parameters, layer.second.multiply(parameters, &first), RELU);
            let moments = match kept {
                Some(_) => Moments::of(&second, width, layout.census(index)),
                None => layer.running.clone(),
            };
            let output = layer.norm.apply(parameters, &second, &moments);
            traces.push(Trace { projected, first, second, moments, output });
        }
        let pooled = layout.pool(&traces[traces.len() - 1].output, width);
        let mut hidden = self.hidden.activate(parameters, self.hidden.multiply(parameters, &pooled), RELU);
        for (value, &kept) in hidden.iter_mut().zip(kept.unwrap_or_default()) {
            *value *= 2.0 * f32::from(kept);
        }
        let logits = self.output.activate(parameters, self.output.multiply(parameters, &hidden), IDENTITY);
        Pass { traces, pooled, hidden, logits }
    }

    /// `pass.logits` holds the loss's gradient with respect to them.
    #[inline(always)]
    fn backward(&self, layout: &Layout, pass: Pass) -> Vec<f32> {
        let parameters = &self.parameters[..];
        let width = self.width;
        let mut gradient = vec![0.0; parameters.len()];
        self.output.activate_back(&pass.logits, IDENTITY, &mut pass.logits.clone(), &mut gradient);
        let mut slope = self.output.multiply_back(parameters, &pass.hidden, &pass.logits, &mut gradient);
        // Dropout doubled the units that it kept; to the ReLU, the others look inactive.
        slope.iter_mut().for_each(|slope| *slope *= 2.0);
        self.hidden.activate_back(&pass.hidden, RELU, &mut slope, &mut gradient);
        slope = self.hidden.multiply_back(parameters, &pass.pooled, &slope, &mut gradient);
        slope = layout.pool_back(&slope, width);
        for (index, (layer, trace)) in self.convolutions.iter().zip(&pass.traces).enumerate().rev() {
            let census = layout.census(index);
            layer.norm.back(parameters, &trace.second, &trace.moments, census, &mut slope, &mut gradient);
            layer.second.activate_back(&trace.second, RELU, &mut slope, &mut gradient);
            slope = layer.second.multiply_back(parameters, &trace.first, &slope, &mut gradient);
            layer.first.activate_back(&trace.first, RELU, &mut slope, &mut gradient);
            let own_weight = 1.0 + parameters[layer.epsilon];
            (slope, gradient[layer.epsilon]) =
                layout.level(index).aggregate_back(&trace.projected, &slope, width, own_weight);
            if index > 0 {
                let input = &pass.traces[index - 1].output;
                slope = layer.first.multiply_back(parameters, input, &slope, &mut gradient);
            }
        }
        for (&label, row) in layout.labels.iter().zip(slope.chunks_exact(width)) {
            add_scaled(&mut gradient[self.embedding(label)], 1.0, row);
        }
        gradient
    }
}

/// Returns the mean loss, and replaces the logits by its gradient.
fn cross_entropy(logits: &mut [f32], classes: &[usize]) -> f32 {
    let graphs = classes.len() as f32;
    let mut loss = 0.0;
    for (logits, &class) in logits.chunks_exact_mut(logits.len() / classes.len()).zip(classes) {
        let largest = logits.iter().copied().fold(f32::MIN, f32::max);
        let log_sum = largest + logits.iter().map(|logit| (logit - largest).exp()).sum::<f32>().ln();
        loss += (log_sum - logits[class]) / graphs;
        // The floor keeps subnormal numbers, which are slow, out of the backward pass.
        logits.iter_mut().for_each(|logit| *logit = (*logit - log_sum).max(-30.0).exp() / graphs);
        logits[class] -= graphs.recip();
    }
    loss
}
