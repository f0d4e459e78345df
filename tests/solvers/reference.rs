//! The search as `docs/method.md` defines it, and as a proof assumes it: try every rule at every
//! anchor, write out the branches of the first match, and visit each. It has no filter and no cache,
//! and shares only the rules' own code with the real search.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow::{self, Break, Continue};

use bdvd_graph::Graph;
use bdvd_search::vertex::{number, numbered};
use bdvd_search::{
    Anchor, Group, Members, Pattern, Rule, Rules, Set, Sink, State, Vertex, View, Visitor, set_of,
};
use itertools::Itertools;

#[derive(Debug, Default, PartialEq)]
pub struct Tree {
    pub nodes: u64,
    pub leaves: u64,
    pub solution: Option<BTreeSet<u32>>,
    /// By rule, case and vector.
    pub firings: BTreeMap<(String, String, String), u64>,
}

/// For a graph of at most 128 vertices.
pub fn search<L: Rules>(graph: &Graph, d: usize, k: usize) -> Tree {
    let mut tree = Tree::default();
    visit::<L>(Rest { graph, d, deleted: 0 }, k, &mut tree);
    tree
}

fn visit<L: Rules>(rest: Rest, budget: usize, tree: &mut Tree) {
    tree.nodes += 1;
    let nodes_before = tree.nodes;
    if rest.vertices().all(|v| !rest.is_heavy(v)) {
        tree.solution = Some(Mask(rest.deleted).map(number).collect());
    } else if budget > 0 {
        let (rule, case, branches) = L::visit(&mut FirstMatch(rest)).break_value().unwrap();
        let sizes = || branches.iter().map(|branch| branch.size());
        let count = |size| sizes().filter(|&other| other == size).count();
        let vector = (1..=sizes().max().unwrap_or(0)).map(count).join(", ");
        *tree.firings.entry((rule, case, format!("[{vector}]"))).or_default() += 1;
        for branch in branches.iter().filter(|branch| branch.size() <= budget) {
            if tree.solution.is_none() {
                let rest = Rest { deleted: rest.deleted | branch.0, ..rest };
                visit::<L>(rest, budget - branch.size(), tree);
            }
        }
    }
    tree.leaves += u64::from(tree.nodes == nodes_before);
}

struct FirstMatch<'a>(Rest<'a>);

impl Visitor for FirstMatch<'_> {
    type Output = (String, String, Vec<Mask>);

    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<Self::Output> {
        let rest = self.0;
        let least = rest.d + if R::ANCHOR == Anchor::HighDegree { 2 } else { 1 };
        for anchor in rest.vertices().filter(|&v| rest.degree(v) >= least) {
            if let Break(matched) = R::find(rest, anchor, Break) {
                let mut list = List(rest, Vec::new());
                matched.branches(rest, &mut list);
                return Break((R::NAME.into(), R::case_name(matched.case()), list.1));
            }
        }
        Continue(())
    }
}

struct List<'a>(Rest<'a>, Vec<Mask>);

impl<'a> Sink<Rest<'a>> for List<'a> {
    fn graph(&self) -> Rest<'a> {
        self.0
    }

    fn take(&mut self, group: Group<Rest<'a>>) {
        let one_of_each =
            |sets: &[Set<Rest>]| sets.iter().copied().multi_cartesian_product().collect_vec();
        let branches = match group {
            Group::Each(a) => one_of_each(&[a]),
            Group::Pairs(a, b) => one_of_each(&[a, b]),
            Group::Triples(a, b, c) => one_of_each(&[a, b, c]),
            Group::Subsets(among, size) => among.into_iter().combinations(size).collect(),
        };
        self.1.extend(branches.into_iter().map(Mask::of));
    }
}

/// The graph that is left. Each answer is worked out from its definition.
#[derive(Clone, Copy)]
struct Rest<'a> {
    graph: &'a Graph,
    d: usize,
    deleted: u128,
}

impl Rest<'_> {
    fn vertices(self) -> Mask {
        Mask::of(self.graph.vertices().map(numbered)).minus(Mask(self.deleted))
    }
}

impl View for Rest<'_> {
    fn d(self) -> usize {
        self.d
    }

    fn degree(self, v: Vertex) -> usize {
        self.neighbors(v).len()
    }

    fn is_heavy(self, v: Vertex) -> bool {
        self.degree(v) > self.d
    }

    fn adjacent(self, u: Vertex, v: Vertex) -> bool {
        self.neighbors(u).contains(v)
    }

    fn neighbors(self, v: Vertex) -> Set<Self> {
        let all = self.graph.neighbors(number(v)).iter().copied().map(numbered);
        set_of(Mask::of(all).minus(Mask(self.deleted)))
    }

    fn heavy_neighbors(self, v: Vertex) -> Set<Self> {
        set_of(Mask::of(self.neighbors(v).into_iter().filter(|&u| self.is_heavy(u))))
    }

    fn closed(self, v: Vertex) -> Set<Self> {
        self.neighbors(v).with([v])
    }

    fn common_count(self, u: Vertex, v: Vertex) -> usize {
        (self.neighbors(u) & self.neighbors(v)).len()
    }

    fn have_same_neighbors(self, u: Vertex, v: Vertex) -> bool {
        self.neighbors(u) == self.neighbors(v)
    }

    fn dominates(self, v: Vertex, u: Vertex) -> bool {
        self.closed(u).into_iter().all(|w| !self.is_heavy(w) || self.closed(v).contains(w))
    }
}

/// Of the driver's half of a view, rules need only the empty set.
#[rustfmt::skip]
impl State for Rest<'_> {
    type Members = Mask;
    const POLL_INTERVAL: u64 = 1;

    fn no_members(self) -> Mask { Mask(0) }
    fn is_solved(self) -> bool { unreachable!() }
    fn highest_excess_is_one(self) -> bool { unreachable!() }
    fn heavy_count(self) -> usize { unreachable!() }
    fn first_max_degree(self) -> usize { unreachable!() }
    fn is_solved_without(self, _: Vertex) -> bool { unreachable!() }
    fn deleting<T>(self, _: Vertex, _: impl FnOnce(Self) -> T) -> T { unreachable!() }
    fn scoped<T>(self, _: impl FnOnce() -> T) -> T { unreachable!() }
    fn matches<P: Pattern, B>(
        self, _: usize, _: P, _: impl FnMut(Vertex, P::Match) -> ControlFlow<B>,
    ) -> ControlFlow<B> { unreachable!() }
}

#[derive(Clone, Copy)]
struct Mask(u128);

impl Mask {
    fn of(vertices: impl IntoIterator<Item = Vertex>) -> Self {
        vertices.into_iter().fold(Self(0), Self::with_vertex)
    }
}

impl Iterator for Mask {
    type Item = Vertex;

    fn next(&mut self) -> Option<Vertex> {
        let lowest = (self.0 != 0).then(|| self.0.trailing_zeros())?;
        self.0 ^= 1 << lowest;
        Some(numbered(lowest))
    }
}

#[rustfmt::skip]
impl Members for Mask {
    fn size(self) -> usize { self.0.count_ones() as usize }
    fn has(self, v: Vertex) -> bool { self.0 >> number(v) & 1 == 1 }
    fn with_vertex(self, v: Vertex) -> Self { Self(self.0 | 1 << number(v)) }
    fn emptied(self) -> Self { Self(0) }
    fn and(self, other: Self) -> Self { Self(self.0 & other.0) }
    fn or(self, other: Self) -> Self { Self(self.0 | other.0) }
    fn minus(self, other: Self) -> Self { Self(self.0 & !other.0) }
    fn is_none(self) -> bool { self.0 == 0 }
}
