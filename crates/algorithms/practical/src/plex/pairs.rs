//! Rules out pairs of open vertices that cannot both join, after Gao, Yu, Liu and Long (2024).
//!
//! If u and v join, each further vertex that does is a neighbour of both, or uses up room of one of them. A pair for
//! which that leaves too few is *parted*, and loses its edge. That lowers degrees, and so rules out more.

use super::matrix::Matrix;
use super::partition::Partition;
use crate::context::{Context, Stopped};

impl<const W: usize> Matrix<W> {
    /// Returns the number of pairs that it has parted. They stay so, which is right only at the root of a tree.
    #[inline(always)]
    pub fn part_pairs(
        &mut self,
        context: &mut Context,
        mut partition: Partition<W>,
        needed: i32,
    ) -> Result<usize, Stopped> {
        let (mut untried, mut parted) = (partition.open(), 0);
        // The bound rests on the loose vertices, so the others are often ruled out once those have been tried.
        for set in [partition.loose, partition.grouped] {
            for u in set.iter() {
                untried.flip(u);
                if partition.with(self, u).most < needed {
                    partition.take_out(u);
                    continue;
                }
                let others = untried & self.partners[u];
                context.spend(others.len() * (3 + 2 * W))?;
                for v in others.iter() {
                    if self.most_with_both(&partition, u, v) < needed {
                        self.part(u, v);
                        parted += 1;
                    }
                }
            }
        }
        Ok(parted)
    }

    /// Counts u and v too.
    #[inline(always)]
    fn most_with_both(&self, partition: &Partition<W>, u: usize, v: usize) -> i32 {
        let cost = partition.cost(self.around[u]) + partition.cost(self.around[v]);
        let room = self.room[u] + self.room[v] - if self.around[u].contains(v) { 0 } else { 2 };
        2 + partition.most_among(self.around[u] & self.around[v], cost) + room
    }

    #[inline(always)]
    fn part(&mut self, u: usize, v: usize) {
        let is_edge = self.around[u].contains(v);
        for (own, other) in [(u, v), (v, u)] {
            self.partners[own].flip(other);
            self.around[own].flip_if(other, is_edge);
        }
    }
}
