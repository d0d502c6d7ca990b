//! k nearest neighbours.

use itertools::Itertools;

use crate::{Kernel, Matrices};

/// The `count` items of `train` nearest to `item` under the kernel's first matrix; earlier ones win ties.
pub fn nearest(
    matrices: &Matrices,
    kernel: &Kernel,
    train: &[usize],
    item: usize,
    count: usize,
) -> Vec<usize> {
    let term = kernel.terms[0];
    let (row, sign) = (matrices.row(term.matrix, item), if term.gamma.is_some() { 1.0 } else { -1.0 });
    let order = |&a: &usize, &b: &usize| (sign * row[a]).total_cmp(&(sign * row[b])).then(a.cmp(&b));
    train.iter().copied().k_smallest_by(count.min(train.len()), order).collect()
}

/// The commonest class among the first `k` of `neighbours`; on a tie, that of the nearest.
pub fn vote(neighbours: &[usize], classes: &[usize], k: usize) -> usize {
    let voters = neighbours.iter().take(k).map(|&item| classes[item]);
    let votes = voters.clone().counts();
    voters.rev().max_by_key(|class| votes[class]).unwrap_or(0)
}
