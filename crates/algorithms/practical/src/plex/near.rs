//! The vertices that can share a large plex with its earliest member, the *root*, as far as counts of neighbours tell.

use super::instance::Instance;
use crate::context::{Context, Stopped};

pub struct Counts {
    /// All are 0 between calls.
    counts: Vec<u32>,
    touched: Vec<u32>,
}

impl Counts {
    pub fn new(instance: &Instance) -> Self {
        Self { counts: vec![0; instance.graph.vertex_count()], touched: Vec::new() }
    }

    /// The later neighbours of `root`, from the first on that can be the earliest of `size` of them that form a plex. Most
    /// roots of a sparse graph have none, and this finds that out at less cost than a matrix.
    pub fn neighbors<'a>(
        &mut self,
        context: &mut Context,
        instance: &'a Instance,
        root: u32,
        size: usize,
    ) -> Result<&'a [u32], Stopped> {
        let (all, mut work) = (instance.later_neighbors(root), 0);
        all.iter().for_each(|&u| self.counts[u as usize] = 1);
        let can_be_earliest = |&u: &u32| {
            let (later, least) =
                (instance.later_neighbors(u), size as i32 - 1 - instance.room[u as usize]);
            work += 10 + later.len() / 2;
            later.iter().map(|&w| self.counts[w as usize]).sum::<u32>() as i32 >= least
        };
        let first =
            all[..(all.len() + 1).saturating_sub(size.max(1))].iter().position(can_be_earliest);
        all.iter().for_each(|&u| self.counts[u as usize] = 0);
        context.spend(work + all.len()).map(|()| &all[first.unwrap_or(all.len())..])
    }

    /// The later vertices that `root` misses, and that are adjacent to at least `least` of `neighbors`. That is 1 or more.
    pub fn others(
        &mut self,
        context: &mut Context,
        instance: &Instance,
        root: u32,
        neighbors: &[u32],
        least: u32,
    ) -> Result<Vec<u32>, Stopped> {
        let mut work = 0;
        for &u in neighbors {
            let around = instance.graph.neighbors(u);
            let later = &around[around.partition_point(|&w| w <= root)..];
            work += 20 + 2 * later.len();
            for &w in later {
                if self.counts[w as usize] == 0 {
                    self.touched.push(w);
                }
                self.counts[w as usize] += 1;
            }
        }
        instance.later_neighbors(root).iter().for_each(|&u| self.counts[u as usize] = 0);
        let is_near = |&w: &u32| std::mem::take(&mut self.counts[w as usize]) >= least;
        let near = self.touched.drain(..).filter(is_near).collect();
        context.spend(work).map(|()| near)
    }
}
