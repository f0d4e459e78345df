//! Checks a match against its potential, by looking at what fires in each child.

use bdvd_search::{Fork, InnerChildren, Potentials, Walk};

use crate::Fault;

const MOST_CHILDREN: usize = 100_000;

/// `walk` stands where `fork` matches. There is no budget, so every child is visited.
pub fn check(potentials: &Potentials, walk: &mut dyn Walk, fork: &Fork) -> Result<(), Fault> {
    let (mut children, mut branches) = (InnerChildren::default(), fork.branches(usize::MAX));
    for branch in branches.by_ref().take(MOST_CHILDREN) {
        walk.take(fork, &branch);
        let child = (!walk.is_solved()).then(|| walk.fire()).flatten();
        if let Some(child) = child.filter(|child| !child.bundles.is_empty()) {
            children.add(branch.len(), child.case_id());
        }
        walk.back();
    }
    if potentials.cost(fork.case_id(), &fork.vector(), &children) > Some(1.0) {
        Err(Fault::Potential)
    } else if fork.is_cut_short || branches.next().is_some() {
        Err(Fault::Unchecked)
    } else {
        Ok(())
    }
}
