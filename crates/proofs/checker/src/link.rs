//! Links: every graph that fits what is known must fit the patch that a link leads to.

use anyhow::{Context, Result, ensure};

use crate::file::{Link, Node, Patch, Phase, Set, members, size};

/// The node that `link` leads to, and the vertices of `from` that play its marked ones. The link may
/// not use the `deleted` vertices.
pub fn target<'a>(
    phase: &'a Phase,
    link: &Link,
    from: &Patch,
    deleted: Set,
) -> Result<(&'a Node, Set)> {
    let Link { line, node, .. } = *link;
    let target = phase.nodes.get(node);
    let target = target.with_context(|| format!("line {line}: there is no patch {node}"))?;
    let to = &target.patch;
    let own: Vec<_> = (0..to.degrees.len()).collect();
    let map = if link.map.is_empty() { &own } else { &link.map };
    let images = map.iter().filter(|&&v| v < from.degrees.len()).fold(0, |set, v| set | 1 << v);
    ensure!(
        map.len() == own.len() && size(images & !deleted) == own.len(),
        "line {line}: the map does not name {} distinct vertices that are still there",
        own.len()
    );
    for (v, &image) in map.iter().enumerate() {
        let ((lo, hi), (known_lo, known_hi)) = (to.degrees[v], from.degrees[image]);
        let has_edges = members(to.edges[v]).all(|u| from.edges[image] >> map[u] & 1 == 1);
        ensure!(
            lo <= known_lo && known_hi <= hi && has_edges,
            "line {line}: vertex {image} is not known to have the degree and edges of vertex {v} in patch {node}"
        );
    }
    Ok((target, members(to.marks).fold(0, |marks, v| marks | 1 << map[v])))
}

/// What is certain of `patch` once `deleted` is gone. An open vertex may have unknown edges to a
/// deleted one, and an edge drops out when both its ends are light. So an edge is sure to survive
/// only if one end keeps more than d known neighbours.
pub fn after_deleting(patch: &Patch, deleted: Set, d: usize) -> Patch {
    let vertices = 0..patch.edges.len();
    let left = |v: usize| if deleted >> v & 1 == 1 { 0 } else { patch.edges[v] & !deleted };
    let heavy = vertices.clone().filter(|&v| size(left(v)) > d).fold(0, |set, v| set | 1 << v);
    let surviving = |v: usize| if heavy >> v & 1 == 1 { left(v) } else { left(v) & heavy };
    let highest = |v: usize| patch.degrees[v].1.saturating_sub(size(patch.edges[v] & deleted));
    Patch {
        degrees: vertices.clone().map(|v| (size(surviving(v)), highest(v))).collect(),
        edges: vertices.map(surviving).collect(),
        marks: patch.marks,
    }
}
