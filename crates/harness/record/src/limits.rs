//! A run is judged by its limits: those that it ran under, or lower ones that its spec has now.

use super::{Job, Run, Status};

impl Run {
    /// A run that ends past a limit is not solved, whatever it found.
    pub fn enforce_limits(&mut self) {
        let is_too_large =
            self.peak_mib.zip(self.memory_mib).is_some_and(|(used, most)| used > most);
        if self.status.is_solved() && self.seconds > self.timeout {
            self.status = Status::Timeout;
        } else if self.status != Status::Wrong && is_too_large {
            self.status = Status::MemoryOut;
        }
    }

    /// The status, the timeout and the memory limit, as they were when it ran.
    pub fn as_measured(&self) -> (Status, f64, Option<f64>) {
        match self.measured_status.zip(self.measured_timeout) {
            Some((status, timeout)) => (status, timeout, self.measured_memory_mib),
            None => (self.status, self.timeout, self.memory_mib),
        }
    }

    /// Applies the limits of `job` where they are lower than the run's own, and keeps what was
    /// measured, so that raising them again brings it back. Returns whether that changes the row.
    pub(crate) fn judge_by(&mut self, job: &Job) -> bool {
        let before = (self.status, self.timeout, self.memory_mib);
        let (status, timeout, memory) = self.as_measured();
        (self.status, self.timeout) = (status, timeout.min(job.timeout));
        self.memory_mib = memory.into_iter().chain(job.memory).reduce(f64::min);
        (self.measured_status, self.measured_timeout, self.measured_memory_mib) =
            (None, None, None);
        if (self.timeout, self.memory_mib) != (timeout, memory) {
            (self.measured_status, self.measured_timeout) = (Some(status), Some(timeout));
            self.measured_memory_mib = memory;
            self.enforce_limits();
        }
        before != (self.status, self.timeout, self.memory_mib)
    }
}

/// Whether `job` has more room than the stored run had, or that run may go otherwise this time. The
/// cause of a crash can lie outside all that a run's id covers, as a missing Python module does.
pub fn deserves_retry(run: &Run, job: &Job) -> bool {
    run.transient
        || run.has_unchecked_certificate()
        || is_outdated(run, job)
        || match run.as_measured() {
            (Status::Timeout, timeout, _) => job.timeout > timeout,
            (Status::MemoryOut, _, memory) => job.memory.is_none() || job.memory > memory,
            // Early records took any failure of VeriPB for a refusal.
            (Status::Wrong, ..) => job.certify && (run.certified.is_some() || run.lacks_budget()),
            (status, ..) => status == Status::Crashed,
        }
}

/// Whether the job has the same numbered graph as the run, but would store something else: a solution
/// under other names, or the exact growth of another number of copies.
fn is_outdated(run: &Run, job: &Job) -> bool {
    let has_other_labels = !run.labels.is_empty() && run.labels != job.instance.labels;
    let copies = job.instance.origin.recipe().and_then(|recipe| recipe.copies);
    has_other_labels && run.size.is_some() || run.copies != copies
}
