//! The operations of the network, each with its derivative. Activations are row after row, one for each node.
//! Everything is inlined, to be compiled for the vector instructions chosen at run time.

use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};

use crate::Batch;

/// Columns summed in registers; a width is a multiple of this.
pub const STRIP: usize = 16;

/// A weight matrix, one row for each input, and its bias, as places in the list of parameters.
#[derive(Clone, Debug)]
pub struct Linear {
    pub weights: Range<usize>,
    pub bias: Range<usize>,
}

fn matrix(values: &[f32], width: usize) -> MatRef<'_, f32> {
    MatRef::from_row_major_slice(values, values.len() / width, width)
}

fn multiply(target: &mut [f32], left: MatRef<f32>, right: MatRef<f32>) {
    matmul(
        MatMut::from_row_major_slice_mut(target, left.nrows(), right.ncols()),
        Accum::Replace,
        left,
        right,
        1.0,
        Par::Seq,
    );
}

fn product(left: MatRef<f32>, right: MatRef<f32>) -> Vec<f32> {
    let mut values = vec![0.0; left.nrows() * right.ncols()];
    multiply(&mut values, left, right);
    values
}

#[inline(always)]
pub fn add_scaled(target: &mut [f32], factor: f32, values: &[f32]) {
    for (target, value) in target.iter_mut().zip(values) {
        *target += factor * value;
    }
}

impl Linear {
    pub fn multiply(&self, parameters: &[f32], input: &[f32]) -> Vec<f32> {
        let weights = matrix(&parameters[self.weights.clone()], self.bias.len());
        product(matrix(input, weights.nrows()), weights)
    }

    /// Sets the weights' gradient, and returns the input's.
    pub fn multiply_back(
        &self,
        parameters: &[f32],
        input: &[f32],
        slope: &[f32],
        gradient: &mut [f32],
    ) -> Vec<f32> {
        let (weights, slope) =
            (matrix(&parameters[self.weights.clone()], self.bias.len()), matrix(slope, self.bias.len()));
        multiply(&mut gradient[self.weights.clone()], matrix(input, weights.nrows()).transpose(), slope);
        product(slope, weights.transpose())
    }

    /// Adds the bias, and raises what is below `floor` to it: 0 for a ReLU.
    #[inline(always)]
    pub fn activate(&self, parameters: &[f32], mut values: Vec<f32>, floor: f32) -> Vec<f32> {
        for row in values.chunks_exact_mut(self.bias.len()) {
            for (value, bias) in row.iter_mut().zip(&parameters[self.bias.clone()]) {
                *value = if *value + bias > floor { *value + bias } else { floor };
            }
        }
        values
    }

    #[inline(always)]
    pub fn activate_back(&self, output: &[f32], floor: f32, slope: &mut [f32], gradient: &mut [f32]) {
        for (slopes, outputs) in
            slope.chunks_exact_mut(self.bias.len()).zip(output.chunks_exact(self.bias.len()))
        {
            for ((slope, &output), bias) in
                slopes.iter_mut().zip(outputs).zip(&mut gradient[self.bias.clone()])
            {
                *slope = if output > floor { *slope } else { 0.0 };
                *bias += *slope;
            }
        }
    }
}

/// `own` times each node's row plus its neighbours' rows. It is symmetric, so it is its own derivative.
#[inline(always)]
pub fn aggregate(batch: &Batch, rows: &[f32], width: usize, own: f32) -> Vec<f32> {
    let (strips, per_row) = (rows.as_chunks::<STRIP>().0, width / STRIP);
    let mut sums = Vec::with_capacity(strips.len());
    for (start, graph) in batch.starts() {
        let strips = &strips[start * per_row..];
        for node in 0..graph.node_count() {
            for strip in 0..per_row {
                let mut sum = [0.0; STRIP];
                add_scaled(&mut sum, own, &strips[node * per_row + strip]);
                for &other in graph.neighbours(node) {
                    add_scaled(&mut sum, 1.0, &strips[other as usize * per_row + strip]);
                }
                sums.push(sum);
            }
        }
    }
    sums.into_flattened()
}

