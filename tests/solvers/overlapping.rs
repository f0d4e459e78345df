//! Rules that are made to be hard on the search. Between them they declare every filter, truthfully,
//! and their sets of branches overlap in every way. They are not sound, and need not be.

use std::ops::ControlFlow::{self, Continue};

use bdvd_search::branching::BranchingVector;
use bdvd_search::vertex::number;
use bdvd_search::{Anchor, Branches, Rule, Set, Vertex, View};

const TWO_HUBS: u32 = 0;
const DOMINATES_A_HEAVY_ONE: u32 = 1;
const ON_A_TRIANGLE: u32 = 2;
const DOMINATED: u32 = 3;
const ON_A_SQUARE: u32 = 4;
const NEAR_A_LIGHT_ONE: u32 = 5;
const ANY: u32 = 6;

pub type Overlapping = (
    Pair<TWO_HUBS>,
    Pair<DOMINATES_A_HEAVY_ONE>,
    Pair<ON_A_TRIANGLE>,
    Pair<DOMINATED>,
    Pair<ON_A_SQUARE>,
    Pair<NEAR_A_LIGHT_ONE>,
    Pair<ANY>,
);

pub const CASES: usize = 6;

/// An anchor and a neighbour.
#[derive(Clone, Copy)]
pub struct Pair<const KIND: u32>(Vertex, Vertex);

/// Keeps the trees small around a hub.
fn first_three<G: View>(set: Set<G>) -> Set<G> {
    set.into_iter().skip(3).fold(set, |rest, v| rest.without([v]))
}

impl<const KIND: u32> Rule for Pair<KIND> {
    const STEP: u32 = KIND;
    const NAME: &str =
        ["hubs", "dominates", "triangle", "dominated", "square", "near", "any"][KIND as usize];
    const RADIUS: usize = [1, 2, 1, 2, 1, 2, 0][KIND as usize];
    const ANCHOR: Anchor = if KIND == TWO_HUBS { Anchor::HighDegree } else { Anchor::Heavy };
    const NEEDS_DOMINATION: bool = matches!(KIND, DOMINATES_A_HEAVY_ONE | DOMINATED);

    fn anchor_cycle(_: usize) -> Option<usize> {
        match KIND {
            ON_A_TRIANGLE => Some(3),
            ON_A_SQUARE => Some(4),
            _ => None,
        }
    }

    #[inline(never)]
    fn find<B>(
        graph: impl View,
        v: Vertex,
        found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let others = |u| graph.neighbors(v).without([u]).into_iter();
        let is_partner = |&u: &Vertex| match KIND {
            // A deletion can end this match, and can also start it.
            TWO_HUBS => graph.degree(u) == graph.d() + 2,
            DOMINATES_A_HEAVY_ONE => graph.is_heavy(u) && graph.dominates(v, u),
            ON_A_TRIANGLE => !graph.is_heavy(u) && graph.common_count(v, u) > 0,
            DOMINATED => graph.dominates(u, v),
            ON_A_SQUARE => others(u).any(|w| graph.common_count(u, w) == 2),
            NEAR_A_LIGHT_ONE => graph.is_heavy(u) && graph.heavy_neighbors(u) != graph.neighbors(u),
            _ => true,
        };
        let partner = graph.neighbors(v).into_iter().find(is_partner);
        partner.map(|u| Self(v, u)).map_or(Continue(()), found)
    }

    #[inline(never)]
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        let Self(v, u) = *self;
        let [a, b] = [v, u].map(|w| first_three(graph.closed(w)));
        let (only_a, only_b) = (a - b, b - a);
        match self.case() {
            0 => out.each_pair(a, b),
            1 => out.each_triple(a, b, a),
            2 => out.each_triple(only_a.with([v]), only_b.with([u]), b),
            3 => out.each_triple(a & b, only_a, only_b),
            4 => out.each_triple(a, only_b, only_a),
            _ => (1..=4).for_each(|size| out.subsets(a | b, size)),
        }
        out.each([v]);
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.0, self.1]
    }

    fn recurrence(_: usize, _: usize) -> BranchingVector {
        BranchingVector::new([1])
    }

    fn case(&self) -> usize {
        (number(self.0) + number(self.1)) as usize % CASES
    }

    fn case_name(case: usize) -> String {
        case.to_string()
    }
}
