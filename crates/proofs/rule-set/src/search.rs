//! The tree of the walk, searched without writing out its forks.

use std::ops::ControlFlow::{self, Break, Continue};

use anyhow::{Context, Result};
use bdvd_graph::bitmask::members;
use bdvd_search::vertex::{number, numbered};
use bdvd_search::{Answer, Counters, OnState, Subtree, Subtrees, Task, Vertex, Vertices, View};

use super::tree::{Applicable, Carried, QuestionTree};
use super::walk::hub_fork;

pub struct SearchOnState<'a> {
    pub tree: &'a QuestionTree,
    pub counts_by_rule: bool,
    pub work: &'a mut dyn FnMut(&mut dyn Subtrees) -> Result<()>,
}

impl OnState for SearchOnState<'_> {
    fn run<G: View>(self, graph: G) -> Result<()> {
        (self.work)(&mut |task: &Task, path: &[Vertices], budget| {
            let firings = vec![0; self.tree.step_count()];
            let mut search = RuleSetSearch {
                tree: self.tree,
                task,
                firings,
                found: Subtree::default(),
                next_poll: 0,
            };
            let flow = search.below(graph, path, budget, None);
            let RuleSetSearch { firings, mut found, .. } = search;
            found.answer = flow
                .break_value()
                .map_or(Ok(Answer::No), |answer| answer.context("no phase applies"))?;
            let fired = firings.into_iter().enumerate().filter(|&(_, times)| times > 0);
            for (leaf, times) in
                fired.flat_map(|(step, times)| Some((self.tree.leaf(step)?, times)))
            {
                let shape =
                    leaf.branches.iter().map(|branch| (branch.size(), branch.size())).collect();
                let case = if self.counts_by_rule { leaf.id.number } else { 0 };
                Counters::add(&mut found.counters, (leaf.id.phase, case, shape), times);
            }
            Ok(found)
        })
    }
}

struct RuleSetSearch<'a> {
    tree: &'a QuestionTree,
    task: &'a Task<'a>,
    /// By step of the tree.
    firings: Vec<u64>,
    found: Subtree,
    next_poll: u64,
}

/// Breaks with `None` if no phase applies, which the checker has ruled out.
type Flow = ControlFlow<Option<Answer>>;

impl RuleSetSearch<'_> {
    /// Visits the node at the end of `path`, and counts nothing on the way there.
    fn below<G: View>(
        &mut self,
        graph: G,
        path: &[Vertices],
        budget: usize,
        carried: Carried,
    ) -> Flow {
        let Some((branch, rest)) = path.split_first() else {
            return self.visit(graph, budget, carried);
        };
        let (tree, mut images) = (self.tree, [numbered(0); 64]);
        let link = match tree.find(graph, carried, &mut images) {
            Some(Applicable::Leaf(leaf)) => leaf.link_after(&images, branch),
            _ => None,
        };
        let carried = link.map(|link| (link, &images));
        bdvd_search::without(graph, branch, &mut |graph| self.below(graph, rest, budget, carried))
    }

    #[inline(always)]
    fn visit<G: View>(&mut self, graph: G, budget: usize, carried: Carried) -> Flow {
        self.found.nodes += 1;
        if graph.is_solved() {
            return Break(Some(Answer::Yes));
        } else if self.found.nodes >= self.next_poll {
            self.next_poll = self.found.nodes + G::POLL_INTERVAL;
            if self.task.must_stop() {
                return Break(Some(Answer::Timeout));
            }
        }
        if budget == 0 {
            return Continue(());
        }
        let nodes_before = self.found.nodes;
        let flow = G::out_of_line(
            #[inline(always)]
            || self.expand(graph, budget, carried),
        );
        self.found.parents += u64::from(self.found.nodes != nodes_before);
        flow
    }

    /// Only inlined code gets the instructions that `out_of_line` enables.
    #[inline(always)]
    fn expand<G: View>(&mut self, graph: G, budget: usize, carried: Carried) -> Flow {
        let (tree, mut images) = (self.tree, [numbered(0); 64]);
        match tree.find(graph, carried, &mut images).map_or(Break(None), Continue)? {
            Applicable::Hub(v) => {
                let fork = hub_fork(graph, v).map_or(Break(None), Continue)?;
                self.found.counters.count(0, fork.case, fork.shape());
                fork.branches(budget).try_for_each(|branch| {
                    let vertices = branch.iter().copied().map(numbered);
                    self.descend(graph, vertices, budget - branch.len(), None)
                })
            }
            Applicable::Leaf(leaf) => {
                self.firings[leaf.id.step] += 1;
                let is_hopeless = bdvd_search::needs_more_than(graph, budget);
                for branch in leaf.branches.iter().take_while(|branch| branch.size() <= budget) {
                    if is_hopeless && branch.size() == budget {
                        self.found.nodes += 1;
                    } else {
                        let carried = leaf.link_of(branch).map(|link| (link, &images));
                        let vertices = members(branch.set).map(|v| images[v % 64]);
                        self.descend(graph, vertices, budget - branch.size(), carried)?;
                    }
                }
                Continue(())
            }
        }
    }

    fn descend<G: View>(
        &mut self,
        graph: G,
        mut branch: impl Iterator<Item = Vertex>,
        budget: usize,
        carried: Carried,
    ) -> Flow {
        let Some(v) = branch.next() else { return self.visit(graph, budget, carried) };
        let flow = graph.deleting(v, |graph| self.descend(graph, branch, budget, carried));
        if flow.is_break() {
            self.found.deleted.push(number(v));
        }
        flow
    }
}
