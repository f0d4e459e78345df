//! The nodes of a rule set, for the search. They have the tree of the walk, and write out no fork.

use std::cell::Cell;
use std::ops::ControlFlow::{Break, Continue};

use anyhow::Result;
use bdvd_graph::bitmask::members;
use bdvd_paper::steps::HighDegree;
use bdvd_search::vertex::{number, numbered};
use bdvd_search::{
    Firing, Flow, Fork, Halt, NO_RULE_APPLIES, Node, Rule, Search, State, Subtree, Task, Vertex,
    needs_more_than,
};

use super::step::Leaf;
use super::tree::{Applicable, Carried, QuestionTree};

/// Searches below the node that has `graph`, and has been left `carried` by its parent.
pub fn search<G: State>(
    tree: &QuestionTree,
    counts_by_rule: bool,
    (graph, carried): (G, Carried),
    task: &Task,
    budget: usize,
) -> Result<Subtree> {
    let rules = Rules { tree, counts_by_rule, firings: vec![Cell::new(0); tree.step_count()] };
    let root = RuleSetNode { rules: &rules, graph, carried };
    let mut found = Search::new(task, G::POLL_INTERVAL).run(root, budget)?;
    let fired = rules.firings.iter().map(Cell::get).enumerate().filter(|&(_, times)| times > 0);
    for (leaf, times) in fired.flat_map(|(step, times)| Some((tree.leaf(step)?, times))) {
        found.counters.add(rules.firing(leaf), times);
    }
    Ok(found)
}

/// The paper's Step 1, at a vertex whose degree is above all phases.
pub fn hub_fork(graph: impl State, v: Vertex) -> Option<Fork> {
    HighDegree::find(graph, v, |hub| Break(Fork::of(graph, 0, v, &hub))).break_value()
}

struct Rules<'a> {
    tree: &'a QuestionTree,
    counts_by_rule: bool,
    /// By step of the tree. A rule always has the same branches, so its vector is looked up afterwards.
    firings: Vec<Cell<u64>>,
}

impl Rules<'_> {
    fn firing(&self, leaf: &Leaf) -> Firing {
        let shape = leaf.branches.iter().map(|branch| (branch.size(), branch.size())).collect();
        (leaf.id.phase, if self.counts_by_rule { leaf.id.number } else { 0 }, shape)
    }
}

#[derive(Clone, Copy)]
struct RuleSetNode<'a, G> {
    rules: &'a Rules<'a>,
    graph: G,
    carried: Carried<'a>,
}

impl<G: State> Node for RuleSetNode<'_, G> {
    #[inline(always)]
    fn is_solved(&self) -> bool {
        self.graph.is_solved()
    }

    #[inline(always)]
    fn expand(self, search: &mut Search, budget: usize) -> Flow {
        G::out_of_line(
            #[inline(always)]
            || self.fire(search, budget),
        )
    }
}

impl<G: State> RuleSetNode<'_, G> {
    /// Only inlined code gets the instructions that `out_of_line` enables.
    #[inline(always)]
    fn fire(self, search: &mut Search, budget: usize) -> Flow {
        let (Self { rules, graph, .. }, mut images) = (self, [numbered(0); 64]);
        match rules.tree.find(graph, self.carried, &mut images) {
            Some(Applicable::Leaf(leaf)) => {
                rules.firings[leaf.id.step].update(|times| times + 1);
                search.found.name(|| rules.firing(leaf));
                let is_hopeless = needs_more_than(graph, budget);
                for branch in leaf.branches.iter().take_while(|branch| branch.size() <= budget) {
                    if is_hopeless && branch.size() == budget {
                        search.found.nodes += 1;
                    } else {
                        let carried = leaf.link_of(branch).map(|link| (link, &images));
                        let vertices = members(branch.set).map(|v| images[v % 64]);
                        let child = RuleSetNode { rules, graph, carried };
                        child.visit_without(vertices, search, budget - branch.size())?;
                    }
                }
                Continue(())
            }
            Some(Applicable::Hub(v)) if let Some(fork) = hub_fork(graph, v) => {
                search.found.count(&fork);
                fork.branches(budget).try_for_each(|branch| {
                    let vertices = branch.iter().copied().map(numbered);
                    Self { carried: None, ..self }.visit_without(
                        vertices,
                        search,
                        budget - branch.len(),
                    )
                })
            }
            // The checker has ruled this out.
            _ => search.stop(Halt::Fault(NO_RULE_APPLIES)),
        }
    }

    /// Deletes the vertices of `branch`, and searches from there.
    fn visit_without(
        self,
        mut branch: impl Iterator<Item = Vertex>,
        search: &mut Search,
        budget: usize,
    ) -> Flow {
        let Some(v) = branch.next() else { return search.visit(self, budget) };
        let below = |graph| Self { graph, ..self }.visit_without(branch, search, budget);
        let flow = self.graph.deleting(v, below);
        search.back_from(&[number(v)], flow)
    }
}
