//! Checks a solution from the definition. It shares no code with any solver.

use super::Graph;

/// A vertex that keeps too many neighbours.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Violation {
    pub vertex: u32,
    pub degree: usize,
}

/// Whether deleting `solution` leaves no degree above `d` in the graph, or in its complement.
pub fn verify(
    graph: &Graph,
    d: usize,
    complement: bool,
    solution: &[u32],
) -> Result<(), Violation> {
    let mut remains = vec![true; graph.vertex_count()];
    solution.iter().for_each(|&v| remains[v as usize] = false);
    let remaining = remains.iter().filter(|&&remains| remains).count();
    for vertex in graph.vertices().filter(|&v| remains[v as usize]) {
        let adjacent = graph.neighbors(vertex).iter().filter(|&&u| remains[u as usize]).count();
        let degree = if complement { remaining - 1 - adjacent } else { adjacent };
        if degree > d {
            return Err(Violation { vertex, degree });
        }
    }
    Ok(())
}
