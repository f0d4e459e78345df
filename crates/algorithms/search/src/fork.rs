//! A *fork*: a match with its branches written out. Walks hand these out, whereas the fused search never builds one.

use itertools::{Either, Itertools};
use smallvec::SmallVec;

use super::branches::{Group, Sink};
use super::counters::Shape;
use super::obeying::branches_under_marks;
use super::{CaseId, Rule, Vertex, View};
use crate::branching::BranchingVector;

/// No more bundles than this are written out for one match.
const MOST_BUNDLES: usize = 1_000_000;
/// Most matches have no more than this.
const USUAL_BUNDLES: usize = 16;

/// Vertices in ascending order, each once.
pub type Vertices = SmallVec<[u32; 6]>;

/// One branch for each way to choose `size` of the vertices `among`. A single branch chooses all.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bundle {
    /// Which of the rule's calls on `Branches` made it, from 1.
    pub group: u32,
    pub among: Vertices,
    pub size: usize,
    /// Each branch deletes one vertex, which is marked in all later branches of the fork.
    pub is_in_turn: bool,
}

impl Bundle {
    pub fn single(group: u32, vertices: impl IntoIterator<Item = u32>) -> Self {
        let mut among: Vertices = vertices.into_iter().collect();
        among.sort_unstable();
        among.dedup();
        Self { group, size: among.len(), among, is_in_turn: false }
    }

    /// The number of branches, or `usize::MAX` if it is more.
    pub fn count(&self) -> usize {
        let vector = BranchingVector::default().with_subsets(self.among.len(), self.size);
        vector.count(self.size).try_into().unwrap_or(usize::MAX)
    }

    /// In the order of the search.
    pub fn branches(&self) -> impl Iterator<Item = Vertices> {
        // Most bundles are one branch or single vertices, which need no general combinations.
        if self.size == 1 || self.size == self.among.len() {
            Either::Left(self.among.chunks(self.size.max(1)).map(Vertices::from_slice))
        } else {
            let subsets = self.among.iter().copied().combinations(self.size);
            Either::Right(Box::new(subsets.map(Vertices::from)))
        }
    }
}

/// The place where a tree forks: one match of one rule.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Fork {
    /// The rule's place in its list.
    pub rule: usize,
    pub case: usize,
    /// Its priority, as the rule's place and, if that matters, the case. Of all forks that the graph has, the search
    /// takes one of the lowest rank.
    pub rank: (usize, usize),
    pub anchor: u32,
    pub vertices: Vec<u32>,
    /// In the order of the search. None is empty.
    pub bundles: Vec<Bundle>,
    /// There were too many branches to write out.
    pub is_cut_short: bool,
    /// In a rule set, the number of the patch whose rule this is.
    pub patch: usize,
    /// Only in a rule set, at a node that continues its parent's patch. Earlier branches have covered all solutions
    /// that delete one of these vertices, so this fork has to be right only if some minimum solution avoids them.
    pub promised: Option<Box<[u32]>>,
    /// Only in a list with marks. It is boxed, since other lists would pay for copying it.
    pub marking: Option<Box<Marking>>,
}

/// The work of rules that only mark, and do not branch.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Marking {
    /// This is a match of such a rule, and it marks these vertices. Only `Walk::matches` gives one.
    Only(Vec<u32>),
    /// Such rules have fired at this node before it forks.
    Before(Reductions),
}

/// How often each case has fired.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Reductions(pub SmallVec<[(CaseId, u64); 1]>);

impl Reductions {
    #[inline(always)]
    pub fn count(&mut self, case: CaseId) {
        match self.0.iter_mut().find(|(known, _)| *known == case) {
            Some((_, times)) => *times += 1,
            None => self.0.push((case, 1)),
        }
    }
}

impl Fork {
    /// `rule` is the place of `R` in its list.
    pub fn of<G: View, R: Rule>(graph: G, rule: usize, anchor: Vertex, matched: &R) -> Self {
        let mut writer = Writer::new(graph, rule, anchor, matched);
        graph.scoped(|| matched.branches(graph, &mut writer));
        writer.fork
    }

    /// The same, in a list with marks.
    pub fn under_marks<G: View, R: Rule>(
        graph: G,
        rule: usize,
        anchor: Vertex,
        matched: &R,
    ) -> Self {
        let mut writer = Writer::new(graph, rule, anchor, matched);
        graph.scoped(|| branches_under_marks(matched, graph, &mut writer));
        writer.fork
    }

