//! Small random changes to a graph, by which the worst-case search climbs.

use bdvd_graph::Graph;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// No edit makes a graph larger than this.
const MOST_VERTICES: u32 = 24;

/// One edit, and each further one with a chance of a third.
pub fn edited(graph: &Graph, random: &mut ChaCha8Rng) -> Graph {
    let mut graph = edit(graph, random);
    while random.random_range(0..3u32) == 0 {
        graph = edit(&graph, random);
    }
    graph
}

/// Adds, removes, moves, crosses or subdivides edges, removes a vertex, or swaps two in the order.
fn edit(graph: &Graph, random: &mut ChaCha8Rng) -> Graph {
    let (mut n, mut edges): (u32, Vec<_>) = (graph.vertex_count() as u32, graph.edges().collect());
    let [u, v] = [(); 2].map(|()| random.random_range(0..n));
    let [first, second] =
        [(); 2].map(|()| random.random_range(0..edges.len().max(1) as u32) as usize);
    match random.random_range(0..10u32) {
        _ if edges.is_empty() => edges.push((u, v)),
        0 => edges.push((u, v)),
        1 => _ = edges.swap_remove(first),
        2 => edges[first].1 = u,
        3 | 4 => (edges[first].1, edges[second].0) = (edges[second].0, edges[first].1),
        5 if n < MOST_VERTICES => {
            edges.push((edges[first].1, n));
            (edges[first].1, n) = (n, n + 1);
        }
        6 if n > 2 => {
            return graph.induced(&graph.vertices().filter(|&w| w != u).collect::<Vec<_>>());
        }
        _ => {
            let mut order: Vec<_> = graph.vertices().collect();
            order.swap(u as usize, v as usize);
            return graph.renamed(&order);
        }
    }
    Graph::new(n as usize, &edges)
}
