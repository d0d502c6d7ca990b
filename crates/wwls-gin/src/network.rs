//! The network: its parameters, and the passes forwards and back.

use rand::Rng;

use crate::layers::{Linear, Moments, Norm, STRIP, add_scaled, aggregate, column_sums};
use crate::{Batch, Examples};

/// The graphs in one step of training.
pub const BATCH_GRAPHS: usize = 64;
/// The share of a batch's moments in the running ones. PyTorch's default.
const MOMENTUM: f32 = 0.1;
const RELU: f32 = 0.0;
const IDENTITY: f32 = f32::NEG_INFINITY;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Architecture {
    /// At least 1.
    pub layers: usize,
    /// A positive multiple of [`Architecture::WIDTH_STEP`].
    pub width: usize,
}

impl Architecture {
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
        let (hidden, output) = (linear(&mut draw, width, width), linear(&mut draw, width, classes));
        Self { parameters, width, convolutions, hidden, output }
    }

    pub fn count_correct(&self, examples: Examples, items: &[usize]) -> usize {
        let in_batch = |items| {
            let batch = examples.batch(items);
            let pass = pulp::Arch::new().dispatch(
                #[inline(always)]
                || self.forward(&batch, None),
            );
            let guess =
                |logits: &[f32]| (0..logits.len()).rev().max_by(|&a, &b| logits[a].total_cmp(&logits[b]));
            pass.logits
                .chunks(self.output.bias.len())
                .zip(batch.classes)
                .filter(|&(logits, class)| guess(logits) == Some(class))
                .count()
        };
        items.chunks(BATCH_GRAPHS).map(in_batch).sum()
    }

    /// The mean cross-entropy in training mode, and its gradient. Also moves the running moments.
    ///
    /// `kept` says for each graph's hidden units whether they survive dropout.
    pub fn learn(&mut self, batch: &Batch, kept: &[bool]) -> (f32, Vec<f32>) {
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                let mut pass = self.forward(batch, Some(kept));
                for (layer, trace) in self.convolutions.iter_mut().zip(&pass.traces) {
                    let nodes = (trace.output.len() / self.width) as f32;
                    let Moments { mean, variance } = &mut layer.running;
                    mean.iter_mut().chain(variance.iter_mut()).for_each(|value| *value *= 1.0 - MOMENTUM);
                    add_scaled(mean, MOMENTUM, &trace.moments.mean);
                    add_scaled(variance, MOMENTUM * nodes / (nodes - 1.0).max(1.0), &trace.moments.variance);
                }
                let loss = cross_entropy(&mut pass.logits, &batch.classes);
                (loss, self.backward(batch, pass))
            },
        )
    }

    #[inline(always)]
    fn forward(&self, batch: &Batch, kept: Option<&[bool]>) -> Pass {
        let (parameters, width) = (&self.parameters[..], self.width);
        let mut traces: Vec<Trace> = Vec::new();
        for layer in &self.convolutions {
            // Aggregation commutes with the first product, which for one-hot labels is a lookup.
            let projected = match traces.last() {
                Some(below) => layer.first.multiply(parameters, &below.output),
                None => batch
                    .labels()
                    .map(|label| &parameters[layer.first.weights.start + label * width..][..width])
                    .collect::<Vec<_>>()
                    .concat(),
            };
            let first = layer.first.activate(
                parameters,
                aggregate(batch, &projected, width, 1.0 + parameters[layer.epsilon]),
                RELU,
            );
            let second = layer.second.activate(parameters, layer.second.multiply(parameters, &first), RELU);
            let moments = if kept.is_some() { Moments::of(&second, width) } else { layer.running.clone() };
            traces.push(Trace {
                output: layer.norm.apply(parameters, &second, &moments),
                projected,
                first,
                second,
                moments,
            });
        }
        let mut pooled = vec![0.0; batch.graphs.len() * width];
        for (mean, (start, graph)) in pooled.chunks_exact_mut(width).zip(batch.starts()) {
            for row in
                traces[traces.len() - 1].output[start * width..].chunks_exact(width).take(graph.node_count())
            {
                add_scaled(mean, (graph.node_count() as f32).recip(), row);
            }
        }
        let mut hidden = self.hidden.activate(parameters, self.hidden.multiply(parameters, &pooled), RELU);
        hidden
            .iter_mut()
            .zip(kept.unwrap_or_default())
            .for_each(|(value, &kept)| *value *= 2.0 * f32::from(kept));
        let logits = self.output.activate(parameters, self.output.multiply(parameters, &hidden), IDENTITY);
        Pass { traces, pooled, hidden, logits }
    }

    /// `pass.logits` holds the loss's gradient with respect to them.
    #[inline(always)]
    fn backward(&self, batch: &Batch, pass: Pass) -> Vec<f32> {
        let (parameters, width) = (&self.parameters[..], self.width);
        let mut gradient = vec![0.0; parameters.len()];
        self.output.activate_back(&pass.logits, IDENTITY, &mut pass.logits.clone(), &mut gradient);
        let mut slope = self.output.multiply_back(parameters, &pass.hidden, &pass.logits, &mut gradient);
        // Dropout doubled the units that it kept; to the ReLU, the others look inactive.
        slope.iter_mut().for_each(|slope| *slope *= 2.0);
        self.hidden.activate_back(&pass.hidden, RELU, &mut slope, &mut gradient);
        let of_graphs = self.hidden.multiply_back(parameters, &pass.pooled, &slope, &mut gradient);
        slope = vec![0.0; pass.traces[0].output.len()];
        for (of_graph, (start, graph)) in of_graphs.chunks_exact(width).zip(batch.starts()) {
            for row in slope[start * width..].chunks_exact_mut(width).take(graph.node_count()) {
                add_scaled(row, (graph.node_count() as f32).recip(), of_graph);
            }
        }
        for (index, (layer, trace)) in self.convolutions.iter().zip(&pass.traces).enumerate().rev() {
            layer.norm.back(parameters, &trace.second, &trace.moments, &mut slope, &mut gradient);
            layer.second.activate_back(&trace.second, RELU, &mut slope, &mut gradient);
            slope = layer.second.multiply_back(parameters, &trace.first, &slope, &mut gradient);
            layer.first.activate_back(&trace.first, RELU, &mut slope, &mut gradient);
            gradient[layer.epsilon] = column_sums(&slope, &trace.projected, width, |a, b| a * b).iter().sum();
            slope = aggregate(batch, &slope, width, 1.0 + parameters[layer.epsilon]);
            if index > 0 {
                slope = layer.first.multiply_back(
                    parameters,
                    &pass.traces[index - 1].output,
                    &slope,
                    &mut gradient,
                );
            }
        }
        for (label, row) in batch.labels().zip(slope.chunks_exact(width)) {
            add_scaled(&mut gradient[self.convolutions[0].first.weights.start + label * width..], 1.0, row);
        }
        gradient
    }
}

/// Returns the mean loss, and replaces the logits by its gradient.
fn cross_entropy(logits: &mut [f32], classes: &[usize]) -> f32 {
    let (mut loss, graphs) = (0.0, classes.len() as f32);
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
