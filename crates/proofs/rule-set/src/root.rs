//! Where a phase starts in a graph. Each kind of start is a [`Pattern`], so that the state keeps
//! track of where it may be, as it does for a rule.

use std::ops::ControlFlow::{self, Break, Continue};

use bdvd_checker::file::{File, PhaseKind};
use bdvd_search::{Anchor, Pattern, State, Vertex, View};

#[derive(Clone, Copy)]
pub enum Root {
    /// A vertex of at least this degree, which is above d+1. The earlier phases leave none higher.
    Degree(usize),
    /// A heavy vertex and a light neighbour.
    Edge,
    /// Any heavy vertex.
    Regular,
}

impl Root {
    /// That of the hubs, whose degree is above all phases, and then one for each phase.
    pub fn all(file: &File) -> Vec<Self> {
        let top = match file.phases.first().map(|phase| phase.kind) {
            Some(PhaseKind::Degree(top)) => top,
            _ => file.d + 1,
        };
        let phases = file.phases.iter().map(|phase| match phase.kind {
            PhaseKind::Degree(degree) => Self::Degree(degree),
            PhaseKind::Edge => Self::Edge,
            PhaseKind::Regular => Self::Regular,
        });
        [Self::Degree(top + 1)].into_iter().chain(phases).collect()
    }

    /// The lowest such vertex, and after it an edge's light end or else the same vertex again.
    /// `place` is this root's place among all.
    #[inline]
    pub fn first_in(self, graph: impl State, place: usize) -> Option<[Vertex; 2]> {
        let take = |first, second| Break([first, second]);
        let found = match self {
            Self::Degree(least) => graph.matches(place, DegreeAtLeast(least), take),
            Self::Edge => graph.matches(place, LightNeighbor, take),
            Self::Regular => graph.matches(place, AnyHeavy, take),
        };
        found.break_value()
    }
}

#[derive(Clone, Copy)]
struct DegreeAtLeast(usize);

impl Pattern for DegreeAtLeast {
    type Match = Vertex;

    const ANCHOR: Anchor = Anchor::HighDegree;
    const RADIUS: usize = 0;

    #[inline]
    fn find<B>(
        self,
        graph: impl View,
        v: Vertex,
        mut found: impl FnMut(Vertex) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if graph.degree(v) >= self.0 { found(v) } else { Continue(()) }
    }
}

#[derive(Clone, Copy)]
pub struct LightNeighbor;

impl Pattern for LightNeighbor {
    type Match = Vertex;

    const ANCHOR: Anchor = Anchor::Heavy;
    const RADIUS: usize = 1;

    #[inline]
    fn find<B>(
        self,
        graph: impl View,
        v: Vertex,
        found: impl FnMut(Vertex) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let light = graph.neighbors(v) - graph.heavy_neighbors(v);
        light.into_iter().next().map_or(Continue(()), found)
    }
}

#[derive(Clone, Copy)]
struct AnyHeavy;

impl Pattern for AnyHeavy {
    type Match = Vertex;

    const ANCHOR: Anchor = Anchor::Heavy;
    const RADIUS: usize = 0;

    #[inline]
    fn find<B>(
        self,
        _: impl View,
        v: Vertex,
        mut found: impl FnMut(Vertex) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        found(v)
    }
}
