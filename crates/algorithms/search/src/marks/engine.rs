//! The engine of a list of rules with marks.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::marker::PhantomData;
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Result;
use bdvd_graph::Graph;

use super::walk::{MarkedWalk, SearchingWalk};
use crate::bits::{Table, Trail};
use crate::lists::Lists;
use crate::rule_list::{described, needs};
use crate::walk::below;
use crate::{Engine, Potentials, Representation, RuleInfo, Rules, Subtrees, Task, Vertices, Walk};

/// A list may have a potential for each number up to d, and all are worked out. Above this it claims nothing.
pub const LARGEST_D_WITH_POTENTIALS: usize = 100_000;

/// The search of the rules `L` is compiled in the crate that calls this. `claim` gives its factor at a d.
pub fn marked_engine_of<L: Rules>(claim: fn(usize) -> Option<f64>) -> Arc<dyn Engine> {
    Arc::new(MarkedEngine::<L> { claim, potentials: Mutex::default(), rules: PhantomData })
}

struct MarkedEngine<L> {
    claim: fn(usize) -> Option<f64>,
    /// By d.
    potentials: Mutex<BTreeMap<usize, Arc<Potentials>>>,
    rules: PhantomData<fn() -> L>,
}

impl<L: Rules> Engine for MarkedEngine<L> {
    fn rules(&self, d: usize) -> Vec<RuleInfo> {
        described::<L>(d)
    }

    fn walk<'a>(&'a self, graph: &'a Graph, d: usize) -> Box<dyn Walk + 'a> {
        self.walk_for(graph, &Task::minimize(d))
    }

    fn walk_for<'a>(&'a self, graph: &'a Graph, task: &Task) -> Box<dyn Walk + 'a> {
        searching_walk::<L>(graph, task)
    }

    fn subtrees(
        &self,
        graph: &Graph,
        task: &Task,
        work: &mut dyn FnMut(&mut dyn Subtrees) -> Result<()>,
    ) -> Result<()> {
        let mut walk = searching_walk::<L>(graph, task);
        work(&mut |task: &Task, path: &[Vertices], budget| {
            below(&mut *walk, path, |walk| walk.search(task, budget))
        })
    }

    fn has_marks(&self) -> bool {
        true
    }

    fn potentials(&self, d: usize) -> Result<Option<Arc<Potentials>>> {
        let Some(factor) = (self.claim)(d).filter(|_| d <= LARGEST_D_WITH_POTENTIALS) else {
            return Ok(None);
        };
        let mut known = self.potentials.lock().unwrap_or_else(PoisonError::into_inner);
        if let Entry::Vacant(place) = known.entry(d) {
            place.insert(Arc::new(Potentials::new::<L>(d, factor)?));
        }
        Ok(known.get(&d).cloned())
    }
}

fn searching_walk<'a, L: Rules>(graph: &'a Graph, task: &Task) -> Box<dyn SearchingWalk + 'a> {
    let (Task { d, keep, .. }, radius) = (*task, Some(needs::<L>().radius));
    match task.representation.unwrap_or(Representation::fastest_for(graph.vertex_count())) {
        Representation::Bits64 => {
            MarkedWalk::<L, _>::boxed(Trail::new(Table::<1>::new(graph, d, radius)), keep)
        }
        Representation::Bits128 => {
            MarkedWalk::<L, _>::boxed(Trail::new(Table::<2>::new(graph, d, radius)), keep)
        }
        Representation::Bits256 => {
            MarkedWalk::<L, _>::boxed(Trail::new(Table::<4>::new(graph, d, radius)), keep)
        }
        Representation::Lists => MarkedWalk::<L, _>::boxed(Lists::new(graph, d, L::COUNT), keep),
    }
}
