//! Householder reflections I − v vᵀ, where |v|² is 2, or 0 for the identity.

use pulp::Simd;

#[inline(always)]
pub fn dot<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (S::as_simd_f64s(a), S::as_simd_f64s(b));
    let mut sums = [simd.splat_f64s(0.0); 2];
    for (&a, &b) in a.iter().zip(b) {
        sums = [sums[1], simd.mul_add_e_f64s(a, b, sums[0])];
    }
    a_rest
        .iter()
        .zip(b_rest)
        .fold(simd.reduce_sum_f64s(simd.add_f64s(sums[0], sums[1])), |sum, (a, b)| sum + a * b)
}

/// `target += factor · values`.
#[inline(always)]
pub fn add_scaled<S: Simd>(simd: S, target: &mut [f64], factor: f64, values: &[f64]) {
    let ((target, target_rest), (values, values_rest)) =
        (S::as_mut_simd_f64s(target), S::as_simd_f64s(values));
    for (target, &value) in target.iter_mut().zip(values) {
        *target = simd.mul_add_e_f64s(simd.splat_f64s(factor), value, *target);
    }
    for (target, value) in target_rest.iter_mut().zip(values_rest) {
        *target += factor * value;
    }
}

/// Reflects `column` onto its first entry, and leaves the reflection's vector in `vector`.
#[inline(always)]
pub fn annihilate<S: Simd>(simd: S, column: &mut [f64], vector: &mut [f64]) {
    /// A column this short is rounding error, and its square would underflow.
    const NEGLIGIBLE: f64 = 1e-140;
    let norm = dot(simd, column, column).sqrt().copysign(column[0]);
    let scale = if norm.abs() > NEGLIGIBLE { 1.0 / (norm * (norm + column[0])).sqrt() } else { 0.0 };
    column[0] += norm;
    for (vector, value) in vector.iter_mut().zip(&mut *column) {
        *vector = scale * std::mem::take(value);
    }
    column[0] = -norm;
}

#[inline(always)]
pub fn reflect<S: Simd>(simd: S, column: &mut [f64], vector: &[f64]) {
    add_scaled(simd, column, -dot(simd, vector, column), vector);
}
