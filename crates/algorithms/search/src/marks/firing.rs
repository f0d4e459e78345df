//! What happens at one node of a list with marks: rules that only mark fire until one that branches does.

use std::ops::ControlFlow::{self, Break, Continue};

use super::state::MarkedState;
use crate::branches::{Group, Sink};
use crate::rule_list::first_match;
use crate::state::Position;
use crate::{CaseId, Fork, Rule, Rules, Vertex, View, Visitor, branches_under_marks, find_at};

const MOST_RULES: usize = 16;

/// The rule that branched at a node's parent, and what the branch has deleted, if those are known.
pub type Parent<'a> = Option<(usize, &'a [u32])>;

/// The match that branches at a node.
#[derive(Clone, Copy)]
pub struct Fired {
    pub case: CaseId,
    anchor: Vertex,
    /// Whether it only branches in turn. Its branches are then the vertices that it has pushed onto the state's `turns`.
    pub is_all_in_turn: bool,
}

impl<P: Position> MarkedState<P> {
    /// Fires rules that only mark, until one that branches matches. Gives `None` if no rule applies.
    #[inline(always)]
    pub fn fire<L: Rules>(&mut self, parent: Parent) -> Option<Fired> {
        P::out_of_line(
            #[inline(always)]
            || {
                let mut firing = Firing { state: self, parent, untried: [None; MOST_RULES] };
                loop {
                    if let Some(fired) = L::visit(&mut firing).break_value()? {
                        return Some(fired);
                    }
                }
            },
        )
    }

    /// The same match with its branches written out.
    pub fn fork_of<L: Rules>(&self, fired: Fired) -> Option<Fork> {
        L::visit(&mut ForkOf(self.position.view(), fired)).break_value()
    }
}

struct Firing<'a, P: Position> {
    state: &'a mut MarkedState<P>,
    parent: Parent<'a>,
    /// For each rule with `MARKS_MAKE_NO_MATCH` that has been asked at this node: the anchors at which it has not failed.
    untried: [Option<P::Anchors>; MOST_RULES],
}

impl<P: Position> Firing<'_, P> {
    /// With `MARKS_MAKE_NO_MATCH`, a rule that has failed at an anchor fails there until a vertex nearby is deleted. So
    /// a node asks each anchor once. If a later rule branched at the parent, this one had failed everywhere, and
    /// only the anchors near that branch are asked.
    #[inline(always)]
    fn next_match<R: Rule>(&mut self, index: usize) -> Option<(Vertex, R)> {
        let position = &self.state.position;
        if const { R::MARKS_MAKE_NO_MATCH && !R::LOWEST_CASE_FIRST } {
            let deleted = self.parent.filter(|&(rule, _)| index < rule).map(|(_, deleted)| deleted);
            let untried = &mut self.untried[index];
            *untried = untried.or_else(|| position.anchors_near(R::ANCHOR, deleted));
            if let Some(anchors) = untried {
                let graph = position.view();
                while let Some(anchor) = { *anchors }.next() {
                    if let Break(matched) = find_at(graph, anchor, Break) {
                        return Some((anchor, matched));
                    }
                    anchors.next();
                }
                return None;
            }
        }
        first_match(position.view(), index)
    }
}

impl<P: Position> Visitor for Firing<'_, P> {
    /// `None` after a rule that only marks.
    type Output = Option<Fired>;

    #[inline(always)]
    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<Option<Fired>> {
        let Some((anchor, matched)) = self.next_match::<R>(INDEX) else { return Continue(()) };
        let (MarkedState { position, marks, reductions, turns }, case) =
            (&mut *self.state, (INDEX, matched.case()));
        if const { !R::ONLY_MARKS } {
            let is_all_in_turn = push_marks(position.view(), &matched, turns);
            return Break(Some(Fired { case, anchor, is_all_in_turn }));
        }
        let first = marks.len();
        push_marks(position.view(), &matched, marks);
        marks[first..].iter().for_each(|&v| position.mark(Vertex(v)));
        reductions.count(case);
        Break(None)
    }
}

/// Adds the vertices that a match marks, at once or in turn. Says whether it does nothing else.
#[inline(always)]
fn push_marks<G: View>(graph: G, matched: &impl Rule, marks: &mut Vec<u32>) -> bool {
    let mut sink = Marks { graph, marks, is_all: true };
    graph.scoped(
        #[inline(always)]
        || branches_under_marks(matched, graph, &mut sink),
    );
    sink.is_all
}

struct Marks<'a, G> {
    graph: G,
    marks: &'a mut Vec<u32>,
    is_all: bool,
}

impl<G: View> Sink<G> for Marks<'_, G> {
    #[inline(always)]
    fn graph(&self) -> G {
        self.graph
    }

    #[inline(always)]
    fn take(&mut self, group: Group<G>) {
        match group {
            Group::Marks(a) | Group::InTurn(a) => a.into_iter().for_each(|v| self.marks.push(v.0)),
            _ => self.is_all = false,
        }
    }
}

struct ForkOf<G>(G, Fired);

impl<G: View> Visitor for ForkOf<G> {
    type Output = Fork;

    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<Fork> {
        let Self(graph, Fired { case: (rule, _), anchor, .. }) = *self;
        if INDEX != rule {
            return Continue(());
        }
        graph.scoped(|| {
            R::find(graph, anchor, |matched| {
                Break(Fork::under_marks(graph, INDEX, anchor, &matched))
            })
        })
    }
}
