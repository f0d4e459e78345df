//! Decides which old run each new one is compared with.

use bdvd_record::{Run, RunWithRules, Status};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::Pair;

pub struct Pairing<'a> {
    pub pairs: Vec<Pair<'a>>,
    pub only_old: Vec<String>,
    pub only_new: Vec<String>,
    pub changed_solvers: Vec<ChangedSolver>,
}

/// A rule set's file or a command's line or files that has changed, under one name.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
pub struct ChangedSolver {
    pub solver: String,
    /// The names in the two records. That of a rule set ends in the digest of its file.
    pub old: String,
    pub new: String,
}

/// All that a run was asked, except for what its solver's name stood for.
fn question(run: &Run) -> String {
    let Run { instance, graph, d, budget, complement, repeat, paths, first_k, last_k, .. } = run;
    let (solver, pass) = (run.given_name(), (paths, first_k, last_k));
    format!("{solver}\0{instance}\0{graph}\0{d} {budget} {complement} {repeat} {pass:?}")
}

/// A record that went on after its solver changed has runs of both versions. The earlier ones go.
fn current(runs: &[RunWithRules]) -> Vec<&RunWithRules> {
    let has_stale = runs.iter().any(|run| !run.in_spec);
    let in_spec = runs.iter().filter(|run| has_stale && run.in_spec);
    let asked: FxHashSet<_> = in_spec.map(|run| question(run)).collect();
    runs.iter().filter(|run| run.in_spec || !asked.contains(&question(run))).collect()
}

/// By their ids, and failing that by their questions, where those leave no doubt.
pub fn pair<'a>(old: &'a [RunWithRules], new: &'a [RunWithRules]) -> Pairing<'a> {
    let (old, new) = (current(old), current(new));
    let mut unmatched: FxHashMap<_, _> = new.iter().map(|&run| (&run.id, run)).collect();
    let (mut pairs, mut left) = (Vec::new(), Vec::new());
    for run in old {
        match unmatched.remove(&run.id) {
            // A revision from before a solver or method existed has nothing to compare.
            Some(other) if run.status == Status::Unsupported => {
                _ = unmatched.insert(&other.id, other)
            }
            Some(other) => pairs.push((run, other)),
            None => left.push(run),
        }
    }
    let old_namesakes = left.iter().counts_by(|run| question(run));
    let new_namesakes = unmatched.values().copied().into_group_map_by(|run| question(run));
    let (mut only_old, mut changed) = (Vec::new(), Vec::new());
    for run in left {
        let asked = question(run);
        match new_namesakes.get(&asked).map(Vec::as_slice) {
            Some(&[other]) if old_namesakes[&asked] == 1 => {
                unmatched.remove(&other.id);
                pairs.push((run, other));
                let [solver, old, new] =
                    [run.given_name(), &run.solver, &other.solver].map(String::from);
                changed.push(ChangedSolver { solver, old, new });
            }
            _ => only_old.push(run.describe()),
        }
    }
    let only_new = new.iter().filter(|run| unmatched.contains_key(&run.id));
    Pairing {
        pairs,
        only_old,
        only_new: only_new.map(|run| run.describe()).collect(),
        changed_solvers: changed.into_iter().unique().collect(),
    }
}
