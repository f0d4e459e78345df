//! A run is judged by its limits: those that it ran under, or lower ones that its spec has now.

use super::{Job, Limits, Run, Status};

impl Limits {
    /// False if there is no memory limit, or the memory was not measured.
    pub fn is_memory_exceeded_by(self, peak_mib: Option<f64>) -> bool {
        peak_mib.zip(self.mib).is_some_and(|(used, most)| used > most)
    }
}

impl Run {
    /// A run that ends past a limit is not solved, whatever it found.
    pub fn enforce_limits(&mut self) {
        let (limits, status) = (self.conditions.limits, &mut self.found.status);
        if status.is_solved() && self.cost.seconds > Some(limits.seconds) {
            *status = Status::Timeout;
        } else if *status != Status::Wrong && limits.is_memory_exceeded_by(self.cost.peak_mib) {
            *status = Status::MemoryOut;
        }
    }

    /// The status and the limits, as they were when it ran.
    pub fn as_measured(&self) -> (Status, Limits) {
        self.conditions.measured.unwrap_or((self.found.status, self.conditions.limits))
    }

    /// Applies the limits of `job` where they are lower than the run's own, and keeps what was
    /// measured, so that raising them again brings it back. Returns whether that changes the row.
    pub(crate) fn judge_by(&mut self, job: &Job) -> bool {
        let before = (self.found.status, self.conditions.limits);
        let (status, own) = self.as_measured();
        let mib = own.mib.into_iter().chain(job.memory).reduce(f64::min);
        let limits = Limits { seconds: own.seconds.min(job.timeout), mib };
        (self.found.status, self.conditions.limits) = (status, limits);
        self.conditions.measured = (limits != own).then_some((status, own));
        if limits != own {
            self.enforce_limits();
        }
        before != (self.found.status, limits)
    }
}

/// Whether a stored run is to be made again, because `job` has higher limits or other measures, or the outcome may be another now.
/// A crash is always tried again: its cause, such as a missing Python module, need not be part of the run's id.
pub fn deserves_retry(run: &Run, job: &Job) -> bool {
    run.found.transient
        || run.has_unchecked_certificate()
        || run.asked.effective != job.effective
        || is_outdated(run, job)
        || match run.as_measured() {
            (Status::Timeout, limits) => job.timeout > limits.seconds,
            (Status::MemoryOut, limits) => job.memory.is_none() || job.memory > limits.mib,
            // Early records took any failure of VeriPB for a refusal.
            (Status::Wrong, _) => {
                job.certify && (run.found.certified.is_some() || run.lacks_budget())
            }
            (status, _) => status == Status::Crashed,
        }
}

/// Whether the job has the same numbered graph as the run, but would store something else: a solution
/// under other labels, or the exact growth of another number of copies.
fn is_outdated(run: &Run, job: &Job) -> bool {
    let (stored, planned) = (&run.asked.graph, &job.instance);
    let has_other_labels = !stored.labels.is_empty() && stored.labels != planned.labels;
    let [before, now] = [stored.recipe.as_ref(), planned.origin.recipe()].map(|own| own?.copies);
    has_other_labels && run.found.size.is_some() || before != now
}
