//! Grows a plex vertex by vertex. While some member has too few neighbours in it, the search branches
//! on that member's neighbours.
//!
//! This is for small plexes in large sparse graphs, where the search cannot keep to one small
//! neighbourhood: a plex of fewer than 2s−1 vertices need not be connected, and a vertex of high degree
//! puts nearly everything within two steps.

use bdvd_graph::Graph;

use crate::context::{Context, Stopped};

/// An s-plex of exactly `size` vertices from `pool`, if there is one.
pub fn find(
    context: &mut Context,
    graph: &Graph,
    pool: Vec<u32>,
    s: usize,
    size: usize,
) -> Result<Option<Vec<u32>>, Stopped> {
    let mut is_open = vec![false; graph.vertex_count()];
    pool.iter().for_each(|&v| is_open[v as usize] = true);
    let mut growth =
        Growth { graph, pool, size, least: size.saturating_sub(s), chosen: Vec::new(), is_open };
    Ok(growth.grow(context, 0)?.then_some(growth.chosen))
}

/// Looks for exactly `size` vertices, each with at least `least` neighbours among them.
struct Growth<'a> {
    graph: &'a Graph,
    pool: Vec<u32>,
    size: usize,
    least: usize,
    chosen: Vec<u32>,
    /// Whether a vertex may still be chosen.
    is_open: Vec<bool>,
}

impl Growth<'_> {
    /// Returns whether `chosen` could be completed. No vertex of the pool before `start` is open.
    fn grow(&mut self, context: &mut Context, start: usize) -> Result<bool, Stopped> {
        context.nodes += 1;
        let (graph, slots) = (self.graph, self.size - self.chosen.len());
        let inside = |v: u32| self.chosen.iter().filter(|&&u| graph.has_edge(u, v)).count();
        let can_join = |&u: &u32| self.is_open[u as usize] && inside(u) + slots > self.least;
        let open = |v: u32| graph.neighbors(v).iter().copied().filter(can_join);
        let degrees: usize = self.chosen.iter().map(|&v| graph.degree(v)).sum();
        context.spend(20 * self.chosen.len() * degrees + 20)?;
        // The member with the fewest open neighbours to spare, beyond those that it lacks. One of any
        // spare + 1 of them has to join.
        let mut neediest = None;
        for &v in self.chosen.iter().filter(|&&v| inside(v) < self.least) {
            let lacking = self.least - inside(v);
            let Some(spare) = open(v).count().checked_sub(lacking).filter(|_| lacking <= slots)
            else {
                return Ok(false);
            };
            neediest = neediest.into_iter().chain([(spare, v)]).min();
        }
        let options: Vec<_> = match neediest {
            Some((spare, v)) => open(v).take(spare + 1).collect(),
            None if slots == 0 => return Ok(true),
            None => self.pool[start..].iter().copied().filter(can_join).collect(),
        };
        // Listing a whole pool is not counted as work, and can take long.
        if options.len() > 1000 && context.task.must_stop() {
            return Err(Stopped);
        }
        context.parents += u64::from(!options.is_empty());
        for (tried, &u) in options.iter().enumerate() {
            self.is_open[u as usize] = false;
            self.chosen.push(u);
            if self.grow(context, if self.chosen.len() == 1 { tried } else { start })? {
                return Ok(true);
            }
            self.chosen.pop();
        }
        options.iter().for_each(|&u| self.is_open[u as usize] = true);
        Ok(false)
    }
}
