//! Places for the vertices of a small graph in a drawing.

use bdvd_graph::Graph;

/// Moves each vertex towards where its distances in the graph would put it, from a circle.
pub fn layout(graph: &Graph) -> Vec<(f64, f64)> {
    let n = graph.vertex_count();
    let mut distance = vec![vec![n as f64; n]; n];
    graph.edges().for_each(|(u, v)| {
        (distance[u as usize][v as usize], distance[v as usize][u as usize]) = (1.0, 1.0)
    });
    for (via, u, v) in
        (0..n).flat_map(|via| (0..n).flat_map(move |u| (0..n).map(move |v| (via, u, v))))
    {
        distance[u][v] = distance[u][v].min(distance[u][via] + distance[via][v]);
    }
    let stress = |places: &Vec<(f64, f64)>| {
        let gap = |u: usize, v: usize| (places[u].0 - places[v].0).hypot(places[u].1 - places[v].1);
        (0..n)
            .flat_map(|u| (0..u).map(move |v| (u, v)))
            .map(|(u, v)| (gap(u, v) / distance[u][v] - 1.0).powi(2))
            .sum::<f64>()
    };
    let settle = |seed| {
        let angles = bdvd_generators::permutation(n as u32, seed)
            .into_iter()
            .map(|place| f64::from(place) * std::f64::consts::TAU / n as f64);
        let mut places: Vec<_> = angles.map(f64::sin_cos).collect();
        for u in (0..200).flat_map(|_| 0..n) {
            let (mut x, mut y, mut total) = (0.0, 0.0, 1e-9);
            for v in (0..n).filter(|&v| v != u) {
                let (dx, dy, weight) =
                    (places[u].0 - places[v].0, places[u].1 - places[v].1, distance[u][v].powi(-2));
                let stretch = distance[u][v] / dx.hypot(dy).max(1e-6);
                (x, y, total) = (
                    x + weight * (places[v].0 + dx * stretch),
                    y + weight * (places[v].1 + dy * stretch),
                    total + weight,
                );
            }
            places[u] = (x / total, y / total);
        }
        places
    };
    (0..if n < 20 { 12 } else { 4 })
        .map(settle)
        .min_by(|a, b| stress(a).total_cmp(&stress(b)))
        .unwrap_or_default()
}
