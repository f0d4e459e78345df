//! A vertex v whose neighbours form a clique, but for one, u. Where u is deleted, v can stay in the place of the one vertex
//! of the clique that does. So v and u are alternatives.
//!
//! A funnel is left alone if it would add more than half as many edges as it removes. New edges hide the formula that a graph
//! was made from, and `cores` then takes ten times as long.

use itertools::{Itertools, iproduct};

use super::draft::{Change, Draft};

pub fn find(graph: &Draft, v: u32) -> Option<Change> {
    let around = graph.neighbors(v);
    let missing_edge_without = |u: u32| {
        let others = around.iter().copied().filter(|&w| w != u);
        others.array_combinations().find(|&[a, b]| !graph.adjacent(a, b))
    };
    // u is an end of every missing edge. If none is missing, any neighbour will do.
    let ends = missing_edge_without(v).unwrap_or([around[0]; 2]);
    let adds_few = |u: u32| {
        let only_at = |one, other| {
            graph.neighbors(one).iter().filter(move |&&w| w != other && !graph.adjacent(other, w))
        };
        let mut added =
            iproduct!(only_at(v, u), only_at(u, v)).filter(|&(&a, &b)| !graph.adjacent(a, b));
        added.nth((graph.degree(v) + graph.degree(u) - 1) / 2).is_none()
    };
    let u = ends.into_iter().find(|&u| missing_edge_without(u).is_none() && adds_few(u))?;
    Some(Change::Alternatives(vec![v], vec![u]))
}
