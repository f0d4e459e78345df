//! One tree on several threads, with the answer and the counters of one.
//!
//! A walk goes through the *top* of the tree, its first few levels, and lists the subtrees below it in the order
//! of the search. The threads take one after another. Their results are added up in that order, up to the first
//! whose answer is not "no", which is where one thread would have stopped.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use bdvd_graph::Graph;

use super::engine::with_walk;
use super::walk::search_below;
use super::{Answer, CaseId, Engine, Fork, InnerChildren, Subtree, Task, Vertices, Walk};

/// The top is deepened until it has this many subtrees for each thread, to even out their work.
const SUBTREES_PER_THREAD: usize = 100;
/// A subtree with a smaller budget is not worth handing out.
const LEAST_BUDGET: usize = 4;
/// A node with more branches, such as a hub, stays one subtree.
const MOST_BRANCHES: usize = 5000;
const MOST_LEVELS: usize = 40;

/// A subtree, and the nodes of the top that the search visits just before it.
struct Part {
    before: Vec<Fork>,
    path: Vec<Vertices>,
    budget: usize,
}

struct Splitter<'a> {
    walk: &'a mut dyn Walk,
    task: &'a Task<'a>,
    before: Vec<Fork>,
    parts: Vec<Part>,
}

impl Splitter<'_> {
    fn add_part(&mut self, path: Vec<Vertices>, budget: usize) {
        self.parts.push(Part { before: std::mem::take(&mut self.before), path, budget });
    }

    /// Adds the parts below the node at `path`, at most `levels` deep. Gives `None` if the task must stop.
    fn split(&mut self, path: &[Vertices], budget: usize, levels: usize) -> Option<()> {
        (!self.task.must_stop()).then_some(())?;
        let fork = (!self.walk.is_solved()).then(|| self.walk.fork().ok()).flatten();
        let branches: Vec<_> =
            fork.iter().flat_map(|fork| fork.branches(budget)).take(MOST_BRANCHES).collect();
        let Some(fork) = fork.filter(|_| (1..MOST_BRANCHES).contains(&branches.len())) else {
            self.add_part(path.to_vec(), budget);
            return Some(());
        };
        self.before.push(fork.clone());
        for branch in branches {
            let (path, budget) =
                ([path, std::slice::from_ref(&branch)].concat(), budget - branch.len());
            if levels == 1 || budget <= LEAST_BUDGET {
                self.add_part(path, budget);
            } else {
                self.walk.take(&fork, &branch);
                self.split(&path, budget, levels - 1)?;
                self.walk.back();
            }
        }
        Some(())
    }
}

fn parts(walk: &mut dyn Walk, task: &Task, budget: usize) -> Option<Vec<Part>> {
    let mut splitter = Splitter { walk, task, before: Vec::new(), parts: Vec::new() };
    for levels in 1..=budget.clamp(1, MOST_LEVELS) {
        splitter.parts.clear();
        splitter.split(&[], budget, levels)?;
        if splitter.parts.len() >= SUBTREES_PER_THREAD * task.threads {
            break;
        }
    }
    Some(splitter.parts)
}

/// `own` is the walk of the calling thread.
pub fn search(
    engine: &dyn Engine,
    graph: &Graph,
    task: &Task,
    budget: usize,
    own: &mut dyn Walk,
) -> Result<Subtree> {
    if budget <= 2 * LEAST_BUDGET {
        return own.search(task, budget);
    }
    let stopped = || Subtree { answer: Answer::Timeout, ..Subtree::new(task) };
    let Some(parts) = parts(own, task, budget) else {
        return Ok(stopped());
    };
    let (next, results) = (AtomicUsize::new(0), Mutex::new(BTreeMap::new()));
    // Once a part has found a solution or failed, all later ones are moot.
    let is_moot: Vec<_> = parts.iter().map(|_| AtomicBool::new(false)).collect();
    let work = |walk: &mut dyn Walk| {
        loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(part) = parts.get(index).filter(|_| !is_moot[index].load(Relaxed)) else {
                return Ok(());
            };
            // A small part ends before its first poll, so the limits are checked before each.
            let task = Task { cancel: Some(&is_moot[index]), ..*task };
            let found = if task.must_stop() {
                Ok(stopped())
            } else {
                search_below(walk, &part.path, &task, part.budget)
            };
            if !found.as_ref().is_ok_and(|found| found.answer == Answer::No) {
                is_moot[index + 1..].iter().for_each(|flag| flag.store(true, Relaxed));
            }
            results.lock().unwrap_or_else(PoisonError::into_inner).insert(index, found);
        }
    };
    std::thread::scope(|scope| {
        let helper = || with_walk(engine, graph, task, budget, work);
        // With fewer threads than were asked for, the search is only slower.
        for _ in 1..task.threads.min(parts.len()) {
            let _ = std::thread::Builder::new().spawn_scoped(scope, helper);
        }
        work(own)
    })?;
    let results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
    let (all, has_costs) = (Subtree::new(task), engine.has_marks());
    let mut total = Total { all, ancestors: Vec::new(), has_costs };
    for (part, found) in parts.iter().zip(results.into_values()) {
        total.add(part, found?);
        if total.all.answer != Answer::No {
            total.all.deleted.extend(part.path.iter().flatten());
            break;
        }
    }
    total.back_to(0);
    Ok(total.all)
}

/// A node of the top, above the part that is being added.
struct Ancestor<'a> {
    fork: &'a Fork,
    /// The cases in its children, on which its cost depends.
    children: InnerChildren,
}

/// The parts so far, and the nodes of the top that lead to them.
struct Total<'a> {
    all: Subtree,
    ancestors: Vec<Ancestor<'a>>,
    has_costs: bool,
}

impl<'a> Total<'a> {
    fn add(&mut self, Part { before, path, budget }: &'a Part, found: Subtree) {
        let first_level = path.len() - before.len();
        self.back_to(first_level);
        for (level, fork) in (first_level..).zip(before) {
            self.all.nodes += 1;
            self.all.open(budget + path[level..].iter().map(Vertices::len).sum::<usize>());
            self.all.count(fork);
            self.note_child(&path[..level], fork.case_id());
            self.ancestors.push(Ancestor { fork, children: InnerChildren::default() });
        }
        found.root.into_iter().for_each(|case| self.note_child(path, case));
        if let Some(meter) = self.all.meter.as_mut().filter(|_| found.answer == Answer::No) {
            meter.add_child(found.leaves(), *budget);
        }
        self.all.append(found);
    }

    /// Notes that `case` fires in a child of the deepest ancestor. `path` leads from the root to that child.
    fn note_child(&mut self, path: &[Vertices], case: CaseId) {
        if let Some((parent, branch)) = self.ancestors.last_mut().zip(path.last()) {
            parent.children.add(branch.len(), case);
        }
    }

    /// Finishes the ancestors at depth `level` or deeper, whose children are all known by now.
    fn back_to(&mut self, level: usize) {
        while self.ancestors.len() > level
            && let Some(Ancestor { fork, children }) = self.ancestors.pop()
        {
            self.all.close(true);
            if self.has_costs {
                self.all.counters.add_children((fork.rule, fork.case, fork.shape()), children);
            }
        }
    }
}