/// For each column, the sum over the rows of `term(a, b)`.
#[inline(always)]
pub fn column_sums(a: &[f32], b: &[f32], width: usize, term: impl Fn(f32, f32) -> f32) -> Vec<f32> {
    let mut sums = vec![0.0; width];
    for (a, b) in a.chunks_exact(width).zip(b.chunks_exact(width)) {
        for ((sum, &a), &b) in sums.iter_mut().zip(a).zip(b) {
            *sum += term(a, b);
        }
    }
    sums
}

/// The mean and variance of each column.
#[derive(Clone, Debug)]
pub struct Moments {
    pub mean: Vec<f32>,
    pub variance: Vec<f32>,
}

impl Moments {
    #[inline(always)]
    pub fn of(rows: &[f32], width: usize) -> Self {
        let count = (rows.len() / width) as f32;
        let mean: Vec<f32> = column_sums(rows, rows, width, |a, _| a).iter().map(|sum| sum / count).collect();
        let mut variance = vec![0.0; width];
        for row in rows.chunks_exact(width) {
            for ((variance, value), mean) in variance.iter_mut().zip(row).zip(&mean) {
                *variance += (value - mean) * (value - mean) * count.recip();
            }
        }
        Self { mean, variance }
    }

    fn inverse_deviations(&self) -> Vec<f32> {
        self.variance.iter().map(|variance| (variance + 1e-5).sqrt().recip()).collect()
    }
}

/// Batch normalisation.
#[derive(Clone, Debug)]
pub struct Norm {
    pub scale: Range<usize>,
    pub shift: Range<usize>,
}

impl Norm {
    #[inline(always)]
    pub fn apply(&self, parameters: &[f32], input: &[f32], moments: &Moments) -> Vec<f32> {
        let scales: Vec<f32> = moments
            .inverse_deviations()
            .iter()
            .zip(&parameters[self.scale.clone()])
            .map(|(a, b)| a * b)
            .collect();
        let mut output = input.to_vec();
        for row in output.chunks_exact_mut(scales.len()) {
            for (((value, mean), scale), shift) in
                row.iter_mut().zip(&moments.mean).zip(&scales).zip(&parameters[self.shift.clone()])
            {
                *value = (*value - mean) * scale + shift;
            }
        }
        output
    }

    /// Turns `slope` from the output's gradient into the input's, where `moments` are the batch's own.
    #[inline(always)]
    pub fn back(
        &self,
        parameters: &[f32],
        input: &[f32],
        moments: &Moments,
        slope: &mut [f32],
        gradient: &mut [f32],
    ) {
        let (width, inverse) = (self.scale.len(), moments.inverse_deviations());
        let (sums, products) =
            (column_sums(slope, input, width, |a, _| a), column_sums(slope, input, width, |a, b| a * b));
        let count = (input.len() / width) as f32;
        // Per column, the result is an affine function of the slope and the input.
        let (mut of_slope, mut of_input, mut constant) =
            (vec![0.0; width], vec![0.0; width], vec![0.0; width]);
        for k in 0..width {
            let of_scale = (products[k] - moments.mean[k] * sums[k]) * inverse[k];
            (gradient[self.scale.start + k], gradient[self.shift.start + k]) = (of_scale, sums[k]);
            of_slope[k] = parameters[self.scale.start + k] * inverse[k];
            of_input[k] = -of_slope[k] * of_scale * inverse[k] / count;
            constant[k] = -of_slope[k] * sums[k] / count - of_input[k] * moments.mean[k];
        }
        for (slopes, inputs) in slope.chunks_exact_mut(width).zip(input.chunks_exact(width)) {
            for k in 0..width {
                slopes[k] = of_slope[k] * slopes[k] + of_input[k] * inputs[k] + constant[k];
            }
        }
    }
}
