//! Which anchors of one rule can see a deletion.
//!
//! A rule reads degrees and neighbours up to its radius from the anchor. A deletion changes those one
//! step away, so it is seen from up to radius + 1. Most rules can be anchored in few places, and
//! distances to those are worked out once, so that a deletion far from all of them costs nothing.

use super::log::Deletion;
use super::sites::Sites;
use crate::Vertex;

const OUT_OF_REACH: u8 = u8::MAX;

pub struct Reach {
    radius: usize,
    /// From each vertex to the nearest possible anchor, in the whole graph. Deletions can only make the true one longer.
    distance: Vec<u8>,
    /// This rule's bit in `Site::seen_by`. Past 16 rules, two share a bit, which is slower but still right.
    bit: u16,
}

/// Room for a breadth-first search, which all rules share.
pub struct Ball {
    queue: Vec<Vertex>,
    /// The number of searches so far, and for each vertex the last one that reached it.
    searches: u64,
    reached_by: Vec<u64>,
}

impl Ball {
    pub fn new(vertices: usize) -> Self {
        Self { queue: Vec::new(), searches: 0, reached_by: vec![0; vertices] }
    }
}

impl Reach {
    /// For the rule at `index` of its list, which can never match outside `anchors`. Sets its bit
    /// in each site whose deletion it may see.
    pub fn new(sites: Sites, index: usize, radius: usize, anchors: Vec<u32>) -> Self {
        let (graph, bit) = (sites.graph, 1 << (index % 16));
        let radius = radius.min(graph.vertex_count());
        let (mut distance, mut layer) = (vec![OUT_OF_REACH; graph.vertex_count()], anchors);
        layer.iter().for_each(|&v| distance[v as usize] = 0);
        for steps in 1..=radius + 1 {
            for &u in std::mem::take(&mut layer).into_iter().flat_map(|v| graph.neighbors(v)) {
                if distance[u as usize] == OUT_OF_REACH {
                    distance[u as usize] = steps.min(usize::from(OUT_OF_REACH) - 1) as u8;
                    layer.push(u);
                }
            }
        }
        for v in graph.vertices().filter(|&v| distance[v as usize] != OUT_OF_REACH) {
            sites[v].seen_by.update(|rules| rules | bit);
        }
        Self { radius, distance, bit }
    }

    /// Whether this rule is one of `rules`, which are a `seen_by`.
    #[inline(always)]
    pub fn is_among(&self, rules: u16) -> bool {
        rules & self.bit != 0
    }

    /// Passes on each possible anchor that sees one of the `deleted`. The vertices of the `later` deletions were
    /// still there at that time, so the breadth-first search goes through them.
    #[inline]
    pub fn for_each_anchor_near(
        &self,
        sites: Sites,
        deleted: &[Deletion],
        later: &[Deletion],
        ball: &mut Ball,
        each: impl FnMut(Vertex),
    ) {
        let Ball { queue, searches, reached_by } = ball;
        let vertices = deleted.iter().map(|deletion| deletion.vertex);
        queue.clear();
        queue.extend(vertices.filter(|v| self.is_among(sites[v.0].seen_by.get())));
        if queue.is_empty() {
            return;
        }
        *searches += 1;
        let was_there =
            |u: u32| sites.degree(u) >= 0 || later.iter().any(|deletion| deletion.vertex.0 == u);
        let mut layer = 0..queue.len();
        for steps_left in (0..=self.radius).rev() {
            for place in layer.clone() {
                for &u in sites.neighbors(queue[place].0) {
                    let may_lead_to_an_anchor =
                        usize::from(self.distance[u as usize]) <= steps_left;
                    if may_lead_to_an_anchor && was_there(u) && reached_by[u as usize] != *searches
                    {
                        reached_by[u as usize] = *searches;
                        queue.push(Vertex(u));
                    }
                }
            }
            layer = layer.end..queue.len();
        }
        queue.iter().copied().filter(|v| self.distance[v.index()] == 0).for_each(each);
    }
}
