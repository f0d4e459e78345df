//! How a rule lists its branches.
//!
//! A rule describes groups of branches and never builds them. The same description is counted,
//! searched or written out, depending on which [`Sink`] receives it.

use super::{IntoSet, Set, View};

/// One call on [`Branches`].
pub enum Group<G: View> {
    Each(Set<G>),
    Pairs(Set<G>, Set<G>),
    Triples(Set<G>, Set<G>, Set<G>),
    Subsets(Set<G>, usize),
    InTurn(Set<G>),
    Marks(Set<G>),
}

/// Takes groups. `bdvd` does not export it, so `Branches` can gain methods without breaking any rule.
pub trait Sink<G: View> {
    #[doc(hidden)]
    const TAKES_MARKS: bool = true;

    #[doc(hidden)]
    fn graph(&self) -> G;

    #[doc(hidden)]
    fn take(&mut self, group: Group<G>);
}

#[inline(always)]
fn set<G: View>(sink: &(impl Sink<G> + ?Sized), vertices: impl IntoSet<G>) -> Set<G> {
    vertices.into_set(Set(sink.graph().no_members()))
}

/// Receives a rule's branches, each a set of vertices to delete.
///
/// Each call adds one *group*, and groups are numbered from 1. Where the given sets overlap, a
/// branch may name a vertex twice, and then it is counted at its smaller size. A branch with a marked
/// vertex is left out.
pub trait Branches<G: View>: Sink<G> {
    /// One branch that deletes all of `vertices`.
    ///
    /// # Panics
    /// If there are none.
    #[inline(always)]
    fn one(&mut self, vertices: impl IntoSet<G>) {
        let all = set(self, vertices);
        self.subsets(all, all.len());
    }

    /// A branch for each vertex of `a`.
    #[inline(always)]
    fn each(&mut self, a: impl IntoSet<G>) {
        self.take(Group::Each(set(self, a)));
    }

    /// A branch for each way to take one vertex of `a` and one of `b`.
    #[inline(always)]
    fn each_pair(&mut self, a: impl IntoSet<G>, b: impl IntoSet<G>) {
        self.take(Group::Pairs(set(self, a), set(self, b)));
    }

    /// A branch for each way to take one vertex of `a`, one of `b` and one of `c`.
    #[inline(always)]
    fn each_triple(&mut self, a: impl IntoSet<G>, b: impl IntoSet<G>, c: impl IntoSet<G>) {
        self.take(Group::Triples(set(self, a), set(self, b), set(self, c)));
    }

    /// A branch for each subset of `among` with `size` vertices. They are made one at a time.
    ///
    /// # Panics
    /// If `size` is 0.
    #[inline(always)]
    fn subsets(&mut self, among: impl IntoSet<G>, size: usize) {
        assert!(size > 0, "a branch must delete at least one vertex");
        self.take(Group::Subsets(set(self, among), size));
    }

    /// A branch for each free vertex of `a`, from the lowest. Each is marked in all later branches of this
    /// match, so a further call goes on with those that are left.
    #[inline(always)]
    fn in_turn(&mut self, a: impl IntoSet<G>) {
        const { assert!(Self::TAKES_MARKS, "a list with `in_turn` needs `Solver::with_marks`") };
        self.take(Group::InTurn(set(self, a)));
    }

    /// Marks `vertices`, which makes no node. Some minimum solution must avoid them.
    ///
    /// # Panics
    /// If the rule lacks [`ONLY_MARKS`](crate::Rule::ONLY_MARKS), or if it marks no free vertex.
    #[inline(always)]
    fn mark(&mut self, vertices: impl IntoSet<G>) {
        const { assert!(Self::TAKES_MARKS, "a list with `mark` needs `Solver::with_marks`") };
        self.take(Group::Marks(set(self, vertices)));
    }

    /// Passes on every group but the numbered ones: a way to try out the slack that `audit` finds.
    fn omitting<'a>(&'a mut self, groups: &'a [usize]) -> impl Branches<G> {
        Omitting { inner: self, groups, seen: 0 }
    }
}

impl<G: View, S: Sink<G>> Branches<G> for S {}

struct Omitting<'a, S: ?Sized> {
    inner: &'a mut S,
    groups: &'a [usize],
    seen: usize,
}

impl<G: View, S: Sink<G> + ?Sized> Sink<G> for Omitting<'_, S> {
    const TAKES_MARKS: bool = S::TAKES_MARKS;

    fn graph(&self) -> G {
        self.inner.graph()
    }

    fn take(&mut self, group: Group<G>) {
        self.seen += 1;
        if !self.groups.contains(&self.seen) {
            self.inner.take(group);
        }
    }
}
