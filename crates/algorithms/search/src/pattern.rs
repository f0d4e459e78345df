//! What a state can be asked to look for. It then keeps track of the anchors that are worth trying.

use std::ops::ControlFlow;

use super::{Vertex, View};

/// The vertices at which a rule is asked for matches.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Anchor {
    /// Those of degree at least d+1.
    Heavy,
    /// Those of degree at least d+2.
    HighDegree,
    /// All that are left.
    Any,
    /// All that are left and not marked.
    Free,
}

impl Anchor {
    #[doc(hidden)]
    #[inline(always)]
    pub fn least_degree(self, d: usize) -> usize {
        match self {
            Self::Heavy => d + 1,
            Self::HighDegree => d + 2,
            Self::Any | Self::Free => 0,
        }
    }
}

/// Something that is looked for at one anchor after another: the matches of a rule, or the first
/// vertex of a rule set's phase. The constants and methods mean what those of a
/// [`Rule`](crate::Rule) do.
pub trait Pattern: Copy {
    type Match;

    const ANCHOR: Anchor;
    const RADIUS: usize;
    const NEEDS_DOMINATION: bool = false;
    const MARKS_MAKE_NO_MATCH: bool = false;

    fn anchor_cycle(_d: usize) -> Option<usize> {
        None
    }

    fn find<B>(
        self,
        graph: impl View,
        anchor: Vertex,
        found: impl FnMut(Self::Match) -> ControlFlow<B>,
    ) -> ControlFlow<B>;
}
