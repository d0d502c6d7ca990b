//! Weisfeiler-Lehman colour refinement (the paper's Eq. 2), with a perfect hash.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use wwls_graph::Graph;

/// The colour of every node after each of rounds 0 to `depth`. No two rounds share a colour, and the
/// colours are dense from 0.
pub struct Colours {
    /// By round, then by node through all the graphs.
    rounds: Vec<Vec<u32>>,
    starts: Vec<usize>,
    pub count: usize,
}

impl Colours {
    pub fn new(graphs: &[Graph], depth: usize) -> Self {
        let mut starts = vec![0];
        graphs.iter().for_each(|graph| starts.push(starts[starts.len() - 1] + graph.node_count()));
        let labels = graphs.iter().flat_map(Graph::labels).copied().collect_vec();
        let count = labels.iter().max().map_or(0, |&last| last as usize + 1);
        let mut colours = Self { rounds: vec![labels], starts, count };
        (0..depth).for_each(|_| colours.refine(graphs));
        colours
    }

    fn refine(&mut self, graphs: &[Graph]) {
        let mut known: FxHashMap<Box<[u64]>, u32> = FxHashMap::default();
        let (mut next, mut signature) = (Vec::with_capacity(self.rounds[0].len()), Vec::new());
        for (index, graph) in graphs.iter().enumerate() {
            let colours = self.of(index, self.depth());
            for node in 0..graph.node_count() {
                signature.clear();
                signature
                    .extend(graph.neighbours(node).iter().map(|&other| u64::from(colours[other as usize])));
                signature
                    .iter_mut()
                    .zip(graph.edge_labels(node))
                    .for_each(|(child, &label)| *child |= u64::from(label) << 32);
                signature.sort_unstable();
                signature.push(colours[node].into());
                next.push(known.get(&signature[..]).copied().unwrap_or_else(|| {
                    let colour = (self.count + known.len()) as u32;
                    known.insert(signature[..].into(), colour);
                    colour
                }));
            }
        }
        self.count += known.len();
        self.rounds.push(next);
    }

    pub fn depth(&self) -> usize {
        self.rounds.len() - 1
    }

    /// By node.
    pub fn of(&self, graph: usize, round: usize) -> &[u32] {
        &self.rounds[round][self.starts[graph]..self.starts[graph + 1]]
    }

    /// Each colour of a graph in a round, in ascending order, with its number of nodes.
    pub fn histogram(&self, graph: usize, round: usize) -> impl Iterator<Item = (u32, u32)> {
        let sorted = self.of(graph, round).iter().copied().sorted_unstable();
        sorted.dedup_with_count().map(|(count, colour)| (colour, count as u32))
    }
}
