//! A set of vertices that finds its lowest member quickly, however large the graph is.

use crate::Vertex;

/// Three levels of bits. Level 0 has a bit for each vertex. A bit of level 1 or 2 says that the word of that number on
/// the level below is not zero.
pub struct OrderedSet([Vec<u64>; 3]);

impl OrderedSet {
    pub fn new(vertices: usize) -> Self {
        Self([6, 12, 18].map(|shift| vec![0; (vertices >> shift) + 1]))
    }

    #[inline(always)]
    pub fn contains(&self, v: Vertex) -> bool {
        self.0[0][v.index() / 64] >> (v.0 % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn insert(&mut self, v: Vertex) {
        let [words, middle, top] = &mut self.0;
        words[v.index() >> 6] |= 1 << (v.0 % 64);
        middle[v.index() >> 12] |= 1 << ((v.0 >> 6) % 64);
        top[v.index() >> 18] |= 1 << ((v.0 >> 12) % 64);
    }

    /// Free of branches, which a processor could not predict.
    #[inline(always)]
    pub fn remove(&mut self, v: Vertex) {
        let [words, middle, top] = &mut self.0;
        let (word, above) = (&mut words[v.index() >> 6], &mut middle[v.index() >> 12]);
        *word &= !(1 << (v.0 % 64));
        *above &= !(u64::from(*word == 0) << ((v.0 >> 6) % 64));
        top[v.index() >> 18] &= !(u64::from(*above == 0) << ((v.0 >> 12) % 64));
    }

    #[inline(always)]
    pub fn first(&self) -> Option<Vertex> {
        let place = self.0[2].iter().position(|&word| word != 0)?;
        Some(self.descend(2, 64 * place + self.0[2][place].trailing_zeros() as usize))
    }

    /// The lowest member below the bit at `position` of `level`.
    #[inline(always)]
    fn descend(&self, level: usize, position: usize) -> Vertex {
        let down = |position: usize, words: &Vec<u64>| {
            64 * position + words[position].trailing_zeros() as usize
        };
        Vertex(self.0[..level].iter().rev().fold(position, down) as u32)
    }

    /// The lowest member above `v`.
    pub fn after(&self, v: Vertex) -> Option<Vertex> {
        let (mut level, mut position) = (0, v.index() + 1);
        loop {
            match self.0[level].get(position / 64)? >> (position % 64) {
                0 if level == 2 => position = (position / 64 + 1) * 64,
                0 => (level, position) = (level + 1, position / 64 + 1),
                rest => {
                    return Some(self.descend(level, position + rest.trailing_zeros() as usize));
                }
            }
        }
    }
}

#[test]
fn members_come_in_order_across_all_levels() {
    let (mut set, members) =
        (OrderedSet::new(600_000), [0, 63, 64, 4095, 4097, 262_143, 599_999].map(Vertex));
    members.into_iter().chain([Vertex(300_000)]).for_each(|v| set.insert(v));
    set.remove(Vertex(300_000));
    assert!(std::iter::successors(set.first(), |&v| set.after(v)).eq(members));
}
