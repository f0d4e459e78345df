//! What a branching rule is, and how rules form a list.

use std::marker::PhantomData;
use std::ops::ControlFlow;

use super::{Anchor, Branches, Pattern, Vertex, View};
use crate::branching::{BranchingVector, Fraction};

/// A branching rule. A value of the type is one match: the vertices that the rule speaks of.
///
/// A rule may assume that no rule before it in its list matches anywhere in the graph.
/// A rule with one branch is a reduction. In a list with marks, a solution is one that deletes no marked
/// vertex, and each rule has to be right under any marks.
pub trait Rule: Copy + 'static {
    /// The number under which reports group the rule. The paper uses 1 to 7.
    const STEP: u32;
    /// A short name, such as `proper-triple`.
    const NAME: &'static str;
    /// The greatest distance from the anchor to a vertex whose degree or neighbours `find` reads.
    /// It may read marks one step further.
    const RADIUS: usize;
    /// Where to look for matches.
    const ANCHOR: Anchor = Anchor::Heavy;
    /// True if the anchor of every match dominates a neighbour, or is dominated by one. The search
    /// keeps track of where that can be, and skips all other anchors.
    const NEEDS_DOMINATION: bool = false;
    /// True if `branches` only calls [`mark`](Branches::mark). The search then goes on at the same node.
    const ONLY_MARKS: bool = false;
    /// True if an anchor without a match cannot get one by further marks. The search then asks it less often.
    const MARKS_MAKE_NO_MATCH: bool = false;
    /// True if the search is to compare the first matches of all anchors, and take one of the lowest case.
    const LOWEST_CASE_FIRST: bool = false;

    /// Passes each match at `anchor` to `found`, preferred ones first, until that breaks.
    fn find<B>(
        graph: impl View,
        anchor: Vertex,
        found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B>;

    /// Lists the branches. Some minimum solution must contain all the vertices of one of them.
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>);

    /// The matched vertices, for counterexamples and drawings.
    fn vertices(&self) -> Vec<Vertex>;

    /// The vector that the analysis promises for a case. The emitted one is checked against it.
    fn recurrence(d: usize, case: usize) -> BranchingVector;

    /// In a list with marks, the potential φ of a node at which a case branches, for the claimed factor `z`.
    /// It is above 0 and at most 1. Each node must have Σ φ(child)/z^|B| ≤ φ over its branches B.
    fn potential(_d: usize, _case: usize, _z: &Fraction) -> Fraction {
        1.into()
    }

    /// 3 or 4, if the anchor of every match lies on a cycle of that length. The search then skips
    /// all other anchors, which is most of a sparse graph.
    fn anchor_cycle(_d: usize) -> Option<usize> {
        None
    }

    /// The case of the analysis that this match falls under.
    fn case(&self) -> usize {
        0
    }

    /// The cases that `bounds` lists and `audit` expects to see.
    fn cases(_d: usize) -> Vec<usize> {
        vec![0]
    }

    /// A case in words, such as `x=1`.
    fn case_name(_case: usize) -> String {
        String::new()
    }

    /// False if no graph can reach the rule at this d. Reports then say so. It is still tried.
    fn can_fire(d: usize) -> bool {
        !Self::cases(d).is_empty()
    }
}

/// As `Rule::find`. A state filters anchors by their degree alone, so this skips a marked one for `Anchor::Free`.
#[inline(always)]
pub fn find_at<R: Rule, B>(
    graph: impl View,
    v: Vertex,
    found: impl FnMut(R) -> ControlFlow<B>,
) -> ControlFlow<B> {
    if R::ANCHOR == Anchor::Free && graph.is_marked(v) {
        return ControlFlow::Continue(());
    }
    R::find(graph, v, found)
}

/// The matches of the rule `R`, as something for a state to look for.
#[derive(Clone, Copy)]
pub struct MatchesOf<R>(PhantomData<R>);

impl<R> MatchesOf<R> {
    pub const RULE: Self = Self(PhantomData);
}

impl<R: Rule> Pattern for MatchesOf<R> {
    type Match = R;

    const ANCHOR: Anchor = R::ANCHOR;
    const RADIUS: usize = R::RADIUS;
    const NEEDS_DOMINATION: bool = R::NEEDS_DOMINATION;
    const MARKS_MAKE_NO_MATCH: bool = R::MARKS_MAKE_NO_MATCH;

    #[inline(always)]
    fn anchor_cycle(d: usize) -> Option<usize> {
        R::anchor_cycle(d)
    }

    #[inline(always)]
    fn find<B>(
        self,
        graph: impl View,
        anchor: Vertex,
        found: impl FnMut(R) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        find_at(graph, anchor, found)
    }
}

/// Rules in order of priority: a tuple of up to 16 [`Rule`] types.
pub trait Rules: RuleList {}

pub trait RuleList: 'static {
    #[doc(hidden)]
    const COUNT: usize;

    /// Whether any of the rules does.
    #[doc(hidden)]
    const NEEDS_DOMINATION: bool;

    #[doc(hidden)]
    fn visit<V: Visitor>(visitor: &mut V) -> ControlFlow<V::Output>;
}

/// Something to do with each rule of a list in turn, until one breaks.
pub trait Visitor {
    type Output;

    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<Self::Output>;
}

macro_rules! tuples {
    ([$($rule:ident $index:literal)*]) => {};
    ([$($rule:ident $index:literal)*] $next:ident $last:literal $($rest:tt)*) => {
        impl<$($rule: Rule,)* $next: Rule> Rules for ($($rule,)* $next,) {}

        impl<$($rule: Rule,)* $next: Rule> RuleList for ($($rule,)* $next,) {
            const COUNT: usize = $last + 1;
            const NEEDS_DOMINATION: bool = $($rule::NEEDS_DOMINATION ||)* $next::NEEDS_DOMINATION;

            #[inline(always)]
            fn visit<V: Visitor>(visitor: &mut V) -> ControlFlow<V::Output> {
                $(visitor.rule::<$rule, $index>()?;)*
                visitor.rule::<$next, $last>()
            }
        }

        tuples!([$($rule $index)* $next $last] $($rest)*);
    };
}
tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11 M 12 N 13 O 14 P 15);
