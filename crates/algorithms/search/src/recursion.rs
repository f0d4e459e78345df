//! The one recursion of all branching solvers. It counts the nodes, looks at the clock, and stops at a solution.
//! What fires at a node, and what its children are, is left to the [`Node`].
//!
//! There is no bound, memo or split into components, so the tree is the one that the analysis speaks of.

use std::ops::ControlFlow::{self, Break, Continue};

use anyhow::{Result, bail};

use super::effective::Meter;
use super::fork::{Marking, Reductions};
use super::{Answer, CaseId, Counters, Firing, Fork, Shape, Task};

pub const NO_RULE_APPLIES: &str =
    "no rule applies although a degree exceeds d; `audit` finds a small example";

/// `Break` ends the whole search. The [`Search`] knows why.
pub type Flow = ControlFlow<()>;

/// One node of a search tree.
pub trait Node {
    /// Whether no degree exceeds d here.
    fn is_solved(&self) -> bool;

    /// Fires a rule, and counts and names it in `search`. Then passes each child whose branch is within `budget` to
    /// [`Search::visit`]. The node is unsolved, and `budget` is at least 1.
    fn expand(self, search: &mut Search, budget: usize) -> Flow;
}

/// Why a search ends before its last leaf.
pub enum Halt {
    Solved,
    /// A deadline or an interrupt.
    Limit,
    /// The rules are at fault, as the message says.
    Fault(&'static str),
}

/// The search of one tree at one budget, while it runs.
pub struct Search<'a> {
    pub found: Subtree,
    task: &'a Task<'a>,
    nodes_between_polls: u64,
    next_poll: u64,
    halt: Halt,
}

impl<'a> Search<'a> {
    /// A *poll* asks the task whether to stop. That reads the clock, which costs more than a cheap node does.
    pub fn new(task: &'a Task, nodes_between_polls: u64) -> Self {
        let (found, next_poll) = (Subtree::new(task), nodes_between_polls);
        Self { found, task, nodes_between_polls, next_poll, halt: Halt::Solved }
    }

    /// Searches the whole tree below `root`.
    pub fn run(mut self, root: impl Node, budget: usize) -> Result<Subtree> {
        let flow = self.visit(root, budget);
        self.finish(flow)
    }

    /// Counts `node` and searches below it. `budget` is what is left there.
    #[inline(always)]
    pub fn visit(&mut self, node: impl Node, budget: usize) -> Flow {
        self.found.nodes += 1;
        if node.is_solved() {
            return self.stop(Halt::Solved);
        }
        self.poll()?;
        if budget == 0 {
            return Continue(());
        }
        let nodes_before = self.found.nodes;
        self.found.open(budget);
        let flow = node.expand(self, budget);
        self.found.close(self.found.nodes != nodes_before);
        flow
    }

    /// Passes on the `flow` of a child. If the search has ended there, `branch` is a part of the solution.
    #[inline(always)]
    pub fn back_from(&mut self, branch: &[u32], flow: Flow) -> Flow {
        if flow.is_break() {
            std::hint::cold_path();
            self.found.deleted.extend_from_slice(branch);
        }
        flow
    }

    #[inline(always)]
    pub fn poll(&mut self) -> Flow {
        if self.found.nodes < self.next_poll { Continue(()) } else { self.check_limits() }
    }

    #[cold]
    fn check_limits(&mut self) -> Flow {
        self.next_poll = self.found.nodes + self.nodes_between_polls;
        if self.task.must_stop() { self.stop(Halt::Limit) } else { Continue(()) }
    }

    #[inline(always)]
    pub fn stop(&mut self, halt: Halt) -> Flow {
        self.halt = halt;
        Break(())
    }

    /// `flow` is what the root has returned.
    pub fn finish(self, flow: Flow) -> Result<Subtree> {
        let answer = match (flow, self.halt) {
            (Continue(()), _) => Answer::No,
            (_, Halt::Solved) => Answer::Yes,
            (_, Halt::Limit) => Answer::Timeout,
            (_, Halt::Fault(message)) => bail!(message),
        };
        Ok(Subtree { answer, ..self.found })
    }
}

/// What the search of a tree, or of a part of one, found and counted.
pub struct Subtree {
    pub answer: Answer,
    pub nodes: u64,
    /// The nodes that are not leaves.
    pub parents: u64,
    /// For a yes, the vertices that the solution deletes below the root of this subtree.
    pub deleted: Vec<u32>,
    pub counters: Counters,
    /// For a list with marks, the case that fired at the root, if the root has children.
    pub root: Option<CaseId>,
    /// Only for a task that asks for effective factors.
    pub(crate) meter: Option<Box<Meter>>,
}

impl Subtree {
    pub fn new(task: &Task) -> Self {
        Self {
            answer: Answer::No,
            nodes: 0,
            parents: 0,
            deleted: Vec::new(),
            counters: Counters::default(),
            root: None,
            meter: task.effective.then(Box::default),
        }
    }

    /// While a search runs, the nodes on its path count as leaves.
    #[inline(always)]
    pub fn leaves(&self) -> u64 {
        self.nodes - self.parents
    }

    /// The search is about to fire a rule at a node that it has counted.
    #[inline(always)]
    pub(crate) fn open(&mut self, budget: usize) {
        if let Some(meter) = &mut self.meter {
            std::hint::cold_path();
            meter.open(self.nodes - self.parents, budget);
        }
    }

    /// Tells the meter, if there is one, what has fired at the node that was opened last.
    #[inline(always)]
    pub fn name(&mut self, firing: impl FnOnce() -> Firing) {
        if let Some(meter) = &mut self.meter {
            std::hint::cold_path();
            meter.name(firing());
        }
    }

    /// The search is done with the node that was opened last.
    #[inline(always)]
    pub(crate) fn close(&mut self, has_children: bool) {
        self.parents += u64::from(has_children);
        if let Some(meter) = &mut self.meter {
            std::hint::cold_path();
            meter.close(self.nodes - self.parents, has_children);
        }
    }

    /// Counts the firings at a node: those that only marked, and the one that branches.
    pub fn count(&mut self, fork: &Fork) {
        if let Some(Marking::Before(reductions)) = fork.marking.as_deref() {
            self.count_reductions(reductions);
        }
        self.counters.count(fork.rule, fork.case, fork.shape());
        self.name(|| (fork.rule, fork.case, fork.shape()));
    }

    #[inline(always)]
    pub(crate) fn count_reductions(&mut self, reductions: &Reductions) {
        for &((rule, case), times) in &reductions.0 {
            self.counters.count_times(rule, case, Shape::default(), times);
            if let Some(meter) = &mut self.meter {
                meter.place_of((rule, case, Shape::default()));
            }
        }
    }

    /// Adds the counts of `next`, which was searched after this one, and takes its answer.
    pub fn append(&mut self, next: Self) {
        (self.answer, self.deleted) = (next.answer, next.deleted);
        (self.nodes, self.parents) = (self.nodes + next.nodes, self.parents + next.parents);
        self.counters.merge(next.counters);
        if let Some((own, other)) = self.meter.as_mut().zip(next.meter) {
            own.merge(*other);
        }
    }
}