    /// This fork, at a node where `reductions` had to come first.
    pub(crate) fn after(self, reductions: &Reductions) -> Self {
        // The node's rank is that of the last rule that had to fire. A marking rule's case may affect its rank, so
        // the highest is assumed.
        let ranks = reductions.0.iter().map(|&((rule, _), _)| (rule, usize::MAX));
        Self {
            rank: ranks.fold(self.rank, Ord::max),
            marking: (!reductions.0.is_empty())
                .then(|| Box::new(Marking::Before(reductions.clone()))),
            ..self
        }
    }

    /// What it marks, if it only marks.
    pub fn marks(&self) -> &[u32] {
        if let Some(Marking::Only(marks)) = self.marking.as_deref() { marks } else { &[] }
    }

    pub fn case_id(&self) -> CaseId {
        (self.rule, self.case)
    }

    /// Passes on the vertices that are taken in turn before `branch`, and so are marked in its child. A branch
    /// that is listed twice has those of its first place.
    pub fn each_mark_before(&self, branch: &[u32], mut mark: impl FnMut(u32)) {
        for Bundle { among, size, is_in_turn, .. } in &self.bundles {
            if *is_in_turn {
                for &v in among {
                    if branch == [v] {
                        return;
                    }
                    mark(v);
                }
            } else if *size == branch.len() && branch.iter().all(|v| among.contains(v)) {
                return;
            }
        }
    }

    /// The branches that delete at most `budget` vertices, in the order of the search.
    pub fn branches(&self, budget: usize) -> impl Iterator<Item = Vertices> {
        self.bundles.iter().filter(move |bundle| bundle.size <= budget).flat_map(Bundle::branches)
    }

    pub fn shape(&self) -> Shape {
        self.bundles.iter().map(|bundle| (bundle.among.len(), bundle.size)).collect()
    }

    pub fn vector(&self) -> BranchingVector {
        self.shape().vector()
    }
}

struct Writer<G> {
    graph: G,
    group: u32,
    fork: Fork,
}

impl<G: View> Writer<G> {
    #[inline(always)]
    fn new<R: Rule>(graph: G, rule: usize, anchor: Vertex, matched: &R) -> Self {
        let fork = Fork {
            rule,
            case: matched.case(),
            rank: (rule, if R::LOWEST_CASE_FIRST { matched.case() } else { 0 }),
            anchor: anchor.0,
            vertices: matched.vertices().into_iter().map(|v| v.0).collect(),
            bundles: Vec::with_capacity(USUAL_BUNDLES),
            ..Fork::default()
        };
        Self { graph, group: 0, fork }
    }

    /// One branch for each way to extend `chosen` by a vertex from each of `sets`.
    fn product(&mut self, chosen: &mut Vertices, sets: &[G::Members]) {
        let Some((&first, rest)) = sets.split_first() else {
            return self.fork.bundles.push(Bundle::single(self.group, chosen.iter().copied()));
        };
        for v in first {
            if self.fork.bundles.len() >= MOST_BUNDLES {
                self.fork.is_cut_short = true;
                return;
            }
            chosen.push(v.0);
            self.product(chosen, rest);
            chosen.pop();
        }
    }

    fn subsets(&mut self, members: G::Members, size: usize, is_in_turn: bool) {
        let among: Vertices = members.map(|v| v.0).collect();
        if among.len() >= size {
            self.fork.bundles.push(Bundle { group: self.group, among, size, is_in_turn });
        }
    }
}

impl<G: View> Sink<G> for Writer<G> {
    fn graph(&self) -> G {
        self.graph
    }

    #[inline(never)]
    fn take(&mut self, group: Group<G>) {
        self.group += 1;
        match group {
            Group::Each(a) => self.subsets(a.0, 1, false),
            Group::Pairs(a, b) => self.product(&mut Vertices::new(), &[a.0, b.0]),
            Group::Triples(a, b, c) => self.product(&mut Vertices::new(), &[a.0, b.0, c.0]),
            Group::Subsets(among, size) => self.subsets(among.0, size, false),
            Group::InTurn(a) => self.subsets(a.0, 1, true),
            Group::Marks(a) => {
                let all = self.fork.marks().iter().copied().chain(a.0.map(|v| v.0));
                self.fork.marking = Some(Box::new(Marking::Only(all.collect())));
            }
        }
    }
}
