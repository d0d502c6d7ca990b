use itertools::Itertools;
use wwls_graph::Graph;

/// The Frobenius norm of the difference between two Laplacians, with node i matched to node i.
///
/// # Panics
/// If the graphs differ in size.
pub fn laplacian_distance(a: &Graph, b: &Graph) -> f64 {
    assert_eq!(a.node_count(), b.node_count());
    let diagonal: usize =
        (0..a.node_count()).map(|node| a.degree(node).abs_diff(b.degree(node)).pow(2)).sum();
    let unshared = a.edges().merge_join_by(b.edges(), Ord::cmp).filter(|edge| !edge.is_both()).count();
    ((diagonal + 2 * unshared) as f64).sqrt()
}
