//! WL subtrees as actual trees: the plain definitions that the fast paths are held against.

use std::collections::BTreeMap;

use itertools::Itertools;
use wwls_graph::Graph;

/// Children are sorted, so equal values are isomorphic trees.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tree {
    label: u32,
    children: Vec<(Option<u32>, Tree)>,
}

impl Tree {
    pub fn unfold(graph: &Graph, node: usize, depth: usize) -> Self {
        let child = |&other: &u32| {
            (graph.edge_label(node as u32, other), Self::unfold(graph, other as usize, depth - 1))
        };
        Self {
            label: graph.labels()[node],
            children: graph.neighbours(node).iter().filter(|_| depth > 0).map(child).sorted().collect(),
        }
    }

    /// Every complete subtree, each before its own subtrees.
    pub fn subtrees(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.children.iter().flat_map(|(_, child)| child.subtrees())).collect()
    }

    /// The L1 distance between the counts of complete subtrees.
    pub fn l1(&self, other: &Self) -> u64 {
        let mut counts = BTreeMap::<&Self, [u64; 2]>::new();
        for (side, tree) in [self, other].into_iter().enumerate() {
            tree.subtrees().into_iter().for_each(|subtree| counts.entry(subtree).or_default()[side] += 1);
        }
        counts.values().map(|&[a, b]| a.abs_diff(b)).sum()
    }

    /// The unordered tree edit distance with unit costs, over every mapping that preserves ancestry.
    pub fn edit_distance(&self, other: &Self) -> usize {
        fn best_saving(a: &[&Tree], b: &[&Tree], mapped: &mut Vec<(usize, usize)>, next: usize) -> usize {
            if next == a.len() {
                return 0;
            }
            let is_above = |nodes: &[&Tree], i: usize, j: usize| i < j && j < i + nodes[i].subtrees().len();
            let mut best = best_saving(a, b, mapped, next + 1);
            for target in 0..b.len() {
                if mapped.iter().all(|&(i, j)| {
                    j != target && is_above(a, i, next) == is_above(b, j, target) && !is_above(b, target, j)
                }) {
                    mapped.push((next, target));
                    best = best.max(
                        1 + usize::from(a[next].label == b[target].label)
                            + best_saving(a, b, mapped, next + 1),
                    );
                    mapped.pop();
                }
            }
            best
        }
        let (a, b) = (self.subtrees(), other.subtrees());
        a.len() + b.len() - best_saving(&a, &b, &mut Vec::new(), 0)
    }
}
