//! Stands between a rule and whatever takes its branches, and leaves out those with a marked vertex.

use crate::branches::{Group, Sink};
use crate::{Rule, Set, View};

/// As `Rule::branches`.
///
/// # Panics
/// If the rule does not do what its `ONLY_MARKS` says, or would go on marking for ever.
#[inline(always)]
pub fn branches_under_marks<G: View, R: Rule>(matched: &R, graph: G, out: &mut impl Sink<G>) {
    let marked = Set(graph.no_members());
    let mut obeying = Obeying { out, name: R::NAME, only_marks: R::ONLY_MARKS, marked };
    matched.branches(graph, &mut obeying);
    assert!(!R::ONLY_MARKS || !obeying.marked.is_empty(), "{} marks no free vertex", R::NAME);
}

struct Obeying<'a, G: View, S> {
    out: &'a mut S,
    name: &'static str,
    only_marks: bool,
    /// The vertices that the earlier groups of this match have marked.
    marked: Set<G>,
}

impl<G: View, S: Sink<G>> Sink<G> for Obeying<'_, G, S> {
    #[inline(always)]
    fn graph(&self) -> G {
        self.out.graph()
    }

    #[inline(always)]
    fn take(&mut self, group: Group<G>) {
        assert!(
            self.only_marks == matches!(group, Group::Marks(_)),
            "{} must either have ONLY_MARKS and call only `mark`, or neither",
            self.name
        );
        let free = |set| self.graph().free(set) - self.marked;
        let group = match group {
            Group::Each(a) => Group::Each(free(a)),
            Group::Pairs(a, b) => Group::Pairs(free(a), free(b)),
            Group::Triples(a, b, c) => Group::Triples(free(a), free(b), free(c)),
            Group::Subsets(among, size) => Group::Subsets(free(among), size),
            Group::InTurn(a) => Group::InTurn(free(a)),
            Group::Marks(a) => Group::Marks(free(a)),
        };
        if let Group::InTurn(new) | Group::Marks(new) = group {
            self.marked = self.marked | new;
        }
        self.out.take(group);
    }
}
