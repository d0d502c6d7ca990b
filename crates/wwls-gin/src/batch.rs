use wwls_graph::Graph;

/// Labelled graphs and their classes, which count from 0.
#[derive(Clone, Copy)]
pub struct Examples<'a> {
    pub graphs: &'a [Graph],
    pub classes: &'a [usize],
}

/// Graphs whose nodes are taken together, graph after graph.
pub struct Batch<'a> {
    pub graphs: Vec<&'a Graph>,
    pub classes: Vec<usize>,
}

impl<'a> Examples<'a> {
    pub fn batch(self, items: &[usize]) -> Batch<'a> {
        Batch {
            graphs: items.iter().map(|&item| &self.graphs[item]).collect(),
            classes: items.iter().map(|&item| self.classes[item]).collect(),
        }
    }
}

impl Batch<'_> {
    pub fn labels(&self) -> impl Iterator<Item = usize> {
        self.graphs.iter().flat_map(|graph| graph.labels()).map(|&label| label as usize)
    }

    /// Each graph, with the position of its first node.
    pub(crate) fn starts(&self) -> impl Iterator<Item = (usize, &Graph)> {
        self.graphs
            .iter()
            .scan(0, |next, &graph| Some((std::mem::replace(next, *next + graph.node_count()), graph)))
    }
}
