//! A bound on the open vertices that can join, and the open vertices that it rules out.
//!
//! Of the open vertices that one member misses, at most its room can join. Such *groups* are split off greedily, each
//! with that member as its *owner*. The other open vertices are *loose*, and may all join. Gao, Yu, Liu and Long, "Maximum
//! k-Plex Search: An Alternated Reduction-and-Bound Method" (2024), first let this bound remove vertices.

use bdvd_graph::Bitset;

use super::matrix::{Matrix, Node};

/// The weights in the score by which a node picks its vertex. They are the best found on random graphs of all densities, at s
/// from 2 to 5, and a third more or less changes little.
const WEIGHT_OF_BOUND: i32 = 3;
const HANDICAP_IF_GROUPED: i32 = 12;

/// Two bounds on the open vertices that can join together with one of them, which is counted too.
pub struct Prospect {
    pub most: i32,
    /// This one ignores the groups.
    by_degree: i32,
}

#[derive(Clone, Copy)]
pub struct Partition<const W: usize> {
    owners: Bitset<W>,
    /// The owners' room in all.
    room: i32,
    pub grouped: Bitset<W>,
    pub loose: Bitset<W>,
}

#[inline(always)]
pub fn count<const W: usize>(set: Bitset<W>) -> i32 {
    set.len() as i32
}

impl<const W: usize> Partition<W> {
    #[inline(always)]
    pub fn without_groups(open: Bitset<W>) -> Self {
        Self { owners: Bitset::EMPTY, room: 0, grouped: Bitset::EMPTY, loose: open }
    }

    /// The group with the most vertices for its room comes first. `None` if fewer than `needed` vertices can join.
    #[inline(always)]
    pub fn of(matrix: &Matrix<W>, node: Node<W>, needed: i32) -> Option<Self> {
        let (mut partition, mut useful) = (Self::without_groups(node.open), node.members);
        loop {
            let spare = partition.most() - needed;
            if spare < 0 {
                return None;
            }
            let (mut owner, mut its_size, mut its_room) = (None, 0, 1);
            for member in useful.iter() {
                let (size, room) =
                    (count(partition.loose - matrix.around[member]), matrix.room[member]);
                if size - room > spare {
                    return None;
                }
                useful.flip_if(member, size <= room);
                if size > room && size * its_room > its_size * room {
                    (owner, its_size, its_room) = (Some(member), size, room);
                }
            }
            let Some(owner) = owner else { return Some(partition) };
            useful.flip(owner);
            partition.owners.flip(owner);
            partition.room += its_room;
            partition.loose = partition.loose & matrix.around[owner];
            partition.grouped = node.open - partition.loose;
        }
    }

    #[inline(always)]
    pub fn open(&self) -> Bitset<W> {
        self.grouped | self.loose
    }

    #[inline(always)]
    pub fn take_out(&mut self, v: usize) {
        if self.loose.contains(v) { self.loose.flip(v) } else { self.grouped.flip(v) }
    }

    /// The most open vertices that can join.
    #[inline(always)]
    pub fn most(&self) -> i32 {
        self.room + count(self.loose)
    }

    /// The room that the owners lose if a vertex with these neighbours joins.
    #[inline(always)]
    pub fn cost(&self, around: Bitset<W>) -> i32 {
        count(self.owners - around)
    }

    /// The most of `vertices` that can join, once the owners have lost room for `cost`.
    #[inline(always)]
    pub fn most_among(&self, vertices: Bitset<W>, cost: i32) -> i32 {
        count(vertices & self.loose) + count(vertices & self.grouped).min(self.room - cost)
    }

    /// If v joins, each other vertex that does is a neighbour of v, or uses up its room.
    #[inline(always)]
    pub fn with(&self, matrix: &Matrix<W>, v: usize) -> Prospect {
        let (around, room) = (matrix.around[v], matrix.room[v]);
        Prospect {
            most: 1 + self.most_among(around, self.cost(around)) + room,
            by_degree: 1 + count(around & self.loose) + count(around & self.grouped) + room,
        }
    }

    /// Takes out each open vertex with which fewer than `needed` can join. Returns the one of the others to branch on: it is
    /// close to being taken out, so that its own branch ends soon, and rather a loose one, whose loss lowers the bound.
    #[inline(always)]
    pub fn prune(&mut self, matrix: &Matrix<W>, needed: i32) -> Option<usize> {
        let (mut lowest, mut weakest) = (i32::MAX, None);
        for (set, handicap) in [(self.loose, 0), (self.grouped, HANDICAP_IF_GROUPED)] {
            for v in set.iter() {
                let Prospect { most, by_degree } = self.with(matrix, v);
                let score = WEIGHT_OF_BOUND * most + by_degree + handicap;
                if most < needed {
                    self.take_out(v);
                } else if score < lowest {
                    (lowest, weakest) = (score, Some(v));
                }
            }
        }
        weakest
    }
}
