//! Peak memory, old against new.

use bdvd_record::group_by;
use serde::Serialize;

use super::{Change, ChangeKind, Comparison, Pair};

/// In MiB. The peaks of one binary differ by less than this from one record to the next, through the
/// allocator and through what earlier runs of the same solver have left in a worker.
pub const MEMORY_NOISE: f64 = 8.0;

/// The largest peak of one solver at one d, in MiB, among the runs that both sides finished.
#[derive(Debug, Clone, Serialize)]
pub struct Peak {
    pub solver: String,
    pub d: usize,
    pub old: f64,
    pub new: f64,
}

pub fn peaks(pairs: &[Pair]) -> Vec<Peak> {
    let measured = pairs.iter().filter(|(old, new)| old.has_answer() && new.has_answer());
    let measured =
        measured.filter_map(|(old, new)| Some((*new, old.cost.peak_mib?, new.cost.peak_mib?)));
    let groups = group_by(measured, |(run, ..)| (run.given_name(), run.asked.d)).into_iter();
    let peak = |((solver, d), runs): ((&str, usize), Vec<(_, f64, f64)>)| Peak {
        solver: solver.into(),
        d,
        old: runs.iter().map(|run| run.1).fold(0.0, f64::max),
        new: runs.iter().map(|run| run.2).fold(0.0, f64::max),
    };
    groups.map(peak).collect()
}

impl Comparison {
    /// Fails on each peak that is more than `percent` higher, and higher than noise explains.
    pub fn limit_memory(&mut self, percent: f64) {
        for Peak { solver, d, old, new } in self.memory.clone() {
            if new > old * (1.0 + percent / 100.0) + MEMORY_NOISE {
                let run = format!("{solver} at d = {d}, its largest peak");
                let (change, ratio) = (format!("{old} → {new} MiB"), Some(new / old));
                self.add(Change { kind: ChangeKind::Memory, id: None, run, change, ratio }, true);
            }
        }
    }
}
