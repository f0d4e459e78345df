//! A few vertices of the graph, with their edges as bitsets.
//!
//! The *members* are in the plex, and the *open* vertices may still join it. A vertex *misses* those that it is not
//! adjacent to. Its *room* is how many more members it may miss.

use bdvd_graph::Bitset;

use super::instance::Instance;
use crate::context::Context;

pub const MOST_VERTICES: usize = 2048;
const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Node<const W: usize> {
    pub members: Bitset<W>,
    pub open: Bitset<W>,
}

#[derive(Clone)]
pub struct Matrix<const W: usize> {
    /// The instance's number for each vertex.
    names: Vec<u32>,
    pub around: Vec<Bitset<W>>,
    /// The vertices with which each may still share a plex. It has no edge to any other.
    pub partners: Vec<Bitset<W>>,
    pub room: Vec<i32>,
}

/// Scratch space, so that making a matrix takes no time for the vertices outside it.
pub struct Places {
    /// Of each vertex of the instance in the matrix that is being made.
    of: Vec<u32>,
    row: Vec<u32>,
}

impl Places {
    pub fn new(instance: &Instance) -> Self {
        Self { of: vec![NOWHERE; instance.graph.vertex_count()], row: vec![0; MOST_VERTICES] }
    }

    /// The places of those `vertices` that have one. A processor cannot predict which do, so this has no jump.
    fn among(&mut self, vertices: &[u32]) -> &[u32] {
        let mut found = 0;
        for &v in vertices {
            self.row[found] = self.of[v as usize];
            found += usize::from(self.row[found] != NOWHERE);
        }
        &self.row[..found]
    }
}

impl<const W: usize> Matrix<W> {
    /// `names` ascend.
    pub fn new(
        context: &mut Context,
        instance: &Instance,
        names: Vec<u32>,
        places: &mut Places,
    ) -> Self {
        let mut around = vec![Bitset::EMPTY; names.len()];
        (0..).zip(&names).for_each(|(place, &v)| places.of[v as usize] = place);
        for (place, &v) in names.iter().enumerate() {
            context.work += 20 + 2 * instance.later_neighbors(v).len() as u64;
            for &other in places.among(instance.later_neighbors(v)) {
                around[place].flip(other as usize);
                around[other as usize].flip(place);
            }
        }
        names.iter().for_each(|&v| places.of[v as usize] = NOWHERE);
        let room = names.iter().map(|&v| instance.room[v as usize]).collect();
        Self { partners: vec![Bitset::FULL; names.len()], names, around, room }
    }

    /// The node at which the first vertex and all kept ones are members, unless they are no plex.
    #[inline(always)]
    pub fn root(&mut self, instance: &Instance) -> Option<Node<W>> {
        let mut node = Node { members: Bitset::EMPTY, open: Bitset::EMPTY };
        (0..self.names.len()).for_each(|v| node.open.flip(v));
        let first_kept = self.names.partition_point(|&v| v < instance.free);
        for v in [0].into_iter().chain(first_kept..self.names.len()) {
            if !node.open.contains(v) {
                return None;
            }
            node.open.flip(v);
            self.join(&mut node, v);
        }
        Some(node)
    }

    /// Makes `v` a member. It was open, and has been taken out of the open vertices. Those that then cannot join are
    /// taken out too. Returns the vertices that have lost a unit of room.
    #[inline(always)]
    pub fn join(&mut self, node: &mut Node<W>, v: usize) -> Bitset<W> {
        node.open = node.open & if self.room[v] == 0 { self.around[v] } else { self.partners[v] };
        let missed_members = node.members - self.around[v];
        for member in missed_members.iter() {
            self.room[member] -= 1;
            if self.room[member] == 0 {
                node.open = node.open & self.around[member];
            }
        }
        let missed_open = node.open - self.around[v];
        for u in missed_open.iter() {
            self.room[u] -= 1;
            node.open.flip_if(u, self.room[u] < 0);
        }
        node.members.flip(v);
        missed_members | missed_open
    }

    /// Undoes the `join` that gave `missed`.
    #[inline(always)]
    pub fn leave(&mut self, missed: Bitset<W>) {
        for v in missed.iter() {
            self.room[v] += 1;
        }
    }

    pub fn names_of(&self, set: Bitset<W>) -> Vec<u32> {
        set.iter().map(|v| self.names[v]).collect()
    }
}
