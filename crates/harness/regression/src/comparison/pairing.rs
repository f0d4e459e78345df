//! Decides which old run each new one is compared with.

use bdvd_record::{JudgedRun, Question, Status};
use itertools::Itertools;
use rustc_hash::FxHashMap;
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
pub fn question(run: &JudgedRun) -> String {
    let Question { graph, d, budget, complement, repeat, sampling, .. } = &run.asked;
    let setting = (d, budget, complement, repeat, sampling);
    format!("{}\0{}\0{}\0{setting:?}", run.given_name(), graph.name, graph.fingerprint)
}

/// By their ids, and failing that by their questions, where those leave no doubt.
pub fn pair<'a>(old: &'a [JudgedRun], new: &'a [JudgedRun]) -> Pairing<'a> {
    let mut unmatched: FxHashMap<_, _> = new.iter().map(|run| (&run.id, run)).collect();
    let (mut pairs, mut left) = (Vec::new(), Vec::new());
    for run in old {
        match unmatched.remove(&run.id) {
            // A revision from before a solver or method existed has nothing to compare.
            Some(other) if run.found.status == Status::Unsupported => {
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
                    [run.given_name(), &run.asked.solver, &other.asked.solver].map(String::from);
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
