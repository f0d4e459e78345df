//! The relations between two vertices that a rule may ask about as a whole.

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    /// N(u) = N(v), with the lower vertex first.
    Similar(usize, usize),
    /// Every heavy vertex of the second's closed neighbourhood is in the first's.
    Dominates(usize, usize),
}

impl Relation {
    pub fn similar(u: usize, v: usize) -> Self {
        Self::Similar(u.min(v), u.max(v))
    }

    pub fn vertices(self) -> [usize; 2] {
        let (Self::Similar(u, v) | Self::Dominates(u, v)) = self;
        [u, v]
    }

    pub fn renamed(self, name: impl Fn(usize) -> Option<usize>) -> Option<Self> {
        Some(match self {
            Self::Similar(u, v) => Self::similar(name(u)?, name(v)?),
            Self::Dominates(v, u) => Self::Dominates(name(v)?, name(u)?),
        })
    }
}
