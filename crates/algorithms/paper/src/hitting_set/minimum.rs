//! A key for each vertex, with the least always at hand.

/// A tournament: each entry holds the lesser of the two below it, as (key, vertex) in one word.
pub struct Minimum(Vec<u64>);

impl Minimum {
    const NONE: u64 = u64::MAX;

    pub fn new(vertices: usize) -> Self {
        Self(vec![Self::NONE; 2 * vertices.max(1)])
    }

    pub fn set(&mut self, v: u32, key: Option<u32>) {
        let mut place = self.0.len() / 2 + v as usize;
        let mut least = key.map_or(Self::NONE, |key| u64::from(key) << 32 | u64::from(v));
        while std::mem::replace(&mut self.0[place], least) != least && place > 1 {
            least = least.min(self.0[place ^ 1]);
            place /= 2;
        }
    }

    /// The lowest vertex among those with the least key.
    pub fn least(&self) -> Option<u32> {
        (self.0[1] != Self::NONE).then_some(self.0[1] as u32)
    }
}
