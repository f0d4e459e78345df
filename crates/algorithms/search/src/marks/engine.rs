//! The engine of a list of rules with marks.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::marker::PhantomData;
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Result;
use bdvd_graph::Graph;

use super::walk::WithMarks;
use crate::branching::LeafBound;
use crate::rule_list::{described, needs};
use crate::{Engine, Potentials, RuleInfo, Rules, Task, Walk, walk_of};

/// Above this d, a list with marks claims no factor. It may have d potentials, and working them out would take too long.
const LARGEST_D_WITH_POTENTIALS: usize = 100_000;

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
    fn claim(&self, d: usize) -> Option<f64> {
        (self.claim)(d).filter(|_| d <= LARGEST_D_WITH_POTENTIALS)
    }

    fn leaf_bound(&self, d: usize) -> Option<LeafBound> {
        LeafBound::new(self.claim(d)?, Some(self.potentials(d).ok()??.least()))
    }

    fn rules(&self, d: usize) -> Vec<RuleInfo> {
        described::<L>(d)
    }

    fn walk_for<'a>(&'a self, graph: &'a Graph, task: &Task) -> Box<dyn Walk + 'a> {
        walk_of(WithMarks::<L>(PhantomData), graph, task, needs::<L>())
    }

    fn has_marks(&self) -> bool {
        true
    }

    fn potentials(&self, d: usize) -> Result<Option<Arc<Potentials>>> {
        let Some(factor) = self.claim(d) else {
            return Ok(None);
        };
        let mut known = self.potentials.lock().unwrap_or_else(PoisonError::into_inner);
        if let Entry::Vacant(place) = known.entry(d) {
            place.insert(Arc::new(Potentials::new::<L>(d, factor)?));
        }
        Ok(known.get(&d).cloned())
    }
}
